package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// termColors go to the cost terms in turn.
var termColors = []chart.Color{chart.Indigo, chart.Purple, chart.Sand, chart.Grey, chart.Amber, chart.Silver}

// termsInWords defines those of the cost terms whose names are not plain.
func termsInWords(terms []quantity.Figure) string {
	var clauses []string
	for _, term := range terms {
		if term.Meaning != "" {
			clauses = append(clauses, term.Label+" is "+term.Meaning)
		}
	}
	clauses[len(clauses)-1] = "and " + clauses[len(clauses)-1]
	return sentence("%s", strings.Join(clauses, ", "))
}

func costFact(e model.Evaluation) page.Fact {
	return page.Fact{Label: "Cost", Value: money(e.Cost.Total), Note: figure(e.Cost.Total) + "\u00a0M$ a day"}
}

func launchesFact(e model.Evaluation) page.Fact {
	fact := page.Fact{Label: "Launches a year", Value: figure(e.DirectLaunchesPerYear + e.IndirectLaunchesPerYear)}
	switch e.Strategy {
	case model.Direct:
		fact.Note = "direct, " + brief(e.DirectLaunchMassKg) + "\u00a0kg each"
	case model.Indirect:
		fact.Note = "heavy, " + brief(e.IndirectLaunchMassKg) + "\u00a0kg each"
	default:
		fact.Note = figure(e.DirectLaunchesPerYear) + " direct, " + figure(e.IndirectLaunchesPerYear) + " heavy"
	}
	return fact
}

func costSplit(e model.Evaluation) chart.Figure {
	bars := chart.Series{Kind: chart.Bars, Color: chart.StrategyColor(e.Strategy)}
	var names []string
	terms := slices.DeleteFunc(quantity.Figures(quantity.CostTerm), func(term quantity.Figure) bool { return !term.AppliesTo(&e) })
	for _, term := range terms {
		label := fmt.Sprintf("%s (%.0f %%)", render.BasisOf(&e).Sum(yearly(term.Of(&e))), 100*analysis.Share(term.Of(&e), e.Cost.Total))
		bars.Points = append(bars.Points, chart.Point{X: float64(len(names)), Y: yearly(term.Of(&e)), Label: label})
		names = append(names, term.Label)
	}
	return chart.Figure{
		Name: "cost-split", Title: "Where the money goes", Caption: termsInWords(terms) + render.BasisOf(&e).MeanNote,
		X: chart.Axis{Label: "Part of the cost", Categories: names}, Y: chart.Axis{Label: "Cost", Unit: "M$ a year"},
		Series: []chart.Series{bars},
	}
}

// contender is a strategy's best policy, or the reason why it has none.
type contender struct {
	strategy model.Strategy
	// best is nil if there is no feasible policy.
	best   *model.Evaluation
	reason string
}

func feasibleOnly(contenders []contender) []contender {
	return slices.DeleteFunc(slices.Clone(contenders), func(c contender) bool { return c.best == nil })
}

func contenderAxis(contenders []contender) chart.Axis {
	return chart.Axis{Label: "Strategy", Categories: render.Each(contenders, func(c contender) string { return string(c.strategy) })}
}

// costStacks has a bar for each policy, at its place on the X axis, and a note on them.
func costStacks(policies []*model.Evaluation) (stacks []chart.Series, note string) {
	terms := slices.DeleteFunc(quantity.Figures(quantity.CostTerm), func(term quantity.Figure) bool { return !slices.ContainsFunc(policies, term.AppliesTo) })
	for i, term := range terms {
		stack := chart.Series{Name: term.Label, Kind: chart.Stack, Color: termColors[i%len(termColors)]}
		for place, e := range policies {
			point := chart.Point{X: float64(place), Y: yearly(term.Of(e)), Tip: symbols(e.Policy)}
			if i == len(terms)-1 {
				point.Label = render.BasisOf(e).Sum(yearly(e.Cost.Total))
			}
			stack.Points, note = append(stack.Points, point), render.BasisOf(e).MeanNote
		}
		stacks = append(stacks, stack)
	}
	return stacks, termsInWords(terms) + note
}

func stackedCosts(contenders []contender) chart.Figure {
	contenders = feasibleOnly(contenders)
	var policies []*model.Evaluation
	var presentValues []string
	for _, c := range contenders {
		if policies = append(policies, c.best); c.best.MissionTotals != nil {
			presentValues = append(presentValues, string(c.strategy)+" "+figure(c.best.PresentMUSD))
		}
	}
	stacks, note := costStacks(policies)
	if len(presentValues) > 0 {
		note += " The lowest bar need not win: strategies are ranked by present value, which in M$ is " + render.List(presentValues) + "."
	}
	return chart.Figure{
		Name: "strategy-costs", Title: "The best policy of each strategy", Caption: "The total stands above each bar. " + note,
		X: contenderAxis(contenders), Y: chart.Axis{Label: "Cost", Unit: "M$ a year"}, Series: stacks,
	}
}
