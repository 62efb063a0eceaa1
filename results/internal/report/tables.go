package report

import (
	"strconv"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// sideBySide gives three tables: what the policies cost and deliver, their rules, and how they run.
func sideBySide(names []string, policies []*model.Evaluation) []page.Table {
	header, decimals := append([]string{"Quantity"}, names...), 1
	for _, e := range policies {
		decimals = render.Decimals(yearly(e.Cost.Total), decimals)
	}
	outcome := render.Beside{Policies: policies, Blank: blank}
	rules, operations := outcome, outcome
	outcome.AddFigures(heading, render.ValueOf, quantity.MissionCost)
	outcome.AddFigures(heading, func(f quantity.Figure, e *model.Evaluation) string {
		return strconv.FormatFloat(yearly(f.Of(e)), 'f', decimals, 64)
	}, quantity.TotalCost, quantity.CostTerm)
	if render.BasisOf(policies[0]).Modelled {
		outcome.Add("Total cost (M$ a day)", func(e *model.Evaluation) string { return figure(e.Cost.Total) })
	}
	outcome.AddFigures(heading, render.ValueOf, quantity.Service)
	outcome.AddWorstYears(capital)
	rules.AddVariables("%s, %s")
	operations.AddFigures(heading, render.ValueOf, quantity.Operation)
	return []page.Table{
		{Title: "Cost and service", Header: header, Rows: outcome.Rows, Marked: []int{0}},
		{Title: "Policy", Header: header, Rows: rules.Rows},
		{Title: "Operations, on average", Header: header, Rows: operations.Rows},
	}
}

// absences says why each strategy without a policy has none.
func absences(contenders []contender) []string {
	var reasons []string
	for _, c := range contenders {
		if c.best == nil {
			reasons = append(reasons, sentence("%s: %s", c.strategy, c.reason))
		}
	}
	return reasons
}
