package chain

import (
	"context"
	"errors"
	"math"

	"github.com/orbitspare/orbitspare/model/internal/markov"
)

const (
	// accuracy is the error allowed in the laws. Their means can be some ten times as far off.
	accuracy    = 1e-10
	mostPeriods = 2000
	// Under this many failures in a plane, a period's change drowns in rounding.
	rareFailuresPerPeriod = 0.01
)

// Hints shorten an iteration without moving its fixed point. Either may be nil.
type Hints struct {
	// Guess is a solved plane without a direct channel, to start from.
	Guess     *SteadyState
	Corrector Corrector
}

// Corrector moves the image of a plane's state further towards the fixed point,
// by an amount that is zero if the two are equal. Stockout is what the contact met.
type Corrector interface {
	Correct(image, state []float64, stockout float64)
	// RoughPeriod is a quick stand-in for a period, from a state in which no order is out.
	RoughPeriod(state []float64)
}

// failureChance is about the chance that one satellite fails in a period.
func (c *coupled) failureChance() float64 {
	return math.Min(1, c.Spec.FailuresPerDay*float64(c.steps)*c.Clock.StepDays)
}

// settleSomehow tries the iterations in turn. Each is the fallback of the one before.
func (c *coupled) settleSomehow(ctx context.Context, hints Hints) (state []float64, err error) {
	fails := func(iteration markov.Iteration, start []float64) bool {
		state, err = start, iteration.Run(ctx, c.Arena, start)
		return errors.Is(err, markov.ErrUnsettled)
	}
	if c.failureChance()*float64(c.Spec.SatsPerPlane) < rareFailuresPerPeriod {
		if fails(c.byLevels(), c.start(nil)) {
			fails(c.byPeriods(), c.start(nil))
		}
		return state, err
	}
	start := c.start(hints.Guess)
	if hints.Corrector != nil {
		if !fails(c.corrected(hints, start), start) {
			return state, err
		}
		start = c.start(nil)
	}
	if fails(c.byPeriods(), start) {
		fails(c.byLevels(), c.start(nil))
	}
	return state, err
}

// byPeriods runs period after period. At worst an error fades by failureChance
// in each, so the last change must be that much smaller than the error allowed.
// In a plane that is kept near its size it fades as the plane uses up an
// order; fast counts on that until the iteration shows otherwise.
func (c *coupled) byPeriods() markov.Iteration {
	fading := c.failureChance()
	if c.Spec.Method == Fast {
		fading = max(fading, min(1, fading*float64(c.Spec.SatsPerPlane))/float64(max(c.Policy.Direct.OrderSize, c.Policy.Indirect.OrderSize)))
	}
	return markov.Iteration{
		Map:       c.period,
		Tolerance: math.Max(c.Loosened(accuracy)*fading, 1e-15), Accuracy: c.Loosened(accuracy), Memory: 40,
		MaxCalls: CallsWithin(mostPeriods, c.operations), Operations: c.operations,
	}
}

// corrected is byPeriods with a correction after each. It soon gives up if that does not help.
// A start with no guess behind it is first moved to the steady state of the rough periods.
func (c *coupled) corrected(hints Hints, start []float64) markov.Iteration {
	const mostCalls = 40
	iteration, last := c.byPeriods(), c.Arena.Floats(c.planeLength)
	iteration.MaxCalls = min(iteration.MaxCalls, mostCalls)
	// A corrected change already counts its slow spread over an order's levels.
	iteration.Tolerance = c.Loosened(accuracy) * min(1, c.failureChance()*float64(c.Spec.SatsPerPlane))
	mapBy := func(period func([]float64), state []float64) {
		copy(last, state)
		c.readParking(state)
		period(state[:c.planeLength])
		hints.Corrector.Correct(state[:c.planeLength], last, state[c.planeLength])
		c.solveParking(state)
	}
	iteration.Map = func(state []float64) { mapBy(c.planePeriod, state) }
	if hints.Guess == nil {
		mapBy(hints.Corrector.RoughPeriod, start)
	}
	return iteration
}

// byLevels is for a plane that hardly changes in a period. It runs the period
// from each level apart, solves the chain between levels by elimination, and
// iterates only on how each level's mass is spread over the blocks.
func (c *coupled) byLevels() markov.Iteration {
	length := markov.Padded(c.States)
	between, weights, part := markov.NewDense(c.Arena, c.States), c.Vector(), c.Arena.Floats(c.planeLength)
	step := func(state []float64) {
		planeState := state[:c.planeLength]
		markov.Normalize(planeState)
		markov.Normalize(state[c.planeLength:])
		c.readParking(state)
		c.LevelLaw(weights, planeState)
		for level, mass := range weights[:c.States] {
			if mass < 1e-200 {
				planeState[level], mass = 1, 1 // an unvisited level is taken as idle
			}
			clear(part)
			for i := level; i < len(part); i += length {
				planeState[i] /= mass
				part[i] = planeState[i]
			}
			c.planePeriod(part)
			c.LevelLaw(between.Row(level), part)
		}
		between.Stationary(weights)
		for i := range planeState {
			planeState[i] *= weights[i%length]
		}
		c.planePeriod(planeState)
		c.solveParking(state)
	}
	operations := c.operations * float64(c.States+1)
	return markov.Iteration{Map: step, Tolerance: 1e-11, Accuracy: accuracy, Memory: 8, MaxCalls: CallsWithin(mostPeriods/10, operations), Operations: operations}
}
