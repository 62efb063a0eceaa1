// Package quantity is the one list of what a result shows: the figures of an
// evaluation, the limits on them and the variables of a policy. CSV columns,
// terminal tables and the report walk these tables, so a new row reaches them all.
package quantity

import (
	"slices"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

// Figure is a number that an evaluation gives, or a simulation, or both.
type Figure struct {
	// Name is the JSON field and the CSV column.
	Name string
	// Label and Unit are for people. Meaning defines a label that is not plain.
	Label, Unit, Meaning string
	// Brief, if set, stands for both label and unit where room is short.
	Brief string
	Group Group
	Style Style
	// Of is nil if only a simulation gives the figure, and Simulated if none does.
	Of        func(*model.Evaluation) float64
	Simulated func(*simulate.Result) simulate.Estimate
	// Only, if set, leaves the figure out of people's tables where it says nothing.
	Only func(*model.Evaluation) bool
	// Release is the one that added it, counted from 1. Its columns follow those of earlier ones.
	Release int
	Scope   variable.Scope
}

// Group is the table for people that a figure belongs in.
type Group int

// The groups. Costs are in M$ a day, and the terms add up to the total.
const (
	TotalCost Group = iota + 1
	CostTerm
	// MissionCost is in M$, over a whole mission.
	MissionCost
	Service
	Operation
	// Detail is shown to people only beside its limit, if it has one.
	Detail
)

// Style is how a figure is written for people, if not as a plain number.
type Style int

// The styles.
const (
	// Percent is a share that is written as a percentage.
	Percent Style = iota + 1
	// NearOne is a share whose distance from 1 is what matters.
	NearOne
	// Spell is a mean duration, which is 0 if there was none to measure.
	Spell
)

type (
	evaluation = model.Evaluation
	result     = simulate.Result
	estimate   = simulate.Estimate
)

func direct(e *evaluation) bool   { return e.Policy.UsesDirect() }
func indirect(e *evaluation) bool { return e.Policy.UsesIndirect() }
func planned(e *evaluation) bool  { return e.Policy.UsesPlanned() }
func dragged(e *evaluation) bool  { return e.DragDeltaVMPerS > 0 }
func hybrid(e *evaluation) bool   { return direct(e) && (indirect(e) || planned(e)) }

var figures = []Figure{
	{
		Name: "total", Label: "total", Group: TotalCost, Release: 1,
		Of: func(e *evaluation) float64 { return e.Cost.Total }, Simulated: func(r *result) estimate { return r.Total },
	}, {
		Name: "build", Label: "build", Meaning: "new satellites", Group: CostTerm, Release: 1,
		Of: func(e *evaluation) float64 { return e.Cost.Build }, Simulated: func(r *result) estimate { return r.Build },
	}, {
		Name: "hold", Label: "hold", Meaning: "the keeping of spares", Group: CostTerm, Release: 1,
		Of: func(e *evaluation) float64 { return e.Cost.Hold }, Simulated: func(r *result) estimate { return r.Hold },
	}, {
		Name: "launch", Label: "launch", Group: CostTerm, Release: 1,
		Of: func(e *evaluation) float64 { return e.Cost.Launch }, Simulated: func(r *result) estimate { return r.Launch },
	}, {
		Name: "transfer", Label: "transfer", Meaning: "the move from a parking orbit to a plane", Group: CostTerm, Only: indirect, Release: 1,
		Of: func(e *evaluation) float64 { return e.Cost.Transfer }, Simulated: func(r *result) estimate { return r.Transfer },
	}, {
		Name: "shortage", Label: "shortage", Unit: "satellites per plane", Brief: "shortage per plane", Group: Service, Release: 1,
		Of: func(e *evaluation) float64 { return e.Shortage }, Simulated: func(r *result) estimate { return r.Shortage },
	}, {
		Name: "stockout", Label: "stockout", Unit: "share of time", Group: Service, Only: indirect, Release: 1,
		Of: func(e *evaluation) float64 { return e.Stockout }, Simulated: func(r *result) estimate { return r.Stockout },
	}, {
		Name: "plane_mean", Label: "satellites in a plane", Group: Operation, Release: 1,
		Of: func(e *evaluation) float64 { return e.PlaneMean }, Simulated: func(r *result) estimate { return r.PlaneMean },
	}, {
		Name: "parking_mean", Label: "batches in a parking orbit", Group: Operation, Only: indirect, Release: 1,
		Of: func(e *evaluation) float64 { return e.ParkingMean }, Simulated: func(r *result) estimate { return r.ParkingMean },
	}, {
		Name: "direct_share", Label: "satellites sent direct", Style: Percent, Group: Operation, Only: hybrid, Release: 1,
		Of: func(e *evaluation) float64 { return e.DirectShare }, Simulated: func(r *result) estimate { return r.DirectShare },
	}, {
		Name: "direct_launches_per_year", Label: "direct launches per year", Group: Operation, Only: direct, Release: 1,
		Of:        func(e *evaluation) float64 { return e.DirectLaunchesPerYear },
		Simulated: func(r *result) estimate { return r.DirectLaunchesPerYear },
	}, {
		Name: "indirect_launches_per_year", Label: "heavy launches per year", Group: Operation, Only: indirect, Release: 1,
		Of:        func(e *evaluation) float64 { return e.IndirectLaunchesPerYear },
		Simulated: func(r *result) estimate { return r.IndirectLaunchesPerYear },
	}, {
		Name: "plane_contact_days", Label: "days between a plane's contacts", Group: Operation, Only: indirect, Release: 1,
		Of: func(e *evaluation) float64 { return e.PlaneContactDays },
	}, {
		Name: "parking_contact_days", Label: "days between a parking orbit's contacts", Group: Operation, Only: indirect, Release: 1,
		Of: func(e *evaluation) float64 { return e.ParkingContactDays },
	}, {
		Name: "batch_dry_kg", Label: "dry mass of one batch", Unit: "kg", Group: Detail, Only: indirect, Release: 1,
		Of: func(e *evaluation) float64 { return e.BatchDryKg },
	}, {
		Name: "batch_fuel_kg", Label: "fuel for one batch", Unit: "kg", Group: Operation, Only: indirect, Release: 1,
		Of: func(e *evaluation) float64 { return e.BatchFuelKg },
	}, {
		Name: "direct_launch_mass_kg", Label: "direct launch mass", Unit: "kg", Group: Detail, Only: direct, Release: 1,
		Of: func(e *evaluation) float64 { return e.DirectLaunchMassKg },
	}, {
		Name: "indirect_launch_mass_kg", Label: "heavy launch mass", Unit: "kg", Group: Detail, Only: indirect, Release: 1,
		Of: func(e *evaluation) float64 { return e.IndirectLaunchMassKg },
	}, {
		Name: "time_short", Label: "time that a plane is short", Style: Percent, Group: Service, Release: 1,
		Simulated: func(r *result) estimate { return r.TimeShort },
	}, {
		Name: "availability", Label: "availability", Unit: "share of time", Style: NearOne, Group: Service, Release: 2,
		Of: func(e *evaluation) float64 { return e.Availability }, Simulated: func(r *result) estimate { return r.Availability },
	}, {
		Name: "all_available", Label: "time that all planes are available", Style: Percent, Group: Service, Release: 2,
		Simulated: func(r *result) estimate { return r.AllAvailable },
	}, {
		Name: "restore_days", Label: "days until a plane is restored", Style: Spell, Group: Service, Release: 2,
		Simulated: func(r *result) estimate { return r.RestoreDays },
	}, {
		Name: "stock_value_musd", Label: "value of the spares", Unit: "M$", Group: Operation, Release: 2,
		Of: func(e *evaluation) float64 { return e.StockValueMUSD },
	}, {
		Name: "parking_stay_days", Label: "days that a batch stays parked", Group: Operation, Only: indirect, Release: 2,
		Of: func(e *evaluation) float64 { return e.ParkingStayDays },
	}, {
		Name: "transfer_delta_v_m_s", Label: "delta-v of a transfer", Unit: "m/s", Group: Operation, Only: indirect, Release: 2,
		Of: func(e *evaluation) float64 { return e.TransferDeltaVMPerS },
	}, {
		Name: "drag_delta_v_m_s", Label: "delta-v against drag", Unit: "m/s", Group: Operation, Only: dragged, Release: 2,
		Of: func(e *evaluation) float64 { return e.DragDeltaVMPerS },
	}, {
		Name: "mission_years", Label: "length of the mission", Unit: "years", Group: Detail, Scope: variable.Mission, Release: 2,
		Of: func(e *evaluation) float64 { return float64(e.MissionYears) },
	}, {
		Name: "present_musd", Label: "present value", Unit: "M$", Group: MissionCost, Scope: variable.Mission, Release: 2,
		Of: func(e *evaluation) float64 { return e.PresentMUSD }, Simulated: func(r *result) estimate { return r.PresentMUSD },
	}, {
		Name: "spent_musd", Label: "spent in all", Unit: "M$", Group: MissionCost, Scope: variable.Mission, Release: 2,
		Of: func(e *evaluation) float64 { return e.SpentMUSD }, Simulated: func(r *result) estimate { return r.SpentMUSD },
	}, {
		Name: "fleet_availability", Label: "fleet availability", Unit: "share of time", Style: NearOne, Group: Service, Scope: variable.Plan, Release: 3,
		Of: func(e *evaluation) float64 { return e.FleetAvailability }, Simulated: func(r *result) estimate { return r.FleetAvailability },
	}, {
		Name: "planned_launches_per_year", Label: "planned launches per year", Group: Operation, Only: planned, Scope: variable.Plan, Release: 3,
		Of:        func(e *evaluation) float64 { return e.PlannedLaunchesPerYear },
		Simulated: func(r *result) estimate { return r.PlannedLaunchesPerYear },
	}, {
		Name: "planned_launch_mass_kg", Label: "planned launch mass", Unit: "kg", Group: Detail, Only: planned, Scope: variable.Plan, Release: 3,
		Of: func(e *evaluation) float64 { return e.PlannedLaunchMassKg },
	},
}

// Figures lists the figures of the given groups, one group after another. With
// none given it lists them all, in the order of their columns.
func Figures(groups ...Group) []Figure {
	if len(groups) == 0 {
		return slices.Clone(figures)
	}
	var chosen []Figure
	for _, group := range groups {
		for _, f := range figures {
			if f.Group == group {
				chosen = append(chosen, f)
			}
		}
	}
	return chosen
}

// In reports whether an evaluation has the figure. One that the first release
// stored, which SatsPerPlane tells, lacks the later ones.
func (f Figure) In(e *model.Evaluation) bool {
	if f.Scope != variable.Steady {
		return f.Of != nil && e.MissionTotals != nil && (f.Scope == variable.Mission || e.PlanTotals != nil)
	}
	return f.Of != nil && (f.Release == 1 || e.SatsPerPlane > 0)
}

// MeasuredIn is [Figure.In] for a simulation, which may be nil.
func (f Figure) MeasuredIn(r *simulate.Result) bool {
	switch {
	case f.Simulated == nil || r == nil:
		return false
	case f.Scope != variable.Steady:
		return r.MissionYears > 0 && (f.Scope == variable.Mission || r.FleetAvailability != estimate{})
	default:
		// Either all planes are available at times, or some are restored, so one of the two is not 0.
		return f.Release == 1 || f.Simulated(r) != estimate{} || r.AllAvailable != estimate{} || r.RestoreDays != estimate{}
	}
}

// Concerns reports whether the figure would say anything of a policy.
func (f Figure) Concerns(e *model.Evaluation) bool { return f.Only == nil || f.Only(e) }

// AppliesTo reports whether people's tables show an evaluation's value of the figure.
func (f Figure) AppliesTo(e *model.Evaluation) bool { return f.In(e) && f.Concerns(e) }

// ForPeople is what to multiply the figure by: they read costs by the year.
func (f Figure) ForPeople() float64 {
	if f.IsCost() {
		return model.DaysPerYear
	}
	return 1
}

// IsCost reports whether the figure is in M$ a day.
func (f Figure) IsCost() bool { return f.Group == TotalCost || f.Group == CostTerm }

// Heading is the label with its unit: "shortage, satellites per plane".
func (f Figure) Heading() string {
	if f.Unit == "" {
		return f.Label
	}
	return f.Label + ", " + f.Unit
}

func named(name string) Figure {
	return figures[slices.IndexFunc(figures, func(f Figure) bool { return f.Name == name })]
}
