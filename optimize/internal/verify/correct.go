package verify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
)

const (
	// mostCorrections is the number of searches of one strategy under corrected limits.
	mostCorrections = 8
	// leastTightening makes each search that follows a failure ask for more than the last.
	leastTightening = 0.995
	// worthLoosening is the slack in a corrected limit that pays for another search.
	worthLoosening = 1.02
	// farCorrection is where the best policy may lie in another part of the bounds.
	farCorrection = 0.1
	// farthestLeader is the most that a strategy may cost over the fallback, as a
	// share of it, and still be searched for a policy that the model underrates.
	farthestLeader = 0.3
)

// explore fills the pool with the policies of one strategy that could be the pick.
func (c *contest) explore(ctx context.Context, leader model.Evaluation, leaders []model.Evaluation) error {
	if main, repeats := c.repeated(leader, leaders); repeats {
		// It shares that policy's bias. Where that had to be corrected, a channel
		// that is not idle may be the cheaper cure.
		factors, wasCorrected := c.corrected[main.Strategy]
		if !wasCorrected || c.saving(leader) < -farthestLeader {
			return nil
		}
		_, err := c.search(ctx, leader, factors, Nearby)
		return err
	}
	if c.saving(leader) > 0 {
		if err := c.correct(ctx, leader); err != nil {
			return err
		}
	}
	if c.FeasibleOnly || c.saving(leader) < -farthestLeader {
		return nil
	}
	_, err := c.search(ctx, leader, allOf(likelyPessimism(c.Scenario)), Nearby)
	return err
}

// repeated finds the pure leader that a hybrid with an idle channel only repeats.
func (c *contest) repeated(hybrid model.Evaluation, leaders []model.Evaluation) (model.Evaluation, bool) {
	for _, pure := range leaders {
		if hybrid.IdleChannel() != "" && pure.Strategy == choice.Simplest(hybrid).Strategy() && pure.Feasible && c.rank(pure) <= c.rank(hybrid) {
			return pure, true
		}
	}
	return model.Evaluation{}, false
}

// correct simulates a strategy's best, searches again under the limits that its
// bias calls for, and so on, until a policy passes with little to spare.
func (c *contest) correct(ctx context.Context, current model.Evaluation) error {
	applied, passes := allOf(1), 0
	for round := range mostCorrections {
		c.report("searching under corrected limits", c.done+(0.6-c.done)/8)
		t, err := c.try(ctx, current, usualEvents)
		if err != nil || !t.passed && (passes > 0 || t.tooFine() || c.spent[t.Strategy] > correctionEvents) {
			return err
		}
		next := t.correction(c.loosest)
		if t.passed {
			if passes++; passes > 2 || !t.gainsFrom(applied, next) {
				return nil
			}
		} else {
			next = t.tightened(next, applied, round == 0)
		}
		if !t.passed && round == 0 {
			// Its rivals under the limits as they are may have a smaller bias.
			if _, err := c.search(ctx, current, allOf(1), Nearby); err != nil {
				return err
			}
		}
		best, err := c.searchTowards(ctx, t, applied, &next, round == 0)
		if err != nil || best == nil || !c.worthATrial(*best) {
			return err
		}
		if forms := c.forms(ctx, *best); len(forms) == 1 && forms[0].Strategy != best.Strategy {
			return nil // the hybrid has become a pure policy, which has its own turn
		}
		current, applied, c.corrected[current.Strategy] = *best, next, next
	}
	return nil
}

// gainsFrom reports whether a limit that the policy is close to would be notably looser.
func (t *trial) gainsFrom(applied, next Factors) bool {
	return slices.ContainsFunc(t.limits, func(l limit) bool { return next[l.figure] > worthLoosening*applied[l.figure] })
}

// tightened makes sure that the next search cannot give this policy again, and
// that until something holds, the limits only tighten.
func (t *trial) tightened(next, applied Factors, first bool) Factors {
	for _, l := range t.limits {
		if e := measured(t.simulated, l.figure); e.Mean+passMargins*(e.High-e.Mean) > l.most && e.Mean > e.High-e.Mean {
			next[l.figure] = min(next[l.figure], leastTightening*l.modelled/l.most)
		}
		if !first {
			next[l.figure] = min(next[l.figure], applied[l.figure])
		}
	}
	return next
}

// searchTowards moves next back towards applied until some policy meets it.
func (c *contest) searchTowards(ctx context.Context, from *trial, applied Factors, next *Factors, first bool) (*model.Evaluation, error) {
	const mostRetreats = 3
	far := slices.ContainsFunc(from.limits, func(l limit) bool {
		ratio := next[l.figure] / applied[l.figure]
		return math.Abs(ratio-1) > farCorrection && l.modelled > l.most*min(next[l.figure], applied[l.figure])*(1-farCorrection)
	})
	scope := Nearby
	// A search of hybrids is dear, so it is made again only once, and only for a limit that has moved far.
	if first && far || (first || far) && from.Strategy != model.Hybrid {
		scope = Everywhere
	}
	for range mostRetreats {
		best, err := c.search(ctx, from.Evaluation, *next, scope)
		if err != nil || best != nil {
			return best, err
		}
		for figure := range next {
			next[figure] = (next[figure] + applied[figure]) / 2
		}
		scope = Nearby
	}
	return nil, nil
}

// search adds a search's contenders to the pool, and gives the cheapest, if there is one.
func (c *contest) search(ctx context.Context, from model.Evaluation, factors Factors, scope Scope) (*model.Evaluation, error) {
	found, err := c.Search(ctx, from.Policy, factors, scope)
	// A search that was cut short could not be repeated.
	if err := cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	c.admit(found)
	if len(found) == 0 {
		return nil, nil
	}
	return &found[0], nil
}
