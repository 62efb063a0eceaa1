package report

import (
	"fmt"
	"strings"

	"github.com/orbitspare/orbitspare/fit"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// unbrokenHyphen keeps a date on one line.
const unbrokenHyphen = "\u2011"

// Fit is the report of a fleet's record.
func Fit(r fit.Result) page.Page {
	p := page.Page{
		Kind: "fit", Headline: strings.ReplaceAll(render.FitHeadline(r), "-", unbrokenHyphen), Lead: []chart.Figure{survivalFigure(r)},
		Answer: []string{render.RecordInWords(r)}, Notices: caveatNotices(r.Caveats),
		Steps: []page.Fact{{Label: "Track record.", Value: render.BacktestInWords(r)}},
	}
	if r.PoorBacktest {
		p.Steps[0].Tone = page.Bad
	}
	for _, finding := range render.Findings(r) {
		p.Steps = append(p.Steps, page.Fact{Label: finding.Topic, Value: finding.Text})
	}
	table := func(title string, rows [][]string, note string) page.Table {
		return page.Table{Title: title, Header: rows[0], Rows: rows[1:], Note: note}
	}
	past := page.Section{Title: "The record, year by year", Figures: []chart.Figure{endsFigure(r)}}
	if len(r.Backtest) > 0 {
		trials := table("The backtest", render.BacktestRows(r), "Satellites that were retired in a year are left out of it.")
		trials.Folded = true
		past.Figures, past.Tables = append(past.Figures, backtestFigure(r)), []page.Table{trials}
	}
	p.Sections = []page.Section{{
		Title: "What to plan with",
		Text:  []string{"The run's folder has these keys as fitted.toml. Fit and plan again each year: a policy does not learn, but you can."},
		Tables: []page.Table{
			table("Fitted keys", render.EstimateRows(r), "Each range holds the truth about 9 times in 10. "+render.PlainWeibull(r)),
			table("Ends among those that work now", render.ForecastRows(r), "Counted from "+r.Until+", with nothing launched."),
		},
	}, past}
	return p
}

// FitAssumptions are what a fit takes for granted.
func FitAssumptions() []string {
	return []string{
		"All the satellites are alike, and the next ones will be like them.",
		"The record has every end up to its last day. Ends that are entered late, or never, make the rate too low.",
		"Spares count as working, and age as fast.",
		"Ends in the first half year, beyond those of the random rate, are early losses.",
		"One year is good or bad independently of the last, so a trend, such as the solar cycle's, is not followed.",
	}
}

func survivalFigure(r fit.Result) chart.Figure {
	points := func(curve []fit.Survival) []chart.Point {
		return render.Each(curve, func(s fit.Survival) chart.Point {
			return chart.Point{X: s.AgeYears, Y: 100 * s.Share, Low: 100 * s.Low, High: 100 * s.High}
		})
	}
	// A staircase without markers, which would read as ends.
	var stairs []chart.Point
	for i, point := range points(r.Survival) {
		if i > 0 {
			stairs = append(stairs, chart.Point{X: point.X, Y: stairs[len(stairs)-1].Y})
		}
		stairs = append(stairs, point)
	}
	return chart.Figure{
		Name: "survival", Title: "Satellites that reach each age",
		Caption: "The record's Kaplan-Meier curve, in which retirements are not failures, over the fitted curve and its 90 % band. " +
			"The band is for the true curve: that of a small fleet, or of a few bad years, can stray outside it.",
		X: chart.Axis{Label: "Age", Unit: "years", Zero: true}, Y: chart.Axis{Label: "Still working", Unit: "%"},
		Series: []chart.Series{
			{Name: "fitted", Kind: chart.Ribbon, Color: chart.Indigo, Dash: chart.Dashed, Points: points(r.FittedSurvival)},
			{Name: "record", Kind: chart.Line, Color: chart.Black, Points: stairs},
		},
		Rules: []chart.Rule{{Vertical: true, Value: r.OldestYears, Label: "oldest"}},
	}
}

func endsFigure(r fit.Result) chart.Figure {
	bars := func(name string, color chart.Color, count func(fit.Year) int) chart.Series {
		return chart.Series{Name: name, Kind: chart.Stack, Color: color, Points: render.Each(r.ByYear, func(y fit.Year) chart.Point {
			return chart.Point{X: float64(y.Year), Y: float64(count(y)), Tip: fmt.Sprintf("%d, with %s satellite-years", y.Year, render.Count(y.SatelliteYears))}
		})}
	}
	figure := chart.Figure{
		Name: "ends-by-year", Title: "Ends in each year", Caption: "The last year is counted up to " + r.Until + ".",
		X: chart.Axis{Label: "Year", Integer: true}, Y: chart.Axis{Label: "Satellites", Integer: true, Zero: true, Reach: 1},
		Series: []chart.Series{bars("failed", chart.Indigo, func(y fit.Year) int { return y.Failed })},
	}
	if r.Retired > 0 {
		figure.Series = append(figure.Series, bars("retired", chart.Sand, func(y fit.Year) int { return y.Retired }))
	}
	return figure
}

func backtestFigure(r fit.Result) chart.Figure {
	forecast := chart.Series{Name: "forecast", Kind: chart.Dots, Color: chart.Indigo, Marker: chart.Ring}
	inside := chart.Series{Name: "ended", Kind: chart.Dots, Color: chart.Black}
	outside := chart.Series{Name: "ended, outside the band", Kind: chart.Dots, Color: chart.Amber, Marker: chart.Diamond}
	for _, t := range r.Backtest {
		forecast.Points = append(forecast.Points, chart.Point{X: float64(t.Year), Y: float64(t.P50), Low: float64(t.P5), High: float64(t.P95)})
		if actual := (chart.Point{X: float64(t.Year), Y: float64(t.Actual)}); t.Inside {
			inside.Points = append(inside.Points, actual)
		} else {
			outside.Points = append(outside.Points, actual)
		}
	}
	figure := chart.Figure{
		Name: "backtest", Title: "Past forecasts beside what happened",
		Caption: "Each forecast is fitted to the record up to 1 January, for the satellites then working. Its bar is the 90 % band.",
		X:       chart.Axis{Label: "Year", Integer: true}, Y: chart.Axis{Label: "Ends in the year", Integer: true, Zero: true, Reach: 1},
	}
	for _, series := range []chart.Series{forecast, inside, outside} {
		if len(series.Points) > 0 {
			figure.Series = append(figure.Series, series)
		}
	}
	return figure
}
