package render

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
)

// Evaluation adds all of an evaluation, with its simulation unless that is nil.
func (t *Text) Evaluation(e model.Evaluation, checked *optimize.Checked) {
	t.Policy(e)
	t.Table("", costRows(e))
	t.Table("", constraintRows(e, checked))
	if checked != nil {
		t.Table("Over "+Simulated(checked.Simulated), checkRows(e, *checked))
		t.Years(checked.Simulated)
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
		rows = append(rows, []string{"  " + quantity.LimitOf(c.Name).On.Heading(), value, limit, standing})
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
			label = f.Label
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

// Years adds a mission's budget and service, year by year.
func (t *Text) Years(r simulate.Result) {
	if len(r.ByYear) == 0 {
		return
	}
	// A long mission's first and last years are where it differs from a steady state.
	const shownAtEachEnd = 10
	rows := [][]string{{"Year", "M$", "95th pct", "launches", "built", "shortage", "95th pct", "availability"}}
	for i, year := range r.ByYear {
		if i < shownAtEachEnd || i >= len(r.ByYear)-shownAtEachEnd || year.Year == r.WorstYear || year.Year == r.PeakSpendingYear {
			rows = append(rows, YearCells(r, year))
		}
	}
	t.Table("", rows)
	if shown := len(rows) - 1; shown < len(r.ByYear) {
		t.Footnote(fmt.Sprintf("%d of %d years are shown; years.csv and --format json have all.", shown, len(r.ByYear)))
	}
}

// YearCells is a year for people: its spending and that at the 95th percentile,
// launches, satellites built, shortage likewise, and availability.
func YearCells(r simulate.Result, year simulate.Year) []string {
	fixed := func(x float64, decimals int) string { return strconv.FormatFloat(x, 'f', decimals, 64) }
	decimals := min(4, Decimals(r.YearlySpendingMUSD.P99, 1))
	serviceDecimals := max(2, Decimals(r.Shortage.Mean, 0)-1)
	return []string{
		strconv.Itoa(year.Year), fixed(year.SpendingMUSD.Mean, decimals), fixed(year.SpendingMUSD.P95, decimals),
		fixed(year.Launches, 2), fixed(year.SatellitesBuilt, 1), fixed(year.Shortage.Mean, serviceDecimals), fixed(year.Shortage.P95, serviceDecimals),
		fixed(year.Availability, max(serviceDecimals, Decimals(1-r.Availability.Mean, 0)-1)),
	}
}
