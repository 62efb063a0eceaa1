package optimize

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
	"github.com/orbitspare/orbitspare/optimize/internal/mission"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

func (r *run) missionResult(explorer *mission.Explorer) Result {
	outcomes, picks := map[model.Strategy]outcome{}, explorer.Picks()
	for _, pick := range picks {
		o := StrategyResult{Best: pick.Best, Undecided: pick.Undecided}
		if pick.Holds {
			o.Confirmation = &Checked{Simulated: pick.Simulated, Verdict: Judge(*pick.Best, pick.Simulated)}
		} else {
			o.Reason = whyInfeasible(r.problem.Scenario, *pick.Best)
		}
		if obstacle := pick.Obstacle; obstacle != nil {
			o.Reason += "; " + inTheWay(obstacle)
			if obstacle.Fixed { // the caveat on a bound passes over a variable that is fixed
				o.Best.Caveats = slices.Insert(o.Best.Caveats, 0, model.Caveat{Kind: "on_bound", Text: inTheWay(obstacle)})
			}
		}
		outcomes[pick.Best.Strategy] = outcome{StrategyResult: o}
	}
	failed := explorer.Failures()
	for _, policy := range slices.SortedFunc(maps.Keys(failed), func(a, b model.Policy) int { return cmp.Compare(a.String(), b.String()) }) {
		o := outcomes[policy.Strategy()]
		o.failures = append(o.failures, Failure{policy, firstLine(failed[policy])})
		outcomes[policy.Strategy()] = o
	}
	var best *model.Evaluation
	if pick := mission.Best(r.problem.Scenario, picks); pick != nil {
		best = new(*pick.Best)
	}
	return r.sumUp(explorer, best, outcomes, append([]model.Evaluation{}, explorer.Front...))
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
	for _, strategy := range found.Strategies {
		e, cheapest := strategy.Undecided, cmp.Or(v.Undecided, v.Best)
		if e != nil && cheapest != nil && (problem.Strategy == "" || e.Strategy == problem.Strategy) && e.Objective() < (1-tuning.NotableSaving)*cheapest.Objective() {
			v.Undecided = e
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
