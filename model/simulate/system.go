package simulate

import (
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
)

// system is a scenario under a policy: all that the runs have in common.
type system struct {
	scenario model.Scenario
	policy   model.Policy
	// geometry is that of the runs so far: with drag, the masses follow from their means.
	geometry  model.Geometry
	contacts  contactSchedule
	launchers [launchers]launcher
	// ageing is nil unless satellites age, and mission nil in steady state.
	ageing  *lifeLaw
	mission *mission

	planes, size int
	// leastAvailable is the lowest level at which a plane is available.
	leastAvailable int
	// failuresPerDay is the long-run rate of one working satellite.
	failuresPerDay float64
	// The reorder points are -1 for a channel that is off, so no level reaches them.
	directPoint, indirectPoint int
	// shortageShift coarsens the law of a huge constellation's total shortage.
	shortageShift uint
}

type launcher struct {
	model.Launcher
	// lastOrderDay leaves a mean lead time until the end of the mission.
	lastOrderDay float64
}

type mission struct {
	years    int
	days     float64
	interest interest
	opening  opening
}

// shortageBins bounds the memory that the law of the total shortage takes.
const shortageBins = 1 << 15

func newSystem(s model.Scenario, p model.Policy) *system {
	sys := &system{
		scenario: s, policy: p, geometry: s.Geometry(p),
		planes: s.Constellation.Planes, size: s.Constellation.SatsPerPlane,
		leastAvailable: s.Constellation.SatsPerPlane - s.Limits.MayLack,
		failuresPerDay: s.Satellite.EquivalentRatePerYear() / model.DaysPerYear,
		directPoint:    -1, indirectPoint: -1,
	}
	horizonDays := math.Inf(1)
	if s.HasMission() {
		horizonDays = float64(s.Mission.Years) * model.DaysPerYear
		start := opening{slices.Repeat([]int{sys.size + p.InitialSpares}, sys.planes), make([]int, p.Parking.Orbits)}
		sys.mission = &mission{s.Mission.Years, horizonDays, newInterest(s.Mission.InterestRate, horizonDays), start}
	}
	for by, l := range [launchers]model.Launcher{directLaunch: s.Direct, heavyLaunch: s.Indirect} {
		sys.launchers[by] = launcher{l, horizonDays - (l.FixedDelayDays + l.MeanWaitDays)}
	}
	if s.Satellite.Ages() {
		sys.ageing = newLifeLaw(s.Satellite)
	}
	if p.UsesDirect() {
		sys.directPoint = p.Direct.ReorderPoint
	}
	if p.UsesIndirect() {
		sys.indirectPoint = p.Indirect.ReorderPoint
		lapDays := sys.geometry.ParkingContactDays * float64(sys.planes)
		if turns := s.Constellation.NodeSpreadDeg / 360; turns > 0 && turns < 1 {
			sys.contacts = newUnevenSchedule(sys.planes, p.Parking.Orbits, lapDays, turns)
		} else {
			sys.contacts = newContactSchedule(sys.planes, p.Parking.Orbits, lapDays)
		}
	}
	for (sys.planes*sys.size)>>sys.shortageShift >= shortageBins {
		sys.shortageShift++
	}
	return sys
}

// planeTop is the most satellites that a plane can hold: a direct launch may
// land just after a contact has filled it.
func (sys *system) planeTop() int {
	top := max(sys.directPoint, sys.indirectPoint+sys.policy.Indirect.OrderSize) + sys.policy.Direct.OrderSize
	if sys.mission != nil {
		return max(top, sys.size+sys.policy.InitialSpares)
	}
	return top
}

// leadingRule is the rule that a draining plane meets first.
func (sys *system) leadingRule() model.Reorder {
	if sys.directPoint > sys.indirectPoint {
		return sys.policy.Direct
	}
	return sys.policy.Indirect
}

// hasDrag reports whether prices depend on how long batches stay parked.
func (sys *system) hasDrag() bool {
	return sys.policy.UsesIndirect() && sys.scenario.Satellite.DragAreaM2 > 0
}
