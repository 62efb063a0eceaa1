package main

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

// everyLimit is a small plan that sets every limit, with room to keep them.
const everyLimit = `base = "starter"
[constellation]
planes = 2
sats_per_plane = 3
[satellite]
retirement_years = 3
[limits]
shortage = 1.5
stockout = 0.99
availability = 0.3
fleet_availability = 0.1
yearly_musd = 900
[mission]
years = 4
deployment_musd = 1
`

// aValue lies within what everyLimit can launch, and is no default.
func aValue(row variable.Row) float64 {
	if row.Least > 2 {
		return 5 * row.Least
	}
	return min(2, row.Most)
}

// A row that is half done fails here: each must come through bounds, the search, JSON, CSV, parsing and the report.
func TestEveryVariableAndLimitGoesAllTheWay(t *testing.T) {
	dir := t.TempDir()
	file, out := filepath.Join(dir, "all.toml"), filepath.Join(dir, "run")
	text, want := everyLimit+"[bounds]\n", variable.Values{}
	for v, row := range variable.Rows {
		want[v] = aValue(row)
		text += fmt.Sprintf("%s = %g\n", row.Symbol, want[v])
	}
	if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	policy := quantity.PolicyOf(want)
	if quantity.ValuesOf(policy) != want {
		t.Fatalf("the policy %v does not hold %v", policy, want)
	}

	// The search leaves out a channel that does not pay, but no variable that it keeps may leave its bound.
	found := decoded[struct {
		Recommended optimize.Recommendation
		Bounds      map[string][2]float64
	}](t, mustRun(t, "optimize", file, "--strategy", "planned", "--no-pareto", "--format", "json", "--out", filepath.Join(dir, "search")))
	got := quantity.ValuesOf(found.Recommended.Policy)
	for v, row := range variable.Rows {
		if got[v] != want[v] && (got[v] != 0 || row.Channel == "") || found.Bounds[row.Symbol] != [2]float64{want[v], want[v]} {
			t.Errorf("%s is %g within %v, and was fixed at %g", row.Symbol, got[v], found.Bounds[row.Symbol], want[v])
		}
	}

	simulated := decoded[struct {
		Model   model.Evaluation
		Verdict optimize.Verdicts
	}](t, mustRun(t, "simulate", file, "--policy", policy.String(), "--runs", "200", "--format", "json", "--out", out))
	table := mustRun(t, "evaluate", file, "--policy", policy.String(), "--format", "csv")
	policies := filepath.Join(dir, "policies.csv")
	if err := os.WriteFile(policies, []byte(table), 0o666); err != nil {
		t.Fatal(err)
	}
	if again := mustRun(t, "evaluate", file, "--policies", policies, "--format", "csv"); simulated.Model.Policy != policy || again != table {
		t.Errorf("JSON gives %v for %v; the table reads back as\n%s\nand was\n%s", simulated.Model.Policy, policy, again, table)
	}
	report, header := strings.ToLower(html.UnescapeString(textOf(t, out, "report.html"))), rowsOf(t, table)[0]
	for v, row := range variable.Rows {
		if !slices.Contains(header, row.Symbol) || !strings.Contains(report, fmt.Sprintf("%s=%g", row.Symbol, want[v])) {
			t.Errorf("the table or the report lacks %s", row.Symbol)
		}
	}
	for _, limit := range quantity.Limits() {
		_, set := limit.In(&simulated.Model)
		if judged := simulated.Verdict.Of(limit.Name) != ""; !set || judged != limit.IsService() || !slices.Contains(header, string(limit.Name)+"_met") ||
			!strings.Contains(report, limit.Label) && !strings.Contains(report, limit.On.Label) {
			t.Errorf("%s: in the evaluation %t, judged %t; or the table or the report lacks it", limit.Name, set, judged)
		}
	}
}
