package fast

import (
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model/internal/chain"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// ringPlane is the fast form of the plane chain with a direct channel. Between
// contacts an order of age under m only suffers failures, so it rests in a
// ring and takes them all at once: a step costs the same whatever m is.
//
// Its state is the blocks idle | waiting | age 1 ... age m | queue. Age 0 is
// empty just before a contact.
type ringPlane struct {
	*chain.Plane
	steps  *markov.Feedback
	powers []markov.Band // failures of 0, 1, ... steps
	// tick and lastTick are the failures between two ticks of the queue.
	tick, lastTick markov.Band

	// after is the law of the level at the start of the last run, and arrived
	// sums the orders that ended in it, by level.
	after, arrived []float64
	law            []float64
	// seen holds idle, waiting and the arrivals of a stretch, when they were last looked at.
	seen []float64
}

func newRingPlane(pl *chain.Plane) (*ringPlane, error) {
	lead, arena := &pl.Clock.Direct, pl.Arena
	c := &ringPlane{Plane: pl, after: pl.Vector(), arrived: pl.Vector(), law: pl.Vector(), seen: arena.Floats(3 * markov.Padded(pl.States))}
	c.powers = make([]markov.Band, 1, min(lead.DelaySteps, pl.Clock.RunSteps)+1)
	c.powers[0] = pl.Failures.Power(arena, 0)
	for stored := 0; len(c.powers) < cap(c.powers); {
		next := c.powers[len(c.powers)-1].Then(arena, &pl.Failures)
		if stored += next.Size(); stored > limits.StoredFloats {
			return nil, chain.TooLarge("stored transition chances", float64(stored), limits.StoredFloats)
		}
		c.powers = append(c.powers, next)
	}
	if steps := lead.Queue.TickSteps; steps > 0 {
		leftOver := pl.Failures.Power(arena, pl.Clock.RunSteps%steps)
		c.tick = pl.Failures.Power(arena, steps)
		c.lastTick = c.tick.Then(arena, &leftOver)
	}
	onTime := 1 - lead.Queue.Joins
	c.steps = markov.NewFeedback(arena, &pl.Failures, c.ahead(lead.DelaySteps), lead.DelaySteps, pl.Ordering, pl.Policy.Direct.OrderSize, markov.FeedbackShares{
		DueBack: onTime * lead.FirstChance, DueWaits: onTime * (1 - lead.FirstChance), DueDiverted: lead.Queue.Joins,
		WaitingBack: lead.Chance, WaitingWaits: 1 - lead.Chance, BackRises: 1 - lead.Lost, BackStays: lead.Lost,
	})
	c.steps.Diverted = pl.Vector()
	return c, nil
}

func (c *ringPlane) Blocks() int {
	return chain.FirstOrderBlock + c.Clock.Direct.DelaySteps + c.Clock.Direct.Queue.Blocks()
}

func (c *ringPlane) StepOperations() int {
	operations := c.steps.StepOperations()
	if queue := &c.Clock.Direct.Queue; queue.TickSteps > 0 {
		operations += queue.Blocks() * c.tick.Size() / queue.TickSteps
	}
	return operations
}

func (c *ringPlane) aged(state []float64, age int) []float64 {
	return c.Block(state, chain.FirstOrderBlock+age-1)
}

func (c *ringPlane) Steps(state []float64, run chain.Run) {
	f, delay, period := c.steps, c.Clock.Direct.DelaySteps, c.Clock.RunSteps
	f.Free, f.Waiting = c.Block(state, chain.IdleBlock), c.Block(state, chain.WaitingBlock)
	f.SetThreshold(run.Ordering)
	clear(f.Diverted)
	clear(f.Returned)
	clear(c.arrived)
	c.LevelLaw(c.after, state)

	// An order that falls due in this period takes the rest of its failures now. The others take theirs at the end.
	fresh := f.Delayed(delay)
	clear(fresh)
	copy(fresh, f.Free[:run.Ordering])
	clear(f.Free[:run.Ordering])
	ordered := markov.Sum(fresh)
	c.ahead(delay).Apply(fresh, fresh)
	for age := 1; age <= delay; age++ {
		c.ahead(delay-age).Apply(f.Delayed(delay-age), c.aged(state, age))
	}

	if run.Watch != nil {
		c.watch(state, run, ordered)
	} else {
		c.runToEnd(state)
	}
	if run.Steps < period {
		return
	}
	markov.AddScaled(f.Free, 1, f.Delayed(delay)) // a contact comes before the last step's orders
	for age := 1; age <= delay; age++ {
		c.powers[min(age, period)].Apply(c.aged(state, age), f.Delayed(delay-age))
	}
}

// ahead is the failures until the given step, or none if the period ends first.
func (c *ringPlane) ahead(step int) *markov.Band {
	if step >= c.Clock.RunSteps {
		return &c.powers[0]
	}
	return &c.powers[step]
}

// advance runs from one step of the period to another.
func (c *ringPlane) advance(state []float64, from, to int) {
	queue, delay := &c.Clock.Direct.Queue, c.Clock.Direct.DelaySteps
	// Orders placed from the end of this step on are still out at the contact.
	lastOrders := c.Clock.RunSteps - delay - 1
	for from < to {
		tick := queue.NextTick(from)
		end := min(to, tick)
		if from < lastOrders {
			end = min(end, lastOrders)
		}
		c.steps.Run(end-from, from < lastOrders)
		if from = end; end == tick {
			c.tickQueue(state, end == c.Clock.RunSteps)
		}
	}
	markov.AddScaled(c.arrived, 1, c.steps.Returned)
}

// tickQueue gives the queue the failures of the steps since its last tick, and moves it on.
func (c *ringPlane) tickQueue(state []float64, last bool) {
	failures, first := &c.tick, chain.FirstOrderBlock+c.Clock.Direct.DelaySteps
	if last {
		failures = &c.lastTick
	}
	for b := first; b < c.Blocks(); b++ {
		failures.Apply(c.Block(state, b), c.Block(state, b))
	}
	c.Clock.Direct.Queue.Tick(c.steps.Waiting, state[first*len(c.law):], c.steps.Diverted)
}

// watch runs step by step. The law of the level moves only by arrivals and failures.
func (c *ringPlane) watch(state []float64, run chain.Run, ordered float64) {
	copy(c.law, c.after)
	for step := range run.Steps {
		run.Watch(step, c.law, ordered)
		c.advance(state, step, step+1)
		arriving := c.steps.Returned
		markov.AddScaled(c.law, -1, arriving)
		c.ReceiveDirect(c.law, arriving)
		c.Failures.Apply(c.law, c.law)
		clear(arriving)
		ordered = markov.Sum(c.steps.Delayed(c.Clock.Direct.DelaySteps)[:run.Ordering])
	}
}

// runToEnd runs a period. In a long one the plane settles to its law under the
// direct channel alone; stretches that would only repeat the last are skipped.
func (c *ringPlane) runToEnd(state []float64) {
	const failuresInStretch, alikeStretches = 2, 2
	lead, period := &c.Clock.Direct, c.Clock.RunSteps
	failuresPerStep := c.Spec.FailuresPerDay * c.Clock.StepDays * float64(c.Spec.SatsPerPlane)
	unit := max(1, lead.Queue.TickSteps)
	stretch := (max(lead.DelaySteps+1, int(min(failuresInStretch/failuresPerStep, float64(period))))/unit + 1) * unit
	step := 0
	for left, alike := (period-lead.DelaySteps-1-2*unit)/stretch, 0; left > alikeStretches-alike; left-- {
		c.advance(state, step, step+stretch)
		step += stretch
		if alike++; !c.repeats() {
			alike = 0
		}
		if alike == alikeStretches {
			markov.AddScaled(c.arrived, float64(left-1), c.steps.Returned)
			step += (left - 1) * stretch
			c.Arena.Operations -= float64((left-1)*stretch) * float64(c.StepOperations())
			left = 0
		}
		clear(c.steps.Returned)
	}
	c.advance(state, step, period)
}

// repeats reports whether the plane is as it was when last asked.
func (c *ringPlane) repeats() bool {
	const relative, absolute = 1e-12, 1e-24
	same := true
	for b, now := range [...][]float64{c.steps.Free, c.steps.Waiting, c.steps.Returned} {
		before := c.Block(c.seen, b)
		for state := 0; state < c.States && same; state++ {
			same = math.Abs(now[state]-before[state]) <= c.Loosened(relative*math.Abs(now[state])+absolute)
		}
		copy(before, now)
	}
	return same
}
