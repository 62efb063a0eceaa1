package optimize_test

import (
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/scenarios"
)

// clockwork has no chance in it: two planes of four retire on day 1825, and no year may run short.
func clockwork(t *testing.T, sets ...string) scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Load("generation", slices.Concat(briefly, []string{
		"constellation.planes=2", "constellation.sats_per_plane=4", "satellite.failure_rate_per_year=0", "satellite.early_loss_chance=0",
		"satellite.retirement_years=5", "direct.mean_wait_days=0", "direct.loss_chance=0", "direct.every_days=none", "direct.fixed_delay_days=365",
		"holding.plane_musd_per_year=0", "limits.shortage=0.01", "mission.years=10",
	}, sets)...)
	if err != nil {
		t.Fatal(err)
	}
	s.Search.NoPareto = true
	return s
}

// The best is to order each plane's generation one lead time before it retires, and nothing after.
func TestAPlanFindsTheClosedFormsBest(t *testing.T) {
	for name, c := range map[string]struct {
		sets     []string
		strategy model.Strategy
		launches float64
	}{
		"one launch a plane needs no planned channel": {nil, model.Direct, 2},
		"two must be out at once":                     {[]string{"direct.most_satellites=2"}, model.Planned, 4},
	} {
		_, held := searchMission(t, clockwork(t, c.sets...), "")
		want := (60*c.launches + 8*1.5) * math.Pow(1.08, -4)
		if held.Best == nil || held.Best.Strategy != c.strategy || math.Abs(held.Best.PresentMUSD/want-1) > 0.003 {
			t.Fatalf("%s: got %+v, want %s at %.1f M$", name, held.Best, c.strategy, want)
		}
		if p := held.Best.Policy; p.UsesDirect() == p.UsesPlanned() {
			t.Errorf("%s: %v has a channel that saves nothing", name, p)
		}
	}
}

func TestAPlanThatMayNotLookAheadKeepsTheOldPolicies(t *testing.T) {
	found, _ := searchMission(t, clockwork(t, "mission.plan_ahead=false"), "")
	for _, strategy := range found.Strategies {
		if strategy.Strategy == model.Planned || strategy.Best.Policy.PlansAhead() {
			t.Errorf("%s gives %v", strategy.Strategy, strategy.Best.Policy)
		}
	}
}

func TestAPlansFrontTradesItsOwnLimitOnAnyWorkers(t *testing.T) {
	s, err := scenarios.Load("navigation", append(briefly, "constellation.planes=1", "constellation.sats_per_plane=3", "limits.fleet_may_lack=0",
		"limits.fleet_availability=0.8", "mission.years=12", "search.generations=2")...)
	if err != nil {
		t.Fatal(err)
	}
	var results [2]string
	var found optimize.Result
	for i, workers := range []int{1, 3} {
		s.Search.Workers = workers
		found, _ = searchMission(t, s, model.Direct)
		data, err := json.Marshal(found)
		if results[i] = string(data); err != nil {
			t.Fatal(err)
		}
	}
	if results[0] != results[1] || len(found.Pareto) < 3 {
		t.Fatalf("the same on any workers: %t; a front of %d", results[0] == results[1], len(found.Pareto))
	}
	worstYear := func(e model.Evaluation) model.Constraint {
		return e.Constraints[slices.IndexFunc(e.Constraints, func(c model.Constraint) bool { return c.Name == model.FleetAvailabilityLimit })]
	}
	for i, row := range found.Pareto[1:] {
		if before := found.Pareto[i]; worstYear(row).Value >= worstYear(before).Value || row.PresentMUSD >= before.PresentMUSD || worstYear(row).Year == 0 {
			t.Errorf("on the front, %v follows %v", row.Policy, before.Policy)
		}
	}
}

// The parking orbit does all the work, and a direct channel that never flies must not ride along.
func TestAMissionLeavesOutAChannelThatSavesNothing(t *testing.T) {
	s := loadMission(t, "dear deployment", append(few, "bounds.r_d=[0,2]")...)
	if _, held := searchMission(t, s, ""); held.Best == nil || held.Best.Strategy != model.Indirect {
		t.Errorf("recommended %v", held.Best)
	}
}
