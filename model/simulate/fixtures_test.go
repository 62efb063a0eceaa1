package simulate

import (
	"math"
	"testing"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
)

var baseline = reference.Baseline

type namedPolicy struct {
	name string
	model.Policy
}

func direct(point, size int) model.Policy {
	return model.Policy{Direct: model.Reorder{ReorderPoint: point, OrderSize: size}}
}

func indirect(point, size, parkingPoint, parkingSize, orbits int, altitudeKm float64) model.Policy {
	return model.Policy{
		Indirect: model.Reorder{ReorderPoint: point, OrderSize: size},
		Parking:  model.Parking{Orbits: orbits, AltitudeKm: altitudeKm, ReorderPoint: parkingPoint, OrderSize: parkingSize},
	}
}

func hybrid(direct, indirect model.Policy) model.Policy {
	indirect.Direct = direct.Direct
	return indirect
}

func run(tb testing.TB, s model.Scenario, p model.Policy, settings Settings) Result {
	tb.Helper()
	result, err := Run(tb.Context(), s, p, settings)
	if err != nil {
		tb.Fatal(err)
	}
	return result
}

// near allows two margins, about four standard errors, since a test compares many figures.
func near(t *testing.T, name string, got Estimate, want float64) {
	t.Helper()
	if !(math.Abs(got.Mean-want) <= 2*got.Margin()+1e-12) {
		t.Errorf("%s = %.6g (%.6g to %.6g), want %.6g", name, got.Mean, got.Low, got.High, want)
	}
}
