package scenarios_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// worldText switches on everything that the paper leaves out.
const worldText = `base = "baseline"
constellation.node_spread_deg = 180
[satellite]
drag_area_m2 = 1.5
weibull_scale_years = 7
weibull_shape = 3
[direct]
loss_chance = 0.06
stand_down_days = 60
price_musd_per_kg = 0.03
least_price_musd = 2
most_satellites = 4
[indirect]
payload_by_altitude = [
  [400, 18500],  # reusable
  [1200.5, 14000],
]
loss_chance = 0.01
stand_down_days = 90
price_musd_per_kg = 0.007
least_price_musd = 0.35
most_satellites = 60
[transfer]
days = 30
[limits]
shortage = "none"
may_lack = 1
availability = 0.95
[mission]
years = 10
interest_rate = 0.08
deployment_musd = 0.6
`

var heavyTable = model.NewPayloadTable(model.PayloadRow{AltitudeKm: 400, PayloadKg: 18500}, model.PayloadRow{AltitudeKm: 1200.5, PayloadKg: 14000})

// overWorld loads a file whose base is worldText.
func overWorld(t *testing.T, text string, sets ...string) (scenarios.Scenario, error) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "world.toml"), []byte(worldText), 0o666); err != nil {
		t.Fatal(err)
	}
	return scenarios.Parse(filepath.Join(dir, "heir.toml"), []byte("base = 'world.toml'\n"+text), sets...)
}

func TestWorldKeysReachTheModelAndReadBack(t *testing.T) {
	want := reference.Baseline()
	want.Constellation.NodeSpreadDeg = 180
	want.Satellite.DragAreaM2, want.Satellite.WeibullScaleYears, want.Satellite.WeibullShape = 1.5, 7, 3
	want.Direct = model.Launcher{LaunchCostMUSD: 7.5, PayloadKg: 300, FixedDelayDays: 10, MeanWaitDays: 10,
		LossChance: 0.06, StandDownDays: 60, PriceMUSDPerKg: 0.03, LeastPriceMUSD: 2, MostSatellites: 4}
	want.Indirect = model.Launcher{LaunchCostMUSD: 67, PayloadByAltitude: heavyTable, FixedDelayDays: 20, MeanWaitDays: 20,
		LossChance: 0.01, StandDownDays: 90, PriceMUSDPerKg: 0.007, LeastPriceMUSD: 0.35, MostSatellites: 60}
	want.Transfer.Days = 30
	want.Limits = model.Limits{Shortage: math.Inf(1), MayLack: 1, Availability: 0.95}
	want.Mission = model.Mission{Years: 10, InterestRate: 0.08, DeploymentMUSD: 0.6}

	s := parse(t, worldText)
	if again := parse(t, string(s.TOML())); s.Model != want || again.Model != want || again.Bounds != s.Bounds || len(again.Warnings)+len(s.Warnings) > 0 {
		t.Errorf("got  %+v\nthen %+v\nwant %+v", s, again, want)
	}
	var sets []string
	for _, key := range scenarios.Keys() {
		if value := s.Value(key); value != "" {
			sets = append(sets, key+"="+value)
		}
	}
	if got := load(t, "baseline", sets...).Model; got != want {
		t.Errorf("as settings: got %+v", got)
	}
}

func TestWorldSwitchesOff(t *testing.T) {
	const restored = "limits.shortage=0.25 indirect.payload_kg=18500 "
	for name, settings := range map[string]string{
		"none": "constellation.node_spread_deg satellite.drag_area_m2 satellite.weibull_shape direct.loss_chance direct.stand_down_days " +
			"direct.price_musd_per_kg direct.least_price_musd direct.most_satellites indirect.loss_chance indirect.stand_down_days " +
			"indirect.price_musd_per_kg indirect.least_price_musd indirect.most_satellites indirect.payload_by_altitude transfer.days " +
			"limits.may_lack limits.availability mission limits.shortage=0.25",
		"neutral": restored + "constellation.node_spread_deg=360 satellite.drag_area_m2=0 satellite.weibull_scale_years direct.loss_chance=0 " +
			"direct.stand_down_days=0 direct.price_musd_per_kg direct.least_price_musd=0 direct.most_satellites indirect.loss_chance=0 " +
			"indirect.stand_down_days=0 indirect.price_musd_per_kg indirect.least_price_musd=0 indirect.most_satellites transfer.days=0 " +
			"limits.may_lack=0 limits.availability=0 mission.years",
	} {
		sets := strings.Fields(settings)
		for i, set := range sets {
			if !strings.Contains(set, "=") {
				sets[i] += `="none"`
			}
		}
		bySettings := parse(t, worldText, append(sets, "name=baseline")...)
		byFile, err := overWorld(t, strings.Join(sets, "\n"), "name=baseline")
		if err != nil {
			t.Fatal(err)
		}
		for _, got := range []scenarios.Scenario{bySettings, byFile} {
			if diff := cmp.Diff(load(t, "baseline"), got, exportedOnly); diff != "" {
				t.Errorf("%s: %s", name, diff)
			}
			if text := string(got.TOML()); strings.Contains(text, "mission") || strings.Contains(text, "s_0") {
				t.Errorf("%s: a steady state is written with a mission's keys:\n%s", name, text)
			}
		}
	}
}

func TestBoundOfInitialSparesGoesWithTheMission(t *testing.T) {
	text := worldText + "[bounds]\ns_0 = [1, 4]"
	if got := parse(t, string(parse(t, text).TOML())).Bounds.InitialSpares; got.Min != 1 || got.Max != 4 {
		t.Errorf("got %v", got)
	}
	if steady := parse(t, text, "mission=none"); steady.Bounds != parse(t, worldText, "mission=none").Bounds || len(steady.Warnings) > 0 {
		t.Errorf("got %+v and %q", steady.Bounds, steady.Warnings)
	}
}

func TestAPriceOfZeroAKgIsFree(t *testing.T) {
	free := parse(t, string(load(t, "baseline", "direct.price_musd_per_kg=0").TOML()))
	if price := free.Model.Direct.PriceMUSD(300); price > 1e-300 || free.Value("direct.price_musd_per_kg") != "0" {
		t.Errorf("a launch costs %g", price)
	}
}

func TestTheLaterPayloadWins(t *testing.T) {
	const table = "indirect.payload_by_altitude=[ [400, 18500] , [1200.5,14000], ]"
	byFile, err := overWorld(t, "indirect.payload_kg = 9000")
	if err != nil {
		t.Fatal(err)
	}
	varied, err := parse(t, worldText).With("indirect.payload_kg", 9000)
	if err != nil {
		t.Fatal(err)
	}
	for i, s := range []scenarios.Scenario{byFile, varied, parse(t, worldText, "indirect.payload_kg=9000"), load(t, "baseline", table, "indirect.payload_kg=9000")} {
		if l := s.Model.Indirect; l.PayloadKg != 9000 || l.PayloadByAltitude != (model.PayloadTable{}) {
			t.Errorf("way %d: got %+v", i, l)
		}
	}
	if l := load(t, "baseline", "indirect.payload_kg=9000", table).Model.Indirect; l.PayloadKg != 0 || l.PayloadByAltitude != heavyTable {
		t.Errorf("got %+v", l)
	}
	alone := edited(t, "payload_kg = 18500", "payload_by_altitude = [[400, 18500], [1200.5, 14000]]")
	if got := parse(t, alone).Model.Indirect.PayloadByAltitude; got != heavyTable {
		t.Errorf("with no payload_kg at all: got %v", got.Rows())
	}
	_, err = scenarios.Parse("f", []byte(alone), "indirect.payload_by_altitude=none")
	wantBadInput(t, err, "indirect.payload_kg: is missing")
}

var refusedWorlds = map[string]string{
	"direct.loss_chance = 1":                                      "line 2: direct.loss_chance",
	"direct.loss_chance = '6%'":                                   "write it as a fraction, 0.06",
	"direct.most_satellites = 0":                                  `give a whole number of 1 or more, or "none"`,
	"constellation.node_spread_deg = 0":                           "give a number above 0",
	"constellation.node_spread_deg = 361":                         "line 2: constellation.node_spread_deg",
	"satellite.weibull_shape = 3":                                 "weibull_scale_years",
	"satellite = {weibull_scale_years=7, weibull_shape='none'}":   "weibull_shape",
	"limits.shortage = 'none'":                                    "limits.availability",
	"limits.shortage = inf":                                       "finite",
	"mission.years = 5":                                           "mission.deployment_musd: is missing; add deployment_musd under [mission], or --set",
	"mission.deployment_musd = 0":                                 "mission.years: is missing",
	"mission = {years = 7.5, deployment_musd = 1}":                "give a whole number",
	"mission = {years = 0, deployment_musd = 0}":                  "1 or more",
	"direct.payload_by_altitude = [[900, 200], [500, 300]]":       "line 2: direct.payload_by_altitude: is out of order",
	"direct.payload_by_altitude = [500, 300]":                     "write [[km, kg], ...]",
	"direct.payload_by_altitude = []":                             "write [[km, kg], ...]",
	"direct.payload_by_altitude = [[500, 300], 7]":                "write [[km, kg], ...]",
	"direct.payload_by_altitude = [[500, 1,300]]":                 "row 1 is [500,1,300], which is not two numbers",
	"direct.payload_by_altitude = [[500, '300 kg']]":              "has a unit",
	"direct.payload_by_altitude = [[500 km, 300]]":                "500 km has a unit",
	"direct.payload_by_altitude = [\n[500, 300]\n[900, 200]]":     "a comma between",
	"[direct]\npayload_kg = 9\npayload_by_altitude = [[500, 30]]": "line 4: direct.payload_by_altitude: stands in place of payload_kg, which is given on line 3",
	"direct.payload_kg = [[500, 300]]":                            "is a list of lists",
	"sweep.direct.payload_by_altitude = [1, 2]":                   "cannot be varied",
	"sweep.mission.years = [5, 10]":                               "the scenario has no mission",
}

func TestRefusedWorlds(t *testing.T) {
	for text, phrase := range refusedWorlds {
		_, err := scenarios.Parse("mine.toml", []byte("base = 'baseline'\n"+text))
		if wantBadInput(t, err, "mine.toml", phrase); strings.Contains(err.Error(), "\n") {
			t.Errorf("%s: one slip gave several problems:\n%v", text, err)
		}
	}
}

func TestAFileHasRoomForEveryKey(t *testing.T) {
	tables := strings.Count(string(parse(t, worldText).TOML()), "\n[")
	if givenAndSwept := 2*len(scenarios.Keys()) + tables + 3; givenAndSwept > limits.FileKeys {
		t.Errorf("a file can have %d keys and tables, past the limit of %d", givenAndSwept, limits.FileKeys)
	}
}

func TestDifferences(t *testing.T) {
	other := load(t, "baseline", "name=other", "constellation.sats_per_plane=22", "direct.payload_by_altitude=[[500,300]]", "bounds.n_p=1:4")
	want := []scenarios.Difference{
		{Key: "constellation.sats_per_plane", Values: []string{"40", "22"}},
		{Key: "direct.payload_kg", Values: []string{"300", ""}},
		{Key: "direct.payload_by_altitude", Values: []string{"", "[[500, 300]]"}},
		{Key: "bounds.n_p", Values: []string{`"auto"`, "[1, 4]"}},
	}
	if diff := cmp.Diff(want, scenarios.Differences(load(t, "baseline"), other)); diff != "" {
		t.Error(diff)
	}
}
