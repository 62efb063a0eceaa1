package model

import (
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
)

// Limits is the service that a feasible policy must give.
type Limits struct {
	// Shortage is the most satellites that a plane may lack on average. +Inf
	// means no limit, and needs Availability or FleetAvailability.
	Shortage float64
	// Stockout is the largest share of time that a parking orbit may be empty.
	// Nil means 1 / (r_p + q_p + 1), or no limit where the scenario plans ahead.
	Stockout *float64
	// MayLack is the most satellites that a plane may lack and still be available.
	MayLack int
	// Availability is the least share of time that a plane must be available.
	// Zero means no limit.
	Availability float64

	// Only a mission follows the rest. Zero means no limit.

	// FleetAvailability is the least share of time that all planes together lack at most FleetMayLack satellites.
	FleetMayLack      int
	FleetAvailability float64
	// EachYearFrom is the year, counted from 1, from which shortage and both
	// availabilities must keep their limits in every year, and not over the mission.
	EachYearFrom int
	// YearlyMUSD is the most that any year's mean spending may be.
	YearlyMUSD float64
}

func (l *Limits) planKeys() []string {
	return keysSet(nil,
		setting{"limits.fleet_may_lack", l.FleetMayLack != 0},
		setting{"limits.fleet_availability", l.FleetAvailability != 0},
		setting{"limits.each_year_from", l.EachYearFrom != 0},
		setting{"limits.yearly_musd", l.YearlyMUSD != 0},
	)
}

func (c *checker) yearlyLimits(s Scenario) {
	l := s.Limits
	c.shareUnderOne("limits.fleet_availability", l.FleetAvailability, "no policy is always available, since failures can outrun any stock", "0.95")
	if slots := s.Constellation.Planes * s.Constellation.SatsPerPlane; slots > 0 && (l.FleetMayLack < 0 || l.FleetMayLack >= slots) {
		c.add("limits.fleet_may_lack", fmt.Sprintf("is %d, of a fleet of %d", l.FleetMayLack, slots), fmt.Sprintf("give a whole number from 0 to %d", slots-1))
	}
	if years := s.Mission.Years; years > 0 && (l.EachYearFrom < 0 || l.EachYearFrom > years) {
		c.add("limits.each_year_from", fmt.Sprintf("is %d, in a mission of %d years", l.EachYearFrom, years),
			fmt.Sprintf("give a year of the mission, from 1 to %d, and not of the calendar", years))
	}
	c.amount("limits.yearly_musd", l.YearlyMUSD)
}

func (c *checker) limits(s Scenario) {
	if !math.IsInf(s.Limits.Shortage, 1) {
		c.amount("limits.shortage", s.Limits.Shortage)
	} else if s.Limits.Availability == 0 && s.Limits.FleetAvailability == 0 {
		c.add("limits.shortage", `is "none", and no other limit asks for any service`, "give a number, or set limits.availability")
	}
	c.shareUnderOne("limits.availability", s.Limits.Availability, "no policy is always available, since failures can outrun any stock", "0.99")
	if size := s.Constellation.SatsPerPlane; size > 0 && s.Limits.MayLack >= size {
		c.add("limits.may_lack", fmt.Sprintf("is %d, so even an empty plane of %d would count as available", s.Limits.MayLack, size),
			fmt.Sprintf("give a whole number from 0 to %d", size-1))
	} else {
		c.count("limits.may_lack", s.Limits.MayLack, 0, limits.SatsPerPlane)
	}
	if s.Limits.Stockout != nil {
		c.within("limits.stockout", *s.Limits.Stockout, 0, 1)
	}
}

// Constraint is one limit, and how a policy stands against it.
type Constraint struct {
	Name  ConstraintName `json:"name"`
	Value float64        `json:"value"`
	Limit float64        `json:"limit"`
	Met   bool           `json:"met"`
	// A limit that binds every year from FromYear on has the Value of its worst, which is Year. Both count from 1.
	FromYear int `json:"from_year,omitempty"`
	Year     int `json:"year,omitempty"`
}

// ConstraintName names a constraint.
type ConstraintName string

// The constraints, in the order that an evaluation lists them. A channel that
// is off has none, and neither has a limit that the scenario does not set.
const (
	ShortageLimit        ConstraintName = "shortage"
	StockoutLimit        ConstraintName = "stockout"
	DirectPayloadLimit   ConstraintName = "direct_payload"
	IndirectPayloadLimit ConstraintName = "indirect_payload"
	AvailabilityLimit    ConstraintName = "availability"
	DirectSeatsLimit     ConstraintName = "direct_seats"
	IndirectSeatsLimit   ConstraintName = "indirect_seats"
	ParkingAltitudeLimit ConstraintName = "parking_altitude" // in km, with drag

	PlannedPayloadLimit    ConstraintName = "planned_payload"
	PlannedSeatsLimit      ConstraintName = "planned_seats"
	FleetAvailabilityLimit ConstraintName = "fleet_availability"
	YearlySpendingLimit    ConstraintName = "yearly_musd"
)

// IsLeast reports whether the constraint's limit is the least value allowed, and not the most.
func (n ConstraintName) IsLeast() bool {
	return n == AvailabilityLimit || n == ParkingAltitudeLimit || n == FleetAvailabilityLimit
}

// lowestDragParkingKm is where the atmosphere's table ends, and no orbit lasts.
const lowestDragParkingKm = 200

func constraintsOf(s Scenario, p Policy, geometry Geometry, solution Solution) []Constraint {
	constraints := make([]Constraint, 0, 4)
	add := func(name ConstraintName, value, limit float64, met bool) {
		constraints = append(constraints, Constraint{Name: name, Value: value, Limit: limit, Met: met})
	}
	payload := func(name ConstraintName, l Launcher, massKg float64) {
		add(name, massKg, l.PayloadKg, l.Carries(massKg))
	}
	seats := func(name ConstraintName, satellites, most int) {
		if satellites > 0 && most > 0 {
			add(name, float64(satellites), float64(most), satellites <= most)
		}
	}
	if limit := s.Limits.Shortage; !math.IsInf(limit, 1) {
		// Failures can outrun any stock, so a shortage of 0 is rounding and meets no limit of 0.
		add(ShortageLimit, solution.Shortage, limit, solution.Shortage <= limit && limit > 0)
	}
	if p.UsesIndirect() && (s.Limits.Stockout != nil || !s.PlansAhead()) {
		limit := s.Limits.stockoutLimit(p.Parking)
		add(StockoutLimit, solution.Stockout, limit, solution.Stockout <= limit)
	}
	if p.UsesDirect() {
		payload(DirectPayloadLimit, s.Direct.To(s.Constellation.AltitudeKm), geometry.DirectLaunchMassKg)
	}
	if p.UsesIndirect() {
		payload(IndirectPayloadLimit, s.Indirect.To(p.Parking.AltitudeKm), geometry.IndirectLaunchMassKg)
	}
	if availability, least := 1-solution.Unavailability, s.Limits.Availability; least > 0 {
		add(AvailabilityLimit, availability, least, availability >= least)
	}
	seats(DirectSeatsLimit, p.Direct.OrderSize, s.Direct.MostSatellites)
	seats(IndirectSeatsLimit, p.Indirect.OrderSize*p.Parking.OrderSize, s.Indirect.MostSatellites)
	if p.UsesIndirect() && s.Satellite.DragAreaM2 > 0 {
		add(ParkingAltitudeLimit, p.Parking.AltitudeKm, lowestDragParkingKm, p.Parking.AltitudeKm >= lowestDragParkingKm)
	}
	if p.UsesPlanned() {
		launcher := s.PlannedLauncher(p)
		payload(PlannedPayloadLimit, launcher, s.Satellite.MassKg*float64(p.Planned.OrderSize))
		seats(PlannedSeatsLimit, p.Planned.OrderSize, launcher.MostSatellites)
	}
	return constraints
}

func (l Limits) stockoutLimit(p Parking) float64 {
	if l.Stockout != nil {
		return *l.Stockout
	}
	return autoStockoutLimit(p)
}

func autoStockoutLimit(p Parking) float64 { return 1 / float64(p.ReorderPoint+p.OrderSize+1) }
