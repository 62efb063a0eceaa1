package optimize

import (
	"fmt"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
)

const (
	failuresNamed  = 5
	contendersKept = 500
)

func (s *search) result(stopped Stop) Result {
	result := Result{Pareto: []model.Evaluation{}, Evaluations: s.evaluations(), Stopped: stopped, History: s.history}
	for _, a := range s.archives {
		result.Operations += a.operations
	}
	var winner *trial
	var all []*trial
	for _, strategy := range strategies {
		if !s.wants(strategy) || !s.problem.Scenario.Offers(strategy) {
			continue
		}
		outcome := StrategyResult{Strategy: strategy, Reason: s.barred[strategy]}
		if a := s.archiveOf(strategy); a != nil {
			best := s.goal.best(a.solved...)
			outcome = s.outcome(a, best)
			all = append(all, s.worthReporting(a, winner)...)
			winner = s.goal.best(all...)
			result.Failed += len(a.failures)
			for _, t := range a.failures[:min(len(a.failures), failuresNamed-len(result.Failures))] {
				result.Failures = append(result.Failures, Failure{a.policy(t.point), firstLine(t.err)})
			}
		}
		result.Strategies = append(result.Strategies, outcome)
	}
	if winner == nil {
		return result
	}
	result.Best = new(winner.evaluation())
	result.Warnings = s.warnings(winner)
	if !s.settings.NoPareto {
		result.Pareto = evaluationsOf(s.front(all))
	}
	feasible := slices.DeleteFunc(all, func(t *trial) bool { return !s.goal.feasible(t) })
	slices.SortFunc(feasible, s.goal.compare)
	result.contenders = evaluationsOf(feasible[:min(len(feasible), contendersKept)])
	return result
}

// worthReporting leaves out, when the pure strategies are reported too, the
// hybrids that only repeat them: one channel is unused and nothing is gained.
func (s *search) worthReporting(a *archive, pureWinner *trial) []*trial {
	if a.strategy != model.Hybrid || pureWinner == nil {
		return a.solved
	}
	return slices.DeleteFunc(slices.Clone(a.solved), func(t *trial) bool {
		return t.usesOneChannel() && !s.goal.beats(t, pureWinner)
	})
}

// outcome also sorts the archive's failures, whose order so far is the workers'.
func (s *search) outcome(a *archive, best *trial) StrategyResult {
	slices.SortFunc(a.failures, s.goal.compare)
	outcome := StrategyResult{Strategy: a.strategy}
	switch {
	case best != nil:
		outcome.Best = new(best.evaluation())
		outcome.Reason = whyInfeasible(*outcome.Best)
	case len(a.failures) > 0 && s.goal.shortageLimit > 0 && newHunt(a, s.goal, s.settings, nil).isHopeless():
		outcome.Reason = "no launch within the bounds both fits its launcher and keeps up with the failures"
	case len(a.failures) > 0:
		outcome.Reason = "no policy could be evaluated: " + firstLine(a.failures[0].err)
	default:
		outcome.Reason = "the search was stopped before it reached this strategy"
	}
	return outcome
}

func whyInfeasible(e model.Evaluation) string {
	var broken []string
	for _, c := range e.Constraints {
		switch {
		case c.Met:
		case c.Name == model.ShortageLimit && c.Limit == 0:
			return "limits.shortage is 0, which no policy meets, since failures can outrun any stock; give a small limit above 0"
		case c.Name == model.DirectPayloadLimit || c.Name == model.IndirectPayloadLimit:
			return fmt.Sprintf("the smallest launch within the bounds weighs %.5g kg, and %s.payload_kg is %.5g",
				c.Value, strings.TrimSuffix(string(c.Name), "_payload"), c.Limit)
		default:
			broken = append(broken, fmt.Sprintf("%s %.4g against a limit of %.4g", c.Name, c.Value, c.Limit))
		}
	}
	if len(broken) == 0 {
		return ""
	}
	return "no policy found within the bounds meets the limits; the nearest has " + strings.Join(broken, " and ")
}

var variableKeys = [variables]string{"r_d", "q_d", "r_i", "q_i", "r_p", "q_p", "n_p", "h_p_km"}

// warnings names each bound that the winner sits on and that the user could
// widen, and the model's strained assumptions.
func (s *search) warnings(winner *trial) []string {
	var warnings []string
	sp := winner.space
	low, high := sp.corners(s.problem.Bounds)
	for variable := sp.first; variable < sp.end; variable++ {
		side, beyond := "lower", winner.point.with(variable, low[variable]-1)
		switch value := winner.point[variable]; {
		case low[variable] == high[variable]:
			continue // the user fixed it
		case value == high[variable]:
			side, beyond = "upper", winner.point.with(variable, value+1)
		case value != low[variable]:
			continue
		}
		policy := sp.policy(beyond)
		physical := sp.scenario.ValidatePolicy(policy) != nil || policy.Strategy() != sp.strategy ||
			variable != altitude && (!sp.directFits(beyond) || !sp.indirectFits(beyond)) ||
			variable == altitude && side == "lower" && policy.Parking.AltitudeKm < lowestParkingKm
		if !physical {
			key := variableKeys[variable]
			warnings = append(warnings, fmt.Sprintf("%s sits on its %s search bound, and a better policy may lie past it; widen bounds.%s", key, side, key))
		}
	}
	return append(warnings, model.Warnings(sp.scenario, winner.evaluation())...)
}
