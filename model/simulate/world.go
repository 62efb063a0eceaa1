package simulate

import (
	"context"
	"encoding/binary"
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/orbitspare/orbitspare/model"
)

// eventsPerPoll is the work between two looks at the context.
const eventsPerPoll = 1 << 16

// store is a plane or a parking orbit.
type store struct {
	level    int
	sinceDay float64
	ordered  bool
}

// world is one run: the whole constellation, moved from event to event.
type world struct {
	*system
	source rand.PCG
	random *rand.Rand

	day              float64
	inPlane, parking []store
	launches         launchQueue
	// Totals over all planes and parking orbits.
	missing, spares, parked int

	failureDay, meanFailureGapDays float64

	// waiting counts the planes that would ask at a contact, and the parking
	// orbits that would order. While it is 0, contacts are passed over.
	waiting      int
	firstTickDay float64
	tick         int64
	meeting      pair
	contactDay   float64

	tally
}

// newWorld starts every stock at a random point of its cycle, and the orbits at
// a random point of theirs. A common start would take hundreds of cycles to
// fade when the cycles are nearly periodic, as a parking orbit's is.
func newWorld(sys *system, seed uint64, run int) *world {
	w := &world{
		system: sys, inPlane: make([]store, sys.planes), parking: make([]store, sys.policy.Parking.Orbits),
		meanFailureGapDays: 1 / (float64(sys.planes*sys.size) * sys.failuresPerDay),
		contactDay:         math.Inf(1),
		tally:              newTally(sys),
	}
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], seed)
	binary.LittleEndian.PutUint64(key[8:], uint64(run))
	// Neighbouring seeds are hashed, so that their streams are unrelated.
	hash := rand.NewChaCha8(key)
	w.source.Seed(hash.Uint64(), hash.Uint64())
	w.random = rand.New(&w.source)

	rule := sys.leadingRule()
	for i := range w.inPlane {
		level := rule.ReorderPoint + 1 + w.random.IntN(rule.OrderSize)
		w.inPlane[i].level = level
		w.missing += max(0, w.size-level)
		w.spares += max(0, level-w.size)
	}
	for i := range w.parking {
		w.parking[i].level = sys.policy.Parking.ReorderPoint + 1 + w.random.IntN(sys.policy.Parking.OrderSize)
		w.parked += w.parking[i].level
	}
	w.firstTickDay = w.random.Float64() * sys.contacts.tickDays
	w.failureDay = w.random.ExpFloat64() * w.meanFailureGapDays
	return w
}

// nextScheduledDay is the time of the next contact or arrival.
func (w *world) nextScheduledDay() float64 {
	if day := w.launches.nextDay(); day < w.contactDay {
		return day
	}
	return w.contactDay
}

// runUntil handles every event before endDay.
func (w *world) runUntil(ctx context.Context, endDay float64) error {
	for {
		if w.events >= w.pollAtEvents {
			if err := ctx.Err(); err != nil {
				return err
			}
			w.pollAtEvents = w.events + eventsPerPoll
		}
		w.events++
		switch scheduledDay := w.nextScheduledDay(); {
		case w.failureDay < scheduledDay && w.failureDay < endDay:
			w.pass(w.failureDay)
			w.fail()
		case scheduledDay >= endDay:
			w.pass(endDay)
			return nil
		case w.launches.nextDay() == scheduledDay:
			w.pass(scheduledDay)
			w.arrive(w.launches.pop())
		default:
			w.pass(scheduledDay)
			w.meet()
		}
	}
}

// pass moves the clock, and books the time to the totals as they stand.
func (w *world) pass(day float64) {
	days := day - w.day
	w.day = day
	w.missingDays[w.missing>>(w.shortageShift&63)] += days
	w.year.spareDays += days * float64(w.spares)
	w.year.parkedDays += days * float64(w.parked)
}

// fail strikes one of the constellation's slots, all of which fail at the same
// rate. A slot that is empty loses nothing, and spares are in no slot.
func (w *world) fail() {
	w.failureDay += w.random.ExpFloat64() * w.meanFailureGapDays
	index, rest := bits.Mul64(w.source.Uint64(), uint64(w.planes))
	slot, _ := bits.Mul64(rest, uint64(w.size))
	plane := &w.inPlane[index]
	if int(slot) >= plane.level {
		return
	}
	w.movePlane(plane, -1)
	if plane.level <= w.directPoint {
		w.orderDirect(int(index))
	}
	if w.waiting > 0 && w.contactDay > math.MaxFloat64 {
		w.findNextContact()
	}
}

func (w *world) movePlane(plane *store, by int) {
	before, after := plane.level, plane.level+by
	w.planeDays[before] += w.day - plane.sinceDay
	plane.level, plane.sinceDay = after, w.day
	lost := positivePart(w.size-after) - positivePart(w.size-before)
	w.missing += lost
	w.spares += by + lost
	w.waiting += isNegative(w.indirectPoint-before) - isNegative(w.indirectPoint-after)
}

// These two are free of branches, which the processor could not predict.
func positivePart(n int) int { return n &^ (n >> (bits.UintSize - 1)) }
func isNegative(n int) int   { return int(uint(n) >> (bits.UintSize - 1)) }

func (w *world) moveParking(orbit *store, by int) {
	w.parkingDays[orbit.level] += w.day - orbit.sinceDay
	orbit.level, orbit.sinceDay = orbit.level+by, w.day
	w.parked += by
}

func (w *world) orderDirect(index int) {
	if plane := &w.inPlane[index]; !plane.ordered {
		plane.ordered = true
		w.year.directLaunches++
		w.launches.push(launch{arrivalDay: w.arrivalDay(&w.scenario.Direct), target: index})
	}
}

func (w *world) arrivalDay(l *model.Launcher) float64 {
	return w.day + l.FixedDelayDays + l.MeanWaitDays*w.random.ExpFloat64()
}

func (w *world) arrive(l launch) {
	if !l.parking {
		plane := &w.inPlane[l.target]
		plane.ordered = false
		w.movePlane(plane, w.policy.Direct.OrderSize)
		if plane.level <= w.directPoint {
			w.orderDirect(l.target)
		}
		return
	}
	orbit := &w.parking[l.target]
	orbit.ordered = false
	w.moveParking(orbit, w.policy.Parking.OrderSize)
	if orbit.level <= w.policy.Parking.ReorderPoint {
		w.waiting++
		if math.IsInf(w.contactDay, 1) {
			w.findNextContact()
		}
	}
}

// findNextContact takes up the timetable again after contacts were passed over.
func (w *world) findNextContact() {
	w.tick = max(w.tick, w.ticksBefore(w.day))
	w.meeting = w.contacts.at(w.tick)
	w.contactDay = max(w.day, w.firstTickDay+float64(w.tick)*w.contacts.tickDays)
}

func (w *world) ticksBefore(day float64) int64 {
	return int64(math.Ceil((day - w.firstTickDay) / w.contacts.tickDays))
}

// meet holds all the contacts of one tick.
func (w *world) meet() {
	meeting := w.meeting
	w.serve(meeting)
	for range w.contacts.together - 1 {
		w.events++
		meeting = w.contacts.shift(meeting, w.contacts.sibling)
		w.serve(meeting)
	}
	w.tick++
	w.meeting = w.contacts.shift(w.meeting, w.contacts.perTick)
	w.contactDay = w.firstTickDay + float64(w.tick)*w.contacts.tickDays
	if w.waiting == 0 {
		w.contactDay = math.Inf(1)
	}
}

func (w *world) serve(meeting pair) {
	plane, orbit := &w.inPlane[meeting.plane], &w.parking[meeting.orbit]
	wasLow := orbit.level <= w.policy.Parking.ReorderPoint
	if plane.level <= w.indirectPoint {
		batchSize := w.policy.Indirect.OrderSize
		asked := int(uint32(w.indirectPoint-plane.level)/uint32(batchSize)) + 1
		given := min(asked, orbit.level)
		w.demands[asked]++
		w.year.transfers += float64(given)
		w.movePlane(plane, given*batchSize)
		w.moveParking(orbit, -given)
	}
	if orbit.level > w.policy.Parking.ReorderPoint || orbit.ordered {
		return
	}
	if wasLow {
		w.waiting--
	}
	orbit.ordered = true
	w.year.indirectLaunches++
	w.launches.push(launch{arrivalDay: w.arrivalDay(&w.scenario.Indirect), target: meeting.orbit, parking: true})
}
