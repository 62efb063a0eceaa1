package render

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
)

// Evaluation adds all that is known of a plan's policy.
func (t *Text) Evaluation(p Plan) {
	e := *p.Policy
	t.Policy(e)
	t.Plan(p)
	t.Table("", costRows(e))
	t.Table("", constraintRows(e, p.Checked))
	if p.Checked != nil {
		t.Table("Over "+Simulated(p.Checked.Simulated), checkRows(e, *p.Checked))
	}
	t.Table("", operationRows(e))
}

// Policy adds a policy as --policy takes it, and in words.
func (t *Text) Policy(e model.Evaluation) {
	t.Paragraph(fmt.Sprintf("Policy (%s): %s", e.Strategy, e.Policy))
	t.Indented(PolicyWords(e))
}

func costRows(e model.Evaluation) [][]string {
	rows := [][]string{{"Cost", "M$/year", "M$/day"}}
	if !BasisOf(&e).Modelled {
		rows[0][0] = "Mean cost"
	}
	for _, f := range quantity.Figures(quantity.CostTerm, quantity.TotalCost) {
		if f.AppliesTo(&e) {
			rows = append(rows, []string{"  " + f.Label,
				strconv.FormatFloat(f.Of(&e)*model.DaysPerYear, 'f', Decimals(e.Cost.Total*model.DaysPerYear, 1), 64),
				strconv.FormatFloat(f.Of(&e), 'f', Decimals(e.Cost.Total, 4), 64)})
		}
	}
	return rows
}

func constraintRows(e model.Evaluation, checked *optimize.Checked) [][]string {
	rows := [][]string{{"Limits", "value", "limit"}}
	for _, c := range e.Constraints {
		value, limit := Constraint(c)
		if c.Name.IsLeast() {
			limit = "at least " + limit
		}
		standing := "met"
		if !c.Met && checked != nil && checked.Verdict.Of(c.Name) == optimize.Holds {
			standing = "met in simulation only"
		} else if !c.Met {
			standing = "BROKEN"
		}
		label := quantity.LimitOf(c.Name).On.Heading()
		if c.Year > 0 {
			label = fmt.Sprintf("%s, at worst (year %d)", quantity.LimitOf(c.Name).Label, c.Year)
		}
		rows = append(rows, []string{"  " + label, value, limit, standing})
	}
	return rows
}

// checkRows has the cost, and the service that has a limit. A mission has no model to set beside them.
func checkRows(e model.Evaluation, checked optimize.Checked) [][]string {
	rows := [][]string{{"", "model", "simulated", "95 % interval"}}
	for _, f := range quantity.Figures(quantity.Service, quantity.MissionCost, quantity.TotalCost) {
		c, limited := quantity.LimitOn(f, &e)
		if !f.MeasuredIn(&checked.Simulated) || f.Group == quantity.Service && !limited {
			continue
		}
		label, p := f.Heading(), analysis.PairOf(f, &e, &checked.Simulated)
		if limited {
			label, p.Simulated = LimitedName(c), Measured(&e, c, &checked.Simulated)
		} else if f.IsCost() {
			label = "cost, M$/year"
		}
		rows = append(rows, []string{"  " + label, Value(f, p.Modelled), Value(f, p.Simulated.Mean), Between(f, p.Simulated), string(checked.Verdict.Of(c.Name))})
	}
	if !BasisOf(&e).Modelled {
		for i, row := range rows {
			rows[i] = slices.Delete(row, 1, 2)
		}
	}
	return rows
}

// operationRows has what the tables above it have not.
func operationRows(e model.Evaluation) [][]string {
	rows := [][]string{{"Operations, on average"}}
	for _, f := range quantity.Figures(quantity.Service, quantity.Operation) {
		if _, limited := quantity.LimitOn(f, &e); f.AppliesTo(&e) && !limited {
			rows = append(rows, []string{"  " + f.Heading(), ValueOf(f, &e)})
		}
	}
	return rows
}
