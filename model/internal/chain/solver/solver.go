// Package solver picks the solver for a spec: fast where it is asked for and
// supports the spec, and otherwise full.
package solver

import (
	"context"
	"slices"

	"github.com/orbitspare/orbitspare/internal/rough"
	"github.com/orbitspare/orbitspare/model/internal/chain"
	"github.com/orbitspare/orbitspare/model/internal/chain/fast"
	"github.com/orbitspare/orbitspare/model/internal/chain/full"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// Solve finds the steady state of a valid policy, in the given arena.
func Solve(ctx context.Context, arena *markov.Arena, s chain.Spec, p chain.Policy, withPhases bool) (chain.SteadyState, error) {
	traffic, err := trafficOf(ctx, arena, s, p)
	if err != nil {
		return chain.SteadyState{}, err
	}
	return solveIn(ctx, chain.Problem{Spec: s, Policy: p, Arena: arena, WithPhases: withPhases, Slack: rough.Slack(ctx)}, traffic)
}

func solveIn(ctx context.Context, problem chain.Problem, traffic chain.Traffic) (st chain.SteadyState, err error) {
	if problem.Clock, err = traffic.Clock(problem.Spec, problem.Policy); err != nil {
		return st, err
	}
	parking, err := newParking(problem)
	if err != nil {
		return st, err
	}
	if problem.Spec.Method == chain.Fast && fast.Supports(problem.Spec) {
		return fast.Solve(ctx, problem, parking)
	}
	return full.Solve(ctx, problem, parking)
}

// trafficOf is how busy the launchers are, which sets how often the losses of
// others hold an order up. A channel on its own replaces every failure. How two
// share that work comes from a rough solve with no stand-down.
func trafficOf(ctx context.Context, arena *markov.Arena, s chain.Spec, p chain.Policy) (chain.Traffic, error) {
	shared := s.Direct.StandDownDays > 0 && s.Planes > 1 || s.Indirect.StandDownDays > 0 && p.Parking.Orbits > 1
	if !shared || !p.UsesDirect() || !p.UsesIndirect() {
		return chain.TrafficAlone(s, p), nil
	}
	// It has long steps, and a plain indirect lead time of about the right mean.
	const mostFailureChance = 0.02
	heavy := s.Indirect
	s.Indirect = chain.Launcher{
		FixedDelayDays: heavy.FixedDelayDays,
		MeanWaitDays:   heavy.MeanWaitDays + (heavy.MeanLeadDays()+heavy.StandDownDays)*min(1, heavy.LossChance/(1-heavy.LossChance)),
	}
	s.Direct.StandDownDays, s.TransferDays, s.NodeGapShare = 0, 0, 0
	s.StepDays = max(s.StepDays, min(s.Direct.MeanLeadDays(), mostFailureChance/s.FailuresPerDay))
	st, err := solveIn(ctx, chain.Problem{Spec: s, Policy: p, Arena: arena, Slack: rough.Slack(ctx)}, chain.Traffic{})
	if err != nil {
		return chain.Traffic{}, err
	}
	refillsPerDay := st.IndirectLaunchesPerDay() / float64(p.Parking.Orbits)
	return chain.Traffic{Direct: st.DirectLaunchesPerDay() / float64(s.Planes), Indirect: refillsPerDay / (1 - heavy.LossChance)}, nil
}

// ParkingLaw is the law over time of a parking orbit's stock, under the given law of demand.
func ParkingLaw(s chain.Spec, p chain.Policy, demand []float64) ([]float64, error) {
	clock, err := chain.NewClock(s, p)
	if err != nil {
		return nil, err
	}
	arena := markov.NewArena()
	defer arena.Release()
	parking, err := newParking(chain.Problem{Spec: s, Policy: p, Clock: clock, Arena: arena})
	if err != nil {
		return nil, err
	}
	return slices.Clone(parking.Solve(demand).Average), nil
}

// newParking is nil without parking orbits. Approx reduces the plane chain
// only, and takes the event-based parking chain as the paper does.
func newParking(problem chain.Problem) (chain.ParkingChain, error) {
	switch {
	case !problem.Policy.UsesIndirect():
		return nil, nil
	case problem.Spec.Method != chain.Full && fast.Supports(problem.Spec):
		return fast.NewParking(problem)
	default:
		return full.NewParking(problem)
	}
}
