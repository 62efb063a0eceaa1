package simulate_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/scenarios"
)

var referenceEvents = flag.Int64("reference-events", 3_000_000, "the events to spend on each line of the references")

func TestAgreesWithSeparateSimulators(t *testing.T) {
	for _, file := range []string{"world.jsonl", "plans.jsonl"} {
		lines, err := os.ReadFile("testdata/" + file)
		if err != nil {
			t.Fatal(err)
		}
		for i, line := range slices.Collect(bytes.Lines(lines)) {
			t.Run(fmt.Sprint(file, i+1), func(t *testing.T) { checkLine(t, line) })
		}
	}
}

func checkLine(t *testing.T, line []byte) {
	var want struct {
		Set       []string
		Policy    string
		Simulated map[string][2]float64
	}
	if err := json.Unmarshal(line, &want); err != nil {
		t.Fatal(err)
	}
	got, spares := simulateLine(t, want.Set, want.Policy)
	figures := map[string]simulate.Estimate{
		"total": got.Total, "shortage": got.Shortage, "stockout": got.Stockout, "availability": got.Availability,
		"direct_launches_per_year": got.DirectLaunchesPerYear, "indirect_launches_per_year": got.IndirectLaunchesPerYear,
		"present_musd": got.PresentMUSD, "spent_musd": got.SpentMUSD, "fleet_availability": got.FleetAvailability,
	}
	// The references count only the satellites that are launched to replace others.
	built, launches := -float64(spares), 0.0
	for _, year := range got.ByYear {
		figures[fmt.Sprintf("shortage_year_%02d", year.Year)] = year.Intervals.Shortage
		built, launches = built+year.SatellitesBuilt, launches+year.Launches
	}
	for name, mean := range map[string]float64{"built": built, "launches": launches} {
		// A sum has no interval here, so it takes that of the reference, scaled as the spending's is.
		margin := want.Simulated[name][1] * got.SpentMUSD.Margin() / want.Simulated["spent_musd"][1]
		figures[name] = simulate.Estimate{Mean: mean, Low: mean - margin, High: mean + margin}
	}
	for name, figure := range want.Simulated {
		// Three and a half standard errors of the difference, as hundreds of figures are compared.
		if e := figures[name]; !(math.Abs(e.Mean-figure[0]) <= 1.8*math.Hypot(e.Margin(), figure[1])) {
			t.Errorf("%s = %.6g ± %.2g, want %.6g ± %.2g", name, e.Mean, e.Margin(), figure[0], figure[1])
		}
	}
}

func simulateLine(t *testing.T, sets []string, policy string) (got simulate.Result, initialSpares int) {
	t.Helper()
	hasFleet := slices.Contains(sets, "fleet.file=old-fleet.csv")
	sets = slices.DeleteFunc(sets, func(s string) bool { return s == "fleet.file=old-fleet.csv" || s == "mission.start=2027-01-01" })
	s, err := scenarios.Load("baseline", sets...)
	if err != nil {
		t.Fatal(err)
	}
	if hasFleet {
		s.Model.Fleet.Census = oldFleet(t)
	}
	p, err := scenarios.ParsePolicy(policy)
	if err != nil {
		t.Fatal(err)
	}
	got, err = simulate.Run(t.Context(), s.Model, p, simulate.Settings{Precision: 1e-9, MaxEvents: *referenceEvents})
	if err != nil {
		t.Fatal(err)
	}
	return got, p.InitialSpares * s.Model.Constellation.Planes
}

// oldFleet reads the references' fleet file apart from the scenario's reader, as it stands on their first day.
func oldFleet(t *testing.T) *model.Census {
	t.Helper()
	data, err := os.ReadFile("testdata/old-fleet.csv")
	if err != nil {
		t.Fatal(err)
	}
	census := &model.Census{Labels: strings.Split("12345678", "")}
	for _, row := range strings.Fields(string(data))[1:] {
		if cells := strings.Split(row, ","); cells[3] == "" {
			launched, err := time.Parse(time.DateOnly, cells[2])
			if err != nil {
				t.Fatal(err)
			}
			day := launched.Sub(time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)).Hours() / 24
			census.Groups = append(census.Groups, model.Group{Plane: slices.Index(census.Labels, cells[1]), LaunchDay: day, Satellites: 1})
		}
	}
	return census
}
