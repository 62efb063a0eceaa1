package optimize

import (
	"container/heap"
	"context"
	"math"
	"sync"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/model"
)

// splitOrder puts first the variables that the cost floor depends on most.
var splitOrder = []int{orbitCount, batchSize, parkingSize, directSize, altitude, indirectPoint, parkingPoint, directPoint}

const (
	// A box is handed to a worker once it is one launch design over this many altitudes.
	taskAltitudes = 32
	tasksAtOnce   = 64
	// mostQueued bounds the memory that very wide bounds can take.
	mostQueued = 200_000
)

// box is the policies from low to high, none of which is feasible under floor.
type box struct {
	low, high point
	floor     float64
}

func (b box) size() float64 {
	size := 1.0
	for variable := range b.low {
		size *= float64(b.high[variable] - b.low[variable] + 1)
	}
	return size
}

// toSplit is the first variable that has more than one value, or -1.
func (b box) toSplit() int {
	for _, variable := range splitOrder {
		if b.low[variable] < b.high[variable] {
			return variable
		}
	}
	return -1
}

// isTask reports whether a box is small enough to hand to a worker.
func (b *brancher) isTask(bx box) bool {
	switch bx.toSplit() {
	case orbitCount, batchSize, parkingSize, directSize:
		return false
	default:
		// A hybrid's tasks may never end, and the gap is that of the worst one
		// left. So they wait in the queue until they have their tightest floor.
		altitudes := bx.high[altitude] - bx.low[altitude] + 1
		return altitudes == 1 || altitudes <= taskAltitudes && b.strategy != model.Hybrid
	}
}

// boxes is a heap, lowest floor first.
type boxes []box

func (q boxes) Len() int           { return len(q) }
func (q boxes) Less(i, j int) bool { return q[i].floor < q[j].floor }
func (q boxes) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *boxes) Push(b any)        { *q = append(*q, b.(box)) }
func (q *boxes) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// brancher is the branch and bound of one strategy.
type brancher struct {
	*archive
	goal
	workers int
	floors  *model.Floors
	tally
}

// tally is what some part of a branch and bound has found.
type tally struct {
	cost   float64 // to beat
	better *trial  // the policy of that cost, if it was found here
	// open is the lowest floor of what could be neither solved nor ruled out.
	open   float64
	solves int
}

func newBrancher(a *archive, g goal, workers int, cost float64) *brancher {
	return &brancher{archive: a, goal: g, workers: workers, tally: tally{cost: cost, open: math.Inf(1)}, floors: model.NewFloors(a.scenario)}
}

// run returns the lowest floor of the policies left open, or +Inf if none is.
func (b *brancher) run(ctx context.Context, progress func(done float64)) float64 {
	if b.shortageLimit == 0 {
		return math.Inf(1)
	}
	whole := b.bounded(b.low, b.high, 0)
	queue, closed := &boxes{whole}, 0.0
	for queue.Len() > 0 && (*queue)[0].floor < b.cost {
		if ctx.Err() != nil {
			return math.Min(b.open, (*queue)[0].floor)
		}
		var tasks []box
		for len(tasks) < tasksAtOnce && ctx.Err() == nil && queue.Len() > 0 && (*queue)[0].floor < b.cost {
			next := heap.Pop(queue).(box)
			if b.isTask(next) || queue.Len() >= mostQueued {
				tasks, closed = append(tasks, next), closed+next.size()
				continue
			}
			for _, half := range b.halves(next) {
				if half.floor < b.cost {
					heap.Push(queue, half)
				} else {
					closed += half.size()
				}
			}
		}
		b.explore(ctx, tasks, func() { progress(closed / whole.size()) })
	}
	return b.open
}

// explore empties boxes in parallel. All start from the same cost to beat, so
// that what is solved does not depend on which finishes first.
func (b *brancher) explore(ctx context.Context, tasks []box, progress func()) {
	tallies := make([]tally, len(tasks))
	for i, task := range tasks {
		tallies[i] = tally{cost: b.cost, open: task.floor}
	}
	var reporting sync.Mutex
	tick := func() {
		reporting.Lock()
		defer reporting.Unlock()
		progress()
	}
	parallel.For(ctx, b.workers, len(tasks), func(i int) {
		tallies[i].open = math.Inf(1)
		b.empty(ctx, tasks[i], &tallies[i], tick)
	})
	for _, t := range tallies {
		b.open, b.solves = math.Min(b.open, t.open), b.solves+t.solves
		if t.cost < b.cost {
			b.cost, b.better = t.cost, t.better
		}
	}
	progress()
}

// empty solves or rules out every policy of a box, depth first.
func (b *brancher) empty(ctx context.Context, bx box, t *tally, tick func()) {
	const solvesPerTick = 1000
	switch {
	case bx.floor >= t.cost:
	case ctx.Err() != nil:
		t.open = math.Min(t.open, bx.floor)
	case bx.toSplit() >= 0:
		for _, half := range b.halves(bx) {
			b.empty(ctx, half, t, tick)
		}
	default:
		// These solves are far too many to keep, in the archive or in a cache.
		solved := &trial{space: b.space, point: bx.low}
		b.evaluate(ctx, solved, nil)
		if t.solves++; t.solves%solvesPerTick == 0 {
			tick()
		}
		if solved.err != nil {
			t.open = math.Min(t.open, bx.floor)
		} else if b.feasible(solved) && solved.cost < t.cost {
			t.cost, t.better = solved.cost, solved
		}
	}
}

func (b *brancher) halves(bx box) [2]box {
	variable := bx.toSplit()
	middle := (bx.low[variable] + bx.high[variable]) / 2
	return [2]box{
		b.bounded(bx.low, bx.high.with(variable, middle), bx.floor),
		b.bounded(bx.low.with(variable, middle+1), bx.high, bx.floor),
	}
}

// bounded is a box with the best floor known, given that of a box around it.
func (b *brancher) bounded(low, high point, outer float64) box {
	return box{low, high, math.Max(outer, b.floors.Cost(b.policy(low), b.policy(high), b.cost))}
}
