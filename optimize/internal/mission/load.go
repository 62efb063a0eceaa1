package mission

import (
	"math"

	"github.com/orbitspare/orbitspare/model/simulate"
)

// load is a figure as a multiple of its limit, with the two parts of its 95 % margin.
type load struct {
	mean float64
	// noise is what the runs have shown, and shrinks with the root of their number.
	// unseen allows for spells that they have not met, and shrinks with the number.
	noise, unseen float64
	// traded marks the limit that the front trades against cost.
	traded bool
}

// loadOf takes an interval apart: only its upper side allows for what was not met.
func loadOf(e simulate.Estimate, runs int) load {
	margin, noise := e.High-e.Mean, e.Mean-e.Low
	if e.Low == 0 {
		noise = 2 * e.Mean // that of one spell
	}
	noise = min(noise, margin)
	// Student's quantile over the normal one, by the first terms of its series.
	freedom := float64(runs - 1)
	return load{mean: e.Mean, noise: noise / (1 + 1.21/freedom + 2/(freedom*freedom)), unseen: math.Sqrt(margin*margin - noise*noise)}
}

// marginOn is the margin to expect of so many times the runs.
func (l load) marginOn(times float64) float64 {
	return math.Sqrt(l.noise*l.noise/times + l.unseen*l.unseen/(times*times))
}

// at is the load so many margins of noise above its mean.
func (l load) at(margins float64) float64 { return max(0, l.mean+margins*l.noise) }
