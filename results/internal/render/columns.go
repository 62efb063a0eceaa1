package render

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

// Cell is a value of a CSV table, under its column's name.
type Cell struct {
	Column, Text string
	// Release is the one that added the column. Cells of release 0 name the row.
	Release int
}

// Row is a row of a CSV table. Scripts count columns, so its cells are in the order of their releases.
type Row []Cell

// With adds cells, each after those of its own release.
func (r Row) With(cells ...Cell) Row {
	r = slices.Concat(r, cells)
	slices.SortStableFunc(r, func(a, b Cell) int { return a.Release - b.Release })
	return r
}

// Set replaces the text of a column.
func (r Row) Set(column, text string) {
	r[slices.IndexFunc(r, func(c Cell) bool { return c.Column == column })].Text = text
}

// Header names the row's columns.
func (r Row) Header() []string { return Each(r, func(c Cell) string { return c.Column }) }

// Cells is the row's text.
func (r Row) Cells() []string { return Each(r, func(c Cell) string { return c.Text }) }

// Each gives a text, a row or a point for each item.
func Each[T, Shown any](items []T, text func(T) Shown) (texts []Shown) {
	for _, item := range items {
		texts = append(texts, text(item))
	}
	return texts
}

// Row has an evaluation's cells, all blank for nil, and a table's own.
func (b *Basis) Row(e *model.Evaluation, own ...Cell) Row {
	row := make(Row, 0, len(evaluationColumns)+len(own))
	for _, c := range evaluationColumns {
		if c.release > 1 {
			row, own = append(row, own...), nil
		}
		if cell := (Cell{Column: c.name, Release: c.release}); c.scope <= b.Scope {
			if e != nil {
				cell.Text = c.text(e)
			}
			row = append(row, cell)
		}
	}
	return row.With()
}

// evaluationColumn is a leaf of an evaluation's JSON. A constraint's value is
// among the figures already, so it adds only NAME_limit and NAME_met.
type evaluationColumn struct {
	name    string
	release int
	scope   variable.Scope
	text    func(*model.Evaluation) string
}

var evaluationColumns = func() (columns []evaluationColumn) {
	add := func(name string, release int, scope variable.Scope, text func(*model.Evaluation) string) {
		columns = append(columns, evaluationColumn{name, release, scope, text})
	}
	addFigures := func(first bool) {
		for _, f := range quantity.Figures() {
			if f.Of != nil && first == (f.Release == 1) {
				add(f.Name, f.Release, f.Scope, func(e *model.Evaluation) string {
					if !f.In(e) {
						return ""
					}
					return Number(f.Of(e))
				})
			}
		}
	}
	add("strategy", 1, variable.Steady, func(e *model.Evaluation) string { return string(e.Strategy) })
	for v, row := range variable.Rows {
		add(row.Symbol, row.Release, row.Scope, func(e *model.Evaluation) string { return VariableCell(variable.ID(v), e) })
	}
	addFigures(true)
	add("feasible", 1, variable.Steady, func(e *model.Evaluation) string { return strconv.FormatBool(e.Feasible) })
	add("caveats", 2, variable.Steady, func(e *model.Evaluation) string { return Caveats(e.Caveats) })
	for _, l := range quantity.Limits() {
		addLimit := func(suffix string, text func(model.Constraint) string) {
			add(string(l.Name)+suffix, l.Release, l.On.Scope, func(e *model.Evaluation) string {
				if c, found := l.In(e); found {
					return text(c)
				}
				return ""
			})
		}
		addLimit("_limit", func(c model.Constraint) string { return Number(c.Limit) })
		addLimit("_met", func(c model.Constraint) string { return strconv.FormatBool(c.Met) })
	}
	addFigures(false)
	slices.SortStableFunc(columns, func(a, b evaluationColumn) int { return cmp.Or(a.release-b.release, int(a.scope-b.scope)) })
	return columns
}()

// EvaluationColumns is the header of a steady-state table whose own columns are all of the first release.
func EvaluationColumns(own ...string) []string { return plainRow(nil, own).Header() }

// EvaluationCells is a row under [EvaluationColumns].
func EvaluationCells(e *model.Evaluation, own ...string) []string { return plainRow(e, own).Cells() }

func plainRow(e *model.Evaluation, own []string) Row {
	row := Steady.Row(e)
	for _, text := range own {
		row = row.With(Cell{text, text, 1})
	}
	return row
}

// Caveats is one cell for all of them.
func Caveats(caveats []model.Caveat) string { return strings.Join(CaveatTexts(caveats), " | ") }

// CaveatTexts is each caveat in plain words.
func CaveatTexts(caveats []model.Caveat) []string {
	return Each(caveats, func(c model.Caveat) string { return c.Text })
}

// Variables lists those that a policy can have.
func (b *Basis) Variables() []variable.ID {
	return variable.Where(func(row variable.Row) bool { return row.Scope <= b.Scope })
}

// Symbols names the cells of [Basis.Values].
func (b *Basis) Symbols() []string { return variable.Symbols(b.Variables()) }

// Values has a cell for each variable.
func (b *Basis) Values(e *model.Evaluation) []string {
	return Each(b.Variables(), func(v variable.ID) string { return VariableCell(v, e) })
}

// VariableCell is blank where the variable's channel is off, or the variable is left out.
func VariableCell(v variable.ID, e *model.Evaluation) string {
	values, row := quantity.ValuesOf(e.Policy), &variable.Rows[v]
	if values.Uses(v) || row.Channel == "" && !row.Optional && row.Scope <= BasisOf(e).Scope {
		return Number(values[v])
	}
	return ""
}
