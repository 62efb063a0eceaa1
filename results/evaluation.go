package results

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// WriteEvaluation writes one policy's costs, service and constraints.
func WriteEvaluation(w io.Writer, format Format, e model.Evaluation) error {
	switch format {
	case JSON:
		return render.JSON(w, e)
	case CSV:
		return render.CSV(w, render.EvaluationColumns(), [][]string{render.EvaluationCells(&e)})
	default:
		return render.Evaluation(w, e)
	}
}

// EvaluationWriter writes any number of evaluations in constant memory, one to
// a line: as rows of a table or of CSV, or as the items of a JSON array.
type EvaluationWriter struct {
	out     *bufio.Writer
	format  Format
	csv     *render.CSVWriter
	written int
}

// NewEvaluationWriter begins a list of evaluations. The caller must Close it.
func NewEvaluationWriter(w io.Writer, format Format) *EvaluationWriter {
	list := &EvaluationWriter{out: bufio.NewWriterSize(w, 64<<10), format: format}
	// The buffer keeps a write's error for the next Write or Close.
	switch format {
	case JSON:
		_ = list.out.WriteByte('[')
	case CSV:
		list.csv = render.NewCSV(list.out, render.EvaluationColumns())
	default:
		_ = list.writeRow("strategy", []string{"r_d", "q_d", "r_i", "q_i", "r_p", "q_p", "n_p", "h_p_km"},
			"M$/day", "M$/year", "shortage", "stockout", "feasible")
	}
	return list
}

// Write adds an evaluation to the list.
func (l *EvaluationWriter) Write(e model.Evaluation) error {
	l.written++
	switch l.format {
	case JSON:
		return l.writeItem(e)
	case CSV:
		return l.csv.Write(render.EvaluationCells(&e))
	}
	verdict := "yes"
	if !e.Feasible {
		verdict = "no: " + strings.Join(render.BrokenNames(e), ", ")
	}
	return l.writeRow(string(e.Strategy), render.PolicyCells(e.Policy), render.Figure(e.Cost.Total),
		render.Figure(e.Cost.Total*model.DaysPerYear), render.Figure(e.Shortage), render.Figure(e.Stockout), verdict)
}

func (l *EvaluationWriter) writeItem(e model.Evaluation) error {
	item, err := json.Marshal(e)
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

// writeRow has fixed widths, since fitting them would mean keeping every row.
func (l *EvaluationWriter) writeRow(strategy string, p []string, daily, yearly, shortage, stockout, verdict string) error {
	_, err := fmt.Fprintf(l.out, "%-8s %4s %4s %4s %4s %4s %4s %4s %7s %9s %8s %9s %9s  %s\n",
		strategy, p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7], daily, yearly, shortage, stockout, verdict)
	return err
}

// Close ends the list and flushes it. It does not close the underlying writer.
func (l *EvaluationWriter) Close() error {
	switch l.format {
	case JSON:
		_, _ = l.out.WriteString("\n]\n")
	case CSV:
		if err := l.csv.Flush(); err != nil {
			return err
		}
	}
	return l.out.Flush()
}
