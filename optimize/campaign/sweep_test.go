package campaign

import (
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

func TestBreakEvenOfAPriceIsTheClosedForm(t *testing.T) {
	s := baseline(t, tiny, "direct.discount=1,0,0.5")
	result := mustSweep(t, s, Options{})
	if len(result.BreakEven) != 1 || len(result.MixRanges) != 1 {
		t.Fatalf("break-evens %v, mix ranges %v", result.BreakEven, result.MixRanges)
	}
	// Only the launch cost of the direct policy moves, in proportion to the discount.
	direct, indirect := result.Points[0].Direct.Cost, result.Points[0].Indirect.Cost
	want := (indirect.Total - direct.Build - direct.Hold) / direct.Launch
	if b := result.BreakEven[0]; math.Abs(b.Value-want) > 1e-9 || b.Below != model.Direct || math.Abs(b.TotalMUSDPerDay-indirect.Total) > 1e-9 {
		t.Errorf("break-even %+v, want %v", b, want)
	}

	mix := result.MixRanges[0]
	for value, wantMix := range map[float64]bool{mix.From * (1 - 2*resolution): false, mix.From: true, mix.To: true} {
		at, _ := s.With("direct.discount", value)
		least := enumerate(t, at.Model)
		if got := least[model.Hybrid] < min(least[model.Direct], least[model.Indirect]); got != wantMix {
			t.Errorf("the mix is said to win in %+v, but by enumeration its winning at %v is %v", mix, value, got)
		}
	}
}

func TestBreakEvenIsBracketedOnAnyKey(t *testing.T) {
	sets := append(slices.Clone(tiny), "direct.discount=0.42", "bounds.r_d=39")
	for vary, widest := range map[string]float64{
		"satellite.failure_rate_per_year=0.01,0.055": resolution * 0.055,
		"constellation.planes=10,44":                 1,
	} {
		s := baseline(t, sets, vary)
		result := mustSweep(t, s, Options{})
		if len(result.BreakEven) != 1 {
			t.Fatalf("%s: break-evens %v", vary, result.BreakEven)
		}
		b := result.BreakEven[0]
		if b.High-b.Low > widest || b.Value < b.Low || b.Value > b.High {
			t.Errorf("%s: bracket %+v", vary, b)
		}
		for value, want := range map[float64]model.Strategy{b.Low: b.Below, b.High: b.Above} {
			at, _ := s.With(b.Key, value)
			if least := enumerate(t, at.Model); least[want] != min(least[model.Direct], least[model.Indirect]) {
				t.Errorf("%s: %s is said to be the cheaper at %v, but enumeration gives %v", vary, want, value, least)
			}
		}
	}
}

func TestBreakEvensOfGivenCurves(t *testing.T) {
	infeasible := math.Inf(1)
	for name, c := range map[string]struct{ direct, want []float64 }{ // indirect costs 5 at 0, 1, 2...
		"one crossing":        {[]float64{4, 8}, []float64{0.25}},
		"there and back":      {[]float64{4, 6, 4}, []float64{0.5, 1.5}},
		"a tie on a point":    {[]float64{4, 5, 9}, []float64{1}},
		"a touch":             {[]float64{4, 5, 4}, nil},
		"equal throughout":    {[]float64{5, 5, 5}, nil},
		"across no policy":    {[]float64{4, infeasible, 6}, nil},
		"feasibility is lost": {[]float64{4, infeasible}, nil},
	} {
		var line []*sample
		for i, total := range c.direct {
			line = append(line, &sample{values: []float64{float64(i)}, comparison: Comparison{
				Direct:   &model.Evaluation{Feasible: total != infeasible, Cost: model.Cost{Total: total}},
				Indirect: &model.Evaluation{Feasible: true, Cost: model.Cost{Total: 5}},
			}})
		}
		var got []float64
		for _, b := range breakEvens("key", line) {
			got = append(got, b.Value)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

// scrambled is a sweep whose every point has been "searched" by drawing one
// feasible policy, a different one at each: the worst noise that a search could leave.
func scrambled(t *testing.T, vary ...string) *sweep {
	t.Helper()
	s := baseline(t, noisy, vary...)
	s.Model.Direct = model.Launcher{}
	w, err := newSweep(s, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, point := range w.grid {
		p := model.Policy{
			Indirect: model.Reorder{ReorderPoint: 42 + i*7%3, OrderSize: 4},
			Parking:  model.Parking{ReorderPoint: 4 + i*5%4, OrderSize: 20, Orbits: 2, AltitudeKm: 500},
		}
		e, err := model.Evaluate(t.Context(), point.problem.Scenario, p)
		if err != nil || !e.Feasible {
			t.Fatalf("%v at %v: feasible %v, error %v", p, point.values, e.Feasible, err)
		}
		point.searched, point.tried[p] = true, true
		point.adopt(e, Service{})
	}
	return w
}

func indirectCosts(w *sweep) []float64 {
	var costs []float64
	for _, point := range w.grid {
		costs = append(costs, point.comparison.cost(model.Indirect))
	}
	return costs
}

func TestCostNeverFallsAsAPriceRisesOrALimitTightens(t *testing.T) {
	for _, vary := range []string{
		"indirect.launch_cost_musd=66:68:0.5", "holding.plane_musd_per_year=0.5:0.54:0.01", "satellite.build_cost_musd=0.5:0.54:0.01",
		"limits.shortage=0.3,0.25,0.2,0.15,0.1", "limits.stockout=0.05,0.04,0.03,0.02", "indirect.payload_kg=18500,18000,17500,17000",
	} {
		w := scrambled(t, vary)
		if slices.IsSorted(indirectCosts(w)) {
			t.Fatalf("%s: the curve has no noise to remove", vary)
		}
		if err := w.refine(t.Context()); err != nil {
			t.Fatal(err)
		}
		if costs := indirectCosts(w); !slices.IsSorted(costs) {
			t.Errorf("%s: %v", vary, costs)
		}
	}
}

func TestNoPointIsBeatenByANeighboursWinner(t *testing.T) {
	w := scrambled(t, "satellite.failure_rate_per_year=0.05,0.04,0.045", "constellation.planes=38,40")
	if err := w.refine(t.Context()); err != nil {
		t.Fatal(err)
	}
	// In order of rate, the grid's rows are 1, 2, 0.
	for _, pair := range [][2]int{{0, 1}, {2, 3}, {4, 5}, {2, 4}, {4, 0}, {3, 5}, {5, 1}} {
		for _, ends := range [][2]int{pair, {pair[1], pair[0]}} {
			here, there := w.grid[ends[0]], w.grid[ends[1]]
			e, err := model.Evaluate(t.Context(), here.problem.Scenario, there.comparison.Indirect.Policy)
			if err != nil || e.Feasible && e.Cost.Total < here.comparison.cost(model.Indirect)*(1-1e-12) {
				t.Errorf("at %v, the winner of %v is cheaper (error %v)", here.values, there.values, err)
			}
		}
	}
}

func TestAMixDoesNotWinByAPureSearchsMiss(t *testing.T) {
	w, err := newSweep(baseline(t, append(slices.Clone(tiny), "bounds.r_d=20"), "direct.discount=1"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	point, parking := w.grid[0], model.Parking{ReorderPoint: 3, OrderSize: 22, Orbits: 1, AltitudeKm: 700}
	idleMix := model.Policy{Direct: model.Reorder{ReorderPoint: 20, OrderSize: 2}, Indirect: model.Reorder{ReorderPoint: 40, OrderSize: 4}, Parking: parking}
	missed := model.Policy{Indirect: idleMix.Indirect, Parking: parking}
	missed.Parking.AltitudeKm = 500
	for _, p := range []model.Policy{missed, idleMix} {
		e, err := model.Evaluate(t.Context(), point.problem.Scenario, p)
		if err != nil {
			t.Fatal(err)
		}
		point.searched, point.tried[p] = true, true
		point.adopt(e, Service{})
	}
	if !point.mixWins() {
		t.Fatal("the miss does not make the mix win")
	}
	if err := w.refine(t.Context()); err != nil || point.comparison.Cheapest != model.Indirect {
		t.Errorf("error %v, take %q", err, point.comparison.Cheapest)
	}
}

func TestAPointTakesNoWinnerFromOutsideItsBounds(t *testing.T) {
	for _, point := range mustSweep(t, baseline(t, tiny, "bounds.r_d=39,41,43"), Options{}).Points {
		if got := point.Direct.Policy.Direct.ReorderPoint; float64(got) != point.Values["bounds.r_d"] {
			t.Errorf("r_d is %d at %v", got, point.Values)
		}
	}
}

func TestPointsThatDifferOnlyInPricesShareSolves(t *testing.T) {
	w, err := newSweep(baseline(t, tiny, "direct.discount=0.5,1", "satellite.build_cost_musd=0.5,1", "direct.mean_wait_days=10,11"), Options{})
	if err == nil {
		err = w.searchPoints(t.Context(), w.grid, "", 1)
	}
	if solved := len(w.solves.recent); err != nil || solved == 0 || solved > 2*64 {
		t.Errorf("%d solves for 64 policies under 2 lead times, error %v", solved, err)
	}
}

func TestVerifiedSweepTakesOnlyPoliciesThatHold(t *testing.T) {
	// The model gives r_i=40,q_i=4,r_p=2,q_p=23 at 745 km a shortage of 0.248, and simulation 0.254.
	s := baseline(t, []string{"bounds.r_i=[40,41]", "bounds.q_i=4", "bounds.r_p=2", "bounds.q_p=23", "bounds.n_p=1", "bounds.h_p_km=745"},
		"limits.shortage=0.3,0.249")
	s.Model.Direct = model.Launcher{}
	for verified, want := range map[bool][]int{false: {40, 40}, true: {40, 41}} {
		for i, point := range mustSweep(t, s, Options{Verified: verified}).Points {
			if got := point.Indirect.Policy.Indirect.ReorderPoint; got != want[i] || point.Verified != verified {
				t.Errorf("verified %v, at %v: r_i is %d, want %d", verified, point.Values, got, want[i])
			}
			if high := point.Simulated[model.Indirect].Shortage.High; verified && (high == 0 || high > point.Values["limits.shortage"]) {
				t.Errorf("at %v the simulated shortage reaches %v", point.Values, high)
			}
		}
	}
}

func TestAnyWayOfRunningGivesTheSameSweep(t *testing.T) {
	s := baseline(t, append(slices.Clone(tiny), "direct.discount=0.42"), "satellite.failure_rate_per_year=0.02:0.05:0.015")
	want := jsonOf(t, mustSweep(t, s, Options{Workers: 1}))
	for name, prepare := range map[string]func(t *testing.T, dir string){
		"many workers": func(*testing.T, string) {},
		"two of three shards": func(t *testing.T, dir string) {
			for _, number := range []int{3, 1} {
				if tally, err := SweepShard(t.Context(), s, Options{Dir: dir}, number, 3); err != nil || tally != (Tally{Points: 1, Searched: 1}) {
					t.Fatal(tally, err)
				}
			}
			if tally, err := SweepStatus(s, Options{Dir: dir}); err != nil || tally != (Tally{Points: 3, Searched: 2}) {
				t.Fatal(tally, err)
			}
		},
		"interrupted among the probes, and damaged": func(t *testing.T, dir string) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			partial, err := Sweep(ctx, s, Options{Dir: dir, Progress: func(p optimize.Progress) {
				if strings.Contains(p.Stage, "break-evens, 1 of") {
					cancel()
				}
			}})
			if err != nil || !partial.Interrupted || len(partial.Points) != 3 || len(partial.BreakEven) != 0 {
				t.Fatalf("error %v, result %s", err, jsonOf(t, partial))
			}
			damageRecords(t, dir)
		},
		"a folder that another study used": func(t *testing.T, dir string) {
			other, _ := s.With("direct.discount", 0.9)
			if _, err := SweepShard(t.Context(), other, Options{Dir: dir}, 1, 1); err != nil {
				t.Fatal(err)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			prepare(t, dir)
			if diff := cmp.Diff(want, jsonOf(t, mustSweep(t, s, Options{Dir: dir, Workers: 16}))); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

// damageRecords tears every other record, and changes a cost in the rest.
func damageRecords(t *testing.T, dir string) {
	t.Helper()
	paths, _ := filepath.Glob(filepath.Join(dir, searchesDir, "*.json"))
	if len(paths) < 3 {
		t.Fatalf("only %d records", len(paths))
	}
	for i, path := range paths {
		data, _ := os.ReadFile(path)
		damaged := strings.Replace(string(data), `"total":0.`, `"total":0.0`, 1)
		if i%2 == 0 {
			damaged = damaged[:len(damaged)/2]
		}
		if err := os.WriteFile(path, []byte(damaged), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
