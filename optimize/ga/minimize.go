package ga

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Minimize seeks the feasible genome of least Cost. It runs rounds, each from
// a fresh population, until several in a row find nothing better. Parents are
// chosen by tournament, and the best of parents and children survive.
//
// A run that is cut short returns the best so far. The error is for bad input only.
func Minimize(ctx context.Context, p Problem, s Settings) (Result, error) {
	r, err := start(ctx, p, s, (*run).minimize)
	if err != nil {
		return Result{}, err
	}
	return r.result, nil
}

func (r *run) minimize(ctx context.Context) Stop {
	population := r.adopt(ctx, r.Starts)
	population = r.survivors(population, r.evaluate(ctx, r.randomGenomes(r.Population)))
	population = r.survivors(population, r.refine(ctx, population))
	for idleRounds := 0; ctx.Err() == nil; {
		before := r.result.Best
		population = r.evolve(ctx, population, float64(idleRounds)/float64(r.Restarts+1))
		r.refine(ctx, population)
		if idleRounds++; gains(r.result.Best, before) {
			idleRounds = 0
		}
		if idleRounds > r.Restarts {
			break
		}
		if r.generation >= r.Generations {
			return Generations
		}
		population = r.survivors(nil, r.evaluate(ctx, r.randomGenomes(r.Population)))
	}
	return Stagnated
}

// evolve breeds until the round stagnates.
func (r *run) evolve(ctx context.Context, population []Individual, done float64) []Individual {
	for idle := 0; idle < r.Stagnation && r.generation < r.Generations && ctx.Err() == nil; r.generation++ {
		before := math.Inf(1)
		if len(population) > 0 {
			before = r.penalized(population[0])
		}
		population = r.survivors(population, r.evaluate(ctx, r.children(population)))
		if idle++; len(population) > 0 && r.penalized(population[0]) < before-r.Tolerance {
			idle = 0
		}
		r.report(math.Max(done, float64(r.generation)/float64(r.Generations)))
	}
	return population
}

func (r *run) refine(ctx context.Context, population []Individual) []Individual {
	if r.Refine == nil || len(population) == 0 {
		return nil
	}
	return r.adopt(ctx, r.Refine(ctx, population))
}

func (r *run) penalized(individual Individual) float64 {
	return individual.Score.Cost + r.PenaltyWeight*individual.Score.Violation
}

// survivors is the best of both groups, best first.
func (r *run) survivors(parents, children []Individual) []Individual {
	all := slices.Concat(parents, children)
	slices.SortFunc(all, func(a, b Individual) int {
		if order := cmp.Compare(r.penalized(a), r.penalized(b)); order != 0 {
			return order
		}
		return feasibleFirst(a, b)
	})
	all = slices.CompactFunc(all, func(a, b Individual) bool { return slices.Equal(a.Genome, b.Genome) })
	return all[:min(len(all), r.Population)]
}

// gains reports whether now is better than before by more than a broken tie or rounding.
func gains(now, before Individual) bool {
	const rounding = 1e-9
	if before.Genome == nil {
		return now.Genome != nil
	}
	return now.Score.Violation < before.Score.Violation*(1-rounding) ||
		now.Score.Violation == 0 && now.Score.Cost < before.Score.Cost-rounding*math.Abs(before.Score.Cost)
}
