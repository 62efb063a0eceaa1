package mission

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// front is the search for the policies that trade present value against the load on one limit; see tradedLimit.
type front struct {
	*Explorer
	pick model.Evaluation
	// lowest is the load under which the front ends.
	lowest float64
}

// traceFront is a Pareto local search (Paquete and others, 2004) from all that the
// exploration has tried. The policies that look best on more runs are simulated
// afresh, as the luckiest of many flatter themselves.
func (s *Explorer) traceFront(ctx context.Context) (ga.Stop, error) {
	best := Best(s.Scenario, s.Picks())
	if best == nil || !best.Holds {
		return "", nil
	}
	f := front{Explorer: s, pick: *best.Best, lowest: max(lowestShare*tradedLoad(best.Best), s.leastResolved(), tiny*tiny)}
	f.climb(ctx)
	f.spread(ctx)
	ctx = s.stage.PastBudget
	s.tryAll(ctx, polishLevel, candidatesOf(f.hopefuls(s.wanted()...))...)
	s.Front = f.rows(s.simulateAfresh(ctx, f.finalists()))
	return "", nil
}

// tradedLoad is the traded figure as a multiple of its limit.
func tradedLoad(e *model.Evaluation) float64 {
	c := tradedLimit(e)
	limit := quantity.LimitOf(c.Name)
	return limit.Burden(c.Value) / limit.Burden(c.Limit)
}

// leastResolved is the load that a row's runs cannot tell from none. It is 0 if every trial had some.
func (s *Explorer) leastResolved() float64 {
	least := math.Inf(1)
	for _, t := range s.trials {
		if t.err == nil && t.worstTraded().mean == 0 {
			least = min(least, t.worstTraded().unseen*float64(t.runs)/float64(s.runsAt(frontLevel)))
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return least
}

// climb searches around the best at each rung of a ladder of limits (the epsilon-constraint method), out from the pick.
func (f front) climb(ctx context.Context) {
	usual, began := f.goal, f.events
	defer func() { f.goal = usual }()
	own := max(tradedLoad(&f.pick), f.lowest)
	var rungs []float64
	for rung := own / rungRatio; rung > f.lowest && len(rungs) < mostRungs; rung /= rungRatio {
		rungs = append(rungs, rung)
	}
	for rung, i := own*rungRatio, 0; rung < min(highestLoad, own/lowestShare) && i < mostRungs/2; rung, i = rung*rungRatio, i+1 {
		rungs = slices.Insert(rungs, min(2*i, len(rungs)), rung)
	}
	for i, rung := range rungs {
		f.goal.margins, f.goal.relaxed = 0, rung
		clear(f.visited)
		var climbers []strategySearch
		leaders := map[model.Strategy]*trial{}
		for _, s := range f.wanted() {
			if s.Strategy == model.Hybrid {
				s.tryAll(ctx, exploreLevel, s.hybridsOf(leaders[model.Direct], leaders[model.Indirect])...)
			}
			if tried := slices.DeleteFunc(s.tried(exploreLevel), f.isClone); len(tried) > 0 {
				climber := *s
				climber.leader, leaders[s.Strategy] = nil, f.goal.best(tried...)
				climber.offer(leaders[s.Strategy])
				climbers = append(climbers, climber)
			}
		}
		slices.SortStableFunc(climbers, func(a, b strategySearch) int { return f.goal.compare(a.leader, b.leader) })
		for j := range climbers {
			if s := &climbers[j]; (j == 0 || s.leaderIsSafe && s.leader.cost < climbers[0].leader.cost+climbersBehind) && f.events-began < ladderEvents*int64(i+1)/int64(len(rungs)) {
				s.wander(ctx, exploreLevel, 2, first(sortedBy(s.tried(exploreLevel), s.traded), climbersKept)...)
			}
		}
	}
}

// spread breeds from the policies that may be on the front, and tries their neighbours. Those that none
// of the parents beats in a screening go on. A strategy without gridded variables is cheap to
// follow along a front of its own, which may cross the others' anywhere.
func (f front) spread(ctx context.Context) {
	visited, began := map[candidate]bool{}, f.events
	for round, idle := 0, 0; round < mostFrontRounds && idle < 2 && f.events-began < spreadEvents && ctx.Err() == nil; round++ {
		all, before := f.hopefuls(f.wanted()...), len(f.made[f.runsAt(exploreLevel)])
		rivals := f.tryAll(ctx, screenLevel, candidatesOf(all)...)
		for _, s := range f.wanted() {
			gridded, parents, bands := s.HasIndirect() || s.Has(space.DueYears), all, 2.0
			if !gridded {
				parents, bands = f.hopefuls(s), 1
			}
			var next []candidate
			for _, t := range f.cheapestOfBands(parents, 1, bands) {
				if t.grid.Strategy == s.Strategy && !visited[t.candidate] {
					visited[t.candidate] = true
					for _, m := range movesIn(t.grid) {
						next = append(next, candidate{t.grid, m(t.point)})
					}
				}
			}
			if gridded {
				s.random.Shuffle(len(parents), func(i, j int) { parents[i], parents[j] = parents[j], parents[i] })
				next = candidatesOf(slices.DeleteFunc(s.tryAll(ctx, screenLevel, append(next, s.offspring(parents)...)...), func(t *trial) bool {
					return f.isClone(t) || t.worstTraded().at(-1) > highestLoad || !t.keepsOtherLimits(-1) || slices.ContainsFunc(rivals, func(rival *trial) bool {
						return rival.cost < t.cost && rival.worstTraded().mean+rival.worstTraded().unseen/levelGrowth/levelGrowth <= max(t.worstTraded().at(-0.25), f.lowest)
					})
				}))
			}
			s.tryAll(ctx, exploreLevel, next...)
		}
		if idle++; len(f.made[f.runsAt(exploreLevel)]) > before {
			idle = 0
		}
	}
}

func (t *trial) keepsOtherLimits(margins float64) bool {
	return !slices.ContainsFunc(t.loads[t.traded:], func(l load) bool { return l.at(margins) > 1 })
}

// eligible lists a level's trials that are within the front's range and the other limits, cheapest first.
// One with an idle channel only repeats another, if the strategy without it is wanted too.
func (f front) eligible(level int, searches []*strategySearch) (trials []*trial) {
	for _, s := range searches {
		trials = append(trials, slices.DeleteFunc(s.tried(level), func(t *trial) bool {
			return t.worstTraded().mean > highestLoad || !t.keepsOtherLimits(0.25) || f.Wanted == "" && choice.HasIdleChannel(t.evaluation)
		})...)
	}
	slices.SortStableFunc(trials, byCost)
	return trials
}

// hopefuls are the trials that may be on the front, as far as the noise tells, cheapest first.
func (f front) hopefuls(searches ...*strategySearch) (kept []*trial) {
	least := math.Inf(1)
	for _, t := range f.eligible(exploreLevel, searches) {
		if load := t.worstTraded(); max(load.mean-load.marginOn(1)/2, f.lowest/2) < least {
			kept, least = append(kept, t), min(least, load.mean)
		}
	}
	return f.cheapestOfBands(kept, mostInABand, 1)
}

// cheapestOfBands thins trials that are sorted by cost to so many in each
// stretch of so many bands. All that lies under the front's range is one band.
func (f front) cheapestOfBands(trials []*trial, most int, bands float64) []*trial {
	return firstOfEach(trials, most, func(t *trial) float64 {
		return math.Ceil(math.Log(max(1, t.worstTraded().mean/f.lowest)) / math.Log(bandWidth) / bands)
	})
}

// finalists are the policies that the race leaves unbeaten.
func (f front) finalists() (policies []model.Policy) {
	var raced []model.Evaluation
	for _, t := range f.eligible(polishLevel, f.wanted()) {
		raced = append(raced, t.evaluation)
	}
	for _, e := range f.rows(raced) {
		if e.Policy != f.pick.Policy {
			policies = append(policies, e.Policy)
		}
	}
	return policies
}

// standsBesidePick reports a policy that is dearer than the pick and safer, or
// cheaper and past the limit. One that is cheaper within the limit was not shown to hold.
func (f front) standsBesidePick(e model.Evaluation) bool {
	traded := tradedLimit(&e).Name
	if e.Policy == f.pick.Policy || slices.ContainsFunc(e.Constraints, func(c model.Constraint) bool { return !c.Met && c.Name != traded }) {
		return false
	}
	if e.Objective() > f.pick.Objective() {
		return tradedLoad(&e) < tradedLoad(&f.pick)
	}
	return e.Objective() < f.pick.Objective() && !e.Feasible && tradedLoad(&e) <= highestLoad
}

// rows are the pick and the unbeaten policies, by rising load. They are spaced,
// so that none is there for a channel that adds only cost and noise.
func (f front) rows(policies []model.Evaluation) (rows []model.Evaluation) {
	policies = append(slices.DeleteFunc(policies, func(e model.Evaluation) bool { return !f.standsBesidePick(e) }), f.pick)
	slices.SortStableFunc(policies, func(a, b model.Evaluation) int {
		return cmp.Or(cmp.Compare(choice.Rank(a), choice.Rank(b)), cmp.Compare(tradedLoad(&a), tradedLoad(&b)))
	})
	last := math.Inf(1)
	for _, e := range policies {
		if e.Policy == f.pick.Policy || tradedLoad(&e)*frontSpacing < last && last > f.lowest {
			rows, last = append(rows, e), tradedLoad(&e)
		}
	}
	slices.Reverse(rows)
	least := math.Inf(1)
	return slices.DeleteFunc(rows, func(e model.Evaluation) bool {
		if e.Policy != f.pick.Policy && e.Objective() > least*(1-leastRowSaving) {
			return true
		}
		least = e.Objective()
		return false
	})
}

func (s *Explorer) simulateAfresh(ctx context.Context, policies []model.Policy) (rows []model.Evaluation) {
	trials := make([]*trial, len(policies))
	parallel.For(ctx, s.workers, len(policies), func(i int) {
		trials[i] = s.run(ctx, policies[i], simulate.Settings{Seed: s.freshSeed, Runs: s.runsAt(frontLevel), Workers: 1, MeansOnly: true})
	})
	for _, t := range trials {
		if t != nil && t.err == nil {
			s.events += s.work(t.simulated)
			rows = append(rows, t.evaluation)
		}
	}
	return rows
}
