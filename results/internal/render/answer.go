package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
)

// Lead is the policy that a study's output opens with: the recommendation or,
// without one, the best that the search found.
type Lead struct {
	campaign.Answer
	*Basis
	// Policy is nil if there is none to show, and Checked if it was not simulated.
	Policy  *model.Evaluation
	Checked *optimize.Checked
	// Optimum is the search's own pick, and OptimumChecked its simulation. Either may be nil.
	Optimum        *model.Evaluation
	OptimumChecked *optimize.Checked
	Interrupted    bool
}

// LeadOfOptimum needs an optimum that has its Answer.
func LeadOfOptimum(o campaign.Optimum) Lead {
	lead := Lead{Answer: o.Answer, Basis: BasisOf(o.Best), Policy: o.Best, Checked: o.Checked, Optimum: o.Best, OptimumChecked: o.Checked, Interrupted: o.Stopped == optimize.Interrupted}
	if v := o.Verified; v != nil && v.ModelOptimum != nil && !Same(v.ModelOptimum, o.Best) {
		lead.Optimum, lead.OptimumChecked = v.ModelOptimum, nil
	}
	return lead.recommending()
}

// LeadOfComparison needs a comparison that has its Answer.
func LeadOfComparison(c campaign.Comparison) Lead {
	lead := Lead{Answer: c.Answer, Basis: BasisFor(c.Mission), Policy: c.Of(c.Cheapest), Interrupted: c.Stopped == optimize.Interrupted}
	if !c.Verified { // or else the comparison has not kept the model's own
		lead.Optimum = lead.Policy
	}
	return lead.recommending()
}

func (l Lead) recommending() Lead {
	if l.Recommended != nil {
		l.Policy, l.Checked = &l.Recommended.Evaluation, l.Recommended.Checked
	}
	return l
}

// Same reports whether two evaluations are there, and of one policy.
func Same(a, b *model.Evaluation) bool { return a != nil && b != nil && a.Policy == b.Policy }

// Recommends reports whether a policy is the recommendation.
func (l Lead) Recommends(e *model.Evaluation) bool { return l.Recommended != nil && Same(l.Policy, e) }

// Usable reports whether there is a policy that meets its limits, by the model or in simulation.
func (l Lead) Usable() bool { return l.Recommended != nil || l.Policy != nil && l.Policy.Feasible }

// Verdict is how the leading policy fared, and empty if it was not simulated. A
// sweep's point keeps only that it held.
func (l Lead) Verdict() optimize.Verdict {
	switch {
	case l.Checked != nil:
		return l.Checked.Verdict.Overall()
	case l.RecommendedSimulated:
		return optimize.Holds
	default:
		return ""
	}
}

// VerdictText is the verdict, or what stands for none.
func (l Lead) VerdictText() string { return cmp.Or(string(l.Verdict()), l.Unchecked) }

// Standing says on what the recommendation rests, or why there is none.
func (l Lead) Standing() string {
	switch {
	case l.Recommended == nil && l.Reason == "":
		return "No policy is recommended."
	case l.Recommended == nil:
		return "No policy is recommended: " + strings.TrimSuffix(l.Reason, ".") + "."
	case l.Verdict() == "":
		return l.Flattery
	case l.Verdict() != optimize.Holds:
		return "It " + Fares(l.Verdict()) + "."
	default:
		return "It is the cheapest policy found that holds in simulation, with 95 % confidence."
	}
}

// Tolerance says how much more failure the recommendation bears, and how to ask for more. It is empty if that was not measured.
func (l Lead) Tolerance() string {
	more := Significant(100*(l.RecommendedTolerates-1), 2) + " % more often than stated"
	switch factor := l.RecommendedTolerates; {
	case l.Recommended == nil || factor == 0:
		return ""
	case factor >= optimize.MostTolerated:
		return "It keeps its limits even if satellites fail " + Significant(factor, 2) + " times as often as stated."
	case factor >= 2:
		more = Significant(factor, 2) + " times as often as stated"
	case factor < 1.001:
		more = "any more often than stated"
	}
	return "It breaks a limit if satellites fail " + more + ". " + l.MoreMargin
}

// Omissions says what the recommendation's figures do not count.
func (l Lead) Omissions() string {
	switch {
	case l.Recommended == nil || len(l.LeftOut) == 0:
		return ""
	case l.Verdict() == "":
		return "The figures leave out " + List(l.LeftOut) + "."
	default:
		return LeftOut(l.LeftOut)
	}
}

// OptimumInWords sets the search's own pick beside the recommendation, or is empty.
func (l Lead) OptimumInWords() string {
	e := l.Optimum
	switch {
	case l.Recommended == nil || e == nil || l.Recommends(e) && l.Verdict() == "" || !l.Modelled && (l.Recommends(e) || !e.Feasible):
		return ""
	case l.Recommends(e):
		return "The model alone picks it too."
	case !e.Feasible:
		return "The model alone finds no policy that meets the limits."
	}
	subject := Capital(l.Pick)
	var faults []string
	if idle := e.IdleChannel(); idle != "" {
		faults = append(faults, fmt.Sprintf("is a hybrid whose %s channel is all but unused", idle))
	}
	if l.ModelOptimumFails && len(faults) == 0 {
		faults = append(faults, Fares(optimize.Fails))
	} else if c := l.OptimumChecked; c != nil && c.Verdict.Overall() != optimize.Holds {
		faults = append(faults, Fares(c.Verdict.Overall()))
	}
	if over, _ := analysis.Over(l.Policy, e); over <= 0 && len(faults) == 0 {
		return fmt.Sprintf("%s is no cheaper, at %s: %s.", subject, Cost(*e), e.Policy)
	}
	fault := cmp.Or(strings.Join(faults, ", and "), "was not shown to hold")
	if _, share := analysis.Saving(*e, *l.Policy); share > 0 {
		return fmt.Sprintf("%s costs %s less, at %s, but %s: %s.", subject, Percent(share), Cost(*e), fault, e.Policy)
	}
	return fmt.Sprintf("%s, at %s, %s: %s.", subject, Cost(*e), fault, e.Policy)
}

// SavingInWords says what the leading policy saves on the runner-up of a comparison, or is empty.
func (l Lead) SavingInWords(c campaign.Comparison) string {
	next := c.Of(c.RunnerUp)
	if l.Policy == nil || next == nil || next.Strategy == l.Policy.Strategy || l.Policy.Strategy != c.Cheapest {
		return ""
	}
	amount, share := analysis.Saving(*l.Policy, *next)
	if amount <= 0 {
		return ""
	}
	return fmt.Sprintf("It saves %s %s (%s) on %s.", l.Sum(amount*l.Scale), l.Amount, Percent(share), c.RunnerUp)
}

// Proof says what a certificate proves of the leading policy, as a clause.
func (l Lead) Proof(c optimize.Certificate) string {
	assuming := ""
	if c.Assuming != "" {
		assuming = ", assuming " + c.Assuming
	}
	bound := Figure(c.LowerBound*model.DaysPerYear) + " M$ a year"
	feasible := l.Optimum != nil && l.Optimum.Feasible
	switch {
	case !c.Complete && c.Obstacle != "" && c.LowerBound == 0:
		return "no lower bound is given, since " + c.Obstacle + settled(c)
	case c.Complete && !feasible:
		return "it is proven that the model finds no policy within the bounds feasible" + assuming
	case !feasible:
		return "if any policy within the bounds is feasible it costs at least " + bound + assuming + "; " + unfinished(c)
	}
	gap := c.For(l.Policy.Cost.Total).Gap
	switch {
	case c.Complete && gap == 0 && Same(l.Policy, l.Optimum):
		return "this policy is proven optimal within the bounds, by the model (gap 0)" + assuming
	case c.Complete && gap == 0:
		return "the model's optimum is proven within the bounds" + assuming + ", and this policy costs no more (gap 0)"
	case c.Complete:
		return fmt.Sprintf("the model's optimum is proven within the bounds%s, so at most %s could be saved on this policy", assuming, Percent(gap))
	default:
		return fmt.Sprintf("by the model, no feasible policy within the bounds costs under %s%s, so at most %s could be saved on this policy; %s",
			bound, assuming, Percent(gap), unfinished(c))
	}
}

func unfinished(c optimize.Certificate) string {
	if c.Obstacle != "" {
		return "the proof could go no further, since " + c.Obstacle + settled(c)
	}
	return "the proof was stopped before its end" + settled(c) + "; orbitspare resume with --certify-time goes on with it"
}

func settled(c optimize.Certificate) string {
	if len(c.CompleteFor) == 0 {
		return ""
	}
	return ", but it priced or ruled out every " + List(c.CompleteFor) + " policy"
}

// NothingFound is the headline of a search that has no policy to show.
func NothingFound(o campaign.Optimum) string {
	unsearched := func(s optimize.StrategyResult) bool { return s.NotSearched }
	switch {
	case o.Stopped == optimize.Interrupted:
		return "The search was interrupted before it had priced any policy."
	case slices.ContainsFunc(o.Strategies, unsearched):
		return "The search " + Stopped(o.Stopped) + " before it had priced any policy."
	default:
		return "No policy could be priced."
	}
}

// Stopped says why a search ended, after "the search".
func Stopped(stop optimize.Stop) string {
	switch stop {
	case optimize.Stagnated:
		return "ended when fresh starts found nothing better"
	case optimize.Exhausted:
		return "left none within the bounds untried"
	case optimize.Generations:
		return "ended at its last generation"
	case optimize.Budget:
		return "ended at its work budget"
	case optimize.TimeLimit:
		return "ended at its time limit"
	default:
		return "was " + string(stop)
	}
}

// NoneFeasible is the headline of a comparison without a policy to take. It
// calls no strategy infeasible that was not searched.
func NoneFeasible(c campaign.Comparison) string {
	var unsearched []model.Strategy
	for _, strategy := range Offered(c) {
		if !c.Searched(strategy) {
			unsearched = append(unsearched, strategy)
		}
	}
	switch {
	case c.Failure != "":
		return "The search failed: " + strings.TrimSuffix(c.Failure, ".") + "."
	case c.Stopped == optimize.Interrupted:
		return "The search was interrupted before it found a feasible policy."
	case len(unsearched) > 0:
		return "No feasible policy was found, but the search " + Stopped(c.Stopped) + " before it reached " + List(unsearched) + "."
	case c.Verified:
		return "No strategy has a policy that was shown to hold in simulation."
	default:
		return "No strategy has a feasible policy."
	}
}

// Front is a search's front with the recommendation in its place, which the
// simulation may have picked from beside the front.
func (l Lead) Front(front []model.Evaluation) []model.Evaluation {
	if l.Recommended == nil || len(front) == 0 || slices.ContainsFunc(front, func(e model.Evaluation) bool { return l.Recommends(&e) }) {
		return front
	}
	at, _ := slices.BinarySearchFunc(front, *l.Policy, func(a, b model.Evaluation) int { return cmp.Compare(Burden(&a), Burden(&b)) })
	return slices.Insert(slices.Clone(front), at, *l.Policy)
}

// Offered lists the strategies that any of some comparisons had the launchers for.
func Offered(comparisons ...campaign.Comparison) []model.Strategy {
	return slices.DeleteFunc(slices.Clone(mission.Strategies), func(strategy model.Strategy) bool {
		return !slices.ContainsFunc(comparisons, func(c campaign.Comparison) bool {
			return slices.Contains(c.Strategies(), strategy) && c.Offered(strategy)
		})
	})
}
