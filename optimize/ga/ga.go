// Package ga is a genetic algorithm for integer and stepped genes, with
// constraints. [Minimize] seeks the best genome and [Front] the Pareto front of
// two objectives. Both evaluate in parallel, evaluate no genome twice, and give
// the same result for the same seed whatever the number of workers.
package ga

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"time"
)

// Gene takes the values Min, Min + Step, ... up to Max. A Step of 0 means 1.
type Gene struct{ Min, Max, Step int64 }

// Genome has a value for each gene.
type Genome []int64

// Score is how good a genome is; less is better throughout.
type Score struct {
	Cost float64
	// Second is the other objective of [Front].
	Second float64
	// Violation is 0 for a feasible genome, and otherwise how far it is from feasible.
	Violation float64
}

// Individual is an evaluated genome.
type Individual struct {
	Genome Genome
	Score  Score
}

// Problem is what to optimize. Only Genes and Evaluate are needed; the rest
// lets in what is known of the problem. Evaluate is called from many goroutines
// at once, and the other functions from one.
type Problem struct {
	Genes []Gene
	// Evaluate scores a genome. One that fails, or scores NaN, never wins.
	Evaluate func(context.Context, Genome) (Score, error)

	// Focus is the part of each gene's range where fresh genomes are drawn. It
	// also sets the size of mutations. Nil means Genes.
	Focus []Gene
	// Starts join the first population.
	Starts []Genome
	// Moves are mutations that change several genes together.
	Moves []func(Genome, *rand.Rand)
	// Repair changes a new genome before it is evaluated.
	Repair func(Genome)
	// Promising is false for a genome that is not worth evaluating.
	Promising func(Genome) bool
	// Refine is a local search. [Minimize] gives it the first population and
	// the last of each round, best first, and evaluates what it returns.
	Refine func(context.Context, []Individual) []Genome
}

// Settings is how to optimize. Zero fields take the defaults in brackets.
type Settings struct {
	Seed          uint64
	Population    int     // [50]
	Generations   int     // the most, over all rounds [1000]
	Stagnation    int     // generations without gain that end a round [20]
	Restarts      int     // fresh rounds in a row without gain that end the run [3]
	CrossoverRate float64 // the chance that a child has two parents [0.8]
	MutationRate  float64 // the chance that a gene mutates [1 / genes]
	PenaltyWeight float64 // selection minimizes Cost + PenaltyWeight * Violation [1]
	Tolerance     float64 // a generation that gains no more than this counts as stagnant
	Workers       int     // [one for each CPU]
	TimeLimit     time.Duration
	// Progress, if set, is called after each generation with an estimate of the share done.
	Progress func(done float64)
}

// Result is the outcome of a run.
type Result struct {
	// Best is the cheapest feasible individual or, if none is, the one nearest
	// to feasible. Its Genome is nil if nothing could be evaluated.
	Best Individual
	// Front is set by [Front]: the feasible individuals, of all evaluated, that
	// no other dominates, by rising cost and without repeated scores.
	Front       []Individual
	Evaluations int
	// Failures holds the error of each genome that could not be evaluated.
	Failures []error
	Stopped  Stop
}

// Stop is the reason why a run ended.
type Stop string

// The reasons to stop.
const (
	Stagnated   Stop = "stagnation"
	Exhausted   Stop = "exhausted" // every genome was tried
	Generations Stop = "generations"
	TimeLimit   Stop = "time_limit"
	Interrupted Stop = "interrupted" // the context ended
)

// largestGene keeps the sum and difference of two values from overflowing.
const largestGene = math.MaxInt64 / 8

func (p Problem) validate() error {
	if len(p.Genes) == 0 || p.Evaluate == nil {
		return errors.New("ga: a problem needs Genes and Evaluate")
	}
	if p.Focus != nil && len(p.Focus) != len(p.Genes) {
		return fmt.Errorf("ga: Focus has %d genes and Genes has %d", len(p.Focus), len(p.Genes))
	}
	for _, genes := range [][]Gene{p.Genes, p.Focus} {
		for i, gene := range genes {
			if gene.Min > gene.Max || gene.Step < 0 || gene.Min < -largestGene || gene.Max > largestGene {
				return fmt.Errorf("ga: gene %d is %+v; give Min <= Max, both within %d of 0, and Step >= 0", i, gene, int64(largestGene))
			}
		}
	}
	for i, start := range p.Starts {
		if len(start) != len(p.Genes) {
			return fmt.Errorf("ga: start %d has %d values for %d genes", i, len(start), len(p.Genes))
		}
	}
	return nil
}

func (s Settings) validate() error {
	if min(s.Population, s.Generations, s.Stagnation, s.Restarts, s.Workers) < 0 || s.TimeLimit < 0 {
		return errors.New("ga: counts and the time limit cannot be negative")
	}
	if !(min(s.CrossoverRate, s.MutationRate) >= 0 && max(s.CrossoverRate, s.MutationRate) <= 1) {
		return errors.New("ga: CrossoverRate and MutationRate must lie between 0 and 1")
	}
	if !(min(s.PenaltyWeight, s.Tolerance) >= 0) || math.IsInf(s.PenaltyWeight, 0) {
		return errors.New("ga: PenaltyWeight and Tolerance must be finite and not negative")
	}
	return nil
}
