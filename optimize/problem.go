// Package optimize finds the cheapest feasible spare policy and the Pareto
// front of cost against shortage. docs/search.md explains how.
package optimize

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// Problem is what to search.
type Problem struct {
	Scenario model.Scenario
	// Bounds is the box of policies; its zero value means [DefaultBounds].
	Bounds Bounds
	// Auto marks the bounds that are only a first guess, which the search widens
	// where that pays. With zero Bounds, all are.
	Auto AutoBounds
	// Strategy restricts the search; empty means all that the scenario offers.
	Strategy model.Strategy
	// Starts are policies to begin from, among others, such as the winners of
	// a similar scenario. Any that [Problem.Admits] refuses are passed over.
	Starts []model.Policy

	scales archive.Scales
	// fromStartsOnly asks for a quick search: local, from Starts, with no front.
	fromStartsOnly bool
	// closed keeps even automatic bounds where they are, as a proof needs.
	closed bool
}

// Settings is how to search. The zero value works: a zero field takes its
// value from [DefaultSettings], except Seed, for which 0 is a seed like any other.
type Settings struct {
	Seed       uint64
	Population int
	// Generations is the most generations in the search of one strategy.
	Generations int
	// Stagnation is the number of generations without gain that ends a round.
	Stagnation int
	// Restarts is the number of fresh rounds without gain that ends the search.
	Restarts int
	// CrossoverRate is the chance that a child has two parents.
	CrossoverRate float64
	// MutationRate is the chance that a gene mutates.
	MutationRate float64
	// PenaltyWeight is the relative cost added for breaking a limit by 100 %.
	PenaltyWeight float64
	// AltitudeStepKm is the grid of h_p, counted from its lower bound.
	AltitudeStepKm float64
	// Budget ends a stage of the search (one strategy, or its front) that has
	// spent this many billion multiplications. Unlike a time limit, it gives
	// the same result on every machine.
	Budget float64
	// TimeLimit ends the search early; zero means none. A result that it cut
	// short depends on the machine's speed.
	TimeLimit time.Duration

	// Workers is the number of solves at once; zero means one for each CPU.
	// It never changes the result.
	Workers int
	// NoPareto skips the front.
	NoPareto bool
	// Cache, if set, keeps solves between searches. It never changes the result.
	Cache Cache
	// Progress, if set, is called from one goroutine at a time.
	Progress func(Progress)
}

// Cache keeps solves for scenarios with the same [model.Scenario.Dynamics].
// It must be safe for concurrent use, and may forget.
type Cache interface {
	Load(model.Policy) (model.Solution, bool)
	Store(model.Policy, model.Solution)
}

// Progress is the state of a running search.
type Progress struct {
	// Stage is a few words on what is being done.
	Stage string
	// Done is an estimate of the share of the work that is done.
	Done        float64
	Evaluations int
	// BestMUSDPerDay is the cheapest feasible cost so far, or +Inf.
	BestMUSDPerDay float64
	// BestPresentMUSD is the least present value so far, or +Inf. It is 0 without a mission.
	BestPresentMUSD float64
}

// DefaultSettings gives the values that zero settings stand for, and seed 1.
func DefaultSettings() Settings {
	return Settings{
		Seed: 1, Population: 24, Generations: 1000, Stagnation: 5, Restarts: 4,
		CrossoverRate: 0.8, MutationRate: 0.2, PenaltyWeight: 1, AltitudeStepKm: 1, Budget: 60,
	}
}

// Validate returns every problem of the settings, each as a [model.InputError].
func (s Settings) Validate() error {
	var problems []error
	within := func(key string, value, lowest, highest float64) {
		if value != 0 && (math.IsNaN(value) || value < lowest || value > highest) {
			problems = append(problems, &model.InputError{
				Key: key, Problem: fmt.Sprintf("is %g", value),
				Cure: fmt.Sprintf("give a number from %g to the limit of %g", lowest, highest),
			})
		}
	}
	within("search.population", float64(s.Population), 1, limits.Population)
	within("search.generations", float64(s.Generations), 1, math.MaxInt32)
	within("search.stagnation", float64(s.Stagnation), 1, math.MaxInt32)
	within("search.restarts", float64(s.Restarts), 1, math.MaxInt32)
	within("search.crossover_rate", s.CrossoverRate, 0, 1)
	within("search.mutation_rate", s.MutationRate, 0, 1)
	within("search.penalty_weight", s.PenaltyWeight, 0, limits.Magnitude)
	within("search.altitude_step_km", s.AltitudeStepKm, 1.0/space.MetresPerKm, 1e6)
	within("search.budget", s.Budget, 0, limits.Magnitude)
	within("search.time_limit_seconds", s.TimeLimit.Seconds(), 0, math.MaxInt32)
	within("--workers", float64(s.Workers), 1, limits.Workers)
	return errors.Join(problems...)
}
