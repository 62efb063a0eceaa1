package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// leastDemand is added to the chance that a plane asks for one batch. A parking
// orbit that nobody draws on has no one steady state; this picks the limit of
// rare demand, in which the stock is even over r_p + 1 ... r_p + q_p.
const leastDemand = 1e-18

// parkingChain gives a parking orbit's steady state under a law of demand.
type parkingChain interface {
	// solve returns vectors that the next call overwrites.
	solve(demand []float64) parkingState
	operations() float64
}

// parkingState is a parking orbit in steady state, with its laws by batches.
type parkingState struct {
	beforeContact, average []float64
	ordersPerContact       float64
}

func newParkingChain(arena *markov.Arena, method Method, p Parking, c clock) (parkingChain, error) {
	var chain parkingChain
	if method == Full {
		stepped, err := newSteppedParking(arena, p, c)
		if err != nil {
			return nil, err
		}
		chain = stepped
	} else {
		chain = newEventParking(arena, p, c)
	}
	if operations := chain.operations() * fewestPeriods; operations > limits.SolveOperations {
		return nil, tooLarge("multiplications in one solve", operations, limits.SolveOperations)
	}
	return chain, nil
}

// ParkingLaw is the law over time of a parking orbit's stock, in batches, when
// the demand at each contact has the given law. Under the method [Full] it
// comes from the stepped chain, and otherwise from the event-based one.
func ParkingLaw(s Scenario, p Policy, demand []float64) ([]float64, error) {
	c, err := validClock(s, p)
	if err != nil {
		return nil, err
	}
	if !p.UsesIndirect() {
		return nil, &InputError{Key: "n_p", Problem: "the policy has no parking orbits", Cure: "give an indirect or hybrid policy"}
	}
	if sum := markov.Sum(demand); !(math.Abs(sum-1) < 1e-6) || slices.Min(demand) < 0 {
		return nil, &InputError{Key: "demand", Problem: fmt.Sprintf("is no law (its sum is %g)", sum), Cure: "give chances that sum to 1"}
	}
	arena := markov.NewArena()
	defer arena.Release()
	chain, err := newParkingChain(arena, s.Solver.Method, p.Parking, c)
	if err != nil {
		return nil, err
	}
	return slices.Clone(chain.solve(demand).average), nil
}

// draws is a law of demand as a parking orbit meets it.
type draws struct {
	// exactly and atLeast run one past the top level.
	exactly, atLeast []float64
	// most is the largest demand with a chance.
	most int
}

func newDraws(arena *markov.Arena, p Parking) draws {
	return draws{exactly: arena.Floats(p.topLevel() + 2), atLeast: arena.Floats(p.topLevel() + 2)}
}

func (d *draws) set(demand []float64) {
	last := len(d.exactly) - 1
	clear(d.exactly)
	for batches, chance := range demand {
		d.exactly[min(batches, last)] += chance
	}
	d.exactly[1] += leastDemand
	d.most = max(1, min(len(demand)-1, last))
	var tail float64
	for batches := last; batches >= 0; batches-- {
		tail += d.exactly[batches]
		d.atLeast[batches] = tail
	}
}

// leaves is the chance that a contact takes a stock down to left.
func (d *draws) leaves(stock, left int) float64 {
	if left == 0 {
		return d.atLeast[stock]
	}
	return d.exactly[stock-left]
}
