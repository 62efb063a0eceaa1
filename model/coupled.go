package model

import (
	"context"
	"errors"
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

const (
	mostPeriods   = 2000
	fewestPeriods = 30
	// Under this many failures in a plane, a period's change drowns in rounding.
	rareFailuresPerPeriod = 0.01
)

// planeChain is a plane chain that is solved by running it, period after period.
type planeChain interface {
	// blocks is the number of level vectors in a state; the first is idle.
	blocks() int
	// period runs a state from just before one contact to just before the next.
	period(state []float64, steps int, watch *tally)
	stepOperations() int
}

func (pl *plane) block(state []float64, index int) []float64 {
	length := markov.Padded(pl.states)
	return state[index*length:][:length]
}

// levelLaw sets law to the sum of a state's blocks.
func (pl *plane) levelLaw(law, state []float64) {
	clear(law)
	for ; len(state) > 0; state = state[len(law):] {
		markov.AddScaled(law, 1, state)
	}
}

// coupled is the plane chain and the parking chain, run together. Its state is
// the plane chain's, followed by the parking law that the next contact meets.
type coupled struct {
	*plane
	chain   planeChain
	parking parkingChain // nil without parking orbits

	steps, planeLength, stockLevels int
	operations                      float64 // in one period
	result                          steadyState
}

// solveCoupled iterates from unlimited parking stock to the fixed point.
func solveCoupled(ctx context.Context, pl *plane, chain planeChain, parking parkingChain, withPhases bool) (steadyState, error) {
	c := &coupled{
		plane: pl, chain: chain, parking: parking, steps: pl.clock.stepsPerPeriod,
		planeLength: chain.blocks() * markov.Padded(pl.states), result: steadyState{plane: pl, before: pl.vector()},
	}
	if parking != nil {
		c.stockLevels, c.operations, c.result.demand = pl.policy.Parking.topLevel()+1, parking.operations(), pl.demandVector()
	} else {
		// Any number of steps is a period. One that outlasts a lead time settles sooner.
		c.steps = 32 + int(2*pl.scenario.Direct.meanLeadDays()/pl.clock.stepDays)
	}
	c.operations += float64(c.steps)*float64(chain.stepOperations()) + 100*float64(c.planeLength)
	if c.operations*fewestPeriods > limits.SolveOperations {
		return steadyState{}, tooLarge("multiplications in one solve", c.operations*fewestPeriods, limits.SolveOperations)
	}

	// Each way is the other's fallback.
	first, second := c.byPeriods, c.byLevels
	if c.failureChance()*float64(pl.scenario.Constellation.SatsPerPlane) < rareFailuresPerPeriod {
		first, second = second, first
	}
	state, err := c.settle(ctx, first())
	if errors.Is(err, markov.ErrUnsettled) {
		state, err = c.settle(ctx, second())
	}
	if err != nil {
		return steadyState{}, err
	}

	watch := newTally(pl, withPhases && parking != nil)
	c.period(state, watch)
	markov.Normalize(c.result.before)
	markov.Normalize(watch.sum)
	c.result.average, c.result.after, c.result.phases = watch.sum, watch.first, watch.phases
	c.result.ordersPerStep = math.Max(0, watch.orders/float64(c.steps))
	return c.result, nil
}

// failureChance is about the chance that one satellite fails in a period.
func (c *coupled) failureChance() float64 {
	return math.Min(1, c.scenario.failuresPerDay()*float64(c.steps)*c.clock.stepDays)
}

func (c *coupled) settle(ctx context.Context, iteration markov.Iteration) ([]float64, error) {
	state := c.arena.Floats(c.planeLength + markov.Padded(c.stockLevels))
	c.restocked(state)
	if c.parking != nil {
		state[c.planeLength+c.stockLevels-1] = 1
	}
	return state, iteration.Run(ctx, c.arena, state)
}

func (c *coupled) period(state []float64, watch *tally) {
	c.readParking(state)
	c.chain.period(state[:c.planeLength], c.steps, watch)
	c.solveParking(state)
}

func (c *coupled) readParking(state []float64) {
	if c.parking != nil {
		c.supplyFrom(state[c.planeLength:][:c.stockLevels])
	}
}

// solveParking brings the parking law in line with the plane's demand.
func (c *coupled) solveParking(state []float64) {
	c.levelLaw(c.result.before, state[:c.planeLength])
	markov.Scale(state[:c.planeLength], 1/markov.Sum(c.result.before))
	if c.parking != nil {
		c.demandOf(c.result.demand, c.result.before)
		c.result.parking = c.parking.solve(c.result.demand)
		copy(state[c.planeLength:], c.result.parking.beforeContact)
	}
}

// byPeriods runs period after period. An error fades by about failureChance
// in each, so the last change must be that much smaller than the error allowed.
func (c *coupled) byPeriods() markov.Iteration {
	return markov.Iteration{
		Map:       func(state []float64) { c.period(state, nil) },
		Tolerance: math.Max(1e-10*c.failureChance(), 1e-15), Memory: 40,
		MaxCalls: callsWithin(mostPeriods, c.operations), Operations: c.operations,
	}
}

// byLevels is for a plane that hardly changes in a period. It runs the period
// from each level apart, solves the chain between levels by elimination, and
// iterates only on how each level's mass is spread over the blocks.
func (c *coupled) byLevels() markov.Iteration {
	length := markov.Padded(c.states)
	between, weights, part := markov.NewDense(c.arena, c.states), c.vector(), c.arena.Floats(c.planeLength)
	step := func(state []float64) {
		planeState := state[:c.planeLength]
		markov.Normalize(planeState)
		markov.Normalize(state[c.planeLength:])
		c.readParking(state)
		c.levelLaw(weights, planeState)
		for level, mass := range weights[:c.states] {
			if mass < 1e-200 {
				planeState[level], mass = 1, 1 // an unvisited level is taken as idle
			}
			clear(part)
			for i := level; i < len(part); i += length {
				planeState[i] /= mass
				part[i] = planeState[i]
			}
			c.chain.period(part, c.steps, nil)
			c.levelLaw(between.Row(level), part)
		}
		between.Stationary(weights)
		for i := range planeState {
			planeState[i] *= weights[i%length]
		}
		c.chain.period(planeState, c.steps, nil)
		c.solveParking(state)
	}
	operations := c.operations * float64(c.states+1)
	return markov.Iteration{Map: step, Tolerance: 1e-11, Memory: 8, MaxCalls: callsWithin(mostPeriods/10, operations), Operations: operations}
}

// callsWithin is the most calls of this size that one solve may make.
func callsWithin(most int, operations float64) int {
	return int(math.Min(float64(most), limits.SolveOperations/operations))
}
