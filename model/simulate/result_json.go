package simulate

import "encoding/json"

// MarshalJSON writes each figure that was measured, even if it is 0, and no other.
func (r Result) MarshalJSON() ([]byte, error) {
	type plain Result
	mission := r.MissionYears > 0
	// The first release measured none of the three, and RestoreDays always has an interval.
	service := mission || r.RestoreDays != Estimate{}
	plan := len(r.ByYear) > 0 && r.ByYear[0].followsPlans()
	return json.Marshal(struct {
		plain
		Availability           *Estimate `json:"availability,omitempty"`
		AllAvailable           *Estimate `json:"all_available,omitempty"`
		TransfersPerYear       *Estimate `json:"transfers_per_year,omitempty"`
		PresentMUSD            *Estimate `json:"present_musd,omitempty"`
		SpentMUSD              *Estimate `json:"spent_musd,omitempty"`
		InitialSparesMUSD      *float64  `json:"initial_spares_musd,omitempty"`
		FleetAvailability      *Estimate `json:"fleet_availability,omitempty"`
		PlannedLaunchesPerYear *Estimate `json:"planned_launches_per_year,omitempty"`
		PresentSpread          *Band     `json:"present_spread_musd,omitempty"`
	}{
		plain(r), measured(r.Availability, service), measured(r.AllAvailable, service), measured(r.TransfersPerYear, service),
		measured(r.PresentMUSD, mission), measured(r.SpentMUSD, mission), measured(r.InitialSparesMUSD, mission),
		measured(r.FleetAvailability, plan), measured(r.PlannedLaunchesPerYear, plan), measured(r.PresentSpread, plan),
	})
}

// MarshalJSON leaves out of a year that the second release stored what that did not measure.
func (y Year) MarshalJSON() ([]byte, error) {
	type plain Year
	if y.followsPlans() {
		return json.Marshal(plain(y))
	}
	return json.Marshal(struct {
		plain
		PlannedLaunches   *float64 `json:"planned_launches,omitempty"`
		FleetAvailability *float64 `json:"fleet_availability,omitempty"`
		Working           *Band    `json:"working,omitempty"`
	}{plain: plain(y)})
}

func (y Year) followsPlans() bool { return y.Intervals != YearIntervals{} }

// measured is nil for a zero that only stands for no figure.
func measured[T comparable](value T, always bool) *T {
	if !always && value == *new(T) {
		return nil
	}
	return &value
}
