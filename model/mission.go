package model

import (
	"fmt"
	"time"

	"github.com/orbitspare/orbitspare/internal/limits"
)

// Mission is a programme of fixed length. Its zero value means that there is
// none. The chains know only the steady state, so a mission is simulated.
type Mission struct {
	Years int
	// InterestRate makes money paid t years in worth (1 + rate)^-t today.
	InterestRate float64
	// DeploymentMUSD is the cost of one more satellite on the launches that deploy the constellation.
	DeploymentMUSD float64
	// Start, unless zero, is the date of day 0, in UTC.
	Start time.Time
	// PlanAhead says whether a search may order ahead; see [Scenario.PlansAhead].
	PlanAhead Switch
}

func (c *checker) mission(m Mission) {
	if m == (Mission{}) {
		return
	}
	c.count("mission.years", m.Years, 1, limits.MissionYears)
	if !(m.InterestRate >= 0 && m.InterestRate <= 1) {
		c.add("mission.interest_rate", fmt.Sprintf("is %g", m.InterestRate), "give a fraction from 0 to 1, such as 0.08 for 8 % a year")
	}
	c.amount("mission.deployment_musd", m.DeploymentMUSD)
}

// HasMission reports whether the scenario is a mission, and not a steady state.
func (s Scenario) HasMission() bool { return s.Mission != Mission{} }

// SteadyState is the scenario without its mission, and without all that only a mission follows.
// Ranges give way to their central values, and retirement to a constant rate with the same mean life.
func (s Scenario) SteadyState() Scenario {
	s = s.Central()
	life := &s.Satellite
	if life.RetirementYears > 0 {
		life.FailureRatePerYear, life.WeibullScaleYears, life.WeibullShape = life.EquivalentRatePerYear(), 0, 0
	}
	life.RetirementYears, life.EarlyLossChance, life.SpareAgeing, life.YearlySpread = 0, 0, 0, 0
	s.Mission, s.Fleet, s.Direct.EveryDays, s.Indirect.EveryDays = Mission{}, Fleet{}, 0, 0
	s.Limits.FleetMayLack, s.Limits.FleetAvailability, s.Limits.EachYearFrom, s.Limits.YearlyMUSD = 0, 0, 0, 0
	return s
}

// MissionTotals is what a policy is expected to cost over a whole mission.
type MissionTotals struct {
	MissionYears int     `json:"mission_years"`
	PresentMUSD  float64 `json:"present_musd"` // with interest
	SpentMUSD    float64 `json:"spent_musd"`   // without
	// TransferredSatellites is the number that leave parking orbits for planes.
	TransferredSatellites float64 `json:"transferred_satellites"`
}
