package model

import (
	"context"

	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// solveIndirect is the fast method without a direct channel. A period is then
// k steps of failures and a delivery, so the plane's law comes by elimination
// and only the parking law is iterated.
func solveIndirect(ctx context.Context, pl *plane, parking parkingChain, withPhases bool) (steadyState, error) {
	steps := pl.clock.stepsPerPeriod
	decay := pl.failures.Power(pl.arena, steps)
	decayRows, period := markov.NewDense(pl.arena, pl.states), markov.NewDense(pl.arena, pl.states)
	for from := range pl.states {
		row := decayRows.Row(from)
		for to := range from + 1 {
			row[to] = decay.At(from, to)
		}
	}

	result := steadyState{plane: pl, after: pl.vector(), before: pl.vector(), demand: pl.demandVector()}
	levels := pl.policy.Parking.topLevel() + 1
	stock := pl.arena.Vector(levels)
	pl.restocked(result.after)
	answer := func(stock []float64) {
		decay.Apply(result.before, result.after)
		pl.demandOf(result.demand, result.before)
		result.parking = parking.solve(result.demand)
		copy(stock, result.parking.beforeContact)
	}
	answer(stock)

	operations := float64(pl.states)*float64(decay.Size()) + parking.operations()
	err := markov.Iteration{
		Map: func(stock []float64) {
			markov.Normalize(stock)
			pl.supplyFrom(stock[:levels])
			for from := range pl.states {
				pl.delivery.Apply(period.Row(from), decayRows.Row(from))
			}
			period.Stationary(result.after)
			answer(stock)
		},
		Tolerance: 1e-12, Memory: 5, MaxCalls: callsWithin(80, operations), Operations: operations,
	}.Run(ctx, pl.arena, stock)
	if err != nil {
		return steadyState{}, err
	}

	result.average = pl.vector()
	result.averageOfDecay(&decay, pl.vector())
	if withPhases {
		watch, law := newTally(pl, true), pl.vector()
		copy(law, result.after)
		for step := range steps {
			watch.record(step, law, 0)
			pl.failures.Apply(law, law)
		}
		result.phases = watch.phases
	}
	return result, nil
}

// averageOfDecay sets the average law of a period in which the plane only
// fails. The time spent at each level follows from the mass that falls past it.
func (st steadyState) averageOfDecay(decay *markov.Band, flow []float64) {
	clear(flow)
	clear(st.average)
	decay.Crossings(flow, st.after)
	st.plane.failures.Occupancy(st.average, flow)
	markov.Scale(st.average, 1/float64(st.plane.clock.stepsPerPeriod))
	st.average[0] = min(max(1-markov.Sum(st.average), st.after[0]), st.before[0])
}
