package campaign

import (
	"cmp"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
)

// sameCost is the relative difference under which two costs are equal.
const sameCost = 1e-9

// duel sets two strategies against each other at one sample.
type duel func(Comparison) standing

// duelsOf gives the questions that a break-even answers on a line.
func duelsOf(line []*sample) []duel {
	switch {
	case slices.ContainsFunc(line, func(s *sample) bool { return s.problem.Scenario.PlansAhead() }):
		return duelsOfWinners(line)
	case len(line) > 0 && line[0].problem.Scenario.HasMission():
		return []duel{directOrIndirect, sparesOrResupply}
	default:
		return []duel{directOrIndirect}
	}
}

// duelsOfWinners has one for each two strategies of which one takes over from the other as the cheapest.
// A plan has five strategies and slow searches, so no probe is spent on two that both lose.
func duelsOfWinners(line []*sample) (duels []duel) {
	met := map[[2]model.Strategy]bool{}
	for _, g := range gapsOf(line) {
		a, b := g.a.comparison.Cheapest, g.b.comparison.Cheapest
		if pair := [2]model.Strategy{min(a, b), max(a, b)}; a != b && pair[0] != "" && !met[pair] {
			met[pair], duels = true, append(duels, func(c Comparison) standing { return c.standing(a, b) })
		}
	}
	return duels
}

// standing is how a duel stands at one sample.
type standing struct {
	first, second model.Strategy
	// A cost is infinite for a strategy that has no policy.
	firstCost, secondCost float64
	// side is -1 if the first is the cheaper, 1 if the second is, and 0 if they
	// cannot be told apart or neither has a policy.
	side int
}

func directOrIndirect(c Comparison) standing { return c.standing(model.Direct, model.Indirect) }

// sparesOrResupply sets spares against the best strategy that launches. That one
// can copy spares and all but never order, so here the point's own choice settles a tie.
func sparesOrResupply(c Comparison) standing {
	if c.Cheapest != model.Spares {
		return c.standing(model.Spares, c.Cheapest)
	}
	s := c.standing(model.Spares, c.RunnerUp)
	s.side = -1
	return s
}

func (c Comparison) standing(first, second model.Strategy) standing {
	s := standing{first: first, second: second, firstCost: c.cost(first), secondCost: c.cost(second)}
	if !s.contested() || math.Abs(s.premium()) > max(sameCost*s.firstCost, c.noise(first, second)) {
		s.side = cmp.Compare(s.firstCost, s.secondCost)
	}
	return s
}

// noise is the 95 % margin on the difference of two strategies' present values,
// and zero outside a mission. It takes the two simulations as independent.
func (c Comparison) noise(a, b model.Strategy) float64 {
	return math.Hypot(c.Simulated[a].PresentMUSD.Margin(), c.Simulated[b].PresentMUSD.Margin())
}

// contested reports whether both have a policy.
func (s standing) contested() bool { return !math.IsInf(s.firstCost+s.secondCost, 1) }

func (s standing) tied() bool { return s.contested() && s.side == 0 }

// premium is what the first costs over the second.
func (s standing) premium() float64 { return s.firstCost - s.secondCost }

func (s standing) cheaper() model.Strategy {
	if s.side < 0 {
		return s.first
	}
	return s.second
}

func opposed(a, b standing) bool { return a.side*b.side < 0 }

// sameField reports whether the same ones of the two have a policy.
func sameField(a, b standing) bool {
	return math.IsInf(a.firstCost, 1) == math.IsInf(b.firstCost, 1) && math.IsInf(a.secondCost, 1) == math.IsInf(b.secondCost, 1)
}

// crossing is how far from a to b two straight cost curves cross, if both have a
// policy at both ends and the cheaper changes.
func crossing(a, b standing) (share float64, crosses bool) {
	if !opposed(a, b) || !a.contested() || !b.contested() {
		return 0, false
	}
	if a.premium()*b.premium() >= 0 {
		return 0.5, true // a tie that was settled for spares
	}
	return a.premium() / (a.premium() - b.premium()), true
}

// mixWins leaves out a win that is within the noise of simulation.
func (s *sample) mixWins() bool {
	c := s.comparison
	return c.Cheapest == model.Hybrid && (c.RunnerUp == "" || c.cost(c.RunnerUp)-c.cost(model.Hybrid) >= c.noise(model.Hybrid, c.RunnerUp))
}
