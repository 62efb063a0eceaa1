package archive

import (
	"cmp"
	"context"
	"math"

	"github.com/orbitspare/orbitspare/internal/rough"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// An estimate is a solve by the fast method, to a looser tolerance. A two-channel solve takes time in proportion to its steps, and its error is
// close to a straight line in the step's length. So two solves on long steps
// tell what one on a short step would give, in a fraction of its time
// (Richardson extrapolation).

// Estimates is an empty archive that estimates a's trials. It is nil if that
// would not be quicker, or not close.
func (a *Archive) Estimates() *Archive {
	s := a.Scenario
	if stepped := a.Strategy == model.Hybrid || a.HasIndirect() && s.Solver.Method != model.Fast; !stepped || !a.lengthensSteps() && s.Solver.Method == model.Fast {
		return nil
	}
	estimates := New(a.Space, nil, a.Scales)
	estimates.exact = a
	return estimates
}

// lengthensSteps is false under paper timing, where the step is part of the model and not only of its error.
func (a *Archive) lengthensSteps() bool {
	solver := a.Scenario.Solver
	return solver.Timing == model.Continuous && a.longStepDays() >= 2*solver.StepDays
}

// longStepDays is half the longest step that still resolves the scenario's shortest times.
func (a *Archive) longStepDays() float64 {
	const shareOfLeadTime, shareOfLife, mostDays = 0.4, 0.02, model.DaysPerYear / 3
	s := a.Scenario
	days := min(mostDays, shareOfLife*model.DaysPerYear/s.Satellite.EquivalentRatePerYear())
	if a.HasDirect() {
		days = min(days, shareOfLeadTime*(s.Direct.FixedDelayDays+s.Direct.MeanWaitDays))
	}
	return days
}

// slack leaves an estimate's error far under that of the extrapolation, and under the tightest limit.
func (a *Archive) slack() float64 {
	limits := a.Scenario.Limits
	tightest := min(limits.Shortage, 1-limits.Availability, *cmp.Or(limits.Stockout, new(1.0)))
	return tuning.EstimateSlack * min(1, 10*tightest)
}

// estimate falls back on a solve at the scenario's own step, if that is about as quick or the long steps fail.
func (a *Archive) estimate(ctx context.Context, p space.Point) (model.Solution, error) {
	// A solve's fixed work is worth about overheadSteps steps.
	const fewestSteps, overheadSteps = 8, 40
	days := a.ContactDays(p)
	ownSteps := math.Round(days / a.Scenario.Solver.StepDays)
	steps := max(fewestSteps, math.Ceil(days/(2*a.longStepDays())))
	solveOn := func(stepDays float64) (model.Solution, error) {
		s := a.Scenario
		s.Solver.Method, s.Solver.StepDays = model.Fast, stepDays
		return model.Solve(rough.Allow(ctx, a.slack()), s, a.Policy(p))
	}
	if a.lengthensSteps() && a.HasDirect() && ownSteps > 4*steps+overheadSteps {
		if coarse, err := solveOn(days / steps); err == nil {
			if fine, err := solveOn(days / steps / 2); err == nil {
				return extrapolate(coarse, fine, 1-2*steps/ownSteps), nil
			}
		}
	} else if a.Scenario.Solver.Method != model.Fast {
		if solution, err := solveOn(a.Scenario.Solver.StepDays); err == nil {
			return solution, nil
		}
	}
	t := a.exact.Try(ctx, p)
	solution := t.solution
	solution.Operations = 0 // the exact archive has counted them
	return solution, t.Err
}

// extrapolate goes on past fine, by a share of the way from coarse to fine.
func extrapolate(coarse, fine model.Solution, share float64) model.Solution {
	amount := func(coarse, fine float64) float64 { return max(0, fine+share*(fine-coarse)) }
	// A rare event's chance changes by a factor, and stays above 0.
	chance := func(coarse, fine float64) float64 {
		if coarse <= 0 || fine <= 0 {
			return fine
		}
		return fine * math.Pow(fine/coarse, share)
	}
	return model.Solution{
		Shortage: chance(coarse.Shortage, fine.Shortage), Stockout: chance(coarse.Stockout, fine.Stockout),
		Unavailability: chance(coarse.Unavailability, fine.Unavailability),
		Spares:         amount(coarse.Spares, fine.Spares), ParkingMean: amount(coarse.ParkingMean, fine.ParkingMean),
		DirectLaunchesPerDay:   amount(coarse.DirectLaunchesPerDay, fine.DirectLaunchesPerDay),
		IndirectLaunchesPerDay: amount(coarse.IndirectLaunchesPerDay, fine.IndirectLaunchesPerDay),
		TransfersPerDay:        amount(coarse.TransfersPerDay, fine.TransfersPerDay),
		Operations:             coarse.Operations + fine.Operations,
	}
}
