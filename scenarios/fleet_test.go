package scenarios_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

const flyingText = "base = 'baseline'\nconstellation.planes = 3\nmission = {years = 5, start = 2027-01-01}\nfleet.file = 'fleet.csv'\n"

// inFolder moves to a new folder that has the given names and contents.
func inFolder(t *testing.T, files ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		if err := os.MkdirAll(filepath.Dir(files[i]), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(files[i], []byte(files[i+1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func group(plane, launchDay, satellites int) model.Group {
	return model.Group{Plane: plane, LaunchDay: float64(launchDay), Satellites: satellites}
}

func TestCensusOnTheFirstDay(t *testing.T) {
	inFolder(t, "mine.toml", flyingText, "fleet.csv", `plane,launched,ended,count
P10,2026-01-01,,2
p9,2026-12-22,2027-01-01,1
P2,2027-01-01,2027-01-02,1
P10,2026-01-01,,1
P2,2027-03-01,,4
`)
	for start, want := range map[string]model.Census{
		"2027-01-01":  {Labels: []string{"P2", "p9", "P10"}, Groups: []model.Group{group(2, -365, 3), group(0, 0, 1), group(0, 59, 4)}, Ended: 1},
		"31 Dec 2026": {Labels: []string{"P2", "p9", "P10"}, Groups: []model.Group{group(2, -364, 3), group(1, -9, 1), group(0, 1, 1), group(0, 60, 4)}},
	} {
		s := load(t, "mine.toml", "mission.start="+start)
		if diff := cmp.Diff(&want, s.Model.Fleet.Census); diff != "" || !strings.Contains(s.Warnings[0], "ends after mission.start are ignored") {
			t.Errorf("%s: %q\n%s", start, s.Warnings, diff)
		}
	}
	// The label of a plane that is history gives way.
	fewer, err := load(t, "mine.toml").With("constellation.planes", 2)
	if err != nil || !cmp.Equal(fewer.Model.Fleet.Census.Labels, []string{"P2", "P10"}) {
		t.Errorf("got %+v, %v", fewer.Model.Fleet.Census, err)
	}
	rows := firstRow(t, "s_0,mission.start\n0,2027-01-11")
	if later, err := rows.Apply(load(t, "mine.toml")); err != nil || later.Model.Fleet.Census.Groups[0] != group(2, -375, 3) {
		t.Errorf("got %+v, %v", later.Model.Fleet.Census, err)
	}
}

func TestSatellitesPastRetirementAreNamed(t *testing.T) {
	// Of the nine launched in 2016 that still work, four are over 10.5 years old.
	for years, want := range map[string]string{"10.5": "end on day 0: 4;", "10": "end on day 0: 9;", "11": ""} {
		if got := strings.Join(load(t, "ageing-fleet", "satellite.retirement_years="+years).Warnings, ""); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s years: got %q", years, got)
		}
	}
}

func TestSatellitesWithNoPlaneGoToTheEmptiest(t *testing.T) {
	inFolder(t, "mine.toml", flyingText, "fleet.csv", "plane,launched,count\nA,2026-01-01,4\nB,2026-01-01,1\n,2027-01-11,6\n")
	s := load(t, "mine.toml")
	want := []model.Group{group(0, -365, 4), group(1, -365, 1), group(1, 10, 2), group(2, 10, 4)}
	if diff := cmp.Diff(want, s.Model.Fleet.Census.Groups); diff != "" || !strings.Contains(s.Warnings[0], "emptiest planes: 6") {
		t.Errorf("%q\n%s", s.Warnings, diff)
	}
}

func TestAFleetIsFoundFromTheFileThatNamesIt(t *testing.T) {
	inFolder(t, "shared/base.toml", flyingText, "shared/fleet.csv", "launched,count\n2020-01-01,1", "shared/only.csv", "launched,count\n2020-01-01,2",
		"fleet.csv", "launched,count\n2020-01-01,3", "study/heir.toml", "base = '../shared/base.toml'", "study/fleet.csv", "launched,count\n2020-01-01,4")
	for want, s := range map[int]scenarios.Scenario{
		1: load(t, "study/heir.toml"), 2: load(t, "shared/base.toml", "fleet.file=only.csv"), 3: load(t, "study/heir.toml", "fleet.file=fleet.csv"),
	} {
		again, err := scenarios.Parse(map[bool]string{true: "shared/x.toml", false: "study/x.toml"}[want == 2], s.TOML())
		if err != nil || s.Model.Fleet.Census.Groups[0].Satellites != want || !cmp.Equal(again.Model.Fleet, s.Model.Fleet) {
			t.Errorf("want %d satellites: got %+v, and read back %+v, %v", want, s.Model.Fleet.Census, again.Model.Fleet.Census, err)
		}
	}
}

func TestAPortableScenarioIsTheSameUntilItsFleetIsEdited(t *testing.T) {
	builtin, _ := scenarios.FindBuiltin("ageing-fleet")
	original := load(t, builtin.Name)
	for _, portable := range []func(string) ([]byte, []byte){builtin.Portable, original.Portable} {
		text, fleet := portable("ours.csv")
		inFolder(t, "run/s.toml", string(text), "run/ours.csv", string(fleet))
		copied := load(t, "run/s.toml")
		if differences := scenarios.Differences(original, copied); len(differences) > 0 || !cmp.Equal(original.Model.Fleet, copied.Model.Fleet) {
			t.Errorf("the copy differs: %v", differences)
		}
		inFolder(t, "run/s.toml", string(text), "run/ours.csv", string(fleet)+"One more,A,2020-01-01\n")
		if differences := scenarios.Differences(copied, load(t, "run/s.toml")); len(differences) != 1 || differences[0].Key != "fleet.file" {
			t.Errorf("the edit shows as %v", differences)
		}
	}
	if text, fleet := load(t, "baseline").Portable("ours.csv"); fleet != nil || strings.Contains(string(text), "ours.csv") {
		t.Errorf("a scenario with no fleet gave %q and\n%s", fleet, text)
	}
}

func TestRefusedFleets(t *testing.T) {
	inFolder(t, "mine.toml", flyingText, "fleet.csv", "launched\n2020-01-01", "bad.csv", "launched\nsoon", "in/x", "",
		"strays.csv", "plane,launched,count\n1 1,43523,50\n1 2,43523,40\n1  2,43523,9\nX,43523,2\n1 3,43523,45\n")
	for set, phrase := range map[string]string{
		"fleet.file=strays.csv":  `5 labels for 3 planes, and those with the fewest satellites are "1  2" (9, nearly "1 2"), "X" (2)`,
		"fleet.file=bad.csv":     "bad.csv, line 2: launched",
		"fleet.file=absent.csv":  `--set: fleet.file: "absent.csv" cannot be read`,
		"fleet.file=in":          "is a folder",
		"fleet.file=none":        "mission.deployment_musd: is missing",
		"fleet=none":             "mission.deployment_musd: is missing",
		"mission.start=none":     "mission.start: is missing",
		"mission.start=1/2/2027": "write 2027-02-01 or 2027-01-02",
		"mission=none":           "fleet.file: needs a mission",
	} {
		_, err := scenarios.Load("mine.toml", set)
		if wantBadInput(t, err, phrase); strings.Contains(err.Error(), "\n") {
			t.Errorf("%s: one slip gave several problems:\n%v", set, err)
		}
	}
}
