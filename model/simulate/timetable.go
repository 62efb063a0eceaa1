package simulate

// timetable says when which parking orbit meets which plane.
//
// Plane j has its node at j/planes of a turn, and parking orbit k at k/orbits
// plus one turn a lap. They line up only at the ticks that cut a lap into
// lcm(planes, orbits) parts, and at every tick gcd(planes, orbits) pairs do.
// Those pairs share no plane and no orbit, so their order does not matter.
type timetable struct {
	planes, orbits int
	ticksPerLap    int64
	tickDays       float64
	// together is the number of contacts at each tick.
	together int
	// perTick leads from a pair that meets to one that meets a tick later, and
	// sibling to the next that meets at the same tick.
	perTick, sibling pair
}

type pair struct{ plane, orbit int }

func newTimetable(planes, orbits int, lapDays float64) timetable {
	together := planes
	for rest := orbits; rest != 0; {
		together, rest = rest, together%rest
	}
	t := timetable{planes: planes, orbits: orbits, together: together, sibling: pair{planes / together, orbits / together}}
	t.ticksPerLap = int64(t.sibling.plane) * int64(orbits)
	t.tickDays = lapDays / float64(t.ticksPerLap)

	// In ticks, plane j lies at j*sibling.orbit and orbit k starts at k*sibling.plane.
	for (1+t.perTick.orbit*t.sibling.plane)%t.sibling.orbit != 0 {
		t.perTick.orbit++
	}
	t.perTick.plane = (1 + t.perTick.orbit*t.sibling.plane) / t.sibling.orbit % planes
	return t
}

// at is one of the pairs that meet at a tick.
func (t *timetable) at(tick int64) pair {
	return pair{
		plane: int(tick % int64(t.planes) * int64(t.perTick.plane) % int64(t.planes)),
		orbit: int(tick % int64(t.orbits) * int64(t.perTick.orbit) % int64(t.orbits)),
	}
}

func (t *timetable) shift(p, by pair) pair {
	p.plane += by.plane
	if p.plane >= t.planes {
		p.plane -= t.planes
	}
	p.orbit += by.orbit
	if p.orbit >= t.orbits {
		p.orbit -= t.orbits
	}
	return p
}
