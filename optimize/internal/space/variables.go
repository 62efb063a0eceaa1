// Package space is the grid of policies that a search may try: its variables,
// their bounds, and the moves that lead from one policy to a likely next.
// It solves no chain.
package space

import (
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

// Variable is one number of a policy.
type Variable = variable.ID

// The variables that a move names.
const (
	DirectReorderPoint   = variable.DirectReorderPoint
	DirectOrderSize      = variable.DirectOrderSize
	IndirectReorderPoint = variable.IndirectReorderPoint
	BatchSize            = variable.BatchSize
	ParkingReorderPoint  = variable.ParkingReorderPoint
	ParkingOrderSize     = variable.ParkingOrderSize
	Orbits               = variable.Orbits
	Altitude             = variable.Altitude
	InitialSpares        = variable.InitialSpares
	PlannedReorderPoint  = variable.PlannedReorderPoint
	PlannedOrderSize     = variable.PlannedOrderSize
	PlannedHeavy         = variable.PlannedHeavy
	DueYears             = variable.DueYears
	StopYears            = variable.StopYears
	// Count is the number of variables.
	Count = variable.Count
)

// VariablesOf lists the variables of a strategy's policies in a scenario.
func VariablesOf(s model.Scenario, strategy model.Strategy) []Variable {
	return variable.Where(func(row variable.Row) bool {
		mixed := strategy == model.Hybrid && (row.Channel == variable.Direct || row.Channel == variable.Indirect)
		// What may be left out only steers launches.
		free := row.Channel == "" && (!row.Optional || strategy != model.Spares)
		return row.Scope <= quantity.ScopeOf(s) && (free || model.Strategy(row.Channel) == strategy || mixed)
	})
}

// VariablesIn is [VariablesOf] a policy's strategy, and those of any channel that it has beside.
func VariablesIn(s model.Scenario, p model.Policy) []Variable {
	values, own := ValuesOf(p), VariablesOf(s, p.Strategy())
	return slices.DeleteFunc(variable.Where(func(variable.Row) bool { return true }), func(v Variable) bool { return !values.Uses(v) && !slices.Contains(own, v) })
}

// Values has a value for each variable, in the unit that a user writes.
type Values = variable.Values

// ValuesOf lists a policy's variables.
func ValuesOf(p model.Policy) Values { return quantity.ValuesOf(p) }

// Box is a range for each variable, with both ends included.
type Box = variable.Box

// Point is a policy on a space's grid. A gridded variable counts steps from its
// anchor, and a variable that the strategy lacks is 0.
type Point [Count]int64

// With is a copy with one variable changed.
func (p Point) With(v Variable, value int64) Point {
	p[v] = value
	return p
}

// Plus is a copy with one variable moved.
func (p Point) Plus(v Variable, by int64) Point { return p.With(v, p[v]+by) }
