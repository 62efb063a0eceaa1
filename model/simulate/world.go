package simulate

import (
	"context"
	"math/bits"
)

// eventsPerPoll is the work between two looks at the context.
const eventsPerPoll = 1 << 16

// sameDay is the gap in days under which two moments are one. Lead times that
// add up to a year's end must not fall on either side of it by rounding.
const sameDay = 1e-7

// store is a plane or a parking orbit. It counts its satellites, and knows none
// of them: their ages are kept apart, so that a run without ages pays nothing.
type store struct {
	level, inTransfer int
	// due counts those of a plane that are due, and onOrder those of its direct and planned orders.
	due, onOrder int
	sinceDay     float64
	// ordered is set while a launch is out, and waits while a contact would change something.
	ordered, waits bool
}

// world is one run: the whole constellation, moved from event to event.
type world struct {
	system // a copy, which is quicker to reach
	streams

	day              float64
	inPlane, parking []store
	deliveries       deliveryQueue
	// groundedUntilDay is the end of each launcher's last stand-down.
	groundedUntilDay [launchers]float64
	// nextPlace is the first place on each launcher's timetable that no order has, counted from 0.
	nextPlace    [launchers]float64
	groundSpares int
	// noteOrder, if set, is told of each order and the day on which it is accepted.
	noteOrder func(by carrier, target int, day float64)
	// Totals over all planes and parking orbits. A batch in transfer counts as parked.
	missing, spares, parked, unavailable int

	failureDay, meanFailureGapDays float64
	// A plan has a roster. Otherwise lives is set if satellites age.
	roster *roster
	lives  *lives

	// waiting counts the stores that wait. While it is 0, contacts are passed over.
	waiting      int
	firstTickDay float64
	tick         int64
	meeting      pair
	contactDay   float64

	tally
	ledger
}

// nextScheduledDay is the time of the next contact or arrival.
func (w *world) nextScheduledDay() float64 {
	if day := w.deliveries.nextDay(); day < w.contactDay {
		return day
	}
	return w.contactDay
}

// runUntil handles every event before endDay.
func (w *world) runUntil(ctx context.Context, endDay float64) error {
	for lastDay := endDay - sameDay; ; {
		if w.events >= w.pollAtEvents {
			if err := ctx.Err(); err != nil {
				return err
			}
			w.pollAtEvents = w.events + eventsPerPoll
		}
		w.events++
		switch scheduledDay := w.nextScheduledDay(); {
		case w.failureDay < scheduledDay && w.failureDay < lastDay:
			w.advanceTo(w.failureDay)
			w.updateLedger()
			w.fail()
		case scheduledDay >= lastDay:
			w.advanceTo(endDay)
			w.updateLedger()
			return nil
		case w.deliveries.nextDay() == scheduledDay:
			w.advanceTo(scheduledDay)
			w.updateLedger()
			w.arrive(w.deliveries.pop())
		default:
			w.advanceTo(scheduledDay)
			w.meet()
		}
	}
}

// advanceTo moves the clock, and books the time to the totals as they stand.
func (w *world) advanceTo(day float64) {
	days := day - w.day
	if days <= 0 {
		return
	}
	w.day = day
	w.missingDays[shortageBin(w.missing)] += days
	w.fleetDays[oneIf(w.unavailable > 0)] += days
	w.year.spareDays += days * float64(w.spares)
	w.year.parkedDays += days * float64(w.parked)
}

// fail strikes one of the constellation's slots, which are the places of its
// working satellites. Without ageing all fail at the same rate, and one that
// is empty loses nothing.
func (w *world) fail() {
	if w.roster != nil {
		w.age()
		return
	}
	var index int
	if w.lives != nil {
		index = w.endLife()
	} else {
		w.failureDay += w.failures.ExpFloat64() * w.meanFailureGapDays
		struck, rest := bits.Mul64(w.failureSource.Uint64(), uint64(w.planes))
		slot, _ := bits.Mul64(rest, uint64(w.size))
		if index = int(struck); int(slot) >= w.inPlane[index].level {
			return
		}
	}
	w.movePlane(&w.inPlane[index], -1)
	w.reviewPlane(index)
}

func (w *world) movePlane(plane *store, by int) {
	before, after := plane.level, plane.level+by
	w.planeDays[before] += w.day - plane.sinceDay
	plane.level, plane.sinceDay = after, w.day
	lost := max(0, w.size-after) - max(0, w.size-before)
	w.missing += lost
	w.spares += by + lost
	crossed := oneIf(after < w.leastAvailable) - oneIf(before < w.leastAvailable)
	w.unavailable += crossed
	w.spells += oneIf(crossed > 0)
}

// oneIf compiles to no branch, which the processor could not predict.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

func (w *world) moveParking(orbit *store, by int) {
	w.parkingDays[orbit.level] += w.day - orbit.sinceDay
	orbit.level, orbit.sinceDay = orbit.level+by, w.day
}
