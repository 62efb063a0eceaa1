package paper

import (
	"context"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

// The length of a reproduction's simulations of single policies.
const (
	policyYears      = 200_000
	quickPolicyYears = 20_000
)

func solvedBy(s model.Scenario, method model.Method, timing model.Timing) model.Scenario {
	s.Solver.Method, s.Solver.Timing = method, timing
	return s
}

// evaluate is [model.Evaluate] without the laws.
func evaluate(ctx context.Context, s model.Scenario, p model.Policy) (model.Evaluation, error) {
	solution, err := model.Solve(ctx, s, p)
	if err != nil {
		return model.Evaluation{}, err
	}
	return model.Price(s, p, solution), nil
}

// simulate never gives a result that was cut short.
func (s Scope) simulate(ctx context.Context, scenario model.Scenario, p model.Policy, options Options) (simulate.Result, error) {
	settings := simulate.Settings{Seed: s.Seed, Years: policyYears, Workers: options.Workers}
	if s.Quick {
		settings.Years = quickPolicyYears
	}
	result, err := simulate.Run(ctx, scenario, p, settings)
	if err != nil {
		return result, err
	}
	return result, ctx.Err()
}
