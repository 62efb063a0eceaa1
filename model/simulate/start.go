package simulate

import "math"

// opening is the state on day 0: each plane's satellites, and each parking orbit's batches.
type opening struct{ planes, parking []int }

func newWorld(sys *system) *world {
	w := &world{
		system: *sys, inPlane: make([]store, sys.planes), parking: make([]store, sys.policy.Parking.Orbits),
		meanFailureGapDays: 1 / (float64(sys.planes*sys.size) * sys.failuresPerDay),
		contactDay:         math.Inf(1),
		tally:              newTally(sys),
	}
	if sys.ageing != nil {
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
	rule, start := w.leadingRule(), opening{make([]int, w.planes), make([]int, len(w.parking))}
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
	w.deliveries, w.groundedUntilDay = w.deliveries[:0], [launchers]float64{}
	w.restartTally()
	w.events, w.pollAtEvents = w.setUpEvents(), w.pollAtEvents-w.events

	w.ledger = ledger{discount: 1}
	w.year.initialSpares = float64(w.planes * w.policy.InitialSpares)
	w.discounted.initialSpares = w.year.initialSpares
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
	if w.lives == nil {
		w.failureDay = w.failures.ExpFloat64() * w.meanFailureGapDays
	} else {
		w.startLives()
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
