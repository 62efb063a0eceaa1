package optimize

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

func searchAndVerify(t *testing.T, problem Problem, settings Settings) (Result, Verified) {
	t.Helper()
	settings.NoPareto = true
	found, err := Search(t.Context(), problem, settings)
	if err != nil {
		t.Fatal(err)
	}
	verified, err := Verify(t.Context(), problem, settings, found)
	if err != nil {
		t.Fatal(err)
	}
	return found, verified
}

// aroundPapersPolicy leaves only the altitude free, on a coarse grid. The model
// passes the policy up to 746 km, and simulation only up to about 741.
func aroundPapersPolicy(lowKm, highKm float64) (Problem, Settings) {
	problem := Problem{Scenario: reference.Baseline(), Strategy: model.Indirect, Bounds: DefaultBounds(reference.Baseline())}
	b := &problem.Bounds
	b.IndirectReorderPoint, b.IndirectOrderSize = Range[int]{40, 40}, Range[int]{4, 4}
	b.ParkingReorderPoint, b.ParkingOrderSize, b.ParkingOrbits = Range[int]{2, 2}, Range[int]{23, 23}, Range[int]{1, 1}
	b.ParkingAltitudeKm = Range[float64]{lowKm, highKm}
	return problem, Settings{AltitudeStepKm: 16}
}

func TestVerifiedBaselineHoldsAtASmallPremium(t *testing.T) {
	problem := Problem{Scenario: reference.Baseline(), Strategy: model.Indirect}
	found, verified := searchAndVerify(t, problem, Settings{Seed: 1})
	if verified.Best == nil {
		t.Fatal(verified.Reason)
	}
	const bestKnown = 0.445526
	if cost := verified.Best.Cost.Total; cost <= found.Best.Cost.Total || cost > 1.005*bestKnown || verified.Premium != cost/found.Best.Cost.Total-1 {
		t.Errorf("cost %g at a premium of %g over %g", cost, verified.Premium, found.Best.Cost.Total)
	}
	if verified.Confirmation.Verdict.Overall() != Holds {
		t.Errorf("verdict %v", verified.Confirmation.Verdict)
	}
	separate, err := simulate.Run(t.Context(), problem.Scenario, verified.Best.Policy, simulate.Settings{Seed: 2, Years: 500_000})
	if err != nil || separate.Shortage.Mean > 0.25 {
		t.Errorf("%v: a separate simulation gives %v, error %v", verified.Best.Policy, separate.Shortage, err)
	}
}

func TestVerifyKeepsAnOptimumThatHolds(t *testing.T) {
	found, verified := searchAndVerify(t, Problem{Scenario: reference.Baseline(), Strategy: model.Direct}, Settings{})
	if verified.Best == nil || verified.Best.Policy != found.Best.Policy || verified.Premium != 0 || verified.Simulated != 1 {
		t.Errorf("got %+v", verified)
	}
}

func TestVerifyCorrectsTheStockoutLimitToo(t *testing.T) {
	// At 745 km the model's stock-out is 0.0286, and the simulated one 0.0302.
	problem, settings := aroundPapersPolicy(745, 745)
	problem.Bounds.ParkingReorderPoint.Max = 5
	problem.Scenario.Limits = model.Limits{Shortage: 1, Stockout: new(0.029)}
	found, verified := searchAndVerify(t, problem, settings)
	if found.Best.Policy.Parking.ReorderPoint != 2 || verified.Best == nil || verified.Best.Policy.Parking.ReorderPoint != 3 {
		t.Errorf("the model picks %v, and the verified search %+v", found.Best.Policy, verified)
	}
}

func TestVerifyDependsNeitherOnWorkersNorOnARoundTrip(t *testing.T) {
	problem, settings := aroundPapersPolicy(713, 761)
	settings.Workers = 1
	found, want := searchAndVerify(t, problem, settings)
	if found.Best.Policy.Parking.AltitudeKm != 745 || want.Best == nil || want.Best.Policy.Parking.AltitudeKm != 729 {
		t.Fatalf("the model picks %v, and the verified search %+v", found.Best.Policy, want)
	}

	var stored Result
	data, err := json.Marshal(found)
	if err := errors.Join(err, json.Unmarshal(data, &stored)); err != nil {
		t.Fatal(err)
	}
	settings.Workers = 16
	got, err := Verify(t.Context(), problem, settings, stored)
	if diff := gocmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("error %v, difference %s", err, diff)
	}

	ctx, cancel := context.WithCancel(t.Context())
	settings.Progress = func(p Progress) {
		if strings.HasPrefix(p.Stage, "confirming") {
			cancel()
		}
	}
	if _, err := Verify(ctx, problem, settings, stored); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

func TestVerifySaysWhenNothingHolds(t *testing.T) {
	problem, settings := aroundPapersPolicy(745, 745)
	found, verified := searchAndVerify(t, problem, settings)
	if !found.Best.Feasible || verified.Best != nil || !strings.Contains(verified.Reason, "shortage of 0.25") {
		t.Errorf("feasible in the model only: %+v", verified)
	}

	problem.Scenario.Limits.Shortage = 0.01
	if _, verified := searchAndVerify(t, problem, settings); verified.Best != nil || !strings.Contains(verified.Reason, "in the model") {
		t.Errorf("infeasible in the model: %+v", verified)
	}
}
