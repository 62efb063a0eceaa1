package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
)

// UncertaintyInWords says what the scenario's ranges do to the plan, or nothing if it has none.
func (p Plan) UncertaintyInWords() (words []string) {
	if p.Outlook == nil || p.Outlook.Uncertainty == nil {
		return nil
	}
	u := p.Outlook.Uncertainty
	if known := u.IfKnown; known != nil {
		costs := "adds nothing to the cost"
		if share := analysis.Share(known.UncertaintyMUSD, known.PresentMUSD); share >= 0.005 {
			costs = fmt.Sprintf("costs %s M$ (%s)", Money(known.UncertaintyMUSD), Chance(share))
		}
		words = append(words, fmt.Sprintf("The uncertainty %s: if the central values were certain, the best policy found would cost %s M$.", costs, Money(known.PresentMUSD)))
		if broken := brokenIn(known.OverAllFutures); broken != "" {
			words = append(words, "Over all futures, that policy would break its "+broken+".")
		}
	}
	fares := func(o campaign.Outcome) string {
		if broken := brokenIn(o); broken != "" {
			return Money(o.PresentMUSD) + " M$, and breaks its " + broken
		}
		return Money(o.PresentMUSD) + " M$, and keeps its limits"
	}
	return append(words,
		fmt.Sprintf("In a good future the plan costs %s. In a bad one it costs %s.", fares(u.Good.Outcome), fares(u.Bad.Outcome)),
		"The key that matters most is "+u.MattersMost+".",
		"The policy does not learn which future has come, but you will: run fit and optimize again each year.")
}

// brokenIn is "shortage limit", "shortage and stockout limits", or empty.
func brokenIn(o campaign.Outcome) string {
	names := BrokenNames(model.Evaluation{Constraints: o.Constraints})
	return List(names) + []string{"", " limit", " limits"}[min(2, len(names))]
}

type namedOutcome struct {
	name string
	campaign.Outcome
}

// FutureRows is the policy in a good, the central and a bad future, under a header. It is nil without ranges.
func (p Plan) FutureRows() [][]string {
	if p.Outlook == nil || p.Outlook.Uncertainty == nil {
		return nil
	}
	u := p.Outlook.Uncertainty
	return caseRows("future", []namedOutcome{{"good (1 in 20)", u.Good.Outcome}, {"central", u.Central.Outcome}, {"bad (1 in 20)", u.Bad.Outcome}})
}

// VariationRows is the policy as each input turns out otherwise, under a header, or nil.
func (p Plan) VariationRows() [][]string {
	if p.Outlook == nil || len(p.Outlook.Sensitivity) < 2 {
		return nil
	}
	cases := []namedOutcome{{"as stated", p.Outlook.Sensitivity[0].Outcome}}
	for _, v := range p.Outlook.Sensitivity[1:] {
		cases = append(cases, namedOutcome{strings.ToLower(v.Input) + " " + v.Change, v.Outcome})
	}
	return caseRows("input", cases)
}

// caseRows has the cost of each case and its service, under a header.
func caseRows(heading string, cases []namedOutcome) [][]string {
	rows := [][]string{append([]string{heading, "present M$"}, Each(cases[0].Constraints, func(c model.Constraint) string { return quantity.LimitOf(c.Name).Label })...)}
	for _, c := range cases {
		row, standing := []string{c.name, Money(c.PresentMUSD)}, "kept"
		for _, first := range cases[0].Constraints {
			constraint, _ := quantity.LimitOf(first.Name).In(&model.Evaluation{Constraints: c.Constraints})
			if row = append(row, Rough(constraint)); !constraint.Met {
				standing = "BROKEN"
			}
		}
		rows = append(rows, append(row, standing))
	}
	rows[0] = append(rows[0], "limits")
	return rows
}

// CasesNote explains [Plan.FutureRows] and [Plan.VariationRows], if they need it.
func (p Plan) CasesNote() string {
	if slices.ContainsFunc(p.Policy.Constraints, func(c model.Constraint) bool { return c.FromYear > 0 }) {
		return "Where a limit binds each year, the figure is that of the worst year."
	}
	return ""
}
