package campaign

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

// A follow-up is a short search from good starts: it is there to adapt them to
// its own point, and leaves exploring to the point's first search.
const (
	followUpGenerations = 2
	followUpWeight      = 0.2
)

// nearLimit is the share by which a policy may miss a limit, and still be mended by a change of altitude.
const nearLimit = 0.05

// glanceEvents is the work spent on telling whether a policy is worth a follow-up in a mission.
const glanceEvents = 1_000_000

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
	samples, neighbours := w.samples(), w.neighbours()
	tasks := make([]task, len(samples))
	parallel.For(ctx, w.Workers, len(samples), func(i int) { tasks[i] = w.followUp(ctx, samples[i], neighbours[samples[i]]) })
	return slices.DeleteFunc(tasks, func(t task) bool { return t.finish == nil })
}

// followUp is the zero task if nothing is worth one.
func (w *sweep) followUp(ctx context.Context, s *sample, neighbours []*sample) task {
	offers := w.offersTo(ctx, s, neighbours)
	if len(offers) == 0 {
		return task{}
	}
	followUp := s.search
	followUp.problem.Starts = distinct(append(winners(s.comparison), offers...))
	followUp.settings.Generations = followUpGenerations
	worthIt := func(p model.Policy) bool { return w.worthAdapting(ctx, s, p) }
	if !w.verifies(s.search) && !slices.ContainsFunc(offers, worthIt) && !w.savedByFirstRelease(followUp) {
		return task{}
	}
	return task{followUp, func(c Comparison) {
		s.markTried(offers, c)
		s.merge(c)
	}}
}

// worthAdapting reports whether a policy is the sample's own by adoption, beats
// its own, or might at another altitude that no search there has looked for.
func (w *sweep) worthAdapting(ctx context.Context, s *sample, p model.Policy) bool {
	solution, solved := w.solve(ctx, s, p)
	if !solved {
		return false
	}
	e := model.Price(s.problem.Scenario, p, solution)
	if s.beatenBy(e) || slices.Contains(winners(s.comparison), p) {
		return true
	}
	for tried := range s.tried {
		if tried.Parking.AltitudeKm = p.Parking.AltitudeKm; tried == p {
			return false
		}
	}
	farOff := func(c model.Constraint) bool { return !c.Met && math.Abs(c.Value-c.Limit) > nearLimit*c.Limit }
	return p.UsesIndirect() && e.Objective() < s.comparison.cost(e.Strategy) && !slices.ContainsFunc(e.Constraints, farOff)
}

// savedByFirstRelease finds a follow-up that was not worth its time, but that the
// later searches of its folder build on.
func (w *sweep) savedByFirstRelease(s search) bool {
	c, found := w.load(s)
	return found && c.Caveats == nil
}

// offersTo gives the winners, the sample's own included, that no search there has begun from.
func (w *sweep) offersTo(ctx context.Context, s *sample, neighbours []*sample) []model.Policy {
	offers := winners(s.comparison)
	if s.mixWins() {
		// A mix must not win only because a pure search missed the half that does the work.
		direct, indirect := s.comparison.Hybrid.Policy, s.comparison.Hybrid.Policy
		direct.Indirect, direct.Parking, indirect.Direct = model.Reorder{}, model.Parking{}, model.Reorder{}
		offers = append(offers, direct, indirect)
	}
	for _, neighbour := range neighbours {
		if neighbour.tuning == s.tuning {
			offers = append(offers, winners(neighbour.comparison)...)
		}
	}
	return slices.DeleteFunc(distinct(offers), func(p model.Policy) bool {
		// A verified search simulates, which is too dear to spend on a long shot.
		return s.tried[p] || !w.admits(s, p) || w.verifies(s.search) && !w.promising(ctx, s, p)
	})
}

func (w *sweep) admits(s *sample, p model.Policy) bool {
	if w.pastAutoBounds {
		return s.problem.Admits(p)
	}
	return s.problem.Bounds.Contains(p)
}

// promising reports whether a policy seems to beat the sample's own: by the model
// or, in a mission, by a short simulation.
func (w *sweep) promising(ctx context.Context, s *sample, p model.Policy) bool {
	if !s.problem.Scenario.HasMission() {
		solution, solved := w.solve(ctx, s, p)
		return solved && s.beatenBy(model.Price(s.problem.Scenario, p, solution))
	}
	e, known := s.glances[p]
	if !known {
		settings := simulate.Settings{Seed: s.settings.Seed, Workers: 1, MaxEvents: glanceEvents, MeansOnly: true}
		e, _, _ = simulate.Evaluate(ctx, s.problem.Scenario, p, settings) // what cannot be simulated is left infeasible
		s.glances[p] = e
	}
	return s.beatenBy(e)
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
	for _, strategy := range c.Strategies() {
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

// markTried notes what a search here began from, and what it found.
func (s *sample) markTried(starts []model.Policy, found Comparison) {
	for _, p := range slices.Concat(starts, winners(found)) {
		s.tried[p] = true
	}
	if r := found.Recommended; r != nil && r.Checked != nil {
		s.confirmed[r.Policy] = confirmation{optimize.SimulationCaveats(r.Evaluation, r.Simulated), found.RecommendedTolerates}
	}
}

// beatenBy asks a mission's policy to be cheaper by more than the noise, or the
// luckiest simulation would win.
func (s *sample) beatenBy(e model.Evaluation) bool {
	return e.Feasible && e.Objective() < s.comparison.cost(e.Strategy)-s.comparison.Simulated[e.Strategy].PresentMUSD.Margin()
}

// adopt makes a cheaper policy the winner of its strategy.
func (s *sample) adopt(e model.Evaluation, simulated Service) {
	c := &s.comparison
	c.set(e.Strategy, &e, "")
	if c.Verified {
		c.Simulated = with(c.Simulated, e.Strategy, simulated)
	}
	if c.Bounds != nil {
		c.Bounds = new(c.Bounds.Holding(s.problem.Scenario, e.Policy))
	}
	c.decide()
}

// merge takes what a follow-up did better.
func (s *sample) merge(found Comparison) {
	if found.Failure != "" {
		s.comparison.Failure = found.Failure
		return
	}
	for _, strategy := range found.Strategies() {
		if e := found.Of(strategy); e != nil && s.beatenBy(*e) {
			s.adopt(*e, found.Simulated[strategy])
		}
	}
}
