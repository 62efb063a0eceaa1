package results

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// The cells here are those that a CSV table adds to an evaluation's.

func cell(column, text string) render.Cell {
	return render.Cell{Column: column, Text: text, Release: 1}
}

// since marks cells as added by a release, unless a later one added them.
func since(release int, cells ...render.Cell) []render.Cell {
	for i := range cells {
		cells[i].Release = max(cells[i].Release, release)
	}
	return cells
}

func flag(column string, value bool) render.Cell { return cell(column, strconv.FormatBool(value)) }

// number is blank unless known.
func number(column string, x float64, known bool) render.Cell {
	if !known {
		return cell(column, "")
	}
	return cell(column, render.Number(x))
}

// intervalCells are simulated_NAME, with _low and _high, for each figure that
// is wanted. They are blank for a nil simulation.
func intervalCells(r *simulate.Result, b *render.Basis, wanted func(quantity.Figure) bool) []render.Cell {
	var cells []render.Cell
	for _, f := range quantity.Figures(quantity.Service, quantity.TotalCost, quantity.MissionCost) {
		if f.Simulated == nil || f.Scope > b.Scope || !wanted(f) {
			continue
		}
		var e simulate.Estimate
		known, name := f.MeasuredIn(r), "simulated_"+f.Name
		if known {
			e = f.Simulated(r)
		}
		cells = append(cells, since(f.Release, number(name, e.Mean, known), number(name+"_low", e.Low, known), number(name+"_high", e.High, known))...)
	}
	return cells
}

// checkCells are a simulation's verdicts and intervals, all blank for nil.
func checkCells(checked *optimize.Checked, b *render.Basis) render.Row {
	var verdicts optimize.Verdicts
	var simulated *simulate.Result
	overall, years := cell("verdict", ""), cell("simulated_years", "")
	if checked != nil {
		verdicts, simulated = checked.Verdict, &checked.Simulated
		overall.Text, years.Text = string(verdicts.Overall()), render.Number(simulated.Years)
	}
	cells := render.Row{overall}
	for _, limit := range quantity.Limits() {
		if limit.IsService() && limit.On.Scope <= b.Scope {
			cells = append(cells, since(limit.Release, cell(string(limit.Name)+"_verdict", string(verdicts.Of(limit.Name))))...)
		}
	}
	return cells.With(intervalCells(simulated, b, func(f quantity.Figure) bool { return f.Release > 1 || f.Of != nil })...).With(years)
}

// answerCells say whether a row is the recommendation. The row that the output
// leads with also says why there is none, and what its figures leave out.
func answerCells(lead render.Lead, e *model.Evaluation, leads, simulated bool) []render.Cell {
	tolerates := number("recommended_tolerates", lead.RecommendedTolerates, leads && lead.RecommendedTolerates > 0)
	reason, leftOut := "", ""
	if leads {
		reason, leftOut = lead.Reason, strings.Join(lead.LeftOut, " | ")
	}
	return since(2, flag("recommended", lead.Recommends(e)), flag("simulated", simulated), cell("recommended_reason", reason), cell("left_out", leftOut), since(3, tolerates)[0])
}

// withCaveats is a copy of an evaluation that has more caveats, each once.
func withCaveats(e model.Evaluation, more []model.Caveat) *model.Evaluation {
	own := e.Caveats
	e.Caveats = slices.Clone(more)
	for _, caveat := range own {
		if !slices.Contains(more, caveat) {
			e.Caveats = append(e.Caveats, caveat)
		}
	}
	return &e
}

// writeRows takes the header from the first row or, in a table without rows, from a blank one.
func writeRows(w io.Writer, blank render.Row, rows ...render.Row) error {
	cells := make([][]string, len(rows))
	for i, row := range rows {
		blank, cells[i] = rows[0], row.Cells()
	}
	return render.CSV(w, blank.Header(), cells)
}

// caveatsPointer stands beside a verdict. The caveats themselves are warnings, which follow the tables.
func caveatsPointer(caveats []model.Caveat) string {
	if len(caveats) == 0 {
		return ""
	}
	return "Read the " + strings.TrimPrefix(render.Counted(len(caveats), "warning", "warnings"), "1 ") + " at the end before you rely on this."
}

func keyCells(keys, values []string, release int) (cells render.Row) {
	for i, key := range keys {
		cells = append(cells, render.Cell{Column: key, Text: values[i], Release: release})
	}
	return cells
}
