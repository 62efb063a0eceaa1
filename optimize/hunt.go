package optimize

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/ga"
)

// hunt is the search of one strategy for one goal.
type hunt struct {
	*archive
	goal
	settings Settings
	// limited is the scenario with the goal's limit, for cost floors.
	limited model.Scenario
	// onSync is called between parallel stretches.
	onSync func(*hunt)

	leader *trial
	// scanned is the last leader whose altitude was scanned.
	scanned *trial
	synced  int // the number of the archive's trials that leader covers
	// settled is the best policy found by descent in each family.
	settled map[family]*trial
}

func newHunt(a *archive, g goal, settings Settings, onSync func(*hunt)) *hunt {
	h := &hunt{archive: a, goal: g, settings: settings, limited: a.scenario, onSync: onSync, settled: map[family]*trial{}}
	h.limited.Limits.Shortage = g.shortageLimit
	h.catchUp()
	return h
}

// catchUp brings leader up to date. Doing so only between parallel stretches
// keeps each worker's choices independent of the others' speed.
func (h *hunt) catchUp() {
	h.leader = h.best(h.leader, h.best(h.solved[h.synced:]...))
	h.synced = len(h.solved)
}

func (h *hunt) sync() {
	h.catchUp()
	h.onSync(h)
}

// costToBeat is a trial's cost if it is feasible, and otherwise +Inf.
func (h *hunt) costToBeat(t *trial) float64 {
	if h.feasible(t) {
		return t.cost
	}
	return math.Inf(1)
}

// couldBeat is false if no feasible policy from low to high can cost less than the given one.
func (h *hunt) couldBeat(low, high point, cost float64) bool {
	return math.IsInf(cost, 1) || model.CostFloor(h.limited, h.policy(low), h.policy(high)) <= cost
}

// problem is the strategy as the engine sees it. It minimizes the logarithm of
// cost, so that penalties and tolerances are relative.
func (h *hunt) problem(starts []point, score func(*trial) ga.Score) ga.Problem {
	problem := ga.Problem{
		Genes: h.genes(h.low, h.high), Focus: h.focus(),
		Evaluate: func(ctx context.Context, genome ga.Genome) (ga.Score, error) {
			t := h.try(ctx, h.fromGenome(genome))
			return score(t), t.err
		},
		Repair: func(genome ga.Genome) {
			p := h.fit(h.fromGenome(genome))
			copy(genome, p[h.first:])
		},
	}
	for _, start := range starts {
		problem.Starts = append(problem.Starts, h.genome(start))
	}
	for _, move := range h.randomMoves() {
		problem.Moves = append(problem.Moves, func(genome ga.Genome, random *rand.Rand) {
			p := move(h.fromGenome(genome), int64(2*random.IntN(2)-1))
			copy(genome, p[h.first:])
		})
	}
	return problem
}

func (h *hunt) engineSettings(progress func(done float64)) ga.Settings {
	// Local search makes the last small gains far more cheaply than breeding does.
	const worthAGeneration = 0.01
	s := h.settings
	return ga.Settings{
		Seed: s.Seed, Population: s.Population, Generations: s.Generations, Stagnation: s.Stagnation, Restarts: s.Restarts,
		CrossoverRate: s.CrossoverRate, MutationRate: s.MutationRate, PenaltyWeight: s.PenaltyWeight, Workers: s.Workers,
		Tolerance: worthAGeneration,
		Progress: func(done float64) {
			progress(done)
			h.sync()
		},
	}
}

// isHopeless reports whether closed forms already show that no policy is
// feasible. A short look for the nearest one is then enough.
func (h *hunt) isHopeless() bool {
	return h.shortageLimit == 0 || math.IsInf(model.CostFloor(h.limited, h.policy(h.low), h.policy(h.high)), 1)
}

// minimize runs the genetic algorithm, with local search from the best of each
// round. Each group of long shots gets a local search of its own, however it looks at first.
func (h *hunt) minimize(ctx context.Context, starts []point, longShots [][]point, progress func(done float64)) (Stop, error) {
	if h.isHopeless() {
		h.polish(ctx, starts, quick)
		return Exhausted, nil
	}
	problem := h.problem(starts, func(t *trial) ga.Score {
		return ga.Score{Cost: math.Log(t.cost + tiny), Violation: h.violation(t)}
	})
	problem.Promising = func(genome ga.Genome) bool {
		p := h.fromGenome(genome)
		return h.couldBeat(p, p, h.costToBeat(h.leader))
	}
	problem.Refine = func(ctx context.Context, population []ga.Individual) []ga.Genome {
		const families = 4
		var from []point
		seen := map[family]bool{}
		for _, individual := range population {
			if p := h.fromGenome(individual.Genome); len(from) < families && !seen[familyOf(p)] {
				from, seen[familyOf(p)] = append(from, p), true
			}
		}
		if h.strategy == model.Hybrid {
			h.polish(ctx, from, narrow)
		} else {
			h.polish(ctx, from, broad)
		}
		for _, group := range longShots {
			h.polishApart(ctx, group)
		}
		longShots = nil
		return []ga.Genome{h.genome(h.leader.point)}
	}
	result, err := ga.Minimize(ctx, problem, h.engineSettings(progress))
	h.sync()
	return Stop(result.Stopped), err
}
