package report

import (
	"fmt"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// Simulation is the report of one policy in the model and in simulation or, in a mission, in simulation alone.
func Simulation(s model.Scenario, e model.Evaluation, checked optimize.Checked, said campaign.Answer, study analysis.Study) page.Page {
	r, modelled := checked.Simulated, render.BasisOf(&e).Modelled
	p := page.Page{Kind: "simulate", Notices: caveatNotices(said.Caveats), Answer: []string{paragraph("the policy is "+string(e.Strategy), ruleInWords(e))}}
	if !e.Feasible && modelled {
		p.Notices = append(p.Notices, sentence("By the model this policy is not feasible: %s", render.Broken(e)))
	}
	if r.Stopped == simulate.Interrupted {
		p.Notices = append(p.Notices, resumeAdvice)
	}
	if r.Runs < 2 {
		p.Headline = "The simulation stopped before it had measured anything."
		if modelled {
			p.Answer, p.Facts = append(p.Answer, serviceInWords(s, e)), facts(e, nil, notSimulatedFact, nil)
			p.Sections = []page.Section{{Title: "The model alone", Tables: []page.Table{limitsTable(e, nil)}}}
		}
		return p
	}

	p.Headline = render.SimulationInWords(e, checked)
	laws := lawFigures(s, e, study.Laws, r.Laws)
	if !modelled {
		plan, method := render.PlanOf(&e, &checked, said.Outlook), methodSection(s, e, &checked)
		decided(&p, s, plan)
		p.Answer = []string{paragraph(append(plan.CostInWords(), render.LeftOut(said.LeftOut))...)}
		p.Sections = append(planSections(s, plan), page.Section{
			Title: "Cost and stock", Figures: append([]chart.Figure{costSplit(e)}, laws...), Tables: sideBySide([]string{"Mean"}, []*model.Evaluation{&e})[2:],
		}, worstCase(s, r), method, inputsSection(s))
		return p
	}
	measured := analysis.Pairs(&e, &r)
	p.Facts = facts(e, &checked, simulationFact(e, &checked), said.Caveats)
	p.Facts[0].Label, p.Facts[0].Note = "Cost by the model", "simulated "+render.Interval(measured[0].Simulated)
	p.Answer = append(p.Answer, paragraph(serviceInWords(s, e), verdictInWords(e, &checked), render.LeftOut(said.LeftOut)))
	p.Sections = []page.Section{{
		Title: "Model against simulation", Figures: append([]chart.Figure{differences(measured)}, laws...),
		Text: []string{sentence("The simulation follows the whole constellation, over %s in %s. Each run first warms up for %s years",
			render.Simulated(r), counted(r.Runs, "run", "independent runs"), brief(r.WarmUpYears))},
		Tables: append([]page.Table{measuresTable(measured)}, serviceTables(e, &checked)...),
	}, worstCase(s, r), inputsSection(s)}
	return p
}

func differences(measures []analysis.Pair) chart.Figure {
	f := chart.Figure{
		Name: "differences", Title: "Simulation against the model",
		Caption: "Means with 95\u00a0% intervals. Where an interval misses the dashed line, noise is unlikely to explain the difference.",
		X:       chart.Axis{Label: "Quantity"}, Y: chart.Axis{Label: "Difference from the model", Unit: "%"},
		Series: []chart.Series{{Name: "simulation", Kind: chart.Dots}}, Rules: []chart.Rule{{Label: "model"}},
	}
	for _, m := range measures {
		over, known := m.Percentages()
		if m.Group != quantity.TotalCost && m.Group != quantity.Service || !known {
			continue
		}
		f.Series[0].Points = append(f.Series[0].Points, chart.Point{
			X: float64(len(f.X.Categories)), Y: over.Mean, Low: over.Low, High: over.High,
			Tip: fmt.Sprintf("%s: %s against %s", heading(m.Figure), render.Value(m.Figure, m.Simulated.Mean), render.Value(m.Figure, m.Modelled)),
		})
		name := m.Label
		if m.IsCost() {
			name += " cost"
		}
		f.X.Categories = append(f.X.Categories, name)
	}
	return f
}

func measuresTable(measures []analysis.Pair) page.Table {
	table := page.Table{
		Title: "Means", Header: []string{"Quantity", "Model", "Simulated", "95\u00a0% interval", "Difference", "Within noise"}, Marked: []int{0},
	}
	for _, m := range measures {
		difference, within := blank, "no"
		if over, known := m.Percentages(); known {
			difference = change(over.Mean / 100)
		}
		if m.Agrees() {
			within = "yes"
		}
		table.Rows = append(table.Rows, []string{
			heading(m.Figure), render.Value(m.Figure, m.Modelled), render.Value(m.Figure, m.Simulated.Mean),
			render.Between(m.Figure, m.Simulated), difference, within,
		})
	}
	return table
}

// worstCase shows what a mean hides.
func worstCase(s model.Scenario, r simulate.Result) page.Section {
	tail := func(mean float64, t simulate.Tail, color chart.Color) chart.Figure {
		bars := chart.Series{Kind: chart.Bars, Color: color}
		for i, value := range []float64{mean, t.P95, t.P99} {
			bars.Points = append(bars.Points, chart.Point{X: float64(i), Y: value, Label: brief(value)})
		}
		return chart.Figure{X: chart.Axis{Label: "Statistic", Categories: []string{"mean", "95th percentile", "99th percentile"}}, Series: []chart.Series{bars}}
	}
	shortage := tail(r.Shortage.Mean*float64(s.Constellation.Planes), r.ConstellationShortage, chart.Grey)
	shortage.Name, shortage.Title = "worst-shortage", "A bad day"
	shortage.Caption = "The satellites that all planes together lack at a random moment."
	shortage.Y = chart.Axis{Label: "Constellation's shortage", Unit: "satellites"}
	badDay := sentence("A plane is short %s of the time. On one day in a hundred the constellation lacks %s or more of its %s",
		percent(r.TimeShort.Mean), brief(r.ConstellationShortage.P99), counted(s.Constellation.Planes*s.Constellation.SatsPerPlane, "satellite", "satellites"))
	section := page.Section{Title: "The worst case", Text: []string{badDay}, Figures: []chart.Figure{shortage}}
	if len(r.ByYear) > 0 { // its years differ, and are shown one by one
		return section
	}
	spending := tail(yearly(r.Total.Mean), r.YearlySpendingMUSD, chart.Grey)
	spending.Name, spending.Title = "worst-spending", "A dear year"
	spending.Caption = "The spending of a random year. A launch and its satellites are paid for when they are ordered."
	spending.Y = chart.Axis{Label: "A year's spending", Unit: "M$"}
	section.Text[0] += " " + sentence("One year in a hundred costs %s M$ or more", figure(r.YearlySpendingMUSD.P99))
	section.Figures = append(section.Figures, spending)
	return section
}
