package optimize

import (
	"context"

	"github.com/orbitspare/orbitspare/model"
)

// step is a move of a given size, with or without a slide of the altitude after it.
type step struct {
	move   move
	by     int64
	slides bool
}

func (h *hunt) stepsFrom(t *trial) (steps []step) {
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
	// An unused direct channel gives no hint of what it could do. It is tried
	// as a backup, and as one that stands in for some of the parking reserve.
	if h.strategy == model.Hybrid && t.directShare < 10*idleShare {
		lessReserve := func(p point, notches int64) point { return shift(parkingPoint)(h.backUpAt(p, notches), -1) }
		for notches := int64(-1); notches <= 4; notches++ {
			steps = append(steps, step{h.backUpAt, notches, true})
			if notches > 0 && t.point[parkingPoint] > h.low[parkingPoint] {
				steps = append(steps, step{lessReserve, notches, true})
			}
		}
	}
	return steps
}

// descend takes the best move within a family until none gains.
func (h *hunt) descend(ctx context.Context, current *trial) *trial {
	steps := h.stepsFrom(current)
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
