package model

import (
	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// ringPlane is the fast form of the plane chain with both channels. Between
// contacts an order of age under m only suffers failures, so it rests in a
// ring and takes them all at once: a step costs the same whatever m is.
//
// Its state is the blocks idle | waiting | age 1 ... age m. Age 0 is empty
// just before a contact.
type ringPlane struct {
	*plane
	powers        []markov.Band // failures of 0, 1, ... steps
	ring          []float64     // the order in slot i is due at steps i, i + m + 1, ...
	arriving, sum []float64
}

func newRingPlane(pl *plane) (*ringPlane, error) {
	delay := pl.clock.direct.delaySteps
	c := &ringPlane{plane: pl, arriving: pl.vector(), sum: pl.vector()}
	c.powers = make([]markov.Band, 1, min(delay, pl.clock.stepsPerPeriod)+1)
	c.powers[0] = pl.failures.Power(pl.arena, 0)
	for stored := 0; len(c.powers) < cap(c.powers); {
		next := c.powers[len(c.powers)-1].Then(pl.arena, &pl.failures)
		if stored += next.Size(); stored > limits.StoredFloats {
			return nil, tooLarge("stored transition chances", float64(stored), limits.StoredFloats)
		}
		c.powers = append(c.powers, next)
	}
	c.ring = pl.arena.Floats((delay + 1) * len(c.sum))
	return c, nil
}

func (c *ringPlane) blocks() int { return firstOrderBlock + c.clock.direct.delaySteps }

func (c *ringPlane) stepOperations() int {
	return 3*c.failures.Size() + c.powers[len(c.powers)-1].Size()/2
}

func (c *ringPlane) period(state []float64, steps int, watch *tally) {
	lead := c.clock.direct
	delay := lead.delaySteps
	idle, waiting := c.block(state, idleBlock), c.block(state, waitingBlock)
	c.delivery.Apply(idle, idle)
	c.delivery.Apply(waiting, waiting)
	for age := 1; age <= delay; age++ {
		c.delivery.Apply(c.block(c.ring, delay-age), c.block(state, firstOrderBlock+age-1))
	}
	fresh := c.block(c.ring, delay)
	clear(fresh)
	if watch != nil {
		c.levelLaw(c.sum, c.ring)
		markov.AddScaled(c.sum, 1, idle)
		markov.AddScaled(c.sum, 1, waiting)
	}

	for step, slot := 0, 0; step < steps; step++ {
		copy(fresh, idle[:c.ordering])
		clear(idle[:c.ordering])
		if watch != nil {
			watch.record(step, c.sum, markov.Sum(fresh[:c.ordering]))
		}
		due := c.block(c.ring, slot)
		if step < delay {
			c.powers[step].Apply(due, due)
		} else {
			c.powers[delay].ApplyBelow(due, due, c.ordering)
		}
		markov.Combine(c.arriving, lead.firstChance, due, lead.chance, waiting)
		markov.Combine(waiting, 1-lead.firstChance, due, 1-lead.chance, waiting)
		c.receiveDirect(idle, c.arriving)
		c.failures.Apply(waiting, waiting)
		c.failures.Apply(idle, idle)
		if watch != nil {
			markov.AddScaled(c.sum, -1, c.arriving)
			c.receiveDirect(c.sum, c.arriving)
			c.failures.Apply(c.sum, c.sum)
		}
		if step < delay {
			clear(due[c.ordering:]) // it held an order that a contact had lifted
		}
		fresh = due
		if slot++; slot > delay {
			slot = 0
		}
	}

	for age := 1; age <= delay; age++ {
		c.powers[min(age, steps)].Apply(c.block(state, firstOrderBlock+age-1), c.block(c.ring, (steps+delay-age)%(delay+1)))
	}
}
