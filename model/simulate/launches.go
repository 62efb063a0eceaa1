package simulate

import "math"

// order asks for a launch, and reports false if it is too late in the mission to
// ask. On a timetable the order waits for the first day that is free.
func (w *world) order(by carrier, index int) bool {
	c := &w.channels[by]
	l := &w.launchers[c.launcher]
	if w.day > l.lastOrderDay || w.day > w.stopDay {
		return false
	}
	day := w.day
	if l.EveryDays > 0 {
		place := max(w.nextPlace[c.launcher], math.Ceil((w.day-sameDay)/l.EveryDays))
		day, w.nextPlace[c.launcher] = place*l.EveryDays, place+1
	}
	if day > l.lastOrderDay {
		return true // it waits for ever
	}
	if w.noteOrder != nil {
		w.noteOrder(by, index, day)
	}
	if day > w.day+sameDay {
		w.deliveries.push(delivery{arrivalDay: day, load: int32(by), target: int16(index), by: timetable})
	} else {
		w.accept(by, index)
	}
	return true
}

// accept pays for a launch and its satellites, and starts its lead time.
func (w *world) accept(by carrier, index int) {
	c := &w.channels[by]
	l := &w.launchers[c.launcher]
	w.year.launches[by]++
	w.discounted.launches[by] += w.discount
	if w.groundSpares > 0 {
		w.takeGroundSpares(c.satellites)
	}
	d := delivery{arrivalDay: w.day, target: int16(index), by: by}
	if w.groundedUntilDay[c.launcher] > d.arrivalDay {
		d.arrivalDay = w.groundedUntilDay[c.launcher]
	}
	var wait float64
	if r := w.roster; r != nil {
		d.load = r.number(by, index)
		r.spent = ^r.luckOf(by, index, d.load) // apart from the luck of its arrival
		wait = r.exponential(&r.spent)
	} else {
		wait = w.leads[by].ExpFloat64()
	}
	d.arrivalDay = d.arrivalDay + l.FixedDelayDays + l.MeanWaitDays*wait
	w.deliveries.push(d)
}

func (w *world) takeGroundSpares(wanted int) {
	taken := min(wanted, w.groundSpares)
	w.groundSpares -= taken
	w.year.fromGround += float64(taken)
	w.discounted.fromGround += float64(taken) * w.discount
}

func (w *world) arrive(d delivery) {
	index := int(d.target)
	switch d.by {
	case directLaunch, plannedLaunch:
		plane, satellites := &w.inPlane[index], w.channels[d.by].satellites
		plane.onOrder -= satellites
		plane.ordered = plane.ordered && d.by != directLaunch
		switch luck, lost := w.fateOf(d); {
		case lost:
		case w.roster != nil:
			w.receive(index, satellites, w.day, luck)
		default:
			w.join(index, satellites)
		}
		w.reviewPlane(index)
	case heavyLaunch:
		orbit, batches := &w.parking[index], w.policy.Parking.OrderSize
		orbit.ordered = false
		if _, lost := w.fateOf(d); !lost {
			w.moveParking(orbit, batches)
			if w.parked += batches; w.roster != nil {
				w.roster.lots[index] = append(w.roster.lots[index], lot{w.day, batches})
			}
		}
		w.awaitContact(orbit, w.needsLaunch(orbit))
	case transfer:
		w.inPlane[index].inTransfer -= int(d.load) * w.policy.Indirect.OrderSize
		if w.endTransfer(index, int(d.load)); w.roster != nil {
			w.reviewPlane(index) // some may be dead or due
		}
	case timetable:
		w.accept(carrier(d.load), index)
	case bookingNear:
		w.inPlane[index].inTransfer += int(d.load)
		w.reviewPlane(index)
	case booking:
		w.inPlane[index].inTransfer -= int(d.load)
		w.receive(index, int(d.load), w.day, w.roster.luckOf(booking, index, w.roster.number(booking, index)))
		w.reviewPlane(index)
	}
}

// fateOf decides whether a launch that is due is lost, and grounds the launcher if it is.
// Outside a plan it draws nothing for a launcher that loses none.
func (w *world) fateOf(d delivery) (luck splitMix, lost bool) {
	launcher := w.channels[d.by].launcher
	l := &w.launchers[launcher]
	if r := w.roster; r != nil {
		luck = r.luckOf(d.by, int(d.target), d.load)
		lost = luck.share() < l.LossChance
		r.lost += w.channels[d.by].satellites * oneIf(lost)
	} else {
		lost = l.LossChance > 0 && w.leads[d.by].Float64() < l.LossChance
	}
	if lost && l.StandDownDays > 0 {
		w.groundedUntilDay[launcher] = w.day + l.StandDownDays
		w.events += int64(len(w.deliveries))
		w.deliveries.postpone(l.StandDownDays, func(by carrier) bool { return by < channels && w.channels[by].launcher == launcher })
	}
	return luck, lost
}

// join adds new satellites to a plane that has no roster.
func (w *world) join(index, satellites int) {
	if w.lives != nil {
		w.beginLives(index, satellites)
	}
	w.movePlane(&w.inPlane[index], satellites)
}
