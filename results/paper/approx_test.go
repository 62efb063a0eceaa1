package paper

import (
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/page"
)

// With -v this prints the table that docs/accuracy.md gives. The rows are a
// separate implementation's solutions by the method full.
func TestApproxOnTheReferenceRows(t *testing.T) {
	var cases []Case
	for _, row := range reference.Evaluations(t) {
		row.Scenario.Solver.Method = model.Approx
		solution, err := model.Solve(t.Context(), row.Scenario, row.Policy)
		if err != nil {
			t.Fatal(err)
		}
		full := Figures[float64]{PlaneMean: row.PlaneMean, ParkingMean: row.ParkingMean, Shortage: row.Shortage, Stockout: row.Stockout, Total: row.Cost.Total}
		approx := model.Price(row.Scenario, row.Policy, solution)
		cases = append(cases, Case{Policy: row.Policy, Status: Kept, Full: &full, Approx: figuresOf(approx)})
	}
	v := Validation{ApproxErrors: approxErrors(cases)}
	var text strings.Builder
	if err := writeSections(&text, []page.Section{v.approxSection()}); err != nil {
		t.Fatal(err)
	}
	t.Log("\n" + text.String())
	if total := rowOf(v.ApproxErrors, "total", false); total.Cases != len(cases) || total.Mean > publishedApproxError {
		t.Errorf("total cost: %+v; want a mean error within the paper's bound", total)
	}
}
