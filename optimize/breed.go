package optimize

import (
	"context"
	"math"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/local"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// breedingProblem is the strategy as the genetic algorithm sees it. Scores take
// the logarithm of cost, so that penalties and tolerances are relative.
func breedingProblem(a *archive.Archive, box space.Box, starts []space.Point, score func(*archive.Trial) ga.Score) ga.Problem {
	problem := a.Within(box).Breeding(DefaultBounds(a.Scenario).box(), starts)
	problem.Evaluate = func(ctx context.Context, genome ga.Genome) (ga.Score, error) {
		t := a.Try(ctx, a.FromGenome(genome))
		return score(t), t.Err
	}
	return problem
}

func (s Settings) genetic() ga.Settings {
	return ga.Settings{
		Seed: s.Seed, Population: s.Population, Generations: s.Generations, Stagnation: s.Stagnation, Restarts: s.Restarts,
		CrossoverRate: s.CrossoverRate, MutationRate: s.MutationRate, PenaltyWeight: s.PenaltyWeight, Workers: s.Workers,
	}
}

func (s Settings) forBreeding(searcher *local.Searcher, progress func(done float64)) ga.Settings {
	genetic := s.genetic()
	genetic.Tolerance = tuning.WorthAGeneration
	genetic.Progress = func(done float64) {
		progress(done)
		searcher.Sync()
	}
	return genetic
}

// isShort reports a search that was asked to be quick: it has no time for one round of breeding.
func (s *search) isShort() bool {
	return s.problem.fromStartsOnly || s.settings.Generations < s.settings.Stagnation
}

func (s *search) effortFor(searcher *local.Searcher) tuning.Effort {
	switch {
	case s.isShort():
		return tuning.Quick
	case searcher.Strategy != model.Hybrid:
		return tuning.Broad
	case searcher.HasCloseMix(tuning.CloseMix):
		return tuning.Thorough
	default:
		return tuning.Narrow
	}
}

// breed runs local search from the starts, then the genetic algorithm within the
// box. Whenever the leader leaves the box, that is widened and bred in again.
func (st *stage) breed(searcher *local.Searcher) (ga.Stop, error) {
	starts := st.starts(st.archive)
	if searcher.IsHopeless() {
		// A short look for the nearest policy is enough.
		searcher.Improve(st.Ctx, starts, tuning.Quick)
		return ga.Exhausted, nil
	}
	searcher.Improve(st.Ctx, starts, st.effortFor(searcher))
	if st.problem.fromStartsOnly {
		return ga.Stagnated, nil
	}
	widen := func() bool {
		// What an idle channel is set to hardly matters, so there is nothing to find beyond it.
		return searcher.Feasible(searcher.Leader) && !searcher.Leader.Idle && widenToHold(&st.box, searcher.Space, searcher.Leader.Point, tuning.Widening)
	}
	widen()
	if st.isShort() && len(st.problem.Starts) > 0 {
		// So few generations all but never improve on local search from a good start.
		return ga.Generations, nil
	}
	settings := st.settings.forBreeding(searcher, st.Advance)
	if st.effortFor(searcher) == tuning.Narrow {
		// Breeding pays on true mixes. Where none comes close, it mostly finds the pure winner again.
		settings.Restarts = 1 + settings.Restarts/5
	}
	for {
		result, err := st.minimizeByBreeding(searcher, settings)
		// A small box is listed whole, with no local search to look past it.
		searcher.Improve(st.Ctx, nil, st.effortFor(searcher))
		if err != nil || st.Ctx.Err() != nil || !widen() {
			return result.Stopped, err
		}
		settings.Restarts = 1
	}
}

// minimizeByBreeding gives the genetic algorithm a small share of the work, for as long as it gains
// nothing on local search, which is the rule. Once the user sets how it breeds, it runs in full.
func (st *stage) minimizeByBreeding(searcher *local.Searcher, settings ga.Settings) (ga.Result, error) {
	problem, usual := st.minimizing(searcher), DefaultSettings()
	if s := st.settings; s.Population != usual.Population || s.Stagnation != usual.Stagnation || s.Restarts != usual.Restarts || !st.goal.Feasible(searcher.Leader) {
		return ga.Minimize(st.Ctx, problem, settings)
	}
	ctx, end := context.WithCancel(st.Ctx)
	defer end()
	leader, report, until := searcher.Leader, settings.Progress, (1+tuning.BreedingShare)*st.Stage.Operations()
	problem.Refine = nil
	settings.Progress = func(done float64) {
		if report(done); st.Stage.Operations() > until && !st.goal.Beats(searcher.Leader, leader) {
			end()
		}
	}
	result, err := ga.Minimize(ctx, problem, settings)
	if result.Stopped == ga.Interrupted {
		result.Stopped = ga.Stagnated // the driver knows of any graver cause
	}
	return result, err
}

// minimizing is the search for the cheapest policy, with local search from the best of each round.
func (st *stage) minimizing(searcher *local.Searcher) ga.Problem {
	var starts []space.Point
	if searcher.Leader != nil {
		starts = append(starts, searcher.Leader.Point)
	}
	problem := breedingProblem(searcher.Archive, st.box, starts, func(t *archive.Trial) ga.Score {
		return ga.Score{Cost: math.Log(t.Cost + archive.Tiny), Violation: searcher.Violation(t)}
	})
	problem.Promising = func(genome ga.Genome) bool { return searcher.CouldLead(searcher.FromGenome(genome)) }
	problem.Refine = func(ctx context.Context, population []ga.Individual) []ga.Genome {
		var from []space.Point
		seen := map[space.DeliveryPlan]bool{}
		for _, individual := range population {
			if p := searcher.FromGenome(individual.Genome); len(from) < tuning.PlansRefined && !seen[space.PlanOf(p)] {
				from, seen[space.PlanOf(p)] = append(from, p), true
			}
		}
		searcher.Improve(ctx, from, st.effortFor(searcher))
		return []ga.Genome{searcher.Genome(searcher.Leader.Point)}
	}
	return problem
}
