// Package choice holds the one rule by which policies of different strategies
// are ranked, so that no two commands can pick differently.
package choice

import (
	"slices"

	"github.com/orbitspare/orbitspare/model"
)

// LeastSaving is the least share of the cost that a channel or a variable must save to be worth having.
const LeastSaving = 0.001

// Rank is a policy's objective with its handicap. In a steady state only an idle channel has one.
func Rank(e model.Evaluation) float64 {
	switch {
	case e.MissionTotals != nil:
		return e.Objective() * Handicap(e.Policy)
	case e.IdleChannel() != "":
		return e.Objective() / (1 - LeastSaving)
	default:
		return e.Objective()
	}
}

// Handicap is the factor on a mission's cost that makes each channel, due_years and stop_years earn its place.
func Handicap(p model.Policy) float64 {
	handicap := 1.0
	for _, used := range []bool{p.UsesDirect(), p.UsesIndirect(), p.UsesPlanned(), p.DueYears != 0, p.StopYears != 0} {
		if used {
			handicap /= 1 - LeastSaving
		}
	}
	return handicap
}

// HasIdleChannel reports a policy that is of a simpler strategy in all but name.
func HasIdleChannel(e model.Evaluation) bool {
	const rareLaunches = 0.01
	return e.IdleChannel() != "" || e.MissionTotals != nil && e.Strategy != model.Spares && e.Strategy != model.Planned &&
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
	return slices.Index(append(model.Strategies(), model.Planned), strategy) // spares, which is not among them, comes first
}
