package campaign

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
)

// A follow-up is a short search from good starts: it is there to adapt them to
// its own point, and leaves exploring to the point's first search.
const (
	followUpGenerations = 2
	followUpWeight      = 0.2
)

// shareWinners is the neighbour pass. Each round works from what the last one
// left, in a fixed order, so its result does not depend on timing. It ends
// because a winner is only ever replaced by a cheaper one, and offered once.
func (w *sweep) shareWinners(ctx context.Context) error {
	for {
		if err := w.reprice(ctx); err != nil {
			return err
		}
		tasks := w.followUps(ctx)
		if len(tasks) == 0 {
			return ctx.Err()
		}
		if err := w.runBatch(ctx, tasks, "trying neighbours' winners", followUpWeight); err != nil {
			return err
		}
	}
}

func (w *sweep) followUps(ctx context.Context) []task {
	neighbours := w.neighbours()
	var tasks []task
	for _, s := range w.samples() {
		offers := w.offersTo(ctx, s, neighbours[s])
		if len(offers) == 0 {
			continue
		}
		followUp := s.search
		followUp.problem.Starts = distinct(append(winners(s.comparison), offers...))
		followUp.settings.Generations = followUpGenerations
		tasks = append(tasks, task{followUp, func(c Comparison) {
			s.markTried(offers, c)
			s.merge(c)
		}})
	}
	return tasks
}

// offersTo gives the winners, the sample's own included, that no search there has begun from.
func (w *sweep) offersTo(ctx context.Context, s *sample, neighbours []*sample) []model.Policy {
	offers := winners(s.comparison)
	if s.mixWins() {
		// A mix must not win only because a pure search missed the half that does the work.
		mix := s.comparison.Hybrid.Policy
		offers = append(offers, model.Policy{Direct: mix.Direct}, model.Policy{Indirect: mix.Indirect, Parking: mix.Parking})
	}
	for _, neighbour := range neighbours {
		if neighbour.tuning == s.tuning {
			offers = append(offers, winners(neighbour.comparison)...)
		}
	}
	return slices.DeleteFunc(distinct(offers), func(p model.Policy) bool {
		// A verified search simulates, which is too dear to spend on a long shot.
		return s.tried[p] || !s.problem.Bounds.Contains(p) || w.Verified && !w.promising(ctx, s, p)
	})
}

// promising reports whether the model has a policy beat the sample's own.
func (w *sweep) promising(ctx context.Context, s *sample, p model.Policy) bool {
	solution, solved := w.solve(ctx, s, p)
	return solved && s.beatenBy(model.Price(s.problem.Scenario, p, solution))
}

// samples are the usable points, then the usable probes.
func (w *sweep) samples() []*sample {
	return slices.DeleteFunc(slices.Concat(w.grid, w.probes), func(s *sample) bool { return !s.usable() })
}

// neighbours gives each usable sample the next one on either side along each axis.
func (w *sweep) neighbours() map[*sample][]*sample {
	neighbours := map[*sample][]*sample{}
	for axis := range w.scenario.Sweep {
		offAxis := func(a, b *sample) int {
			return cmp.Or(slices.Compare(a.values[:axis], b.values[:axis]), slices.Compare(a.values[axis+1:], b.values[axis+1:]))
		}
		sorted := w.samples()
		slices.SortFunc(sorted, func(a, b *sample) int { return cmp.Or(offAxis(a, b), cmp.Compare(a.values[axis], b.values[axis])) })
		for i := 1; i < len(sorted); i++ {
			if a, b := sorted[i-1], sorted[i]; offAxis(a, b) == 0 {
				neighbours[a], neighbours[b] = append(neighbours[a], b), append(neighbours[b], a)
			}
		}
	}
	return neighbours
}

// winners are the feasible policies of a comparison.
func winners(c Comparison) []model.Policy {
	var policies []model.Policy
	for _, strategy := range strategies {
		if !math.IsInf(c.cost(strategy), 1) {
			policies = append(policies, c.Of(strategy).Policy)
		}
	}
	return policies
}

func distinct(policies []model.Policy) []model.Policy {
	var kept []model.Policy
	for _, p := range policies {
		if !slices.Contains(kept, p) {
			kept = append(kept, p)
		}
	}
	return kept
}

func (s *sample) markTried(starts []model.Policy, found Comparison) {
	for _, p := range slices.Concat(starts, winners(found)) {
		s.tried[p] = true
	}
}

func (s *sample) beatenBy(e model.Evaluation) bool {
	return e.Feasible && e.Cost.Total < s.comparison.cost(e.Strategy)
}

// adopt makes a cheaper policy the winner of its strategy.
func (s *sample) adopt(e model.Evaluation, simulated Service) {
	c := &s.comparison
	before := c.choice()
	c.set(e.Strategy, &e, "")
	if c.Verified {
		c.Simulated = with(c.Simulated, e.Strategy, simulated)
	}
	if c.decide(); c.choice() != before {
		c.Warnings = model.Warnings(s.problem.Scenario, *c.Of(c.Cheapest))
	}
}

// merge takes what a follow-up did better.
func (s *sample) merge(found Comparison) {
	if found.Failure != "" {
		s.comparison.Failure = found.Failure
		return
	}
	for _, strategy := range strategies {
		if e := found.Of(strategy); e != nil && s.beatenBy(*e) {
			s.adopt(*e, found.Simulated[strategy])
		}
	}
	// A search also knows which bounds a policy sits on.
	if found.choice() == s.comparison.choice() && len(found.Warnings) > len(s.comparison.Warnings) {
		s.comparison.Warnings = found.Warnings
	}
}
