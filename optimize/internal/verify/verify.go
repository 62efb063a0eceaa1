// Package verify proposes the policies of a steady state to the driver's race.
// It measures the model's bias by simulation, and searches again under limits
// that are corrected for it. docs/recommendation.md gives the method.
package verify

import (
	"cmp"
	"context"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
	"github.com/orbitspare/orbitspare/optimize/internal/driver"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// Task is what to verify, and how.
type Task struct {
	Scenario model.Scenario
	Seed     uint64
	Workers  int
	// FeasibleOnly bars the policies that break a limit in the model.
	FeasibleOnly bool
	// Simplify lets a hybrid with an idle channel give way to the same policy without it.
	Simplify bool
	// Search gives the cheapest policies of the start's strategy within scaled limits, cheapest first.
	Search func(ctx context.Context, start model.Policy, scales archive.Scales, scope Scope) ([]model.Evaluation, error)
	// Progress takes a few words, and the share of the work that is done.
	Progress func(stage string, done float64)
}

// Scope is how far from its start a search looks.
type Scope int

// The scopes, from the quickest.
const (
	AltitudeOnly Scope = iota
	Nearby
	Everywhere
)

type proposer struct {
	Task
	race *driver.Race
	// loosest is the most that a limit may be multiplied by.
	loosest float64
	// corrected has the last limits searched under, for each strategy that needed any.
	corrected map[model.Strategy]archive.Scales
	// slides counts, by kin, the times that a policy's altitude was moved.
	slides map[model.Policy]int
	stage  string
	done   float64
}

// Cheapest starts from the best policy, feasible or not, that a search found of each strategy,
// and gives the race as it ended. Finding none that holds is no error; a context that ends is.
func Cheapest(ctx context.Context, task Task, leaders []model.Evaluation) (*driver.Race, error) {
	p := &proposer{
		Task: task, loosest: tuning.MostPessimism, corrected: map[model.Strategy]archive.Scales{}, slides: map[model.Policy]int{},
		stage: "searching under corrected limits",
	}
	p.race = &driver.Race{
		Seed: task.Seed, Unit: tuning.UnitEvents, Longest: tuning.MostEvents, LeastConfirmation: tuning.UsualUnits * tuning.UnitEvents,
		Simulate: p.simulate, Rank: p.rank, Forms: p.forms, Missed: p.slide,
		// The pool may hold nothing safer.
		Refuted: func(ctx context.Context, t *driver.Trial) error { return p.correct(ctx, t.Evaluation) },
	}
	if task.FeasibleOnly {
		p.loosest = 1
	} else if task.Scenario.Satellite.Ages() {
		p.loosest = tuning.AgeingPessimism
	}
	p.admit(slices.DeleteFunc(slices.Clone(leaders), func(e model.Evaluation) bool { return !within(e, p.loosest) }))
	for _, leader := range slices.Clone(p.race.Pool) {
		if err := p.explore(ctx, leader, leaders); err != nil {
			return nil, err
		}
	}
	p.stage, p.done = "racing policies in simulation", max(p.done, 0.6)
	return p.race, driver.Confirm(ctx, ctx, 0, p.race)
}

func (p *proposer) simulate(ctx context.Context, policy model.Policy, seed uint64, events int64, final bool) (simulate.Result, error) {
	// The number of simulations is not known, so the share that is done creeps up.
	p.done += (0.8 - p.done) / 16
	if final {
		p.Progress("confirming the pick on fresh streams", 0.8)
		p.done = 0.8
	} else {
		p.Progress(p.stage, p.done)
	}
	const unreachable = 1e-9
	simulated, err := simulate.Run(ctx, p.Scenario, policy, simulate.Settings{Seed: seed, Workers: p.Workers, MaxEvents: events, Precision: unreachable})
	return simulated, cmp.Or(err, ctx.Err())
}

// rank is a policy's cost, with a handicap on what is hard to explain and saves next to nothing.
func (p *proposer) rank(e model.Evaluation) float64 {
	rank := e.Objective()
	if p.Simplify {
		rank = choice.Rank(e)
	}
	if !e.Feasible {
		rank /= 1 - choice.LeastSaving
	}
	return rank
}

// admit adds to the pool those that the model does not rule out.
func (p *proposer) admit(candidates []model.Evaluation) {
	p.race.Admit(slices.DeleteFunc(slices.Clone(candidates), func(e model.Evaluation) bool {
		return !e.Feasible && (p.FeasibleOnly || !within(e, p.loosest))
	})...)
}

// within reports whether the model has a policy meet the scaled limits.
func within(e model.Evaluation, scale float64) bool {
	return quantity.Flyable(&e) && !slices.ContainsFunc(quantity.Readings(&e, nil), func(l quantity.Reading) bool {
		return l.Most() <= 0 || l.Modelled() > l.Most()*scale
	})
}

// slide proposes a policy that did not pass at the altitude that its own bias calls for.
func (p *proposer) slide(ctx context.Context, t *driver.Trial) error {
	kin := driver.KinOf(t.Evaluation)
	if !t.Policy.UsesIndirect() || p.slides[kin] == tuning.MostSlides || t.TooFine() {
		return nil
	}
	p.slides[kin]++
	_, err := p.search(ctx, t.Evaluation, tightened(t, p.correction(t), nil), AltitudeOnly)
	return err
}

// forms puts before a hybrid the same policy without its idle channel; and in its place, if that channel does nothing.
func (p *proposer) forms(ctx context.Context, e model.Evaluation) []model.Evaluation {
	simplest := choice.Simplest(e)
	if !p.Simplify || simplest == e.Policy {
		return []model.Evaluation{e}
	}
	solution, err := model.Solve(ctx, p.Scenario, simplest)
	if err != nil {
		return []model.Evaluation{e}
	}
	simple := model.Price(p.Scenario, simplest, solution)
	helped := slices.ContainsFunc(quantity.Readings(&simple, nil), func(without quantity.Reading) bool {
		with, limited := without.Limit.In(&e)
		return limited && without.Modelled()-without.Limit.Burden(with.Value) > tuning.SameFigure*without.Most()
	})
	switch {
	case p.rank(simple) > p.rank(e) || !within(simple, p.loosest):
		return []model.Evaluation{e}
	case helped:
		return []model.Evaluation{simple, e}
	default:
		return []model.Evaluation{simple}
	}
}
