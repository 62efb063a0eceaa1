package quantity

import (
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

// Reading is a service limit of a policy, beside what a simulation measured.
type Reading struct {
	Limit      Limit
	Constraint model.Constraint
	// Year counts from 1, and is 0 for a limit on the whole run.
	Year      int
	Simulated simulate.Estimate
}

// Readings has one for each constraint that a simulation judges, or for each year that it binds.
// Without a result, nothing is Simulated.
func Readings(e *model.Evaluation, r *simulate.Result) (readings []Reading) {
	for _, c := range e.Constraints {
		switch l := LimitOf(c.Name); {
		case !l.IsService():
		case r == nil:
			readings = append(readings, Reading{Limit: l, Constraint: c})
		case c.FromYear > 0 && c.FromYear <= len(r.ByYear):
			for _, year := range r.ByYear[c.FromYear-1:] {
				simulated, _ := year.Against(c.Name)
				readings = append(readings, Reading{l, c, year.Year, simulated})
			}
		default:
			readings = append(readings, Reading{Limit: l, Constraint: c, Simulated: l.On.Simulated(r)})
		}
	}
	return readings
}

// Flyable reports whether a policy meets the limits that no simulation can overrule.
// A limit that has no row is never met.
func Flyable(e *model.Evaluation) bool {
	return !slices.ContainsFunc(e.Constraints, func(c model.Constraint) bool {
		l := LimitOf(c.Name)
		return l.Release == 0 || !c.Met && !l.IsService()
	})
}

// Most is the greatest burden that is allowed; see [Limit.Burden].
func (r Reading) Most() float64 { return r.Limit.Burden(r.Constraint.Limit) }

// Modelled is the burden by the evaluation.
func (r Reading) Modelled() float64 { return r.Limit.Burden(r.Constraint.Value) }

// Burden is the burden by the simulation.
func (r Reading) Burden() simulate.Estimate {
	low, high := r.Limit.Burden(r.Simulated.Low), r.Limit.Burden(r.Simulated.High)
	return simulate.Estimate{Mean: r.Limit.Burden(r.Simulated.Mean), Low: min(low, high), High: max(low, high)}
}

// Load is the simulated burden as a multiple of the most that is allowed. It is finite for a limit of 0.
func (r Reading) Load() simulate.Estimate {
	burden, most := r.Burden(), max(r.Most(), 1e-12)
	return simulate.Estimate{Mean: burden.Mean / most, Low: burden.Low / most, High: burden.High / most}
}

// Holds reports whether the whole interval keeps the limit.
func (r Reading) Holds() bool { return r.Burden().High <= r.Most() }

// Fails reports whether the whole interval is past the limit.
func (r Reading) Fails() bool { return r.Burden().Low > r.Most() }
