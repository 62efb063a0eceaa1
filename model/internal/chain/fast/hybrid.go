package fast

import (
	"context"
	"errors"

	"github.com/orbitspare/orbitspare/model/internal/chain"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// solveHybrid is the fast method with both channels, or with a direct channel
// that stand-downs hold up. Most hybrids that a search tries are an indirect
// policy whose direct channel is all but idle, so it starts from that policy.
// With slack the few periods that this saves are not worth it.
func solveHybrid(ctx context.Context, pl *chain.Plane, parking chain.ParkingChain) (chain.SteadyState, error) {
	var guess *chain.SteadyState
	if parking != nil && indirectLeads(pl) && pl.Slack <= 1 {
		alone := *pl
		alone.Policy.Direct, alone.Clock.Direct, alone.Ordering = chain.Reorder{}, chain.DirectLead{}, 0
		st, err := solveIndirect(ctx, &alone, parking)
		if err != nil && !errors.Is(err, markov.ErrUnsettled) {
			return st, err
		}
		if err == nil {
			if markov.Sum(st.Before[:pl.Ordering]) < pl.Loosened(idleShare)*markov.Sum(st.Demand[1:]) {
				return st, nil
			}
			guess = &st
		}
	}
	ring, err := newRingPlane(pl)
	if err != nil {
		return chain.SteadyState{}, err
	}
	st, err := chain.SolveCoupled(ctx, pl, ring, parking, chain.Hints{Guess: guess, Corrector: newCorrector(pl)})
	if err == nil {
		ring.setAverage(&st)
	}
	return st, err
}

// idleShare is the direct orders for each transfer under which no figure can show them.
const idleShare = 4e-12

// indirectLeads reports whether a plane that every contact refills would seldom order a direct launch.
func indirectLeads(pl *chain.Plane) bool {
	const seldom = 0.1
	failures := pl.Spec.FailuresPerDay * float64(pl.Spec.SatsPerPlane) * pl.Clock.PeriodDays()
	return markov.PoissonQuantile(failures, seldom) <= pl.Policy.Indirect.ReorderPoint-pl.Policy.Direct.ReorderPoint
}

// setAverage sets the average law and the rate of orders from the last run. The
// time spent at each level follows from the mass that falls past it, which is
// the run's net change plus what its arrivals lifted.
func (c *ringPlane) setAverage(st *chain.SteadyState) {
	// With fewer failures than these, a satellite in a step and a plane in a run, that mass drowns in rounding.
	const fewestInStep, fewestInRun = 1e-6, 0.01
	lead, steps := &c.Clock.Direct, float64(c.Clock.RunSteps)
	if inStep := c.Spec.FailuresPerDay * c.Clock.StepDays; inStep < fewestInStep || inStep*steps*float64(c.Spec.SatsPerPlane) < fewestInRun {
		st.RecordAverage()
		return
	}
	lifted, flow := c.Vector(), c.Vector()
	c.ReceiveDirect(lifted, c.arrived)
	markov.AddScaled(lifted, -1, c.arrived)
	st.After, st.Average = c.Vector(), c.Vector()
	copy(st.After, c.after)
	markov.Normalize(st.After)
	for state := range c.States - 1 {
		flow[state+1] = flow[state] + st.Before[state] - st.After[state] - lifted[state]
	}
	// Nothing falls past the lowest level, so it has the rest. Rounding must not give it more than can be there.
	most := st.After[0] + max(0, flow[1])
	if c.Ordering > 0 {
		outSteps := float64(lead.DelaySteps+2*lead.Queue.TickSteps) + 1/lead.Chance + lead.Queue.LongestDays()/c.Clock.StepDays
		most *= min(1, 2*(outSteps+1)/(1-lead.Lost)/steps)
	}
	c.Failures.Occupancy(st.Average, flow)
	markov.Combine(st.Average[1:], 1/steps, st.Average[1:], -1/steps, lifted[1:])
	st.Average[0] = min(1-markov.Sum(st.Average), most)
	markov.Normalize(st.Average)
	st.OrdersPerStep = max(0, markov.Sum(c.arrived)/steps)
}
