package mission

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// explore runs the genetic algorithm, with local search from the starts and from
// the best of each round.
func (s *strategySearch) explore(ctx context.Context) (ga.Stop, error) {
	ctx, giveUp := context.WithCancel(ctx)
	defer giveUp()
	var waiting patience
	s.afterBatch = func() {
		if waiting.runsOut(s) {
			giveUp()
		}
	}
	starts := s.starts()
	for _, group := range starts {
		if tried := s.tryAll(ctx, exploreLevel, group...); len(tried) > 0 {
			s.offer(s.goal.best(tried...))
			s.descendIfNear(ctx, s.byMerit(tried)[0])
		}
	}
	stop, err := s.breed(ctx, slices.Concat(starts...))
	if tried := s.tried(s.runsAt(exploreLevel)); len(tried) > 0 {
		s.offer(tried[0])
	}
	if s.afterBatch, s.explored = nil, s.leader; ctx.Err() != nil {
		stop = ga.Stagnated // the driver knows of any graver cause
	}
	return stop, err
}

// merit is the logarithm of the present value, with a light penalty: a few moves mend a broken limit cheaply.
func (s *strategySearch) merit(t *trial) float64 {
	return math.Log(t.present+tiny) + meritPenalty*s.goal.guarded(t).violation()
}

// byMerit sorts trials in place, the best first.
func (s *strategySearch) byMerit(trials []*trial) []*trial {
	slices.SortStableFunc(trials, func(a, b *trial) int { return cmp.Compare(s.merit(a), s.merit(b)) })
	return trials
}

func (s *strategySearch) descendIfNear(ctx context.Context, from *trial) {
	if s.leader == nil || !s.goal.isSafe(s.leader) || s.merit(from) < s.merit(s.leader)+math.Log(worthDescending) {
		s.offer(s.descend(ctx, exploreLevel, from.point))
	}
}

func (s *strategySearch) mayNearLeader(t *trial) bool {
	switch {
	case s.leader == nil:
		return true
	case s.goal.isSafe(s.leader):
		return t.simulated.PresentMUSD.Low <= worthExploring*s.leader.present && !s.goal.isFarOff(t)
	default:
		return !s.goal.isFarOff(t) || remoteness(s.goal.scenario, &t.evaluation, s.goal.optimistic(t).violation()) < s.goal.remoteness(s.leader)
	}
}

func (s *strategySearch) breed(ctx context.Context, starts []space.Point) (ga.Stop, error) {
	// The leader changes only between generations, so every worker sees the same.
	try := func(ctx context.Context, p space.Point) *trial {
		t := evaluator{s, s.runsAt(screenLevel), 1}.try(ctx, p)
		if t.err != nil || !s.mayNearLeader(t) {
			return t
		}
		return evaluator{s, s.runsAt(exploreLevel), 1}.try(ctx, p)
	}
	problem := s.Within(s.Box).Breeding(s.Usual, starts)
	problem.Evaluate = func(ctx context.Context, genome ga.Genome) (ga.Score, error) {
		t := try(ctx, s.FromGenome(genome))
		return ga.Score{Cost: math.Log(t.present + tiny), Violation: s.goal.guarded(t).violation()}, t.err
	}
	problem.Refine = func(ctx context.Context, population []ga.Individual) []ga.Genome {
		if best := s.tryAll(ctx, exploreLevel, s.FromGenome(population[0].Genome)); len(best) > 0 {
			s.descendIfNear(ctx, best[0])
		}
		if s.leader == nil {
			return nil
		}
		return []ga.Genome{s.Genome(s.leader.point)}
	}
	settings := s.Genetic
	settings.Tolerance, settings.Progress = worthAGeneration, func(float64) { s.sync() }
	result, err := ga.Minimize(ctx, problem, settings)
	return result.Stopped, err
}

// starts are groups of first guesses. The best of each gets a local search.
func (s *strategySearch) starts() [][]space.Point {
	var given []space.Point
	for _, policy := range s.Starts {
		if policy.Strategy() == s.Strategy {
			given = append(given, s.withFirstSpares(s.PointOf(policy))...)
		}
	}
	switch s.Strategy {
	case model.Spares:
		return [][]space.Point{append(given, s.Clamp(space.Point{space.InitialSpares: s.failuresOver(s.missionDays())}))}
	case model.Hybrid:
		return append([][]space.Point{given}, s.mixes()...)
	default:
		return [][]space.Point{append(given, s.withFirstSpares(s.Within(s.Box).RuleOfThumb())...)}
	}
}

func (s *strategySearch) missionDays() float64 {
	return float64(s.Scenario.Mission.Years) * model.DaysPerYear
}

// failuresOver is a plane's mean number of failures in so many days, rounded up.
func (s *strategySearch) failuresOver(days float64) int64 {
	scenario := s.Scenario
	failures := float64(scenario.Constellation.SatsPerPlane) * MeanFailureRatePerYear(scenario) * days / model.DaysPerYear
	return int64(min(math.Ceil(failures), math.MaxInt32))
}

// withFirstSpares gives a steady state's policy spares for day 0: as it is, up
// to its reorder point, and enough on top for the wait until the first delivery.
func (s *strategySearch) withFirstSpares(p space.Point) []space.Point {
	scenario := s.Scenario
	waitDays := scenario.Direct.FixedDelayDays + scenario.Direct.MeanWaitDays
	if s.HasIndirect() {
		waitDays = scenario.Indirect.FixedDelayDays + scenario.Indirect.MeanWaitDays + s.ContactDays(p)/2 + scenario.Transfer.Days
	}
	stocked := max(0, 1+max(p[space.DirectReorderPoint], p[space.IndirectReorderPoint])-int64(scenario.Constellation.SatsPerPlane))
	points := []space.Point{p}
	for _, spares := range []int64{stocked, stocked + s.failuresOver(min(waitDays, s.missionDays()))} {
		points = append(points, s.Clamp(p.With(space.InitialSpares, spares)))
	}
	return slices.Compact(points)
}

// mixes are hybrids made of the pure winners: the indirect one with a direct
// channel from idle to busy, and the direct one with a thin indirect channel.
func (s *strategySearch) mixes() [][]space.Point {
	direct, indirect := s.of(model.Direct), s.of(model.Indirect)
	if direct == nil || indirect == nil || direct.leader == nil || indirect.leader == nil {
		return [][]space.Point{s.withFirstSpares(s.Within(s.Box).RuleOfThumb())}
	}
	d, both := direct.leader.point, indirect.leader.point
	both[space.DirectOrderSize] = d[space.DirectOrderSize]
	var backedUp, blends []space.Point
	for _, under := range []int64{0, 1, 2, 4} {
		backedUp = append(backedUp, s.Clamp(both.With(space.DirectReorderPoint, d[space.DirectReorderPoint]-under-1)))
	}
	for _, lower := range []int64{0, 1} {
		for _, above := range []int64{0, 1} {
			blend := both.With(space.DirectReorderPoint, d[space.DirectReorderPoint]-lower).With(space.InitialSpares, d[space.InitialSpares]-lower)
			blend[space.IndirectReorderPoint], blend[space.ParkingReorderPoint] = blend[space.DirectReorderPoint]+above, 0
			thin := blend.With(space.Orbits, 1).With(space.ParkingOrderSize, (both[space.ParkingOrderSize]+1)/2)
			blends = append(blends, s.Clamp(blend), s.Clamp(thin))
		}
	}
	return [][]space.Point{backedUp, blends}
}
