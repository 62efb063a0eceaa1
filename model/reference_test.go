package model_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
)

var figureNames = []string{"total", "build", "hold", "launch", "transfer", "shortage", "stockout", "plane_mean", "parking_mean"}

func figures(e model.Evaluation) []float64 {
	return []float64{e.Cost.Total, e.Cost.Build, e.Cost.Hold, e.Cost.Launch, e.Cost.Transfer, e.Shortage, e.Stockout, e.PlaneMean, e.ParkingMean}
}

// failer is the part of testing.T that rapid.T has too.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
	Errorf(format string, args ...any)
}

func checkFigures(t failer, got, want model.Evaluation, relative, absolute float64) {
	t.Helper()
	wanted := figures(want)
	for i, value := range figures(got) {
		if !(math.Abs(value-wanted[i]) <= math.Max(absolute, relative*math.Abs(wanted[i]))) {
			t.Errorf("%v: %s = %.12g, want %.12g", got.Policy, figureNames[i], value, wanted[i])
		}
	}
}

func TestReferenceRows(t *testing.T) {
	for _, row := range slices.Concat(reference.Evaluations(t), reference.Optima(t)) {
		t.Run(fmt.Sprint(row.Policy), func(t *testing.T) {
			t.Parallel()
			want := model.Evaluation{
				Cost: row.Cost, Shortage: row.Shortage, Stockout: row.Stockout, PlaneMean: row.PlaneMean, ParkingMean: row.ParkingMean,
			}
			fast, full := evaluate(t, row.Scenario, model.Fast, row.Policy), evaluate(t, row.Scenario, model.Full, row.Policy)
			checkFigures(t, fast, want, 1e-6, 1e-8)
			checkFigures(t, full, want, 1e-6, 1e-8)
			checkFigures(t, fast, full, 1e-8, 1e-8)
		})
	}
}

func TestApproxOnBaselineRows(t *testing.T) {
	for _, row := range reference.Evaluations(t)[:8] {
		approx := evaluate(t, row.Scenario, model.Approx, row.Policy)
		if off := math.Abs(approx.Cost.Total/row.Cost.Total - 1); off > 0.0005 {
			t.Errorf("line %d: approx is %.4f %% off full", row.Line, 100*off)
		}
	}
}

func TestPapersBaselineTable(t *testing.T) {
	s := reference.Baseline()
	s.Solver.Timing = model.Paper
	indirect := indirectPolicy(40, 4, 2, 23, 1, 737.5)
	hybrid := indirect
	hybrid.Direct = model.Reorder{ReorderPoint: 25, OrderSize: 2}
	shared := []float64{0.4479, 0.1082, 0.1507, 0.1575, 0.0316, 0.2387, 0.0286}
	printed := map[model.Policy][]float64{
		directPolicy(39, 2): {0.9547, 0.1094, 0.0246, 0.8207, 0, 0.0591, 0}, indirect: shared, hybrid: shared,
	}
	for method, digitsOff := range map[model.Method]float64{model.Fast: 0, model.Full: 0, model.Approx: 1} {
		for policy, want := range printed {
			got := figures(evaluate(t, s, method, policy))
			for i := range want {
				if math.Abs(math.Round(got[i]*1e4)-math.Round(want[i]*1e4)) > digitsOff {
					t.Errorf("%s, %v: %s = %.6f, the paper prints %.4f", method, policy, figureNames[i], got[i], want[i])
				}
			}
		}
	}
}
