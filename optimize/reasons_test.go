package optimize_test

import (
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

// With no spare on day 0, a plane lacks about 0.2 satellites over the 400 days that the first launch takes.
func TestAYearThatNoPolicyKeepsIsNamedWithACureThatWorks(t *testing.T) {
	sets := []string{
		"bounds.s_0=0", "bounds.r_d=[8,13]", "bounds.q_d=2", "direct.fixed_delay_days=400", "direct.mean_wait_days=30",
		"limits.shortage=0.1", "mission.plan_ahead=false", "mission.start=2030-01-01",
	}
	found, held := searchMission(t, loadMission(t, "plain", append(sets, "limits.each_year_from=1")...), model.Direct)
	for _, want := range []string{"shortage", "in year 1 (from 2030-01-01)", "before day 400 (2031-02-05)", "limits.each_year_from = 3"} {
		if reason := found.Strategies[0].Reason; held.Best != nil || !strings.Contains(reason, want) {
			t.Errorf("want %q in %q", want, reason)
		}
	}
	if _, held := searchMission(t, loadMission(t, "plain", append(sets, "limits.each_year_from=3")...), model.Direct); held.Best == nil {
		t.Errorf("with the cure: %s", held.Reason)
	}
}

func TestEveryYearOfAPlanMustHold(t *testing.T) {
	s := loadMission(t, "plain", "limits.fleet_may_lack=3", "limits.fleet_availability=0.8", "limits.each_year_from=2", "limits.yearly_musd=1e4").Model
	e, r, err := simulate.Evaluate(t.Context(), s, model.Policy{InitialSpares: 4}, simulate.Settings{Runs: 2000})
	// Four spares last the early years, and so on average, but not the tenth.
	got := optimize.Judge(e, r)
	if err != nil || r.FleetAvailability.Low < 0.8 || got.FleetAvailability != optimize.Fails || got.YearlyMUSD != optimize.Holds || got.Overall() != optimize.Fails {
		t.Errorf("error %v, verdicts %+v, over the mission %v", err, got, r.FleetAvailability)
	}
}

func TestAnUndecidedPolicySurvivesARoundTrip(t *testing.T) {
	s := loadMission(t, "plain", few...)
	found, _ := searchMission(t, s, model.Direct)
	cheaper := *found.Best
	cheaper.MissionTotals = &model.MissionTotals{MissionYears: 10, PresentMUSD: 0.9 * found.Best.PresentMUSD}
	found.Strategies[0].Undecided = &cheaper
	var stored optimize.Result
	if err := json.Unmarshal([]byte(asJSON(t, found)), &stored); err != nil {
		t.Fatal(err)
	}
	if held, err := optimize.Recommend(t.Context(), s.Problem(), s.Search, stored); err != nil || held.Undecided == nil {
		t.Errorf("error %v, %+v", err, held)
	}
}

func TestAMissionTooLargeIsRefusedAtOnce(t *testing.T) {
	s := loadMission(t, "plain", "mission.years=1000", "constellation.planes=10000", "constellation.sats_per_plane=5000")
	var refusal *model.InputError
	if _, err := optimize.Search(t.Context(), s.Problem(), s.Search); !errors.As(err, &refusal) || refusal.Key != "search.budget" {
		t.Errorf("a search: %v", err)
	}
	if err := simulate.Validate(s.Model, model.Policy{}, simulate.Settings{TimeLimit: time.Minute}); !errors.As(err, &refusal) || refusal.Key != "--time-limit" {
		t.Errorf("a simulation: %v", err)
	}
}
