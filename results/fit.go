package results

import (
	"context"
	"io"
	"strconv"

	"github.com/orbitspare/orbitspare/fit"
	"github.com/orbitspare/orbitspare/internal/safe"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
	"github.com/orbitspare/orbitspare/results/internal/report"
)

// WriteFit writes what a fleet's record shows. Its CSV has a row for each fitted key.
func WriteFit(w io.Writer, format Format, r fit.Result) error {
	switch format {
	case JSON:
		return render.JSON(w, r)
	case CSV:
		return render.CSV(w, []string{"key", "value", "low", "high"}, render.Each(r.Estimates, func(e fit.Estimate) []string {
			return []string{e.Key, render.Number(e.Value), render.Number(e.Low), render.Number(e.High)}
		}))
	}
	var text render.Text
	text.Paragraph(render.FitHeadline(r), render.BacktestInWords(r), render.RecordInWords(r))
	text.Paragraph(render.Each(render.Findings(r), func(f render.Finding) string { return f.Topic + " " + f.Text })...)
	text.Table("Fitted keys, with ranges that hold the truth about 9 times in 10:", render.EstimateRows(r))
	text.Footnote(render.PlainWeibull(r))
	if r.Ended < r.Satellites {
		text.Table("Ends among those that work now:", render.ForecastRows(r))
	}
	return text.Write(w)
}

func forecastCells(f fit.Forecast) []string {
	return []string{strconv.Itoa(f.Years), render.Number(f.Mean), strconv.Itoa(f.P5), strconv.Itoa(f.P50), strconv.Itoa(f.P95)}
}

// WriteForecast writes a fit's forecast as CSV.
func WriteForecast(w io.Writer, r fit.Result) error {
	return render.CSV(w, []string{"years", "mean", "p5", "p50", "p95"}, render.Each(r.Forecast, forecastCells))
}

// WriteBacktest writes a fit's backtest as CSV.
func WriteBacktest(w io.Writer, r fit.Result) error {
	return render.CSV(w, []string{"year", "working", "years", "mean", "p5", "p50", "p95", "actual", "inside"}, render.Each(r.Backtest, func(t fit.Trial) []string {
		return append(append([]string{strconv.Itoa(t.Year), strconv.Itoa(t.Working)}, forecastCells(t.Forecast)...), strconv.Itoa(t.Actual), strconv.FormatBool(t.Inside))
	}))
}

// FitReport draws report.html and figures/ for a fit. Of the origin's scenario it uses only the name and the workers.
func FitReport(_ context.Context, origin Origin, r fit.Result) ([]File, error) {
	p := report.Fit(r)
	p.Run = page.Run{
		ScenarioName: safe.Text(origin.Scenario.Name), Assumptions: report.FitAssumptions(),
		Command: origin.Command, Version: origin.Version, Seed: r.Seed, Workers: origin.Scenario.Search.Workers,
	}
	return p.Files()
}
