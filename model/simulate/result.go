package simulate

import "github.com/orbitspare/orbitspare/model"

// Result is what a simulation measured. It survives a round trip through JSON.
// The figures that a [model.Evaluation] also has carry the same names and units.
type Result struct {
	// Costs are in M$ a day, for the whole constellation. In a mission they are
	// means without interest, and count the spares of day 0 under Build and Launch.
	Total    Estimate `json:"total"`
	Build    Estimate `json:"build"`
	Hold     Estimate `json:"hold"`
	Launch   Estimate `json:"launch"`
	Transfer Estimate `json:"transfer"`

	Shortage                Estimate `json:"shortage"` // satellites per plane
	Stockout                Estimate `json:"stockout"`
	PlaneMean               Estimate `json:"plane_mean"`   // satellites
	ParkingMean             Estimate `json:"parking_mean"` // batches
	DirectShare             Estimate `json:"direct_share"`
	DirectLaunchesPerYear   Estimate `json:"direct_launches_per_year"`
	IndirectLaunchesPerYear Estimate `json:"indirect_launches_per_year"`

	// TimeShort is the share of time that a plane lacks at least one satellite.
	TimeShort Estimate `json:"time_short"`
	// ConstellationShortage is the number of satellites that all planes
	// together lack at a random moment.
	ConstellationShortage Tail `json:"constellation_shortage"`
	// YearlySpendingMUSD is the cost of a random year. A launch and its
	// satellites are paid for when they are ordered.
	YearlySpendingMUSD Tail `json:"yearly_spending_musd"`

	Laws Laws `json:"laws"`

	Runs int `json:"runs"`
	// Years is the time measured, over all runs.
	Years float64 `json:"years"`
	// WarmUpYears is the time that a run discards, on average, before it measures.
	WarmUpYears float64 `json:"warm_up_years"`
	// CycleYears is the system's slowest cycle, which sets the warm-up.
	CycleYears float64 `json:"cycle_years"`
	// Events counts failures, contacts, arrivals and year ends: the work done.
	Events  int64 `json:"events"`
	Stopped Stop  `json:"stopped"`
	// Warnings say where the intervals are not to be taken at face value.
	Warnings []string `json:"warnings,omitempty"`

	// Availability is the share of time that a plane lacks at most
	// Limits.MayLack satellites, and AllAvailable the share that every plane does.
	Availability Estimate `json:"availability,omitzero"`
	AllAvailable Estimate `json:"all_available,omitzero"`
	// RestoreDays is the mean length of a plane's spell of not being available. If
	// no spell was seen its mean is 0, and its interval reaches to a run's length.
	RestoreDays Estimate `json:"restore_days,omitzero"`
	// TransfersPerYear counts the batches that leave all parking orbits.
	TransfersPerYear Estimate `json:"transfers_per_year,omitzero"`

	// The rest is set only for a mission, of which each run is one.
	MissionYears int `json:"mission_years,omitzero"`
	// PresentMUSD is the whole mission's cost with interest, and SpentMUSD without.
	PresentMUSD Estimate `json:"present_musd,omitzero"`
	SpentMUSD   Estimate `json:"spent_musd,omitzero"`
	// InitialSparesMUSD is what the spares of day 0 cost. The first year's spending includes it.
	InitialSparesMUSD float64 `json:"initial_spares_musd,omitzero"`
	ByYear            []Year  `json:"by_year,omitempty"`
	// WorstYear is the worst by the first of shortage, availability and fleet availability that
	// has a limit, from Limits.EachYearFrom on. Like PeakSpendingYear it counts from 1.
	WorstYear        int `json:"worst_year,omitzero"`
	PeakSpendingYear int `json:"peak_spending_year,omitzero"`

	// FleetAvailability is the share of time that all planes together lack at most Limits.FleetMayLack satellites.
	FleetAvailability      Estimate `json:"fleet_availability,omitzero"`
	PlannedLaunchesPerYear Estimate `json:"planned_launches_per_year,omitzero"`
	// PresentSpread is how the present value differs from one mission to another.
	PresentSpread Band `json:"present_spread_musd,omitzero"`
	// Afterwards is set for a plan.
	Afterwards Afterwards `json:"afterwards,omitzero"`
}

// Afterwards is what a mission leaves behind.
type Afterwards struct {
	// Years is a quarter of a mean life.
	Years float64 `json:"years"`
	// LastingShare is about the share of slots that would be filled that long after the end, if nothing arrived.
	LastingShare float64 `json:"lasting_share"`
}

// WarmedUp reports whether the runs had time to forget how they began. A
// budget that is too small for the slowest cycle cuts the warm-up short.
func (r Result) WarmedUp() bool { return r.WarmUpYears >= leastWarmUpCycles*r.CycleYears }

// costTerms says what each cost of a [Result] charges for. A new term is a
// field above and a row here. The formulas are kept apart from [model.Price],
// so that each checks the other.
var costTerms = [...]struct {
	estimate func(*Result) *Estimate
	mean     func(*model.Cost) *float64
	musd     func(*system, *usage) float64
}{
	{
		func(r *Result) *Estimate { return &r.Build },
		func(c *model.Cost) *float64 { return &c.Build },
		func(sys *system, u *usage) float64 {
			return sys.built(u) * sys.scenario.Satellite.BuildCostMUSD
		},
	},
	{
		func(r *Result) *Estimate { return &r.Hold },
		func(c *model.Cost) *float64 { return &c.Hold },
		func(sys *system, u *usage) float64 {
			holding, parkedSatelliteDays := &sys.scenario.Holding, u.parkedDays*float64(sys.policy.Indirect.OrderSize)
			return (u.spareDays*holding.PlaneMUSDPerYear + parkedSatelliteDays*holding.ParkingMUSDPerYear) / model.DaysPerYear
		},
	},
	{
		func(r *Result) *Estimate { return &r.Launch },
		func(c *model.Cost) *float64 { return &c.Launch },
		func(sys *system, u *usage) float64 {
			musd := 0.0
			for by := range channels {
				musd += u.launches[by] * sys.channels[by].priceMUSD
			}
			return musd + u.initialSpares*sys.scenario.Mission.DeploymentMUSD
		},
	},
	{
		func(r *Result) *Estimate { return &r.Transfer },
		func(c *model.Cost) *float64 { return &c.Transfer },
		func(sys *system, u *usage) float64 {
			transfer := &sys.scenario.Transfer
			return u.transfers * (transfer.CostMUSD + sys.geometry.BatchFuelKg*transfer.FuelCostMUSDPerKg)
		},
	},
}
