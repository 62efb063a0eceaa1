package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/orbitspare/orbitspare/optimize/campaign"
)

// The first release wrote testdata/format1; only the reports and figures were
// taken out. Never write it again: it stands for the folders that users have.
// Its bounds are so narrow that any sound search finds the same policies.
func format1(t *testing.T, name string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/format1")); err != nil {
		t.Fatal(err)
	}
	return filepath.Join(dir, name)
}

func decoded[T any](t *testing.T, text string) (document T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &document); err != nil {
		t.Fatal(err)
	}
	return document
}

// lost lists the values of an old JSON document that a new one lacks or has changed.
func lost(path string, old, now any) (paths []string) {
	switch old := old.(type) {
	case map[string]any:
		fields, _ := now.(map[string]any)
		for name, value := range old {
			paths = append(paths, lost(path+"."+name, value, fields[name])...)
		}
	case []any:
		items, _ := now.([]any)
		if len(items) != len(old) {
			return []string{path}
		}
		for i := range old {
			paths = append(paths, lost(fmt.Sprint(path, ".", i), old[i], items[i])...)
		}
	default:
		if old != now {
			return []string{path}
		}
	}
	return paths
}

func drawsAReport(t *testing.T, dir string) {
	t.Helper()
	mustRun(t, "report", dir)
	if page, _ := os.ReadFile(filepath.Join(dir, reportFile)); !strings.Contains(string(page), "<svg") {
		t.Error("the report has no figure")
	}
}

func TestFormat1FinishedRun(t *testing.T) {
	dir := format1(t, "finished")
	stored, err := os.ReadFile(filepath.Join(dir, "result.json"))
	if err != nil {
		t.Fatal(err)
	}
	untouched := watch(t, filepath.Join(dir, "*.*"))
	printed := mustRun(t, "resume", dir, "--format", "json")
	if paths := lost("", decoded[any](t, string(stored)), decoded[any](t, printed)); len(paths) > 0 {
		t.Errorf("no longer read as they were written: %v", paths)
	}
	drawsAReport(t, dir)
	untouched()

	repriced := mustRun(t, "evaluate", filepath.Join(dir, "scenario.toml"), "--policies", filepath.Join(dir, "best.csv"), "--format", "json")
	want := decoded[campaign.Optimum](t, printed).Best
	got := decoded[campaign.Optimum](t, `{"pareto":`+repriced+`}`).Pareto[0]
	if got.Policy != want.Policy || math.Abs(got.Cost.Total/want.Cost.Total-1) > 1e-6 {
		t.Errorf("best.csv reads as %v at %v, and was %v at %v", got.Policy, got.Cost.Total, want.Policy, want.Cost.Total)
	}
}

func TestFormat1InterruptedRun(t *testing.T) {
	dir := format1(t, "interrupted")
	if status := mustRun(t, "status", dir); !strings.Contains(status, "stopped") || !strings.Contains(status, "2 of 3 searched") {
		t.Errorf("status:\n%s", status)
	}
	drawsAReport(t, dir)
	noSearchRedone := watch(t, filepath.Join(dir, "work", "searches", "*.json"))
	resumed := mustRun(t, "resume", dir, "--format", "json")
	noSearchRedone()

	fresh := mustRun(t, "sweep", format1(t, "scenario.toml"), "--out", t.TempDir(), "--format", "json")
	figures := func(text string) (figures []float64) {
		sweep := decoded[campaign.SweepResult](t, text)
		for _, p := range sweep.Points {
			figures = append(figures, p.Direct.Cost.Total, p.Indirect.Cost.Total, p.Hybrid.Cost.Total)
		}
		for _, b := range sweep.BreakEven {
			figures = append(figures, b.Value)
		}
		return figures
	}
	if diff := cmp.Diff(figures(fresh), figures(resumed), cmpopts.EquateApprox(1e-6, 0)); diff != "" || len(figures(resumed)) != 3*3+1 {
		t.Errorf("%d figures (-fresh +resumed):\n%s", len(figures(resumed)), diff)
	}
}
