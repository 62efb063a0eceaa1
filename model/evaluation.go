package model

// Evaluation is the cost and service of one policy: in steady state, or on
// average over a mission.
type Evaluation struct {
	Strategy Strategy `json:"strategy"`
	Policy   Policy   `json:"policy"`
	Cost     Cost     `json:"cost_musd_per_day"`
	// Shortage is the mean number of satellites that a plane lacks.
	Shortage float64 `json:"shortage"`
	// Stockout is the share of time that a parking orbit is empty.
	Stockout    float64 `json:"stockout"`
	PlaneMean   float64 `json:"plane_mean"`   // satellites
	ParkingMean float64 `json:"parking_mean"` // batches
	// DirectShare is the share of satellites that go by the direct channel.
	DirectShare float64      `json:"direct_share"`
	Feasible    bool         `json:"feasible"`
	Constraints []Constraint `json:"constraints"`

	DirectLaunchesPerYear   float64 `json:"direct_launches_per_year"`
	IndirectLaunchesPerYear float64 `json:"indirect_launches_per_year"`
	Geometry

	// Availability is the share of time that a plane lacks at most Limits.MayLack satellites.
	Availability float64 `json:"availability"`
	// StockValueMUSD is the mean spares, in planes and parked, at their build cost.
	StockValueMUSD float64 `json:"stock_value_musd"`
	// SatsPerPlane is N, over which a reorder point counts spares.
	SatsPerPlane int `json:"sats_per_plane,omitempty"`
	// MissionTotals is nil in steady state.
	*MissionTotals
	// PlanTotals is nil unless the scenario is a plan, or the policy plans ahead.
	*PlanTotals
	// Caveats is set by [Evaluate] and for the policies that a study shows, and nil after [Price].
	Caveats []Caveat `json:"caveats,omitempty"`

	// Laws is set by [Evaluate], and nil after [Price].
	Laws *Laws `json:"-"`
}

// Objective is what a search minimizes: a mission's present value in M$, and
// otherwise the cost in M$ a day.
func (e Evaluation) Objective() float64 {
	if e.MissionTotals != nil {
		return e.PresentMUSD
	}
	return e.Cost.Total
}

// Laws are the probability laws behind an evaluation, indexed by count from
// zero. Without parking orbits only Plane is set.
type Laws struct {
	Plane   []float64 `json:"plane"`             // satellites in a plane, over time
	Parking []float64 `json:"parking,omitempty"` // batches in a parking orbit, over time
	Demand  []float64 `json:"demand,omitempty"`  // chi: batches asked for at a contact
	// Period follows a plane from just after a contact to just before the next.
	// A long period is thinned to a few hundred phases.
	Period []Phase `json:"period,omitempty"`
}

// Phase is the law of a plane's level at one moment of the contact period.
type Phase struct {
	DaysSinceContact float64   `json:"days_since_contact"`
	Plane            []float64 `json:"plane"`
}

// Solution is what the chains say of a policy. Prices, masses and limits do
// not enter it: it holds in every scenario with the same [Scenario.Dynamics].
type Solution struct {
	Shortage               float64 `json:"shortage"` // satellites per plane
	Spares                 float64 `json:"spares"`   // satellites per plane
	Stockout               float64 `json:"stockout"`
	ParkingMean            float64 `json:"parking_mean"`              // batches per parking orbit
	DirectLaunchesPerDay   float64 `json:"direct_launches_per_day"`   // D
	IndirectLaunchesPerDay float64 `json:"indirect_launches_per_day"` // I
	TransfersPerDay        float64 `json:"transfers_per_day"`         // batches, to all planes
	// Operations is a rough count of the multiplications that the solve took: a
	// measure of effort that, unlike time, is the same on every machine.
	Operations float64 `json:"operations"`
	// Unavailability is the share of time that a plane lacks more than Limits.MayLack satellites.
	Unavailability float64 `json:"unavailability"`
}
