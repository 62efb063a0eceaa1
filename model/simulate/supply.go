package simulate

import "math"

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
		if r := w.roster; r != nil {
			onWay := &r.stocks[meeting.plane].inTransfer
			takeLots(&r.lots[meeting.orbit], given, func(l lot) { *onWay = append(*onWay, l) })
		}
		if days := w.scenario.Transfer.Days; days == 0 {
			w.endTransfer(meeting.plane, given)
		} else if given > 0 {
			plane.inTransfer += given * w.policy.Indirect.OrderSize
			w.deliveries.push(delivery{arrivalDay: w.day + days, load: int32(given), target: int16(meeting.plane), by: transfer})
		}
		w.reviewPlane(meeting.plane)
	}
	w.reviewParking(meeting.orbit)
}

// endTransfer adds batches to their plane.
func (w *world) endTransfer(index, batches int) {
	w.parked -= batches
	size, r := w.policy.Indirect.OrderSize, w.roster
	if r == nil {
		w.join(index, batches*size)
		return
	}
	takeLots(&r.stocks[index].inTransfer, batches, func(l lot) {
		w.receive(index, l.batches*size, l.parkedDay, r.luckOf(transfer, index, r.number(transfer, index)))
	})
}
