package analysis

import (
	"math"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

// rounding is the size below which a solved figure is the solver's noise.
const rounding = 1e-9

// Share is part / whole, and zero where there is nothing to divide by.
func Share(part, whole float64) float64 {
	if quotient := part / whole; !math.IsNaN(quotient) && !math.IsInf(quotient, 0) {
		return quotient
	}
	return 0
}

// Over is what one policy costs over another, as a share of the latter. It is
// not known if either is missing, or the latter is free.
func Over(e, base *model.Evaluation) (share float64, known bool) {
	if e == nil || base == nil || base.Objective() == 0 {
		return 0, false
	}
	return e.Objective()/base.Objective() - 1, true
}

// Saving is what a policy saves on a dearer one, in the unit of their
// objective, and as a share of the dearer one's.
func Saving(e, dearer model.Evaluation) (amount, share float64) {
	amount = dearer.Objective() - e.Objective()
	return amount, Share(amount, dearer.Objective())
}

// Pair is one figure as the model and a simulation give it.
type Pair struct {
	quantity.Figure
	Modelled  float64
	Simulated simulate.Estimate
}

// PairOf sets a figure of an evaluation beside its simulation, in people's
// units. Modelled is 0 for a figure that the evaluation lacks.
func PairOf(f quantity.Figure, e *model.Evaluation, r *simulate.Result) Pair {
	p := Pair{Figure: f, Simulated: f.Simulated(r)}
	if f.In(e) {
		p.Modelled = f.Of(e)
	}
	return p.times(f.ForPeople())
}

// Pairs has one for each figure that both give, with the costs first.
func Pairs(e *model.Evaluation, r *simulate.Result) (pairs []Pair) {
	for _, f := range quantity.Figures(quantity.MissionCost, quantity.TotalCost, quantity.CostTerm, quantity.Service, quantity.Operation) {
		if f.AppliesTo(e) && f.MeasuredIn(r) {
			pairs = append(pairs, PairOf(f, e, r))
		}
	}
	return pairs
}

func (p Pair) times(factor float64) Pair {
	s := p.Simulated
	return Pair{p.Figure, p.Modelled * factor, simulate.Estimate{Mean: s.Mean * factor, Low: s.Low * factor, High: s.High * factor}}
}

// ModelError is the model's figure over the simulated one, less 1.
func (p Pair) ModelError() (share float64, known bool) {
	return Share(p.Modelled, p.Simulated.Mean) - 1, p.Simulated.Mean > rounding
}

// Percentages is the simulated interval as percentages over the model's figure.
// It is not known where that is rounding, next to which any difference is huge.
func (p Pair) Percentages() (over simulate.Estimate, known bool) {
	if p.Modelled <= rounding {
		return over, false
	}
	s := p.times(100 / p.Modelled).Simulated
	return simulate.Estimate{Mean: s.Mean - 100, Low: s.Low - 100, High: s.High - 100}, true
}

// Agrees reports whether noise explains the difference. Rounding alone sets the
// model apart from a figure that never varies.
func (p Pair) Agrees() bool {
	return math.Abs(p.Modelled-p.Simulated.Mean) <= p.Simulated.Margin()+rounding*max(1, p.Modelled)
}

// Binds is [quantity.Binds], by the simulation where that measured the limit.
// Checked may be nil.
func Binds(c model.Constraint, p model.Policy, checked *optimize.Checked) bool {
	if limit := quantity.LimitOf(c.Name); checked != nil && limit.IsService() && c.FromYear == 0 && checked.Verdict.Of(c.Name) == optimize.Holds {
		simulated := c
		simulated.Value, simulated.Met = limit.On.Simulated(&checked.Simulated).Mean, true
		return quantity.Binds(simulated, p)
	}
	return quantity.Binds(c, p)
}

// Understated is how much more of a service limit a policy uses in simulation
// than in the model, at most, as a share of the model's use.
func Understated(e model.Evaluation, r simulate.Result) (share float64) {
	for _, c := range e.Constraints {
		if limit := quantity.LimitOf(c.Name); limit.IsService() && !PairOf(limit.On, &e, &r).Agrees() {
			simulated := c
			simulated.Value = limit.On.Simulated(&r).Mean
			if quantity.Use(simulated) >= quantity.BindingShare {
				share = max(share, Share(quantity.Use(simulated), quantity.Use(c))-1)
			}
		}
	}
	return share
}
