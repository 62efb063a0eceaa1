package model

import (
	"math"

	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// steppedPlane is the plane chain as docs/model.md states it: every block,
// every step. With stages of one step and no floor it is the full method; with
// the paper's longer stages and floor it is the approx method.
//
// Its state is a row of blocks, each a vector over levels:
//
//	idle | waiting | stage 0 ... stage s-1 | due
//
// The stages hold the orders of age under m, and due those of age m.
type steppedPlane struct {
	*plane
	stages  []stage
	scratch []float64
}

// stage stands for some steps of the fixed delay. In each step one part in
// that many moves on, and suffers the failures of all of them as it does.
type stage struct {
	steps    int
	failures markov.Band
}

const (
	idleBlock = iota
	waitingBlock
	firstOrderBlock
)

func newSteppedPlane(pl *plane, stepsPerStage int) *steppedPlane {
	chain := &steppedPlane{plane: pl, scratch: pl.vector()}
	delay := pl.clock.direct.delaySteps
	if delay == 0 {
		return chain
	}
	count := max(1, int(math.Round(float64(delay)/float64(stepsPerStage))))
	short := stage{delay / count, pl.failures.Power(pl.arena, delay/count)}
	long := stage{short.steps + 1, short.failures.Then(pl.arena, &pl.failures)}
	for i := range count {
		if i < delay%count {
			chain.stages = append(chain.stages, long)
		} else {
			chain.stages = append(chain.stages, short)
		}
	}
	return chain
}

func (c *steppedPlane) blocks() int {
	if !c.policy.UsesDirect() {
		return 1
	}
	return firstOrderBlock + len(c.stages) + 1
}

func (c *steppedPlane) stepOperations() int { return c.blocks() * c.failures.Size() }

// period runs from just before one contact to just before the next.
func (c *steppedPlane) period(state []float64, steps int, watch *tally) {
	if c.policy.UsesIndirect() {
		for b := range c.blocks() {
			c.delivery.Apply(c.block(state, b), c.block(state, b))
		}
	}
	for step := range steps {
		ordered := c.order(state)
		if watch != nil {
			c.levelLaw(c.scratch, state)
			watch.record(step, c.scratch, ordered)
		}
		c.arrive(state)
		c.fail(state)
	}
}

// order moves idle planes at or under r_d to age 0, and returns their mass.
func (c *steppedPlane) order(state []float64) float64 {
	if !c.policy.UsesDirect() {
		return 0
	}
	low := c.block(state, idleBlock)[:c.ordering]
	ordered := markov.Sum(low)
	markov.AddScaled(c.block(state, firstOrderBlock)[:c.ordering], 1, low)
	clear(low)
	return ordered
}

// arrive delivers the direct launches of this step. Due orders that do not come join the waiting.
func (c *steppedPlane) arrive(state []float64) {
	if !c.policy.UsesDirect() {
		return
	}
	lead := c.clock.direct
	due, waiting := c.block(state, c.blocks()-1), c.block(state, waitingBlock)
	markov.Combine(c.scratch, lead.firstChance, due, lead.chance, waiting)
	c.receiveDirect(c.block(state, idleBlock), c.scratch)
	markov.Combine(waiting, 1-lead.firstChance, due, 1-lead.chance, waiting)
	clear(due)
}

// fail applies one step of failures, and ages the orders.
func (c *steppedPlane) fail(state []float64) {
	for b := range min(c.blocks(), firstOrderBlock) {
		c.failures.Apply(c.block(state, b), c.block(state, b))
	}
	for i := len(c.stages) - 1; i >= 0; i-- {
		here, next := c.block(state, firstOrderBlock+i), c.block(state, firstOrderBlock+i+1)
		moving := 1 / float64(c.stages[i].steps)
		c.stages[i].failures.Apply(c.scratch, here)
		markov.AddScaled(next, moving, c.scratch)
		markov.Scale(here, 1-moving)
	}
}

// approxFloor is the paper's lowest level: the lowest reorder point, less the
// failures of the slower channel's wait and a margin of some standard deviations.
func approxFloor(s Scenario, p Policy, c clock) int {
	level, days := s.Constellation.SatsPerPlane, 0.0
	if p.UsesDirect() {
		level, days = min(level, p.Direct.ReorderPoint), s.Direct.meanLeadDays()
	}
	if p.UsesIndirect() {
		level, days = min(level, p.Indirect.ReorderPoint), math.Max(days, c.periodDays())
	}
	failures := float64(level) * s.failuresPerDay() * days
	return int(math.Max(0, math.Floor(float64(level)-failures-s.Solver.Sigmas*math.Sqrt(failures))))
}
