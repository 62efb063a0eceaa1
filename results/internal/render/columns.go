package render

import (
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
)

// evaluationColumn is a leaf of an evaluation's JSON. A constraint's value is
// among the figures already, so it adds only NAME_limit and NAME_met.
type evaluationColumn struct {
	name string
	cell func(*model.Evaluation) string
}

var (
	steadyVariables = quantity.Variables(false)

	releasedColumns = slices.Concat(
		[]evaluationColumn{{"strategy", func(e *model.Evaluation) string { return string(e.Strategy) }}},
		variableColumns(1), figureColumns(func(f quantity.Figure) bool { return f.Released }),
		[]evaluationColumn{{"feasible", func(e *model.Evaluation) string { return strconv.FormatBool(e.Feasible) }}},
		limitColumns(1))
	addedColumns = slices.Concat(
		[]evaluationColumn{{"caveats", func(e *model.Evaluation) string { return Caveats(e.Caveats) }}},
		limitColumns(2), figureColumns(func(f quantity.Figure) bool { return !f.Released && !f.Mission }))
	missionColumns = slices.Concat(variableColumns(2), figureColumns(func(f quantity.Figure) bool { return f.Mission }),
		variableColumns(3), limitColumns(3))
)

func variableColumns(release int) (columns []evaluationColumn) {
	for _, v := range quantity.Variables(true) {
		if v.Release == release {
			columns = append(columns, evaluationColumn{v.Symbol, func(e *model.Evaluation) string { return VariableCell(v, e.Policy) }})
		}
	}
	return columns
}

func figureColumns(wanted func(quantity.Figure) bool) (columns []evaluationColumn) {
	for _, f := range quantity.Figures() {
		if f.Of == nil || !wanted(f) {
			continue
		}
		columns = append(columns, evaluationColumn{f.Name, func(e *model.Evaluation) string {
			if !f.In(e) {
				return ""
			}
			return Number(f.Of(e))
		}})
	}
	return columns
}

func limitColumns(release int) (columns []evaluationColumn) {
	for _, l := range quantity.Limits() {
		if l.Release != release {
			continue
		}
		column := func(suffix string, cell func(model.Constraint) string) evaluationColumn {
			return evaluationColumn{string(l.Name) + suffix, func(e *model.Evaluation) string {
				if c, found := l.In(e); found {
					return cell(c)
				}
				return ""
			}}
		}
		columns = append(columns,
			column("_limit", func(c model.Constraint) string { return Number(c.Limit) }),
			column("_met", func(c model.Constraint) string { return strconv.FormatBool(c.Met) }))
	}
	return columns
}

// Cell is a value under its column's name.
type Cell struct{ Column, Text string }

// Row is a row of a CSV table that holds an evaluation. Scripts count columns,
// so the evaluation's released ones come first, then the table's own, and all
// that was added since goes last.
type Row struct {
	// Evaluation may be nil, which leaves its cells blank.
	Evaluation *model.Evaluation
	// Released and Added are the table's own cells, the same columns in each row.
	Released, Added []Cell
	Mission         bool
}

// Header names the row's columns.
func (r Row) Header() []string {
	return r.layOut(func(c evaluationColumn) string { return c.name }, func(c Cell) string { return c.Column })
}

// Cells is the row's text.
func (r Row) Cells() []string {
	return r.layOut(func(c evaluationColumn) string {
		if r.Evaluation == nil {
			return ""
		}
		return c.cell(r.Evaluation)
	}, func(c Cell) string { return c.Text })
}

func (r Row) layOut(shared func(evaluationColumn) string, own func(Cell) string) []string {
	row := make([]string, 0, len(releasedColumns)+len(r.Released)+len(r.Added)+len(addedColumns)+len(missionColumns))
	add := func(columns []evaluationColumn) {
		for _, c := range columns {
			row = append(row, shared(c))
		}
	}
	add(releasedColumns)
	for _, cell := range slices.Concat(r.Released, r.Added) {
		row = append(row, own(cell))
	}
	add(addedColumns)
	if r.Mission {
		add(missionColumns)
	}
	return row
}

// EvaluationColumns is the header of a steady-state table whose own columns are all released.
func EvaluationColumns(own ...string) []string { return plainRow(nil, own).Header() }

// EvaluationCells is a row under [EvaluationColumns].
func EvaluationCells(e *model.Evaluation, own ...string) []string { return plainRow(e, own).Cells() }

func plainRow(e *model.Evaluation, own []string) Row {
	row := Row{Evaluation: e}
	for _, text := range own {
		row.Released = append(row.Released, Cell{text, text})
	}
	return row
}

// Caveats is one cell for all of them.
func Caveats(caveats []model.Caveat) string { return strings.Join(CaveatTexts(caveats), " | ") }

// CaveatTexts is each caveat in plain words.
func CaveatTexts(caveats []model.Caveat) []string {
	var texts []string
	for _, caveat := range caveats {
		texts = append(texts, caveat.Text)
	}
	return texts
}

// PolicyColumns names the cells of [PolicyCells].
func PolicyColumns() []string { return Symbols(steadyVariables) }

// PolicyCells has a cell for each variable of a steady state.
func PolicyCells(p model.Policy) []string { return VariableCells(steadyVariables, p) }

// Symbols names the cells of [VariableCells].
func Symbols(variables []quantity.Variable) []string {
	symbols := make([]string, len(variables))
	for i, v := range variables {
		symbols[i] = v.Symbol
	}
	return symbols
}

// VariableCells has a cell for each of the variables.
func VariableCells(variables []quantity.Variable, p model.Policy) []string {
	cells := make([]string, len(variables))
	for i, v := range variables {
		cells[i] = VariableCell(v, p)
	}
	return cells
}

// VariableCell is blank for a channel that is off.
func VariableCell(v quantity.Variable, p model.Policy) string {
	if !v.UsedBy(p) {
		return ""
	}
	return Number(v.Of(p))
}
