package campaign

import (
	"context"
	"encoding/json"
	"math"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// tiny is a space of 64 policies at a coarse step, which a search exhausts.
var tiny = []string{
	"model.step_days=4", "bounds.r_d=[36,39]", "bounds.q_d=2", "bounds.r_i=[39,40]", "bounds.q_i=4",
	"bounds.r_p=3", "bounds.q_p=[21,22]", "bounds.n_p=1", "bounds.h_p_km=[500,700]", "search.altitude_step_km=100",
}

// noisy is the whole baseline space under a search too feeble for it, with no hybrid to pay for.
var noisy = []string{
	"model.step_days=4", "bounds.r_d=39", "bounds.q_d=2", "search.altitude_step_km=50",
	"search.population=2", "search.generations=1", "search.restarts=1", "search.stagnation=1",
}

func baseline(t *testing.T, sets []string, vary ...string) scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Load("baseline", sets...)
	if err == nil {
		s, err = s.Varying(vary...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func mustSweep(t *testing.T, s scenarios.Scenario, options Options) SweepResult {
	t.Helper()
	result, err := Sweep(t.Context(), s, options)
	if err != nil || result.Interrupted {
		t.Fatalf("Sweep: interrupted %v, error %v", result.Interrupted, err)
	}
	return result
}

func jsonOf(t *testing.T, value any) string {
	t.Helper()
	data, err := json.MarshalIndent(value, "", " ")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// enumerate gives each strategy's least feasible cost in the tiny space, with no search.
func enumerate(t *testing.T, s model.Scenario) map[model.Strategy]float64 {
	t.Helper()
	direct, indirect := []model.Reorder{{}}, []model.Policy{{}}
	for r := 36; r <= 39; r++ {
		direct = append(direct, model.Reorder{ReorderPoint: r, OrderSize: 2})
	}
	for i := range 12 {
		indirect = append(indirect, model.Policy{
			Indirect: model.Reorder{ReorderPoint: 39 + i%2, OrderSize: 4},
			Parking:  model.Parking{ReorderPoint: 3, OrderSize: 21 + i/2%2, Orbits: 1, AltitudeKm: float64(500 + 100*(i/4))},
		})
	}
	least := map[model.Strategy]float64{model.Direct: math.Inf(1), model.Indirect: math.Inf(1), model.Hybrid: math.Inf(1)}
	for _, p := range indirect {
		for _, p.Direct = range direct {
			if p == (model.Policy{}) {
				continue
			}
			solution, err := model.Solve(context.Background(), s, p)
			if err != nil {
				t.Fatal(err)
			}
			if e := model.Price(s, p, solution); e.Feasible {
				least[e.Strategy] = min(least[e.Strategy], e.Cost.Total)
			}
		}
	}
	return least
}
