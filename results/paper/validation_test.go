package paper

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

var exceptSpeed = cmpopts.IgnoreFields(Validation{}, "Speed")

func load(t *testing.T, name string, sets ...string) scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Load(name, sets...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func validate(t *testing.T, s scenarios.Scenario, design Design, options Options) Validation {
	t.Helper()
	v, err := Validate(t.Context(), s, design, options)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func roundTrip[T any](t *testing.T, value T) T {
	t.Helper()
	var back T
	data, err := json.Marshal(value)
	if err := errors.Join(err, json.Unmarshal(data, &back)); err != nil {
		t.Fatal(err)
	}
	return back
}

func TestValidationAgreesAndResumes(t *testing.T) {
	s, design := load(t, "paper"), Design{Cases: 8, Years: 1000}
	want := validate(t, s, design, Options{Workers: 2})
	if plane := rowOf(want.Errors, "plane_mean", false); plane.Cases == 0 || plane.Max > 0.002 || want.Screening.Failed > 0 {
		t.Errorf("plane mean: %+v, screening %+v", plane, want.Screening)
	}
	if total := rowOf(want.ApproxErrors, "total", false); total.Max == 0 || total.Max > 0.005 {
		t.Errorf("approx against full: %+v", total)
	}
	if want.ParkingChains.Cases != 8 || want.ParkingChains.Max > 1e-13 {
		t.Errorf("parking chains: %+v", want.ParkingChains)
	}

	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	part, err := Validate(ctx, s, design, Options{Dir: dir, Workers: 1, Progress: func(_ string, done float64) {
		if done >= 0.5 {
			cancel()
		}
	}})
	if err != nil || !part.Interrupted || len(part.Cases) != 4 {
		t.Fatalf("interrupted: error %v with %d cases", err, len(part.Cases))
	}
	if err := os.WriteFile(filepath.Join(dir, "case-2.json"), []byte(`{"case": 2, "sta`), 0o666); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, roundTrip(t, validate(t, s, design, Options{Dir: dir, Workers: 16})), exceptSpeed); diff != "" {
		t.Errorf("resumed: %s", diff)
	}

	for _, v := range []Validation{want, part, {Interrupted: true}} {
		files, err := ValidationReport(t.Context(), results.Origin{Scenario: s}, v)
		if err != nil {
			t.Fatal(err)
		}
		checkFiles(t, append(files, ValidationTables(v)...))
	}
}

// checkFiles looks for what no reader should meet: ragged CSV, NaN, and format slips.
func checkFiles(t *testing.T, files []results.File) {
	t.Helper()
	for _, file := range files {
		if strings.HasSuffix(file.Name, ".csv") {
			if _, err := csv.NewReader(bytes.NewReader(file.Data)).ReadAll(); err != nil {
				t.Errorf("%s: %v", file.Name, err)
			}
		}
		for _, slip := range []string{"NaN", "+Inf", "%!"} {
			if !strings.HasSuffix(file.Name, ".pdf") && bytes.Contains(file.Data, []byte(slip)) {
				t.Errorf("%s holds %q", file.Name, slip)
			}
		}
	}
}
