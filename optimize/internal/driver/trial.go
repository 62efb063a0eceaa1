package driver

import (
	"context"
	"hash/fnv"
	"math/rand/v2"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// Trial is a policy as its explorer has it, and what the last simulation of it showed.
type Trial struct {
	model.Evaluation
	Simulated simulate.Result
	Readings  []quantity.Reading
	// Tested says that Simulated is from a confirmation, passed or not.
	Passed, Tested bool

	// seeds follow from the policy, so its trial is the same in any company.
	seeds *rand.PCG
	// size is that of Simulated, and spent the sum of all its simulations in the race.
	unit, longest, size, spent int64
}

// TrialOf is a policy's trial, or nil.
func (r *Race) TrialOf(p model.Policy) *Trial {
	if i := slices.IndexFunc(r.Tried, func(t *Trial) bool { return t.Policy == p }); i >= 0 {
		return r.Tried[i]
	}
	return nil
}

// Enter opens a policy's trial on a simulation that its explorer has made, and takes its word that it passed.
func (r *Race) Enter(e model.Evaluation, simulated simulate.Result, size int64, passed bool) {
	t := r.open(e)
	r.record(t, simulated, size, 0)
	t.Passed = passed
	r.Admit(e)
}

func (r *Race) open(e model.Evaluation) *Trial {
	if t := r.TrialOf(e.Policy); t != nil {
		return t
	}
	name := fnv.New64a()
	_, _ = name.Write([]byte(e.Policy.String())) // a hash cannot fail
	t := &Trial{Evaluation: e, seeds: rand.NewPCG(r.Seed, name.Sum64()), unit: r.Unit, longest: r.Longest}
	r.Tried = append(r.Tried, t)
	return t
}

// Try simulates a policy for longer and longer, until it passes, fails, or has
// little chance to pass within what its saving is worth. No two simulations share a stream.
func (r *Race) Try(ctx context.Context, e model.Evaluation, saving float64) (*Trial, error) {
	t := r.open(e)
	for worth := r.worth(saving); t.size == 0 || !t.Passed && !t.Fails() && t.size < t.depth(worth) && t.mayPass(t.Readings, t.depth(worth)); {
		size := max(r.Unit, tuning.Growth*t.size)
		simulated, err := r.Simulate(ctx, t.Policy, t.seeds.Uint64(), size, false)
		if err != nil {
			return nil, err
		}
		r.record(t, simulated, size, tuning.PassMargins)
		t.spent += size
	}
	return t, nil
}

func (r *Race) record(t *Trial, simulated simulate.Result, size int64, marginsToPass float64) {
	t.Simulated, t.size, t.Tested = simulated, size, false
	t.Readings = quantity.Readings(&t.Evaluation, &t.Simulated)
	t.Passed = simulated.WarmedUp() && t.within(marginsToPass) && (r.Flies == nil || r.Flies(t.Policy, simulated, marginsToPass))
}

// Fails reports whether a figure's whole interval lies past its limit.
func (t *Trial) Fails() bool {
	return t.Simulated.WarmedUp() && slices.ContainsFunc(t.Readings, quantity.Reading.Fails)
}

// within reports whether every figure lies within its limit by so many margins of its interval.
func (t *Trial) within(margins float64) bool {
	return !slices.ContainsFunc(t.Readings, func(l quantity.Reading) bool { return Exceeds(l, margins) })
}

// Exceeds reports whether a figure is past its limit, or within so many margins of it.
func Exceeds(l quantity.Reading, margins float64) bool {
	e := l.Burden()
	return e.Mean+margins*(e.High-e.Mean) > l.Most()
}
