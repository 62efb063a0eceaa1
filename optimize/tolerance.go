package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// MostTolerated is where the search for [Verified.Tolerates] ends: a policy with this value tolerates at least so much.
const MostTolerated = 10

// stressed is a policy's loads, as logarithms, under a failure hazard whose factor has this logarithm.
type stressed struct {
	hazard float64
	loads  []float64
}

func stressedBy(hazard float64, e model.Evaluation, simulated simulate.Result) stressed {
	const unseen = 1e-6 // stands for a load of 0
	s := stressed{hazard: hazard}
	for _, reading := range quantity.Readings(&e, &simulated) {
		s.loads = append(s.loads, math.Log(max(reading.Load().Mean, unseen)))
	}
	return s
}

// crossing is where the first load reaches its limit, on straight lines through two points of which the lower keeps them all.
func crossing(low, high stressed) float64 {
	first := math.Inf(1)
	for i, load := range low.loads {
		if rise := high.loads[i] - load; rise > 0 {
			first = min(first, low.hazard-load/rise*(high.hazard-low.hazard))
		}
	}
	return first
}

// tolerance is the factor on the failure hazard at which a confirmed policy's mean first breaks a limit.
// A load is close to a power of that factor, so the secant method needs few simulations.
func tolerance(ctx context.Context, s model.Scenario, settings Settings, e model.Evaluation, confirmation simulate.Result) (float64, error) {
	if central := s.Central().Satellite; central.FailureRatePerYear == 0 && !central.Ages() {
		return 0, nil
	}
	simulation := simulate.Settings{Seed: settings.Seed, Workers: settings.Workers, MeansOnly: true}
	if s.HasMission() {
		simulation.Runs = max(confirmation.Runs/tuning.ToleranceShrink, min(confirmation.Runs, 32))
	} else {
		simulation.MaxEvents, simulation.Precision = confirmation.Events/tuning.ToleranceShrink+1, 1e-9
	}
	most := math.Log(MostTolerated)
	kept, broken := stressedBy(0, e, confirmation), stressed{}
	next, estimate := tuning.FirstStress, 0.0
	for range tuning.MostStresses {
		harsher := withHazardTimes(s, math.Exp(next))
		if simulate.Validate(harsher, e.Policy, simulation) != nil {
			return math.Exp(kept.hazard), nil //nolint:nilerr // no harsher scenario can be stated
		}
		simulated, err := simulate.Run(ctx, harsher, e.Policy, simulation)
		if err != nil || ctx.Err() != nil {
			return 0, cmp.Or(ctx.Err(), err)
		}
		tried, lower := stressedBy(next, e, simulated), kept
		if slices.Max(tried.loads) > 0 {
			broken = tried
		} else {
			kept = tried
		}
		if broken.loads != nil {
			if estimate = crossing(kept, broken); min(estimate-kept.hazard, broken.hazard-estimate) < tuning.CloseStress {
				break
			}
			next = estimate
		} else if estimate = max(next, min(crossing(lower, kept), most)); next == most {
			return MostTolerated, nil
		} else {
			next = min(estimate+tuning.CloseStress, next+tuning.LongestStress, most)
		}
	}
	// More digits would be noise.
	return math.Round(1000*math.Exp(estimate)) / 1000, nil
}

// withHazardTimes makes satellites fail so many times as often at every age. Retirement and early losses stay.
func withHazardTimes(s model.Scenario, factor float64) model.Scenario {
	life := 1.0
	if shape := s.Central().Satellite.WeibullShape; shape > 0 {
		life = math.Pow(factor, -1/shape)
	}
	rate, scale := &s.Uncertain.FailureRatePerYear, &s.Uncertain.WeibullScaleYears
	s.Satellite.FailureRatePerYear, rate.Low, rate.High = factor*s.Satellite.FailureRatePerYear, factor*rate.Low, factor*rate.High
	s.Satellite.WeibullScaleYears, scale.Low, scale.High = life*s.Satellite.WeibullScaleYears, life*scale.Low, life*scale.High
	return s
}
