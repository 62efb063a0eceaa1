package simulate

import (
	"cmp"
	"math"
	"slices"
)

// contactSchedule says when which parking orbit meets which plane.
//
// Plane j has its node at j/planes of a turn, and parking orbit k at k/orbits
// plus one turn a lap. They line up only at the ticks that cut a lap into
// lcm(planes, orbits) parts, and at every tick gcd(planes, orbits) pairs do.
// Those pairs share no plane and no orbit, so their order does not matter.
type contactSchedule struct {
	planes, orbits int
	ticksPerLap    int64
	tickDays       float64
	// together is the number of contacts at each tick.
	together int
	// perTick leads from a pair that meets to one that meets a tick later, and
	// sibling to the next that meets at the same tick.
	perTick, sibling pair

	// uneven is set if the planes span less than a turn. Each contact is then a
	// tick of its own, and this lists one period of them: one for each plane.
	uneven     []contact
	periodDays float64
}

type contact struct {
	pair
	// phase is the share of the period that has passed.
	phase float64
}

type pair struct{ plane, orbit int }

func newContactSchedule(planes, orbits int, lapDays float64) contactSchedule {
	together := planes
	for rest := orbits; rest != 0; {
		together, rest = rest, together%rest
	}
	t := contactSchedule{planes: planes, orbits: orbits, together: together, sibling: pair{planes / together, orbits / together}}
	t.ticksPerLap = int64(t.sibling.plane) * int64(orbits)
	t.tickDays = lapDays / float64(t.ticksPerLap)

	// In ticks, plane j lies at j*sibling.orbit and orbit k starts at k*sibling.plane.
	for (1+t.perTick.orbit*t.sibling.plane)%t.sibling.orbit != 0 {
		t.perTick.orbit++
	}
	t.perTick.plane = (1 + t.perTick.orbit*t.sibling.plane) / t.sibling.orbit % planes
	return t
}

// newUnevenSchedule is for planes that span a share of a turn.
func newUnevenSchedule(planes, orbits int, lapDays, spreadTurns float64) contactSchedule {
	t := contactSchedule{planes: planes, orbits: orbits, together: 1, periodDays: lapDays / float64(orbits)}
	t.tickDays = t.periodDays / float64(planes)
	for plane := range planes {
		// The plane's node, in gaps between parking orbits. They gain one gap a period.
		orbit, phase := math.Modf(float64(plane*orbits) * spreadTurns / float64(planes))
		t.uneven = append(t.uneven, contact{pair{plane, int(orbit)}, phase})
	}
	slices.SortStableFunc(t.uneven, func(a, b contact) int { return cmp.Compare(a.phase, b.phase) })
	return t
}

// firstTickDay puts the parking orbits at a phase from 0 to 1 of the schedule's pattern.
func (t *contactSchedule) firstTickDay(phase float64) float64 {
	if t.uneven != nil {
		return -phase * t.periodDays
	}
	return phase * t.tickDays
}

// daysTo is the time from tick 0 to another.
func (t *contactSchedule) daysTo(tick int64) float64 {
	if t.uneven != nil {
		return (float64(tick/int64(t.planes)) + t.uneven[tick%int64(t.planes)].phase) * t.periodDays
	}
	return float64(tick) * t.tickDays
}

// ticksWithin counts the ticks that come less than some days after tick 0.
func (t *contactSchedule) ticksWithin(days float64) int64 {
	if t.uneven != nil {
		periods, phase := math.Modf(days / t.periodDays)
		passed, _ := slices.BinarySearchFunc(t.uneven, phase, func(c contact, phase float64) int { return cmp.Compare(c.phase, phase) })
		return int64(periods)*int64(t.planes) + int64(passed)
	}
	return int64(math.Ceil(days / t.tickDays))
}

// at is one of the pairs that meet at a tick.
func (t *contactSchedule) at(tick int64) pair {
	if t.uneven != nil {
		gapsGained := int(tick / int64(t.planes) % int64(t.orbits))
		return t.shift(t.uneven[tick%int64(t.planes)].pair, pair{orbit: t.orbits - gapsGained})
	}
	return pair{
		plane: int(tick % int64(t.planes) * int64(t.perTick.plane) % int64(t.planes)),
		orbit: int(tick % int64(t.orbits) * int64(t.perTick.orbit) % int64(t.orbits)),
	}
}

func (t *contactSchedule) shift(p, by pair) pair {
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
