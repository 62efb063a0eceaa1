package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

var swing = brief(100*analysis.Swing) + "\u00a0%"

// sensitivitySections is the section that keeps a policy and moves the inputs,
// or none. If the model cannot follow them, it says so and the rest stands.
func sensitivitySections(s model.Scenario, e model.Evaluation, checked *optimize.Checked, moved *analysis.Sensitivity) []page.Section {
	if moved == nil {
		return nil
	}
	section := page.Section{Title: "If the inputs are " + swing + " off", Text: []string{marginInWords(s, e, checked, *moved)}}
	if moved.EffectsErr != nil {
		section.Text = append(section.Text, sentence("The inputs could not all be moved: %v", moved.EffectsErr))
	} else {
		section.Text = append(section.Text, "Each input moves alone, and the policy is kept as it is. The figures are the model's. "+
			"A lead time is both the fixed delay and the mean wait.")
		section.Figures, section.Tables = tornadoes(e, moved.Effects), []page.Table{effectsTable(e, moved.Effects)}
	}
	if len(moved.Margin.Curve) > 0 {
		// Beside the cost, whose chart is as tall.
		section.Figures = slices.Insert(section.Figures, min(1, len(section.Figures)), marginFigure(e, moved.Margin))
	}
	return []page.Section{section}
}

func marginInWords(s model.Scenario, e model.Evaluation, checked *optimize.Checked, moved analysis.Sensitivity) string {
	switch {
	case moved.MarginErr != nil:
		return sentence("The failure rate that breaks a limit could not be found: %v", moved.MarginErr)
	case !e.Feasible:
		return "The model finds this policy over a limit already, so it cannot say how much more failure the policy bears."
	}
	clauses := []string{breakingInWords(moved.Margin)}
	if s.Satellite.Ages() {
		clauses = append(clauses, "with ageing, a failure rate here is one over the mean life")
	}
	switch {
	case checked == nil:
	case checked.Verdict.Overall() == optimize.Fails:
		clauses = append(clauses, "in simulation it already fails at the scenario's own rate")
	default:
		if more := analysis.Understated(e, checked.Simulated); more > 0 {
			clauses = append(clauses, "the true margin is thinner: in simulation the policy uses "+percent(more)+" more of a limit than in the model")
		}
	}
	return paragraph(clauses...)
}

func breakingInWords(margin analysis.Margin) string {
	if margin.Breaking == nil {
		return sentence("By the model, the policy meets its limits at every failure rate tried, up to %g a year", analysis.HighestRatePerYear)
	}
	nominal, rate := margin.NominalPerYear, margin.Breaking.RatePerYear
	headroom := percent(rate/nominal-1) + " above"
	if rate >= 3*nominal {
		headroom = render.Significant(rate/nominal, 2) + " times"
	}
	return sentence("By the model, the policy first breaks its %s limit at a failure rate of %s a year, which is %s the scenario's %s",
		list(render.BrokenNames(margin.Breaking.Evaluation)), figure(rate), headroom, brief(nominal))
}

// drawnService is shortage, and the other service that has a limit.
func drawnService(e model.Evaluation) []quantity.Limit {
	return slices.DeleteFunc(quantity.Limits(), func(limit quantity.Limit) bool {
		_, set := limit.In(&e)
		return !limit.IsService() || !set && limit.Name != model.ShortageLimit
	})
}

func tornadoes(e model.Evaluation, effects []analysis.Effect) []chart.Figure {
	cost := tornado(e, effects, func(e *model.Evaluation) float64 { return yearly(e.Cost.Total) })
	cost.Name, cost.Title, cost.X = "sensitivity-cost", "Cost, with the policy kept", costAxis
	cost.Caption = "Bars start at the scenario's " + money(e.Cost.Total) + "."

	figures := []chart.Figure{cost}
	effects = slices.DeleteFunc(slices.Clone(effects), func(effect analysis.Effect) bool { return effect.Price })
	for _, limit := range drawnService(e) {
		f := tornado(e, effects, limit.On.Of)
		f.Name, f.Title, f.X = "sensitivity-"+string(limit.Name), capital(limit.Label)+", with the policy kept", axisOf(limit.On)
		f.Caption = "Bars start at the scenario's " + render.ValueOf(limit.On, &e) + ". Prices do not move it."
		f.Rules = limitRules(e, limit.Name, true)
		figures = append(figures, f)
	}
	return figures
}

// tornado puts the input with the widest effect on top.
func tornado(e model.Evaluation, effects []analysis.Effect, measure func(*model.Evaluation) float64) chart.Figure {
	base := measure(&e)
	reach := func(effect analysis.Effect) float64 {
		return math.Abs(measure(&effect.Lower)-base) + math.Abs(measure(&effect.Higher)-base)
	}
	// A payload moves nothing but its own limit, which the table shows.
	effects = slices.DeleteFunc(slices.Clone(effects), func(effect analysis.Effect) bool { return effect.Price && reach(effect) == 0 })
	slices.SortStableFunc(effects, func(a, b analysis.Effect) int { return cmp.Compare(reach(b), reach(a)) })

	f := chart.Figure{Y: chart.Axis{Label: "Input"}, Series: []chart.Series{
		{Name: "input " + swing + " lower", Kind: chart.Bars, Color: chart.Sand, Base: base},
		{Name: "input " + swing + " higher", Kind: chart.Bars, Color: chart.Indigo, Base: base},
	}}
	for row, effect := range effects {
		f.Y.Categories = append(f.Y.Categories, effect.Input)
		for i, moved := range []model.Evaluation{effect.Lower, effect.Higher} {
			point := chart.Point{X: measure(&moved), Y: float64(row), Label: change(analysis.Share(measure(&moved)-base, base))}
			f.Series[i].Points = append(f.Series[i].Points, point)
		}
	}
	return f
}

func marginFigure(e model.Evaluation, margin analysis.Margin) chart.Figure {
	nominal := margin.NominalPerYear
	f := chart.Figure{
		Name: "failure-margin", Title: "How much more failure the policy bears",
		Caption: "Service as a share of what its limit allows: above 100\u00a0% the limit is broken.",
		X:       KeyAxis("satellite.failure_rate_per_year"), Y: chart.Axis{Label: "Use of the limit", Unit: "%"},
		Rules: []chart.Rule{{Value: 100, Label: "limit"}, {Vertical: true, Value: nominal, Label: "scenario"}},
	}
	f.X.Log = margin.Curve[len(margin.Curve)-1].RatePerYear > 10*nominal
	for i, c := range e.Constraints {
		if !quantity.LimitOf(c.Name).IsService() {
			continue
		}
		series := chart.Series{Kind: chart.Line, Color: chart.StrategyColor(e.Strategy)}
		series.Name = quantity.LimitOf(c.Name).Label
		series.Dash = []chart.Dash{chart.Solid, chart.Dotted, chart.DashDotted}[len(f.Series)%3]
		for _, point := range margin.Curve {
			series.Points = append(series.Points, chart.Point{X: point.RatePerYear, Y: 100 * quantity.Use(point.Constraints[i])})
		}
		f.Series = append(f.Series, series)
	}
	if margin.Breaking != nil {
		f.Marks = []chart.Mark{{X: margin.Breaking.RatePerYear, Y: 100, Label: "breaks at " + figure(margin.Breaking.RatePerYear)}}
	}
	return f
}

func effectsTable(e model.Evaluation, effects []analysis.Effect) page.Table {
	limit, _ := render.MainLimit(&e)
	table := page.Table{
		Title: "Each input " + swing + " lower and higher", Folded: true,
		Header: []string{"Input", "Change", "Cost (M$ a year)", heading(limit.On), "Limits broken"},
	}
	add := func(input, moved string, e model.Evaluation) {
		table.Rows = append(table.Rows, []string{
			input, moved, figure(yearly(e.Cost.Total)), render.ValueOf(limit.On, &e), cmp.Or(list(render.BrokenNames(e)), "none"),
		})
	}
	add("As in the scenario", blank, e)
	for _, effect := range effects {
		add(effect.Input, "−"+swing, effect.Lower)
		add(effect.Input, "+"+swing, effect.Higher)
	}
	return table
}
