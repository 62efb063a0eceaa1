package optimize

import (
	"testing"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
)

func TestScaledLimitsActAsThoseLimitsWould(t *testing.T) {
	s := reference.Baseline()
	s.Limits = model.Limits{Shortage: 0.25, Stockout: new(0.02), Availability: 0.9}
	settings := Settings{Restarts: 1, Population: 4, NoPareto: true}
	plain, err := Search(t.Context(), Problem{Scenario: s, Strategy: model.Indirect}, settings)
	if err != nil {
		t.Fatal(err)
	}
	for _, factor := range []float64{0.9, 1.1} {
		scaled := s
		scaled.Limits = model.Limits{Shortage: 0.25 * factor, Stockout: new(0.02 * factor), Availability: 1 - 0.1*factor}
		want, err := Search(t.Context(), Problem{Scenario: scaled, Strategy: model.Indirect}, settings)
		if err != nil {
			t.Fatal(err)
		}
		got, err := Search(t.Context(), Problem{
			Scenario: s, Strategy: model.Indirect, Starts: []model.Policy{plain.Best.Policy},
			scales: archive.Scales{model.ShortageLimit: factor, model.StockoutLimit: factor, model.AvailabilityLimit: factor}, fromStartsOnly: true,
		}, Settings{})
		if err != nil {
			t.Fatal(err)
		}
		if got.Best.Policy != want.Best.Policy || got.Best.Feasible != (factor < 1) || got.contenders[0].Policy != want.Best.Policy {
			t.Errorf("factor %g: got %v, want %v", factor, got.Best.Policy, want.Best.Policy)
		}
		if got.Evaluations >= want.Evaluations || len(got.Pareto) > 0 {
			t.Errorf("factor %g: a search from starts took %d evaluations, and a whole one %d", factor, got.Evaluations, want.Evaluations)
		}
	}
}
