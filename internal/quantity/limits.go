package quantity

import (
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

// BindingShare is how much of a service limit a policy must use for the limit to bind.
const BindingShare = 0.95

// Limit is a kind of constraint. Its direction is that of Name.IsLeast.
type Limit struct {
	Name model.ConstraintName
	// Label names the limit in a sentence.
	Label string
	// On is the figure that is limited: it has the modelled value and the simulated estimate.
	On Figure
	// Units, for a limit on a launch, counts the satellites or batches aboard.
	Units func(model.Policy) int
	// Setting, for a limit that is one optional number, is where the key limits.NAME goes.
	Setting func(*model.Limits) *float64
	// Scope is the simplest scenario that takes the Setting.
	Scope variable.Scope
	// Release is the one that added it, counted from 1.
	Release int
}

var limits = []Limit{
	{Name: model.ShortageLimit, Label: "shortage", On: named("shortage"), Release: 1},
	{Name: model.StockoutLimit, Label: "stockout", On: named("stockout"), Release: 1},
	{Name: model.DirectPayloadLimit, Label: "direct payload", On: named("direct_launch_mass_kg"), Units: directUnits, Release: 1},
	{Name: model.IndirectPayloadLimit, Label: "indirect payload", On: named("indirect_launch_mass_kg"), Units: heavyUnits, Release: 1},
	{Name: model.AvailabilityLimit, Label: "availability", On: named("availability"), Release: 2,
		Setting: func(l *model.Limits) *float64 { return &l.Availability }},
	{Name: model.DirectSeatsLimit, Label: "direct seats", On: Figure{Label: "satellites on a direct launch"}, Units: directUnits, Release: 2},
	{Name: model.IndirectSeatsLimit, Label: "indirect seats", On: Figure{Label: "satellites on a heavy launch"}, Units: heavyUnits, Release: 2},
	{Name: model.ParkingAltitudeLimit, Label: "parking altitude", On: Figure{Label: "parking altitude", Unit: "km"}, Release: 2},
	{Name: model.PlannedPayloadLimit, Label: "planned payload", On: named("planned_launch_mass_kg"), Units: plannedUnits, Release: 3},
	{Name: model.PlannedSeatsLimit, Label: "planned seats", On: Figure{Label: "satellites on a planned launch", Scope: variable.Plan}, Units: plannedUnits, Release: 3},
	{Name: model.FleetAvailabilityLimit, Label: "fleet availability", On: named("fleet_availability"), Release: 3,
		Scope: variable.Mission, Setting: func(l *model.Limits) *float64 { return &l.FleetAvailability }},
	{Name: model.YearlySpendingLimit, Label: "yearly spending", On: Figure{Label: "a year's mean spending", Unit: "M$", Simulated: peakSpending, Scope: variable.Plan}, Release: 3,
		Scope: variable.Mission, Setting: func(l *model.Limits) *float64 { return &l.YearlyMUSD }},
}

func peakSpending(r *simulate.Result) (musd simulate.Estimate) {
	if r.PeakSpendingYear > 0 {
		musd, _ = r.ByYear[r.PeakSpendingYear-1].Against(model.YearlySpendingLimit)
	}
	return musd
}

func directUnits(p model.Policy) int  { return p.Direct.OrderSize }
func plannedUnits(p model.Policy) int { return p.Planned.OrderSize }
func heavyUnits(p model.Policy) int   { return p.Parking.OrderSize }

// Limits lists every kind of constraint, in the order of their columns.
func Limits() []Limit { return slices.Clone(limits) }

// LimitOf describes a constraint. One that has no row goes by its name, and has no Release.
func LimitOf(name model.ConstraintName) Limit {
	if i := slices.IndexFunc(limits, func(l Limit) bool { return l.Name == name }); i >= 0 {
		return limits[i]
	}
	label := strings.ReplaceAll(string(name), "_", " ")
	return Limit{Name: name, Label: label, On: Figure{Label: label}}
}

// LimitOn finds a policy's constraint on a figure.
func LimitOn(f Figure, e *model.Evaluation) (c model.Constraint, found bool) {
	if i := slices.IndexFunc(limits, func(l Limit) bool { return l.On.Name == f.Name }); i >= 0 {
		return limits[i].In(e)
	}
	return c, false
}

// In finds the limit among a policy's constraints.
func (l Limit) In(e *model.Evaluation) (c model.Constraint, found bool) {
	if i := slices.IndexFunc(e.Constraints, func(c model.Constraint) bool { return c.Name == l.Name }); i >= 0 {
		return e.Constraints[i], true
	}
	return c, false
}

// IsService reports whether a simulation judges the limit.
func (l Limit) IsService() bool { return l.On.Simulated != nil }

// Burden turns a value of a service limit so that less is better, and 0 is perfect.
func (l Limit) Burden(value float64) float64 {
	if l.Name.IsLeast() {
		return 1 - value // only shares have a least
	}
	return value
}

// Use is the share of its limit that a constraint takes up: over 1 it is broken.
func Use(c model.Constraint) float64 {
	taken, allowed := c.Value, c.Limit
	switch {
	case LimitOf(c.Name).On.Style == NearOne:
		taken, allowed = 1-c.Value, 1-c.Limit
	case c.Name.IsLeast():
		taken, allowed = c.Limit, c.Value
	}
	if allowed == 0 {
		return 0
	}
	return taken / allowed
}

// Binds reports whether a constraint is met with little room: a launch has
// none for one more unit, and any other uses [BindingShare] of its limit.
func Binds(c model.Constraint, p model.Policy) bool {
	if units := LimitOf(c.Name).Units; units != nil {
		// Seats are whole, and rounding must not take the last one away.
		const slack = 1e-12
		return c.Met && c.Value*(1+1/float64(units(p))) > c.Limit*(1+slack)
	}
	return c.Met && Use(c) >= BindingShare
}
