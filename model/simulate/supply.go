package simulate

import "math"

// order pays for a launch, unless it is too late in the mission. The store then
// counts as having an order out, so that it never asks again.
func (w *world) order(to *store, by carrier, index int) {
	to.ordered = true
	l := &w.launchers[by]
	if w.day > l.lastOrderDay {
		return
	}
	w.year.launches[by]++
	w.discounted.launches[by] += w.discount
	startDay := w.day
	if w.groundedUntilDay[by] > startDay {
		startDay = w.groundedUntilDay[by]
	}
	w.deliveries.push(delivery{arrivalDay: startDay + l.FixedDelayDays + l.MeanWaitDays*w.leads[by].ExpFloat64(), target: int32(index), by: by})
}

func (w *world) arrive(d delivery) {
	index := int(d.target)
	switch d.by {
	case directLaunch:
		w.inPlane[index].ordered = false
		if !w.isLost(d.by) {
			w.join(index, w.policy.Direct.OrderSize)
		}
		w.reviewPlane(index)
	case heavyLaunch:
		orbit := &w.parking[index]
		orbit.ordered = false
		if !w.isLost(d.by) {
			w.moveParking(orbit, w.policy.Parking.OrderSize)
			w.parked += w.policy.Parking.OrderSize
		}
		w.awaitContact(orbit, w.needsLaunch(orbit))
	case transfer:
		satellites := int(d.batches) * w.policy.Indirect.OrderSize
		w.inPlane[index].inTransfer -= satellites
		w.parked -= int(d.batches)
		w.join(index, satellites)
	}
}

// isLost decides the fate of a launch that is due. Without losses it draws nothing.
func (w *world) isLost(by carrier) bool {
	return w.launchers[by].LossChance > 0 && w.drawLoss(by)
}

// drawLoss grounds the launcher after a loss.
func (w *world) drawLoss(by carrier) bool {
	l := &w.launchers[by]
	if w.leads[by].Float64() >= l.LossChance {
		return false
	}
	if l.StandDownDays > 0 {
		w.groundedUntilDay[by] = w.day + l.StandDownDays
		w.events += int64(len(w.deliveries))
		w.deliveries.postpone(by, l.StandDownDays)
	}
	return true
}

// join adds satellites to a plane.
func (w *world) join(index, satellites int) {
	if w.lives != nil {
		w.beginLives(index, satellites)
	}
	w.movePlane(&w.inPlane[index], satellites)
}

// awaitContact notes whether a store waits for a contact.
func (w *world) awaitContact(s *store, waits bool) {
	w.waiting += oneIf(waits) - oneIf(s.waits)
	s.waits = waits
	if w.contactDay > math.MaxFloat64 && waits {
		w.findNextContact()
	}
}

// findNextContact takes up the schedule again after contacts were passed over.
func (w *world) findNextContact() {
	w.tick = max(w.tick, w.ticksBefore(w.day))
	w.meeting = w.contacts.at(w.tick)
	w.contactDay = max(w.day, w.firstTickDay+w.contacts.daysTo(w.tick))
}

func (w *world) ticksBefore(day float64) int64 { return w.contacts.ticksWithin(day - w.firstTickDay) }

// meet holds all the contacts of one tick.
func (w *world) meet() {
	meeting := w.meeting
	w.handOver(meeting)
	for range w.contacts.together - 1 {
		w.events++
		meeting = w.contacts.shift(meeting, w.contacts.sibling)
		w.handOver(meeting)
	}
	w.tick++
	switch {
	case w.waiting == 0:
		w.contactDay = math.Inf(1)
	case w.contacts.uneven == nil:
		w.meeting = w.contacts.shift(w.meeting, w.contacts.perTick)
		w.contactDay = w.firstTickDay + float64(w.tick)*w.contacts.tickDays
	default:
		w.meeting = w.contacts.at(w.tick)
		w.contactDay = max(w.day, w.firstTickDay+w.contacts.daysTo(w.tick))
	}
}

// handOver gives a waiting plane the batches that it asks for, as far as the orbit has them.
func (w *world) handOver(meeting pair) {
	if plane, orbit := &w.inPlane[meeting.plane], &w.parking[meeting.orbit]; plane.waits {
		w.updateLedger()
		asked := w.batchesAsked(plane)
		given := min(asked, orbit.level)
		w.demands[asked]++
		w.year.transfers += float64(given)
		w.discounted.transfers += float64(given) * w.discount
		w.moveParking(orbit, -given)
		if satellites, days := given*w.policy.Indirect.OrderSize, w.scenario.Transfer.Days; days == 0 {
			w.parked -= given
			w.join(meeting.plane, satellites)
		} else if given > 0 {
			plane.inTransfer += satellites
			w.deliveries.push(delivery{arrivalDay: w.day + days, target: int32(meeting.plane), batches: int16(given), by: transfer})
		}
		w.reviewPlane(meeting.plane)
	}
	w.reviewParking(meeting.orbit)
}
