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
	if kind.On.Name == "" { // a count, or an altitude as it was given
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
