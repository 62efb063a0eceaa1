package simulate

import "encoding/json"

// MarshalJSON writes each figure that was measured, even if it is 0, and no other.
func (r Result) MarshalJSON() ([]byte, error) {
	type plain Result
	mission := r.MissionYears > 0
	// The first release measured none of the three, and RestoreDays always has an interval.
	service := mission || r.RestoreDays != Estimate{}
	return json.Marshal(struct {
		plain
		Availability      *Estimate `json:"availability,omitempty"`
		AllAvailable      *Estimate `json:"all_available,omitempty"`
		TransfersPerYear  *Estimate `json:"transfers_per_year,omitempty"`
		PresentMUSD       *Estimate `json:"present_musd,omitempty"`
		SpentMUSD         *Estimate `json:"spent_musd,omitempty"`
		InitialSparesMUSD *float64  `json:"initial_spares_musd,omitempty"`
	}{
		plain(r), measured(r.Availability, service), measured(r.AllAvailable, service), measured(r.TransfersPerYear, service),
		measured(r.PresentMUSD, mission), measured(r.SpentMUSD, mission), measured(r.InitialSparesMUSD, mission),
	})
}

// measured is nil for a zero that only stands for no figure.
func measured[T comparable](value T, always bool) *T {
	if !always && value == *new(T) {
		return nil
	}
	return &value
}
