package optimize

import (
	"context"
	"fmt"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
	"github.com/orbitspare/orbitspare/optimize/internal/mission"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

func (m *missionSearch) result(outcome mission.Outcome) Result {
	result := Result{
		Pareto: append([]model.Evaluation{}, outcome.Front...), Evaluations: outcome.Policies, Operations: outcome.Events * operationsPerEvent,
		Stopped: Stop(outcome.Stopped), Failed: len(outcome.Failures), History: m.history,
	}
	for _, failure := range outcome.Failures[:min(len(outcome.Failures), failuresNamed)] {
		result.Failures = append(result.Failures, Failure{failure.Policy, firstLine(failure.Err)})
	}
	box := m.problem.Bounds.box()
	for _, strategy := range m.problem.Scenario.Strategies() {
		i := slices.IndexFunc(outcome.Picks, func(p mission.Pick) bool { return p.Space.Strategy == strategy })
		if i < 0 {
			if m.problem.wants(strategy) && m.problem.Scenario.Offers(strategy) {
				result.Strategies = append(result.Strategies, StrategyResult{Strategy: strategy, Reason: m.barred[strategy]})
			}
			continue
		}
		pick := outcome.Picks[i]
		if o := pick.Obstacle; o != nil && pick.Space.Low[o.Variable] == pick.Space.High[o.Variable] {
			// The caveat on a bound passes over a variable that is fixed.
			pick.Best.Caveats = slices.Insert(pick.Best.Caveats, 0, model.Caveat{Kind: "on_bound", Text: inTheWay(o)})
		}
		result.Strategies = append(result.Strategies, m.outcomeOf(pick, outcome.Failures))
		if pick.Undecided != nil {
			result.undecided = append(result.undecided, *pick.Undecided)
		}
		shown := slices.Clone(outcome.Front)
		if pick.Best != nil {
			shown = append(shown, *pick.Best)
		}
		for _, e := range shown {
			if e.Strategy == strategy {
				widenToHold(&box, pick.Space, pick.Space.PointOf(e.Policy), 0)
			}
		}
	}
	result.Bounds = &SearchedBounds{boundsOf(box)}
	if best := mission.Best(m.problem.Scenario, outcome.Picks); best != nil {
		result.Best = new(*best.Best)
		for _, caveat := range Caveats(m.problem, m.settings, *result.Best) {
			result.Warnings = append(result.Warnings, caveat.Text)
		}
	}
	return result
}

func (m *missionSearch) outcomeOf(pick mission.Pick, failures []mission.Failure) StrategyResult {
	outcome := StrategyResult{Strategy: pick.Space.Strategy, Best: pick.Best}
	failed := slices.IndexFunc(failures, func(f mission.Failure) bool { return f.Policy.Strategy() == outcome.Strategy })
	switch {
	case pick.Holds:
		outcome.Confirmation = &Checked{Simulated: pick.Simulated, Verdict: Judge(*pick.Best, pick.Simulated)}
	case pick.Best != nil:
		outcome.Reason = whyInfeasible(m.problem.Scenario, *pick.Best)
		if pick.Obstacle != nil {
			outcome.Reason += "; " + inTheWay(pick.Obstacle)
		}
	case failed >= 0:
		outcome.Reason = "no policy could be simulated: " + firstLine(failures[failed].Err)
	default:
		outcome.NotSearched, outcome.Reason = true, "the search was stopped before it reached this strategy"
	}
	return outcome
}

func inTheWay(o *mission.Obstacle) string {
	effect := "comes much nearer to the limits"
	if o.Beyond.Feasible {
		effect = "meets the limits on average"
	}
	return fmt.Sprintf("bounds.%s is in the way: with %[1]s=%g this policy %s", o.Variable.Key(), space.ValuesOf(o.Beyond.Policy)[o.Variable], effect)
}

// heldInMission is [Verify] and [Recommend] for a mission, whose search has
// confirmed each strategy's policy already.
func heldInMission(problem Problem, found Result) Verified {
	v := Verified{Simulated: found.Evaluations, Reason: "no policy was found that meets the limits"}
	for _, strategy := range found.Strategies {
		switch e := strategy.Best; {
		case e == nil || problem.Strategy != "" && strategy.Strategy != problem.Strategy:
		case strategy.Confirmation != nil && (v.Best == nil || choice.Prefers(*e, *v.Best)):
			v.Best, v.ModelOptimum, v.Confirmation, v.Reason = e, e, strategy.Confirmation, ""
		case v.Best == nil && e.Feasible && e.Shortage == 0:
			v.ModelOptimum, v.Reason = e, fmt.Sprintf("%s never ran short, but a limit so tight takes more runs to confirm than a search has; relax it", e.Policy)
		case v.Best == nil && e.Feasible:
			v.ModelOptimum, v.Reason = e, fmt.Sprintf("%s keeps its limits on average, but too narrowly to be sure, "+
				"and no other policy could be shown to hold; widen the bounds or relax the limit", e.Policy)
		}
	}
	const notableSaving = 0.005
	for _, e := range found.undecided {
		cheapest := v.Best
		if v.Undecided != nil {
			cheapest = v.Undecided
		}
		if cheapest != nil && (problem.Strategy == "" || e.Strategy == problem.Strategy) && e.Objective() < (1-notableSaving)*cheapest.Objective() {
			v.Undecided = &e
		}
	}
	return v
}

// checkMission is [Check] for a mission. It simulates only a best policy that was not confirmed.
func checkMission(ctx context.Context, problem Problem, settings Settings, found Result) (Checked, error) {
	for _, strategy := range found.Strategies {
		if strategy.Confirmation != nil && strategy.Best.Policy == found.Best.Policy {
			return *strategy.Confirmation, nil
		}
	}
	e, simulated, err := simulate.Evaluate(ctx, problem.Scenario, found.Best.Policy, simulate.Settings{Seed: settings.Seed, Workers: settings.Workers})
	return Checked{Simulated: simulated, Verdict: Judge(e, simulated)}, err
}
