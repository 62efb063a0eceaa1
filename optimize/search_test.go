package optimize_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

func runSearch(t *testing.T, problem optimize.Problem, settings optimize.Settings) optimize.Result {
	t.Helper()
	result, err := optimize.Search(t.Context(), problem, settings)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// coarse is the baseline near break-even, with a long step that makes it quick to solve.
func coarse() optimize.Problem {
	s := reference.Baseline()
	s.Solver.StepDays, s.DirectDiscount = 10, 0.38
	return optimize.Problem{Scenario: s, Bounds: optimize.DefaultBounds(s)}
}

func onlyIndirect() optimize.Problem {
	return optimize.Problem{Scenario: reference.Baseline(), Bounds: optimize.DefaultBounds(reference.Baseline()), Strategy: model.Indirect}
}

func between(low, high int) optimize.Range[int] { return optimize.Range[int]{Min: low, Max: high} }

func asJSON(t *testing.T, result optimize.Result) string {
	t.Helper()
	data, err := json.Marshal(result)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestDefaultBoundsOfTheBaselineAreThePapers(t *testing.T) {
	want := optimize.Bounds{
		DirectReorderPoint: between(30, 45), DirectOrderSize: between(1, 10), IndirectReorderPoint: between(30, 45), IndirectOrderSize: between(1, 10),
		ParkingReorderPoint: between(0, 10), ParkingOrderSize: between(1, 40), ParkingOrbits: between(1, 10),
		ParkingAltitudeKm: optimize.Range[float64]{Min: 500, Max: 1100},
	}
	if got := optimize.DefaultBounds(reference.Baseline()); got != want {
		t.Errorf("got %+v", got)
	}
}

func TestFindsTheBestKnownPolicies(t *testing.T) {
	rows := reference.Optima(t)
	for first := 0; first < len(rows); first += 3 {
		problem := optimize.Problem{Scenario: rows[first].Scenario, Bounds: optimize.DefaultBounds(reference.Baseline())}
		for i, outcome := range runSearch(t, problem, optimize.Settings{Seed: 1, NoPareto: true}).Strategies {
			if want := rows[first+i]; !outcome.Best.Feasible || outcome.Best.Cost.Total > 1.0001*want.Cost.Total {
				t.Errorf("line %d: got %v at %g, want %v at %g", want.Line, outcome.Best.Policy, outcome.Best.Cost.Total, want.Policy, want.Cost.Total)
			}
		}
	}
}

func TestEverySeedAndPopulationFindsTheBaselinesBest(t *testing.T) {
	for seed, population := range []int{1, 2, 3, 25, 0, 0, 0, 0, 0, 0} {
		best := runSearch(t, onlyIndirect(), optimize.Settings{Seed: uint64(seed), Population: population, NoPareto: true}).Best
		if !best.Feasible || best.Cost.Total > 0.445526 {
			t.Errorf("seed %d, population %d: %v at %g", seed, population, best.Policy, best.Cost.Total)
		}
	}
}

// This policy sits in a narrow tooth of the rounding, just inside the stock-out limit.
func TestFindsTheCheapToothOfPaperTiming(t *testing.T) {
	problem := onlyIndirect()
	problem.Scenario.Solver.Timing = model.Paper
	tooth, err := model.Evaluate(t.Context(), problem.Scenario, model.Policy{
		Indirect: model.Reorder{ReorderPoint: 39, OrderSize: 5}, Parking: model.Parking{Orbits: 1, AltitudeKm: 533, ReorderPoint: 1, OrderSize: 18},
	})
	if best := runSearch(t, problem, optimize.Settings{NoPareto: true}).Best; err != nil || !tooth.Feasible || best.Cost.Total > tooth.Cost.Total {
		t.Errorf("got %v at %g, want %g or less (%v)", best.Policy, best.Cost.Total, tooth.Cost.Total, err)
	}
}

type mapCache struct {
	solutions sync.Map
	t         *testing.T
}

func (c *mapCache) Load(p model.Policy) (model.Solution, bool) {
	solution, ok := c.solutions.Load(p)
	if !ok {
		return model.Solution{}, false
	}
	return solution.(model.Solution), true
}

func (c *mapCache) Store(p model.Policy, solution model.Solution) {
	if _, again := c.solutions.LoadOrStore(p, solution); again {
		c.t.Errorf("%v was solved twice", p)
	}
}

func TestWorkersAndCacheChangeNoByte(t *testing.T) {
	for _, budget := range []float64{0, 0.1} {
		cache := &mapCache{t: t}
		first := runSearch(t, coarse(), optimize.Settings{Workers: 1, Budget: budget})
		if (first.Stopped == optimize.Budget) != (budget > 0) {
			t.Errorf("budget %g: stopped by %s", budget, first.Stopped)
		}
		for _, workers := range []int{16, 2} {
			if asJSON(t, runSearch(t, coarse(), optimize.Settings{Workers: workers, Budget: budget, Cache: cache})) != asJSON(t, first) {
				t.Errorf("budget %g: %d workers give another result", budget, workers)
			}
		}
	}
}

func checkFront(t *testing.T, result optimize.Result) {
	t.Helper()
	for i, e := range result.Pareto {
		if i > 0 && (e.Shortage <= result.Pareto[i-1].Shortage || e.Cost.Total >= result.Pareto[i-1].Cost.Total) {
			t.Errorf("row %d is dominated, repeated or out of order", i)
		}
		if slices.ContainsFunc(e.Constraints[1:], func(c model.Constraint) bool { return !c.Met }) {
			t.Errorf("%v breaks another limit", e.Policy)
		}
	}
	if !slices.ContainsFunc(result.Pareto, func(e model.Evaluation) bool { return e.Policy == result.Best.Policy }) {
		t.Errorf("the best policy, %v, is not on the front", result.Best.Policy)
	}
}

func TestFrontIsAsGoodAsASearchAtEachLimit(t *testing.T) {
	result := runSearch(t, onlyIndirect(), optimize.Settings{})
	checkFront(t, result)
	if lowest, highest := result.Pareto[0].Shortage, result.Pareto[len(result.Pareto)-1].Shortage; lowest > 0.0025 || lowest < 0.001 || highest < 0.9 || highest > 1 {
		t.Errorf("the front runs from %g to %g", lowest, highest)
	}
	for _, limit := range []float64{result.Pareto[0].Shortage, 0.004, 0.04, 0.17, 0.7} {
		problem := onlyIndirect()
		problem.Scenario.Limits.Shortage = limit
		want, got := runSearch(t, problem, optimize.Settings{NoPareto: true}).Best.Cost.Total, math.Inf(1)
		for _, e := range result.Pareto {
			if e.Shortage <= limit {
				got = e.Cost.Total
			}
		}
		if got > 1.01*want {
			t.Errorf("at a shortage of %g the front costs %g, and a search finds %g", limit, got, want)
		}
	}
	checkFront(t, runSearch(t, coarse(), optimize.Settings{}))
}

func TestEveryPolicyTies(t *testing.T) {
	problem := coarse()
	s := &problem.Scenario
	s.Satellite.BuildCostMUSD, s.Holding, s.DirectDiscount, s.Indirect.LaunchCostMUSD = 0, model.Holding{}, 0, 0
	s.Transfer.CostMUSD, s.Transfer.FuelCostMUSDPerKg = 0, 0
	result := runSearch(t, problem, optimize.Settings{})
	if !result.Best.Feasible || result.Best.Cost.Total != 0 || len(result.Pareto) != 1 {
		t.Errorf("got %+v and a front of %d", result.Best, len(result.Pareto))
	}
	checkFront(t, result)
}

func TestFeasibleWinsWhateverThePenaltyWeight(t *testing.T) {
	for _, weight := range []float64{1e-12, 1e12} {
		if best := runSearch(t, onlyIndirect(), optimize.Settings{PenaltyWeight: weight, NoPareto: true}).Best; !best.Feasible {
			t.Errorf("weight %g: %v is infeasible", weight, best.Policy)
		}
	}
}

func TestStrategyWithoutAFeasiblePolicySaysWhy(t *testing.T) {
	for _, c := range []struct {
		spoil   func(*optimize.Problem)
		reasons [3]string
	}{
		{func(p *optimize.Problem) { p.Scenario.Constellation.InclinationDeg = 90 }, [3]string{"", "polar", "polar"}},
		{func(p *optimize.Problem) { p.Scenario.Satellite.MassKg = 400 }, [3]string{"direct.payload_kg is 300", "", "direct.payload_kg is 300"}},
		{func(p *optimize.Problem) { p.Scenario.Limits.Shortage = 0 }, [3]string{"shortage is 0", "shortage is 0", "shortage is 0"}},
		{func(p *optimize.Problem) { p.Scenario.Constellation.AltitudeKm = 500 }, [3]string{"", "not below", "not below"}},
		{func(p *optimize.Problem) {
			p.Bounds.DirectReorderPoint, p.Bounds.IndirectReorderPoint = between(20, 25), between(20, 25)
		}, [3]string{"nearest has shortage", "nearest has shortage", "nearest has shortage"}},
	} {
		problem := coarse()
		c.spoil(&problem)
		result := runSearch(t, problem, optimize.Settings{Restarts: 1, NoPareto: true})
		for i, outcome := range result.Strategies {
			if want := c.reasons[i]; !strings.Contains(outcome.Reason, want) || (want == "") != (outcome.Best != nil && outcome.Best.Feasible) {
				t.Errorf("%s: got %q, want %q", outcome.Strategy, outcome.Reason, want)
			}
		}
		if result.Best.Feasible != slices.Contains(c.reasons[:], "") {
			t.Errorf("%v: the best is %+v", c.reasons, result.Best)
		}
	}
}

func TestLauncherThatCannotKeepUpSaysSo(t *testing.T) {
	problem := optimize.Problem{Scenario: reference.Baseline(), Strategy: model.Direct}
	problem.Scenario.Constellation.SatsPerPlane = 5000
	problem.Bounds = optimize.DefaultBounds(problem.Scenario)
	problem.Bounds.DirectReorderPoint = between(5000, 5000)
	if result := runSearch(t, problem, optimize.Settings{}); result.Best != nil || !strings.Contains(result.Strategies[0].Reason, "keeps up") {
		t.Errorf("got %+v", result.Strategies[0])
	}
}

func TestFailedCandidatesAreCountedAndNamed(t *testing.T) {
	// Near the constellation's altitude, contacts are too many steps apart.
	problem := onlyIndirect()
	problem.Bounds = optimize.Bounds{
		DirectReorderPoint: between(0, 0), DirectOrderSize: between(1, 1), IndirectReorderPoint: between(40, 40), IndirectOrderSize: between(3, 3),
		ParkingReorderPoint: between(3, 3), ParkingOrderSize: between(28, 28), ParkingOrbits: between(1, 1),
		ParkingAltitudeKm: optimize.Range[float64]{Min: 599, Max: 1300},
	}
	result := runSearch(t, problem, optimize.Settings{AltitudeStepKm: 100})
	if result.Failed != 1 || result.Failures[0].Policy.Parking.AltitudeKm != 1199 || !strings.Contains(result.Failures[0].Reason, "past the limit") {
		t.Errorf("got %d failures: %v", result.Failed, result.Failures)
	}
	if !result.Best.Feasible || result.Evaluations != 7 || result.Stopped != optimize.Exhausted {
		t.Errorf("got %v after %d evaluations, stopped by %s", result.Best.Policy, result.Evaluations, result.Stopped)
	}
}

func TestBoundsInTheBillions(t *testing.T) {
	problem, wide := onlyIndirect(), between(1, 4e9)
	problem.Bounds = optimize.Bounds{
		DirectReorderPoint: wide, DirectOrderSize: wide, IndirectReorderPoint: wide, IndirectOrderSize: wide,
		ParkingReorderPoint: wide, ParkingOrderSize: wide, ParkingOrbits: wide, ParkingAltitudeKm: optimize.Range[float64]{Min: 500, Max: 4e9},
	}
	if best := runSearch(t, problem, optimize.Settings{NoPareto: true}).Best; !best.Feasible || best.Cost.Total > 0.445526 {
		t.Errorf("got %v at %g", best.Policy, best.Cost.Total)
	}
}

func TestWarnsOfSearchBoundsOnly(t *testing.T) {
	for want, narrow := range map[string]func(*optimize.Problem){
		"":                    func(*optimize.Problem) {}, // n_p = 1 is physical
		"widen bounds.q_p":    func(p *optimize.Problem) { p.Bounds.ParkingOrderSize.Max = 12 },
		"widen bounds.h_p_km": func(p *optimize.Problem) { p.Bounds.ParkingAltitudeKm.Max = 505 },
		"lower search bound":  func(p *optimize.Problem) { p.Bounds.IndirectReorderPoint.Min = 44 },
	} {
		problem := onlyIndirect()
		narrow(&problem)
		got := strings.Join(runSearch(t, problem, optimize.Settings{NoPareto: true}).Warnings, "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("want %q, got %q", want, got)
		}
	}
	full := optimize.Problem{Scenario: reference.Baseline(), Bounds: optimize.DefaultBounds(reference.Baseline()), Strategy: model.Direct}
	full.Bounds.DirectOrderSize.Max = 2
	if got := runSearch(t, full, optimize.Settings{}).Warnings; len(got) > 0 {
		t.Errorf("a full launcher is a physical bound, but got %q", got)
	}
}

func TestStoppedSearchGivesTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := optimize.Search(ctx, coarse(), optimize.Settings{Progress: func(p optimize.Progress) {
		if p.Evaluations > 100 {
			cancel()
		}
	}})
	if err != nil || result.Stopped != optimize.Interrupted || !result.Best.Feasible || result.Failed != 0 {
		t.Errorf("got %+v, %v", result, err)
	}
	checkFront(t, result)
	if result, err = optimize.Search(ctx, coarse(), optimize.Settings{}); err != nil || result.Best != nil {
		t.Errorf("stopped before it began: got %+v, %v", result.Best, err)
	}
	endless := optimize.Settings{TimeLimit: 30 * time.Millisecond, Restarts: 1e9, Generations: 1e9, Budget: 1e9}
	if stopped := runSearch(t, coarse(), endless).Stopped; stopped != optimize.TimeLimit {
		t.Errorf("stopped by %s", stopped)
	}
}

func TestSearchRefusesBadInput(t *testing.T) {
	for key, spoil := range map[string]func(*optimize.Problem, *optimize.Settings){
		"bounds.q_p":    func(p *optimize.Problem, _ *optimize.Settings) { p.Bounds.ParkingOrderSize = between(9, 2) },
		"bounds.h_p_km": func(p *optimize.Problem, _ *optimize.Settings) { p.Bounds.ParkingAltitudeKm.Max = math.NaN() },
		"--strategy": func(p *optimize.Problem, _ *optimize.Settings) {
			p.Strategy, p.Scenario.Direct = model.Hybrid, model.Launcher{}
		},
		"limits.shortage":      func(p *optimize.Problem, _ *optimize.Settings) { p.Scenario.Limits.Shortage = -1 },
		"search.population":    func(_ *optimize.Problem, s *optimize.Settings) { s.Population = 1e9 },
		"search.mutation_rate": func(_ *optimize.Problem, s *optimize.Settings) { s.MutationRate = 2 },
	} {
		problem, settings := coarse(), optimize.Settings{}
		spoil(&problem, &settings)
		_, err := optimize.Search(t.Context(), problem, settings)
		if input, ok := errors.AsType[*model.InputError](err); !ok || input.Key != key {
			t.Errorf("%s: got %v", key, err)
		}
	}
}
