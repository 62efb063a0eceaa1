package optimize

import (
	"cmp"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/driver"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

const failuresNamed = 5

// run is what the searches of a steady state and of a mission share: a problem and its driver.
type run struct {
	*driver.Driver
	problem  Problem
	settings Settings
	spaces   []*space.Space
	// box is the bounds as far as they have been widened. Breeding stays within
	// it, while local search may go wherever the spaces reach.
	box space.Box
}

// newRun takes a problem that is validated.
func newRun(problem Problem, settings Settings) *run {
	r := &run{problem: problem, settings: settings.withDefaults(), box: problem.Bounds.box()}
	r.Driver = &driver.Driver{Wanted: problem.Strategy, BudgetOperations: r.settings.Budget * 1e9, TimeLimit: settings.TimeLimit}
	if settings.Progress != nil {
		r.Progress = func(p driver.Progress) {
			if !problem.Scenario.HasMission() && math.IsInf(p.Best.PresentMUSD, 1) {
				p.Best.PresentMUSD = 0
			}
			settings.Progress(Progress{p.Stage, p.Done, p.Policies, p.Best.TotalMUSDPerDay, p.Best.PresentMUSD})
		}
	}
	reach := problem.widest()
	if problem.closed {
		reach = r.box
	}
	r.spaces = r.Spaces(problem.Scenario, problem.fromStartsOnly, func(strategy model.Strategy) (*space.Space, error) {
		return space.New(problem.Scenario, strategy, reach, r.box.Low[space.Altitude], r.settings.AltitudeStepKm)
	})
	return r
}

// outcome is what an explorer made of one strategy.
type outcome struct {
	StrategyResult
	failures []Failure
}

// sumUp makes the result. It widens the box just enough to hold the policies that are reported.
func (r *run) sumUp(work driver.Work, best *model.Evaluation, outcomes map[model.Strategy]outcome, front []model.Evaluation) Result {
	result := Result{Best: best, Pareto: front, Evaluations: work.Policies(), Operations: work.Operations(), Stopped: Stop(r.Stopped)}
	for _, improvement := range r.History {
		result.History = append(result.History, Improvement(improvement))
	}
	var reported []model.Evaluation
	for _, strategy := range r.problem.Scenario.Strategies() {
		if !r.Wants(strategy) || !r.problem.Scenario.Offers(strategy) {
			continue
		}
		o := outcomes[strategy]
		switch o.Strategy = strategy; {
		case o.Best != nil:
			reported = append(reported, *o.Best)
		case r.Barred[strategy] != nil:
			o.Reason = firstLine(r.Barred[strategy])
		case len(o.failures) > 0:
			o.Reason = cmp.Or(o.Reason, "no policy could be evaluated: "+o.failures[0].Reason)
		default:
			o.NotSearched, o.Reason = true, "the search was stopped before it reached this strategy"
		}
		result.Strategies, result.Failed = append(result.Strategies, o.StrategyResult), result.Failed+len(o.failures)
		result.Failures = append(result.Failures, o.failures[:min(len(o.failures), failuresNamed-len(result.Failures))]...)
	}
	for _, e := range append(reported, front...) {
		sp := r.spaces[slices.IndexFunc(r.spaces, func(sp *space.Space) bool { return sp.Strategy == e.Strategy })].For(e.Policy)
		widenToHold(&r.box, sp, sp.PointOf(e.Policy), 0)
	}
	result.Bounds = &SearchedBounds{boundsOf(r.box)}
	if best != nil {
		for _, caveat := range Caveats(r.problem, r.settings, *best) {
			result.Warnings = append(result.Warnings, caveat.Text)
		}
	}
	return result
}
