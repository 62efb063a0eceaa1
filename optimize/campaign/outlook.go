package campaign

import (
	"time"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

// Outlook is what a mission's policy means in practice: what to order and when,
// and what happens otherwise. Without a policy it has only what needs none.
type Outlook struct {
	// Start is the date of day 0, if the scenario gives one.
	Start time.Time `json:"start,omitzero"`
	// Slots is the number of satellites at work in a full constellation.
	Slots int `json:"slots"`
	// Fleet is nil unless the mission starts from a fleet file.
	Fleet *FleetCount `json:"fleet,omitempty"`
	simulate.Schedule
	WithoutOrders WithoutOrders `json:"without_orders"`
	// Sensitivity begins with the policy as it stands. A sweep's points have neither it nor Uncertainty.
	Sensitivity []Variation `json:"sensitivity,omitempty"`
	// Uncertainty is nil unless the scenario has ranges.
	Uncertainty *Uncertainty `json:"uncertainty,omitempty"`
}

// FleetCount is what the fleet file says of day 0.
type FleetCount struct {
	// Working fill a slot, and Spare are those beyond their plane's slots.
	Working      int     `json:"working"`
	Spare        int     `json:"spare"`
	Booked       int     `json:"booked"`
	Ended        int     `json:"ended"`
	GroundSpares int     `json:"ground_spares"`
	OldestYears  float64 `json:"oldest_years"`
	SlipDays     float64 `json:"slip_days"`
}

// WithoutOrders is the mission if nothing is ever ordered. Booked launches still come.
type WithoutOrders struct {
	ByYear []simulate.Year `json:"by_year"`
	// FirstBrokenYear, counted from 1, is the first whose mean is past BrokenLimit, and nil if none
	// is. Years before limits.each_year_from do not count.
	FirstBrokenYear *int                 `json:"first_broken_year"`
	BrokenLimit     model.ConstraintName `json:"broken_limit,omitempty"`
}

// Outcome is a policy's cost and service in a scenario other than its own.
type Outcome struct {
	PresentMUSD float64 `json:"present_musd"`
	// Constraints are the limits that a simulation judges, each with its mean.
	Constraints []model.Constraint `json:"constraints"`
}

// Variation is the policy, kept as it is, when one input turns out otherwise.
type Variation struct {
	// Input and Change are words, such as "Life" and "20 % shorter".
	Input  string `json:"input"`
	Change string `json:"change"`
	Outcome
}

// Uncertainty is what the scenario's ranges do to the policy.
type Uncertainty struct {
	// Central has each key at its central value. Good and Bad move them all, so that
	// about one future in twenty is better, or worse.
	Central Future `json:"central"`
	Good    Future `json:"good"`
	Bad     Future `json:"bad"`
	// Keys run from the one that matters most, which MattersMost names.
	Keys        []UncertainKey `json:"keys"`
	MattersMost string         `json:"matters_most"`
	// IfKnown is nil where nothing was searched, or no policy holds at the central values.
	IfKnown *IfKnown `json:"if_known,omitempty"`
}

// Future is the policy's outcome at one value of each uncertain key.
type Future struct {
	Values map[string]float64 `json:"values"`
	Outcome
}

// UncertainKey is the policy's outcome at each end of one key's range, with the others at their central values.
type UncertainKey struct {
	Key    string  `json:"key"`
	Low    float64 `json:"low"`
	High   float64 `json:"high"`
	AtLow  Outcome `json:"at_low"`
	AtHigh Outcome `json:"at_high"`
}

// IfKnown is the cheapest policy of the same strategy that was found for the central values, as if they were certain.
type IfKnown struct {
	Policy      model.Policy `json:"policy"`
	PresentMUSD float64      `json:"present_musd"`
	// UncertaintyMUSD is what the uncertainty costs: the recommendation's present value, less this one.
	UncertaintyMUSD float64 `json:"uncertainty_musd"`
	// OverAllFutures is how this policy would fare under the ranges.
	OverAllFutures Outcome `json:"over_all_futures"`
}
