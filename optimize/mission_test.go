package optimize_test

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/orbitspare/orbitspare/internal/enumerate"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/scenarios"
)

// briefly keeps the genetic algorithm short, and few leaves under 300 policies to enumerate.
var (
	briefly = []string{"search.population=8", "search.restarts=1", "search.stagnation=2"}
	few     = []string{
		"bounds.s_0=[0,1]", "bounds.r_d=[6,7]", "bounds.q_d=2", "bounds.r_i=[7,8]", "bounds.q_i=1", "bounds.r_p=[0,1]", "bounds.q_p=[3,8]",
		"bounds.n_p=1", "bounds.h_p_km=[500,700]",
	}
)

func loadMission(t *testing.T, name string, sets ...string) scenarios.Scenario {
	t.Helper()
	named := slices.IndexFunc(enumerate.Missions, func(m enumerate.Mission) bool { return m.Name == name })
	s, err := enumerate.Missions[named].Load(slices.Concat(briefly, sets)...)
	if err != nil {
		t.Fatal(err)
	}
	s.Search.NoPareto = true
	return s
}

func searchMission(t *testing.T, s scenarios.Scenario, only model.Strategy) (optimize.Result, optimize.Verified) {
	t.Helper()
	problem := s.Problem()
	problem.Strategy = only
	found, err := optimize.Search(t.Context(), problem, s.Search)
	if err != nil {
		t.Fatal(err)
	}
	held, err := optimize.Recommend(t.Context(), problem, s.Search, found)
	if err != nil {
		t.Fatal(err)
	}
	return found, held
}

func TestAMissionsPickIsAnEnumerationsBest(t *testing.T) {
	for _, name := range []string{"plain", "dear deployment"} {
		s := loadMission(t, name, few...)
		found, held := searchMission(t, s, "")
		if held.Best == nil || held.Best.Policy != found.Best.Policy || held.Confirmation.Verdict.Overall() != optimize.Holds {
			t.Fatalf("%s: the best is %v, and the recommendation %+v", name, found.Best, held)
		}
		outcome, err := enumerate.Compare(t.Context(), s, held.Best.Policy, 20_000)
		if err != nil || outcome.Excess() > 0.005 || !outcome.Given.Feasible {
			t.Errorf("%s: %v (%s) costs %.2f %% more than %v; error %v", name, held.Best.Policy, outcome.Verdict, 100*outcome.Excess(), outcome.Best.Policy, err)
		}
	}
}

func TestAShortMissionWithCheapSatellitesPicksSpares(t *testing.T) {
	// So low a reorder point makes a direct policy the same as spares.
	found, held := searchMission(t, loadMission(t, "short and cheap", "bounds.r_d=[0,9]", "bounds.n_p=1", "bounds.h_p_km=500"), "")
	if found.Best.Strategy != model.Spares || held.Best.Policy != found.Best.Policy || len(found.Strategies) != 4 {
		t.Fatalf("the best is %v of %d strategies, and the recommendation %v", found.Best.Policy, len(found.Strategies), held.Best.Policy)
	}
	for _, strategy := range found.Strategies {
		if c := strategy.Confirmation; c == nil || c.Verdict.Overall() != optimize.Holds || len(c.Simulated.ByYear) != 3 ||
			c.Simulated.PresentMUSD.Mean != strategy.Best.PresentMUSD {
			t.Errorf("%s is not confirmed: %s", strategy.Strategy, strategy.Reason)
		}
	}
}

func TestAMissionsFrontAndWorkers(t *testing.T) {
	s := loadMission(t, "short and cheap", "bounds.s_0=[0,6]", "bounds.q_i=1", "bounds.r_p=0", "satellite.drag_area_m2=1", "mission.deployment_musd=9")
	s.Search.NoPareto = false
	var results [2]string
	for i, workers := range []int{1, 5} {
		done := 0.0
		s.Search.Workers, s.Search.Progress = workers, func(p optimize.Progress) {
			if p.Done < done || p.Done > 1 {
				t.Errorf("progress went from %g to %g", done, p.Done)
			}
			done = p.Done
		}
		found, _ := searchMission(t, s, "")
		data, err := json.Marshal(found)
		if results[i] = string(data); err != nil || done < 0.7 || len(found.Pareto) < 3 ||
			!slices.ContainsFunc(found.Pareto, func(e model.Evaluation) bool { return e.Policy == found.Best.Policy }) {
			t.Fatalf("error %v, progress %g, and a front of %d", err, done, len(found.Pareto))
		}
		for j, row := range found.Pareto[1:] {
			if before := found.Pareto[j]; row.Shortage <= before.Shortage || row.PresentMUSD >= before.PresentMUSD ||
				row.Feasible != (row.Shortage <= found.Best.Shortage) {
				t.Errorf("on the front, %v follows %v", row.Policy, before.Policy)
			}
		}
	}
	if results[0] != results[1] {
		t.Error("the workers changed the result")
	}
}

func TestAMissionsFrontIsAnEnumerations(t *testing.T) {
	s := loadMission(t, "plain", "bounds.s_0=[0,5]", "bounds.r_d=[5,10]", "mission.years=5")
	s.Search.NoPareto, s.Model.Indirect = false, model.Launcher{}
	found, _ := searchMission(t, s, "")
	if last := found.Pareto[len(found.Pareto)-1]; last.Feasible || last.Shortage > 4*s.Model.Limits.Shortage {
		t.Errorf("the front ends at a shortage of %g", last.Shortage)
	}
	lapses, err := enumerate.CompareFront(t.Context(), s, found.Pareto, 10_000)
	if err != nil || lapses.Beaten.Saving > 0.005 || lapses.Missed.Saving > 0.005 {
		t.Errorf("%+v, error %v", lapses, err)
	}
}

func TestAMissionWhoseLimitIsOutOfReach(t *testing.T) {
	// Nothing arrives for 270 days, which alone gives a shortage of about 0.0025.
	s, err := scenarios.Load("iridium", "bounds.s_0=0", "limits.shortage=0.001")
	if err != nil {
		t.Fatal(err)
	}
	found, held := searchMission(t, s, model.Indirect)
	if held.Best != nil || found.Stopped == optimize.Budget || found.Bounds.Bounds != s.Problem().Bounds {
		t.Errorf("recommended %v, stopped by %q, with the nearest at %v", held.Best, found.Stopped, found.Best.Policy)
	}
	for _, c := range found.Best.Constraints {
		if c.Met == (c.Name == model.ShortageLimit) {
			t.Errorf("the nearest, %v, has %+v", found.Best.Policy, c)
		}
	}
	const blame = "bounds.s_0 is in the way"
	if !strings.Contains(found.Strategies[0].Reason, blame) || !strings.Contains(found.Warnings[0], blame) {
		t.Errorf("the reason is %q, and the warnings %q", found.Strategies[0].Reason, found.Warnings)
	}
}

func TestAMissionWhoseLimitIsTooTightToConfirm(t *testing.T) {
	_, held := searchMission(t, loadMission(t, "short and cheap", "limits.shortage=1e-9", "bounds.s_0=[0,30]"), model.Spares)
	if held.Best != nil || !strings.Contains(held.Reason, "never ran short") {
		t.Errorf("recommended %v, with the reason %q", held.Best, held.Reason)
	}
}

func TestOnlyAGivenBoundHoldsTheSparesOfDayZero(t *testing.T) {
	s := loadMission(t, "plain", "bounds.s_0=[0,1]")
	if found, held := searchMission(t, s, model.Spares); held.Best != nil || found.Best.Policy.InitialSpares != 1 || !strings.Contains(found.Strategies[0].Reason, "shortage") {
		t.Errorf("within a given bound: %v, %q", found.Best.Policy, found.Strategies[0].Reason)
	}
	problem := s.Problem()
	problem.Strategy, problem.Auto.InitialSpares = model.Spares, true
	found, err := optimize.Search(t.Context(), problem, s.Search)
	// The mean over ten years of E[(Poisson(0.4 t) - s)+] is 0.20 for s = 4, and 0.092 for 5.
	if err != nil || found.Best.Policy.InitialSpares != 5 || found.Bounds.InitialSpares.Max != 5 {
		t.Errorf("past an automatic bound: %v within %v, error %v", found.Best.Policy, found.Bounds, err)
	}
}

func TestAMissionsSearchSaysWhyItHasNoPick(t *testing.T) {
	for want, set := range map[string]string{"limits.shortage is 0": "limits.shortage=0", "direct.payload_kg is 100": "direct.payload_kg=100"} {
		if found, held := searchMission(t, loadMission(t, "short and cheap", set), model.Direct); held.Best != nil || !strings.Contains(found.Strategies[0].Reason, want) {
			t.Errorf("%s: recommended %v, with the reason %q", set, held.Best, found.Strategies[0].Reason)
		}
	}
}

func TestAMissionsSearchThatIsCutShort(t *testing.T) {
	s := loadMission(t, "plain", few...)
	s.Search.Budget = 1e-6
	if found, held := searchMission(t, s, model.Direct); found.Stopped != optimize.Budget || held.Best == nil {
		t.Errorf("out of budget: stopped by %q, with %v", found.Stopped, held.Best)
	}
	s.Search.TimeLimit = time.Nanosecond
	if found, _ := searchMission(t, s, ""); found.Stopped != optimize.TimeLimit || !found.Strategies[2].NotSearched {
		t.Errorf("out of time: stopped by %q, with %+v", found.Stopped, found.Strategies)
	}

	s = loadMission(t, "plain", few...)
	ctx, cancel := context.WithCancel(t.Context())
	s.Search.Progress = func(p optimize.Progress) {
		if p.Stage == "searching indirect" {
			cancel()
		} else if ctx.Err() != nil {
			t.Errorf("after the interrupt it went on to %q", p.Stage)
		}
	}
	found, err := optimize.Search(ctx, s.Problem(), s.Search)
	if err != nil || found.Stopped != optimize.Interrupted || found.Best.Strategy != model.Direct || found.Strategies[0].Confirmation != nil {
		t.Errorf("interrupted: error %v, stopped by %q at %v", err, found.Stopped, found.Best)
	}
	if _, err := optimize.Recommend(ctx, s.Problem(), s.Search, found); !errors.Is(err, context.Canceled) {
		t.Errorf("recommending after the interruption: %v", err)
	}
}

// streams records the seeds of a search's simulations, and keeps nothing.
type streams struct {
	optimize.Cache
	mutex    sync.Mutex
	choosing map[uint64]bool
	testing  []optimize.Simulation
}

func (s *streams) LoadSimulation(optimize.Simulation) (r simulate.Result, known bool) {
	return r, false
}

func (s *streams) StoreSimulation(name optimize.Simulation, _ simulate.Result) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if name.MeansOnly {
		s.choosing[name.Seed] = true
	} else {
		s.testing = append(s.testing, name)
	}
}

func TestAMissionsConfirmationUsesFreshStreams(t *testing.T) {
	s, seen := loadMission(t, "plain", few...), &streams{choosing: map[uint64]bool{}}
	s.Search.Cache = seen
	_, held := searchMission(t, s, "")
	reported := false
	for _, name := range seen.testing {
		if seen.choosing[name.Seed] {
			t.Errorf("%v was tested on streams that had a part in choosing it", name.Policy)
		}
		if name.Policy == held.Best.Policy {
			again, err := simulate.Run(t.Context(), s.Model, name.Policy, simulate.Settings{Seed: name.Seed, Runs: name.Runs})
			reported = reported || err == nil && again.Shortage == held.Confirmation.Simulated.Shortage
		}
	}
	if !reported {
		t.Errorf("the confirmation of %v is none of %v", held.Best.Policy, seen.testing)
	}
}
