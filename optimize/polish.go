package optimize

import (
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/parallel"
)

// effort says how far a polish looks beyond plain improvement.
type effort struct {
	// A family is descended if its first guess is within tryMargin of the
	// leader's cost, and its relatives are tried if it ends within keepMargin.
	tryMargin, keepMargin float64
	families              int
}

// The effort suits the price of a solve, which two channels raise twentyfold.
var (
	broad  = effort{tryMargin: 0.06, keepMargin: 0.03, families: 24}
	narrow = effort{tryMargin: 0.02, keepMargin: 0.005, families: 8}
	quick  = effort{tryMargin: 0.005, families: 4}
)

// polish is a best-first search over families, from the given points.
func (h *hunt) polish(ctx context.Context, from []point, e effort) {
	near := func(t *trial, margin float64) bool {
		return h.feasible(t) && t.cost < h.leader.cost*(1+margin) && !h.parksIdly(t)
	}
	var climber *trial // the best that this polish has reached
	glanced := map[family]bool{}
	frontier := h.enter(ctx, from, math.Inf(1))
	for descents := 0; len(frontier) > 0 && descents < e.families && ctx.Err() == nil; {
		slices.SortFunc(frontier, h.compare)
		entry := frontier[0]
		frontier = frontier[1:]
		if known := h.settled[familyOf(entry.point)]; known != nil && !h.beats(entry, known) {
			climber = h.best(climber, known)
			continue
		}
		if !h.beats(entry, climber) && !near(entry, e.tryMargin) {
			continue
		}
		reach := func(t *trial) float64 { return math.Max(h.costToBeat(t), h.costToBeat(h.leader)*(1+e.tryMargin)) }
		// While first guesses keep gaining, it is too early to tune any of them.
		if climber == nil && !glanced[familyOf(entry.point)] {
			glanced[familyOf(entry.point)] = true
			frontier = append(append(frontier, entry), h.enter(ctx, h.relatives(entry.point, true), h.costToBeat(entry))...)
			continue
		}
		descents++
		settled := h.descend(ctx, entry)
		h.settled[familyOf(entry.point)] = settled
		if h.beats(settled, climber) || near(settled, e.keepMargin) {
			climber = h.best(climber, settled)
			frontier = append(frontier, h.enter(ctx, h.relatives(settled.point, false), reach(climber))...)
		}
	}
	h.scanAltitude(ctx)
}

// polishApart polishes as if no family had been settled, for points that are
// good, if at all, in another way than their family's best.
func (h *hunt) polishApart(ctx context.Context, from []point) {
	settled := h.settled
	h.settled = map[family]*trial{}
	h.polish(ctx, from, narrow)
	for f, t := range h.settled {
		settled[f] = h.best(settled[f], t)
	}
	h.settled = settled
}

// parksIdly reports a hybrid that is direct in all but name. Its families all cost the same.
func (h *hunt) parksIdly(t *trial) bool {
	return h.hasDirect() && h.hasIndirect() && t.directShare > 1-idleShare
}

// each runs tasks in parallel. Those that an ended context cut off give nil.
func (h *hunt) each(ctx context.Context, count int, task func(i int) *trial) []*trial {
	trials := make([]*trial, count)
	parallel.For(ctx, h.settings.Workers, count, func(i int) { trials[i] = task(i) })
	h.sync()
	return trials
}
