package simulate

import (
	"math"

	"github.com/orbitspare/orbitspare/model"
)

// opening is the state on day 0: each plane's satellites, and each parking orbit's batches.
type opening struct {
	planes, parking []int
	// groups, in a plan, are the satellites that fly or are booked. Its planes are empty but for them.
	groups []model.Group
}

func missionOpening(s *model.Scenario, p model.Policy, isPlan bool) opening {
	start := opening{planes: make([]int, s.Constellation.Planes), parking: make([]int, p.Parking.Orbits), groups: s.Groups()}
	for plane := range start.planes {
		if satellites := s.Constellation.SatsPerPlane + p.InitialSpares; !isPlan {
			start.planes[plane] = satellites
		} else if s.Fleet.Census == nil {
			start.groups = append(start.groups, model.Group{Plane: plane, Satellites: satellites})
		}
	}
	return start
}

func newWorld(sys *system) *world {
	w := &world{
		system: *sys, inPlane: make([]store, sys.planes), parking: make([]store, sys.policy.Parking.Orbits),
		meanFailureGapDays: 1 / (float64(sys.planes*sys.size) * sys.failuresPerDay),
		contactDay:         math.Inf(1),
		tally:              newTally(sys),
	}
	if sys.isPlan {
		w.roster = &roster{stocks: make([]stock, sys.planes), lots: make([][]lot, len(w.parking))}
		w.roster.init(sys)
	} else if sys.ageing != nil {
		w.lives = newLives(sys)
	}
	return w
}

// startSteady puts every stock at a random point of its cycle, the orbits at a
// random point of theirs, and every satellite at a random point of its life. A
// common start would take hundreds of cycles to fade when the cycles are nearly
// periodic, as a parking orbit's is.
func (w *world) startSteady(seed uint64, run int) {
	w.seedAsOne(seed, run)
	rule, start := w.leadingRule(), opening{planes: make([]int, w.planes), parking: make([]int, len(w.parking))}
	for i := range start.planes {
		start.planes[i] = rule.ReorderPoint + 1 + w.failures.IntN(rule.OrderSize)
	}
	for i := range start.parking {
		start.parking[i] = w.policy.Parking.ReorderPoint + 1 + w.failures.IntN(w.policy.Parking.OrderSize)
	}
	w.open(start)
}

// startMission takes the world back to day 0, whatever it has been through.
func (w *world) startMission(seed uint64, run int) {
	w.seedApart(seed, run)
	w.day, w.tick, w.contactDay = 0, 0, math.Inf(1)
	w.missing, w.spares, w.parked, w.unavailable, w.waiting = 0, 0, 0, 0, 0
	w.deliveries, w.groundedUntilDay, w.nextPlace = w.deliveries[:0], [launchers]float64{}, [launchers]float64{}
	w.restartTally()
	w.events, w.pollAtEvents = w.setUpEvents(), w.pollAtEvents-w.events

	w.ledger = ledger{discount: 1}
	w.year.initialSpares = float64(w.planes * w.policy.InitialSpares)
	w.discounted.initialSpares = w.year.initialSpares
	w.groundSpares = w.scenario.Fleet.GroundSpares
	w.takeGroundSpares(w.planes * w.policy.InitialSpares)
	if r := w.roster; r != nil {
		r.clear()
		if r.draw(seed, run); len(r.unknowns) > 0 {
			w.setLaunchers(&r.drawn)
		}
	}
	w.open(w.mission.opening)
}

// open sets the stocks, draws the phase of the orbits and the first failure, and places the first orders.
func (w *world) open(start opening) {
	for i, level := range start.planes {
		w.inPlane[i] = store{level: level}
		w.missing += max(0, w.size-level)
		w.spares += max(0, level-w.size)
		w.unavailable += oneIf(level < w.leastAvailable)
	}
	w.firstTickDay = w.contacts.firstTickDay(w.failures.Float64())
	switch {
	case w.roster != nil:
		w.startRoster(start.groups)
	case w.lives != nil:
		w.startLives()
	default:
		w.failureDay = w.failures.ExpFloat64() * w.meanFailureGapDays
	}
	for i := range w.inPlane {
		w.reviewPlane(i)
	}
	for i, level := range start.parking {
		w.parking[i] = store{level: level}
		w.parked += level
		w.reviewParking(i)
	}
}

// startRoster enrols the satellites that fly, the oldest first so that they work, and expects those that are booked.
func (w *world) startRoster(groups []model.Group) {
	r := w.roster
	w.failureDay = math.Inf(1)
	leadDays := max(w.launchers[directLaunch].meanLeadDays(), w.launchers[heavyLaunch].meanLeadDays())
	for _, g := range groups {
		if g.LaunchDay <= 0 {
			w.enrol(g.Plane, g.Satellites, -g.LaunchDay, r.luckOf(dayZero, g.Plane, r.number(dayZero, g.Plane)))
			continue
		}
		d := delivery{arrivalDay: g.LaunchDay + w.scenario.Fleet.SlipDays, load: int32(g.Satellites), target: int16(g.Plane), by: booking}
		w.deliveries.push(d)
		// It must be near before it arrives, even with no lead time.
		if d.by, d.arrivalDay = bookingNear, d.arrivalDay-max(leadDays, sameDay); d.arrivalDay > 0 {
			w.deliveries.push(d)
		} else {
			w.inPlane[g.Plane].inTransfer += g.Satellites
		}
	}
	w.spells = w.unavailable
}
