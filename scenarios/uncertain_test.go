package scenarios_test

import (
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

const (
	rateKey       = "satellite.failure_rate_per_year"
	uncertainText = "base = \"iridium\"\n[uncertain]\n\"" + rateKey + "\" = [0.01, 0.16]\n"
)

func TestARangeGivesItsKeyTheCentralValue(t *testing.T) {
	s := parse(t, uncertainText)
	again := parse(t, string(s.TOML()))
	if s.Model.Satellite.FailureRatePerYear != 0.04 || !s.Model.PlansAhead() || again.Model != s.Model || len(s.Warnings)+len(again.Warnings) > 0 {
		t.Errorf("got %+v with warnings %q, and then %+v with %q", s.Model, s.Warnings, again.Model, again.Warnings)
	}
}

func TestNeitherAValueNorARangeIsDroppedInSilence(t *testing.T) {
	base := parse(t, uncertainText)
	for name, change := range map[string]func() (scenarios.Scenario, error){
		"set": func() (scenarios.Scenario, error) {
			return scenarios.Parse("s.toml", []byte(uncertainText), rateKey+"=0.04")
		},
		"with": func() (scenarios.Scenario, error) { return base.With(rateKey, 0.04) },
		"swept": func() (scenarios.Scenario, error) {
			return scenarios.LoadSweep("iridium", []string{rateKey + "=0.04,0.1"}, "uncertain."+rateKey+"=0.01:0.16")
		},
	} {
		if s, err := change(); err != nil || s.Model.IsUncertain() || !strings.Contains(strings.Join(s.Warnings, "\n"), "no longer uncertain") {
			t.Errorf("%s: %v, %+v, %q", name, err, s.Model.Uncertain, s.Warnings)
		}
	}
	s := load(t, "iridium", rateKey+"=0.02", "uncertain."+rateKey+"=0.01:0.16")
	if s.Model.Uncertain.FailureRatePerYear != (model.Range{Low: 0.01, High: 0.16}) || !strings.Contains(strings.Join(s.Warnings, "\n"), "not used") {
		t.Errorf("a range after a value: %+v, %q", s.Model.Uncertain, s.Warnings)
	}
}

func TestBadKeysOfAPlanAreRefusedWithTheCure(t *testing.T) {
	for setting, cure := range map[string]string{
		"uncertain." + rateKey + "=0.2:0.1":           "write [0.1, 0.2]",
		"uncertain." + rateKey + "=0:0.1":             "above 0",
		"uncertain." + rateKey + "=0.1":               "[LOW, HIGH]",
		"uncertain.satellite.early_loss_chance=0.1:2": "from 0 to 0.99",
		"uncertain.satellite.mass_kg=1:2":             "--vary satellite.mass_kg",
		"uncertain.indirect.fixed_delay_days=100:200": "add the [indirect] table",
		"satellite.spare_ageing=1.5":                  "from 0 to 1",
		"satellite.early_loss_chance=1":               "under 1",
		"limits.each_year_from=2030":                  "from 1 to 10",
		"limits.fleet_may_lack=240":                   "from 0 to 239",
		"direct.every_days=0":                         `"none"`,
		"mission.plan_ahead=maybe":                    "true, false",
		"bounds.heavy_a=2":                            "0, 1",
		"mission=none":                                `add a [mission] table, or set satellite.retirement_years to "none"`,
	} {
		if _, err := scenarios.Load("generation", setting); err == nil || !strings.Contains(err.Error(), cure) {
			t.Errorf("%s: got %v, want %q in it", setting, err, cure)
		}
	}
}
