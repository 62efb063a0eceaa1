package ga

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/orbitspare/orbitspare/internal/parallel"
)

var errTimeLimit = errors.New("ga: time limit")

// run is the state that Minimize and Front share. All its random choices are
// made on one goroutine, which is why workers cannot change a result.
type run struct {
	Problem
	Settings
	random *rand.Rand

	// seen maps each genome proposed so far to its place in archive, or to unscored.
	seen       map[string]int
	key        []byte
	archive    []Individual
	generation int
	result     Result
}

const unscored = -1

// start runs search, or tries every genome if that is less work.
func start(ctx context.Context, p Problem, s Settings, search func(*run, context.Context) Stop) (*run, error) {
	if err := errors.Join(p.validate(), s.validate()); err != nil {
		return nil, err
	}
	if p.Focus == nil {
		p.Focus = p.Genes
	}
	s.Population, s.Generations = cmp.Or(s.Population, 50), cmp.Or(s.Generations, 1000)
	s.Stagnation, s.Restarts = cmp.Or(s.Stagnation, 20), cmp.Or(s.Restarts, 3)
	s.CrossoverRate, s.MutationRate = cmp.Or(s.CrossoverRate, 0.8), cmp.Or(s.MutationRate, 1/float64(len(p.Genes)))
	s.PenaltyWeight = cmp.Or(s.PenaltyWeight, 1)
	if s.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, s.TimeLimit, errTimeLimit)
		defer cancel()
	}

	r := &run{Problem: p, Settings: s, random: rand.New(rand.NewPCG(s.Seed, 0x6761)), seen: map[string]int{}}
	if r.isSmall() {
		r.evaluate(ctx, r.everyGenome())
		r.result.Stopped = Exhausted
	} else {
		r.result.Stopped = search(r, ctx)
	}
	if errors.Is(context.Cause(ctx), errTimeLimit) {
		r.result.Stopped = TimeLimit
	} else if ctx.Err() != nil {
		r.result.Stopped = Interrupted
	}
	return r, nil
}

// isSmall reports whether there are fewer genomes than the shortest run would try.
func (r *run) isSmall() bool {
	const mostListed = 1 << 20
	genomes := 1.0
	for _, gene := range r.Genes {
		genomes *= float64(gene.count())
	}
	generations := math.Min(float64(r.Generations), float64(r.Stagnation)*float64(r.Restarts))
	return genomes <= math.Min(float64(r.Population)*generations, mostListed)
}

func (r *run) everyGenome() []Genome {
	genomes := []Genome{nil}
	for _, gene := range r.Genes {
		var longer []Genome
		for _, prefix := range genomes {
			for i := range gene.count() {
				longer = append(longer, append(slices.Clip(prefix), gene.Min+i*gene.step()))
			}
		}
		genomes = longer
	}
	return genomes
}

func (r *run) keyOf(genome Genome) []byte {
	r.key = r.key[:0]
	for _, value := range genome {
		r.key = binary.AppendVarint(r.key, value)
	}
	return r.key
}

// claim reports whether a genome is new, and marks it as seen.
func (r *run) claim(genome Genome) bool {
	if _, seen := r.seen[string(r.keyOf(genome))]; seen {
		return false
	}
	r.seen[string(r.key)] = unscored
	return true
}

// adopt scores genomes that come from the caller, and may have been seen.
func (r *run) adopt(ctx context.Context, genomes []Genome) []Individual {
	var known []Individual
	var fresh []Genome
	for _, genome := range genomes {
		if len(genome) != len(r.Genes) {
			continue
		}
		genome = slices.Clone(genome)
		r.snap(genome)
		if r.claim(genome) {
			fresh = append(fresh, genome)
		} else if place := r.seen[string(r.key)]; place != unscored {
			known = append(known, r.archive[place])
		}
	}
	return append(known, r.evaluate(ctx, fresh)...)
}

// evaluate scores new genomes in parallel, and returns those that got a score.
func (r *run) evaluate(ctx context.Context, genomes []Genome) []Individual {
	type outcome struct {
		score Score
		err   error
		done  bool
	}
	outcomes := make([]outcome, len(genomes))
	parallel.For(ctx, r.Workers, len(genomes), func(i int) {
		score, err := r.Evaluate(ctx, genomes[i])
		if err == nil && (math.IsNaN(score.Cost) || math.IsNaN(score.Second) || !(score.Violation >= 0)) {
			err = fmt.Errorf("the score %+v is not valid", score)
		}
		outcomes[i] = outcome{score, err, err == nil || ctx.Err() == nil}
	})

	first := len(r.archive)
	for i, outcome := range outcomes {
		if !outcome.done {
			continue
		}
		r.result.Evaluations++
		if outcome.err != nil {
			r.result.Failures = append(r.result.Failures, fmt.Errorf("genome %v: %w", genomes[i], outcome.err))
			continue
		}
		individual := Individual{genomes[i], outcome.score}
		r.seen[string(r.keyOf(individual.Genome))] = len(r.archive)
		r.archive = append(r.archive, individual)
		if r.result.Best.Genome == nil || feasibleFirst(individual, r.result.Best) < 0 {
			r.result.Best = individual
		}
	}
	return slices.Clone(r.archive[first:])
}

// feasibleFirst is the order of what is reported, in which the penalty weight has no say.
func feasibleFirst(a, b Individual) int {
	if order := cmp.Or(cmp.Compare(a.Score.Violation, b.Score.Violation), cmp.Compare(a.Score.Cost, b.Score.Cost),
		cmp.Compare(a.Score.Second, b.Score.Second)); order != 0 {
		return order
	}
	return slices.Compare(a.Genome, b.Genome)
}

func (r *run) report(done float64) {
	if r.Progress != nil {
		r.Progress(math.Min(1, done))
	}
}
