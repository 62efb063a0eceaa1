package report

import (
	"fmt"
	"strconv"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

var yearAxis = chart.Axis{Label: "Year of the mission", Integer: true}

// decisionInWords is a mission's policy in a headline: "deploy 1 spare in each plane and never launch again".
func decisionInWords(e model.Evaluation) string {
	then := map[model.Strategy]string{
		model.Direct: "resupply by direct launch", model.Indirect: "resupply from parking orbits",
		model.Hybrid: "resupply both directly and from parking orbits", model.Spares: "never launch again",
	}[e.Strategy]
	return fmt.Sprintf("deploy %s in each plane and %s, at %s", render.Spares(e.Policy.InitialSpares), then, render.CostOverTime(e))
}

func missionFacts(e model.Evaluation, checked *optimize.Checked) []page.Fact {
	facts := []page.Fact{
		{Label: "Spares to deploy", Value: strconv.Itoa(e.Policy.InitialSpares) + " a plane"},
		{Label: "Present value", Value: figure(e.PresentMUSD) + "\u00a0M$", Note: "simulated"},
		{Label: "Yearly budget", Value: figure(yearly(e.Cost.Total)) + "\u00a0M$", Note: "on average"},
	}
	if checked == nil {
		return facts
	}
	r := checked.Simulated
	if r.InitialSparesMUSD > 0 {
		facts[0].Note = figure(r.InitialSparesMUSD) + " M$, on day 0"
	}
	facts[1].Note = render.Interval(r.PresentMUSD) + ", with 95 % confidence"
	if mean, riskiest, known := analysis.LaterYears(r); known && r.PeakSpendingYear == 1 {
		facts[2].Note = fmt.Sprintf("on average; after year 1 it is %s, and up to %s at the 95th percentile", figure(mean), figure(riskiest.SpendingMUSD.P95))
	} else if r.PeakSpendingYear >= 1 && r.PeakSpendingYear <= len(r.ByYear) {
		peak := r.ByYear[r.PeakSpendingYear-1]
		facts[2].Note = fmt.Sprintf("on average; %s in year %d at the 95th percentile", figure(peak.SpendingMUSD.P95), peak.Year)
	}
	if worst, known := analysis.WorstYear(r); known {
		facts = append(facts, page.Fact{
			Label: "Worst year", Value: "Year " + strconv.Itoa(worst.Year), Note: "shortage " + figure(worst.Shortage.Mean),
		})
	}
	return facts
}

// yearSections is the section on a mission's years, or none for a steady state.
func yearSections(e model.Evaluation, checked *optimize.Checked) []page.Section {
	if checked == nil || len(checked.Simulated.ByYear) == 0 {
		return nil
	}
	r, color := checked.Simulated, chart.StrategyColor(e.Strategy)
	const band = "The band holds 90 % of the missions, from the 5th percentile to the 95th."

	spending := byYear(r, color, func(y simulate.Year) simulate.Band { return y.SpendingMUSD })
	spending.Name, spending.Title, spending.Y = "spending-by-year", "Spending by year", chart.Axis{Label: "Spending", Unit: "M$", Zero: true}
	spending.Caption = band + " Year 1 includes the spares deployed on day 0. There is no interest."

	shortage := byYear(r, color, func(y simulate.Year) simulate.Band { return y.Shortage })
	shortage.Name, shortage.Title, shortage.Y = "shortage-by-year", "Shortage by year", shortageAxis
	shortage.Y.Zero, shortage.Caption, shortage.Rules = true, band, limitRules(e, model.ShortageLimit, false)
	if worst, known := analysis.WorstYear(r); known {
		shortage.Marks = []chart.Mark{{X: float64(worst.Year), Y: worst.Shortage.Mean, Label: "worst year"}}
	}

	availability := chart.Figure{
		Name: "availability-by-year", Title: "Availability by year", Caption: "The mean over planes and missions.",
		X: yearAxis, Y: axisOf(quantity.LimitOf(model.AvailabilityLimit).On), Rules: limitRules(e, model.AvailabilityLimit, false),
		Series: []chart.Series{{Kind: chart.LineDots, Color: color}},
	}
	table := page.Table{
		Title: "Each year", Folded: len(r.ByYear) > 20, Note: "Means, unless a percentile is named. The worst year is in bold. years.csv has the whole table.",
		Header: []string{"Year", "Spending (M$)", "95th percentile", "Launches", "Satellites built", "Shortage", "95th percentile", "Availability"},
		Marked: []int{r.WorstYear - 1},
	}
	for _, year := range r.ByYear {
		availability.Series[0].Points = append(availability.Series[0].Points, chart.Point{X: float64(year.Year), Y: year.Availability})
		table.Rows = append(table.Rows, render.YearCells(r, year))
	}
	return []page.Section{{
		Title:   "Year by year",
		Text:    []string{sentence("Over %s. A limit applies to the mean over the whole mission, so single years may pass it", render.Simulated(r))},
		Figures: []chart.Figure{spending, shortage, availability}, Tables: []page.Table{table},
	}}
}

func byYear(r simulate.Result, color chart.Color, of func(simulate.Year) simulate.Band) chart.Figure {
	median := chart.Series{Name: "median and band", Kind: chart.Ribbon, Color: color, Dash: chart.Dotted}
	mean := chart.Series{Name: "mean", Kind: chart.LineDots, Color: color}
	for _, year := range r.ByYear {
		x, band := float64(year.Year), of(year)
		median.Points = append(median.Points, chart.Point{X: x, Y: band.P50, Low: band.P5, High: band.P95})
		mean.Points = append(mean.Points, chart.Point{X: x, Y: band.Mean})
	}
	return chart.Figure{X: yearAxis, Series: []chart.Series{median, mean}}
}
