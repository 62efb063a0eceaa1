package results

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/safe"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// EvaluationWriter writes any number of evaluations in constant memory, one to
// a line: as rows of a table or of CSV, or as the items of a JSON array.
type EvaluationWriter struct {
	out    *bufio.Writer
	format Format
	basis  *render.Basis
	// keys is a pointer, so that the writer stays comparable.
	keys    *[]string
	csv     *render.CSVWriter
	written int
	// availability is whether the table has that column, which the first row settles.
	availability bool
	// ahead is whether it has the columns of a plan, which it gains with the first row that is one.
	ahead bool
}

// NewEvaluationWriter begins a list of evaluations. The caller must Close it.
func NewEvaluationWriter(w io.Writer, format Format) *EvaluationWriter {
	return NewEvaluationList(w, format, false, nil)
}

// NewEvaluationList is [NewEvaluationWriter] for rows that may be missions, and
// may each have their own value of some scenario keys.
func NewEvaluationList(w io.Writer, format Format, mission bool, keys []string) *EvaluationWriter {
	list := &EvaluationWriter{out: bufio.NewWriterSize(w, 64<<10), format: format, basis: render.BasisFor(mission), keys: &keys}
	// The buffer keeps a write's error for the next Write or Close.
	switch format {
	case JSON:
		_ = list.out.WriteByte('[')
	case CSV:
		list.csv = render.NewCSV(list.out, list.row(nil, nil, keys).Header())
	}
	return list
}

// Write adds an evaluation to the list.
func (l *EvaluationWriter) Write(e model.Evaluation) error {
	return l.WriteRow(optimize.Recommendation{Evaluation: e}, make([]string, len(*l.keys)))
}

// WriteRow adds an evaluation with its simulation, if it had one, and a value for each of the list's keys.
func (l *EvaluationWriter) WriteRow(r optimize.Recommendation, values []string) error {
	if len(values) != len(*l.keys) {
		return fmt.Errorf("%d values for %d scenario keys", len(values), len(*l.keys))
	}
	l.written++
	switch l.format {
	case JSON:
		return l.writeItem(r, values)
	case CSV:
		return l.csv.Write(l.row(&r.Evaluation, r.Checked, values).Cells())
	}
	if l.written == 1 {
		_, l.availability = quantity.LimitOf(model.AvailabilityLimit).In(&r.Evaluation)
	}
	if gains := !l.ahead && r.PlanTotals != nil; gains || l.written == 1 {
		l.ahead = gains
		l.writeHeader()
	}
	return l.writeLine(l.columns(r, values), func(c listColumn) string { return c.text })
}

func (l *EvaluationWriter) row(e *model.Evaluation, checked *optimize.Checked, values []string) render.Row {
	return evaluationRow(e, checked, l.basis).With(keyCells(*l.keys, values, 2)...)
}

func (l *EvaluationWriter) writeItem(r optimize.Recommendation, values []string) error {
	listed := struct {
		optimize.Recommendation
		Values map[string]json.RawMessage `json:"values,omitempty"`
	}{r, map[string]json.RawMessage{}}
	for i, key := range *l.keys {
		listed.Values[key] = jsonValue(values[i])
	}
	item, err := json.Marshal(listed)
	if err != nil {
		return err
	}
	separator := ",\n"
	if l.written == 1 {
		separator = "\n"
	}
	_, err = fmt.Fprintf(l.out, "%s%s", separator, item)
	return err
}

// jsonValue is a number if the text is a finite one, and otherwise a string.
func jsonValue(text string) json.RawMessage {
	if x, err := strconv.ParseFloat(text, 64); err == nil && render.Number(x) != "" {
		return json.RawMessage(render.Number(x))
	}
	quoted, _ := json.Marshal(text) // a string always encodes
	return quoted
}

// listColumn has a fixed width, since fitting it would mean keeping every row.
// Under zero, its text is set to the left.
type listColumn struct {
	heading, text string
	width         int
}

func (l *EvaluationWriter) columns(r optimize.Recommendation, values []string) []listColumn {
	columns := []listColumn{{"strategy", string(r.Strategy), -8}}
	add := func(heading, text string, width int) {
		columns = append(columns, listColumn{heading, text, max(width, len(heading))})
	}
	for _, v := range l.basis.Variables() {
		if l.ahead || variable.Rows[v].Scope < variable.Plan {
			add(v.Key(), render.VariableCell(v, &r.Evaluation), 0)
		}
	}
	if l.basis.Modelled {
		add("M$/year", render.Objective(r.Evaluation), 0)
	} else {
		add("present", render.Objective(r.Evaluation), 0)
		margin := ""
		if r.Checked != nil {
			margin = render.Margin(r.Simulated.PresentMUSD)
		}
		add("±", margin, 5)
	}
	add("shortage", render.Figure(r.Shortage), 9)
	if l.availability {
		add("available", render.Value(quantity.LimitOf(model.AvailabilityLimit).On, r.Availability), 0)
	} else if l.basis.Modelled {
		add("stockout", render.Figure(r.Stockout), 9)
	}
	for i, key := range *l.keys {
		add(safe.Text(key), safe.Text(values[i]), 0)
	}
	verdict := "yes"
	if !r.Feasible {
		verdict = "no: " + strings.Join(render.BrokenNames(r.Evaluation), ", ")
	} else if r.Checked != nil && r.Verdict.Overall() != optimize.Holds {
		verdict = string(r.Verdict.Overall())
	}
	return append(columns, listColumn{" feasible", " " + verdict, 0})
}

func (l *EvaluationWriter) writeHeader() {
	_ = l.writeLine(l.columns(optimize.Recommendation{}, *l.keys), func(c listColumn) string { return c.heading })
}

func (l *EvaluationWriter) writeLine(columns []listColumn, text func(listColumn) string) error {
	cells := render.Each(columns, func(c listColumn) string { return fmt.Sprintf("%*s", c.width, text(c)) })
	_, err := fmt.Fprintln(l.out, strings.Join(cells, " "))
	return err
}

// Close ends the list and flushes it. It does not close the underlying writer.
func (l *EvaluationWriter) Close() error {
	switch {
	case l.format == JSON:
		_, _ = l.out.WriteString("\n]\n")
	case l.format == CSV:
		if err := l.csv.Flush(); err != nil {
			return err
		}
	case l.written == 0:
		l.writeHeader()
	}
	return l.out.Flush()
}
