package mission

import (
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// This file is for limits that are out of reach: which policy is then the
// nearest, and which bound is to blame.

// remoteness ranks policies that break a limit, and is -Inf for the rest. It is
// the logarithm of the excess over the limits, and a charge for the satellites
// bought: without that, any number would be bought for a trifle, or for noise.
func remoteness(s *model.Scenario, e *model.Evaluation, violation float64) float64 {
	// Buying a second constellation must halve the excess.
	p, c := e.Policy, s.Constellation
	launchedPerYear := e.DirectLaunchesPerYear*float64(p.Direct.OrderSize) + e.IndirectLaunchesPerYear*float64(p.Parking.OrderSize*p.Indirect.OrderSize)
	if e.PlanTotals != nil {
		launchedPerYear += e.PlannedLaunchesPerYear * float64(p.Planned.OrderSize)
	}
	bought := float64(c.Planes*p.InitialSpares) + launchedPerYear*float64(s.Mission.Years)
	return math.Log(math.Expm1(violation)) + math.Log1p(bought/float64(c.Planes*c.SatsPerPlane))
}

// isFarOff reports a trial that neither more runs nor a small change will bring within the limits.
func (g goal) isFarOff(t *trial) bool { return g.leastViolation(t) > math.Log(farOffLoad) }

// settleForNearest replaces a leader that cannot hold by the nearest policy that can be
// launched and lies in the box: automatic bounds are widened only for a policy that may hold.
func (s *strategySearch) settleForNearest() {
	if s.leader == nil || s.goal.mayHold(s.leader) {
		return
	}
	isSensible := func(t *trial) bool { return t.launch().at(1) <= 1 && t.grid.Within(s.Box).Clamp(t.point) == t.point }
	if sensible := slices.DeleteFunc(s.tried(exploreLevel), func(t *trial) bool { return !isSensible(t) }); !isSensible(s.leader) && len(sensible) > 0 {
		s.leader = s.goal.best(sensible...)
	}
}

// Obstacle is a given bound that keeps a strategy's nearest policy from its limits.
type Obstacle struct {
	Variable space.Variable
	// Beyond is that policy with the variable past its bound.
	Beyond model.Evaluation
	// Fixed says that the bound allows one value.
	Fixed bool
}

// findObstacle steps past each given bound that the leader sits on. It gives the
// step that helps most, or nil if none halves the excess over the limits.
func (s *strategySearch) findObstacle(ctx context.Context) *Obstacle {
	if s.goal.isSafe(s.leader) {
		return nil
	}
	var found *Obstacle
	var best *trial
	p, grid := s.leader.point, s.leader.grid
	for _, v := range grid.Variables {
		for sign, bound := range []int64{grid.Low[v], grid.High[v]} {
			if !s.Given[v] || p[v] != bound {
				continue
			}
			if t := s.stepPast(ctx, v, int64(2*sign-1)); t != nil && (best == nil || s.goal.compare(t, best) < 0) {
				best, found = t, &Obstacle{v, t.evaluation, grid.Low[v] == grid.High[v]}
			}
		}
	}
	return found
}

// stepPast moves one variable of the leader ever farther, and gives the last step that halved the excess, or nil.
func (s *strategySearch) stepPast(ctx context.Context, v space.Variable, sign int64) *trial {
	const mostSteps = 4
	var best *trial
	grid := s.leader.grid
	from, stride := s.leader.point, max(1, (grid.High[v]-grid.Low[v])/8)
	wanted := s.goal.remoteness(s.leader) - math.Ln2
	for step := range mostSteps {
		policy := grid.Policy(from.Plus(v, sign*stride<<step))
		if policy.Strategy() != s.Strategy || s.Scenario.ValidatePolicy(policy) != nil {
			break
		}
		t := s.run(ctx, policy, simulate.Settings{Seed: s.commonSeed, Runs: s.runsAt(exploreLevel), Workers: s.workers, MeansOnly: true})
		s.events += s.work(t.simulated)
		// Spares of day 0 can overload a launch only by keeping batches parked longer, which a higher orbit mends.
		if t.err != nil || !quantity.Flyable(&t.evaluation) && v != space.InitialSpares {
			break
		}
		if remote := s.goal.remoteness(t); remote < wanted {
			best, wanted = t, remote-math.Ln2
		}
		if s.goal.isSafe(t) {
			break
		}
	}
	return best
}
