package model

import (
	"math"

	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// floorMass is the most probability that the fast method lets rest on its lowest level.
const floorMass = 1e-11

// firstFloor guesses how far down the fast method must follow a plane. The
// guess costs time if it is wrong, but never accuracy: see floorHolds.
func firstFloor(s Scenario, p Policy, c clock) int {
	perDay := s.failuresPerDay() * float64(s.Constellation.SatsPerPlane)
	floor := 0
	if p.UsesDirect() {
		// Failures in the fixed delay are Poisson, and in the wait geometric.
		inWait := perDay * (s.Direct.MeanWaitDays + c.stepDays)
		depth := markov.PoissonQuantile(perDay*s.Direct.FixedDelayDays, 1e-4) +
			int(math.Min(1.3*math.Log(floorMass)/math.Log(inWait/(1+inWait)), math.MaxInt32)) + 1
		floor = p.Direct.ReorderPoint - depth
		if p.UsesIndirect() {
			// Rare demands still shape the parking law, so their levels must be in view.
			floor -= min(2*depth, max(0, p.Direct.ReorderPoint-p.Indirect.ReorderPoint))
		}
	}
	if p.UsesIndirect() {
		const missedContacts = 3
		floor = max(floor, p.Indirect.ReorderPoint-markov.PoissonQuantile((1+missedContacts)*perDay*c.periodDays(), floorMass)-1)
	}
	return max(0, floor)
}

// floorHolds reports whether so little mass reached the floor that lower levels cannot matter.
func (st steadyState) floorHolds() bool {
	allowed := floorMass
	if st.demand != nil {
		allowed *= leastDemand + markov.Sum(st.demand[1:])
	}
	return st.plane.floor == 0 || max(st.before[0], st.average[0]) <= allowed
}

// lowerFloor doubles the number of levels in view.
func lowerFloor(p Policy, floor int) int { return max(0, 2*floor-p.topLevel()-1) }
