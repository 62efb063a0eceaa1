package simulate

import (
	"math"
	"slices"
)

// cohort is satellites of one plane that have the same age, and gain on it at
// the same pace. Only the next of their ends is drawn, so a launch that retires
// whole is one event, and a satellite that outlives the mission costs nothing.
type cohort struct {
	luck         splitMix
	plane, count int
	due          bool
	// The age was ageDays on sinceDay. The pace is 1 at work.
	ageDays, sinceDay, pace float64
	// The next to wear out does so at this cumulative hazard, and this age.
	wearHazard, wearAgeDays float64
	// failureDay is that of the next random failure.
	failureDay float64
	eventDay   float64
	event      lifeEvent
}

type lifeEvent uint8

const (
	failsAtRandom lifeEvent = iota
	wearsOut
	retires
	fallsDue
)

func (c *cohort) ageOn(day float64) float64 { return c.ageDays + (day-c.sinceDay)*c.pace }

// roster follows the ages of a plan's satellites, where lives follows only the working ones of other scenarios.
type roster struct {
	future
	cohorts []cohort
	unused  []int32
	// events has each cohort's next, by its index in load. One whose day is no longer the cohort's is stale.
	events deliveryQueue
	stocks []stock
	// lots has what each parking orbit holds, the oldest first.
	lots [][]lot
	// dead counts the satellites that died or were found dead, and lost those lost at launch.
	dead, lost int
}

// stock is what a roster knows of a plane.
type stock struct {
	// spares lists the cohorts that wait, the first to arrive first. Where spares age like the rest, none need be told apart.
	spares  []int32
	working int
	// inTransfer has the batches on their way, the first to leave first.
	inTransfer []lot
}

// lot is batches that one launch parked on one day.
type lot struct {
	parkedDay float64
	batches   int
}

// takeLots removes the oldest batches, and hands them to take.
func takeLots(lots *[]lot, batches int, take func(lot)) {
	emptied := 0
	for ; batches > 0; emptied++ {
		oldest := &(*lots)[emptied]
		taken := min(batches, oldest.batches)
		take(lot{oldest.parkedDay, taken})
		if batches, oldest.batches = batches-taken, oldest.batches-taken; oldest.batches > 0 {
			break
		}
	}
	*lots = slices.Delete(*lots, 0, emptied)
}

func (r *roster) clear() {
	r.cohorts, r.unused, r.events, r.dead, r.lost = r.cohorts[:0], r.unused[:0], r.events[:0], 0, 0
	for i, s := range r.stocks {
		r.stocks[i] = stock{spares: s.spares[:0], inTransfer: s.inTransfer[:0]}
	}
	for i := range r.lots {
		r.lots[i] = r.lots[i][:0]
	}
}

func (r *roster) add(c cohort) int32 {
	if last := len(r.unused) - 1; last >= 0 {
		id := r.unused[last]
		r.cohorts[id], r.unused = c, r.unused[:last]
		return id
	}
	r.cohorts = append(r.cohorts, c)
	return int32(len(r.cohorts) - 1)
}

// receive takes in satellites that reach a plane, less those that are found dead.
func (w *world) receive(plane, satellites int, inOrbitSinceDay float64, luck splitMix) {
	r := w.roster
	ageDays, alive := (w.day-inOrbitSinceDay)*r.spareAgeing, satellites
	deadChance := r.earlyLossChance
	if ageDays > 0 {
		randomHazard := r.spareAgeing * (r.hazardBy(w.day) - r.hazardBy(inOrbitSinceDay))
		deadChance = 1 - (1-deadChance)*math.Exp(-randomHazard-r.wearHazardAt(ageDays))
	}
	if deadChance > 0 {
		for range satellites {
			alive -= oneIf(luck.share() < deadChance)
		}
	}
	r.dead += satellites - alive
	w.enrol(plane, alive, ageDays, luck)
}

// enrol adds living satellites of one age to a plane. Those past retirement end at once.
func (w *world) enrol(plane, satellites int, ageDays float64, luck splitMix) {
	r := w.roster
	if satellites == 0 || ageDays >= r.retirementDays {
		r.dead += satellites
		return
	}
	id := r.add(cohort{
		luck: splitMix(luck.Uint64()), plane: plane, count: satellites, due: ageDays >= w.dueDays,
		ageDays: ageDays, sinceDay: w.day, pace: r.spareAgeing, wearHazard: r.wearHazardAt(ageDays),
	})
	c, into := &r.cohorts[id], &w.inPlane[plane]
	into.due += satellites * oneIf(c.due)
	for len(w.planeDays) <= into.level+satellites {
		w.planeDays = append(w.planeDays, 0)
	}
	w.movePlane(into, satellites)
	r.drawWearOut(c)
	s := &r.stocks[plane]
	if r.spareAgeing == 1 || s.working+satellites <= w.size {
		c.pace, s.working = 1, s.working+satellites
	} else {
		s.spares = append(s.spares, id)
	}
	w.redraw(id)
	w.putToWork(plane)
}

// drawWearOut moves on to the least of the cohort's hazards, given that all exceed the last.
func (r *roster) drawWearOut(c *cohort) {
	c.wearAgeDays = math.Inf(1)
	if r.shape > 0 && c.count > 0 {
		c.wearHazard += r.exponential(&c.luck) / float64(c.count)
		c.wearAgeDays = r.wearAgeAt(c.wearHazard)
	}
}

// redraw follows a change of a cohort's size or pace. Random failures have no memory, so the next is drawn afresh.
func (w *world) redraw(id int32) {
	r := w.roster
	c := &r.cohorts[id]
	c.failureDay = math.Inf(1)
	if c.pace > 0 && r.ratePerDay > 0 {
		c.failureDay = r.dayOfHazard(w.day, r.exponential(&c.luck)/(c.pace*float64(c.count)))
	}
	w.schedule(id)
}

func (w *world) schedule(id int32) {
	r := w.roster
	c := &r.cohorts[id]
	ageDays, event := r.retirementDays, retires
	if c.wearAgeDays < ageDays {
		ageDays, event = c.wearAgeDays, wearsOut
	}
	if !c.due && w.dueDays < ageDays {
		ageDays, event = w.dueDays, fallsDue
	}
	c.eventDay, c.event = c.failureDay, failsAtRandom
	if day := c.sinceDay + (ageDays-c.ageDays)/c.pace; c.pace > 0 && day < c.eventDay {
		c.eventDay, c.event = day, event
	}
	if c.eventDay < w.mission.days {
		r.events.push(delivery{arrivalDay: c.eventDay, load: id, target: int16(c.plane)})
	}
	w.failureDay = r.events.nextDay()
}

// putToWork fills a plane's empty slots with its spares.
func (w *world) putToWork(plane int) {
	r := w.roster
	for s := &r.stocks[plane]; len(s.spares) > 0 && s.working < w.size; {
		id, wanted := s.spares[0], w.size-s.working
		if r.cohorts[id].count <= wanted {
			s.spares = slices.Delete(s.spares, 0, 1)
		} else {
			id = w.split(id, wanted)
		}
		c := &r.cohorts[id]
		c.ageDays, c.sinceDay, c.pace = c.ageOn(w.day), w.day, 1
		s.working += c.count
		w.redraw(id)
	}
}

// split makes a new cohort of some of another. The next to wear out is in one of the two.
func (w *world) split(from int32, satellites int) int32 {
	r := w.roster
	id := r.add(r.cohorts[from])
	rest, part := &r.cohorts[from], &r.cohorts[id]
	takesNext := rest.luck.share()*float64(rest.count) < float64(satellites)
	rest.count, part.count, part.luck = rest.count-satellites, satellites, splitMix(rest.luck.Uint64())
	if takesNext {
		r.drawWearOut(rest)
	} else {
		r.drawWearOut(part)
	}
	if rest.pace > 0 {
		w.redraw(from)
	}
	return id
}

// age handles the next event in the lives of a plan's satellites.
func (w *world) age() {
	r := w.roster
	next := r.events.pop()
	w.failureDay = r.events.nextDay()
	c := &r.cohorts[next.load]
	plane := c.plane
	switch {
	case c.eventDay != next.arrivalDay || plane != int(next.target):
		return
	case c.event == fallsDue:
		c.due = true
		w.inPlane[plane].due += c.count
		w.schedule(next.load)
	case c.event == retires:
		w.bury(next.load, c.count)
	default:
		w.bury(next.load, 1)
	}
	w.reviewPlane(plane)
}

func (w *world) bury(id int32, satellites int) {
	r := w.roster
	c := &r.cohorts[id]
	plane, s := c.plane, &r.stocks[c.plane]
	// A random failure may strike the one that was to wear out next.
	wasNext := c.event == wearsOut || r.shape > 0 && c.luck.share()*float64(c.count) < 1
	c.count, r.dead = c.count-satellites, r.dead+satellites
	w.inPlane[plane].due -= satellites * oneIf(c.due)
	w.movePlane(&w.inPlane[plane], -satellites)
	if c.pace == 1 {
		s.working -= satellites
	} else if c.count == 0 {
		s.spares = slices.DeleteFunc(s.spares, func(spare int32) bool { return spare == id })
	}
	if wasNext {
		r.drawWearOut(c)
	}
	if c.count > 0 {
		w.redraw(id)
	} else {
		c.eventDay, r.unused = math.Inf(1), append(r.unused, id)
	}
	w.putToWork(plane)
}

// lastingShare is about the share of all slots that would still be filled so many days on, if nothing arrived.
func (w *world) lastingShare(days float64) float64 {
	r, lasting := w.roster, make([]float64, w.planes)
	for _, c := range r.cohorts {
		if age := c.ageOn(w.day); c.count > 0 && age+days < r.retirementDays {
			lasting[c.plane] += float64(c.count) * math.Exp(r.wearHazardAt(age)-r.wearHazardAt(age+days)-r.ratePerDay*days)
		}
	}
	filled := 0.0
	for _, satellites := range lasting {
		filled += min(satellites, float64(w.size))
	}
	return filled / float64(w.planes*w.size)
}
