package mission

import (
	"math"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// move leads from a policy to a likely better one.
type move func(space.Point) space.Point

// trades are pairs of variables that stand in for each other (-1), or go together (1).
var trades = []struct {
	first, second space.Variable
	ratio         int64
}{
	{space.DirectReorderPoint, space.DirectOrderSize, -1},
	{space.DirectReorderPoint, space.InitialSpares, 1},
	{space.DirectReorderPoint, space.InitialSpares, -1},
	{space.ParkingReorderPoint, space.ParkingOrderSize, -1},
	{space.IndirectReorderPoint, space.InitialSpares, -1},
	{space.PlannedReorderPoint, space.PlannedOrderSize, -1},
	{space.PlannedReorderPoint, space.InitialSpares, 1},
	{space.DueYears, space.StopYears, -1},
}

// movesIn change one variable, or several that belong together. Each comes in both directions.
func movesIn(sp *space.Space) (moves []move) {
	add := func(change func(p space.Point, sign int64) space.Point) {
		for _, sign := range []int64{-1, 1} {
			moves = append(moves, func(p space.Point) space.Point { return launchable(sp, change(p, sign)).point })
		}
	}
	for _, v := range sp.Variables {
		switch {
		case v == space.Altitude:
		case variable.Rows[v].Gridded:
			add(func(p space.Point, sign int64) space.Point { return p.Plus(v, sign*leapSteps) })
		default:
			add(func(p space.Point, sign int64) space.Point { return p.Plus(v, sign) })
		}
		// A mission takes a whole number of launches, so cost is a sawtooth in their size.
		if v == space.DirectOrderSize || v == space.ParkingOrderSize || v == space.PlannedOrderSize || v == space.PlannedReorderPoint || v == space.ParkingReorderPoint {
			add(func(p space.Point, sign int64) space.Point { return sp.Fit(p.Plus(v, sign*(2+p[v]/(3-max(0, sign))))) })
		}
	}
	for _, t := range trades {
		if sp.Has(t.first) && sp.Has(t.second) {
			steps := int64(1)
			if variable.Rows[t.first].Gridded {
				steps = tradeSteps
			}
			add(func(p space.Point, sign int64) space.Point {
				return p.Plus(t.first, sign*steps).Plus(t.second, t.ratio*sign*steps)
			})
		}
	}
	if sp.HasIndirect() {
		add(func(p space.Point, sign int64) space.Point { return resized(sp, p, space.BatchSize, sign) })
		add(func(p space.Point, sign int64) space.Point { return rebatched(sp, p, sign) })
		add(func(p space.Point, sign int64) space.Point {
			return rebatched(sp, p, sign).Plus(space.IndirectReorderPoint, -sign)
		})
		add(func(p space.Point, sign int64) space.Point { return resized(sp, p, space.Orbits, sign) })
		add(func(p space.Point, sign int64) space.Point { return keepingContacts(sp, p, p.Plus(space.Orbits, sign)) })
		add(func(p space.Point, sign int64) space.Point {
			return p.Plus(space.Orbits, -sign*(1+p[space.Orbits]/4)).Plus(space.IndirectReorderPoint, sign).Plus(space.ParkingReorderPoint, sign)
		})
		// One more spare in a plane lets it wait about twice as long.
		add(func(p space.Point, sign int64) space.Point {
			return stretched(sp, p, math.Pow(2, float64(sign))).Plus(space.IndirectReorderPoint, sign)
		})
	}
	return moves
}

// resized changes q_i or n_p, and keeps the contact period and the satellites that are parked and launched.
func resized(sp *space.Space, p space.Point, v space.Variable, by int64) space.Point {
	next := keepingContacts(sp, p, p.Plus(v, by))
	for _, batches := range []space.Variable{space.ParkingOrderSize, space.ParkingReorderPoint} {
		next[batches] = int64(math.Round(float64(p[batches]*p[v]) / float64(next[v])))
	}
	return sp.Fit(next)
}

// rebatched goes on to the next size of batch that fills a launch as well, as those between leave seats empty.
func rebatched(sp *space.Space, p space.Point, sign int64) space.Point {
	for by := int64(1); by <= p[space.BatchSize]; by++ {
		if next := resized(sp, p, space.BatchSize, sign*by); next[space.BatchSize]*next[space.ParkingOrderSize] >= p[space.BatchSize]*p[space.ParkingOrderSize] {
			next[space.ParkingReorderPoint] = (2*p[space.ParkingReorderPoint] + 1) * p[space.BatchSize] / (2 * next[space.BatchSize])
			return next
		}
	}
	return resized(sp, p, space.BatchSize, sign)
}

func keepingContacts(sp *space.Space, p, next space.Point) space.Point {
	if next = sp.Clamp(next); next[space.Orbits] != p[space.Orbits] {
		next[space.Altitude] = sp.AltitudeFor(next, sp.ContactDays(p))
	}
	return next
}

// launchable brings a point within the bounds. If its heavy launch is too heavy it
// takes the nearest altitude at which it is not, or else leaves batches behind.
func launchable(sp *space.Space, p space.Point) candidate {
	p = sp.Clamp(p)
	fitted := sp.Fit(p)
	// Satellites that fall due long before they die are replaced over and over.
	if sp.Has(space.DueYears) && p[space.DueYears] > sp.Low[space.DueYears] {
		leastYears := leastDueLives/sp.Scenario.Satellite.EquivalentRatePerYear() - leadYears(sp, p)
		fitted[space.DueYears] = max(p[space.DueYears], sp.Nearest(space.DueYears, leastYears))
	}
	if p = fitted.With(space.ParkingOrderSize, p[space.ParkingOrderSize]); p != fitted {
		for _, end := range []int64{sp.High[space.Altitude], sp.Low[space.Altitude]} {
			if from := p.With(space.Altitude, end); sp.Fits(from) {
				return candidate{sp, toward(sp, from, space.Altitude, p[space.Altitude])}
			}
		}
	}
	return candidate{sp, fitted}
}

// toward moves a gridded variable as near to a value as the bounds and the launcher allow.
func toward(sp *space.Space, p space.Point, v space.Variable, value int64) space.Point {
	value = min(max(value, sp.Low[v]), sp.High[v])
	if v == space.Altitude && sp.Fits(p) {
		value = sp.FitsUpTo(p, value)
	}
	return p.With(v, value)
}

// stretched changes a point's contact period by a factor, or its altitude by one step at least.
func stretched(sp *space.Space, p space.Point, factor float64) space.Point {
	altitude := sp.AltitudeFor(p, factor*sp.ContactDays(p))
	if factor > 1 {
		return toward(sp, p, space.Altitude, max(altitude, p[space.Altitude]+1))
	}
	return toward(sp, p, space.Altitude, min(altitude, p[space.Altitude]-1))
}

// simpler lists a policy without each of its parts in turn. Some are of other strategies.
func (s *Explorer) simpler(c candidate) (found []candidate) {
	for _, part := range partsOf(c.grid.Variables) {
		if !variable.Rows[part[0]].Optional && variable.Rows[part[0]].Channel == "" {
			continue
		}
		p := take(c.point, space.Point{}, [][]space.Variable{part}, func([]space.Variable) bool { return true })
		if plain, ok := s.locate(p); ok && plain != c {
			found = append(found, plain)
		}
	}
	// One order at a time may be enough.
	if p := c.point; c.grid.HasPlanned() && !c.grid.HasDirect() && p[space.PlannedHeavy] == 0 {
		p[space.DirectReorderPoint], p[space.DirectOrderSize], p[space.PlannedOrderSize] = p[space.PlannedReorderPoint], p[space.PlannedOrderSize], 0
		if direct, ok := s.locate(p); ok {
			found = append(found, direct)
		}
	}
	return found
}

// locate finds the grid of a wanted strategy that has a point's channels.
func (s *Explorer) locate(p space.Point) (c candidate, found bool) {
	for _, one := range s.searches {
		if grid := one.MixOf(p); grid != nil && one.isWanted {
			return candidate{grid, grid.Clamp(p)}, true
		}
	}
	return c, false
}
