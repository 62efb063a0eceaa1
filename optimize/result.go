package optimize

import (
	"encoding/json"

	"github.com/orbitspare/orbitspare/model"
)

// Result is what a search found. It survives a round trip through JSON.
type Result struct {
	// Best is the cheapest feasible policy or, if none is, the nearest to
	// feasible. It is nil only if the search was stopped before its first solve.
	Best *model.Evaluation `json:"best"`
	// Pareto is the front of cost against shortage, by rising shortage.
	Pareto []model.Evaluation `json:"pareto"`
	// Evaluations counts the distinct policies that were priced.
	Evaluations int `json:"evaluations"`
	// Operations sums [model.Solution.Operations] over them.
	Operations int64 `json:"operations"`
	Stopped    Stop  `json:"stopped"`
	// Strategies has one entry for each strategy that was asked for.
	Strategies []StrategyResult `json:"strategies"`
	// Failed counts the candidates that could not be evaluated, and Failures
	// names the first few.
	Failed   int       `json:"failed"`
	Failures []Failure `json:"failures,omitempty"`
	// Warnings are about Best: bounds that it sits on, and strained assumptions.
	Warnings []string `json:"warnings,omitempty"`
	// History has an entry for each new cheapest feasible policy of a strategy.
	History []Improvement `json:"history,omitempty"`
	// Certificate is set by [Certify].
	Certificate *Certificate `json:"certificate,omitempty"`

	// Bounds is the box that was searched: the problem's, with automatic bounds
	// as far as they were widened. It is nil in a result of the first release.
	Bounds *SearchedBounds `json:"bounds,omitempty"`

	// contenders are each strategy's cheapest policies within the tightened limits, cheapest first.
	contenders []model.Evaluation
}

// Stop is the reason why a search ended.
type Stop string

// The reasons to stop.
const (
	Stagnated   Stop = "stagnation"  // fresh rounds found nothing better
	Exhausted   Stop = "exhausted"   // every policy within the bounds was tried
	Generations Stop = "generations" // Settings.Generations was reached
	Budget      Stop = "budget"      // Settings.Budget was spent
	TimeLimit   Stop = "time_limit"  // Settings.TimeLimit was reached
	Interrupted Stop = "interrupted" // the context was cancelled
)

// StrategyResult is the outcome for one strategy.
type StrategyResult struct {
	Strategy model.Strategy `json:"strategy"`
	// Best is as in [Result], and nil if no policy could be evaluated.
	Best *model.Evaluation `json:"best"`
	// Reason says why there is no feasible policy; it is empty if there is one.
	Reason string `json:"reason,omitempty"`
	// NotSearched says that the search was stopped before it had priced a policy
	// of this strategy. Nothing is then known of whether one is feasible.
	NotSearched bool `json:"not_searched,omitempty"`
	// Confirmation is set in a mission, if Best holds: it is the simulation that
	// Best comes from, on random streams that played no part in choosing it.
	Confirmation *Checked `json:"confirmation,omitempty"`
	// Undecided, in a mission, is notably cheaper than Best, and could be shown neither to hold nor to fail.
	Undecided *model.Evaluation `json:"undecided,omitempty"`
}

// Failure is a candidate that could not be evaluated.
type Failure struct {
	Policy model.Policy `json:"policy"`
	Reason string       `json:"reason"`
}

// Improvement is one step of a search's progress.
type Improvement struct {
	Strategy        model.Strategy `json:"strategy"`
	Evaluations     int            `json:"evaluations"`
	TotalMUSDPerDay float64        `json:"total_musd_per_day"`
	// PresentMUSD is set in a mission. It rests on few runs, and flatters the policy.
	PresentMUSD float64 `json:"present_musd,omitzero"`
}

// MarshalJSON keeps the present value of a mission that costs nothing.
func (i Improvement) MarshalJSON() ([]byte, error) {
	type plain Improvement
	if i.TotalMUSDPerDay != 0 {
		return json.Marshal(plain(i))
	}
	return json.Marshal(struct {
		plain
		PresentMUSD float64 `json:"present_musd"`
	}{plain(i), i.PresentMUSD})
}
