package optimize

import (
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/local"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

func (s *search) result() Result {
	var all, contenders []*archive.Trial
	outcomes := map[model.Strategy]outcome{}
	for _, a := range s.archives {
		if s.Wants(a.Strategy) {
			outcomes[a.Strategy] = s.outcomeOf(a)
			reported := s.worthReporting(a)
			all, contenders = append(all, reported...), append(contenders, s.cheapestFeasible(reported, tuning.Contenders)...)
		}
	}
	var best *model.Evaluation
	if winner := s.goal.Best(all...); winner != nil {
		best = new(winner.Evaluation())
	}
	var front []*archive.Trial
	if !s.settings.NoPareto {
		front = s.front(all)
	}
	result := s.sumUp(s, best, outcomes, evaluationsOf(front))
	result.contenders = evaluationsOf(s.cheapestFeasible(contenders, len(contenders)))
	return result
}

func (s *search) cheapestFeasible(trials []*archive.Trial, most int) []*archive.Trial {
	feasible := slices.DeleteFunc(slices.Clone(trials), func(t *archive.Trial) bool { return !s.goal.Feasible(t) })
	slices.SortFunc(feasible, s.goal.Compare)
	return feasible[:min(len(feasible), most)]
}

// pureWinner is the best policy of the pure strategies that were asked for, or nil.
func (s *search) pureWinner() *archive.Trial {
	if s.problem.Strategy == model.Hybrid {
		return nil
	}
	return s.goal.Best(s.bestOf(model.Direct, s.goal), s.bestOf(model.Indirect, s.goal))
}

// worthReporting leaves out, when the pure strategies are reported too, the
// hybrids that only repeat them: one channel is unused and nothing is gained.
func (s *search) worthReporting(a *archive.Archive) []*archive.Trial {
	pureWinner := s.pureWinner()
	if a.Strategy != model.Hybrid || pureWinner == nil {
		return a.Solved
	}
	return slices.DeleteFunc(slices.Clone(a.Solved), func(t *archive.Trial) bool {
		return t.Idle && !s.goal.Beats(t, pureWinner)
	})
}

// outcomeOf also sorts the archive's failures, whose order so far is the workers'.
func (s *search) outcomeOf(a *archive.Archive) (o outcome) {
	slices.SortFunc(a.Failures, s.goal.Compare)
	for _, t := range a.Failures {
		o.failures = append(o.failures, Failure{a.Policy(t.Point), firstLine(t.Err)})
	}
	if best := s.goal.Best(a.Solved...); best != nil {
		if o.Best = new(best.Evaluation()); !s.goal.Feasible(best) {
			o.Reason = whyInfeasible(a.Scenario, *o.Best)
		}
	} else if len(a.Failures) > 0 && s.goal.ShortageLimit > 0 && local.New(a, s.goal, s.settings.Workers, nil).IsHopeless() {
		o.Reason = "no launch within the bounds both fits its launcher and keeps up with the failures"
	}
	return o
}
