package optimize

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

const (
	// Each stage of a trial has four times the events of the last, so half its margin.
	stageGrowth      = 4
	firstStageEvents = 1_000_000
	lastStageEvents  = 16 * firstStageEvents
	// raceEvents bounds the trials of one verified search.
	raceEvents = 16 * lastStageEvents
	// passMargins is how far inside a limit a trial must land, in margins of its
	// interval. More than one, so that a pick seldom fails its confirmation.
	passMargins = 1.5
	// idleDirectShare is where a hybrid behaves as its indirect part does.
	idleDirectShare = 1e-3
)

// entrant is a policy in the race, and what its trial has shown.
type entrant struct {
	evaluation model.Evaluation
	checked    Checked
	events     int64
	passed     bool
}

// race gives the cheapest policy in the pool that passes a trial, or nil.
func (v *verifier) race(ctx context.Context) (*entrant, error) {
	for _, candidate := range v.pool {
		t := v.entrants[candidate.Policy]
		if t == nil && v.racedEvents < raceEvents && !v.hopeless(candidate) {
			v.report("racing policies in simulation", v.done+(0.8-v.done)/50)
			var err error
			if t, err = v.try(ctx, candidate); err != nil {
				return nil, err
			}
		}
		if t != nil && t.passed {
			return t, nil
		}
	}
	return nil, nil
}

// try simulates a policy for longer and longer, until it clearly passes or fails.
func (v *verifier) try(ctx context.Context, e model.Evaluation) (*entrant, error) {
	if t := v.entrants[e.Policy]; t != nil {
		return t, nil
	}
	t := &entrant{evaluation: e}
	v.entrants[e.Policy] = t
	for events := int64(firstStageEvents); events <= lastStageEvents; events *= stageGrowth {
		if err := v.simulate(ctx, t, events); err != nil {
			return nil, err
		}
		v.racedEvents += t.checked.Simulated.Events
		if t.passed = t.clears(passMargins); t.passed {
			return t, nil
		}
		if t.checked.Verdict.Overall() == Fails {
			break
		}
	}
	v.rejected = append(v.rejected, t)
	return t, nil
}

// confirm puts a pick to a test that had no part in choosing it. The first
// attempt may pass a bad policy with a chance of 2.5 %, and each later one with
// half that of the last: under 5 % in all.
func (v *verifier) confirm(ctx context.Context, t *entrant, attempt int) (bool, error) {
	if err := v.simulate(ctx, t, stageGrowth*t.events); err != nil {
		return false, err
	}
	student := distuv.StudentsT{Sigma: 1, Nu: float64(t.checked.Simulated.Runs - 1)}
	t.passed = t.clears(student.Quantile(1-math.Ldexp(0.025, -attempt)) / student.Quantile(0.975))
	if !t.passed {
		v.rejected = append(v.rejected, t)
	}
	return t.passed, nil
}

// simulate takes a new seed each time, so no two simulations share a stream.
func (v *verifier) simulate(ctx context.Context, t *entrant, events int64) (err error) {
	const unreachable = 1e-9
	t.events = events
	t.checked, err = simulateWhole(ctx, v.problem.Scenario, t.evaluation, simulate.Settings{
		Seed: v.seeds.Uint64(), Workers: v.settings.Workers, MaxEvents: events, Precision: unreachable,
	})
	return err
}

func upperBound(e simulate.Estimate, margins float64) float64 {
	return e.Mean + margins*(e.High-e.Mean)
}

// clears reports whether both figures lie within their limits by so many margins.
func (t *entrant) clears(margins float64) bool {
	shortage, stockout := serviceLimits(t.evaluation)
	simulated := t.checked.Simulated
	return t.checked.Verdict.Overall() == Holds &&
		upperBound(simulated.Shortage, margins) <= shortage && upperBound(simulated.Stockout, margins) <= stockout
}

// correction gives the limits under which a policy as biased as this one would just pass.
func (t *entrant) correction() tightening {
	factor := func(modelled float64, simulated simulate.Estimate, limit float64) float64 {
		bound := upperBound(simulated, passMargins)
		if bound <= modelled || limit == 0 {
			return 1
		}
		// The bias is taken as a ratio or as a difference, whichever asks for less:
		// the ratio means nothing for a figure that is far inside its limit.
		return max(modelled/bound, 1-(bound-modelled)/limit, math.SmallestNonzeroFloat32)
	}
	shortage, stockout := serviceLimits(t.evaluation)
	return tightening{
		shortage: factor(t.evaluation.Shortage, t.checked.Simulated.Shortage, shortage),
		stockout: factor(t.evaluation.Stockout, t.checked.Simulated.Stockout, stockout),
	}
}

// hopeless reports whether a candidate would break a limit even with the least
// bias that a rejected relative may have.
func (v *verifier) hopeless(e model.Evaluation) bool {
	shortage, stockout := serviceLimits(e)
	for _, t := range v.rejected {
		relative, simulated := t.evaluation, t.checked.Simulated
		if kinOf(relative) != kinOf(e) {
			continue
		}
		noBetter := e.Shortage >= relative.Shortage*(1-idleDirectShare) && e.Stockout >= relative.Stockout*(1-idleDirectShare)
		if noBetter || e.Shortage*simulated.Shortage.Low > shortage*relative.Shortage ||
			e.Stockout*simulated.Stockout.Low > stockout*relative.Stockout {
			return true
		}
	}
	return false
}

// kinOf is the same for policies that differ in altitude, or in a channel that is idle.
func kinOf(e model.Evaluation) model.Policy {
	family := e.Policy
	family.Parking.AltitudeKm = 0
	if e.DirectShare < idleDirectShare {
		family.Direct = model.Reorder{}
	}
	return family
}

// serviceLimits gives a policy without parking orbits a stock-out limit of 1.
func serviceLimits(e model.Evaluation) (shortage, stockout float64) {
	stockout = 1
	for _, constraint := range e.Constraints {
		switch constraint.Name {
		case model.ShortageLimit:
			shortage = constraint.Limit
		case model.StockoutLimit:
			stockout = constraint.Limit
		}
	}
	return shortage, stockout
}
