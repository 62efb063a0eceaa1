package campaign

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
)

// Answer is what a study recommends, and all that is to be said about it.
type Answer struct {
	// Recommended is the cheapest policy found whose limits hold in simulation,
	// in its simplest form. Where nothing was simulated it is the model's pick.
	Recommended *optimize.Recommendation `json:"recommended"`
	// RecommendedSimulated is false for the model's pick. A sweep's points say
	// only this, and keep no whole simulation in Recommended.
	RecommendedSimulated bool `json:"recommended_simulated"`
	// Reason says why Recommended is nil.
	Reason string `json:"recommended_reason,omitempty"`
	// RecommendedPremium is what Recommended costs over the model's optimum, as a
	// share of the latter. It is under 0 for a policy that the model underrates.
	RecommendedPremium float64 `json:"recommended_premium"`
	// RecommendedTolerates is the factor on the failure hazard at which Recommended first
	// breaks a limit, up to [optimize.MostTolerated]. It is 0 if that was not simulated.
	RecommendedTolerates float64 `json:"recommended_tolerates,omitempty"`
	// ModelOptimumFails means that simulation showed the model's pick to break a limit.
	ModelOptimumFails bool `json:"model_optimum_fails"`
	// Caveats are about Recommended or, without one, the best policy; then about its rivals and the search.
	Caveats []model.Caveat `json:"caveats"`
	// LeftOut names what the figures do not count, as [model.LeftOut] gives it.
	LeftOut []string `json:"left_out,omitempty"`
	// Outlook is nil in a steady state, in a result of an earlier release, and after an interrupt.
	*Outlook
}

// evidence is all that an answer rests on.
type evidence struct {
	found optimize.Result
	// held is what simulation made of found, and nil if nothing was simulated.
	held *optimize.Verified
	// verified means that each of found's policies has held in simulation already.
	verified bool
	// failure is why the search failed, if it did.
	failure string
	// search is nil for a result of the first release, whose caveats are those stored with it.
	search *search
	stored []model.Caveat
}

// answer is the one place that makes an Answer.
func (e evidence) answer() Answer {
	held, pick := e.held, modelPick(e.found)
	a := Answer{ModelOptimumFails: held != nil && held.ModelOptimumFails}
	var ofSimulation []model.Caveat
	switch {
	case e.failure != "":
		a.Reason = "the search failed: " + e.failure
	case held != nil && held.Best != nil:
		a.Recommended = &optimize.Recommendation{Evaluation: *e.search.shown(held.Best), Checked: held.Confirmation}
		a.RecommendedSimulated, a.RecommendedPremium, ofSimulation = true, held.Premium, heldCaveats(*held)
		a.RecommendedTolerates = held.Tolerates
	case pick == nil && e.verified:
		a.Reason = "no policy could be shown to hold in simulation"
	case pick == nil:
		a.Reason = whyNoPick(e.found)
	case held != nil:
		a.Reason = held.Reason
	default:
		a.Recommended, a.RecommendedSimulated = &optimize.Recommendation{Evaluation: *e.search.shown(pick)}, e.verified
	}
	lead := e.search.shown(e.found.Best)
	if a.Recommended != nil {
		lead = &a.Recommended.Evaluation
	}
	ofPolicy, ofRivals := e.stored, []model.Caveat(nil)
	if lead != nil && e.search != nil {
		ofPolicy, ofRivals = lead.Caveats, e.search.rivalCaveats(e.found, lead)
		a.LeftOut = model.LeftOut(e.search.problem.Scenario, lead.Policy)
	}
	a.Caveats = allOf(ofPolicy, ofSimulation, ofRivals, searchCaveats(e.found))
	return a
}

// recommend is [optimize.Recommend], for which a policy that cannot be
// simulated is a reason and no error: the search's result stands without it.
func (s search) recommend(ctx context.Context, found optimize.Result) *optimize.Verified {
	held, err := optimize.Recommend(ctx, s.problem, s.settings, found)
	switch {
	case ctx.Err() != nil:
		return &interrupted
	case err != nil:
		return &optimize.Verified{Reason: "the policies could not be simulated: " + err.Error()}
	default:
		return &held
	}
}

// verified is [optimize.Verify], unless the recommendation is its outcome already.
func (s search) verified(ctx context.Context, found optimize.Result, held *optimize.Verified) (optimize.Verified, error) {
	if e, only := held.Best, s.problem.Strategy; e != nil && e.Feasible && (only == "" || e.Strategy == only) {
		return *held, nil
	}
	return optimize.Verify(ctx, s.problem, s.settings, found)
}

// better is the recommendation, unless a verified search found something preferable.
func better(held, verified *optimize.Verified) *optimize.Verified {
	if verified.Best == nil || held.Best != nil && !choice.Prefers(*verified.Best, *held.Best) {
		return held
	}
	other := *verified
	other.ModelOptimumFails = held.ModelOptimumFails
	if held.ModelOptimum != nil && held.ModelOptimum.Objective() > 0 {
		other.ModelOptimum, other.Premium = held.ModelOptimum, other.Best.Objective()/held.ModelOptimum.Objective()-1
	}
	return &other
}

// metCheaper is the feasible policy, if any, that the searches under corrected
// limits came upon, and that beats what the first search found of its strategy.
func metCheaper(found optimize.Result, held *optimize.Verified) *model.Evaluation {
	const solverError = 1e-8
	e := held.ModelOptimum
	for _, strategy := range found.Strategies {
		if best := strategy.Best; e != nil && e.Feasible && best != nil && best.Strategy == e.Strategy &&
			(!best.Feasible || e.Objective() < best.Objective()*(1-solverError)) {
			return e
		}
	}
	return nil
}

var interrupted = optimize.Verified{Reason: "the run was interrupted before a policy had held in simulation"}

// shown is a copy of an evaluation that carries its caveats.
func (s *search) shown(e *model.Evaluation) *model.Evaluation {
	if e == nil || s == nil {
		return e
	}
	shown := *e
	shown.Caveats = optimize.Caveats(s.problem, s.settings, shown)
	return &shown
}

// modelPick is the policy to take by the search's figures alone, or nil.
func modelPick(found optimize.Result) (pick *model.Evaluation) {
	for _, strategy := range found.Strategies {
		if e := strategy.Best; e != nil && e.Feasible && (pick == nil || choice.Prefers(*e, *pick)) {
			pick = e
		}
	}
	return pick
}

func whyNoPick(found optimize.Result) string {
	if found.Stopped == optimize.Interrupted {
		return "the search was interrupted before it found a feasible policy"
	}
	if missed := notSearched(found); len(missed) > 0 {
		return "no feasible policy had been found when the time ran out, with " + listed(missed) + " not searched"
	}
	for _, strategy := range found.Strategies {
		// A limit that binds by year needs its year and its cure.
		if e := strategy.Best; e != nil && found.Best != nil && e.Policy == found.Best.Policy && strategy.Reason != "" &&
			slices.ContainsFunc(e.Constraints, func(c model.Constraint) bool { return !c.Met && c.Year > 0 }) {
			return strategy.Reason
		}
	}
	return "no policy was found that meets the limits"
}

func notSearched(found optimize.Result) (strategies []model.Strategy) {
	for _, strategy := range found.Strategies {
		if strategy.NotSearched {
			strategies = append(strategies, strategy.Strategy)
		}
	}
	return strategies
}

func listed(strategies []model.Strategy) string {
	names := make([]string, len(strategies))
	for i, strategy := range strategies {
		names[i] = string(strategy)
	}
	return strings.Join(names, " and ")
}

// allOf joins lists without repeats. It is never nil: nil Caveats mark a result of the first release.
func allOf(lists ...[]model.Caveat) []model.Caveat {
	all := []model.Caveat{}
	for _, caveat := range slices.Concat(lists...) {
		if !slices.Contains(all, caveat) {
			all = append(all, caveat)
		}
	}
	return all
}

func textsOf(caveats []model.Caveat) (texts []string) {
	for _, caveat := range caveats {
		texts = append(texts, caveat.Text)
	}
	return texts
}

func heldCaveats(held optimize.Verified) []model.Caveat {
	var caveats []model.Caveat
	for _, c := range held.Best.Constraints {
		if !c.Met {
			caveats = append(caveats, model.Caveat{Kind: "infeasible_in_model", Text: fmt.Sprintf(
				"the model puts this policy's %s at %.6g, past its limit of %.6g, so evaluate calls it infeasible; "+
					"the model is the rougher of the two, and in simulation the limit holds", c.Name, c.Value, c.Limit)})
		}
	}
	if cheaper := held.Undecided; cheaper != nil {
		caveats = append(caveats, model.Caveat{Kind: "cheaper_undecided", Text: fmt.Sprintf(
			"%s costs %.1f %% less and may hold too, but was too close to call; a long orbitspare simulate can settle it",
			cheaper.Policy, 100*(1-cheaper.Objective()/held.Best.Objective()))})
	}
	if held.Confirmation == nil {
		return caveats
	}
	return append(caveats, optimize.SimulationCaveats(*held.Best, held.Confirmation.Simulated)...)
}

// rivalCaveats names the user's bounds that hold another strategy back, since
// that one might win without them. A bound that is named already is left out.
func (s search) rivalCaveats(found optimize.Result, lead *model.Evaluation) (caveats []model.Caveat) {
	named := lead.Caveats
	for _, rival := range found.Strategies {
		if rival.Best == nil || rival.Best.Policy == lead.Policy {
			continue
		}
		for _, c := range s.shown(rival.Best).Caveats {
			if c.Kind == "on_bound" && !slices.Contains(named, c) {
				named = append(slices.Clip(named), c)
				caveats = append(caveats, model.Caveat{Kind: "rival_on_bound", Text: fmt.Sprintf("in the %s strategy's best policy, %s", rival.Strategy, c.Text)})
			}
		}
	}
	return caveats
}

// searchCaveats says why a better policy may exist.
func searchCaveats(found optimize.Result) []model.Caveat {
	var caveats []model.Caveat
	cutShort := func(where, key string) {
		caveats = append(caveats, model.Caveat{Kind: "search_cut_short",
			Text: "the search ended at its " + where + ", so a better policy may exist; raise search." + key + " for a longer look"})
	}
	switch found.Stopped {
	case optimize.Generations:
		cutShort("last generation", "generations")
	case optimize.Budget:
		cutShort("work budget", "budget")
	case optimize.TimeLimit:
		cutShort("time limit", "time_limit_seconds")
	default:
	}
	if missed := notSearched(found); len(missed) > 0 {
		caveats = append(caveats, model.Caveat{Kind: "not_searched", Text: "the search stopped with " + listed(missed) + " not searched"})
	}
	if found.Failed > 0 {
		caveats = append(caveats, model.Caveat{Kind: "not_evaluated",
			Text: fmt.Sprintf("%d of the candidates could not be evaluated, so a better policy may have been missed", found.Failed)})
	}
	return caveats
}
