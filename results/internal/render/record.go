package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/fit"
)

// rough has the two digits that a fitted value is good for.
func rough(x float64) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 2, 64), 64)
	return Number(x)
}

func estimateOf(r fit.Result, leaf string) fit.Estimate {
	return r.Estimates[slices.IndexFunc(r.Estimates, func(e fit.Estimate) bool { return strings.HasSuffix(e.Key, "."+leaf) })]
}

func span(low, high int) string {
	if low == high {
		return Count(float64(low))
	}
	return Count(float64(low)) + " to " + Count(float64(high))
}

// FitHeadline is what a fit expects of the next year, and at once whether such forecasts have done badly.
func FitHeadline(r fit.Result) string {
	if r.Satellites == r.Ended {
		return "Every satellite of the record had ended by " + r.Until + ", so the fit is for a fleet like it."
	}
	next, doubt := r.Forecast[0], ""
	if r.PoorBacktest {
		doubt = ", but the backtest is poor"
	}
	return fmt.Sprintf("Of the %s working on %s, expect %s to end within a year%s.", Counted(r.Satellites-r.Ended, "satellite", "satellites"), r.Until, span(next.P5, next.P95), doubt)
}

// RecordInWords echoes what was read.
func RecordInWords(r fit.Result) string {
	ended := Counted(r.Ended, "has", "have") + " ended"
	switch {
	case r.Ended == 0:
		ended = "none has ended"
	case r.Retired > 0:
		ended += fmt.Sprintf(", %s of them by retirement", Count(float64(r.Retired)))
	}
	lived := Count(r.SatelliteYears)
	if r.SatelliteYears < 10 {
		lived = rough(r.SatelliteYears)
	}
	return fmt.Sprintf("The record has %s and %s satellite-years; %s. The oldest reached %.1f years.", Counted(r.Satellites, "satellite", "satellites"), lived, ended, r.OldestYears)
}

// BacktestInWords says how past forecasts would have fared.
func BacktestInWords(r fit.Result) string {
	inside := 0
	for _, t := range r.Backtest {
		if t.Inside {
			inside++
		}
	}
	count := fmt.Sprintf("forecasts from the record before each past year held the true count in %d of %s", inside, Counted(len(r.Backtest), "year", "years"))
	switch {
	case len(r.Backtest) == 0:
		return "The record is too short for a backtest, so these forecasts are untried."
	case r.PoorBacktest:
		return "The backtest is poor: " + count + ", where 9 in 10 are meant. This fleet does not follow the model well, so take the ranges as too narrow."
	default:
		return "In the backtest, " + count + "; the aim is 9 in 10."
	}
}

// Finding is one thing that a record shows or cannot show.
type Finding struct{ Topic, Text string }

// Findings says what the record shows of each way to fail.
func Findings(r fit.Result) []Finding {
	rate, early, spread := estimateOf(r, "failure_rate_per_year"), estimateOf(r, "early_loss_chance"), estimateOf(r, "yearly_spread")
	random := fmt.Sprintf("They come at %s to %s in 100 satellite-years.", rough(100*rate.Low), rough(100*rate.High))
	if r.Ended == r.Retired {
		random = fmt.Sprintf("With no failure, the record gives only an upper range: up to %s in 100 satellite-years. That is not a rate of 0.", rough(100*rate.High))
	}
	years := fmt.Sprintf("The rate moves by %s to %s %% from year to year.", rough(100*spread.Low), rough(100*spread.High))
	if !r.SpreadShown {
		years = fmt.Sprintf("The record says little of good and bad years, so the rate is taken to move by %s to %s %%, much as in other fleets.", rough(100*spread.Low), rough(100*spread.High))
	}
	return []Finding{
		{"Random failures.", random},
		{"Wear-out.", wearInWords(r)},
		{"Early losses.", fmt.Sprintf("The chance of losing a new satellite is put at %s %%, and may be up to %s %%.", rough(100*early.Value), rough(100*early.High))},
		{"Good and bad years.", years},
	}
}

func wearInWords(r fit.Result) string {
	kept := ""
	if len(r.Kept) > 0 {
		kept = " Kept from the base: " + List(r.Kept) + "."
	}
	if r.WearOut == fit.NotShown {
		return fmt.Sprintf("The record shows none up to %.1f years of age, and can tell nothing of later ages.%s", r.OldestYears, kept)
	}
	scale := estimateOf(r, "weibull_scale_years")
	opening := map[fit.WearOut]string{
		fit.Shown:     "The record shows it",
		fit.Suggested: "The record suggests it, though chance could explain as much",
		fit.Outlived:  "The fleet has outlived the base's wear-out, so a later one takes its place",
	}[r.WearOut]
	beyond := ""
	if scale.Low > r.OldestYears {
		beyond = " No satellite has been that old, so this is an extrapolation."
	}
	return fmt.Sprintf("%s. Alone, it would end 63 %% of satellites by an age between %.1f and %.1f years.%s%s", opening, scale.Low, scale.High, beyond, kept)
}

// EstimateRows is a table of the fitted keys, with its header.
func EstimateRows(r fit.Result) [][]string {
	rows := [][]string{{"key", "value", "low", "high"}}
	for _, e := range r.Estimates {
		rows = append(rows, []string{e.Key, Significant(e.Value, 3), Significant(e.Low, 3), Significant(e.High, 3)})
	}
	return rows
}

// ForecastRows is a table of the ends to come, with its header.
func ForecastRows(r fit.Result) [][]string {
	rows := [][]string{{"years on", "mean", "median", "9 times in 10"}}
	for _, f := range r.Forecast {
		rows = append(rows, []string{strconv.Itoa(f.Years), fmt.Sprintf("%.1f", f.Mean), Count(float64(f.P50)), span(f.P5, f.P95)})
	}
	return rows
}

// BacktestRows is a table of past forecasts, with its header.
func BacktestRows(r fit.Result) [][]string {
	rows := [][]string{{"year", "working", "forecast", "ended", "inside"}}
	for _, t := range r.Backtest {
		rows = append(rows, []string{strconv.Itoa(t.Year), Count(float64(t.Working)), span(t.P5, t.P95), Count(float64(t.Actual)), map[bool]string{true: "yes", false: "no"}[t.Inside]})
	}
	return rows
}

// PlainWeibull gives the fit that reliability engineers know.
func PlainWeibull(r fit.Result) string {
	if w := r.Weibull; w != nil {
		return fmt.Sprintf("One plain Weibull life, by maximum likelihood, has a scale of %s years and a shape of %s.", Significant(w.ScaleYears, 3), Significant(w.Shape, 3))
	}
	return "A plain Weibull fit has no maximum, as it needs a failure before the oldest age."
}
