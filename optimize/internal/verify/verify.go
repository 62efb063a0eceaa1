// Package verify finds the cheapest policy whose service limits hold in
// simulation. It searches again under limits corrected by the model's measured
// bias, races the policies that it met, and confirms its pick on fresh random
// streams. docs/recommendation.md gives the method.
package verify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
)

// mostConfirmations is the number of picks that may be put to the final test.
const mostConfirmations = 6

// Rules is how to hold a contest.
type Rules struct {
	Scenario model.Scenario
	Seed     uint64
	Workers  int
	// FeasibleOnly bars the policies that break a limit in the model.
	FeasibleOnly bool
	// Simplify lets a hybrid with an idle channel give way to its other half.
	Simplify bool
	// Search gives the cheapest policies of the start's strategy within scaled limits, cheapest first.
	Search func(ctx context.Context, start model.Policy, factors Factors, scope Scope) ([]model.Evaluation, error)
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

// Outcome is what a contest found.
type Outcome struct {
	// Pick is nil if nothing could be shown to hold, and Reason then says why.
	Pick         *model.Evaluation
	Confirmation simulate.Result
	Reason       string
	// Optimum is the cheapest policy met that is feasible in the model, if any is.
	Optimum *model.Evaluation
	// Undecided is a policy, notably cheaper than Pick, that could be shown neither to hold nor to fail.
	Undecided *model.Evaluation
	// OptimumFails means that the whole interval of the model's pick lies past a limit.
	OptimumFails bool
	Simulated    int
}

type contest struct {
	Rules
	// loosest is the most that a limit may be multiplied by.
	loosest float64
	// pool holds the candidates, by rank.
	pool   []model.Evaluation
	trials map[model.Policy]*trial
	tried  []*trial // in order
	// spent counts the events of each strategy's trials.
	spent map[model.Strategy]int64
	// corrected has the last limits searched under, for each strategy that needed any.
	corrected map[model.Strategy]Factors
	// slides counts, by kin, the times that the race has moved a policy's altitude.
	slides map[model.Policy]int
	done   float64
}

// Cheapest starts from the best policy, feasible or not, that a search found of
// each strategy. Finding none that holds is no error; a context that ends is.
func Cheapest(ctx context.Context, rules Rules, leaders []model.Evaluation) (Outcome, error) {
	c := &contest{
		Rules: rules, loosest: mostPessimism,
		trials: map[model.Policy]*trial{}, spent: map[model.Strategy]int64{}, corrected: map[model.Strategy]Factors{},
		slides: map[model.Policy]int{},
	}
	if rules.FeasibleOnly {
		c.loosest = 1
	}
	c.admit(slices.DeleteFunc(slices.Clone(leaders), func(e model.Evaluation) bool { return !within(e, mostPessimism) }))
	for _, leader := range slices.Clone(c.pool) {
		if err := c.explore(ctx, leader, leaders); err != nil {
			return Outcome{}, err
		}
	}
	for attempt := range mostConfirmations {
		pick, err := c.race(ctx)
		if err != nil || pick == nil {
			return c.outcome(nil), err
		}
		c.report("confirming the pick on fresh streams", 0.8)
		if err := c.confirm(ctx, pick, attempt); err != nil || pick.passed {
			return c.outcome(pick), err
		}
		// The pool may hold nothing safer.
		if err := c.correct(ctx, pick.Evaluation); err != nil {
			return Outcome{}, err
		}
	}
	return c.outcome(nil), nil
}

// rank is a policy's cost, with a handicap on what is hard to explain and saves next to nothing.
func (c *contest) rank(e model.Evaluation) float64 {
	const infeasibleSaving = 0.001
	rank := e.Objective()
	if c.Simplify {
		rank = choice.Rank(e)
	}
	if !e.Feasible {
		rank /= 1 - infeasibleSaving
	}
	return rank
}

// admit adds to the pool those that the model does not rule out.
func (c *contest) admit(candidates []model.Evaluation) {
	known := map[model.Policy]bool{}
	for _, e := range c.pool {
		known[e.Policy] = true
	}
	for _, e := range candidates {
		if !known[e.Policy] && (e.Feasible || !c.FeasibleOnly && within(e, c.loosest)) {
			c.pool, known[e.Policy] = append(c.pool, e), true
		}
	}
	slices.SortStableFunc(c.pool, func(a, b model.Evaluation) int { return cmp.Compare(c.rank(a), c.rank(b)) })
}

// fallback is the cheapest trial that has passed, or nil.
func (c *contest) fallback() (best *trial) {
	for _, t := range c.tried {
		if t.passed && (best == nil || c.rank(t.Evaluation) < c.rank(best.Evaluation)) {
			best = t
		}
	}
	return best
}

// saving is the share that a policy would save on the fallback, and +Inf without one.
func (c *contest) saving(e model.Evaluation) float64 {
	fallback := c.fallback()
	switch {
	case fallback == nil:
		return math.Inf(1)
	case c.rank(fallback.Evaluation) == 0:
		return 0
	default:
		return 1 - c.rank(e)/c.rank(fallback.Evaluation)
	}
}

func (c *contest) report(stage string, done float64) {
	c.done = max(c.done, done)
	c.Progress(stage, c.done)
}
