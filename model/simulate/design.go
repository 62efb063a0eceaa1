package simulate

import (
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
)

const (
	warmUpCycles = 8
	// leastWarmUpCycles is where a warm-up that was cut short is no longer trusted.
	leastWarmUpCycles = 3
	runCycles         = 200
	// firstRuns is enough for Student's interval to hold on skewed runs.
	firstRuns = 32
	// longestBatch, in blocks, bounds the tallies held in memory.
	longestBatch = 128
	// mostTicks keeps the contacts of a run apart on a float64 clock.
	mostTicks = 1 << 50
	// firstMissions is enough for a year's 95th percentile, and for Student's
	// interval to hold when most missions never fall short.
	firstMissions = 2_000
	// blockEvents is the work that a worker takes at a time, as missions can be
	// too small to hand out one by one.
	blockEvents = 1 << 14
	// eventsPerSecond is what a fast core does of a large mission. One that would be a long wait in vain is refused at once.
	eventsPerSecond, longWaitSeconds = 40e6, 2
	// blockYears bounds the tallies of years held in memory.
	blockYears = 1 << 10
)

// design is the experiment's: the number and length of the runs.
type design struct {
	cycleDays, warmUpDays, runDays float64
	// runs is exact if the settings fix the length, and otherwise the most.
	runs int
	// The first batch has firstBatch runs, and a worker takes blockRuns at a time.
	firstBatch, blockRuns int
}

func newDesign(sys *system, settings Settings) (design, error) {
	if satellites := sys.planes * sys.size; (sys.ageing != nil || sys.isPlan) && satellites > limits.AgeingSatellites {
		return design{}, &model.InputError{
			Key:     [...]string{"satellite.weibull_shape", "constellation.planes"}[oneIf(sys.ageing == nil)],
			Problem: fmt.Sprintf("the simulator follows the age of each of %d satellites, which is past the limit of %d", satellites, limits.AgeingSatellites),
			Cure:    "simulate fewer planes, or give a constant failure rate alone",
		}
	}
	if sys.mission != nil {
		return designMissions(sys, settings)
	}
	return designSteadyState(sys, settings)
}

func designMissions(sys *system, settings Settings) (design, error) {
	years, events := sys.mission.years, sys.eventsPerMission()
	if settings.Years != 0 {
		return design{}, &model.InputError{
			Key: "--years", Problem: fmt.Sprintf("a run is one mission, which lasts the %d years of mission.years", years),
			Cure: "give the number of missions with --runs",
		}
	}
	mostRuns := int(min(limits.SimulatedRuns, limits.SimulatedYears/float64(years), limits.SimulatedEvents/events))
	d := design{runDays: sys.mission.days, runs: settings.Runs, firstBatch: firstMissions, blockRuns: max(1, min(int(blockEvents/events), blockYears/years))}
	switch {
	case mostRuns < fewestRuns || sys.hasTooManyTicks(d.runDays):
		return design{}, &model.InputError{
			Key: "mission.years", Problem: fmt.Sprintf("one mission would take about %.2g events, too many to simulate", events),
			Cure: "give a shorter mission, a smaller constellation or a lower failure rate",
		}
	case settings.TimeLimit > 0 && events/eventsPerSecond > max(settings.TimeLimit.Seconds(), longWaitSeconds):
		return design{}, outOfTime(settings, fmt.Sprintf("is too short for one mission of about %.2g events, which takes over %.0f seconds", events, events/eventsPerSecond))
	case d.runs > mostRuns:
		return design{}, &model.InputError{
			Key: "--runs",
			Problem: fmt.Sprintf("%d missions of %d years and about %.2g events each are past the limit of %g years or %g events in all",
				d.runs, years, events, limits.SimulatedYears, limits.SimulatedEvents),
			Cure: fmt.Sprintf("give at most %d", mostRuns),
		}
	case settings.adaptive():
		d.runs = mostRuns
		d.firstBatch = int(min(firstMissions, max(firstRuns, float64(settings.MaxEvents)/events)))
	}
	d.firstBatch = min(d.firstBatch, d.longestBatchRuns())
	return d, nil
}

func outOfTime(settings Settings, problem string) error {
	return &model.InputError{
		Key: "--time-limit", Problem: fmt.Sprintf("the limit of %v %s", settings.TimeLimit, problem),
		Cure: "give a longer one, or --time-limit 0 for none, or simulate fewer years or satellites",
	}
}

func (d design) longestBatchRuns() int { return longestBatch * d.blockRuns }

func (sys *system) hasTooManyTicks(days float64) bool {
	return sys.policy.UsesIndirect() && days/sys.contacts.tickDays > mostTicks
}

func designSteadyState(sys *system, settings Settings) (design, error) {
	const mostDays = limits.SimulatedYears * model.DaysPerYear
	d := design{cycleDays: sys.slowestCycleDays(), runs: settings.Runs, firstBatch: firstRuns, blockRuns: 1}
	d.warmUpDays = min(warmUpCycles*d.cycleDays, mostDays)
	d.runDays = wholeYears(min(runCycles*d.cycleDays, mostDays/float64(max(firstRuns, d.runs))))

	switch {
	case settings.adaptive():
		if affordableDays := float64(settings.MaxEvents) / sys.eventsPerDay() / firstRuns; d.warmUpDays+d.runDays > affordableDays {
			d.warmUpDays = min(d.warmUpDays, affordableDays/2)
			d.runDays = min(d.runDays, wholeYears(affordableDays-d.warmUpDays))
		}
		d.runs = int(min(limits.SimulatedRuns, mostDays/d.runDays))
	case settings.Years > 0:
		if d.runs == 0 {
			wanted := max(firstRuns, math.Ceil(settings.Years*model.DaysPerYear/d.runDays))
			d.runs = int(min(wanted, settings.Years, limits.SimulatedRuns))
		}
		d.runDays = settings.Years * model.DaysPerYear / float64(d.runs)
	}
	return d, d.check(sys, settings)
}

// wholeYears rounds down, but not below the one year that a year's spending needs.
func wholeYears(days float64) float64 {
	return max(1, math.Floor(days/model.DaysPerYear)) * model.DaysPerYear
}

func (d design) check(sys *system, settings Settings) error {
	days, runs := d.warmUpDays+d.runDays, d.runs
	if settings.adaptive() {
		runs = firstRuns
	}
	if events := float64(runs) * days * sys.eventsPerDay(); events > limits.SimulatedEvents {
		return &model.InputError{
			Key:     "--years",
			Problem: fmt.Sprintf("the simulation would take about %.2g events, past the limit of %g", events, limits.SimulatedEvents),
			Cure:    "ask for fewer years or runs",
		}
	}
	if sys.hasTooManyTicks(days) {
		return &model.InputError{
			Key:     "satellite.failure_rate_per_year",
			Problem: fmt.Sprintf("a run of %.2g years holds more contacts than the simulator's clock can tell apart", days/model.DaysPerYear),
			Cure:    "simulate a higher failure rate, or fewer planes and parking orbits",
		}
	}
	return nil
}

func (d design) warnings(r Result) []string {
	var warnings []string
	if !r.WarmedUp() {
		warnings = append(warnings, fmt.Sprintf("the warm-up of %.3g years is short for the slowest cycle of %.3g years, "+
			"so the simulated figures may still show how the runs began", r.WarmUpYears, r.CycleYears))
	}
	if d.runDays < d.cycleDays {
		warnings = append(warnings, fmt.Sprintf("each run of %.3g years is shorter than the slowest cycle of %.3g years, "+
			"so the intervals are rough; simulate more years", d.runDays/model.DaysPerYear, r.CycleYears))
	}
	return warnings
}
