package analysis

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
)

var (
	direct   = model.Policy{Direct: model.Reorder{ReorderPoint: 39, OrderSize: 2}}
	indirect = model.Policy{
		Indirect: model.Reorder{ReorderPoint: 40, OrderSize: 4},
		Parking:  model.Parking{Orbits: 1, AltitudeKm: 735, ReorderPoint: 2, OrderSize: 23},
	}
)

func evaluate(t *testing.T, s model.Scenario, p model.Policy) model.Evaluation {
	t.Helper()
	e, err := model.Evaluate(t.Context(), s, p)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestEachInputMovesByAFifthAndAlone(t *testing.T) {
	s := reference.Baseline()
	cost := evaluate(t, s, indirect).Cost
	slow, failing := s, s
	slow.Indirect.FixedDelayDays, slow.Indirect.MeanWaitDays = 24, 24
	failing.Satellite.FailureRatePerYear = 0.06
	rise := map[string]float64{
		"Satellite price": cost.Build / 5, "Holding cost": cost.Hold / 5,
		"Indirect launch price": cost.Launch / 5, "Transfer price": cost.Transfer / 5,
		"Indirect lead time": evaluate(t, slow, indirect).Cost.Total - cost.Total,
		"Failure rate":       evaluate(t, failing, indirect).Cost.Total - cost.Total,
	}
	effects, err := Effects(t.Context(), s, indirect)
	if err != nil || len(effects) != len(rise) {
		t.Fatalf("%d effects, %v", len(effects), err)
	}
	for _, effect := range effects {
		want := rise[effect.Input]
		if got := effect.Higher.Cost.Total - cost.Total; math.Abs(got-want) > 1e-9 {
			t.Errorf("%s up: cost moves by %g, want %g", effect.Input, got, want)
		}
		if got := cost.Total - effect.Lower.Cost.Total; effect.Price && math.Abs(got-want) > 1e-9 {
			t.Errorf("%s down: cost falls by %g, want %g", effect.Input, got, want)
		}
	}
}

func TestBreakingRateSeparatesFeasibleFromInfeasible(t *testing.T) {
	for _, nominal := range []float64{1e-4, 0.05} {
		for _, policy := range []model.Policy{direct, indirect} {
			s := reference.Baseline()
			s.Satellite.FailureRatePerYear = nominal
			margin, err := FailureMargin(t.Context(), s, policy)
			if err != nil || margin.Breaking == nil {
				t.Fatalf("%v from %g: %v, %v", policy, nominal, margin.Breaking, err)
			}
			for factor, want := range map[float64]bool{1 - 1e-5: true, 1 + 1e-5: false} {
				s.Satellite.FailureRatePerYear = factor * margin.Breaking.RatePerYear
				if got := evaluate(t, s, policy).Feasible; got != want {
					t.Errorf("%v from %g: feasible is %v at %g times the breaking rate", policy, nominal, got, factor)
				}
			}
		}
	}
}

func TestLimitThatCannotBreak(t *testing.T) {
	s := reference.Baseline()
	s.Limits.Shortage = float64(s.Constellation.SatsPerPlane)
	margin, err := FailureMargin(t.Context(), s, direct)
	if err != nil || margin.Breaking != nil || margin.Curve[len(margin.Curve)-1].RatePerYear != HighestRatePerYear {
		t.Errorf("got %v, %v", margin.Breaking, err)
	}
}

func TestKeysThatAScenarioSetsAreMovedToo(t *testing.T) {
	s := reference.Baseline()
	s.Solver.StepDays, s.Transfer.Days, s.Satellite.DragAreaM2 = 2, 30, 1.5
	s.Indirect.LossChance, s.Indirect.PriceMUSDPerKg, s.Indirect.LeastPriceMUSD = 0.05, 0.001, 1
	s.Indirect.PayloadKg, s.Indirect.PayloadByAltitude = 0, model.NewPayloadTable(model.PayloadRow{AltitudeKm: 1000, PayloadKg: 19000})
	e := evaluate(t, s, indirect)
	effects, err := Effects(t.Context(), s, indirect)
	if err != nil {
		t.Fatal(err)
	}
	moved := map[string]Effect{}
	for _, effect := range effects {
		moved[effect.Input] = effect
	}
	// A lost launch is flown again, so launches go as 1 / (1 - chance) for the same deliveries.
	for input, ratios := range map[string][2]float64{
		"Indirect launch price": {moved["Indirect launch price"].Higher.Cost.Launch / e.Cost.Launch, 1.2},
		"Drag area":             {moved["Drag area"].Higher.DragDeltaVMPerS / e.DragDeltaVMPerS, 1.2},
		"Indirect loss chance":  {moved["Indirect loss chance"].Higher.IndirectLaunchesPerYear / e.IndirectLaunchesPerYear, 0.95 / 0.94},
		"Indirect payload":      {moved["Indirect payload"].Lower.Constraints[2].Limit / 19000, 0.8},
	} {
		if !(math.Abs(ratios[0]-ratios[1]) < 1e-3) {
			t.Errorf("%s: the figure moves by a factor of %g, want %g", input, ratios[0], ratios[1])
		}
	}
	if _, unset := moved["Indirect stand-down"]; unset || moved["Transfer time"].Higher.Shortage <= e.Shortage {
		t.Errorf("moved %v", slices.Collect(maps.Keys(moved)))
	}
}

func TestMarginOfASatelliteThatOnlyWearsOut(t *testing.T) {
	s := reference.Baseline()
	// A Weibull life of shape 1 is an exponential one, here at the baseline's rate.
	constant, err := FailureMargin(t.Context(), s, direct)
	s.Satellite.FailureRatePerYear, s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = 0, 20, 1
	ageing, ageingErr := FailureMargin(t.Context(), s, direct)
	if err != nil || ageingErr != nil || math.Abs(ageing.Breaking.RatePerYear/constant.Breaking.RatePerYear-1) > 1e-5 {
		t.Errorf("got %v, %v; want %v, %v", ageing.Breaking, ageingErr, constant.Breaking, err)
	}
}
