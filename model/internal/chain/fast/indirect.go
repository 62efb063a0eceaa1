package fast

import (
	"context"
	"math"

	"github.com/orbitspare/orbitspare/model/internal/chain"
	"github.com/orbitspare/orbitspare/model/internal/chain/full"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// solveIndirect is the fast method without a direct channel. A period is then
// one matrix of failures and a delivery, so the plane's law under a parking law
// is quick to find, and only the parking law is iterated.
func solveIndirect(ctx context.Context, pl *chain.Plane, parking chain.ParkingChain) (chain.SteadyState, error) {
	plane := newIndirectPlane(pl)
	result := chain.SteadyState{Plane: pl, After: plane.after, Before: plane.before, Demand: pl.DemandVector()}
	levels := pl.Policy.Parking.TopLevel() + 1
	stock := pl.Arena.Vector(levels)
	pl.Restocked(plane.after)
	answer := func(stock []float64) {
		plane.decay.Apply(plane.before, plane.after)
		pl.DemandOf(result.Demand, plane.before)
		result.Parking = parking.Solve(result.Demand)
		copy(stock, result.Parking.BeforeContact)
	}
	answer(stock)

	err := markov.Iteration{
		Map: func(stock []float64) {
			markov.Normalize(stock)
			pl.SupplyFrom(stock[:levels])
			plane.solve()
			answer(stock)
		},
		Tolerance: pl.Loosened(1e-11), Accuracy: pl.Loosened(2e-11), Memory: 5, Operations: parking.Operations(),
		MaxCalls: chain.CallsWithin(80, float64(pl.States)*float64(plane.decay.Size())+parking.Operations()),
	}.Run(ctx, pl.Arena, stock)
	if err != nil {
		return chain.SteadyState{}, err
	}
	markov.Normalize(plane.before)
	result.Average = pl.Vector()
	result.AverageOfDecay(&plane.decay, pl.Vector())
	result.Chain, result.State = full.NewPlane(pl, 1), plane.before
	return result, nil
}

// indirectPlane finds the law that failures and a given delivery leave unchanged.
type indirectPlane struct {
	*chain.Plane
	decay         markov.Band // the failures of a period
	after, before []float64

	// A delivery keeps a level's remainder by q_i, so only failures mix those, and
	// slowly. remainders stands in for that part of the chain, if iterates is set.
	iterates     bool
	remainders   markov.Cycle
	next, change []float64

	decayRows, period *markov.Dense // made when first needed
}

func newIndirectPlane(pl *chain.Plane) indirectPlane {
	// Elimination is as quick on few levels, and keeps its accuracy however rare failures are.
	const fewLevels, rareFailures = 16, 0.02
	p := indirectPlane{Plane: pl, after: pl.Vector(), before: pl.Vector()}
	failures := pl.Spec.FailuresPerDay * float64(pl.Spec.SatsPerPlane) * pl.Clock.PeriodDays()
	if failures < rareFailures {
		p.decay = pl.Failures.Power(pl.Arena, pl.Clock.StepsPerPeriod)
		return p
	}
	p.decay = pl.Failures.RoughPower(pl.Arena, pl.Clock.StepsPerPeriod)
	if pl.States > fewLevels {
		batch := pl.Policy.Indirect.OrderSize
		p.next, p.change = pl.Vector(), pl.Arena.Floats(batch)
		middle := p.firstServed() + batch/2
		for to := range middle + 1 {
			p.change[(batch-(middle-to)%batch)%batch] += p.decay.At(middle, to)
		}
		p.remainders, p.iterates = markov.NewCycle(pl.Arena, p.change)
	}
	return p
}

// firstServed is the lowest of the q_i states in which a plane ends up that gets all it asks for.
func (p *indirectPlane) firstServed() int { return p.Policy.Indirect.ReorderPoint + 1 - p.Lowest }

func (p *indirectPlane) solve() {
	if p.iterates = p.iterates && p.iterate(); !p.iterates {
		p.eliminate()
	}
}

// iterate runs periods, and takes each change of the remainders to its end at
// once. What is left fades with the chance of an empty parking orbit. It gives
// up if that is slow.
func (p *indirectPlane) iterate() bool {
	const tolerance, slowest, firstPeriods = 1e-13, 0.6, 4
	batch, served := len(p.change), p.firstServed()
	for period, allowed := 0, 2.0; ; period++ {
		p.decay.Apply(p.before, p.after)
		p.Delivery.Apply(p.next, p.before)
		clear(p.change)
		moved, remainder := 0.0, (batch-served%batch)%batch
		for state, mass := range p.next[:p.States] {
			difference := mass - p.after[state]
			moved += math.Abs(difference)
			p.change[remainder] += difference
			if remainder++; remainder == batch {
				remainder = 0
			}
		}
		copy(p.after, p.next)
		p.remainders.AddLater(p.after[served:][:batch], p.change)
		markov.Scale(p.after, 1/markov.Sum(p.after))
		p.Arena.Operations += float64(p.decay.Size() + batch*batch + 40*p.States)
		if moved < p.Loosened(tolerance) {
			markov.Normalize(p.after)
			return true
		}
		if period >= firstPeriods && !(moved < allowed) {
			return false
		}
		allowed = slowest * min(allowed, 2*moved)
	}
}

func (p *indirectPlane) eliminate() {
	if p.period == nil {
		p.decayRows, p.period = new(markov.NewDense(p.Arena, p.States)), new(markov.NewDense(p.Arena, p.States))
		for from := range p.States {
			row := p.decayRows.Row(from)
			for to := range from + 1 {
				row[to] = p.decay.At(from, to)
			}
		}
	}
	for from := range p.States {
		p.Delivery.Apply(p.period.Row(from), p.decayRows.Row(from))
	}
	p.period.Stationary(p.after)
	p.Arena.Operations += float64(p.States) * float64(p.States*p.States/2+30*p.States+300)
}
