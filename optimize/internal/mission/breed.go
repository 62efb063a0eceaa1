package mission

import (
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// This file is a genetic algorithm with niches (clearing: Pétrowski, 1996). A plan's
// cost has cliffs, where one more launch or generation falls inside the mission, and
// each mix of channels and number of launches keeps its own few parents.

// breedOnce is a strategy's first round.
func (s *strategySearch) breedOnce(ctx context.Context) (ga.Stop, error) {
	starts := s.starts()
	if tried := s.tryAll(ctx, exploreLevel, starts...); len(tried) > 0 && !s.Scenario.PlansAhead() {
		s.offer(s.goal.best(tried...))
		s.wander(ctx, exploreLevel, 2, tried...)
	}
	s.round(ctx, starts, 1)
	return s.stop(), nil
}

// breedAgain starts afresh until some rounds in a row gain nothing, or the strategy is too far behind to win.
// Where rounds end far apart the cost is rugged, and later ones breed on as many islands as they can afford.
func (s *strategySearch) breedAgain(ctx context.Context) (ga.Stop, error) {
	gainedAt, allowedBehind := s.events, restartsBehind[:]
	if !s.Scenario.PlansAhead() {
		allowedBehind = allowedBehind[1:]
	}
	for idle, islands := 0, 1; idle < s.Genetic.Restarts && ctx.Err() == nil && s.stop() == ga.Stagnated && s.leader != nil; {
		mostBehind := allowedBehind[min(idle, len(allowedBehind)-1)]
		if s.Strategy == model.Spares || s.behind() > mostBehind || idle > 0 && s.isOfAnother(s.leader) ||
			s.events-gainedAt > int64(s.Genetic.Restarts)*s.roundEvents() {
			break
		}
		before, began := s.leader, s.events
		reached := s.round(ctx, nil, islands)
		// Less than the noise on these runs is no gain, and no gap.
		noise := costPerLoad * s.leader.loadNoise()
		if idle++; s.goal.gains(s.leader, before) && (!s.goal.isSafe(before) || s.leader.cost < before.cost-max(worthARound, noise/2)) {
			idle, gainedAt = 0, s.events
		}
		if s.Scenario.PlansAhead() && s.leaderIsSafe && s.behind() <= closeBehind && math.Abs(reached-s.merit(before)) > max(ruggedGap, noise) {
			islands = int(min(mostIslands, 1+int64(islands)*s.roundEvents()/(1+s.events-began)))
		}
	}
	return s.stop(), nil
}

// roundEvents is the work that a fresh round may take on average. Only in a plan do fresh rounds often pay, and most for the best strategy.
func (s *strategySearch) roundEvents() int64 {
	switch {
	case !s.Scenario.PlansAhead():
		return roundEvents
	case s.behind() > 0:
		return roundEventsInAPlan / 2
	}
	return roundEventsInAPlan
}

func (s *strategySearch) stop() ga.Stop {
	if s.generations >= s.Genetic.Generations {
		return ga.Generations
	}
	return ga.Stagnated
}

// round breeds islands from fresh guesses, and gives the best merit that they
// reach. Their best then breed with those of the earlier rounds.
func (s *strategySearch) round(ctx context.Context, starts []candidate, islands int) (reached float64) {
	var arrivals []*trial
	for range islands {
		s.islands++
		arrivals = append(arrivals, s.evolve(ctx, s.survivors(ctx, s.tryAll(ctx, exploreLevel, starts...), s.offspring(nil)))...)
	}
	if len(arrivals) == 0 || s.leader == nil {
		return math.Inf(1)
	}
	reached = s.merit(sortedBy(arrivals, s.merit)[0])
	if s.elite = s.survivors(ctx, slices.Concat(s.elite, arrivals, []*trial{s.leader}), nil); islands > 1 {
		s.elite = s.evolve(ctx, s.elite)
	}
	return reached
}

// evolve breeds until a population stagnates, and then descends from the best of a few niches.
func (s *strategySearch) evolve(ctx context.Context, population []*trial) []*trial {
	for idle := 0; idle < s.Genetic.Stagnation && s.stop() == ga.Stagnated && len(population) > 0 && ctx.Err() == nil; s.generations++ {
		before := population[0]
		population = s.survivors(ctx, population, s.offspring(population))
		if idle++; s.merit(population[0]) < s.merit(before)-worthAGeneration {
			idle = 0
		}
	}
	leading := s.tryAll(ctx, exploreLevel, leadersOf(population)...)
	for _, t := range leading {
		if owner := s.of(s.plain(t).grid.Strategy); s.isClone(t) && (owner.leader == nil || t == owner.leader || s.goal.gains(t, owner.leader)) {
			owner.wander(ctx, exploreLevel, 1, s.tryAll(ctx, exploreLevel, s.plain(t))...)
		}
	}
	if len(leading) > 0 && s.leader != nil {
		patience := 1
		if best := s.bestSafe(); best == nil || s.behind() < closeBehind || s.merit(leading[0]) < best.cost+closeBehind {
			patience = patienceExploring
		}
		population = append(population, s.wander(ctx, exploreLevel, patience, append(leading, s.leader)...)...)
	}
	return population
}

// merit is the cost with a penalty that is light at first, as a few moves mend a limit that is just broken.
func (s *strategySearch) merit(t *trial) float64 {
	v := t.violation(meritMargins)
	penalty := s.Genetic.PenaltyWeight * v * (meritPenalty + meritPenaltyGrowth*v)
	if s.islands%2 == 0 && s.islands > 0 {
		penalty *= strictPenalty
	}
	if s.isClone(t) {
		penalty += idlePenalty
	}
	return s.penalized(t, penalty)
}

// penalized is a trial's cost with a penalty. That is a share of what a safe policy costs, or one
// that orders nothing would look boundlessly good. While none is safe, the nearest to safe comes first.
func (s *strategySearch) penalized(t *trial, penalty float64) float64 {
	switch {
	case s.leaderIsSafe:
		return math.Log(math.Exp(t.cost) + math.Exp(s.leader.cost)*math.Expm1(penalty))
	case s.goal.isSafe(t):
		return t.cost
	default:
		return unsafeMerit + s.goal.remoteness(t)
	}
}

// isClone reports a mix that is a simpler policy in all but name. Many such would
// crowd out the true mixes, and the simpler one is searched for itself.
func (s *Explorer) isClone(t *trial) bool { return s.plain(t) != t.candidate }

// isOfAnother reports a clone of another strategy's policy.
func (s *Explorer) isOfAnother(t *trial) bool { return s.plain(t).grid.Strategy != t.grid.Strategy }

func (s *Explorer) plain(t *trial) candidate {
	if t.plain.grid == nil {
		t.plain = s.withoutIdle(t)
	}
	return t.plain
}

// withoutIdle drops the channels that bring next to no satellites, if what is left is wanted too.
func (s *Explorer) withoutIdle(t *trial) candidate {
	r, p := &t.simulated, t.point
	brought := map[space.Variable]float64{
		space.DirectReorderPoint:   r.DirectLaunchesPerYear.Mean * float64(p[space.DirectOrderSize]),
		space.IndirectReorderPoint: r.TransfersPerYear.Mean * float64(p[space.BatchSize]),
		space.PlannedReorderPoint:  r.PlannedLaunchesPerYear.Mean * float64(p[space.PlannedOrderSize]),
	}
	least := idleShare * (brought[space.DirectReorderPoint] + brought[space.IndirectReorderPoint] + brought[space.PlannedReorderPoint])
	p = take(p, space.Point{}, partsOf(t.grid.Variables), func(part []space.Variable) bool {
		satellites, isChannel := brought[part[0]]
		return isChannel && (satellites < least || satellites*float64(r.MissionYears) < idleLaunches*float64(p[part[1]]))
	})
	if c, found := s.locate(p); found && p != t.point {
		return c
	}
	return t.candidate
}

// survivors screens the children, looks harder at those that would lead, and keeps the best of each niche and mix.
func (s *strategySearch) survivors(ctx context.Context, parents []*trial, children []candidate) []*trial {
	all := sortedBy(append(parents, s.tryAll(ctx, screenLevel, children...)...), s.merit)
	all = append(s.tryAll(ctx, exploreLevel, leadersOf(all)...), all...)
	all = firstOfEach(all, 1, func(t *trial) candidate { return t.candidate })
	for _, t := range all {
		if t.runs == s.runsAt(exploreLevel) {
			s.offer(t)
		}
	}
	all = sortedBy(all, s.merit)
	kept := slices.Concat(first(firstOfEach(firstOfEach(all, mostInAFamily, (*trial).family), mostInANiche, (*trial).niche), s.Genetic.Population),
		firstOfEach(all, leastInAMix, func(t *trial) mix { return t.niche().mix }))
	return sortedBy(firstOfEach(kept, 1, func(t *trial) candidate { return t.candidate }), s.merit)
}

// leadersOf takes the first of a few families, and of a few niches.
func leadersOf(sorted []*trial) []candidate {
	return candidatesOf(slices.Concat(first(firstOfEach(sorted, 1, (*trial).family), nichesExplored), first(firstOfEach(sorted, 1, (*trial).niche), nichesExplored)))
}

// offspring is a generation of new policies: guesses, if there are no parents. Planned has one for each mix of channels.
func (s *strategySearch) offspring(parents []*trial) (children []candidate) {
	broods := len(s.boxed)
	if parents != nil {
		broods = min(broods, mostBroods)
	}
	for range s.Genetic.Population * broods {
		for range breedingAttempts {
			c := s.child(parents)
			if !slices.Contains(children, c) && (parents == nil || !s.policies[c]) {
				children = append(children, c)
				break
			}
		}
	}
	return children
}

func (s *strategySearch) child(parents []*trial) candidate {
	mixes := s.Mixes()
	i := s.random.IntN(len(mixes))
	g := guesser{s.random, s.boxed[i]}
	if len(parents) == 0 {
		return launchable(mixes[i], g.policy())
	}
	tournament := func() *trial { return parents[min(g.IntN(len(parents)), g.IntN(len(parents)))] }
	parent := tournament()
	p := parent.point
	if g.Float64() < s.Genetic.CrossoverRate {
		p = s.cross(parent, tournament())
	}
	if g.Float64() < newPartRate {
		parts := partsOf(g.Variables)
		p = take(p, g.redraw(g.Clamp(p), parts[g.IntN(len(parts))]), parts, func(part []space.Variable) bool { return parent.grid.Has(part[0]) || g.IntN(2) == 0 })
	}
	i = max(0, slices.Index(mixes, s.MixOf(p)))
	g.Space = s.boxed[i]
	p = g.mutate(p, s.Genetic.MutationRate)
	if moves := movesIn(mixes[i]); g.Float64() < moveRate {
		p = moves[g.IntN(len(moves))](g.Clamp(p))
	}
	return launchable(mixes[i], g.Clamp(p))
}

// take gives a point some parts of another.
func take(p, from space.Point, parts [][]space.Variable, takes func(part []space.Variable) bool) space.Point {
	for _, part := range parts {
		if takes(part) {
			for _, v := range part {
				p[v] = from[v]
			}
		}
	}
	return p
}

// cross takes each channel whole from either parent, so a child may gain or lose one. Now and
// then the other parent is the best of another strategy. Parents of one niche mix gene by gene.
func (s *strategySearch) cross(parent, other *trial) space.Point {
	p, random := parent.point, s.random
	if lender := s.searches[random.IntN(len(s.searches))].leader; lender != nil && random.Float64() < lendingRate {
		other = lender
	}
	if parent.niche() == other.niche() {
		for _, v := range parent.grid.Variables {
			p[v] += int64(math.Round((1.5*random.Float64() - 0.25) * float64(other.point[v]-p[v])))
		}
		return parent.grid.Clamp(p)
	}
	mixes := s.Mixes()
	return take(p, other.point, partsOf(mixes[len(mixes)-1].Variables), func(part []space.Variable) bool {
		return random.IntN(2) == 0 && (other.grid.Has(part[0]) || !s.Has(part[0]))
	})
}

// mutate moves genes by steps of any size, small ones the most often.
func (g guesser) mutate(p space.Point, rate float64) space.Point {
	for _, v := range g.Variables {
		if g.Float64() < rate {
			reach := g.High[v] - g.Low[v]
			if !variable.Rows[v].Gridded {
				reach = min(reach, 1+p[v]/2)
			}
			p[v] += g.sign() * (1 + g.upTo(reach/2))
		}
	}
	return p
}
