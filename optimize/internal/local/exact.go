package local

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// SolveIn solves, in another archive of the same space, the policies that may
// be the best there, and slides each to its limit. It tries at most so many.
// It reports whether that archive bears out this one's figures.
func (s *Searcher) SolveIn(ctx context.Context, other *Searcher, most int) (agrees bool) {
	if s.Leader == nil {
		return true
	}
	rivals := slices.DeleteFunc(slices.Clone(s.Solved), func(t *archive.Trial) bool {
		return t == s.Leader || !s.Feasible(s.Leader) || t.Cost > s.Leader.Cost*(1+tuning.CostError) || s.Violation(t) > tuning.LoadError/2
	})
	slices.SortFunc(rivals, s.byMerit)
	var tasks []task
	lines := map[space.Point]bool{}
	for _, t := range slices.Insert(rivals, 0, s.Leader) {
		if line := t.Point.With(space.Altitude, 0); len(tasks) < most && !lines[line] {
			lines[line] = true
			tasks = append(tasks, task{plan: space.PlanOf(t.Point), reaches: altitudeTuned, run: func(ctx context.Context) slid {
				return other.slide(ctx, t.Point, s.trendNear(t), other.toBeat())
			}})
		}
	}
	// With the leader's cost to beat, the rest take fewer solves.
	other.perform(ctx, tasks[:1])
	other.perform(ctx, tasks[1:])

	solved := other.Try(ctx, s.Leader.Point)
	if solved.Err != nil {
		return false
	}
	estimate, truth := s.figuresOf(s.Leader), s.figuresOf(solved)
	for i := logShortage; i < len(truth); i++ {
		if math.Abs(math.Exp(estimate[i])-math.Exp(truth[i])) > tuning.LoadError*max(1, math.Exp(truth[i])) {
			return false
		}
	}
	return math.Abs(estimate[logCost]-truth[logCost]) <= tuning.CostError && other.Feasible(other.Leader) == s.Feasible(s.Leader)
}

func (s *Searcher) byMerit(a, b *archive.Trial) int {
	return cmp.Or(cmp.Compare(s.merit(a), s.merit(b)), s.Compare(a, b))
}
