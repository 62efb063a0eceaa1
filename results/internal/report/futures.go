package report

import (
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

func uncertaintySections(plan render.Plan) []page.Section {
	rows := plan.FutureRows()
	if rows == nil {
		return nil
	}
	u := plan.Outlook.Uncertainty
	values := [][]string{{"Uncertain input", "5th percentile", "95th percentile", "Good future", "Central", "Bad future"}}
	var moves []move
	for _, key := range u.Keys {
		cells := render.Each([]float64{key.Low, key.High, u.Good.Values[key.Key], u.Central.Values[key.Key], u.Bad.Values[key.Key]},
			func(value float64) string { return render.Significant(value, 3) })
		values = append(values, append([]string{key.Key}, cells...))
		moves = append(moves, move{KeyAxis(key.Key).Label, "low", key.AtLow}, move{KeyAxis(key.Key).Label, "high", key.AtHigh})
	}
	return []page.Section{{
		Title: "What nobody knows", Text: []string{strings.Join(plan.UncertaintyInWords(), " ")},
		Figures: moveFigures("uncertain", "at the ends of each range", "The other keys keep their central values.", u.Central.Outcome, moves),
		Tables: slices.Concat(tableOf("This policy in other futures", rows, "About one future in twenty is better than the good one, and one in twenty worse than the bad one. "+plan.CasesNote()),
			tableOf("The ranges, from the one that matters most", values, "")),
	}}
}

func variationSections(plan render.Plan) []page.Section {
	rows := plan.VariationRows()
	if rows == nil {
		return nil
	}
	var moves []move
	for _, v := range plan.Outlook.Sensitivity[1:] {
		moves = append(moves, move{v.Input, v.Change, v.Outcome})
	}
	return []page.Section{{
		Title: "If the inputs are off", Text: []string{"Each input moves alone, and the policy is kept as it is. These are short simulations, on the same random numbers."},
		Figures: moveFigures("sensitivity", "if an input is off", "The policy is kept.", plan.Outlook.Sensitivity[0].Outcome, moves), Tables: tableOf("", rows, plan.CasesNote()),
	}}
}

// move is the outcome when one input changes.
type move struct {
	input, change string
	campaign.Outcome
}

// moveFigures has a bar for each move, from the base's cost and from its main service.
func moveFigures(stem, when, caption string, base campaign.Outcome, moves []move) []chart.Figure {
	limit, c := render.MainLimit(&model.Evaluation{Constraints: base.Constraints})
	service := func(o campaign.Outcome) float64 {
		moved, _ := limit.In(&model.Evaluation{Constraints: o.Constraints})
		return moved.Value
	}
	bars := func(of func(campaign.Outcome) float64, label func(float64) string) chart.Figure {
		f := chart.Figure{Y: chart.Axis{Label: "Input"}, Series: []chart.Series{{Kind: chart.Bars, Color: chart.Indigo, Base: of(base)}}}
		for row, m := range moves {
			f.Y.Categories = append(f.Y.Categories, m.input+" "+m.change)
			f.Series[0].Points = append(f.Series[0].Points, chart.Point{X: of(m.Outcome), Y: float64(row), Label: label(of(m.Outcome))})
		}
		f.Caption = caption + " Bars start at " + label(of(base)) + "."
		return f
	}
	cost := bars(func(o campaign.Outcome) float64 { return o.PresentMUSD }, render.Money)
	cost.Name, cost.Title, cost.X = stem+"-cost", "Cost "+when, objectiveAxis(render.BasisFor(true))
	f := bars(service, func(value float64) string {
		return render.Rough(model.Constraint{Name: c.Name, Value: value, Limit: c.Limit})
	})
	f.Name, f.Title, f.X = stem+"-"+strings.ReplaceAll(string(limit.Name), "_", "-"), "Service "+when, serviceAxis(c)
	f.Rules = []chart.Rule{{Vertical: true, Value: c.Limit, Label: "limit " + limitInWords(c)}}
	return []chart.Figure{cost, f}
}
