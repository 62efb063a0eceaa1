package model

import (
	"context"
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

const (
	mostPeriods   = 6000
	fewestPeriods = 30
	mostPhases    = 256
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

// solveCoupled iterates the plane's state and the parking law together, from
// unlimited parking stock to their fixed point. Parking is nil if there is none.
func solveCoupled(ctx context.Context, pl *plane, chain planeChain, parking parkingChain, withPhases bool) (steadyState, error) {
	steps, levels, operations := pl.clock.stepsPerPeriod, 0, 0.0
	if parking != nil {
		levels, operations = pl.policy.Parking.topLevel()+1, parking.operations()
	} else {
		// Any number of steps is a period. One that outlasts a lead time settles sooner.
		steps = 32 + int(2*pl.scenario.Direct.meanLeadDays()/pl.clock.stepDays)
	}
	planeLength := chain.blocks() * markov.Padded(pl.states)
	operations += float64(steps)*float64(chain.stepOperations()) + 100*float64(planeLength)
	if operations*fewestPeriods > limits.SolveOperations {
		return steadyState{}, tooLarge("multiplications in one solve", operations*fewestPeriods, limits.SolveOperations)
	}

	result := steadyState{plane: pl, before: pl.vector()}
	state := pl.arena.Floats(planeLength + markov.Padded(levels))
	pl.restocked(state)
	if parking != nil {
		result.demand = pl.demandVector()
		state[planeLength+levels-1] = 1
	}
	var watch *tally
	period := func(state []float64) {
		planeState, stock := state[:planeLength], state[planeLength:][:levels]
		if parking != nil {
			pl.supplyFrom(stock)
		}
		chain.period(planeState, steps, watch)
		pl.levelLaw(result.before, planeState)
		markov.Scale(planeState, 1/markov.Sum(result.before))
		if parking != nil {
			pl.demandOf(result.demand, result.before)
			result.parking = parking.solve(result.demand)
			copy(stock, result.parking.beforeContact)
		}
	}

	// An error fades by about one satellite's chance of failing each period, so
	// the last change must be that much smaller than the error allowed.
	fading := math.Min(1, pl.scenario.failuresPerDay()*float64(steps)*pl.clock.stepDays)
	err := markov.Iteration{
		Map: period, Tolerance: math.Max(1e-10*fading, 1e-14), Memory: 40,
		MaxCalls: int(math.Min(mostPeriods, limits.SolveOperations/operations)),
	}.Run(ctx, pl.arena, state)
	if err != nil {
		return steadyState{}, err
	}

	watch = newTally(pl, withPhases && parking != nil)
	period(state)
	markov.Normalize(result.before)
	markov.Normalize(watch.sum)
	result.average, result.after, result.phases = watch.sum, watch.first, watch.phases
	result.ordersPerStep = math.Max(0, watch.orders/float64(steps))
	return result, nil
}

// tally gathers the start-of-step laws of one period.
type tally struct {
	plane      *plane
	first, sum []float64
	orders     float64
	// phaseSteps is the distance between the phases kept; 0 keeps none.
	phaseSteps int
	phases     []Phase
}

func newTally(pl *plane, withPhases bool) *tally {
	t := &tally{plane: pl, first: pl.vector(), sum: pl.vector()}
	if withPhases {
		t.phaseSteps = (pl.clock.stepsPerPeriod + mostPhases - 1) / mostPhases
	}
	return t
}

func (t *tally) record(step int, law []float64, ordered float64) {
	if step == 0 {
		copy(t.first, law)
	}
	markov.AddScaled(t.sum, 1, law)
	t.orders += ordered
	if t.phaseSteps > 0 && step%t.phaseSteps == 0 {
		t.phases = append(t.phases, Phase{float64(step) * t.plane.clock.stepDays, t.plane.byLevel(law)})
	}
}
