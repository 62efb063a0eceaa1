package simulate

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
)

// fewSpells is the count under which the runs' spread says little of a spell's length.
const fewSpells = 100

// addAvailability takes the share of a run that its planes were not available.
func (s *summary) addAvailability(t *tally, unavailable float64) {
	spellsPerPlaneYear := float64(t.spells) / float64(s.planes) / s.runDays * model.DaysPerYear
	s.figures[unavailability].add(unavailable)
	s.figures[spellRate].add(spellsPerPlaneYear)
	s.figures[unavailabilityAndSpells].add(unavailable + spellsPerPlaneYear)
	s.figures[someUnavailable].add(t.fleetDays[1] / (t.fleetDays[0] + t.fleetDays[1]))
}

// oneShortSpell is what a single plane, once one satellite short, adds to the shortage.
func (s *summary) oneShortSpell() float64 {
	return s.shortSpellDays() / (float64(s.runs) * s.runDays * float64(s.planes))
}

func (s *summary) shortageEstimate(e estimator) Estimate {
	return e.rare(s.figures[shortage], s.oneShortSpell())
}

// unavailableShare is the share of time that some of a group of planes are not
// available. The runs may have met no spell of either kind.
func (s *summary) unavailableShare(e estimator, m moments, planes int) Estimate {
	groups := float64(s.planes / planes)
	estimate := e.rare(m, s.oneShortSpell()*float64(planes))
	firstFailureDays := 1 / (float64(planes*s.size) * s.failuresPerDay)
	oneAvailableSpell := min(firstFailureDays, s.shortSpellDays()) / (float64(s.runs) * s.runDays * groups)
	estimate.Low = max(0, min(estimate.Low, m.mean-unseenEvents*oneAvailableSpell))
	return asShare(estimate)
}

// restoreDays is the time unavailable over the number of spells; its interval
// is by the delta method.
func (s *summary) restoreDays(e estimator) Estimate {
	down, rate, both := s.figures[unavailability], s.figures[spellRate], s.figures[unavailabilityAndSpells]
	spells := math.Round(rate.mean * s.years() * float64(s.planes))
	switch {
	case spells == 0 && down.mean == 0:
		return Estimate{High: s.runDays}
	case spells == 0:
		// The planes were down before the runs began to measure, and no spell is seen whole.
		return Estimate{Mean: down.mean * s.runDays, High: s.years() * model.DaysPerYear * float64(s.planes)}
	}
	years := down.mean / rate.mean
	twiceCross := both.squares - down.squares - rate.squares
	squares := (down.squares - years*twiceCross + years*years*rate.squares) / (rate.mean * rate.mean)
	const yearDays = model.DaysPerYear
	estimate := e.amount(moments{count: down.count, mean: years * yearDays, squares: squares * yearDays * yearDays})
	if spells < fewSpells {
		// As wide, at least, as for so many lengths from an exponential law.
		sum := distuv.Gamma{Alpha: spells, Beta: spells}
		estimate.Low, estimate.High = min(estimate.Low, estimate.Mean/sum.Quantile(0.975)), max(estimate.High, estimate.Mean/sum.Quantile(0.025))
	}
	return estimate
}

func (s *summary) describeService(e estimator, r *Result) {
	r.Shortage = s.shortageEstimate(e)
	r.TimeShort = asShare(e.rare(s.figures[timeShort], s.oneShortSpell()))
	r.Availability = complement(s.unavailableShare(e, s.figures[unavailability], 1))
	r.AllAvailable = complement(s.unavailableShare(e, s.figures[someUnavailable], s.planes))
	r.RestoreDays = s.restoreDays(e)
	if s.policy.UsesIndirect() {
		r.Stockout = e.share(s.figures[stockout], s.oneEmptySpell())
	}
}

// oneEmptySpell is what a single parking orbit, once empty, adds to the stock-out.
func (s *summary) oneEmptySpell() float64 {
	return min(s.worstWaitDays(heavyLaunch), s.longestSpellDays()) / (float64(s.runs) * s.runDays * float64(s.policy.Parking.Orbits))
}

func (sys *system) longestSpellDays() float64 {
	if sys.mission != nil {
		return sys.mission.days
	}
	return math.Inf(1)
}

// imprecision is the widest margin that counts, as a multiple of the one wanted.
func (s *summary) imprecision(e estimator, precision float64) float64 {
	// Budgets are read more closely than shortages.
	const presentValueFiner = 5
	over := func(estimate Estimate, precision float64) float64 {
		if estimate.Margin() == 0 {
			return 0
		}
		return estimate.Margin() / (precision * estimate.Mean)
	}
	service := s.shortageEstimate(e)
	switch leadingLimit(s.scenario.Limits).name {
	case model.AvailabilityLimit:
		service = s.unavailableShare(e, s.figures[unavailability], 1)
	case model.FleetAvailabilityLimit:
		service = s.unavailableShare(e, s.figures[fleetUnavailability], s.planes)
	}
	if s.mission == nil {
		return over(service, precision)
	}
	return max(over(service, precision), over(s.presentEstimate(e), precision/presentValueFiner))
}
