// Package choice holds the one rule by which policies of different strategies
// are ranked, so that no two commands can pick differently.
package choice

import (
	"slices"

	"github.com/orbitspare/orbitspare/model"
)

// LeastSaving is the least share of the cost that an idle channel must save to be worth running.
const LeastSaving = 0.001

// Rank is a policy's objective, with a handicap on one that has an idle
// channel: that beats a simpler policy only if its rare launches save something.
func Rank(e model.Evaluation) float64 {
	if e.IdleChannel() != "" || neverLaunches(e) {
		return e.Objective() / (1 - LeastSaving)
	}
	return e.Objective()
}

// neverLaunches reports a mission's policy that is the strategy spares in all but name.
func neverLaunches(e model.Evaluation) bool {
	const rareLaunches = 0.01
	return e.MissionTotals != nil && e.Strategy != model.Spares &&
		(e.DirectLaunchesPerYear+e.IndirectLaunchesPerYear)*float64(e.MissionYears) < rareLaunches
}

// Simplest is a policy without its idle channel, if it has one.
func Simplest(e model.Evaluation) model.Policy {
	p := e.Policy
	if idle := e.IdleChannel(); idle == model.Direct {
		p.Direct = model.Reorder{}
	} else if idle == model.Indirect {
		p.Indirect, p.Parking = model.Reorder{}, model.Parking{}
	}
	return p
}

// Prefers reports whether to take a over b. A tie goes to the simpler to run.
func Prefers(a, b model.Evaluation) bool {
	if Rank(a) != Rank(b) {
		return Rank(a) < Rank(b)
	}
	return complexity(a.Strategy) < complexity(b.Strategy)
}

func complexity(strategy model.Strategy) int {
	return slices.Index(model.Strategies(), strategy) // spares, which is not among them, comes first
}
