package model

import (
	"math"
	"slices"
)

// planner is a decision process whose state is a level's remainder by q_i.
type planner struct {
	batch int
	// Over one period begun at each level: mean spares, mean shortage, and the law of the remainder at its end.
	spares, shortage, ends []float64
	value, next            []float64
}

func newPlanner(pl *plane) *planner {
	batch, arena := pl.policy.Indirect.OrderSize, pl.arena
	plan := &planner{
		batch: batch, spares: arena.Floats(pl.states), shortage: arena.Floats(pl.states), ends: arena.Floats(pl.states * batch),
		value: arena.Floats(batch), next: arena.Floats(batch),
	}
	decay, flow := pl.failures.Power(arena, pl.clock.stepsPerPeriod), pl.vector()
	st := steadyState{plane: pl, after: pl.vector(), before: pl.vector(), average: pl.vector()}
	for level := range pl.states {
		clear(st.after)
		st.after[level] = 1
		decay.Apply(st.before, st.after)
		st.averageOfDecay(&decay, flow)
		st.centreAverage()
		plan.spares[level], plan.shortage[level] = st.sparesAndShortage()
		for end, chance := range st.before[:level+1] {
			plan.ends[level*batch+end%batch] += chance
		}
	}
	return plan
}

// leastMean is a lower bound on the long-run mean of a weighted sum of spares
// and shortage. Any values give one; value iteration makes it tight, and leaves
// the values that prove it.
func (plan *planner) leastMean(sparesWeight, shortageWeight float64, sweeps int) float64 {
	const (
		closeBy = 1e-3
		damping = 0.6 // remainders cycle, and plain sweeps would cycle with them
	)
	for sweep := 1; ; sweep++ {
		lowestValue := slices.Min(plan.value)
		for remainder := range plan.next {
			least, top := math.Inf(1), len(plan.spares)-1
			for level := top - (top-remainder)%plan.batch; level >= 0; level -= plan.batch {
				cost := sparesWeight*plan.spares[level] + shortageWeight*plan.shortage[level]
				if cost+lowestValue >= least {
					continue
				}
				for end, chance := range plan.ends[level*plan.batch:][:plan.batch] {
					cost += chance * plan.value[end]
				}
				least = min(least, cost)
			}
			plan.next[remainder] = least - plan.value[remainder]
		}
		lowest := slices.Min(plan.next)
		if sweep == sweeps || slices.Max(plan.next)-lowest < closeBy*lowest {
			return lowest
		}
		for remainder, gain := range plan.next {
			plan.value[remainder] += damping * (gain - lowest)
		}
	}
}
