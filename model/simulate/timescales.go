package simulate

import (
	"math"

	"github.com/orbitspare/orbitspare/model"
)

// The rough figures in this file size the runs and widen the intervals of rare
// events. None of them enters a mean.

// slowestCycleDays is the longest time that some part of the system takes to
// come round: a plane, a parking orbit, the backlog of a busy channel, or the ages.
func (sys *system) slowestCycleDays() float64 {
	rule := sys.leadingRule()
	drainDays := 0.0
	for level := rule.ReorderPoint + 1; level <= rule.ReorderPoint+rule.OrderSize; level++ {
		drainDays += 1 / (float64(min(level, sys.size)) * sys.failuresPerDay)
	}
	lossPerDay := float64(rule.OrderSize) / drainDays

	p := sys.policy
	cycleDays := 0.0
	if p.UsesDirect() {
		cycleDays = float64(p.Direct.OrderSize)/lossPerDay + sys.resupplyDays(directLaunch)
	}
	if p.UsesIndirect() {
		contactDays := sys.geometry.PlaneContactDays
		// However far apart its contacts are, a plane takes no more than fills it.
		takenPerDay := min(lossPerDay, float64(p.Indirect.ReorderPoint+p.Indirect.OrderSize)/contactDays)
		parkingDays := sys.parkedPerPlane()/takenPerDay + sys.refillDays()
		cycleDays = max(cycleDays, float64(p.Indirect.OrderSize)/lossPerDay+contactDays+sys.scenario.Transfer.Days, parkingDays)
	}
	if sys.ageing != nil {
		// Ages start in their long-run law. Only their ties to the stocks have to settle.
		cycleDays = max(cycleDays, 0.5/sys.failuresPerDay)
	}
	return max(cycleDays, sys.backlogDays(lossPerDay))
}

// backlogDays is the relaxation time of the leading channel, seen as a queue.
func (sys *system) backlogDays(lossPerDay float64) float64 {
	serviceDays, load := sys.resupplyDays(directLaunch), float64(sys.policy.Direct.OrderSize)
	if sys.indirectPoint >= sys.directPoint {
		serviceDays, load = sys.refillDays(), sys.parkedPerPlane()
	}
	utilisation := lossPerDay * serviceDays / load

	// An overloaded plane first uses up its spares, by drift or by diffusion,
	// and then thins out over a satellite's lifetime until supply keeps up.
	spares := float64(max(1, sys.planeTop()-sys.size))
	days := spares*min(spares, 1/math.Abs(1-1/utilisation))/lossPerDay + 1/sys.failuresPerDay
	if utilisation < 1 {
		days = min(days, serviceDays/((1-utilisation)*(1-utilisation)))
	}
	return days
}

// parkedPerPlane is each plane's share of one launch to every parking orbit, in satellites.
func (sys *system) parkedPerPlane() float64 {
	p := sys.policy
	return float64(p.Parking.Orbits) * float64(p.Parking.OrderSize*p.Indirect.OrderSize) / float64(sys.planes)
}

// refillDays is about the shortest mean time between two deliveries to a parking orbit.
func (sys *system) refillDays() float64 {
	return sys.resupplyDays(heavyLaunch) + sys.geometry.ParkingContactDays*sys.attempts(heavyLaunch)
}

// attempts is the mean number of launches that one delivery takes.
func (sys *system) attempts(by carrier) float64 { return 1 / (1 - sys.launchers[by].LossChance) }

// resupplyDays is about the mean time from an order until a launch gets through.
func (sys *system) resupplyDays(by carrier) float64 {
	l := &sys.launchers[by]
	leadDays := (l.FixedDelayDays + l.MeanWaitDays) * sys.attempts(by)
	if l.LossChance == 0 || l.StandDownDays == 0 {
		return leadDays
	}
	// The loss of any order that is out stops them all. Each store has one at most.
	stores, load := sys.planes, sys.policy.Direct.OrderSize
	if c := sys.channels[plannedLaunch]; c.satellites > 0 && c.launcher == by && sys.channels[by].satellites == 0 {
		load = c.satellites
	} else if by == heavyLaunch {
		stores, load = sys.policy.Parking.Orbits, sys.policy.Parking.OrderSize*sys.policy.Indirect.OrderSize
	}
	ordersPerDay := float64(sys.planes*sys.size) * sys.failuresPerDay / float64(load)
	pauseDays := (sys.attempts(by) - 1) * l.StandDownDays
	ordersOut := float64(stores)
	if grounded := ordersPerDay * pauseDays; grounded < 1 {
		ordersOut = min(ordersOut, 1+ordersPerDay*(leadDays+grounded*l.StandDownDays)/(1-grounded))
	}
	return leadDays + ordersOut*pauseDays
}

// shortSpellDays is about how long a plane that falls short stays so.
func (sys *system) shortSpellDays() float64 {
	days := 0.0
	if sys.policy.UsesDirect() {
		days = sys.worstWaitDays(directLaunch)
	}
	if sys.policy.UsesIndirect() {
		days = max(days, sys.geometry.PlaneContactDays+sys.scenario.Transfer.Days)
	}
	if sys.policy.UsesPlanned() {
		days = max(days, sys.worstWaitDays(sys.channels[plannedLaunch].launcher))
	}
	if sys.mission == nil {
		return days
	}
	if longest := sys.mission.days / 2; days > longest || sys.policy.Strategy() == model.Spares {
		return longest
	}
	return days
}

// worstWaitDays is the wait for a launch when a stock runs out, which a stand-down is the likeliest to cause.
func (sys *system) worstWaitDays(by carrier) float64 {
	if l := &sys.launchers[by]; l.LossChance > 0 {
		return sys.resupplyDays(by) + l.StandDownDays
	}
	return sys.resupplyDays(by)
}

// eventsPerDay is an upper estimate of the work in a simulated day.
func (sys *system) eventsPerDay() float64 {
	failures := float64(sys.planes*sys.size) * sys.failuresPerDay
	if sys.mission != nil && sys.ageing != nil && sys.ageing.shape < 1 {
		// New satellites fail faster than the long-run rate.
		failures += float64(sys.planes*sys.size) * sys.ageing.weibullHazard(sys.mission.days) / sys.mission.days
	}
	if sys.isPlan {
		failures = sys.plannedTurnoverPerDay(failures)
	}
	// A failure may end a stretch of quiet years, and so may what it sets off.
	events := failures + min(3*failures, 1.0/model.DaysPerYear)
	if sys.policy.UsesDirect() {
		events += failures / float64(sys.policy.Direct.OrderSize) * sys.attempts(directLaunch)
	}
	if sys.policy.UsesIndirect() {
		batches := failures / float64(sys.policy.Indirect.OrderSize)
		// Contacts are passed over while nobody waits for one.
		waiting := batches * (sys.geometry.PlaneContactDays + sys.refillDays())
		if sys.mission != nil && sys.indirectPoint >= sys.size+sys.policy.InitialSpares {
			waiting = 1
		}
		events += min(1, waiting) * float64(sys.planes) / sys.geometry.PlaneContactDays
		events += batches / float64(sys.policy.Parking.OrderSize) * (sys.attempts(heavyLaunch) - 1)
		if sys.scenario.Transfer.Days > 0 {
			events += batches
		}
	}
	return events
}

// plannedTurnoverPerDay adds to the working satellites' failures those of spares and of arrivals, and what falls due.
func (sys *system) plannedTurnoverPerDay(failures float64) float64 {
	life, p := &sys.scenario.Satellite, &sys.policy
	kept := float64(sys.planes * max(sys.size, sys.planeTop(), p.Planned.ReorderPoint+p.Planned.OrderSize))
	failures += life.SpareAgeing * (kept*sys.failuresPerDay - failures)
	together := 1.0
	if sys.ageing == nil { // a launch falls due and retires in one event each
		together = float64(max(1, p.Direct.OrderSize, p.Indirect.OrderSize, p.Planned.OrderSize))
		failures = failures/together + kept*life.FailureRatePerYear/model.DaysPerYear
	}
	return (failures + kept/sys.dueDays/together) / (1 - life.EarlyLossChance) * sys.attempts(sys.channels[plannedLaunch].launcher)
}

// setUpEvents is the work of starting a mission and booking it, counted as events.
func (sys *system) setUpEvents() int64 {
	const bookkeeping = 16
	if sys.isPlan {
		return int64(bookkeeping + sys.planes + 2*len(sys.mission.opening.groups))
	}
	if sys.ageing != nil {
		return int64(bookkeeping + sys.planes*sys.size)
	}
	return int64(bookkeeping + sys.planes + sys.policy.Parking.Orbits)
}

func (sys *system) eventsPerMission() float64 {
	return float64(sys.setUpEvents()) + float64(sys.mission.years) + sys.mission.days*sys.eventsPerDay()
}
