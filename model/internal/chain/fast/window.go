package fast

import (
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model/internal/chain"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// lowestMass is the most probability that the fast method lets rest on its lowest level.
const lowestMass = 1e-11

// firstLowest guesses how far down the fast method must follow a plane. The
// guess costs time if it is wrong, but never accuracy: see windowHolds.
func firstLowest(s chain.Spec, p chain.Policy, c chain.Clock, allowed float64) int {
	perDay := s.FailuresPerDay * float64(s.SatsPerPlane)
	lowest := 0
	if p.UsesDirect() {
		mass := allowed
		if p.UsesIndirect() {
			mass *= min(1, perDay*c.PeriodDays()/float64(p.Indirect.OrderSize)) / 2 // about the chance of a demand
		}
		depth := directDepth(perDay, p.Direct.OrderSize, c, mass)
		lowest = p.Direct.ReorderPoint - depth
		if p.UsesIndirect() {
			// Rare demands still shape the parking law, so their levels must be in view.
			lowest -= min(2*depth, max(0, p.Direct.ReorderPoint-p.Indirect.ReorderPoint))
		}
	}
	if p.UsesIndirect() {
		const missedContacts = 3
		lowest = max(lowest, p.Indirect.ReorderPoint-markov.PoissonQuantile((1+missedContacts)*perDay*c.PeriodDays(), allowed)-1)
		lowest -= int(min(2*perDay*s.TransferDays, math.MaxInt32))
	}
	return max(0, lowest)
}

// directDepth is how far under r_d a plane on the direct channel falls with
// about the given chance. It is Chernoff's bound on the failures in a lead time,
// at a slope with which launches of this size also work off any backlog.
func directDepth(failuresPerDay float64, orderSize int, c chain.Clock, chance float64) int {
	lead, depth := &c.Direct, float64(math.MaxInt32)
	perStep := failuresPerDay * c.StepDays
	for z := 1.1; z < 1e9; z = 1 + 1.3*(z-1) {
		step := math.Exp(perStep * (z - 1))
		// The mean of z to the power of the failures: in the wait, the queue, and all attempts.
		attempt := math.Exp(float64(lead.DelaySteps)*perStep*(z-1)) * lead.Chance * step / max(0, 1-(1-lead.Chance)*step)
		attempt *= queueMean(&lead.Queue, failuresPerDay*(z-1))
		logMean, logZ := math.Log((1-lead.Lost)*attempt/max(0, 1-lead.Lost*attempt)), math.Log(z)
		bound := (logMean - math.Log(chance)) / logZ
		if !(logMean < float64(orderSize)*logZ && bound < depth) {
			break
		}
		depth = bound
	}
	return int(min(depth, limits.PlaneLevels)) + 1
}

// queueMean is the mean of exp(rate x the days for which an order is held up).
func queueMean(q *chain.Queue, rate float64) float64 {
	if q.Joins == 0 {
		return 1
	}
	inPlace, leaves := math.Exp(rate*q.PlaceDays), q.LastMoves/q.Moves
	held := q.Entry[q.Blocks()] * leaves / max(0, 1-(1-leaves)*inPlace)
	for _, entry := range slices.Backward(q.Entry[:q.Blocks()]) {
		held = held*inPlace + entry
	}
	return 1 - q.Joins + q.Joins*held*math.Sqrt(inPlace)
}

// windowHolds reports whether so little mass reached the lowest level in view that lower levels cannot matter.
func windowHolds(st chain.SteadyState) bool {
	allowed := st.Plane.Loosened(lowestMass)
	if st.Demand != nil {
		allowed *= chain.LeastDemand + markov.Sum(st.Demand[1:])
	}
	return st.Plane.Lowest == 0 || max(st.Before[0], st.Average[0]) <= allowed
}

// widenWindow doubles the number of levels in view.
func widenWindow(p chain.Policy, lowest int) int { return max(0, 2*lowest-p.TopLevel()-1) }
