package analysis

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
)

const (
	// HighestRatePerYear ends the look for a breaking point: a satellite then lasts four days.
	HighestRatePerYear = 100.0
	// tolerance is the relative width of the last bracket.
	tolerance = 1e-6
	// stepsPerSwing is the number of points of the curve on each side of the nominal rate.
	stepsPerSwing = 4
)

// AtRate is the policy's evaluation at one failure rate.
type AtRate struct {
	RatePerYear float64
	model.Evaluation
}

// Margin is how a policy bears a higher failure rate.
type Margin struct {
	// NominalPerYear is the scenario's rate. With ageing, every rate here is one over the mean life.
	NominalPerYear float64
	// Curve is by rising rate, and reaches a Swing on either side and past Breaking.
	Curve []AtRate
	// Breaking is the first rate above the nominal one at which a limit is
	// broken. It is nil if none is, up to HighestRatePerYear.
	Breaking *AtRate
}

// FailureMargin walks up from the nominal rate, at which the policy must be
// feasible, to the first step that breaks a limit, and bisects that step.
func FailureMargin(ctx context.Context, s model.Scenario, p model.Policy) (Margin, error) {
	nominal := s.Satellite.EquivalentRatePerYear()
	s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = 0, 0
	at := func(rate float64) (AtRate, error) {
		s.Satellite.FailureRatePerYear = rate
		solution, err := model.Solve(ctx, s, p)
		if err != nil {
			return AtRate{}, fmt.Errorf("at a failure rate of %g a year: %w", rate, err)
		}
		return AtRate{rate, model.Price(s, p, solution)}, nil
	}

	margin := Margin{NominalPerYear: nominal}
	var held, rate float64
	for step := -stepsPerSwing; step <= stepsPerSwing || margin.Breaking == nil && rate < HighestRatePerYear; step++ {
		if step <= stepsPerSwing {
			rate = nominal * (1 + Swing*float64(step)/stepsPerSwing)
		} else {
			// Steps widen with the distance from the nominal rate, up to a doubling.
			rate = min(rate*min(2, math.Sqrt(rate/nominal)), HighestRatePerYear)
		}
		point, err := at(rate)
		if err != nil {
			return Margin{}, err
		}
		margin.Curve = append(margin.Curve, point)
		if step <= 0 || point.Feasible {
			held = rate
		} else if margin.Breaking == nil {
			if point, err = bisect(at, held, point); err != nil {
				return Margin{}, err
			}
			margin.Breaking, margin.Curve = &point, append(margin.Curve, point)
		}
	}
	slices.SortStableFunc(margin.Curve, func(a, b AtRate) int { return cmp.Compare(a.RatePerYear, b.RatePerYear) })
	margin.Curve = slices.CompactFunc(margin.Curve, func(a, b AtRate) bool { return a.RatePerYear == b.RatePerYear })
	return margin, nil
}

// bisect needs no smoothness, which the approximate model's level floor would deny it.
func bisect(at func(rate float64) (AtRate, error), held float64, broken AtRate) (AtRate, error) {
	for broken.RatePerYear-held > tolerance*broken.RatePerYear {
		point, err := at((held + broken.RatePerYear) / 2)
		if err != nil {
			return AtRate{}, err
		}
		if point.Feasible {
			held = point.RatePerYear
		} else {
			broken = point
		}
	}
	return broken, nil
}
