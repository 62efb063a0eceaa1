package optimize_test

import (
	"math"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

func TestAPolicyBreaksItsLimitWhereItIsSaidTo(t *testing.T) {
	fixed := []string{"bounds.r_d=39", "bounds.q_d=2", "constellation.planes=10"}
	for name, sets := range map[string][]string{
		"a thin margin": {"limits.shortage=0.062"},
		"a wide one":    {"limits.shortage=0.5"},
		"wear-out":      {"limits.shortage=0.4", "satellite.weibull_scale_years=20", "satellite.weibull_shape=2"},
		"a mission":     {"limits.shortage=0.1", "mission.years=5", "mission.deployment_musd=1", "bounds.s_0=0"},
	} {
		problem := problemOf(t, "baseline", append(sets, fixed...)...)
		problem.Strategy = model.Direct
		settings := optimize.Settings{NoPareto: true}
		held, err := optimize.Recommend(t.Context(), problem, settings, runSearch(t, problem, settings))
		if err != nil || held.Best == nil {
			t.Fatalf("%s: error %v, %+v", name, err, held)
		}
		s := problem.Scenario
		s.Satellite.FailureRatePerYear *= held.Tolerates
		s.Satellite.WeibullScaleYears /= math.Sqrt(held.Tolerates)
		r, err := simulate.Run(t.Context(), s, held.Best.Policy, simulate.Settings{Seed: 77})
		if err != nil || math.Abs(r.Shortage.Mean/s.Limits.Shortage-1) > 0.025 {
			t.Errorf("%s: at %g times the hazard the shortage is %v, error %v", name, held.Tolerates, r.Shortage, err)
		}
	}
}

func TestAPolicyThatNoFailureRateBreaksToleratesTheMost(t *testing.T) {
	problem := problemOf(t, "baseline", "limits.shortage=39", "bounds.r_d=39", "bounds.q_d=2", "constellation.planes=4")
	problem.Strategy = model.Direct
	held, err := optimize.Recommend(t.Context(), problem, optimize.Settings{}, runSearch(t, problem, optimize.Settings{NoPareto: true}))
	if err != nil || held.Tolerates != optimize.MostTolerated {
		t.Errorf("error %v, %+v", err, held)
	}
}
