package model

import (
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/model/internal/orbit"
)

// Where a policy begins to lean on what a scenario leaves out.
const (
	typicalAreaM2PerKg = 0.01
	notableDragMPerS   = 50
	// Launchers' payloads are quoted for low orbit, which ends here.
	lowOrbitTopKm = 2_000
	// The Van Allen belts have no sharp edge. No constellation flies in this band but well shielded ones.
	beltsFromKm, beltsToKm = 1_500, 60_000
	// Under this inclination, turning a low orbit to any other node takes less than about 130 m/s.
	equatorialDeg = 0.5
	// A programme lasts 5 to 15 years, so it sees too few cycles longer than this to average over.
	longestCycleYears = 5
	// capitalRate is the yearly cost of money that a holding cost is held against.
	capitalRate = 0.08
	// longestWaitLives is the share of a life for which a spare may be thought to stay new.
	longestWaitLives = 0.5
)

func (c *caveats) ofParkingOrbit(s Scenario, e Evaluation) {
	altitudeKm := e.Policy.Parking.AltitudeKm
	if tilt := s.Constellation.InclinationDeg; min(tilt, 180-tilt) < equatorialDeg {
		c.add("no_nodes", fmt.Sprintf("at an inclination of %g degrees all the orbits are as good as one plane, so a parked batch could leave at any time; "+
			"the wait of %s for a contact is not real, and this policy is costed too high", tilt, span(e.PlaneContactDays)))
	}
	if e.BatchFuelKg > e.BatchDryKg {
		c.add("heavy_fuel", fmt.Sprintf("a transfer needs more fuel (%.4g kg) than its dry mass (%.4g kg); "+
			"check transfer.exhaust_velocity_km_s, or park higher", e.BatchFuelKg, e.BatchDryKg))
	}
	if makeUp := e.ParkingStayDays * orbit.DragMPerSPerDay(altitudeKm, typicalAreaM2PerKg); s.Satellite.DragAreaM2 == 0 && makeUp > notableDragMPerS {
		c.add("drag_left_out", fmt.Sprintf("drag is left out, but holding %g km for a batch's mean stay of %s would take about %s m/s "+
			"(at %g m^2 a kg); set satellite.drag_area_m2", altitudeKm, span(e.ParkingStayDays), rounded(makeUp), typicalAreaM2PerKg))
	}
	if altitudeKm > lowOrbitTopKm && s.Indirect.PayloadByAltitude == (PayloadTable{}) {
		c.add("payload_at_altitude", fmt.Sprintf("one payload figure (%g kg) is used for a parking orbit at %g km, where a launcher lifts "+
			"far less than to low orbit; set indirect.payload_by_altitude", s.Indirect.PayloadKg, altitudeKm))
	}
	if altitudeKm > beltsFromKm && altitudeKm < beltsToKm && s.Satellite.SpareAgeing == 0 {
		c.add("radiation_belts", fmt.Sprintf("the parking orbit at %g km is in the radiation belts, yet parked spares are taken never to fail; "+
			"check their dose over a stay of %s, or lower the top of bounds.h_p_km", altitudeKm, span(e.ParkingStayDays)))
	}
}

func (c *caveats) ofSteadyState(e Evaluation) {
	const cure = "so a steady state says little about a programme of 5 to 15 years; add a [mission] table"
	if e.PlaneContactDays > longestCycleYears*DaysPerYear {
		c.add("long_contact_period", fmt.Sprintf("the contact period is long: a plane meets a parking orbit only every %s, %s", span(e.PlaneContactDays), cure))
	}
	if perOrbit := e.IndirectLaunchesPerYear / float64(e.Policy.Parking.Orbits); e.Policy.UsesIndirect() && perOrbit*longestCycleYears < 1 {
		c.add("long_launch_cycle", fmt.Sprintf("the heavy-launch cycle is long: a parking orbit is refilled only every %s, %s", span(DaysPerYear/perOrbit), cure))
	}
	if holding := e.Cost.Hold * DaysPerYear; e.StockValueMUSD > e.Cost.Total*DaysPerYear && holding < capitalRate*e.StockValueMUSD {
		c.add("uncharged_capital", fmt.Sprintf("the spares in stock are worth %s M$, more than a year's cost, and holding them is charged at %.1f %% of that "+
			"a year, too little to cover their capital (taken as %g %%); raise the [holding] costs, or add a [mission] table, which pays for the first stock",
			rounded(e.StockValueMUSD), 100*holding/e.StockValueMUSD, 100*capitalRate))
	}
}

func (c *caveats) ofAgeing(s Scenario, e Evaluation) {
	if shape := s.Satellite.WeibullShape; shape > 0 && shape < 1 && !s.HasMission() {
		c.add("infant_mortality", fmt.Sprintf("with a Weibull shape of %g new satellites fail the most, and a steady state has an old fleet, "+
			"so a programme's first years can cost many times this; add a [mission] table", shape))
	}
	life, rate := s.Satellite, s.Satellite.EquivalentRatePerYear()
	if life.SpareAgeing > 0 || life.WeibullShape <= 1 && life.RetirementYears == 0 {
		return
	}
	// By Little's law, a spare's wait is the spares over the rate at which satellites reach planes.
	size, planes := float64(s.Constellation.SatsPerPlane), float64(s.Constellation.Planes)
	arrivingPerYear, longestYears, cure := planes*size*rate, math.Inf(1), "add a [mission] table, and set satellite.spare_ageing"
	if e.MissionTotals != nil {
		longestYears, cure = float64(e.MissionYears), "set satellite.spare_ageing"
		arrivingPerYear = e.DirectLaunchesPerYear*float64(e.Policy.Direct.OrderSize) + (e.TransferredSatellites+planes*float64(e.Policy.InitialSpares))/longestYears
		if e.PlanTotals != nil {
			arrivingPerYear += e.PlannedLaunchesPerYear * float64(e.Policy.Planned.OrderSize)
		}
	}
	waitYears := min(longestYears, planes*(e.PlaneMean-size+e.Shortage)/arrivingPerYear+e.ParkingStayDays/DaysPerYear)
	if arrivingPerYear > 0 && waitYears*rate > longestWaitLives {
		c.add("spares_do_not_age", fmt.Sprintf("spares are taken neither to fail nor to age, yet here one waits about %.0f %% of a satellite's life (%s); "+
			"if waiting wears it too, this policy is flattered, so %s", 100*waitYears*rate, span(waitYears*DaysPerYear), cure))
	}
}

// LeftOut names what neither the model nor the simulator has counted for this
// policy, because the scenario does not set it.
func LeftOut(s Scenario, p Policy) []string {
	var absent []string
	add := func(what string, isAbsent bool) {
		if isAbsent {
			absent = append(absent, what)
		}
	}
	indirect, plannedHeavy := p.UsesIndirect(), s.Resolve(p).Planned.Heavy
	direct, heavy := p.UsesDirect() || p.UsesPlanned() && !plannedHeavy, indirect || plannedHeavy
	add("launch losses", direct && s.Direct.LossChance == 0 || heavy && s.Indirect.LossChance == 0)
	add("stand-downs", direct && s.Direct.LossChance > 0 && s.Direct.StandDownDays == 0 || heavy && s.Indirect.LossChance > 0 && s.Indirect.StandDownDays == 0)
	add("transfer time", indirect && s.Transfer.Days == 0)
	add("drag", indirect && s.Satellite.DragAreaM2 == 0)
	add("payload by altitude", indirect && s.Indirect.PayloadByAltitude == PayloadTable{})
	add("ageing", !s.Satellite.Ages() && s.Satellite.RetirementYears == 0)
	add("the first years", !s.HasMission())
	return absent
}

// span is a length of time for people.
func span(days float64) string {
	switch years := days / DaysPerYear; {
	case years > 1000:
		return "1000 years or more"
	case years >= 2:
		return fmt.Sprintf("%.1f years", years)
	default:
		return fmt.Sprintf("%.0f days", days)
	}
}

// rounded is an amount for people, with no exponent unless it is absurd.
func rounded(amount float64) string {
	if amount >= 100 && amount < 1e7 {
		return fmt.Sprintf("%.0f", amount)
	}
	return fmt.Sprintf("%.3g", amount)
}
