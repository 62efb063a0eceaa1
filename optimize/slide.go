package optimize

import (
	"context"
	"math"
)

// slide moves p's altitude to where a service limit just holds, and returns
// the best policy met, or nil. Higher parking means rarer contacts, so fewer
// spares and less fuel but more shortage: the cheapest altitude is usually the
// highest feasible one. It gives up once the cost to beat looks out of reach.
//
// p may ask for more batches than the launcher carries; each altitude takes what fits.
func (h *hunt) slide(ctx context.Context, p point, costToBeat float64) *trial {
	const mostProbes = 12
	p = h.clamp(p)
	if !h.couldBeat(h.fit(p.with(altitude, h.low[altitude])), h.fit(p.with(altitude, h.high[altitude])), costToBeat) {
		return nil
	}
	at := func(steps int64) *trial { return h.try(ctx, h.fit(p.with(altitude, steps))) }
	var previous *trial
	current := at(p[altitude])
	best := current
	low, high := h.low[altitude], h.high[altitude] // the limit lies between these
	for probe := 0; h.hasIndirect() && probe < mostProbes && current.err == nil; probe++ {
		if h.feasible(current) {
			low = current.point[altitude] + 1
		} else {
			high = current.point[altitude] - 1
		}
		if low > high {
			break
		}
		if h.feasible(previous) && h.feasible(current) && !h.beats(current, previous) {
			// Cost does not fall with altitude here, so the other end may be best.
			best = h.best(best, at(h.low[altitude]))
			break
		}
		next, lowestCost := h.aim(previous, current, low, high)
		if lowestCost > math.Min(costToBeat, h.costToBeat(best)) {
			break
		}
		previous, current = current, at(next)
		best = h.best(best, current)
	}
	if h.hasTeeth() && best.err == nil {
		best = h.best(best, at(h.tooth(best.point, 0)[altitude]))
	}
	return best
}

// aim guesses the altitude of the limit by the secant of log load against log
// contact period, and how cheap a policy there could be.
func (h *hunt) aim(previous, current *trial, low, high int64) (steps int64, lowestCost float64) {
	const (
		usualSlope = 1.2
		longestUp  = 0.5 // long periods are slow to solve, so they are approached with care
	)
	load := func(t *trial) float64 {
		return math.Log(max(t.shortage/math.Max(h.shortageLimit, tiny), t.stockoutLoad, tiny))
	}
	period := math.Log(h.contactDays(current.point))
	slope, costSlope := usualSlope, 0.0
	if previous != nil {
		run := period - math.Log(h.contactDays(previous.point))
		slope, costSlope = math.Max((load(current)-load(previous))/run, 0.01), (current.cost-previous.cost)/run
	}
	distance := -load(current) / slope
	steps = min(max(h.altitudeFor(current.point, math.Exp(period+math.Min(distance, longestUp))), low), high)
	if previous == nil {
		return steps, 0
	}
	if distance < longestUp {
		distance = math.Log(h.contactDays(current.point.with(altitude, steps))) - period
	}
	change := costSlope * distance
	return steps, current.cost + change - math.Abs(change)/2
}
