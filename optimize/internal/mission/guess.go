package mission

import (
	"math"
	"math/rand/v2"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// guesser draws the policies that an engineer might try first, from the scenario
// alone. Every policy within the box has some chance.
type guesser struct {
	*rand.Rand
	// Space is a mix, within the box.
	*space.Space
}

// upTo is a whole number from 0 on whose logarithm is about uniform, so it suits a range of ten and one of thousands.
func (g guesser) upTo(most int64) int64 {
	return min(most, int64(math.Pow(float64(max(0, most))+2, g.Float64()))-1)
}

func (g guesser) sign() int64 { return int64(2*g.IntN(2) - 1) }

func (g guesser) anywhere(v space.Variable) int64 { return g.Low[v] + g.Int64N(g.High[v]-g.Low[v]+1) }

func (g guesser) low(v space.Variable) int64 { return g.Low[v] + g.upTo(g.High[v]-g.Low[v]) }

func (g guesser) slots() int64 { return int64(g.Scenario.Constellation.SatsPerPlane) }

// nearStrength is a reorder point at which a plane is about full.
func (g guesser) nearStrength(v space.Variable) int64 {
	if g.IntN(3) == 0 {
		return g.slots() - 1 - g.upTo(g.slots()-g.Low[v])
	}
	return g.slots() - 1 + g.upTo(g.High[v]-g.slots()+1)
}

// fullOrAny is a launch's size: full as often as not.
func (g guesser) fullOrAny(p space.Point, size space.Variable) int64 {
	most := g.Fit(p.With(size, g.High[size]))[size]
	if g.IntN(2) == 0 {
		return most
	}
	return g.Low[size] + g.upTo(most-g.Low[size])
}

// policy draws each part of a policy.
func (g guesser) policy() (p space.Point) {
	for _, part := range partsOf(g.Variables) {
		p = g.redraw(p, part)
	}
	return p
}

// partsOf groups variables as they are inherited: a channel's together, and each of the others alone.
func partsOf(variables []space.Variable) (parts [][]space.Variable) {
	for _, v := range variables {
		if last := len(parts) - 1; last >= 0 && variable.Rows[v].Channel != "" && variable.Rows[v].Channel == variable.Rows[parts[last][0]].Channel {
			parts[last] = append(parts[last], v)
		} else {
			parts = append(parts, []space.Variable{v})
		}
	}
	return parts
}

func (g guesser) redraw(p space.Point, part []space.Variable) space.Point {
	for _, v := range part {
		p[v] = g.low(v)
	}
	p = g.Clamp(p)
	switch part[0] {
	case space.DirectReorderPoint:
		p[space.DirectReorderPoint], p[space.DirectOrderSize] = g.nearStrength(space.DirectReorderPoint), g.fullOrAny(p, space.DirectOrderSize)
		if g.Has(space.DueYears) && !g.HasPlanned() {
			p = g.generationRule(p, space.DirectReorderPoint, space.DirectOrderSize)
		}
	case space.IndirectReorderPoint:
		p[space.IndirectReorderPoint], p[space.Altitude] = g.nearStrength(space.IndirectReorderPoint), g.anywhere(space.Altitude)
		p = g.MeetInTime(g.Clamp(p))
		if g.IntN(3) == 0 {
			p[space.BatchSize] = g.Low[space.BatchSize]
		}
		p[space.ParkingOrderSize] = g.fullOrAny(p, space.ParkingOrderSize)
		if g.IntN(3) == 0 {
			p[space.ParkingReorderPoint] = g.Int64N(p[space.ParkingOrderSize] + 1)
		}
	case space.PlannedReorderPoint:
		p[space.PlannedHeavy] = g.anywhere(space.PlannedHeavy)
		p = g.generationRule(p, space.PlannedReorderPoint, space.PlannedOrderSize)
	case space.DueYears:
		p[space.DueYears] = g.due(p)
	case space.StopYears:
		lifeYears := 1 / g.Scenario.Satellite.EquivalentRatePerYear()
		p[space.StopYears] = g.Nearest(space.StopYears, g.Float64()*min(float64(g.Scenario.Mission.Years), lifeYears+leadYears(g.Space, p)))
	}
	return g.Clamp(p)
}

// generationRule brings a plane its generation in one launch or a few, or in launches of any size.
func (g guesser) generationRule(p space.Point, point, size space.Variable) space.Point {
	p[point], p[size] = g.nearStrength(point), g.fullOrAny(p, size)
	if g.IntN(2) == 0 {
		launches := 1 + g.upTo(2)
		p = g.Fit(p.With(size, (g.slots()+g.upTo(2+g.slots()/4)+launches-1)/launches))
	}
	if g.IntN(2) == 0 {
		p[point] = g.slots() - 1 - g.Int64N(p[size]+1)
	}
	return p
}

// due is an early percentile of a life, less about the time that a replacement takes.
func (g guesser) due(p space.Point) int64 {
	life := g.Scenario.Central().Satellite
	ageYears := math.Inf(1)
	if life.WeibullShape > 1 {
		ageYears = life.WeibullScaleYears * math.Pow(math.Exp(5.5*g.Float64()-4.5), 1/life.WeibullShape)
	}
	if life.RetirementYears > 0 {
		ageYears = min(ageYears, life.RetirementYears)
	}
	switch g.IntN(8) {
	case 0:
		return g.Low[space.DueYears]
	case 1:
		return g.anywhere(space.DueYears)
	default:
		return g.Nearest(space.DueYears, ageYears-leadYears(g.Space, p)*(0.3+1.2*g.Float64()))
	}
}

// leadYears is about the time until a whole generation has come by a point's leading channel.
func leadYears(sp *space.Space, p space.Point) float64 {
	s := &sp.Scenario
	launcher, load, days := s.Direct, p[space.DirectOrderSize], 0.0
	switch {
	case sp.HasPlanned():
		launcher, load = s.PlannedLauncher(model.Policy{Planned: model.PlannedOrder{Heavy: p[space.PlannedHeavy] == 1}}), p[space.PlannedOrderSize]
	case sp.HasIndirect():
		launcher, load, days = s.Indirect, p[space.BatchSize]*p[space.ParkingOrderSize], sp.ContactDays(p)+s.Transfer.Days
	}
	launches := math.Ceil(float64(s.Constellation.SatsPerPlane)/float64(max(1, load))) * float64(s.Constellation.Planes)
	if s.Fleet.Census != nil { // its satellites do not all fall due on one day
		launches /= 4
	}
	return (days + launcher.FixedDelayDays + 2*launcher.MeanWaitDays + launches*launcher.EveryDays) / model.DaysPerYear
}

// starts are the first guesses that follow from the steady state, and from the winners of simpler strategies.
func (s *strategySearch) starts() (starts []candidate) {
	add := func(grid *space.Space, points ...space.Point) {
		for _, p := range points {
			starts = append(starts, launchable(grid, p))
		}
	}
	for _, policy := range s.Starts {
		if grid := s.For(policy); policy.Strategy() == s.Strategy {
			add(grid, withFirstSpares(grid, grid.PointOf(policy))...)
		}
	}
	direct, indirect := s.leaderOf(model.Direct), s.leaderOf(model.Indirect)
	switch {
	case s.Strategy == model.Spares:
		add(s.Space, space.Point{space.InitialSpares: failuresOver(s.Space, math.Inf(1))})
	case s.Strategy == model.Hybrid && direct != nil && indirect != nil:
		starts = append(starts, s.hybridsOf(direct, indirect)...)
	case s.Strategy != model.Planned:
		add(s.Space, withFirstSpares(s.Space, s.Within(s.Box).RuleOfThumb())...)
	case direct != nil: // the same rule, with any number of orders out
		add(s.Space, direct.point.With(space.PlannedReorderPoint, direct.point[space.DirectReorderPoint]).With(space.PlannedOrderSize, direct.point[space.DirectOrderSize]))
	}
	return starts
}

// failuresOver is a plane's mean number of failures in so many days of the mission, rounded up.
func failuresOver(sp *space.Space, days float64) int64 {
	s := &sp.Scenario
	years := min(days/model.DaysPerYear, float64(s.Mission.Years))
	return int64(min(math.Ceil(float64(s.Constellation.SatsPerPlane)*MeanFailureRatePerYear(*s)*years), math.MaxInt32))
}

// withFirstSpares gives a steady state's policy spares for day 0: as it is, up
// to its reorder point, and enough on top for the wait until the first delivery.
func withFirstSpares(sp *space.Space, p space.Point) []space.Point {
	s := &sp.Scenario
	waitDays := s.Direct.FixedDelayDays + s.Direct.MeanWaitDays
	if sp.HasIndirect() {
		waitDays = s.Indirect.FixedDelayDays + s.Indirect.MeanWaitDays + sp.ContactDays(p)/2 + s.Transfer.Days
	}
	stocked := max(0, 1+max(p[space.DirectReorderPoint], p[space.IndirectReorderPoint])-int64(s.Constellation.SatsPerPlane))
	return []space.Point{p, p.With(space.InitialSpares, stocked), p.With(space.InitialSpares, stocked+failuresOver(sp, waitDays))}
}

// hybridsOf mixes the pure winners: the indirect one with a direct channel from
// idle to busy, and the direct one with an idle or a thin indirect channel.
func (s *strategySearch) hybridsOf(bestDirect, bestIndirect *trial) (hybrids []candidate) {
	if bestDirect == nil || bestIndirect == nil {
		return nil
	}
	direct, both := bestDirect.point, bestIndirect.point
	var points []space.Point
	both[space.DirectOrderSize] = direct[space.DirectOrderSize]
	points = append(points, direct.With(space.Altitude, both[space.Altitude]))
	for _, under := range []int64{1, 2, 3, 5, math.MaxInt32} {
		points = append(points, both.With(space.DirectReorderPoint, direct[space.DirectReorderPoint]-under))
	}
	for lower := range int64(2) {
		for above := range int64(2) {
			blend := direct.Plus(space.DirectReorderPoint, -lower).Plus(space.InitialSpares, -lower)
			copy(blend[space.IndirectReorderPoint:], both[space.IndirectReorderPoint:space.Altitude+1])
			blend[space.IndirectReorderPoint], blend[space.ParkingReorderPoint] = blend[space.DirectReorderPoint]+above, 0
			points = append(points, blend, blend.With(space.Orbits, 1).With(space.ParkingOrderSize, (both[space.ParkingOrderSize]+1)/2))
		}
	}
	for _, p := range points {
		hybrids = append(hybrids, launchable(s.Space, p))
	}
	return hybrids
}
