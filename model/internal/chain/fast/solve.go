// Package fast gives the answers of full, to 1e-8, in far less time.
package fast

import (
	"context"
	"errors"

	"github.com/orbitspare/orbitspare/model/internal/chain"
	"github.com/orbitspare/orbitspare/model/internal/chain/full"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// Supports reports whether this package solves a spec. It copies the fields
// that it knows, so a spec that sets any other is left to full.
func Supports(s chain.Spec) bool {
	launcher := func(l chain.Launcher) chain.Launcher {
		return chain.Launcher{FixedDelayDays: l.FixedDelayDays, MeanWaitDays: l.MeanWaitDays, LossChance: l.LossChance, StandDownDays: l.StandDownDays}
	}
	return s == chain.Spec{
		Planes: s.Planes, SatsPerPlane: s.SatsPerPlane, AltitudeKm: s.AltitudeKm, InclinationDeg: s.InclinationDeg,
		FailuresPerDay: s.FailuresPerDay, Direct: launcher(s.Direct), Indirect: launcher(s.Indirect),
		NodeGapShare: s.NodeGapShare, MayLack: s.MayLack, TransferDays: s.TransferDays,
		Method: s.Method, Timing: s.Timing, StepDays: s.StepDays, Sigmas: s.Sigmas, StageSteps: s.StageSteps,
	}
}

// Solve finds the steady state of a spec that it [Supports]. It follows the top
// levels of a plane only, and looks deeper until the rest cannot matter.
// Parking is nil without parking orbits.
func Solve(ctx context.Context, problem chain.Problem, parking chain.ParkingChain) (chain.SteadyState, error) {
	lowest := firstLowest(problem.Spec, problem.Policy, problem.Clock, problem.Loosened(lowestMass))
	st, err := solveFrom(ctx, problem, parking, lowest)
	for lowest > 0 && (errors.Is(err, markov.ErrUnsettled) || err == nil && !windowHolds(st)) {
		lowest = widenWindow(problem.Policy, lowest)
		st, err = solveFrom(ctx, problem, parking, lowest)
	}
	return st, err
}

// solveFrom solves the chains with the plane's levels cut at lowest.
func solveFrom(ctx context.Context, problem chain.Problem, parking chain.ParkingChain, lowest int) (chain.SteadyState, error) {
	st, err := solveChains(ctx, problem, parking, lowest)
	if err == nil {
		st.Finish()
	}
	return st, err
}

func solveChains(ctx context.Context, problem chain.Problem, parking chain.ParkingChain, lowest int) (chain.SteadyState, error) {
	pl, err := chain.NewPlane(problem, lowest)
	if err != nil {
		return chain.SteadyState{}, err
	}
	if parking == nil && problem.Clock.Direct.Queue.Joins == 0 {
		return solveDirect(pl), nil
	}
	if err := pl.CheckStates(); err != nil {
		return chain.SteadyState{}, err
	}
	if problem.Policy.UsesDirect() {
		return solveHybrid(ctx, pl, parking)
	}
	// When supply barely meets demand, exact answers from the plane can swing
	// the parking law about. Running both chains together does not.
	st, err := solveIndirect(ctx, pl, parking)
	if errors.Is(err, markov.ErrUnsettled) {
		if st, err = chain.SolveCoupled(ctx, pl, full.NewPlane(pl, 1), parking, chain.Hints{}); err == nil {
			st.RecordAverage()
		}
	}
	return st, err
}
