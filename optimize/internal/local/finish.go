package local

import (
	"context"
	"math"

	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// finishLeader tunes the leader itself, which need not be its plan's best by
// merit. It also looks along its altitude, on which cost can have several dips:
// one for each batch more that fits, and for each rounding of paper timing.
func (s *Searcher) finishLeader(e tuning.Effort) (tasks []task) {
	if !s.HasIndirect() || !s.Beats(s.Leader, s.finished) || s.Best(s.Leader, s.Rival) != s.Leader || s.Rival != nil && s.Leader.Idle {
		return nil
	}
	leader, from := s.Leader, s.Leader.Point
	s.finished = leader
	tasks = append(tasks, task{plan: space.PlanOf(from), run: func(ctx context.Context) slid {
		return s.tuneParking(ctx, leader, finishingChanges, math.Inf(1))
	}})
	if e.Repackings > 0 {
		for _, origin := range s.origins(e) {
			tasks = append(tasks, s.freshGuesses(s.Repackings(origin, e.Repackings), e)...)
		}
	}
	for by := int64(1); mixOf(leader) != parkingUnused && by <= s.High[space.Altitude]-s.Low[space.Altitude]; by *= 2 {
		for _, p := range []space.Point{s.Fit(from.Plus(space.Altitude, -by)), s.Fit(from.Plus(space.Altitude, by))} {
			if s.ContactDays(p) < 2*s.ContactDays(from) && s.MeetInTime(p) == p {
				tasks = append(tasks, task{plan: space.PlanOf(p), run: func(ctx context.Context) slid { return slid{Trial: s.Try(ctx, p)} }})
			}
		}
	}
	return tasks
}

// origins are where far plans are guessed from: the best plan of each mix that
// is close to the leader, and that has not served so yet.
func (s *Searcher) origins(e tuning.Effort) (points []space.Point) {
	var taken [mixes]bool
	taken[directUnused], taken[parkingUnused] = true, true
	bar := s.merit(s.Leader) + max(e.Margin, e.MixMargin/2)
	for _, pl := range s.ranked(func(pl *plan) bool { return pl.merit <= bar }) {
		m := mixOf(pl.best)
		if !taken[m] && !pl.repacked {
			points, pl.repacked = append(points, pl.best.Point), true
		}
		taken[m] = true
	}
	return points
}
