package ga

import (
	"math"
	"slices"
)

const (
	// attempts is how often a child is bred again to find one that is new and promising.
	attempts = 40
	moveRate = 0.5
)

func (g Gene) step() int64 { return max(g.Step, 1) }

func (g Gene) count() int64 { return (g.Max-g.Min)/g.step() + 1 }

// nearest is the gene's value nearest to any number.
func (g Gene) nearest(value int64) int64 {
	steps := (min(max(value, g.Min), g.Max) - g.Min + g.step()/2) / g.step()
	return g.Min + min(steps, g.count()-1)*g.step()
}

func (r *run) snap(genome Genome) {
	for i, gene := range r.Genes {
		genome[i] = gene.nearest(genome[i])
	}
}

// propose returns up to count genomes from fill that have not been seen. If it
// must, it takes unpromising ones too.
func (r *run) propose(count int, must bool, fill func(Genome)) []Genome {
	var genomes []Genome
	genome := make(Genome, len(r.Genes))
	for range count {
		for attempt := range attempts {
			fill(genome)
			r.snap(genome)
			if len(r.Moves) > 0 && r.random.Float64() < moveRate {
				r.Moves[r.random.IntN(len(r.Moves))](genome, r.random)
				r.snap(genome)
			}
			if r.Repair != nil {
				r.Repair(genome)
				r.snap(genome)
			}
			if (r.Promising == nil || must && attempt == attempts-1 || r.Promising(genome)) && r.claim(genome) {
				genomes = append(genomes, slices.Clone(genome))
				break
			}
		}
	}
	return genomes
}

func (r *run) randomGenomes(count int) []Genome {
	return r.propose(count, true, func(genome Genome) {
		for i, gene := range r.Focus {
			genome[i] = gene.Min + r.random.Int64N(gene.count())*gene.step()
		}
	})
}

// children breeds a generation from a population that is sorted best first.
func (r *run) children(population []Individual) []Genome {
	if len(population) == 0 {
		return r.randomGenomes(r.Population)
	}
	tournament := func() Genome {
		return population[min(r.random.IntN(len(population)), r.random.IntN(len(population)))].Genome
	}
	return r.propose(r.Population, false, func(child Genome) {
		copy(child, tournament())
		if r.random.Float64() < r.CrossoverRate {
			r.cross(child, tournament())
		}
		r.mutate(child)
	})
}

// cross takes each gene from either parent or, now and then, from between them.
func (r *run) cross(child, other Genome) {
	for i := range child {
		switch draw := r.random.Float64(); {
		case draw < 0.4:
			child[i] = other[i]
		case draw < 0.6:
			child[i] += int64(math.Round(r.random.Float64() * float64(other[i]-child[i])))
		}
	}
}

// mutate moves genes by steps whose logarithm is uniform, so that it suits a
// range of ten values and one of billions alike.
func (r *run) mutate(child Genome) {
	for i, gene := range r.Genes {
		if r.random.Float64() >= r.MutationRate {
			continue
		}
		span := float64(r.Focus[i].Max-r.Focus[i].Min)/float64(gene.step()) + 1
		distance := int64(math.Pow(span, r.random.Float64())) * gene.step()
		if r.random.IntN(2) == 0 {
			distance = -distance
		}
		child[i] += distance
	}
}
