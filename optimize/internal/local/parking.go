package local

import (
	"context"
	"math"

	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// tuneGuess improves a first guess at a delivery plan just enough to rank the plan.
func (s *Searcher) tuneGuess(ctx context.Context, guess space.Point, t trend, bar float64) slid {
	p := s.Fit(s.MeetInTime(s.Clamp(guess)))
	if fitted, ok := s.NearestFit(p); ok {
		p = fitted
	}
	if s.HasIndirect() && s.Scenario.Satellite.DragAreaM2 > 0 {
		// Only a solve tells how much the fuel for drag weighs.
		if load := s.Try(ctx, p).HeavyPayloadLoad; load > 1 {
			p = s.Clamp(p.With(space.ParkingOrderSize, int64(float64(p[space.ParkingOrderSize])/load)))
		}
	}
	best := s.slide(ctx, p, t, bar)
	if !s.HasIndirect() || best.Err != nil {
		return best
	}
	if lighter := s.Fit(p.With(space.Altitude, best.wanted)); lighter[space.ParkingOrderSize] < p[space.ParkingOrderSize] {
		lighter[space.Altitude] = s.FitsUpTo(lighter, best.Point[space.Altitude])
		best = s.better(best, s.slide(ctx, lighter, best.trend.withError(tuning.ErrorOfSamePlan), bar))
	}
	// A guess can be far off in how much its parking orbits hand out, and so in the launch that suits them.
	economic := s.EconomicOrder(best.Point, 1-best.DirectShare)
	if off := math.Log(float64(economic[space.ParkingOrderSize]) / float64(best.Point[space.ParkingOrderSize])); s.HasDirect() && math.Abs(off) > tuning.FarFromEconomic {
		best = s.better(best, s.slide(ctx, economic, best.trend.withError(tuning.ErrorOfOtherPlan), bar))
	}
	best = s.restock(ctx, best, bar)
	// In a launch of few batches, one more is worth a climb to where it fits.
	gain := tuning.LaunchShareOfCost / float64(best.Point[space.ParkingOrderSize]+1)
	if gain < mostGain[altitudeTuned] || math.Log(best.Cost+archive.Tiny)-gain > bar-mostGain[altitudeTuned] {
		return best
	}
	fuller, fits := s.NearestFit(s.Clamp(best.Point.Plus(space.ParkingOrderSize, 1)))
	if !fits || s.ContactDays(fuller) > tuning.LongestClimb*s.ContactDays(best.Point) {
		return best
	}
	return s.better(best, s.restock(ctx, s.slide(ctx, fuller, best.trend.withError(tuning.ErrorOfSamePlan), bar), bar))
}

// restock raises r_p for a cheap policy that empty parking orbits may hold back.
func (s *Searcher) restock(ctx context.Context, t slid, bar float64) slid {
	if t.Err != nil || s.Feasible(t.Trial) || t.StockoutLoad < tuning.NotableStockout || math.Log(t.Cost+archive.Tiny) > bar {
		return t
	}
	return s.follow(ctx, t, parkingChange{reserve: 1}, bar)
}

// parkingChange moves r_p and q_p.
type parkingChange struct{ reserve, order int64 }

var (
	// reserveChanges gain the most for the fewest solves.
	reserveChanges = []parkingChange{{reserve: -1}, {reserve: 1}}
	parkingChanges = []parkingChange{{0, 1}, {0, -1}, {-1, 1}, {1, -1}, {1, 1}, {-1, -1}, {-1, 0}, {1, 0}}
	// finishingChanges also step over a neighbour that breaks a limit.
	finishingChanges = append([]parkingChange{{0, 2}, {0, -2}, {-2, 0}, {2, 0}, {-1, 2}, {1, -2}}, parkingChanges...)
)

// tuneParking changes a policy's parking stock, and its altitude to suit, until no change gains.
func (s *Searcher) tuneParking(ctx context.Context, from *archive.Trial, changes []parkingChange, bar float64) slid {
	best := s.slide(ctx, from.Point, s.trendNear(from), bar)
	if best.Err != nil {
		return best
	}
	for _, p := range s.BargainLaunches(best.Point) {
		if p != best.Point {
			bargain := s.slide(ctx, p, best.trend.withError(tuning.ErrorOfOtherPlan), s.barOver(best))
			best = s.better(best, s.restock(ctx, bargain, s.barOver(best)))
		}
	}
	for i, inVain := 0, 0; inVain < len(changes) && ctx.Err() == nil; i, inVain = i+1, inVain+1 {
		if next := s.follow(ctx, best, changes[i%len(changes)], math.Inf(1)); next.Trial != best.Trial {
			best, inVain = next, -1
		}
	}
	return best
}

// follow makes a change, and while that gains makes it again, twice as far.
func (s *Searcher) follow(ctx context.Context, best slid, change parkingChange, bar float64) slid {
	for times := int64(1); ; times *= 2 {
		p := s.Clamp(best.Point.Plus(space.ParkingReorderPoint, times*change.reserve).Plus(space.ParkingOrderSize, times*change.order))
		p, fits := s.NearestFit(p)
		if !fits || p == best.Point || change.reserve > 0 && best.ParkingIsOverrun() {
			return best
		}
		next := s.better(best, s.slide(ctx, p, best.trend.withError(tuning.ErrorOfSamePlan), min(bar, s.barOver(best))))
		if next.Trial == best.Trial || math.Log(next.Cost+archive.Tiny) > bar {
			return next
		}
		best = next
	}
}

// barOver is the merit that makes a change to a policy worth knowing: it beats that policy, or the leader.
func (s *Searcher) barOver(current slid) float64 {
	if s.Feasible(current.Trial) {
		return s.merit(current.Trial)
	}
	return max(s.merit(current.Trial), s.toBeat())
}

// better goes by merit. But among policies cheap enough to lead, only meeting the limits counts.
func (s *Searcher) better(current, next slid) slid {
	const solverError = 1e-8
	gains := s.merit(next.Trial) < s.merit(current.Trial)-solverError
	if toBeat := s.toBeat(); s.merit(current.Trial) < toBeat {
		gains = s.merit(next.Trial) < toBeat && s.Beats(next.Trial, current.Trial)
	}
	if gains {
		return next
	}
	return current
}
