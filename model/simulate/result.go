package simulate

// Result is what a simulation measured. It survives a round trip through JSON.
// The figures that a [model.Evaluation] also has carry the same names and units.
type Result struct {
	// Costs are in M$ a day, for the whole constellation.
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
}

// Estimate is a mean over independent runs, with its 95 % confidence interval.
type Estimate struct {
	Mean float64 `json:"mean"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

// Contains reports whether a value lies within the interval.
func (e Estimate) Contains(value float64) bool { return e.Low <= value && value <= e.High }

// Margin is the distance from the mean to the farther end of the interval.
func (e Estimate) Margin() float64 { return max(e.High-e.Mean, e.Mean-e.Low) }

// Tail holds the mean and the 95th and 99th percentile of a quantity, over all runs.
type Tail struct {
	Mean float64 `json:"mean"`
	P95  float64 `json:"p95"`
	P99  float64 `json:"p99"`
}

// Laws are the measured counterparts of [model.Laws], indexed by count from
// zero. Without parking orbits only Plane is set.
type Laws struct {
	Plane   []Estimate `json:"plane"`
	Parking []Estimate `json:"parking,omitempty"`
	Demand  []Estimate `json:"demand,omitempty"`
}

// Stop is the reason why a simulation ended.
type Stop string

// The reasons to stop. Only after the last two does a result depend on the
// machine's speed.
const (
	Completed   Stop = "completed"   // the years or runs asked for are done
	Precise     Stop = "precision"   // Settings.Precision was reached
	EventLimit  Stop = "event_limit" // Settings.MaxEvents, or the limit on years, was reached
	TimeLimit   Stop = "time_limit"  // Settings.TimeLimit was reached
	Interrupted Stop = "interrupted" // the context was cancelled
)

// WarmedUp reports whether the runs had time to forget how they began. A
// budget that is too small for the slowest cycle cuts the warm-up short.
func (r Result) WarmedUp() bool { return r.WarmUpYears >= leastWarmUpCycles*r.CycleYears }
