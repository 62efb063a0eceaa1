package optimize_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/scenarios"
)

func problemOf(t *testing.T, nameOrPath string, sets ...string) optimize.Problem {
	t.Helper()
	scenario, err := scenarios.Load(nameOrPath, sets...)
	if err != nil {
		t.Fatal(err)
	}
	return scenario.Problem()
}

func checkAsCheapAs(t *testing.T, problem optimize.Problem, got *model.Evaluation, known string) {
	t.Helper()
	policy, err := scenarios.ParsePolicy(known)
	if err != nil {
		t.Fatal(err)
	}
	want, err := model.Evaluate(t.Context(), problem.Scenario, policy)
	if err != nil || !want.Feasible {
		t.Fatalf("%s is not feasible (%v)", known, err)
	}
	if !got.Feasible || got.Cost.Total > 1.0001*want.Cost.Total {
		t.Errorf("got %v at %g, but %s costs %g", got.Policy, got.Cost.Total, known, want.Cost.Total)
	}
}

// The policies come from searches many times as long. The bounds stay put, so that widening cannot make up for a miss.
func TestFindsTrueMixes(t *testing.T) {
	for file, known := range map[string]string{
		"testdata/missed-mix-1.toml": "r_d=47,q_d=2,r_i=51,q_i=5,r_p=21,q_p=19,n_p=2,h_p_km=333",
		"testdata/missed-mix-2.toml": "r_d=8,q_d=3,r_i=10,q_i=1,r_p=9,q_p=40,n_p=1,h_p_km=463",
	} {
		problem := problemOf(t, file)
		problem.Auto = optimize.AutoBounds{}
		checkAsCheapAs(t, problem, runSearch(t, problem, optimize.Settings{Restarts: 1, NoPareto: true}).Best, known)
	}
}

// One km lower the stock-out limit breaks, and one km higher the shortage limit.
func TestFindsAWindowOneStepWide(t *testing.T) {
	problem := problemOf(t, "testdata/narrow-altitude.toml")
	problem.Strategy = model.Indirect
	for seed := range uint64(2) {
		best := runSearch(t, problem, optimize.Settings{Seed: seed, Restarts: 1, NoPareto: true}).Best
		checkAsCheapAs(t, problem, best, "r_i=43,q_i=4,r_p=8,q_p=8,n_p=3,h_p_km=792")
	}
}

// drawWorld is a small indirect problem, with each of the keys that change what fits or what it costs.
func drawWorld(random *rand.Rand) optimize.Problem {
	problem := coarse()
	problem.Strategy = model.Indirect
	s := &problem.Scenario
	s.Constellation.Planes, s.Constellation.SatsPerPlane, s.Indirect.PayloadKg = 12, 10, 4000
	s.Satellite.FailureRatePerYear = 0.05 + 0.1*random.Float64()
	maybe := func() bool { return random.IntN(2) == 0 }
	if maybe() {
		s.Satellite.DragAreaM2 = 3
	}
	if maybe() {
		s.Indirect.PayloadKg, s.Indirect.PayloadByAltitude = 0, model.NewPayloadTable(
			model.PayloadRow{AltitudeKm: 300, PayloadKg: 4200}, model.PayloadRow{AltitudeKm: 500, PayloadKg: 4000}, model.PayloadRow{AltitudeKm: 800, PayloadKg: 1500})
	}
	if maybe() {
		s.Indirect.PriceMUSDPerKg, s.Indirect.LeastPriceMUSD = 0.01, 15
	}
	if maybe() {
		s.Indirect.MostSatellites = 13
	}
	if maybe() {
		s.Limits = model.Limits{Shortage: math.Inf(1), Availability: 0.97, MayLack: 1}
	}
	if maybe() {
		s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape, s.Satellite.FailureRatePerYear = 1/s.Satellite.FailureRatePerYear, 2, 0
	}
	problem.Bounds = optimize.Bounds{
		DirectOrderSize: between(1, 1), IndirectReorderPoint: between(9, 11), IndirectOrderSize: between(2, 4),
		ParkingReorderPoint: between(0, 2), ParkingOrderSize: between(2, 9), ParkingOrbits: between(1, 2),
		ParkingAltitudeKm: optimize.Range[float64]{Min: 300, Max: 900},
	}
	return problem
}

const worldStepKm = 100

// cheapestIndirect solves every policy of drawWorld's box that is light enough without drag.
func cheapestIndirect(t *testing.T, s model.Scenario, values space.Values, v space.Variable) float64 {
	ranges := map[space.Variable][3]float64{
		space.IndirectReorderPoint: {9, 11, 1}, space.BatchSize: {2, 4, 1}, space.ParkingReorderPoint: {0, 2, 1},
		space.ParkingOrderSize: {2, 9, 1}, space.Orbits: {1, 2, 1}, space.Altitude: {300, 900, worldStepKm},
	}
	cheapest := math.Inf(1)
	if r, more := ranges[v]; more {
		for values[v] = r[0]; values[v] <= r[1]; values[v] += r[2] {
			cheapest = min(cheapest, cheapestIndirect(t, s, values, v+1))
		}
		return cheapest
	}
	p := quantity.PolicyOf(values)
	if !s.Indirect.To(p.Parking.AltitudeKm).Carries(s.Geometry(p).IndirectLaunchMassKg) {
		return cheapest
	}
	solution, err := model.Solve(t.Context(), s, p)
	if err != nil {
		t.Fatal(err)
	}
	if e := model.Price(s, p, solution); e.Feasible {
		cheapest = e.Cost.Total
	}
	return cheapest
}

func TestSearchEqualsEnumerationWithRealLaunchersAndOrbits(t *testing.T) {
	for seed := range uint64(16) {
		problem := drawWorld(rand.New(rand.NewPCG(seed, 0)))
		want := cheapestIndirect(t, problem.Scenario, space.Values{}, space.IndirectReorderPoint)
		best := runSearch(t, problem, optimize.Settings{AltitudeStepKm: worldStepKm, Population: 8, Restarts: 1, NoPareto: true}).Best
		if !best.Feasible || math.Abs(best.Cost.Total/want-1) > 1e-9 {
			t.Errorf("seed %d: got %v at %g, want %g", seed, best.Policy, best.Cost.Total, want)
		}
	}
}

// Without the heuristics that it names, each case ends 0.1 to 2.4 % dearer. Nothing breeds.
func TestEachHeuristicOfLocalSearchEarnsItsPlace(t *testing.T) {
	for needs, c := range map[string]struct {
		file     string
		strategy model.Strategy
		known    string
	}{
		"patience with a coarse reserve":      {"least-price", model.Indirect, "r_i=45,q_i=4,r_p=3,q_p=5,n_p=3,h_p_km=437"},
		"bargain launches":                    {"payload-table-2", model.Indirect, "r_i=6,q_i=4,r_p=1,q_p=12,n_p=1,h_p_km=923"},
		"repackings":                          {"far-plan", model.Indirect, "r_i=63,q_i=7,r_p=3,q_p=5,n_p=5,h_p_km=643"},
		"restocking":                          {"jakob", model.Indirect, "r_i=40,q_i=1,r_p=32,q_p=35,n_p=2,h_p_km=814"},
		"the economic order":                  {"payload-table", model.Hybrid, "r_d=0,q_d=1,r_i=10,q_i=2,r_p=2,q_p=25,n_p=1,h_p_km=504"},
		"doubled steps, and direct-led mixes": {"drag-and-table", model.Hybrid, "r_d=44,q_d=1,r_i=43,q_i=2,r_p=0,q_p=1,n_p=1,h_p_km=1395"},
	} {
		t.Run(needs, func(t *testing.T) {
			problem := problemOf(t, "testdata/"+c.file+".toml")
			problem.Strategy = c.strategy
			found := runSearch(t, problem, optimize.Settings{Population: 1, Generations: 1, Stagnation: 1, NoPareto: true})
			checkAsCheapAs(t, problem, found.Best, c.known)
		})
	}
}
