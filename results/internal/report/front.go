package report

import (
	"cmp"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

func frontPoint(e model.Evaluation) chart.Point {
	_, c := render.Traded(&e)
	return chart.Point{X: c.Value, Y: render.ObjectiveOf(&e), Tip: symbols(e.Policy)}
}

func (o optimum) front() chart.Figure {
	shown, front := *o.lead.Policy, o.lead.Front(o.Pareto)
	limit, c := render.Traded(&shown)
	traded := render.LimitedName(c)
	f := chart.Figure{
		Name: "pareto", Title: "The Pareto front of " + o.lead.Noun + " against " + traded, X: serviceAxis(c), Y: objectiveAxis(o.lead.Basis),
		Caption: "Each point is a policy that no other one found beats on both counts.", Rules: limitRules(shown, limit.Name, true),
	}
	least, most := min(render.Burden(&front[0]), render.Burden(&shown)), max(render.Burden(&front[len(front)-1]), render.Burden(&shown))
	for _, rule := range f.Rules {
		least, most = min(least, rule.Value), max(most, rule.Value)
		if render.Burden(&front[len(front)-1]) > limit.Burden(rule.Value) {
			f.Caption += " Those past the limit show what relaxing it would save."
		}
	}
	if len(front) == 1 {
		f.Caption = "The front is a single policy: the search found no trade between cost and " + traded + "."
	}
	if o.lead.Modelled && o.lead.Checked != nil && o.Recommended != nil && !o.lead.Recommends(o.lead.Optimum) {
		f.Caption += " The figures are the model's. The recommendation was chosen by simulation, so the model may rate others above it."
	}
	if !limit.Name.IsLeast() {
		f.X.Log = len(front) > 1 && least > 0 && most > 20*least
		f.X.Zero = !f.X.Log
	}

	// An infeasible policy need not be on the front.
	if !slices.ContainsFunc(front, func(e model.Evaluation) bool { return e.Policy == shown.Policy }) {
		front = append(slices.Clone(front), shown)
	}
	for _, strategy := range o.lead.Strategies {
		series := chart.ForStrategy(strategy, chart.Dots, nil)
		for _, e := range front {
			if e.Strategy == strategy {
				series.Points = append(series.Points, frontPoint(e))
			}
		}
		f.Series = append(f.Series, series)
	}
	point := frontPoint(shown)
	f.Marks = []chart.Mark{{X: point.X, Y: point.Y, Label: o.role(), Tip: point.Tip}}
	return f
}

func (o optimum) frontTable() page.Table {
	limit, c := render.Traded(o.lead.Policy)
	table := page.Table{
		Title: "The Pareto front", Folded: true,
		Header: []string{heading(quantity.Figure{Label: render.LimitedName(c), Unit: limit.On.Unit}), o.lead.Label + " (" + o.lead.Unit + ")", "Against the " + o.role(), "Strategy", "Policy"},
	}
	for i, e := range o.lead.Front(o.Pareto) {
		if render.Same(&e, o.lead.Policy) {
			table.Marked = []int{i}
		}
		over, _ := analysis.Over(&e, o.lead.Policy)
		table.Rows = append(table.Rows, []string{render.TradedCell(&e), render.Objective(e), change(over), string(e.Strategy), symbols(e.Policy)})
	}
	return table
}

func (o optimum) progress() chart.Figure {
	f := chart.Figure{
		Name: "search-progress", Title: "The search's progress",
		Caption: "A mark is a new cheapest feasible policy of a strategy. Where its line runs flat, the search found nothing better.",
		X:       chart.Axis{Label: "Policies priced", Integer: true, Zero: true, Log: o.Evaluations > 100},
		Y:       chart.Axis{Label: "Least " + o.lead.Noun + " so far", Unit: o.lead.Unit},
	}
	for _, strategy := range o.lead.Strategies {
		series := chart.ForStrategy(strategy, chart.Steps, nil)
		for _, step := range o.History {
			if step.Strategy == strategy {
				series.Points = append(series.Points, chart.Point{X: float64(max(1, step.Evaluations)), Y: cmp.Or(step.PresentMUSD, yearly(step.TotalMUSDPerDay))})
			}
		}
		series.Until = float64(o.Evaluations)
		f.Series = append(f.Series, series)
	}
	f.Y.Log = spansDecade(f.Series)
	return f
}
