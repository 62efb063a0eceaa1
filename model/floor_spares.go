package model

import (
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// SparesFloor is the fewest mean spares with which a plane can meet the
// shortage limit under an indirect policy, whatever r_p and q_p are. It is +Inf
// if the limit cannot be met, and 0 where nothing is known, as for any other strategy.
//
// It lets a planner set the plane, at each contact, to any level up to
// r_i + q_i that differs from the one found by whole batches. No policy does
// better than that planner. docs/certificate.md gives the argument.
func SparesFloor(s Scenario, p Policy) float64 {
	c, err := validClock(s, p)
	if err != nil || p.Strategy() != Indirect {
		return 0
	}
	arena := markov.NewArena()
	defer arena.Release()
	pl, err := newPlane(arena, s, p, c, 0)
	if err != nil {
		return 0
	}
	plan := newPlanner(pl)

	const slack = 1e-8 // the solver's error in a shortage
	limit := s.Limits.Shortage + slack
	if plan.leastMean(0, 1) > limit {
		return math.Inf(1)
	}
	// Every price of shortage gives a floor, and the floor is concave in the price.
	clear(plan.value)
	best := 0.0
	for price := 0.125; price < 1e4; price *= 1.5 {
		floor := plan.leastMean(1, price) - price*limit
		if floor < best && best > 0 {
			break
		}
		best = math.Max(best, floor)
	}
	return best
}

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
// and shortage. Any values give one; value iteration makes it tight.
func (plan *planner) leastMean(sparesWeight, shortageWeight float64) float64 {
	const (
		sweeps  = 60
		closeBy = 1e-3
		damping = 0.6 // remainders cycle, and plain sweeps would cycle with them
	)
	bound := math.Inf(-1)
	for range sweeps {
		for remainder := range plan.next {
			least := math.Inf(1)
			for level := remainder; level < len(plan.spares); level += plan.batch {
				cost := sparesWeight*plan.spares[level] + shortageWeight*plan.shortage[level]
				for end, chance := range plan.ends[level*plan.batch:][:plan.batch] {
					cost += chance * plan.value[end]
				}
				least = min(least, cost)
			}
			plan.next[remainder] = least - plan.value[remainder]
		}
		lowest := slices.Min(plan.next)
		bound = math.Max(bound, lowest)
		if slices.Max(plan.next)-lowest < closeBy*lowest {
			break
		}
		for remainder, gain := range plan.next {
			plan.value[remainder] += damping * (gain - lowest)
		}
	}
	return bound
}
