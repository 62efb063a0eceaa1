package model

import "github.com/orbitspare/orbitspare/model/internal/markov"

// solveDirect is the fast method without parking orbits. It watches the chain
// only when an order is placed, which leaves a few states and no iteration.
func solveDirect(pl *plane) steadyState {
	lead := pl.clock.direct
	delayed := pl.failures.Power(pl.arena, lead.delaySteps)
	due, waiting, idle := pl.vector(), pl.vector(), pl.vector()
	arriving, received := pl.vector(), pl.vector()

	// cycle follows the orders in placed to the next ones. On the way it leaves
	// the steps spent in due, waiting and idle.
	cycle := func(placed []float64) {
		delayed.Apply(due, placed)
		pl.failures.Apply(waiting, due)
		markov.Scale(waiting, 1-lead.firstChance)
		pl.failures.Visits(waiting, lead.chance, 0)
		markov.Combine(arriving, lead.firstChance, due, lead.chance, waiting)
		clear(received)
		pl.receiveDirect(received, arriving)
		pl.failures.Apply(idle, received)
		pl.failures.Visits(idle, 0, pl.ordering)
		markov.AddScaled(received, 1, idle)
		pl.failures.Apply(placed, received)
		clear(placed[pl.ordering:])
	}

	orders, placed := markov.NewDense(pl.arena, pl.ordering), pl.vector()
	for state := range pl.ordering {
		clear(placed)
		placed[state] = 1
		cycle(placed)
		copy(orders.Row(state), placed[:pl.ordering])
	}
	orders.Stationary(placed)
	// The triangular solves do not run on vectors, and weigh accordingly.
	pl.arena.Operations += float64(pl.ordering) * float64(40*pl.failures.Size()+delayed.Size())

	steps, aging := pl.vector(), pl.vector()
	copy(aging, placed)
	for range lead.delaySteps {
		markov.AddScaled(steps, 1, aging)
		pl.failures.Apply(aging, aging)
	}
	cycle(placed)
	for _, block := range [][]float64{due, waiting, idle} {
		markov.AddScaled(steps, 1, block)
	}
	ordersPerStep := 1 / markov.Sum(steps)
	markov.Normalize(steps)
	return steadyState{plane: pl, average: steps, before: steps, ordersPerStep: ordersPerStep}
}
