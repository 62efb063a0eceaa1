// Package simulate measures a spare policy by Monte Carlo: in steady state, as
// a check on the Markov model, or over a mission. It follows every plane and
// parking orbit from event to event in continuous time, assumes no independence
// between them, and uses none of the chains' code.
// docs/simulation.md describes the method.
package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/orbitspare/orbitspare/model"
)

// Run simulates a policy. The same seed and settings give the same result for
// any number of workers. In a mission, they also give every policy the same luck.
//
// If the context or the time limit ends it early, the result is that of the
// runs that were done, and [Result.Stopped] says so; with too few for an
// interval, the context's error is returned. Bad input gives a [model.InputError].
func Run(ctx context.Context, s model.Scenario, p model.Policy, settings Settings) (Result, error) {
	e, err := newExperiment(s, p, settings)
	if err != nil {
		return Result{}, err
	}
	stopped := e.conduct(ctx)
	if e.summary.runs < fewestRuns {
		if stopped == TimeLimit {
			// The second error is there for errors.Is, and prints as nothing.
			return Result{}, fmt.Errorf("%w%.0w", outOfTime(settings, "ran out before two runs were done"), context.DeadlineExceeded)
		}
		return Result{}, fmt.Errorf("simulating %v: %w", p, ctx.Err())
	}
	result := e.summary.result()
	result.Stopped = stopped
	result.WarmUpYears, result.CycleYears = e.design.warmUpDays/model.DaysPerYear, e.design.cycleDays/model.DaysPerYear
	result.Warnings = e.design.warnings(result)
	return result, nil
}

// Validate returns the [model.InputError] values that [Run] would, and simulates nothing.
func Validate(s model.Scenario, p model.Policy, settings Settings) error {
	_, err := newExperiment(s, p, settings)
	return err
}

func newExperiment(s model.Scenario, p model.Policy, settings Settings) (*experiment, error) {
	if err := errors.Join(s.Validate(), settings.Validate()); err != nil {
		return nil, err
	}
	if err := s.ValidatePolicy(p); err != nil {
		return nil, err
	}
	settings.Precision = cmp.Or(settings.Precision, defaultPrecision)
	settings.MaxEvents = cmp.Or(settings.MaxEvents, defaultMaxEvents)
	settings.Workers = cmp.Or(settings.Workers, runtime.GOMAXPROCS(0))

	sys := newSystem(s, p)
	runs, err := newDesign(sys, settings)
	if err != nil {
		return nil, err
	}
	e := &experiment{settings: settings, design: runs, summary: newSummary(sys, runs.runDays, settings.MeansOnly && s.HasMission())}
	for !settings.MeansOnly && len(e.summary.yearSpreads) < s.Mission.Years {
		e.summary.yearSpreads = append(e.summary.yearSpreads, newYearSpreads())
	}
	return e, nil
}
