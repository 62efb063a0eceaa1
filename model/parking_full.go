package model

import (
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// steppedParking is the parking chain of the full method. Its state, just
// after a contact, is the stock and the age of the order, if one is out.
type steppedParking struct {
	policy Parking
	// ages has an entry for each age, in contacts, that an order can have. The
	// last stands for all those past the fixed delay.
	ages   []leadStep
	states int

	draws  draws
	period markov.Dense
	law    []float64
	result parkingState
}

func newSteppedParking(arena *markov.Arena, p Parking, c clock) (*steppedParking, error) {
	ages := c.indirect.delaySteps/c.parkingSteps + 2
	states := ages*(p.ReorderPoint+1) + p.OrderSize
	if states > limits.DenseStates {
		return nil, tooLarge("states of the parking chain", float64(states), limits.DenseStates)
	}
	chain := &steppedParking{
		policy: p, states: states, draws: newDraws(arena, p), period: markov.NewDense(arena, states), law: arena.Vector(states),
		result: parkingState{beforeContact: arena.Floats(p.topLevel() + 1), average: arena.Floats(p.topLevel() + 1)},
	}
	for age := range ages {
		chain.ages = append(chain.ages, stepOrder(c.indirect, age*c.parkingSteps, c.parkingSteps))
	}
	return chain, nil
}

// stepOrder follows an order of the given age, step by step, to the next contact.
func stepOrder(lead indirectLead, age, steps int) leadStep {
	whole := leadStep{stays: 1}
	for end := age + steps; age < end; age++ {
		step := leadStep{stays: 1, shareOut: 1}
		if age == lead.delaySteps {
			step = lead.first
		} else if age > lead.delaySteps {
			step = lead.later
		}
		whole.shareOut += whole.stays * step.shareOut / float64(steps)
		whole.arrives += whole.stays * step.arrives
		whole.stays *= step.stays
	}
	return whole
}

func (c *steppedParking) operations() float64 { return math.Pow(float64(c.states), 3) / 10 }

// ordered and idle number the states. An order is out only at r_p or under,
// and just after a contact one always is.
func (c *steppedParking) ordered(age, stock int) int { return age*(c.policy.ReorderPoint+1) + stock }

func (c *steppedParking) idle(stock int) int {
	if stock <= c.policy.ReorderPoint {
		return c.ordered(0, stock)
	}
	return c.states - 1 - (c.policy.topLevel() - stock)
}

func (c *steppedParking) solve(demand []float64) parkingState {
	c.draws.set(demand)
	c.period.Clear()
	meetIdle := func(row []float64, stock int, chance float64) {
		for left := range stock + 1 {
			row[c.idle(left)] += chance * c.draws.leaves(stock, left)
		}
	}
	for stock := c.policy.ReorderPoint + 1; stock <= c.policy.topLevel(); stock++ {
		meetIdle(c.period.Row(c.idle(stock)), stock, 1)
	}
	for age, order := range c.ages {
		for stock := range c.policy.ReorderPoint + 1 {
			row := c.period.Row(c.ordered(age, stock))
			meetIdle(row, stock+c.policy.OrderSize, order.arrives)
			for left := range stock + 1 {
				row[c.ordered(min(age+1, len(c.ages)-1), left)] += order.stays * c.draws.leaves(stock, left)
			}
		}
	}
	c.period.Stationary(c.law)

	before, average := c.result.beforeContact, c.result.average
	clear(before)
	copy(before[c.policy.ReorderPoint+1:], c.law[c.idle(c.policy.ReorderPoint+1):])
	copy(average, before)
	for age, order := range c.ages {
		for stock := range c.policy.ReorderPoint + 1 {
			mass := c.law[c.ordered(age, stock)]
			before[stock] += mass * order.stays
			before[stock+c.policy.OrderSize] += mass * order.arrives
			average[stock] += mass * order.shareOut
			average[stock+c.policy.OrderSize] += mass * math.Max(0, 1-order.shareOut)
		}
	}
	c.result.ordersPerContact = markov.Sum(c.law[:c.policy.ReorderPoint+1])
	return c.result
}
