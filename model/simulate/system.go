package simulate

import (
	"math"
	"sync/atomic"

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
	channels  [channels]channel
	// ageing is nil unless satellites have a Weibull life, and mission nil in steady state.
	ageing  *lifeLaw
	mission *mission
	// isPlan is set if the scenario or the policy uses anything of docs/plans.md.
	isPlan bool
	// uncertain has the ranges, of which scenario has the central values.
	uncertain model.Uncertain
	// No launch is asked for after stopDay. It and dueDays may be infinite.
	stopDay, dueDays float64

	planes, size int
	// leastAvailable is the lowest level at which a plane is available.
	leastAvailable int
	// failuresPerDay is the long-run rate of one working satellite.
	failuresPerDay float64
	// The reorder points are -1 for a channel that is off, so no level reaches them.
	directPoint, indirectPoint, plannedPoint int
}

type launcher struct {
	model.Launcher
	// lastOrderDay leaves a mean lead time until the end of the mission.
	lastOrderDay float64
}

func (l *launcher) meanLeadDays() float64 { return l.FixedDelayDays + l.MeanWaitDays }

// channel describes one launch of a channel. It has no satellites if the channel is off.
type channel struct {
	name       model.Strategy
	launcher   carrier
	satellites int
	priceMUSD  float64
}

type mission struct {
	years    int
	days     float64
	interest interest
	opening  opening
}

func newSystem(given model.Scenario, p model.Policy) *system {
	s, p := given.Central(), given.Resolve(p)
	sys := &system{
		scenario: s, policy: p, uncertain: given.Uncertain, isPlan: given.IsPlan() || p.PlansAhead(),
		planes: s.Constellation.Planes, size: s.Constellation.SatsPerPlane,
		leastAvailable: s.Constellation.SatsPerPlane - s.Limits.MayLack,
		failuresPerDay: s.Satellite.EquivalentRatePerYear() / model.DaysPerYear,
		directPoint:    -1, indirectPoint: -1, plannedPoint: -1, stopDay: math.Inf(1), dueDays: daysOrNever(p.DueYears),
	}
	if s.HasMission() {
		days := float64(s.Mission.Years) * model.DaysPerYear
		sys.mission = &mission{s.Mission.Years, days, interests.of([2]float64{s.Mission.InterestRate, days}), missionOpening(&s, p, sys.isPlan)}
		sys.stopDay = days - p.StopYears*model.DaysPerYear + sameDay
	}
	sys.setLaunchers(&s)
	sys.setGeometry(s.Geometry(p))
	if s.Satellite.Ages() {
		sys.ageing = newLifeLaw(s.Satellite)
	}
	if p.UsesDirect() {
		sys.directPoint = p.Direct.ReorderPoint
	}
	if p.UsesPlanned() {
		sys.plannedPoint = p.Planned.ReorderPoint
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
	return sys
}

func (sys *system) setLaunchers(s *model.Scenario) {
	sys.launchers[directLaunch].Launcher, sys.launchers[heavyLaunch].Launcher = s.Direct, s.Indirect
	for i := range sys.launchers {
		l := &sys.launchers[i]
		l.lastOrderDay = sys.longestSpellDays() - l.meanLeadDays() + sameDay
	}
}

// setGeometry also prices the launches, which go by their masses.
func (sys *system) setGeometry(g model.Geometry) {
	s, p := &sys.scenario, &sys.policy
	describe := func(name model.Strategy, launcher carrier, satellites int, massKg float64) channel {
		discount := [launchers]float64{directLaunch: s.DirectDiscount, heavyLaunch: 1}[launcher]
		return channel{name, launcher, satellites, discount * sys.launchers[launcher].PriceMUSD(massKg)}
	}
	sys.geometry, sys.channels = g, [channels]channel{
		directLaunch:  describe(model.Direct, directLaunch, p.Direct.OrderSize, g.DirectLaunchMassKg),
		heavyLaunch:   describe(model.Indirect, heavyLaunch, p.Indirect.OrderSize*p.Parking.OrderSize, g.IndirectLaunchMassKg),
		plannedLaunch: describe(model.Planned, carrier(oneIf(p.Planned.Heavy)), p.Planned.OrderSize, s.Satellite.MassKg*float64(p.Planned.OrderSize)),
	}
}

// lastMade keeps the table that was made last, since a search asks for the same one thousands of times.
type lastMade[K comparable, V any] struct {
	make func(K) V
	last atomic.Pointer[made[K, V]]
}

type made[K comparable, V any] struct {
	key   K
	value V
}

func (m *lastMade[K, V]) of(key K) V {
	last := m.last.Load()
	if last == nil || last.key != key {
		last = &made[K, V]{key, m.make(key)}
		m.last.Store(last)
	}
	return last.value
}

var (
	interests = lastMade[[2]float64, interest]{make: func(k [2]float64) interest { return newInterest(k[0], k[1]) }}
	powers    = lastMade[float64, *power]{make: newPower}
)

// planeTop is the most satellites that a plane can hold: a direct launch may
// land just after a contact has filled it. In a plan it may come to hold more.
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
