package archive_test

import (
	"math"
	"testing"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

var mix = model.Policy{
	Direct: model.Reorder{ReorderPoint: 38, OrderSize: 2}, Indirect: model.Reorder{ReorderPoint: 40, OrderSize: 3},
	Parking: model.Parking{Orbits: 1, AltitudeKm: 750, ReorderPoint: 3, OrderSize: 28},
}

func archiveOfMix(t *testing.T, s model.Scenario) *archive.Archive {
	t.Helper()
	sp, err := space.New(s, model.Hybrid, space.Box{Low: space.ValuesOf(mix), High: space.ValuesOf(mix)}, mix.Parking.AltitudeKm, 1)
	if err != nil {
		t.Fatal(err)
	}
	return archive.New(sp, nil, nil)
}

// One solve on the shorter of the two long steps is 0.7 % off in cost, and 1.5 % in shortage.
func TestEstimateIsCloseToTheSolveForLessWork(t *testing.T) {
	withTransfer := reference.Baseline()
	withTransfer.Transfer.Days, withTransfer.Direct.LossChance, withTransfer.Constellation.NodeSpreadDeg = 30, 0.06, 180
	for _, s := range []model.Scenario{reference.Baseline(), withTransfer} {
		exact := archiveOfMix(t, s)
		estimates := exact.Estimates()
		got := estimates.Try(t.Context(), exact.Low)
		if len(exact.Solved) > 0 {
			t.Fatal("the estimate was solved at the scenario's own step")
		}
		want := exact.Try(t.Context(), exact.Low)
		if math.Abs(got.Cost/want.Cost-1) > 5e-4 || math.Abs(got.Shortage/want.Shortage-1) > 5e-3 || math.Abs(got.StockoutLoad/want.StockoutLoad-1) > 5e-3 {
			t.Errorf("got %+v, want %+v", got.Evaluation(), want.Evaluation())
		}
		if estimates.Operations > exact.Operations/2 || estimates.Tried() != 1 {
			t.Errorf("%d policies took %d operations, against %d", estimates.Tried(), estimates.Operations, exact.Operations)
		}
	}
}

func TestTheStepIsKeptWhereItIsPartOfTheModel(t *testing.T) {
	s := reference.Baseline()
	s.Solver.Timing = model.Paper
	if archiveOfMix(t, s).Estimates() != nil {
		t.Error("the fast method has estimates under paper timing")
	}
	s.Solver.Method = model.Full
	exact := archiveOfMix(t, s)
	p := exact.BackUpAt(exact.RuleOfThumb(), 2)
	got, want := exact.Estimates().Try(t.Context(), p), exact.Try(t.Context(), p)
	if math.Abs(got.Cost/want.Cost-1) > 1e-4 || math.Abs(got.Shortage/want.Shortage-1) > 2e-3 {
		t.Errorf("estimated %g and %g, solved %g and %g", got.Cost, got.Shortage, want.Cost, want.Shortage)
	}
}
