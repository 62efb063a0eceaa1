package paper

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
	"github.com/orbitspare/orbitspare/results/internal/report"
)

// WriteValidation writes a validation. Its CSV has a row for each case.
func WriteValidation(w io.Writer, format results.Format, v Validation) error {
	switch format {
	case results.JSON:
		return render.JSON(w, v)
	case results.CSV:
		header, rows := v.caseRows()
		return render.CSV(w, header, rows)
	default:
		return writeSections(w, v.sections())
	}
}

// ValidationTables gives the CSV files of a validation. Only speed.csv varies
// from run to run.
func ValidationTables(v Validation) []results.File {
	header, rows := v.caseRows()
	return []results.File{csvFile("cases.csv", header, rows), v.errorsFile(), speedFile(v.Speed)}
}

// ValidationReport draws report.html and figures/ for a validation.
func ValidationReport(_ context.Context, origin results.Origin, v Validation) ([]results.File, error) {
	return draw(origin, v.page())
}

func draw(origin results.Origin, p page.Page) ([]results.File, error) {
	p.Run = report.Run(origin.Scenario, origin.Command, origin.Version)
	return p.Files()
}

func csvFile(name string, header []string, rows [][]string) results.File {
	var data bytes.Buffer
	_ = render.CSV(&data, header, rows) // a Buffer cannot fail
	return results.File{Name: name, Data: data.Bytes()}
}

func numbers(values ...float64) []string {
	cells := make([]string, len(values))
	for i, value := range values {
		cells[i] = render.Number(value)
	}
	return cells
}

// optional is blank for nil.
func optional(value *float64) string {
	if value == nil {
		return ""
	}
	return render.Number(*value)
}

func (v Validation) caseRows() (header []string, rows [][]string) {
	header = slices.Concat(
		[]string{"case", "status", "failure_rate_per_year", "direct_fixed_delay_days", "direct_mean_wait_days", "indirect_fixed_delay_days", "indirect_mean_wait_days"},
		render.Steady.Symbols(), []string{"years"})
	for _, f := range comparedFigures {
		for _, source := range []string{"model", "simulated", "low", "high", "continuous", "full", "approx"} {
			header = append(header, f.Name+"_"+source)
		}
	}
	header = append(header, "parking_chains", "reason", "method_failure", "caveats")
	for _, c := range v.Cases {
		rows = append(rows, append(caseCells(c), render.Caveats(v.Caveats)))
	}
	return header, rows
}

func caseCells(c Case) []string {
	cells := slices.Concat([]string{strconv.Itoa(c.Number), string(c.Status)},
		numbers(c.FailureRatePerYear, c.DirectFixedDelayDays, c.DirectMeanWaitDays, c.IndirectFixedDelayDays, c.IndirectMeanWaitDays),
		render.Steady.Values(&model.Evaluation{Policy: c.Policy}), numbers(c.Years))
	for i, simulated := range listed(c.Simulated) {
		known := numbers(listed(c.Model)[i], simulated.Mean, simulated.Low, simulated.High)
		if c.Status == Failed {
			clear(known)
		} else if c.Years == 0 {
			clear(known[1:])
		}
		cells = append(cells, known...)
		for _, other := range []*Figures[float64]{c.Continuous, c.Full, c.Approx} {
			var value *float64
			if other != nil {
				value = &listed(*other)[i]
			}
			cells = append(cells, optional(value))
		}
	}
	return append(cells, optional(c.ParkingChains), c.Reason, c.MethodFailure)
}

func (v Validation) errorsFile() results.File {
	pair := func(p *MeanAndP95) []string {
		if p == nil {
			return []string{"", ""}
		}
		return numbers(p.Mean, p.P95)
	}
	var rows [][]string
	add := func(comparison string, errorRows ...ErrorRow) {
		for _, row := range errorRows {
			outside := ""
			if row.Noise != nil {
				outside = strconv.Itoa(row.Outside)
			}
			rows = append(rows, slices.Concat(
				[]string{comparison, row.Figure, strconv.FormatBool(row.Relative), strconv.FormatBool(row.Resolved), strconv.Itoa(row.Cases)},
				numbers(row.Mean, row.P95, row.Max), pair(row.Noise), []string{outside}, pair(row.Published)))
		}
	}
	add("model_vs_simulation", v.Errors...)
	add("continuous_vs_simulation", v.ContinuousErrors...)
	add("screened_vs_simulation", v.ScreenedErrors...)
	add("approx_vs_full", v.ApproxErrors...)
	if v.ParkingChains.Cases > 0 {
		add("event_based_vs_stepped", ErrorRow{Figure: "parking_law", Spread: v.ParkingChains})
	}
	return csvFile("errors.csv", []string{"comparison", "figure", "relative", "resolved", "cases", "mean", "p95", "max",
		"noise_mean", "noise_p95", "outside", "published_mean", "published_p95"}, rows)
}

func speedFile(s Speed) results.File {
	var rows [][]string
	if s.ApproxSpeedUp > 0 {
		rows = [][]string{
			{string(model.Approx), strconv.Itoa(s.Cases), render.Number(s.ApproxSpeedUp), strconv.Itoa(publishedSpeedUp)},
			{string(model.Fast), strconv.Itoa(s.Cases), render.Number(s.FastSpeedUp), ""},
		}
	}
	return csvFile("speed.csv", []string{"method", "cases", "speed_up_over_full", "published"}, rows)
}
