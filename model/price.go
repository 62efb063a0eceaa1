package model

// payloadSlack lets a launcher be exactly full: 3 x 0.1 kg exceeds 0.3 kg in floating point.
const payloadSlack = 1e-12

// Price applies the scenario's prices and limits to a solved policy.
func Price(s Scenario, p Policy, solution Solution) Evaluation {
	geometry := s.Geometry(p)
	directSats := solution.DirectLaunchesPerDay * float64(p.Direct.OrderSize)
	sats := directSats + solution.IndirectLaunchesPerDay*float64(p.Indirect.OrderSize*p.Parking.OrderSize)

	e := Evaluation{
		Strategy:                p.Strategy(),
		Policy:                  p,
		Cost:                    costOf(s, p, geometry, solution),
		Shortage:                solution.Shortage,
		Stockout:                solution.Stockout,
		PlaneMean:               float64(s.Constellation.SatsPerPlane) + solution.Spares - solution.Shortage,
		ParkingMean:             solution.ParkingMean,
		Feasible:                true,
		Constraints:             constraintsOf(s, p, geometry, solution),
		DirectLaunchesPerYear:   solution.DirectLaunchesPerDay * DaysPerYear,
		IndirectLaunchesPerYear: solution.IndirectLaunchesPerDay * DaysPerYear,
		Geometry:                geometry,
	}
	if sats > 0 {
		e.DirectShare = directSats / sats
	}
	for _, constraint := range e.Constraints {
		e.Feasible = e.Feasible && constraint.Met
	}
	return e
}

func costOf(s Scenario, p Policy, geometry Geometry, solution Solution) Cost {
	satsPerDay := solution.DirectLaunchesPerDay*float64(p.Direct.OrderSize) +
		solution.IndirectLaunchesPerDay*float64(p.Indirect.OrderSize*p.Parking.OrderSize)
	planeSpares := float64(s.Constellation.Planes) * solution.Spares
	parkedSats := float64(p.Parking.Orbits*p.Indirect.OrderSize) * solution.ParkingMean

	c := Cost{
		Build: s.Satellite.BuildCostMUSD * satsPerDay,
		Hold:  (s.Holding.PlaneMUSDPerYear*planeSpares + s.Holding.ParkingMUSDPerYear*parkedSats) / DaysPerYear,
		Launch: solution.DirectLaunchesPerDay*s.Direct.LaunchCostMUSD*s.DirectDiscount +
			solution.IndirectLaunchesPerDay*s.Indirect.LaunchCostMUSD,
		Transfer: solution.TransfersPerDay * (s.Transfer.FuelCostMUSDPerKg*geometry.BatchFuelKg + s.Transfer.CostMUSD),
	}
	c.Total = c.Build + c.Hold + c.Launch + c.Transfer
	return c
}

func constraintsOf(s Scenario, p Policy, geometry Geometry, solution Solution) []Constraint {
	constraints := make([]Constraint, 0, 4)
	add := func(name ConstraintName, value, limit float64, met bool) {
		constraints = append(constraints, Constraint{Name: name, Value: value, Limit: limit, Met: met})
	}
	// Failures can outrun any stock, so a shortage of 0 is rounding and meets no limit of 0.
	add(ShortageLimit, solution.Shortage, s.Limits.Shortage, solution.Shortage <= s.Limits.Shortage && s.Limits.Shortage > 0)
	if p.UsesIndirect() {
		limit := s.stockoutLimit(p.Parking)
		add(StockoutLimit, solution.Stockout, limit, solution.Stockout <= limit)
	}
	if p.UsesDirect() {
		add(DirectPayloadLimit, geometry.DirectLaunchMassKg, s.Direct.PayloadKg, s.Direct.Carries(geometry.DirectLaunchMassKg))
	}
	if p.UsesIndirect() {
		add(IndirectPayloadLimit, geometry.IndirectLaunchMassKg, s.Indirect.PayloadKg, s.Indirect.Carries(geometry.IndirectLaunchMassKg))
	}
	return constraints
}

func (s Scenario) stockoutLimit(p Parking) float64 {
	if s.Limits.Stockout != nil {
		return *s.Limits.Stockout
	}
	return 1 / float64(p.topLevel()+1)
}

// Carries reports whether a launch of this mass meets the payload limit.
func (l Launcher) Carries(massKg float64) bool { return massKg <= l.PayloadKg*(1+payloadSlack) }
