package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/scenarios"
)

// Compare finds the best policy of each strategy, and recommends one. Cancelling ctx gives the best
// so far, with Stopped set to [optimize.Interrupted]. A search that fails gives
// a comparison with Failure set; an error means bad input, or that progress
// could not be saved.
func Compare(ctx context.Context, s scenarios.Scenario, options Options) (Comparison, error) {
	st := newStudy(s, options)
	search := st.searchOf(s)
	var boundsErr error
	if s.Bounds != (optimize.Bounds{}) {
		boundsErr = s.Bounds.Validate()
	}
	if err := errors.Join(s.Model.Validate(), boundsErr, search.settings.Validate()); err != nil {
		return Comparison{}, err
	}
	simulates := !st.NoSimulate && !st.verifies(search)
	searchShare := 1.0
	if simulates {
		searchShare = 1 / (1 + search.simulationWeight())
	}
	c, found := st.restore(ctx, search)
	if !found {
		var err error
		search.settings.Progress = stage(st.Progress, 0, searchShare)
		if c, err = st.compareOrWarn(ctx, search); err != nil {
			return c, err
		}
	} else if c.Recommended != nil && c.Recommended.Checked == nil {
		// The first release saved no caveats about bounds, but for the model's optimum.
		c.settle(search)
	}
	if simulates && c.Failure == "" {
		search.settings.Progress = stage(st.Progress, searchShare, 1)
		search.settings.Cache = searchCache{solves: st.solves, family: search.family}
		held := search.recommend(ctx, c.found())
		if ctx.Err() != nil {
			c.Stopped = optimize.Interrupted
		}
		if cheaper := metCheaper(c.found(), held); cheaper != nil {
			c.set(cheaper.Strategy, cheaper, "")
			c.settle(search)
		}
		c.Answer = evidence{found: c.found(), held: held, search: &search}.answer()
	}
	if c.Failure != "" || c.Stopped == optimize.Interrupted {
		return c, nil
	}
	search.settings.Progress = stage(st.Progress, 1, 1)
	var err error
	if c.Outlook, err = st.foresee(ctx, search, c.Recommended); ctx.Err() != nil {
		c.Stopped, err = optimize.Interrupted, nil
	}
	return c, err
}

// compareOrWarn is compare for a search whose outcome is wanted even if it cannot be saved.
func (st *study) compareOrWarn(ctx context.Context, s search) (Comparison, error) {
	c, err := st.compare(ctx, s)
	if err != nil && st.Warn != nil && ctx.Err() == nil {
		st.Warn(err)
		return c, nil
	}
	return c, err
}

// verifies reports whether each strategy's policy must hold in simulation.
func (st *study) verifies(s search) bool { return st.Verified || s.problem.Scenario.HasMission() }

// compare runs one search, and saves its outcome or else its checkpoint.
func (st *study) compare(ctx context.Context, s search) (Comparison, error) {
	journal := st.checkpointed(&s)
	c, err := compareStrategies(ctx, s, st.verifies(s))
	if ctx.Err() != nil {
		c.Stopped = optimize.Interrupted
		if c.settle(s); st.verifies(s) && !c.Verified {
			c.Answer = evidence{found: c.found(), held: &interrupted, search: &s}.answer()
		}
		return c, journal.keep()
	}
	if err != nil {
		c.Failure = err.Error()
		c.settle(s)
	}
	if err := st.save(s, c); err != nil {
		_ = journal.keep() // the first error says enough
		return c, err
	}
	journal.discard()
	return c, nil
}

// compareStrategies gives what it has so far along with any error.
func compareStrategies(ctx context.Context, s search, verified bool) (Comparison, error) {
	report, searchShare := s.settings.Progress, 1.0
	if verified {
		searchShare = 1 / (1 + 3*s.simulationWeight())
	}
	s.settings.NoPareto, s.settings.Progress = true, stage(report, 0, searchShare)
	found, err := optimize.Search(ctx, s.problem, s.settings)
	if err != nil {
		return Comparison{}, err
	}

	c := Comparison{
		Stopped: found.Stopped, Failed: found.Failed, Failures: found.Failures,
		NotSearched: notSearched(found), Bounds: found.Bounds,
	}
	for _, strategy := range s.problem.Scenario.Strategies() {
		c.set(strategy, nil, absence(s.problem.Scenario, strategy))
	}
	for _, result := range found.Strategies {
		if result.Best != nil || result.Reason != "" {
			c.set(result.Strategy, result.Best, result.Reason)
		}
	}
	c.settle(s)
	if verified {
		s.settings.Progress = stage(report, searchShare, 1)
		err = c.verify(ctx, s, found)
	}
	return c, cmp.Or(err, nothingEvaluated(found))
}

const noLauncher = "the scenario has no "

// absence is the reason for a strategy of which a search says nothing.
func absence(s model.Scenario, strategy model.Strategy) string {
	for _, channel := range []model.Strategy{model.Direct, model.Indirect} {
		if (strategy == channel || strategy == model.Hybrid) && !s.Offers(channel) {
			return fmt.Sprintf("%s[%s] launcher", noLauncher, channel)
		}
	}
	return "the search was stopped before it came to this strategy"
}

// nothingEvaluated tells a search that failed from one that found nothing feasible.
func nothingEvaluated(found optimize.Result) error {
	if found.Best != nil || len(found.Failures) == 0 || found.Stopped == optimize.Interrupted {
		return nil
	}
	first := found.Failures[0]
	return fmt.Errorf("none of the %d candidates could be evaluated; the first was %s: %s", found.Failed, first.Policy, first.Reason)
}

// verify replaces each feasible policy with one that holds in simulation. After
// an error the comparison is as it was: the model's, and not marked verified.
func (c *Comparison) verify(ctx context.Context, s search, found optimize.Result) error {
	report, strategies := s.settings.Progress, c.Strategies()
	part := func(index int) search {
		one, parts := s, float64(len(strategies)+1)
		one.settings.Progress = stage(report, float64(index)/parts, float64(index+1)/parts)
		return one
	}
	held := part(0).recommend(ctx, found)
	outcomes := map[model.Strategy]*optimize.Verified{}
	for i, strategy := range strategies {
		if _, ok := c.feasible(strategy); !ok {
			continue
		}
		one := part(i + 1)
		one.problem.Strategy = strategy
		outcome, err := one.verified(ctx, found, held)
		if err != nil {
			return err
		}
		outcomes[strategy] = &outcome
	}
	if err := ctx.Err(); err != nil {
		return err
	}

	c.Verified = true
	for strategy, outcome := range outcomes {
		c.set(strategy, outcome.Best, outcome.Reason)
		if outcome.Best != nil {
			c.Simulated = with(c.Simulated, strategy, serviceOf(outcome.Confirmation.Simulated))
		}
	}
	if c.settle(s); c.Cheapest != "" {
		held = better(held, outcomes[c.Cheapest])
	}
	c.Answer = evidence{found: found, held: held, search: &s}.answer()
	return nil
}
