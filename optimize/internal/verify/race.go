package verify

import (
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
)

const (
	// Once a strategy's trials have spent these events, it starts no more races, or no more corrections.
	raceEvents       = 100 * firstEvents
	correctionEvents = 800 * firstEvents
	// notableSaving, as a share of the cost, is worth a long simulation, and a word to the user.
	notableSaving = 0.005
	// sameFigure is the relative difference under which an idle channel does nothing for a figure.
	sameFigure = 0.01
)

// worth is the events to spend on a policy that would save this share of the cost.
func worth(saving float64) int64 {
	switch {
	case saving < notableSaving/4:
		return usualEvents
	case saving < 2*notableSaving:
		return stageGrowth * usualEvents
	default:
		return stageGrowth * stageGrowth * usualEvents
	}
}

// worthATrial is false for a policy that saves nothing, or little where trials have proved long.
func (c *contest) worthATrial(e model.Evaluation) bool {
	saving := c.saving(e)
	return saving >= notableSaving || saving > 0 && c.fallback().events <= stageGrowth*usualEvents
}

// race gives the cheapest policy in the pool that passes a trial, or nil.
func (c *contest) race(ctx context.Context) (*trial, error) {
	seen := map[model.Policy]bool{}
	for {
		// The pool grows on the way.
		i := slices.IndexFunc(c.pool, func(e model.Evaluation) bool { return !seen[e.Policy] })
		if i < 0 || c.saving(c.pool[i]) <= 0 {
			return c.fallback(), ctx.Err()
		}
		seen[c.pool[i].Policy] = true
		for _, e := range c.forms(ctx, c.pool[i]) {
			if err := c.enter(ctx, e); err != nil {
				return nil, err
			}
		}
	}
}

// enter gives a policy its trial, if it is worth one. If it does not pass, the
// same policy at the altitude that its own bias calls for joins the pool.
func (c *contest) enter(ctx context.Context, e model.Evaluation) error {
	const mostSlides = 3
	saving := c.saving(e)
	if !c.worthATrial(e) || c.spent[e.Strategy] > raceEvents || c.hopeless(e, saving) {
		return nil
	}
	c.report("racing policies in simulation", max(0.6, c.done+(0.8-c.done)/20))
	t, err := c.try(ctx, e, worth(saving))
	if err != nil || t.passed || !e.Policy.UsesIndirect() || c.slides[kinOf(e)] == mostSlides || t.tooFine() {
		return err
	}
	c.slides[kinOf(e)]++
	_, err = c.search(ctx, e, t.tightened(t.correction(c.loosest), Factors{}, true), AltitudeOnly)
	return err
}

// forms puts a hybrid's busy half before it, if its other channel is idle; and
// in its place, if that channel does nothing.
func (c *contest) forms(ctx context.Context, e model.Evaluation) []model.Evaluation {
	half := choice.Simplest(e)
	if !c.Simplify || half == e.Policy {
		return []model.Evaluation{e}
	}
	solution, err := model.Solve(ctx, c.Scenario, half)
	if err != nil {
		return []model.Evaluation{e}
	}
	simple := model.Price(c.Scenario, half, solution)
	limits, _ := limitsOf(simple)
	own, _ := limitsOf(e)
	helped := slices.ContainsFunc(limits, func(l limit) bool {
		return slices.ContainsFunc(own, func(o limit) bool { return o.figure == l.figure && l.modelled-o.modelled > sameFigure*l.most })
	})
	switch {
	case c.rank(simple) > c.rank(e) || !within(simple, c.loosest):
		return []model.Evaluation{e}
	case helped:
		return []model.Evaluation{simple, e}
	default:
		return []model.Evaluation{simple}
	}
}

// hopeless reports whether earlier trials show that a policy is not worth one of its own.
func (c *contest) hopeless(e model.Evaluation, saving float64) bool {
	// So many other policies of a strategy show how far its bias can go.
	const witnesses = 3
	limits, _ := limitsOf(e)
	against, hopeful := 0, false
	for _, t := range c.tried {
		if t.Strategy != e.Strategy && kinOf(t.Evaluation) != kinOf(e) || t.Policy == e.Policy {
			continue
		}
		switch {
		case t.mayPass(limits, max(t.events, t.depth(worth(saving)))):
			hopeful = true
		case kinOf(t.Evaluation) == kinOf(e):
			return true
		default:
			against++
		}
	}
	// One that the model rules out needs a witness in its favour, or much to gain.
	return !e.Feasible && !hopeful && (against >= witnesses || saving < notableSaving)
}

// kinOf is the same for policies that share a bias: they differ in altitude, or in a channel that is idle.
func kinOf(e model.Evaluation) model.Policy {
	kin := e.Policy
	if math.Min(e.DirectShare, 1-e.DirectShare) < sameFigure*sameFigure {
		kin = choice.Simplest(e)
	}
	kin.Parking.AltitudeKm = 0
	return kin
}
