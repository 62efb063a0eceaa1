package main

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/results"
)

// objectsWith finds the objects of a JSON document that have a field.
func objectsWith(field string, node any) (found []map[string]any) {
	switch node := node.(type) {
	case map[string]any:
		if _, has := node[field]; has {
			found = append(found, node)
		}
		for _, value := range node {
			found = append(found, objectsWith(field, value)...)
		}
	case []any:
		for _, item := range node {
			found = append(found, objectsWith(field, item)...)
		}
	}
	return found
}

// hasNoFalseZero relies on the fixtures' policies: each is short at times, but not always.
func hasNoFalseZero(t *testing.T, printed string) {
	t.Helper()
	document := decoded[any](t, printed)
	for _, e := range objectsWith("cost_musd_per_day", document) {
		figures := []string{"availability", "sats_per_plane"}
		if hold := e["cost_musd_per_day"].(map[string]any)["hold"]; hold != 0.0 {
			figures = append(figures, "stock_value_musd")
		}
		if e["strategy"] != "direct" {
			figures = append(figures, "parking_stay_days", "transfer_delta_v_m_s")
		}
		for _, figure := range figures {
			if value, _ := e[figure].(float64); value <= 0 {
				t.Errorf("%v has %s %v", e["policy"], figure, e[figure])
			}
		}
		// A plane that is short lacks at least one satellite.
		if short := 1 - e["availability"].(float64); short > e["shortage"].(float64)+1e-9 || short <= 0 {
			t.Errorf("%v is short %v of the time, with a shortage of %v", e["policy"], short, e["shortage"])
		}
	}
	for _, simulated := range objectsWith("time_short", document) {
		mean := func(figure string) float64 {
			estimate, _ := simulated[figure].(map[string]any)
			value, _ := estimate["mean"].(float64)
			return value
		}
		if math.Abs(mean("availability")+mean("time_short")-1) > 1e-9 {
			t.Errorf("simulated availability is %v, and time_short %v", simulated["availability"], simulated["time_short"])
		}
		if _, shown := simulated["restore_days"]; shown && mean("restore_days") == 0 {
			t.Error("restore_days was never measured, and is shown as 0")
		}
	}
}

func TestReleasedSimulationShowsOnlyWhatWasMeasured(t *testing.T) {
	enterReleased(t, "release1")
	s := decoded[results.Simulation](t, mustRun(t, "resume", "finished/simulate", "--format", "json"))
	if short, measured := 1-s.Model.Availability, s.Simulated.TimeShort.Mean; math.Abs(short/measured-1) > 0.05 {
		t.Errorf("solved again, a plane is short %v of the time, and the release simulated %v", short, measured)
	}
	if a := s.Simulated.Availability; a.Low >= a.Mean || a.Mean >= a.High {
		t.Errorf("availability is %+v", a)
	}
	for _, row := range rowsOf(t, mustRun(t, "resume", "finished/simulate", "--format", "csv")) {
		if strings.Contains(strings.Join(row, ","), ",0,0,0") {
			t.Errorf("a false 0: %v", row)
		}
	}
}

func TestResumingBringsAReleasedFolderToThisFormat(t *testing.T) {
	enterReleased(t, "release1")
	mustRun(t, "resume", "stopped/validate")
	folder, err := runfolder.Open("stopped/validate")
	if err != nil || folder.Manifest.Format != runfolder.Format || folder.Manifest.Scenarios[0] != textOf(t, "finished/validate/scenario.toml") {
		t.Errorf("%v, with the manifest %+v", err, folder.Manifest)
	}
}

func TestAnEditToAReleasedFolderIsNoticed(t *testing.T) {
	enterReleased(t, "release1")
	for _, c := range []struct{ dir, from, to, evidence, without string }{
		{"finished/optimize", "build_cost_musd = 0.5", "build_cost_musd = 0.51", "has total", ""},
		{"finished/optimize", "shortage = 0.25", "shortage = 0.3", "a shortage limit of 0.25, and the scenario gives 0.3", ""},
		{"finished/optimize", "q_p = [8, 8]", "q_p = [7, 7]", "outside the bounds", ""},
		{"stopped/optimize", "seed = 1", "seed = 2", "search.seed was 1", ""},
		{"stopped/compare", "planes = 8", "planes = 9", "has total", ""},
		{"finished/compare", "population = 24", "population = 25", "none of the saved searches", ""},
		{"finished/sweep", "mass_kg = 150", "mass_kg = 140", "the stored policy", "work"},
		{"finished/sweep", "0.7]", "0.8]", "not those of its [sweep] table", ""},
		{"stopped/shard", "mean_wait_days = 10", "mean_wait_days = 11", "none of the saved searches", ""},
		{"finished/simulate", "altitude_km = 1200", "altitude_km = 400", "is refused", ""},
		{"finished/validate", "build_cost_musd = 0.5", "build_cost_musd = 0.6", "has total", ""},
		{"stopped/validate", "planes = 8", "planes = 9", "has total", "result.json"},
		{"finished/reproduce", "planes = 40", "planes = 41", "not the paper's", ""},
	} {
		path := filepath.Join(c.dir, runfolder.ScenarioFile)
		began := textOf(t, path)
		if c.without != "" {
			_ = os.RemoveAll(filepath.Join(c.dir, c.without))
		}
		err := os.WriteFile(path, []byte(strings.Replace(began, c.from, c.to, 1)), 0o666)
		for command, want := range map[string]int{"resume": exitBadInput, "report": exitBadInput, "status": exitDone} {
			var stderr bytes.Buffer
			if code := run(t.Context(), []string{command, c.dir}, nil, io.Discard, &stderr); code != want ||
				!strings.Contains(stderr.String(), "edited after the run began") || !strings.Contains(stderr.String(), c.evidence) {
				t.Errorf("%s %s with %s: exit code %d\n%s", command, c.dir, c.to, code, &stderr)
			}
		}
		// Undone, but for a comment and the line ends.
		if err := errors.Join(err, os.WriteFile(path, []byte("# mine\r\n"+strings.ReplaceAll(began, "\n", "\r\n")), 0o666)); err != nil {
			t.Fatal(err)
		}
		if status := mustRun(t, "status", c.dir); strings.Contains(status, "edited") {
			t.Errorf("%s after the edit is undone:\n%s", c.dir, status)
		}
	}
}
