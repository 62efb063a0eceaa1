package ga

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"
)

// Front seeks the Pareto front of Cost against Second by NSGA-II (Deb and
// others, 2002), in which any feasible individual outranks an infeasible one.
// It stops when Stagnation generations in a row add nothing to the front.
//
// A run that is cut short returns the front so far. The error is for bad input only.
func Front(ctx context.Context, p Problem, s Settings) (Result, error) {
	r, err := start(ctx, p, s, (*run).spread)
	if err != nil {
		return Result{}, err
	}
	r.result.Front = undominated(r.archive)
	return r.result, nil
}

func (r *run) spread(ctx context.Context) Stop {
	population := r.adopt(ctx, r.Starts)
	population = append(population, r.evaluate(ctx, r.randomGenomes(r.Population-len(population)))...)
	front := undominated(population)
	population = r.spreadSurvivors(population)
	for idle := 0; idle < r.Stagnation && ctx.Err() == nil; r.generation++ {
		if r.generation >= r.Generations {
			return Generations
		}
		children := r.evaluate(ctx, r.children(population))
		grown := undominated(slices.Concat(front, children))
		if idle++; !slices.EqualFunc(front, grown, func(a, b Individual) bool { return a.Score == b.Score }) {
			idle = 0
		}
		front, population = grown, r.spreadSurvivors(append(population, children...))
		r.report(float64(r.generation+1) / float64(r.Generations))
	}
	return Stagnated
}

func undominated(individuals []Individual) []Individual {
	fronts, _ := sortIntoFronts(individuals)
	if len(fronts) == 0 {
		return nil
	}
	return fronts[0]
}

// sortIntoFronts ranks the feasible individuals, each front by rising cost. A
// repeated score goes to a later front. The infeasible come back apart, nearest first.
func sortIntoFronts(individuals []Individual) (fronts [][]Individual, infeasible []Individual) {
	sorted := slices.SortedFunc(slices.Values(individuals), feasibleFirst)
	for i, individual := range sorted {
		if individual.Score.Violation > 0 {
			return fronts, sorted[i:]
		}
		// With two objectives, only the last member of a front can dominate a costlier newcomer.
		rank := sort.Search(len(fronts), func(rank int) bool {
			return fronts[rank][len(fronts[rank])-1].Score.Second > individual.Score.Second
		})
		if rank == len(fronts) {
			fronts = append(fronts, nil)
		}
		fronts[rank] = append(fronts[rank], individual)
	}
	return fronts, nil
}

// spreadSurvivors keeps a population's worth: by rank, and in a rank the least crowded first.
func (r *run) spreadSurvivors(individuals []Individual) []Individual {
	fronts, infeasible := sortIntoFronts(individuals)
	var ranked []Individual
	for _, front := range fronts {
		ranked = append(ranked, leastCrowdedFirst(front)...)
	}
	ranked = append(ranked, infeasible...)
	return ranked[:min(len(ranked), r.Population)]
}

func leastCrowdedFirst(front []Individual) []Individual {
	type spaced struct {
		Individual
		room float64
	}
	last := len(front) - 1
	// Within a front both objectives change strictly, so neither range is zero.
	costRange, secondRange := front[last].Score.Cost-front[0].Score.Cost, front[0].Score.Second-front[last].Score.Second
	members := make([]spaced, len(front))
	for i, individual := range front {
		members[i] = spaced{individual, math.Inf(1)}
		if i > 0 && i < last {
			below, above := front[i-1].Score, front[i+1].Score
			members[i].room = (above.Cost-below.Cost)/costRange + (below.Second-above.Second)/secondRange
		}
	}
	slices.SortStableFunc(members, func(a, b spaced) int { return cmp.Compare(b.room, a.room) })
	for i, member := range members {
		front[i] = member.Individual
	}
	return front
}
