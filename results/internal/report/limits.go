package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// bindingShare is how near to a service limit a policy must be for the limit to bind.
const bindingShare = 0.95

const bindingNote = "A service limit binds if the policy uses 95\u00a0% of it or more; a payload binds if one more satellite or batch would not fit."

func limitName(name model.ConstraintName) (words, unit string) {
	switch name {
	case model.ShortageLimit:
		return "shortage", "satellites per plane"
	case model.StockoutLimit:
		return "parking stock-out", "share of time"
	case model.DirectPayloadLimit:
		return "direct payload", "kg"
	default:
		return "indirect payload", "kg"
	}
}

func binds(c model.Constraint, p model.Policy) bool {
	switch c.Name {
	case model.DirectPayloadLimit:
		return c.Met && c.Value*(1+1/float64(p.Direct.OrderSize)) > c.Limit
	case model.IndirectPayloadLimit:
		return c.Met && c.Value*(1+1/float64(p.Parking.OrderSize)) > c.Limit
	default:
		return c.Met && c.Value >= bindingShare*c.Limit
	}
}

// limitsWhere names the limits that pass a test.
func limitsWhere(e model.Evaluation, test func(model.Constraint) bool) []string {
	var names []string
	for _, c := range e.Constraints {
		if test(c) {
			name, _ := limitName(c.Name)
			names = append(names, name)
		}
	}
	return names
}

func brokenLimits(e model.Evaluation) []string {
	return limitsWhere(e, func(c model.Constraint) bool { return !c.Met })
}

func bindingLimits(e model.Evaluation) []string {
	return limitsWhere(e, func(c model.Constraint) bool { return binds(c, e.Policy) })
}

func limitOf(e model.Evaluation, name model.ConstraintName) float64 {
	for _, c := range e.Constraints {
		if c.Name == name {
			return c.Limit
		}
	}
	return 0
}

func limitsFact(e model.Evaluation) page.Fact {
	note := "shortage " + figure(e.Shortage) + ", limit " + brief(limitOf(e, model.ShortageLimit))
	if !e.Feasible {
		return page.Fact{Label: "Limits broken", Value: capital(list(brokenLimits(e))), Note: note, Tone: page.Bad}
	}
	return page.Fact{Label: "Limits that bind", Value: capital(cmp.Or(list(bindingLimits(e)), "none")), Note: note}
}

// simulatedLimit is how a limit fared; the verdict is empty for one that is not simulated.
func simulatedLimit(checked *optimize.Checked, name model.ConstraintName) (simulate.Estimate, optimize.Verdict) {
	switch {
	case checked != nil && name == model.ShortageLimit:
		return checked.Simulated.Shortage, checked.Verdict.Shortage
	case checked != nil && name == model.StockoutLimit:
		return checked.Simulated.Stockout, checked.Verdict.Stockout
	default:
		return simulate.Estimate{}, ""
	}
}

func limitsTable(e model.Evaluation, checked *optimize.Checked) page.Table {
	table := page.Table{Title: "Limits", Header: []string{"Quantity", "Limit", "Model", "Standing"}, Note: bindingNote}
	if checked != nil {
		table.Header = append(table.Header, "Simulated, 95\u00a0% interval", "Verdict")
	}
	for _, c := range e.Constraints {
		name, unit := limitName(c.Name)
		standing := "met"
		if !c.Met {
			standing = "broken"
		} else if binds(c, e.Policy) {
			standing = "binds"
		}
		row := []string{capital(name) + " (" + unit + ")", brief(c.Limit), figure(c.Value), standing, blank, blank}
		if estimate, verdict := simulatedLimit(checked, c.Name); verdict != "" {
			row[4], row[5] = render.Interval(estimate), string(verdict)
		}
		table.Rows = append(table.Rows, row[:len(table.Header)])
	}
	return table
}

func simulationFact(checked *optimize.Checked) page.Fact {
	fact := page.Fact{Label: "In simulation", Value: "Not simulated", Tone: page.Doubtful}
	if checked == nil {
		return fact
	}
	verdict := checked.Verdict.Overall()
	fact.Value, fact.Note = capital(verdict), "shortage "+render.Interval(checked.Simulated.Shortage)
	switch verdict {
	case optimize.Holds:
		fact.Tone = page.Good
	case optimize.Fails:
		fact.Tone = page.Bad
	}
	return fact
}

func simulatedYears(r simulate.Result) string {
	return counted(int(math.Round(r.Years)), "simulated year", "simulated years")
}

// verdictInWords says how each service limit fared.
func verdictInWords(e model.Evaluation, checked *optimize.Checked) string {
	var clauses []string
	for _, c := range e.Constraints {
		estimate, verdict := simulatedLimit(checked, c.Name)
		if verdict == "" {
			continue
		}
		name, _ := limitName(c.Name)
		outcome := string(verdict)
		if verdict == optimize.TooClose {
			outcome = "is " + outcome
		}
		clauses = append(clauses, fmt.Sprintf("the %s limit of %s %s (%s)", name, brief(c.Limit), outcome, render.Interval(estimate)))
	}
	return sentence("Over %s, with 95\u00a0%% confidence, %s", simulatedYears(checked.Simulated), list(clauses))
}
