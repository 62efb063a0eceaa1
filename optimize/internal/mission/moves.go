package mission

import (
	"math"

	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// move leads from a policy to a likely better one.
type move func(space.Point) space.Point

// moves change one variable, or several that belong together. Each comes in both directions.
func (s *strategySearch) moves() []move {
	var moves []move
	add := func(change func(p space.Point, sign int64) space.Point) {
		for _, sign := range []int64{-1, 1} {
			moves = append(moves, func(p space.Point) space.Point { return s.launchable(change(p, sign)) })
		}
	}
	together := func(first, second space.Variable, ratio int64) {
		add(func(p space.Point, sign int64) space.Point { return p.Plus(first, sign).Plus(second, ratio*sign) })
	}
	leap := func(size space.Variable) {
		add(func(p space.Point, sign int64) space.Point { return s.leap(p, size, sign) })
	}
	for _, v := range s.Variables {
		if v != space.Altitude {
			add(func(p space.Point, sign int64) space.Point { return p.Plus(v, sign) })
		}
	}
	if s.HasDirect() {
		together(space.DirectReorderPoint, space.DirectOrderSize, -1)
		together(space.DirectReorderPoint, space.InitialSpares, 1)
		together(space.DirectReorderPoint, space.InitialSpares, -1)
		leap(space.DirectOrderSize)
	}
	if s.HasIndirect() {
		together(space.ParkingReorderPoint, space.ParkingOrderSize, -1)
		together(space.IndirectReorderPoint, space.InitialSpares, -1)
		leap(space.ParkingOrderSize)
		add(s.rebatch)
		add(func(p space.Point, sign int64) space.Point {
			return s.rebatch(p, sign).Plus(space.IndirectReorderPoint, -sign)
		})
		add(s.spreadOrbits)
		add(s.stockForAltitude)
	}
	return moves
}

func scaled(value int64, by float64) int64 { return int64(math.Round(float64(value) * by)) }

// leap changes a launch's size by much. A mission takes a whole number of
// launches, so cost is a sawtooth in their size.
func (s *strategySearch) leap(p space.Point, size space.Variable, sign int64) space.Point {
	if sign > 0 {
		return s.Fit(p.Plus(size, 2+p[size]/2))
	}
	return p.Plus(size, -1-p[size]/3)
}

// stockForAltitude changes r_i, and the contact period to match: one more spare in a plane lets it wait about twice as long.
func (s *strategySearch) stockForAltitude(p space.Point, sign int64) space.Point {
	return s.stretched(s.Clamp(p), math.Pow(2, float64(sign))).Plus(space.IndirectReorderPoint, sign)
}

// rebatch changes q_i, and keeps the satellites in a launch and in the parking reserve.
func (s *strategySearch) rebatch(p space.Point, by int64) space.Point {
	next := s.Clamp(p.Plus(space.BatchSize, by))
	ratio := float64(p[space.BatchSize]) / float64(next[space.BatchSize])
	next[space.ParkingOrderSize], next[space.ParkingReorderPoint] = scaled(p[space.ParkingOrderSize], ratio), scaled(p[space.ParkingReorderPoint], ratio)
	return s.Fit(next)
}

// spreadOrbits changes n_p, and keeps the contact period and the whole parked stock.
func (s *strategySearch) spreadOrbits(p space.Point, sign int64) space.Point {
	p = s.Clamp(p)
	next := s.Clamp(p.Plus(space.Orbits, sign))
	ratio := float64(p[space.Orbits]) / float64(next[space.Orbits])
	next[space.ParkingOrderSize], next[space.ParkingReorderPoint] = scaled(p[space.ParkingOrderSize], ratio), scaled(p[space.ParkingReorderPoint], ratio)
	next[space.Altitude] = s.AltitudeFor(s.Clamp(next), s.ContactDays(p))
	return s.Fit(next)
}

// launchable brings a point within the bounds. If its launch is too heavy it
// takes the nearest altitude at which it is not, or else leaves batches behind.
func (s *strategySearch) launchable(p space.Point) space.Point {
	if p = s.Clamp(p); !s.HasIndirect() || s.Fits(p) {
		return p
	}
	for _, end := range []int64{s.High[space.Altitude], s.Low[space.Altitude]} {
		if from := p.With(space.Altitude, end); s.Fits(from) {
			return s.toward(from, p[space.Altitude])
		}
	}
	return s.Fit(p)
}

// toward moves a point as near to an altitude as the bounds and the launcher allow.
func (s *strategySearch) toward(p space.Point, altitude int64) space.Point {
	altitude = s.Clamp(p.With(space.Altitude, altitude))[space.Altitude]
	if s.Fits(p) {
		altitude = s.FitsUpTo(p, altitude)
	}
	return p.With(space.Altitude, altitude)
}

// stretched changes a point's contact period by a factor, or its altitude by one step at least.
func (s *strategySearch) stretched(p space.Point, factor float64) space.Point {
	altitude := s.AltitudeFor(p, factor*s.ContactDays(p))
	if factor > 1 {
		return s.toward(p, max(altitude, p[space.Altitude]+1))
	}
	return s.toward(p, min(altitude, p[space.Altitude]-1))
}
