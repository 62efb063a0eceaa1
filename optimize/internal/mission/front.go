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
	f.spread(ctx)
	ctx = s.stage.PastBudget
	s.tryAll(ctx, polishLevel, candidatesOf(f.hopefuls(exploreLevel, s.wanted()...))...)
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

// spread tries the neighbours of the policies that may be on the front, and then
// theirs. A strategy without gridded variables is cheap to follow along a front of its
// own, which may cross the others' anywhere.
func (f front) spread(ctx context.Context) {
	for _, s := range f.wanted() {
		rounds, rivals, gridded := mostFrontRounds, []*strategySearch{s}, s.HasIndirect() || s.Has(space.DueYears)
		if gridded {
			rounds, rivals = mostFrontRoundsGridded, f.wanted()
		}
		visited := map[candidate]bool{}
		for range rounds {
			from := f.hopefuls(exploreLevel, rivals...)
			if gridded {
				from = f.cheapestOfBands(from, 1, 3)
			}
			var next []candidate
			for _, t := range from {
				if t.grid.Strategy == s.Strategy && !visited[t.candidate] {
					visited[t.candidate], next = true, append(next, s.frontNeighbours(ctx, t, gridded)...)
				}
			}
			if len(next) == 0 || ctx.Err() != nil {
				break
			}
			s.tryAll(ctx, exploreLevel, next...)
		}
	}
}

// frontNeighbours are one move away. With gridded variables they are many, so a
// screening keeps the few that trade cost against the load best.
func (s *strategySearch) frontNeighbours(ctx context.Context, from *trial, gridded bool) (near []candidate) {
	for _, m := range movesIn(from.grid) {
		near = append(near, candidate{from.grid, m(from.point)})
	}
	if !gridded {
		return near
	}
	probing := descent{current: from, radius: 1}
	screened := slices.DeleteFunc(s.tryAll(ctx, screenLevel, append(near, probing.probes()...)...), func(t *trial) bool {
		return t.point == from.point || !t.keepsOtherLimits(-1)
	})
	near = nil
	for _, rate := range []float64{costPerLoad / 4, costPerLoad, 4 * costPerLoad} {
		traded := func(t *trial) float64 {
			return t.cost + rate*math.Log(t.worstTraded().mean+t.worstTraded().marginOn(1)+tiny*tiny)
		}
		near = append(near, candidatesOf(first(sortedBy(screened, traded), 2))...)
	}
	return near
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
func (f front) hopefuls(level int, searches ...*strategySearch) (kept []*trial) {
	least := math.Inf(1)
	for _, t := range f.eligible(level, searches) {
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
