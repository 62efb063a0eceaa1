// Package simulate measures a spare policy by Monte Carlo, as a check on the
// Markov model. It follows every plane and parking orbit from event to event
// in continuous time, assumes no independence between them, and uses none of
// the chains' code. docs/accuracy.md describes the method.
package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/model"
)

// Run simulates a policy. The same seed and settings give the same result for
// any number of workers.
//
// If the context or the time limit ends it early, the result is that of the
// runs that were done, and [Result.Stopped] says so; with too few for an
// interval, the context's error is returned. Bad input gives a [model.InputError].
func Run(ctx context.Context, s model.Scenario, p model.Policy, settings Settings) (Result, error) {
	if err := errors.Join(s.Validate(), settings.Validate()); err != nil {
		return Result{}, err
	}
	if err := s.ValidatePolicy(p); err != nil {
		return Result{}, err
	}
	settings.Precision = cmp.Or(settings.Precision, defaultPrecision)
	settings.MaxEvents = cmp.Or(settings.MaxEvents, defaultMaxEvents)
	settings.Workers = cmp.Or(settings.Workers, runtime.GOMAXPROCS(0))

	sys := newSystem(s, p)
	runs, err := newPlan(sys, settings)
	if err != nil {
		return Result{}, err
	}
	e := experiment{settings: settings, plan: runs, summary: newSummary(sys, runs.runDays)}
	stopped := e.conduct(ctx)
	if e.summary.runs < fewestRuns {
		if stopped == TimeLimit {
			return Result{}, fmt.Errorf("the time limit of %v is too short for %d runs: %w", settings.TimeLimit, fewestRuns, context.DeadlineExceeded)
		}
		return Result{}, fmt.Errorf("simulating %v: %w", p, ctx.Err())
	}
	result := e.summary.result()
	result.Stopped = stopped
	result.WarmUpYears, result.CycleYears = runs.warmUpDays/model.DaysPerYear, runs.cycleDays/model.DaysPerYear
	result.Warnings = runs.warnings(result)
	return result, nil
}

type experiment struct {
	settings Settings
	plan     plan
	summary  *summary
}

// conduct decides whether to go on only between batches, whose sizes follow
// from the runs before them and not from the number of workers.
func (e *experiment) conduct(ctx context.Context) Stop {
	limited := ctx
	if e.settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, e.settings.TimeLimit)
		defer cancel()
	}
	for batch := min(firstRuns, e.plan.runs); ; {
		if !e.addRuns(limited, batch) {
			if ctx.Err() != nil {
				return Interrupted
			}
			return TimeLimit
		}
		shortage := e.summary.shortageEstimate()
		needed, stop := e.runsNeeded(shortage)
		if e.settings.Progress != nil {
			e.settings.Progress(Progress{Done: min(1, float64(e.summary.runs)/float64(needed)), Years: e.summary.years(), Shortage: shortage})
		}
		if needed <= e.summary.runs {
			return stop
		}
		batch = min(needed-e.summary.runs, longestBatch)
	}
}

// runsNeeded foresees the number of runs at which the experiment ends, and why.
func (e *experiment) runsNeeded(shortage Estimate) (int, Stop) {
	if !e.settings.adaptive() {
		return e.plan.runs, Completed
	}
	done := float64(e.summary.runs)
	wanted := e.settings.Precision * shortage.Mean
	if shortage.Margin() <= wanted {
		return e.summary.runs, Precise
	}
	// A margin shrinks with the root of the runs. A few more than that keep the
	// experiment from creeping up on its goal, and stopping on a lucky spread.
	forPrecision := done*(shortage.Margin()/wanted)*(shortage.Margin()/wanted) + firstRuns/4
	affordable := done * float64(e.settings.MaxEvents) / float64(e.summary.events)
	return int(min(forPrecision, affordable, float64(e.plan.runs))), EventLimit
}

// addRuns reports whether all of them were done. If not, it keeps those before
// the first that is missing.
func (e *experiment) addRuns(ctx context.Context, count int) bool {
	tallies := make([]*tally, count)
	parallel.For(ctx, e.settings.Workers, count, func(i int) {
		w := newWorld(e.summary.system, e.settings.Seed, e.summary.runs+i)
		if w.measure(ctx, e.plan.warmUpDays, e.plan.runDays) == nil {
			measured := w.tally
			tallies[i] = &measured
		}
	})
	for _, t := range tallies {
		if t == nil {
			return false
		}
		e.summary.add(t)
	}
	return true
}
