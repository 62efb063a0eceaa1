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
	h.polish(ctx, from, quick)
	for f, t := range h.settled {
		settled[f] = h.best(settled[f], t)
	}
	h.settled = settled
}

// parksIdly reports a hybrid that is direct in all but name. Its families all cost the same.
func (h *hunt) parksIdly(t *trial) bool {
	return h.hasDirect() && h.hasIndirect() && t.directShare > 1-idleShare
}

// descend takes the best move within a family until none gains.
func (h *hunt) descend(ctx context.Context, current *trial) *trial {
	type step struct {
		move   move
		by     int64
		slides bool
	}
	var steps []step
	for _, by := range []int64{-1, 1} {
		for _, move := range h.nearMoves() {
			steps = append(steps, step{move, by, true})
		}
		if h.hasIndirect() {
			steps = append(steps, step{shift(altitude), by, false})
		}
		if h.hasTeeth() {
			steps = append(steps, step{h.tooth, by, false})
		}
	}
	if h.hasDirect() && h.hasIndirect() && current.directShare < 10*idleShare {
		// An unused direct channel gives no hint of what it could do, so it is tried as a backup.
		for by := range int64(4) {
			steps = append(steps, step{h.backUpAt, by, true})
		}
	}
	for ctx.Err() == nil {
		reached := h.each(ctx, len(steps), func(i int) *trial {
			// A move that gains is made again, twice as far.
			best := current
			for by := steps[i].by; ; by *= 2 {
				p := h.clamp(steps[i].move(best.point, by))
				var next *trial
				if steps[i].slides && p != best.point {
					next = h.slide(ctx, p, h.costToBeat(best))
				} else {
					next = h.try(ctx, h.fit(p))
				}
				if !h.beats(next, best) {
					return best
				}
				best = next
			}
		})
		best := h.best(reached...)
		if !h.beats(best, current) {
			break
		}
		current = best
	}
	return current
}

// scanAltitude looks along the leader's altitude, on which cost can have
// several dips: one for each batch more that fits, and for each rounding of paper timing.
func (h *hunt) scanAltitude(ctx context.Context) {
	for h.leader != nil && h.leader != h.scanned && h.hasIndirect() && ctx.Err() == nil {
		from := h.leader
		h.scanned = from
		var points []point
		for by := int64(2); by <= h.high[altitude]; by += by / 2 {
			points = append(points, from.point.with(altitude, from.point[altitude]-by))
			if up := h.clamp(from.point.with(altitude, from.point[altitude]+by)); h.contactDays(up) < 2*h.contactDays(from.point) {
				points = append(points, up)
			}
		}
		best := h.best(h.each(ctx, len(points), func(i int) *trial { return h.try(ctx, h.fit(points[i])) })...)
		if !h.beats(best, from) {
			h.scanned = h.leader
			return
		}
		h.settled[familyOf(best.point)] = h.descend(ctx, best)
	}
}

// each runs tasks in parallel. Those that an ended context cut off give nil.
func (h *hunt) each(ctx context.Context, count int, task func(i int) *trial) []*trial {
	trials := make([]*trial, count)
	parallel.For(ctx, h.settings.Workers, count, func(i int) { trials[i] = task(i) })
	h.sync()
	return trials
}
