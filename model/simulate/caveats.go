package simulate

import (
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/model"
)

const (
	// leastDrawn is the share of parked satellites that must reach a plane for parking to be of use.
	leastDrawn = 0.1
	// busyLaunches is a year's launches from which one customer should ask whether a launcher can fly them.
	busyLaunches = 6
	// A fleet of all ages keeps about three quarters of its slots for lastingLives of a mean life.
	lastingLives, leastLasting = 0.25, 0.5
)

type caveats []model.Caveat

func (c *caveats) add(kind model.CaveatKind, text string) {
	*c = append(*c, model.Caveat{Kind: kind, Text: text})
}

// missionCaveats says what a mission's means hide, and what a search may have exploited.
func missionCaveats(s model.Scenario, p model.Policy, r *Result) (c caveats) {
	if !s.HasMission() {
		return nil
	}
	if len(r.ByYear) > 0 && s.Limits.EachYearFrom == 0 {
		c.ofWorstYears(s.Limits, r)
	}
	if !s.PlansAhead() && !p.PlansAhead() {
		c.ofWearOut(s)
	}
	if parked := r.IndirectLaunchesPerYear.Mean * float64(p.Parking.OrderSize); r.TransfersPerYear.Mean < leastDrawn*parked {
		c.add("unused_parking", fmt.Sprintf("only %.1f %% of the satellites launched to parking orbits reach a plane within the mission, "+
			"so those launches are all but wasted; compare a strategy without parking orbits", 100*r.TransfersPerYear.Mean/parked))
	}
	if s.IsPlan() || p.PlansAhead() {
		c.ofPlan(s, p, r)
	}
	return c
}

func (c *caveats) ofWorstYears(limits model.Limits, r *Result) {
	for _, l := range yearLimits {
		limit, set := l.of(limits)
		if !set || l.overall == nil {
			continue
		}
		worst := l.worstOf(r.ByYear, 1)
		if value := l.inYear(&worst.Intervals).Mean; l.burden(l.overall(r).Mean) <= l.burden(limit) && l.burden(value) > l.burden(limit) {
			what := fmt.Sprintf("%s of %.4g, over", l.phrase, value)
			if l.name.IsLeast() {
				what = fmt.Sprintf("%s of %.6g, under", l.phrase, value)
			}
			c.add("worst_year", fmt.Sprintf("the worst year, year %d, has %s the limit of %g; "+
				"limits bind only the mission's mean, so set limits.each_year_from if every year must keep it", worst.Year, what, limit))
		}
	}
}

func (c *caveats) ofWearOut(s model.Scenario) {
	life, years := s.Central().Satellite, float64(s.Mission.Years)
	var what string
	if wornOut := -math.Expm1(-math.Pow(years/life.WeibullScaleYears, life.WeibullShape)); life.WeibullShape > 1 && wornOut > 0.5 {
		what = fmt.Sprintf("most of the fleet wears out within the mission (%.0f %% by year %d, and half by %.3g years)",
			100*wornOut, s.Mission.Years, life.WeibullScaleYears*math.Pow(math.Ln2, 1/life.WeibullShape))
	} else if life.RetirementYears > 0 && life.RetirementYears < years {
		what = fmt.Sprintf("the fleet retires within the mission, at %g years", life.RetirementYears)
	} else {
		return
	}
	c.add("wear_out", what+"; that is a replacement generation to be planned, and these policies only react to failures; set mission.plan_ahead = true")
}

func (c *caveats) ofPlan(s model.Scenario, p model.Policy, r *Result) {
	if end := r.Afterwards; end.Years > 0 && end.LastingShare < leastLasting {
		c.add("ends_worn_out", fmt.Sprintf("the mission ends with a fleet that is about to die: %.1f years later, about %.0f %% of its slots would be filled; "+
			"nothing pays for the next generation, so lengthen mission.years if service must go on", end.Years, 100*end.LastingShare))
	}
	for launcher, l := range [launchers]model.Launcher{s.Direct, s.Indirect} {
		most, in, table := 0.0, 0, [launchers]model.Strategy{model.Direct, model.Indirect}[launcher]
		for _, y := range r.ByYear {
			launches := [launchers]float64{y.DirectLaunches, y.IndirectLaunches}[launcher]
			if launches += y.PlannedLaunches * float64(oneIf(launcher == oneIf(p.Planned.Heavy))); launches > most {
				most, in = launches, y.Year
			}
		}
		if l.EveryDays == 0 && most >= busyLaunches {
			c.add("launch_rate", fmt.Sprintf("year %d orders %.0f launches of the %s launcher, and nothing limits how many it can fly; "+
				"set %s.every_days to the shortest time between two", in, most, table, table))
		}
	}
	if census := s.Fleet.Census; census != nil {
		if len(census.Labels) == 0 && s.Constellation.Planes > 1 {
			c.add("dealt_evenly", "the fleet file has no plane column, so its satellites are dealt out evenly, which hides any plane that is short or old; add the column")
		}
		if p.UsesIndirect() {
			c.add("parking_starts_empty", "parking orbits start empty, whatever is parked today, and their first launches are ordered on day 0")
		}
	}
	if s.IsUncertain() {
		c.add("does_not_learn", "one policy serves all the futures of [uncertain], and never learns which has come; "+
			"an operator does, by running fit and optimize again each year")
	}
}
