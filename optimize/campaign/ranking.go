package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/scenarios"
)

// Ranking is several scenarios side by side. It survives a round trip through JSON.
type Ranking struct {
	// Scenarios run from the cheapest recommendation. Those without one come last.
	Scenarios []Ranked `json:"scenarios"`
	// Differences has its values in the order of Scenarios.
	Differences []scenarios.Difference `json:"differences"`
	// Caveats are about the ranking. Each scenario has its own too.
	Caveats []model.Caveat `json:"caveats"`
	// Mission means that the scenarios are missions, ranked by present value.
	Mission     bool `json:"mission,omitempty"`
	Interrupted bool `json:"interrupted"`
	// BySimulation means that the ranks rest on simulated costs: in a mission, or
	// where a simulation contradicts the model's cost or its order.
	BySimulation bool `json:"by_simulation"`
}

// Ranked is one scenario's comparison, and its place.
type Ranked struct {
	// Name is the scenario's own, with its Number after it if another has the same.
	Name string `json:"name"`
	// Number counts the scenarios as they were given, from 1.
	Number int `json:"number"`
	// Rank counts from 1, and is 0 without a recommendation. Equal costs share one.
	Rank int `json:"rank"`
	// OverFirst is what the recommendation costs over that of rank 1, as a share of the latter.
	OverFirst float64 `json:"over_first"`
	// Cost is what the rank rests on, in the unit of [model.Evaluation.Objective].
	Cost float64 `json:"ranked_cost"`
	Comparison
}

// Rankable returns each reason why [Rank] would refuse the scenarios, as a [model.InputError].
func Rankable(all []scenarios.Scenario) error {
	if len(all) < 2 {
		return &model.InputError{Key: "the scenarios", Problem: fmt.Sprintf("number %d", len(all)), Cure: "give two or more to rank"}
	}
	names := distinctNames(all)
	var problems []error
	for i, s := range all {
		if err := s.Model.Validate(); err != nil {
			problems = append(problems, fmt.Errorf("%s: %w", names[i], err))
		}
	}
	mission := slices.IndexFunc(all, func(s scenarios.Scenario) bool { return s.Model.HasMission() })
	steady := slices.IndexFunc(all, func(s scenarios.Scenario) bool { return !s.Model.HasMission() })
	if mission >= 0 && steady >= 0 {
		cure := "give each a [mission] table"
		if !slices.ContainsFunc(all, func(s scenarios.Scenario) bool { return s.Model.IsPlan() }) {
			cure += ", or add --set mission=none"
		}
		problems = append(problems, &model.InputError{
			Key:     "mission",
			Problem: fmt.Sprintf("%s is a mission and %s is a steady state, and a present value cannot be ranked against a cost a year", names[mission], names[steady]),
			Cure:    cure,
		})
	}
	return errors.Join(problems...)
}

// Rank is [Compare] for each of several scenarios, which it ranks by the cost of
// their recommendations. Cancelling ctx gives what there is so far, with Interrupted set.
func Rank(ctx context.Context, all []scenarios.Scenario, options Options) (Ranking, error) {
	if err := Rankable(all); err != nil {
		return Ranking{}, err
	}
	r := Ranking{Mission: all[0].Model.HasMission()}
	for i, name := range distinctNames(all) {
		own := options
		if report := stage(options.Progress, float64(i)/float64(len(all)), float64(i+1)/float64(len(all))); report != nil {
			own.Progress = func(p optimize.Progress) {
				p.Stage = name + ": " + p.Stage
				report(p)
			}
		}
		c, err := Compare(ctx, all[i], own)
		if err != nil {
			return Ranking{}, fmt.Errorf("%s: %w", name, err)
		}
		r.Scenarios, r.Interrupted = append(r.Scenarios, Ranked{Name: name, Number: i + 1, Comparison: c}), r.Interrupted || c.Stopped == optimize.Interrupted
	}
	r.order()
	var ordered []scenarios.Scenario
	for _, ranked := range r.Scenarios {
		ordered = append(ordered, all[ranked.Number-1])
	}
	r.Differences = append([]scenarios.Difference{}, scenarios.Differences(ordered...)...)
	r.Caveats = allOf(unlike(r.Differences), r.overruled(), r.tooClose())
	return r, nil
}

func distinctNames(all []scenarios.Scenario) []string {
	names := make([]string, len(all))
	for i, s := range all {
		names[i] = cmp.Or(s.Name, "scenario")
	}
	// A name with its number may be another scenario's own, so look again.
	for clash := true; clash; {
		uses := map[string]int{}
		for _, name := range names {
			uses[name]++
		}
		clash = len(uses) < len(names)
		for i, name := range names {
			if uses[name] > 1 {
				names[i] = fmt.Sprintf("%s (%d)", name, i+1)
			}
		}
	}
	return names
}

func (r Ranked) objective() float64 {
	if r.Recommended == nil {
		return math.Inf(1)
	}
	return r.Cost
}

// modelRefuted reports whether every recommendation was simulated, and a cost or an order of the model's is surely wrong.
func (r Ranking) modelRefuted() (refuted bool) {
	const sure = 1.5 // 95 % margins, or three standard errors, as there may be many scenarios
	for _, a := range r.Scenarios {
		cost, known := r.simulatedCost(a)
		if !known && a.Recommended != nil {
			return false
		}
		refuted = refuted || known && (math.Abs(a.Recommended.Objective()-cost.Mean) > sure*cost.Margin() ||
			slices.ContainsFunc(r.Scenarios, func(b Ranked) bool {
				return r.surelyCheaper(a, b) && a.Recommended.Objective() >= b.Recommended.Objective()
			}))
	}
	return refuted
}

// surelyCheaper takes the two simulations as independent.
func (r Ranking) surelyCheaper(a, b Ranked) bool {
	less, lessKnown := r.simulatedCost(a)
	more, moreKnown := r.simulatedCost(b)
	return lessKnown && moreKnown && more.Mean-less.Mean > math.Hypot(less.Margin(), more.Margin())
}

func (r Ranking) overruled() []model.Caveat {
	if !r.BySimulation || r.Mission {
		return nil
	}
	return []model.Caveat{{Kind: "ranked_by_simulation", Text: "simulation does not bear out the model's costs, so the ranking gives the simulated ones; " +
		"each scenario's own figures are still the model's"}}
}

func (r *Ranking) order() {
	r.BySimulation = r.Mission || r.modelRefuted()
	for i, s := range r.Scenarios {
		if simulated, known := r.simulatedCost(s); known && r.BySimulation {
			r.Scenarios[i].Cost = simulated.Mean
		} else if s.Recommended != nil {
			r.Scenarios[i].Cost = s.Recommended.Objective()
		}
	}
	slices.SortStableFunc(r.Scenarios, func(a, b Ranked) int { return cmp.Compare(a.objective(), b.objective()) })
	least := r.Scenarios[0].objective()
	for i := range r.Scenarios {
		here := &r.Scenarios[i]
		if here.Recommended == nil {
			return
		}
		if here.Rank = i + 1; i > 0 && here.objective() <= (1+sameCost)*r.Scenarios[i-1].objective() {
			here.Rank = r.Scenarios[i-1].Rank
		}
		if least > 0 {
			here.OverFirst = here.objective()/least - 1
		}
	}
}

// likenesses are the keys on which scenarios must agree, if their costs are to buy the same thing.
var likenesses = []struct {
	keys []string
	then string
}{
	{[]string{"limits."}, "they ask for different service"},
	{[]string{"constellation.planes", "constellation.sats_per_plane"}, "they keep up different constellations"},
	{[]string{"mission.years"}, "their missions are of different lengths"},
	{[]string{"mission.start"}, "they begin on different days"},
	{[]string{"mission.interest_rate"}, "they discount their spending at different rates"},
	{[]string{"model.timing"}, "their costs are computed under different timings"},
}

func unlike(differences []scenarios.Difference) []model.Caveat {
	var ways []string
	for _, likeness := range likenesses {
		var keys []string
		for _, d := range differences {
			if slices.ContainsFunc(likeness.keys, func(prefix string) bool { return strings.HasPrefix(d.Key, prefix) }) {
				keys = append(keys, d.Key)
			}
		}
		if len(keys) > 0 {
			ways = append(ways, fmt.Sprintf("%s (%s)", likeness.then, strings.Join(keys, ", ")))
		}
	}
	if len(ways) == 0 {
		return nil
	}
	return []model.Caveat{{
		Kind: "not_like_for_like", Text: "the scenarios are not like for like: " + strings.Join(ways, "; ") + "; --set gives a key one value in all",
	}}
}

// tooClose names the neighbours whose order the simulations do not bear out.
func (r Ranking) tooClose() (caveats []model.Caveat) {
	for i := 1; i < len(r.Scenarios); i++ {
		ahead, behind := r.Scenarios[i-1], r.Scenarios[i]
		_, aheadKnown := r.simulatedCost(ahead)
		_, behindKnown := r.simulatedCost(behind)
		if aheadKnown && behindKnown && ahead.Rank != behind.Rank && !r.surelyCheaper(ahead, behind) {
			caveats = append(caveats, model.Caveat{Kind: "rank_too_close", Text: fmt.Sprintf(
				"simulation does not show %s to be cheaper than %s; take their costs as equal", ahead.Name, behind.Name)})
		}
	}
	return caveats
}

func (r Ranking) simulatedCost(s Ranked) (cost simulate.Estimate, known bool) {
	switch {
	case s.Recommended == nil || s.Recommended.Checked == nil:
		return cost, false
	case r.Mission:
		return s.Recommended.Simulated.PresentMUSD, true
	default:
		return s.Recommended.Simulated.Total, true
	}
}
