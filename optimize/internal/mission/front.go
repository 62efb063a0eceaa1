package mission

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// front is the search for the policies that trade present value against shortage.
type front struct {
	*Explorer
	pick model.Evaluation
	// lowest is the shortage under which the front ends.
	lowest float64
	// wide has a search for each strategy, under the highest shortage that is shown.
	wide []*strategySearch
}

// traceFront is a Pareto local search (Paquete and others, 2004) from all that the
// exploration has tried. The policies that look best on more runs are simulated
// afresh, as the luckiest of many flatter themselves.
func (s *Explorer) traceFront(ctx context.Context) (ga.Stop, error) {
	best := Best(s.Scenario, s.Picks())
	if best == nil || !best.Holds {
		return "", nil
	}
	f := front{Explorer: s, pick: *best.Best, lowest: max(lowestShare*best.Best.Shortage, s.leastResolved(), tiny)}
	for _, one := range s.wanted() {
		f.wide = append(f.wide, one.under(highestMultiple*s.goal.shortageLimit))
	}
	f.spread(ctx)
	ctx = s.stage.PastBudget
	for _, one := range f.wide {
		one.tryAll(ctx, polishLevel, pointsOf(f.hopefuls(exploreLevel, f.wide...), one.Strategy)...)
	}
	s.Front = f.rows(s.simulateAfresh(ctx, f.finalists()))
	return "", nil
}

// leastResolved is the shortage that a row's runs cannot tell from none. It is 0 if every trial met some.
func (s *Explorer) leastResolved() float64 {
	least := math.Inf(1)
	for _, t := range s.trials {
		if t.err == nil && t.simulated.Shortage.Mean == 0 {
			least = min(least, t.simulated.Shortage.High*float64(t.runs)/float64(s.runsAt(frontLevel)))
		}
	}
	if math.IsInf(least, 1) {
		return 0
	}
	return least
}

func (s *strategySearch) under(shortageLimit float64) *strategySearch {
	other := *s
	other.goal.shortageLimit, other.leader = shortageLimit, nil
	return &other
}

// spread tries the neighbours of the policies that may be on the front, and then
// theirs. A strategy without parking orbits is cheap to follow along a front of its
// own, which may cross the others' anywhere.
func (f front) spread(ctx context.Context) {
	for _, s := range f.wide {
		rounds, rivals := mostFrontRounds, []*strategySearch{s}
		if s.HasIndirect() {
			rounds, rivals = mostFrontRoundsParked, f.wide
		}
		visited := map[space.Point]bool{}
		for range rounds {
			from := f.hopefuls(exploreLevel, rivals...)
			if s.HasIndirect() {
				from = f.cheapestOfBands(from, 1, 2)
			}
			var next []space.Point
			for _, p := range pointsOf(from, s.Strategy) {
				if !visited[p] {
					visited[p], next = true, append(next, s.frontNeighbours(ctx, p)...)
				}
			}
			if len(next) == 0 || ctx.Err() != nil {
				break
			}
			slices.SortFunc(next, func(a, b space.Point) int { return slices.Compare(a[:], b[:]) })
			s.tryAll(ctx, exploreLevel, slices.Compact(next)...)
		}
	}
}

// frontNeighbours are one move away. With parking orbits they are many, so a
// screening keeps the few that trade cost against shortage best.
func (s *strategySearch) frontNeighbours(ctx context.Context, p space.Point) (points []space.Point) {
	for _, m := range s.moves() {
		points = append(points, m(p))
	}
	if !s.HasIndirect() {
		return points
	}
	points = append(points, s.stretched(p, 1/probeStretch), s.stretched(p, probeStretch))
	var standings []standing
	for _, t := range s.tryAll(ctx, screenLevel, points...) {
		if t.point != p && s.goal.optimistic(t).other <= 1 {
			standings = append(standings, standing{point: t.point, present: math.Log(t.present + tiny), service: math.Log(t.simulated.Shortage.High + tiny)})
		}
	}
	at := func(rate float64) ranking { return func(p standing) float64 { return p.present + rate*p.service } }
	return likeliest(standings, 2, at(costPerLoad/4), at(costPerLoad), at(4*costPerLoad))
}

func pointsOf(trials []*trial, strategy model.Strategy) (points []space.Point) {
	for _, t := range trials {
		if t.evaluation.Strategy == strategy {
			points = append(points, t.point)
		}
	}
	return points
}

// repeatsAnother reports a policy with an idle channel, where the strategy without it is wanted too.
func (s *Explorer) repeatsAnother(t *trial) bool {
	return s.Wanted == "" && choice.HasIdleChannel(t.evaluation)
}

// eligible lists a level's trials that are within the front's range and the other limits, cheapest first.
func (f front) eligible(level int, searches []*strategySearch) (trials []*trial) {
	for _, s := range searches {
		trials = append(trials, slices.DeleteFunc(s.tried(f.runsAt(level)), func(t *trial) bool {
			return s.goal.loadsAt(t, 0).service > 1 || s.goal.loadsAt(t, 0.5).other > 1 || f.repeatsAnother(t)
		})...)
	}
	slices.SortStableFunc(trials, byPresent)
	return trials
}

// hopefuls are the trials that may be on the front, as far as the noise tells, cheapest first.
func (f front) hopefuls(level int, searches ...*strategySearch) []*trial {
	var kept []*trial
	least := math.Inf(1)
	for _, t := range f.eligible(level, searches) {
		if shortage := t.simulated.Shortage; max(shortage.Mean-shortage.Margin()/2, f.lowest/2) < least {
			kept, least = append(kept, t), min(least, shortage.Mean)
		}
	}
	return f.cheapestOfBands(kept, mostInABand, 1)
}

// cheapestOfBands thins trials that are sorted by present value to so many in
// each stretch of so many bands. All that lies under the front's range is one band.
func (f front) cheapestOfBands(trials []*trial, most int, bands float64) []*trial {
	taken := map[float64]int{}
	return slices.DeleteFunc(trials, func(t *trial) bool {
		band := math.Ceil(math.Log(max(1, t.evaluation.Shortage/f.lowest)) / math.Log(bandWidth) / bands)
		taken[band]++
		return taken[band] > most
	})
}

// finalists are the policies that the race leaves unbeaten.
func (f front) finalists() (policies []model.Policy) {
	var raced []model.Evaluation
	for _, t := range f.eligible(polishLevel, f.wide) {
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
	if e.Policy == f.pick.Policy || slices.ContainsFunc(e.Constraints, func(c model.Constraint) bool { return !c.Met && c.Name != model.ShortageLimit }) {
		return false
	}
	if e.Objective() > f.pick.Objective() {
		return e.Shortage < f.pick.Shortage
	}
	return e.Objective() < f.pick.Objective() && !e.Feasible && e.Shortage <= highestMultiple*f.goal.shortageLimit
}

// rows are the pick and the unbeaten policies, by rising shortage. They are spaced,
// so that none is there for a channel that adds only cost and noise.
func (f front) rows(policies []model.Evaluation) (rows []model.Evaluation) {
	policies = append(slices.DeleteFunc(policies, func(e model.Evaluation) bool { return !f.standsBesidePick(e) }), f.pick)
	slices.SortStableFunc(policies, func(a, b model.Evaluation) int {
		return cmp.Or(cmp.Compare(a.Objective(), b.Objective()), cmp.Compare(a.Shortage, b.Shortage))
	})
	last := math.Inf(1)
	for _, e := range policies {
		if e.Policy == f.pick.Policy || e.Shortage*frontSpacing < last && last > f.lowest {
			rows, last = append(rows, e), e.Shortage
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
	parallel.For(ctx, s.allWorkers, len(policies), func(i int) {
		trials[i] = s.run(ctx, policies[i], simulate.Settings{Seed: s.freshSeed, Runs: s.runsAt(frontLevel), Workers: 1, MeansOnly: true})
	})
	for _, t := range trials {
		if t != nil && t.err == nil {
			s.events += t.simulated.Events
			rows = append(rows, t.evaluation)
		}
	}
	return rows
}
