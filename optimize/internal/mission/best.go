package mission

import (
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
)

// Best is the pick to take: of those that hold, or else of the rest. It is nil if nothing was simulated.
func Best(s model.Scenario, picks []Pick) *Pick {
	var best *Pick
	for i := range picks {
		if pick := &picks[i]; pick.Best != nil && (best == nil || pick.beats(&s, best)) {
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
	case canLaunch(*p.Best) != canLaunch(*other.Best):
		return canLaunch(*p.Best)
	case mine != theirs:
		return mine < theirs
	default:
		return choice.Prefers(*p.Best, *other.Best)
	}
}

func keepsAllBut(e model.Evaluation, names ...model.ConstraintName) bool {
	return !slices.ContainsFunc(e.Constraints, func(c model.Constraint) bool { return !c.Met && !slices.Contains(names, c.Name) })
}

// excess is 0 for a feasible policy, and otherwise how far its means are from the limits.
func excess(e model.Evaluation) (sum float64) {
	for _, c := range e.Constraints {
		switch {
		case c.Met:
		case c.Name == model.AvailabilityLimit:
			sum += math.Log((1 - c.Value) / (1 - c.Limit))
		default:
			sum += tiny + math.Abs(math.Log((c.Value+tiny)/(c.Limit+tiny)))
		}
	}
	return sum
}
