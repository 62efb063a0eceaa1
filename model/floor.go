package model

import "math"

// floorMargin covers the solver's own error, so that no floor exceeds a solved cost.
const floorMargin = 1e-7

// CostFloor is a cost, in M$ a day, that no feasible policy is under whose
// variables each lie between those of low and high. It is +Inf if it shows that
// none is feasible. It is a closed form; docs/certificate.md gives the argument.
//
// The two policies must be valid and of one strategy. The floor is proven for
// the exact chain, which the method [Approx] only comes close to.
func CostFloor(s Scenario, low, high Policy) float64 {
	floor, _ := closedFloor(s, low, high)
	return floor
}

// closedFloor also gives how much more a satellite costs by the direct channel
// than the floor has counted: +Inf if there is no such channel.
func closedFloor(s Scenario, low, high Policy) (floor, directPremiumMUSD float64) {
	planes, size := float64(s.Constellation.Planes), float64(s.Constellation.SatsPerPlane)
	mostFailures := planes * size * s.failuresPerDay()
	// A step can draw more failures than a plane has satellites; it is under 1.5 tau_mc long.
	kept := math.Max(0, 1-0.75*s.failuresPerDay()*s.Solver.StepDays)
	fewestFailures := mostFailures * math.Max(0, 1-s.Limits.Shortage/size) * kept

	if fewestFailures > mostSupplyPerDay(s, low, high) {
		return math.Inf(1), 0
	}
	direct, indirect, held := math.Inf(1), math.Inf(1), 0.0
	if low.UsesDirect() {
		if !s.Direct.Carries(s.Satellite.MassKg * float64(low.Direct.OrderSize)) {
			return math.Inf(1), 0
		}
		load := math.Min(float64(high.Direct.OrderSize), s.Direct.room(s.Satellite.MassKg))
		direct = s.Satellite.BuildCostMUSD + s.Direct.LaunchCostMUSD*s.DirectDiscount/load
	}
	if low.UsesIndirect() {
		// At the highest altitude a batch is lightest and contacts are rarest.
		lightest := low
		lightest.Parking.AltitudeKm = high.Parking.AltitudeKm
		small, large := s.Geometry(lightest), s.Geometry(high)
		if !s.Indirect.Carries(small.IndirectLaunchMassKg) {
			return math.Inf(1), 0
		}
		batch := float64(high.Indirect.OrderSize)
		batches := math.Min(float64(high.Parking.OrderSize), s.Indirect.room(small.BatchDryKg+small.BatchFuelKg))
		load := batch * math.Min(batches, s.Indirect.PayloadKg*(1+payloadSlack)/(large.BatchDryKg+large.BatchFuelKg))
		leastLaunched, mostLaunched := launchedPerDelivered(s, low, high)
		indirect = leastLaunched*(s.Satellite.BuildCostMUSD+s.Indirect.LaunchCostMUSD/load) +
			(s.Transfer.CostMUSD+s.Transfer.FuelCostMUSDPerKg*large.BatchFuelKg)/batch
		held = s.Holding.ParkingMUSDPerYear * parkedFloor(s, low, small.ParkingContactDays, mostFailures*mostLaunched)
	}
	cheaper := math.Min(direct, indirect)
	return (fewestFailures*cheaper + held/DaysPerYear) * (1 - floorMargin), direct - cheaper
}

// mostSupplyPerDay is what the launchers can bring with an order always out.
func mostSupplyPerDay(s Scenario, low, high Policy) (satellites float64) {
	// Paper timing can round a lead time down by half a step.
	leadDays := func(l Launcher) float64 { return math.Max(0, l.meanLeadDays()-s.Solver.StepDays/2) }
	if high.UsesDirect() {
		satellites += float64(s.Constellation.Planes*high.Direct.OrderSize) / leadDays(s.Direct)
	}
	if high.UsesIndirect() {
		leastLaunched, _ := launchedPerDelivered(s, low, high)
		satellites += float64(high.Parking.Orbits) * float64(high.Indirect.OrderSize*high.Parking.OrderSize) / leadDays(s.Indirect) / leastLaunched
	}
	return satellites * (1 + floorMargin)
}

// room is the number of items of this mass that the launcher carries.
func (l Launcher) room(itemKg float64) float64 {
	return math.Floor(l.PayloadKg * (1 + 2*payloadSlack) / itemKg)
}

// launchedPerDelivered brackets the satellites that parking orbits hand out
// for each that planes receive: 1, but for the rounding of paper timing.
func launchedPerDelivered(s Scenario, low, high Policy) (least, most float64) {
	if s.Solver.Timing == Continuous {
		return 1, 1
	}
	steps := func(altitudeKm float64, sharers int) float64 {
		return math.Max(1, math.Round(s.lapDays(altitudeKm)/float64(sharers)/s.Solver.StepDays))
	}
	ratio := func(planeKm, parkingKm float64, fewOrbits, manyOrbits int) float64 {
		planes := s.Constellation.Planes
		return float64(fewOrbits) * steps(planeKm, manyOrbits) / (float64(planes) * steps(parkingKm, planes))
	}
	lowKm, highKm := low.Parking.AltitudeKm, high.Parking.AltitudeKm
	return ratio(lowKm, highKm, low.Parking.Orbits, high.Parking.Orbits), ratio(highKm, lowKm, high.Parking.Orbits, low.Parking.Orbits)
}

// parkedFloor is the least mean number of satellites in all parking orbits,
// for policies from low up that hand out at most satsPerDay.
func parkedFloor(s Scenario, low Policy, contactDays, satsPerDay float64) float64 {
	leadDays := s.Indirect.meanLeadDays()
	if s.Solver.Timing == Paper {
		leadDays, contactDays = leadDays+1.5*s.Solver.StepDays, contactDays+s.Solver.StepDays
	}
	batch, order := float64(low.Indirect.OrderSize), float64(low.Parking.OrderSize)
	idleOrbits := math.Max(0, float64(low.Parking.Orbits)-satsPerDay*leadDays/(batch*order))
	idleStock := math.Min(order, (float64(low.Parking.ReorderPoint)+order+1)/2)
	return math.Max(0, batch*idleStock*idleOrbits-satsPerDay*contactDays/2)
}
