package model

import "github.com/orbitspare/orbitspare/model/internal/markov"

const mostPhases = 256

// tally gathers the start-of-step laws of one period.
type tally struct {
	plane      *plane
	first, sum []float64
	orders     float64
	// phaseSteps is the distance between the phases kept; 0 keeps none.
	phaseSteps int
	phases     []Phase
}

func newTally(pl *plane, withPhases bool) *tally {
	t := &tally{plane: pl, first: pl.vector(), sum: pl.vector()}
	if withPhases {
		t.phaseSteps = (pl.clock.stepsPerPeriod + mostPhases - 1) / mostPhases
	}
	return t
}

func (t *tally) record(step int, law []float64, ordered float64) {
	if step == 0 {
		copy(t.first, law)
	}
	markov.AddScaled(t.sum, 1, law)
	t.orders += ordered
	if t.phaseSteps > 0 && step%t.phaseSteps == 0 {
		t.phases = append(t.phases, Phase{float64(step) * t.plane.clock.stepDays, t.plane.byLevel(law)})
	}
}
