package report

import (
	"cmp"
	"fmt"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

const bindingNote = "A limit on a launch binds if a larger order would not fit; any other, if the policy uses 95\u00a0% of it or more (in simulation, where it holds there)."

func bindingLimits(e model.Evaluation, checked *optimize.Checked) []string {
	var names []string
	for _, c := range e.Constraints {
		if analysis.Binds(c, e.Policy, checked) {
			names = append(names, quantity.LimitOf(c.Name).Label)
		}
	}
	return names
}

// limitRules is the line of a limit, if the policy has it.
func limitRules(e model.Evaluation, name model.ConstraintName, vertical bool) []chart.Rule {
	c, found := quantity.LimitOf(name).In(&e)
	if !found {
		return nil
	}
	return []chart.Rule{{Vertical: vertical, Value: c.Limit, Label: "limit " + limitInWords(c)}}
}

func limitInWords(c model.Constraint) string {
	if quantity.LimitOf(c.Name).On.Style == quantity.NearOne {
		return render.Number(c.Limit)
	}
	return brief(c.Limit)
}

func limitsFact(e model.Evaluation, checked *optimize.Checked) page.Fact {
	limit, c := render.MainLimit(&e)
	value, _ := render.Constraint(c)
	fact := page.Fact{Label: "Limits that bind", Note: limit.Label + " " + value + " by the model, limit " + limitInWords(c)}
	switch {
	case e.Feasible:
		fact.Value = capital(cmp.Or(list(bindingLimits(e, checked)), "none"))
	case checked != nil && checked.Verdict.Overall() == optimize.Holds:
		fact.Label, fact.Value, fact.Tone = "Broken by the model alone", capital(list(render.BrokenNames(e))), page.Doubtful
	default:
		fact.Label, fact.Value, fact.Tone = "Limits broken", capital(list(render.BrokenNames(e))), page.Bad
	}
	return fact
}

func limitsTable(e model.Evaluation, checked *optimize.Checked) page.Table {
	table := page.Table{Title: "Limits", Header: []string{"Quantity", "Limit", "Model", "Standing"}, Note: bindingNote}
	if !render.BasisOf(&e).Modelled {
		table.Header[2] = "Mean"
	}
	if checked != nil {
		table.Header = append(table.Header, "Simulated, 95\u00a0% interval", "Verdict")
	}
	for _, c := range e.Constraints {
		limit, standing := quantity.LimitOf(c.Name), "met"
		if !c.Met {
			standing = "broken"
		} else if analysis.Binds(c, e.Policy, checked) {
			standing = "binds"
		}
		value, _ := render.Constraint(c)
		row := []string{heading(quantity.Figure{Label: render.LimitedName(c), Unit: limit.On.Unit}), limitInWords(c), value, standing, blank, blank}
		if c.Name.IsLeast() {
			row[1] = "≥ " + row[1]
		}
		if checked != nil && limit.IsService() {
			row[4], row[5] = render.Between(limit.On, render.Measured(&e, c, &checked.Simulated)), string(checked.Verdict.Of(c.Name))
		}
		table.Rows = append(table.Rows, row[:len(table.Header)])
	}
	return table
}

// serviceTables are the limits, and the service that a simulation measured.
func serviceTables(e model.Evaluation, checked *optimize.Checked) []page.Table {
	tables := []page.Table{limitsTable(e, checked)}
	if checked == nil {
		return tables
	}
	measured := page.Table{
		Title: "In simulation", Header: []string{"Quantity", "Mean", "95\u00a0% interval"},
		Note: "A plane is restored when it is available again.",
	}
	if len(checked.Simulated.ByYear) > 0 {
		measured.Note += " An outage that lasts to the mission's end counts until then."
	}
	for _, f := range quantity.Figures(quantity.MissionCost, quantity.TotalCost, quantity.Service) {
		if f.Concerns(&e) && f.MeasuredIn(&checked.Simulated) {
			estimate := analysis.PairOf(f, &e, &checked.Simulated).Simulated
			measured.Rows = append(measured.Rows, []string{heading(f), render.Value(f, estimate.Mean), cmp.Or(render.Between(f, estimate), blank)})
		}
	}
	return append(tables, measured)
}

var notSimulatedFact = page.Fact{Label: "In simulation", Value: "Not simulated", Tone: page.Doubtful}

func simulationFact(e model.Evaluation, checked *optimize.Checked) page.Fact {
	fact := notSimulatedFact
	if checked == nil {
		return fact
	}
	limit, _ := render.MainLimit(&e)
	verdict := checked.Verdict.Overall()
	fact.Value, fact.Note = capital(verdict), limit.Label+" "+render.Between(limit.On, limit.On.Simulated(&checked.Simulated))
	fact.Tone = toneOf(verdict)
	return fact
}

func toneOf(verdict optimize.Verdict) page.Tone {
	return cmp.Or(map[optimize.Verdict]page.Tone{optimize.Holds: page.Good, optimize.Fails: page.Bad}[verdict], page.Doubtful)
}

// verdictInWords says how each service limit fared.
func verdictInWords(e model.Evaluation, checked *optimize.Checked) string {
	var clauses []string
	for _, c := range e.Constraints {
		limit, verdict := quantity.LimitOf(c.Name), checked.Verdict.Of(c.Name)
		if verdict == "" {
			continue
		}
		outcome := string(verdict)
		if verdict == optimize.TooClose {
			outcome = "is " + outcome
		}
		interval := render.Between(limit.On, render.Measured(&e, c, &checked.Simulated))
		if c.FromYear > 0 {
			interval += " in the worst year"
		} else if len(checked.Simulated.ByYear) > 0 {
			outcome += " on average"
		}
		clauses = append(clauses, fmt.Sprintf("the %s limit of %s %s (%s)", limit.Label, limitInWords(c), outcome, interval))
	}
	return sentence("Over %s, with 95\u00a0%% confidence, %s", render.Simulated(checked.Simulated), list(clauses))
}
