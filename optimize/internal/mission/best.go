package mission

import (
	"cmp"
	"math"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
)

// Pick is the outcome for one strategy.
type Pick struct {
	// Best is the policy that holds or, if none does, the nearest.
	Best *model.Evaluation
	// Simulated is where Best comes from. Holds says that it confirms the limits, on fresh streams.
	Simulated simulate.Result
	Holds     bool
	// Undecided, if not nil, is notably cheaper than Best, and too close to its limits to call.
	Undecided *model.Evaluation
	// Obstacle, if not nil, is why Best breaks a limit.
	Obstacle *Obstacle
}

// Picks has one for each wanted strategy of which a policy was simulated.
func (s *Explorer) Picks() (picks []Pick) {
	for _, one := range s.wanted() {
		if t := cmp.Or(one.shown, one.leader); t != nil {
			pick := Pick{Best: &t.evaluation, Simulated: t.simulated, Obstacle: one.obstacle}
			if one.race != nil && one.race.Confirmed != nil {
				pick.Holds, pick.Undecided = true, one.race.Undecided()
			}
			picks = append(picks, pick)
		}
	}
	return picks
}

// Best is the pick to take: of those that hold, or else of the rest. It is nil if nothing was simulated.
func Best(s model.Scenario, picks []Pick) *Pick {
	var best *Pick
	for i := range picks {
		if pick := &picks[i]; best == nil || pick.beats(&s, best) {
			best = pick
		}
	}
	return best
}

func (p *Pick) beats(s *model.Scenario, other *Pick) bool {
	mine, theirs := remoteness(s, p.Best, excess(*p.Best)), remoteness(s, other.Best, excess(*other.Best))
	switch {
	case p.Holds != other.Holds:
		return p.Holds
	case quantity.Flyable(p.Best) != quantity.Flyable(other.Best):
		return quantity.Flyable(p.Best)
	case mine != theirs:
		return mine < theirs
	default:
		return choice.Prefers(*p.Best, *other.Best)
	}
}

// excess is 0 for a feasible policy, and otherwise how far its means are from the limits.
func excess(e model.Evaluation) (sum float64) {
	for _, c := range e.Constraints {
		if !c.Met {
			l := quantity.LimitOf(c.Name)
			value, limit := c.Value, c.Limit
			if l.IsService() {
				value, limit = l.Burden(value), l.Burden(limit)
			}
			sum += tiny + math.Abs(math.Log((value+tiny)/(limit+tiny)))
		}
	}
	return sum
}
