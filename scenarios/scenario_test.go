package scenarios_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/scenarios"
)

var exportedOnly = cmp.Options{cmpopts.IgnoreUnexported(scenarios.Scenario{}, scenarios.Axis{}), cmpopts.EquateComparable(model.PayloadTable{})}

func load(t *testing.T, nameOrPath string, sets ...string) scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Load(nameOrPath, sets...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func parse(t *testing.T, text string, sets ...string) scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Parse("mine.toml", []byte(text), sets...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func baselineText() string { return scenarios.Builtins()[0].TOML }

// edited is the baseline with each old text replaced by the new one after it.
func edited(t *testing.T, oldNew ...string) string {
	t.Helper()
	text := baselineText()
	for i := 0; i < len(oldNew); i += 2 {
		if !strings.Contains(text, oldNew[i]) {
			t.Fatalf("the baseline has no %q", oldNew[i])
		}
		text = strings.Replace(text, oldNew[i], oldNew[i+1], 1)
	}
	return text
}

func wantBadInput(t *testing.T, err error, phrases ...string) {
	t.Helper()
	if !errors.As(err, new(*model.InputError)) {
		t.Fatalf("got %v, want bad input with %q", err, phrases)
	}
	for _, phrase := range phrases {
		if !strings.Contains(err.Error(), phrase) {
			t.Errorf("want %q in:\n%v", phrase, err)
		}
	}
}

func TestBaselineIsThePapers(t *testing.T) {
	type counts = optimize.Range[int]
	want := scenarios.Scenario{Name: "baseline", Model: reference.Baseline(), Search: optimize.DefaultSettings(), Bounds: optimize.Bounds{
		DirectReorderPoint: counts{Min: 30, Max: 45}, DirectOrderSize: counts{Min: 1, Max: 10},
		IndirectReorderPoint: counts{Min: 30, Max: 45}, IndirectOrderSize: counts{Min: 1, Max: 10},
		ParkingReorderPoint: counts{Min: 0, Max: 10}, ParkingOrderSize: counts{Min: 1, Max: 40},
		ParkingOrbits: counts{Min: 1, Max: 10}, ParkingAltitudeKm: optimize.Range[float64]{Min: 500, Max: 1100},
	}}
	if diff := cmp.Diff(want, load(t, "baseline"), exportedOnly); diff != "" {
		t.Error(diff)
	}
	for name, sets := range map[string][]string{
		"paper":          {"model.method=approx", "model.timing=paper"},
		"discount-sweep": {"sweep.direct.discount=0:1:0.05"},
		"failure-sweep":  {"direct.discount=0.38", "sweep.satellite.failure_rate_per_year=0.01:0.5:15log"},
	} {
		if diff := cmp.Diff(load(t, "baseline", append(sets, "name="+name)...), load(t, name), exportedOnly); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestCommentedKeysOfTheBaselineAreItsDefaults(t *testing.T) {
	text := regexp.MustCompile(`(?m)^# (\w+ = )`).ReplaceAllString(baselineText(), "$1")
	if diff := cmp.Diff(load(t, "baseline", "search.time_limit_seconds=600"), parse(t, text), exportedOnly); diff != "" {
		t.Error(diff)
	}
}

func TestResolvedTOMLReadsBack(t *testing.T) {
	all := []scenarios.Scenario{load(t, "baseline", "name=a \"b\" \\ \x1b\a é\n😀", "search.seed=18446744073709551615", "limits.stockout=1e-9",
		"search.mutation_rate=0", "search.time_limit_seconds=0.007", "bounds.q_p=1:3e9", "bounds.h_p_km=737.5", "sweep.constellation.planes=8,4")}
	for _, builtin := range scenarios.Builtins() {
		all = append(all, load(t, builtin.Name))
	}
	for _, want := range all {
		if diff := cmp.Diff(want, parse(t, string(want.TOML())), exportedOnly); diff != "" {
			t.Errorf("%s: %s", want.Name, diff)
		}
	}
}

func TestEveryKeyHasAPlaceOfItsOwn(t *testing.T) {
	words := map[string]string{"model.method": "full", "model.timing": "paper", "name": "other", "bounds.h_p_km": "777",
		"direct.payload_by_altitude": "[[777, 7]]", "indirect.payload_by_altitude": "[[777, 7]]", "mission.years": "17", "satellite.weibull_scale_years": "17",
		"mission.plan_ahead": "false", "bounds.heavy_a": "1", "mission.start": "2031-01-01", "fleet.file": "builtin:ageing-fleet.csv"}
	seen := map[string]string{}
	for _, key := range scenarios.Keys() {
		for _, value := range []string{words[key], "7", "777", "0.7", "[0.2, 0.7]"} {
			s, err := scenarios.Parse("mine.toml", []byte(worldText), "mission.plan_ahead=true", "mission.start=2027-01-01", key+"="+value)
			if err != nil || value == "" {
				continue
			}
			_, leaf, _ := strings.Cut(key, ".")
			if !regexp.MustCompile(leaf + `"? = \W?` + regexp.QuoteMeta(value)).Match(s.TOML()) {
				t.Errorf("%s=%s is not in the resolved file", key, value)
			}
			seen[string(s.TOML())] = key
			break
		}
	}
	if len(seen) != len(scenarios.Keys()) {
		t.Errorf("%d keys gave %d different scenarios", len(scenarios.Keys()), len(seen))
	}
}

func TestBoundsFollowUnlessGiven(t *testing.T) {
	given := load(t, "baseline", "bounds.r_d=[30, 45]")
	with := func(s scenarios.Scenario) scenarios.Scenario {
		changed, err := s.With("constellation.sats_per_plane", 100)
		if err != nil {
			t.Fatal(err)
		}
		return changed
	}
	for way, s := range map[string]scenarios.Scenario{
		"--set":       load(t, "baseline", "bounds.r_d=30,45", "constellation.sats_per_plane=100"),
		"base":        parse(t, "base = 'baseline'\nconstellation.sats_per_plane = 100\nbounds.r_d = [30, 45]"),
		"edited init": parse(t, edited(t, "sats_per_plane = 40", "sats_per_plane = 100", "# r_d", "r_d")),
		"sweep":       with(given),
		"resumed":     with(parse(t, string(given.TOML()))),
	} {
		if r := s.Bounds.IndirectReorderPoint; r.Min > 100 || r.Min < 50 || r.Max < 100 {
			t.Errorf("%s: r_i is %v, want it around 100", way, r)
		}
		if r := s.Bounds.DirectReorderPoint; r.Min != 30 || r.Max != 45 {
			t.Errorf("%s: the given r_d became %v", way, r)
		}
	}
	freed := parse(t, string(given.TOML()), "bounds.r_d=auto", "constellation.sats_per_plane=100")
	if freed.Bounds.DirectReorderPoint.Max < 100 {
		t.Errorf("auto left r_d at %v", freed.Bounds.DirectReorderPoint)
	}
}

func TestOnlyBoundsThatWereNotGivenMayWiden(t *testing.T) {
	free := parse(t, worldText).Problem()
	for _, key := range scenarios.Keys() {
		if !strings.HasPrefix(key, "bounds.") {
			continue
		}
		given := parse(t, string(parse(t, worldText, key+"=107").TOML())).Problem()
		for field, isAuto := range reflect.ValueOf(given.Auto).Fields() {
			moved := !reflect.ValueOf(given.Bounds).FieldByName(field.Name).Equal(reflect.ValueOf(free.Bounds).FieldByName(field.Name))
			if isAuto.Bool() == moved {
				t.Errorf("with %s given, %s is automatic: %v", key, field.Name, isAuto)
			}
		}
	}
	if pinned := parse(t, worldText).Pinned().Problem().Auto; pinned != (optimize.AutoBounds{}) {
		t.Errorf("pinned, yet %+v", pinned)
	}
}

func TestWithLeavesTheOriginalAlone(t *testing.T) {
	original := load(t, "baseline", "limits.stockout=0.1")
	before := string(original.TOML())
	for _, key := range []string{"limits.stockout", "bounds.n_p"} {
		if _, err := original.With(key, 1); err != nil {
			t.Fatal(err)
		}
	}
	if diff := cmp.Diff(before, string(original.TOML())); diff != "" {
		t.Error(diff)
	}
}

func TestZeroIsNeverTheDefault(t *testing.T) {
	s := load(t, "baseline", "search.crossover_rate=0", "search.mutation_rate=0", "search.penalty_weight=0", "search.seed=0").Search
	for _, rate := range []float64{s.CrossoverRate, s.MutationRate, s.PenaltyWeight} {
		if rate == 0 || rate > 1e-300 {
			t.Errorf("0 became %g", rate)
		}
	}
	if s.Seed != 0 {
		t.Errorf("seed 0 became %d", s.Seed)
	}
	for _, key := range []string{"population", "generations", "stagnation", "restarts", "altitude_step_km", "budget", "time_limit_seconds"} {
		_, err := scenarios.Load("baseline", "search."+key+"=0")
		wantBadInput(t, err, "--set: search."+key+": is 0")
	}
	if got := load(t, "baseline", "search.time_limit_seconds=1.5").Search.TimeLimit; got != 1500*time.Millisecond {
		t.Errorf("1.5 seconds became %v", got)
	}
}

func TestOneLauncher(t *testing.T) {
	without := func(tables string) string {
		return regexp.MustCompile(`(?m)^\[(`+tables+`)\].*\n(.+\n)*`).ReplaceAllString(baselineText(), "")
	}
	direct := parse(t, strings.Replace(without("indirect|transfer"), "parking_musd", "# ", 1))
	indirect := parse(t, without("direct"))
	if !direct.Model.Offers(model.Direct) || direct.Model.Offers(model.Indirect) || indirect.Model.Offers(model.Direct) || !indirect.Model.Offers(model.Indirect) {
		t.Errorf("got %+v and %+v", direct.Model, indirect.Model)
	}
	if again := parse(t, string(direct.TOML())); again.Model != direct.Model {
		t.Errorf("read back as %+v", again.Model)
	}
	_, err := indirect.With("direct.discount", 0.5)
	wantBadInput(t, err, "no such launcher")
	_, err = scenarios.Parse("f", []byte(without("direct")), "direct.discount=0.5")
	wantBadInput(t, err, "direct.payload_kg: is missing")
	_, err = scenarios.Parse("f", []byte(without("direct|indirect")))
	wantBadInput(t, err, "no launcher")
}

func TestEveryProblemAtOnce(t *testing.T) {
	_, err := scenarios.Load(filepath.Join("testdata", "faults.toml"), "planes=3", "x")
	want, readErr := os.ReadFile(filepath.Join("testdata", "faults.txt"))
	if readErr != nil {
		t.Fatal(readErr)
	}
	wantBadInput(t, err)
	if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r", ""), filepath.ToSlash(err.Error())+"\n"); diff != "" {
		t.Error(diff)
	}
}

func TestRefusedFiles(t *testing.T) {
	const base = "base = 'baseline'\n"
	for text, phrase := range map[string]string{
		"":                                   "is empty",
		"format = 2\nnew_key = 1":            "format 2 is newer than format 1",
		"format = 'one'":                     "write format = 1",
		"base = 3.5\n":                       `base: "3.5" is neither a file`,
		`base = "C:\Users\me.toml"`:          "single quotes",
		base + "[direct\n":                   "line 2",
		base + "name = \"open\nformat = 1":   "line 2: name",
		base + "name = 'a'\nname = 'b'":      "line 3",
		base + "name = 'a'\nNAME = 'b'":      "line 3: NAME: is also given on line 2",
		base + "direct = 3":                  "is a table, not a key",
		base + "[[direct]]\ndiscount = 1":    "line 2: direct",
		base + "[serach]":                    "did you mean [search]?",
		base + "bounds.r_d = [30,5, 45]":     "has 3 values",
		base + "bounds.r_d = [30.5, 45]":     "give a whole number",
		base + "bounds.h_p_km = [5 km, 9]":   "5 km has a unit",
		base + "direct.discount = [1]":       "is a list",
		base + "direct.discount = 1e999":     "finite",
		base + "direct.discount = 0,5":       "line 2: direct.discount: 0,5 has a decimal comma; write 0.5",
		base + "direct.discount = '0,5'":     "line 2: direct.discount: 0,5 has a decimal comma; write 0.5",
		base + "direct.payload_kg = 18 500":  "thousands separator",
		base + "direct.payload_kg = 300kg":   "has a unit",
		base + "direct.discount = 10:30:00":  "a date or a time",
		base + "constellation.planes = 1e30": "past the limit",
		base + "search.seed = -1":            "from 0 to",
		base + "sweep.model.method = [1]":    "cannot be varied",
		base + "sweep.limits.shortage=[-1]":  "line 2: limits.shortage: is negative",
		"PK\x03\x04":                         "zip archive",
		strings.Repeat("#", 1<<20+1):         "past the limit of 1048576 bytes",
		"a = " + strings.Repeat("[", 1e5):    "past the limit of 16 levels",
		strings.Repeat("a.", 1e5) + "a = 1":  "past the limit of 16 levels",
	} {
		_, err := scenarios.Parse("mine.toml", []byte(text))
		wantBadInput(t, err, "mine.toml", phrase)
	}
}

func TestBase(t *testing.T) {
	dir := t.TempDir()
	write := func(name, text string) string {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
		return path
	}
	write("common/fleet.toml", "base = 'discount-sweep'\n[constellation]\nplanes = 12\naltitude_km = 900")
	s := load(t, write("study/small.toml", `base = '..\common\fleet.toml'`+"\nconstellation.planes = 6"))
	if c := s.Model.Constellation; c.Planes != 6 || c.AltitudeKm != 900 || c.SatsPerPlane != 40 || s.Name != "small" || s.Points() != 21 {
		t.Errorf("got %+v", s)
	}
	if s := load(t, write("other.toml", "base = 'common/fleet.toml'\n[sweep]\nlimits.shortage = [1, 2]")); s.Points() != 2 {
		t.Errorf("the file's sweep did not replace its base's: %v", s.Sweep)
	}

	a, b := write("a.toml", "base = 'b.toml'"), write("b.toml", "\nbase = './study/../a.toml'")
	_, err := scenarios.Load(a)
	wantBadInput(t, err, b+", line 2: base: makes a cycle: "+a+" -> "+b+" -> "+a)

	faulty := write("faulty.toml", "base = 'baseline'\nsatellite.mass_kg = -1")
	_, err = scenarios.Load(write("heir.toml", "base = 'faulty.toml'"))
	wantBadInput(t, err, faulty+", line 2: satellite.mass_kg")
}

func TestBuiltinNameWinsOverAFileButSaysSo(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("paper", []byte("base = 'baseline'\nconstellation.planes = 7"), 0o666); err != nil {
		t.Fatal(err)
	}
	if s := load(t, "paper"); s.Model.Constellation.Planes != 40 || len(s.Warnings) != 1 {
		t.Errorf("got %d planes and warnings %q", s.Model.Constellation.Planes, s.Warnings)
	}
	if s := load(t, "./paper"); s.Model.Constellation.Planes != 7 {
		t.Errorf("./paper has %d planes", s.Model.Constellation.Planes)
	}
}

func TestEveryKeyIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../docs/scenarios.md")
	if err != nil {
		t.Fatal(err)
	}
	var documented, defaults []string
	mission := []string{"mission.years=5", "mission.deployment_musd=1"}
	for _, row := range regexp.MustCompile("(?m)^\\| `(\\w+\\.[\\w.]+|name)` \\|([^|]*)").FindAllStringSubmatch(string(page), -1) {
		documented = append(documented, row[1])
		if value := strings.Trim(row[2], " `"); value != "" && row[1] != "name" {
			defaults = append(defaults, row[1]+"="+value)
		}
	}
	if diff := cmp.Diff(load(t, "baseline", mission...), load(t, "baseline", append(mission, defaults...)...), exportedOnly); diff != "" {
		t.Errorf("defaults (-) against those in docs/scenarios.md (+):\n%s", diff)
	}
	// The keys of [uncertain] are listed in a sentence.
	keys := slices.DeleteFunc(scenarios.Keys(), func(key string) bool {
		inner, isRange := strings.CutPrefix(key, "uncertain.")
		_, list, _ := strings.Cut(string(page), "A range can be given for")
		return isRange && strings.Contains(list, "`"+inner+"`")
	})
	if diff := cmp.Diff(keys, documented); diff != "" {
		t.Errorf("keys (-) against the rows of docs/scenarios.md (+):\n%s", diff)
	}
}

func ExampleLoad() {
	s, err := scenarios.Load("baseline", "constellation.sats_per_plane=22")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(s.Model.Constellation.SatsPerPlane, s.Bounds.DirectReorderPoint)

	_, err = scenarios.Load("baseline", "satellite.mass=260")
	fmt.Println(err)
	// Output:
	// 22 {12 27}
	// --set: satellite.mass: is not a scenario key; did you mean satellite.mass_kg?
}
