package render

import (
	"math"
	"strconv"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

// trace is the least count, mass or part of a cost that is worth its digits: one launch in ten thousand years.
const trace = 1e-4

// Value is a figure for people, in the style that its quantity asks for.
func Value(f quantity.Figure, x float64) string {
	switch {
	case math.Abs(x) < dust && f.Style == quantity.Spell:
		return "never seen"
	case math.Abs(x) < dust && f.Style == quantity.Percent:
		return Percent(0)
	case f.Style == quantity.Percent:
		return Percent(x)
	case f.Style == quantity.NearOne && 1-x < dust:
		return "1"
	case f.Style == quantity.NearOne && x > 0.9:
		// Three digits of what is missing, and never all rounded away.
		return strconv.FormatFloat(x, 'f', min(10, 2-int(math.Floor(math.Log10(1-x)+dust))), 64)
	case (f.Group == quantity.Operation || f.Group == quantity.CostTerm) && x >= dust && x < trace:
		return "<" + Number(trace)
	default:
		return Figure(x)
	}
}

// ValueOf is [Value] for an evaluation, with costs in M$ a year.
func ValueOf(f quantity.Figure, e *model.Evaluation) string { return Value(f, f.Of(e)*f.ForPeople()) }

// Between is [Interval] in a quantity's style.
func Between(f quantity.Figure, e simulate.Estimate) string {
	if f.Style == quantity.Spell && e.Mean == 0 {
		return ""
	}
	return Value(f, e.Low) + " to " + Value(f, e.High)
}

// Constraint is a constraint's value and limit for people. It adds digits where
// rounding would hide that the limit is broken.
func Constraint(c model.Constraint) (value, limit string) {
	kind := quantity.LimitOf(c.Name)
	value, limit = Value(kind.On, c.Value), significant(c.Limit)
	if kind.On.Name == "" && !kind.IsService() { // a count, or an altitude as it was given
		value = Number(c.Value)
	}
	if exact := Number(c.Limit); len(exact) < len(limit) || kind.On.Style == quantity.NearOne {
		limit = exact
	}
	shown, _ := strconv.ParseFloat(value, 64)
	shownLimit, _ := strconv.ParseFloat(limit, 64)
	switch {
	case c.Met:
	case shown == 0 && c.Value > 0 && c.Limit > 0:
		value = significant(c.Value)
	case c.Limit > 0 && (shown == shownLimit || shown < shownLimit != c.Name.IsLeast()):
		return Number(c.Value), Number(c.Limit)
	}
	return value, limit
}

// Decimals is the one number of decimals that lines parts up under their total.
func Decimals(total float64, least int) int {
	if total <= 0 {
		return least
	}
	return min(9, max(least, 3-int(math.Floor(math.Log10(total)))))
}

// Rough is a constraint's value from a short simulation, which settles about two digits of what its limit allows.
func Rough(c model.Constraint) string {
	limit := quantity.LimitOf(c.Name)
	if limit.On.Unit == "M$" {
		return Money(c.Value)
	}
	decimals := min(10, max(1, Decimals(limit.Burden(c.Limit), 0)-2))
	if math.Abs(c.Value-c.Limit) < math.Pow10(-decimals)/2 { // it would print as the limit itself
		decimals++
	}
	return strconv.FormatFloat(c.Value, 'f', decimals, 64)
}

// Money is a simulated sum to the three digits that mean something: "5.25", "602", "11,200".
func Money(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 2, 64), 64)
	if rounded >= 100 {
		return Count(rounded)
	}
	return strconv.FormatFloat(rounded, 'f', max(0, Decimals(rounded, 0)-1), 64)
}

// Chance is a share in whole percent, which never rounds a doubt away.
func Chance(share float64) string {
	if share > 0.995 && share < 1 {
		return ">99 %"
	}
	return Count(100*share) + " %"
}

// MainLimit is the policy's first limit on the service of planes or of the fleet. Without one it is shortage, unset.
func MainLimit(e *model.Evaluation) (quantity.Limit, model.Constraint) {
	for _, limit := range quantity.Limits() {
		if c, found := limit.In(e); found && limit.On.Group == quantity.Service && limit.Name != model.StockoutLimit {
			return limit, c
		}
	}
	return quantity.LimitOf(model.ShortageLimit), model.Constraint{Name: model.ShortageLimit, Value: e.Shortage}
}

// Traded is the service that a front sets against cost: a plan's main limit, and otherwise shortage.
func Traded(e *model.Evaluation) (quantity.Limit, model.Constraint) {
	if e.PlanTotals != nil {
		return MainLimit(e)
	}
	return MainLimit(&model.Evaluation{Shortage: e.Shortage})
}

// Burden is how poor a policy's [Traded] service is. A front rises by it.
func Burden(e *model.Evaluation) float64 {
	limit, c := Traded(e)
	return limit.Burden(c.Value)
}

// TradedCell is a policy's [Traded] service in a table.
func TradedCell(e *model.Evaluation) string {
	limit, c := Traded(e)
	return Value(limit.On, c.Value)
}

// LimitedName names a constraint's value: "shortage", or "worst year's shortage".
func LimitedName(c model.Constraint) string {
	if limit := quantity.LimitOf(c.Name); c.FromYear > 0 && limit.On.Group == quantity.Service {
		return "worst year's " + limit.Label
	}
	return quantity.LimitOf(c.Name).Label
}

// Measured is the simulation of a service limit: over the whole run or, for a limit by year, in the worst.
func Measured(e *model.Evaluation, c model.Constraint, r *simulate.Result) (worst simulate.Estimate) {
	burden := math.Inf(-1)
	for _, reading := range quantity.Readings(e, r) {
		if reading.Constraint.Name == c.Name && reading.Burden().Mean > burden {
			worst, burden = reading.Simulated, reading.Burden().Mean
		}
	}
	return worst
}
