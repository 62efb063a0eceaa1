package report

import (
	"fmt"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
)

// costPart is one term of the total, in M$ a day.
type costPart struct {
	name  string
	value float64
	color chart.Color
}

func costParts(c model.Cost) []costPart {
	return []costPart{
		{"build", c.Build, chart.Indigo}, {"hold", c.Hold, chart.Purple},
		{"launch", c.Launch, chart.Sand}, {transfer, c.Transfer, chart.Grey},
	}
}

const transfer = "transfer"

const costPartsNote = "Build is new satellites, hold is the keeping of spares, and transfer is the move from a parking orbit to a plane."

func costFact(e model.Evaluation) page.Fact {
	fact := page.Fact{Label: "Cost", Value: money(e.Cost.Total), Note: figure(e.Cost.Total) + "\u00a0M$ a day"}
	if !e.Feasible {
		fact.Label = "Cost, with limits broken"
	}
	return fact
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
	for _, part := range costParts(e.Cost) {
		if part.name == transfer && !e.Policy.UsesIndirect() {
			continue
		}
		label := fmt.Sprintf("%s (%.0f %%)", figure(yearly(part.value)), 100*ratio(part.value, e.Cost.Total))
		bars.Points = append(bars.Points, chart.Point{X: float64(len(names)), Y: yearly(part.value), Label: label})
		names = append(names, part.name)
	}
	caption := costPartsNote
	if !e.Policy.UsesIndirect() {
		caption = "Build is new satellites, and hold is the keeping of spares."
	}
	return chart.Figure{
		Name: "cost-split", Title: "Where the money goes", Caption: caption,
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
	for _, part := range costParts(model.Cost{}) {
		stacks = append(stacks, chart.Series{Name: part.name, Kind: chart.Stack, Color: part.color})
	}
	for position, c := range contenders {
		if c.best == nil {
			continue
		}
		for i, part := range costParts(c.best.Cost) {
			point := chart.Point{X: float64(position), Y: yearly(part.value), Tip: symbols(c.best.Policy)}
			if i == len(stacks)-1 {
				point.Label = figure(yearly(c.best.Cost.Total))
			}
			stacks[i].Points = append(stacks[i].Points, point)
		}
	}
	return chart.Figure{
		Name: "strategy-costs", Title: "The best policy of each strategy", Caption: "The total stands above each bar. " + costPartsNote,
		X: contenderAxis(contenders), Y: chart.Axis{Label: "Cost", Unit: "M$ a year"}, Series: stacks,
	}
}
