package scenarios_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// advised finds what a message says to write.
var advised = regexp.MustCompile(`write (?:the number alone \(|it as a fraction, )?("[^"]*"|[\d.e+-]+)`)

func TestACureIsAcceptedWhenFollowed(t *testing.T) {
	for _, c := range []struct{ text, slip, key string }{
		{"[search]\nseed = SLIP", "12345678901234567890", "line 3: search.seed"},
		{"mission = { years = 3, interest_rate = SLIP }", "8%", "line 2: mission.interest_rate"},
		{"mission = { interest_rate = SLIP, years = 3 }", "0,08", "mission.interest_rate"},
		{"mission = {\n  years = 3,  # short\n  interest_rate = SLIP,\n}", ".08", "mission.interest_rate"},
		{"[indirect]\npayload_by_altitude = [[300, SLIP],\n  [800, 400]]", "500 kg", "line 3: indirect.payload_by_altitude"},
		{"[indirect]\npayload_by_altitude = [\n  [300, 500],  # low\n  [SLIP, 400],\n]\nloss_chance = 0", "800km", "indirect.payload_by_altitude"},
		{"bounds.h_p_km = [SLIP, 500]", "300.", "bounds.h_p_km"},
		{"bounds.r_d = SLIP", "5:9", "bounds.r_d"},
		{"mission.start = SLIP", "27.02.2027", "mission.start"},
		{"mission.start = SLIP", "2027-1-1", "mission.start"},
		{"name = SLIP", "3 planes", "name"},
		{"direct.most_satellites = SLIP", "none", "direct.most_satellites"},
		{"sweep.direct.discount = SLIP", "0:1:0.5", "sweep.direct.discount"},
	} {
		text := "base = 'rideshare'\n" + c.text
		_, err := scenarios.Parse("mine.toml", []byte(strings.Replace(text, "SLIP", c.slip, 1)))
		wantBadInput(t, err, c.key+": "+c.slip)
		cure := advised.FindStringSubmatch(err.Error())
		if cure == nil || strings.Contains(err.Error(), "\n") {
			t.Fatalf("%s: want one problem with a cure, got %v", c.slip, err)
		}
		parse(t, strings.Replace(text, "SLIP", cure[1], 1))
	}
}

func TestOneSlipIsBlamedOnce(t *testing.T) {
	const table = "payload_by_altitude = [\n  [300, 500],\n]\n"
	for text, phrase := range map[string]string{
		"mission.interest_rate = 0.05\nmission = 'none'":                "line 3: mission: is given a value, and also keys of its own",
		"[bounds]\nr_d.low = 1\nr_d = [1, 2]":                           "line 4: bounds.r_d: is given a value, and also keys",
		"[indirect]\n" + table + table:                                  "line 6: \"payload_by_altitude = [\": is not valid TOML: Key 'indirect.payload_by_altitude' has already",
		strings.Repeat("[[indirect.payload_by_altitude]]\nkm = 3\n", 2): "is not a list of rows; write [[km, kg], ...]",
		"search.seed = 123456789012345678901":                           "give a whole number from 0 to 18446744073709551615",
		"constellation.planes = 40,5":                                   "is 40,5; give a whole number",
		"limits.may_lack = 5%":                                          "is 5%; give a whole number",
		"direct.discount = cheap":                                       `"cheap" is not a number; give a number`,
		"mission.start = 1/2/2027":                                      "write 2027-02-01 or 2027-01-02",
		"bounds.r_d = [5, 9\nbounds.q_d = 1":                            "line 2: bounds.r_d: [5, 9 is not a list",
		"mission = { years = 3 years = 4 }":                             "line 2: mission.years",
		"mission = { years = 3, years = 4 }":                            "with each key once",
	} {
		_, err := scenarios.Parse("mine.toml", []byte("base = 'rideshare'\n"+text))
		if wantBadInput(t, err, phrase); strings.Contains(err.Error(), "\n") {
			t.Errorf("%s: one slip gave several problems:\n%v", text, err)
		}
	}
}

func TestSlipsInUnitsAreNamedAndTheirCuresPassInSilence(t *testing.T) {
	for set, want := range map[string]string{
		"direct.discount=0": "1", "direct.discount=20": "0.2", "indirect.price_musd_per_kg=6500": "0.0065", "satellite.build_cost_musd=1000000": "1",
		"holding.plane_musd_per_year=50000": "0.05", "satellite.failure_rate_per_year=5": "0.05", "mission.interest_rate=1": "0.01",
	} {
		key, _, _ := strings.Cut(set, "=")
		warnings := load(t, "rideshare", set).Warnings
		if len(warnings) != 1 || !strings.HasPrefix(warnings[0], key) || !strings.HasSuffix(warnings[0], "write "+want) {
			t.Errorf("%s: got %q", set, warnings)
		}
		if cured := load(t, "rideshare", key+"="+want); len(cured.Warnings) > 0 {
			t.Errorf("%s=%s: got %q", key, want, cured.Warnings)
		}
	}
	quiet := []scenarios.Scenario{loadSweep(t, "baseline", "direct.discount=0,1"), loadSweep(t, "baseline", "direct.discount=20,1"), loadSweep(t, "discount-sweep", "")}
	for _, builtin := range scenarios.Builtins() {
		quiet = append(quiet, load(t, builtin.Name))
	}
	for _, s := range quiet {
		if len(s.Warnings) > 0 {
			t.Errorf("%s: got %q", s.Name, s.Warnings)
		}
	}
}

func TestNoneRemovesALauncher(t *testing.T) {
	for gone, kept := range map[model.Strategy]model.Strategy{model.Direct: model.Indirect, model.Indirect: model.Direct} {
		for _, s := range []scenarios.Scenario{load(t, "oneweb", string(gone)+"=none"), parse(t, "base = 'oneweb'\n"+string(gone)+" = 'None'")} {
			if s.Model.Offers(gone) || !s.Model.Offers(kept) || len(s.Warnings) > 0 || parse(t, string(s.TOML())).Model != s.Model {
				t.Errorf("without %s: got %+v and %q", gone, s.Model, s.Warnings)
			}
		}
	}
	_, err := scenarios.Load("baseline", "direct=none", "indirect=none")
	wantBadInput(t, err, "has no launcher")
	want := "constellation.node_spread_deg, satellite.drag_area_m2: not used, since the scenario has no [indirect]"
	if got := parse(t, string(load(t, "oneweb", "indirect=none").TOML())).Warnings; len(got) != 1 || got[0] != want {
		t.Errorf("got %q", got)
	}
}
