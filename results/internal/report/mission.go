package report

import (
	"fmt"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// decided gives a page the decision of a plan, and the first of its figures.
// A steady state has neither.
func decided(p *page.Page, s model.Scenario, plan render.Plan) {
	for _, step := range plan.Steps() {
		fact := page.Fact{Label: step.Label, Value: capital(step.Gist) + " " + step.Rest}
		if step.Verdict != "" {
			fact.Tone = toneOf(step.Verdict)
		}
		if step.Limit != "" {
			fact.Note = termOf(s, step.Limit)
		}
		p.Steps = append(p.Steps, fact)
	}
	if plan.Outlook != nil && len(plan.Outlook.WithoutOrders.ByYear) > 0 {
		p.Lead = []chart.Figure{workingByDate(plan)}
	} else if len(plan.ByYear()) > 0 {
		p.Lead = []chart.Figure{spendingByYear(plan)}
	}
}

// decisionInWords is a mission's headline.
func decisionInWords(plan render.Plan) string {
	cost := fmt.Sprintf("The %s strategy has %s.", plan.Policy.Strategy, render.CostOverTime(*plan.Policy))
	if !plan.Ordering {
		return cost
	}
	cost = "The whole plan has " + render.CostOverTime(*plan.Policy) + "."
	if musd := plan.FirstMUSD(); musd > 0 {
		return "Commit " + render.Money(musd) + " M$ now. " + cost
	}
	return "Order nothing now. " + cost
}

// planSections follow a decision, with the detail of each of its steps. A steady state has none.
func planSections(s model.Scenario, plan render.Plan) (sections []page.Section) {
	if plan.Policy == nil || plan.Policy.MissionTotals == nil {
		return nil
	}
	e := *plan.Policy
	orders := page.Section{Title: "The plan", List: render.PolicyWords(e), Text: sentences([]string{
		plan.FleetInWords(), paragraph("the strategy is "+string(e.Strategy), strategyInWords(e)),
	})}
	if plan.Ordering {
		orders.Figures = slices.Concat(fleetAvailability(s, plan), launchTimeline(s, plan))
		orders.Tables = slices.Concat(tableOf("Order now", plan.OrderRows(), ""), tableOf("Later launches", plan.LaunchRows(), render.LaunchesNote))
	}
	if len(s.Groups()) > 0 {
		orders.Figures = append(orders.Figures, agesByPlane(s, e.Policy))
	}
	sections = append(sections, orders)
	if len(plan.ByYear()) > 0 {
		sections = append(sections, yearSection(s, plan))
	}
	return slices.Concat(sections, uncertaintySections(plan), variationSections(plan))
}

// tableOf is a table from rows that begin with their header, or none if that is all.
func tableOf(title string, rows [][]string, note string) []page.Table {
	if len(rows) < 2 {
		return nil
	}
	if len(rows) > 1+mostRows {
		rows, note = rows[:1+mostRows], fmt.Sprintf("These are the first %d; the run's folder has all. %s", mostRows, note)
	}
	return []page.Table{{Title: title, Header: rows[0], Rows: rows[1:], Note: note, Folded: len(rows) > 1+longestOpen}}
}

func yearSection(s model.Scenario, plan render.Plan) page.Section {
	rows, note := plan.YearRows(false)
	section := page.Section{
		Title: "Year by year", Text: []string{paragraph(render.Each(plan.YearlyService(), func(limit quantity.Limit) string { return termOf(s, limit.Name) })...)},
		Tables: tableOf("Each year", rows, "Means, unless a percentile is named. years.csv has the whole table. "+note),
	}
	if plan.Outlook != nil {
		section.Figures = append(section.Figures, spendingByYear(plan))
	}
	for _, limit := range plan.YearlyService() {
		switch limit.Name {
		case model.ShortageLimit:
			f := bandByYear(plan, func(y simulate.Year) simulate.Band { return y.Shortage })
			f.Name, f.Title, f.Y = "shortage-by-year", "Shortage by year", shortageAxis
			f.Y.Zero = true
			section.Figures = append(section.Figures, withLimit(f, plan, limit.Name))
		case model.AvailabilityLimit:
			f := chart.Figure{
				Name: "availability-by-year", Title: "Availability by year", Caption: "The mean over planes and missions.", X: yearAxis(plan), Y: axisOf(limit.On),
				Series: []chart.Series{meanByYear(plan, plan.ByYear(), func(y simulate.Year) float64 { return y.Availability })},
			}
			section.Figures = append(section.Figures, withLimit(f, plan, limit.Name))
		default:
		}
	}
	return section
}

// methodSection keeps the noise of sampling apart from the spread between missions.
func methodSection(s model.Scenario, e model.Evaluation, checked *optimize.Checked) page.Section {
	section := page.Section{Title: "Method", Tables: serviceTables(e, checked)}
	if checked != nil {
		section.Text = []string{paragraph(
			"every figure is from "+render.Simulated(checked.Simulated)+", each followed from its first day",
			"the intervals here are the noise of that sampling: they say how well a mean is known, and not how far one mission may stray from it"),
			serviceInWords(s, e), verdictInWords(e, checked)}
	}
	return section
}
