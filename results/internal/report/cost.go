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

// meanNote says what a mission's cost a year is.
func meanNote(e *model.Evaluation) string {
	if render.InMission(e) {
		return " These are means over the mission, without interest."
	}
	return ""
}

func costFact(e model.Evaluation) page.Fact {
	return page.Fact{Label: "Cost", Value: money(e.Cost.Total), Note: figure(e.Cost.Total) + "\u00a0M$ a day"}
}

func launchesFact(e model.Evaluation) page.Fact {
	fact := page.Fact{Label: "Launches a year", Value: figure(e.DirectLaunchesPerYear + e.IndirectLaunchesPerYear)}
	switch e.Strategy {
	case model.Direct:
		fact.Note = "small, " + brief(e.DirectLaunchMassKg) + "\u00a0kg each"
	case model.Indirect:
		fact.Note = "heavy, " + brief(e.IndirectLaunchMassKg) + "\u00a0kg each"
	default:
		fact.Note = figure(e.DirectLaunchesPerYear) + " small, " + figure(e.IndirectLaunchesPerYear) + " heavy"
	}
	return fact
}

func costSplit(e model.Evaluation) chart.Figure {
	bars := chart.Series{Kind: chart.Bars, Color: chart.StrategyColor(e.Strategy)}
	var names []string
	terms := slices.DeleteFunc(quantity.Figures(quantity.CostTerm), func(term quantity.Figure) bool { return !term.AppliesTo(&e) })
	for _, term := range terms {
		label := fmt.Sprintf("%s (%.0f %%)", figure(yearly(term.Of(&e))), 100*analysis.Share(term.Of(&e), e.Cost.Total))
		bars.Points = append(bars.Points, chart.Point{X: float64(len(names)), Y: yearly(term.Of(&e)), Label: label})
		names = append(names, term.Label)
	}
	return chart.Figure{
		Name: "cost-split", Title: "Where the money goes", Caption: termsInWords(terms) + meanNote(&e),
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
	var feasible []contender
	for _, c := range contenders {
		if c.best != nil {
			feasible = append(feasible, c)
		}
	}
	return feasible
}

// contenderAxis keeps a place for a strategy without a policy, so that its absence shows.
func contenderAxis(contenders []contender) chart.Axis {
	axis := chart.Axis{Label: "Strategy"}
	for _, c := range contenders {
		name := string(c.strategy)
		if c.best == nil {
			name += " (no policy)"
		}
		axis.Categories = append(axis.Categories, name)
	}
	return axis
}

func stackedCosts(contenders []contender) chart.Figure {
	var stacks []chart.Series
	var presentValues []string
	note := ""
	terms := quantity.Figures(quantity.CostTerm)
	for i, term := range terms {
		stacks = append(stacks, chart.Series{Name: term.Label, Kind: chart.Stack, Color: termColors[i%len(termColors)]})
	}
	for position, c := range contenders {
		if c.best == nil {
			continue
		}
		note = meanNote(c.best)
		if render.InMission(c.best) {
			presentValues = append(presentValues, string(c.strategy)+" "+figure(c.best.PresentMUSD))
		}
		for i, term := range terms {
			point := chart.Point{X: float64(position), Y: yearly(term.Of(c.best)), Tip: symbols(c.best.Policy)}
			if i == len(stacks)-1 {
				point.Label = figure(yearly(c.best.Cost.Total))
			}
			stacks[i].Points = append(stacks[i].Points, point)
		}
	}
	if len(presentValues) > 0 {
		note += " The lowest bar need not win: strategies are ranked by present value, which in M$ is " + render.List(presentValues) + "."
	}
	return chart.Figure{
		Name: "strategy-costs", Title: "The best policy of each strategy", Caption: "The total stands above each bar. " + termsInWords(terms) + note,
		X: contenderAxis(contenders), Y: chart.Axis{Label: "Cost", Unit: "M$ a year"}, Series: stacks,
	}
}
