package campaign

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/scenarios"
)

func tinyScenarios(t *testing.T, sets ...string) (all []scenarios.Scenario) {
	t.Helper()
	for _, set := range sets {
		all = append(all, baseline(t, slices.Concat(tiny, []string{"model.step_days=10"}, strings.Fields(set))))
	}
	return all
}

func TestScenariosAreRankedByTheirLeastCosts(t *testing.T) {
	all := tinyScenarios(t, "name=dear", "name=none limits.shortage=1e-9", "name=cheap direct.discount=0.1", "name=cheap direct.discount=0.1")
	r, err := Rank(t.Context(), all, Options{NoSimulate: true})
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	var ranks []int
	for _, s := range r.Scenarios {
		names, ranks = append(names, s.Name), append(ranks, s.Rank)
	}
	if !slices.Equal(names, []string{"cheap (3)", "cheap (4)", "dear", "none"}) || !slices.Equal(ranks, []int{1, 1, 3, 0}) {
		t.Fatalf("names %q, ranks %v", names, ranks)
	}
	dear, cheap := enumerate(t, all[0].Model), enumerate(t, all[2].Model)
	if want := min(dear[model.Indirect], dear[model.Hybrid])/cheap[model.Direct] - 1; math.Abs(r.Scenarios[2].OverFirst/want-1) > 2e-3 {
		t.Errorf("the dear one costs %v more, and %v by enumeration", r.Scenarios[2].OverFirst, want)
	}
	if d := r.Differences; len(d) != 2 || d[0].Key != "direct.discount" || !slices.Equal(d[0].Values, []string{"0.1", "0.1", "1", "1"}) {
		t.Errorf("differences %v", d)
	}
	if len(r.Caveats) != 1 || !strings.Contains(r.Caveats[0].Text, "limits.shortage") {
		t.Errorf("caveats %v, want one on the limits", r.Caveats)
	}
}

func TestWhatIsNotLikeForLike(t *testing.T) {
	const mission = "mission.years=5 mission.deployment_musd=0.1 "
	for other, want := range map[string]int{
		"direct.discount=0.5 satellite.mass_kg=100 mission.deployment_musd=1": 0,
		"mission.years=6": 1, "mission.interest_rate=0.05": 1, "limits.may_lack=1 limits.availability=0.9": 1, "constellation.planes=3 limits.stockout=0.1": 2,
	} {
		if got := unlike(scenarios.Differences(tinyScenarios(t, mission, mission+other)...)); strings.Count(fmt.Sprint(got), "(") != want {
			t.Errorf("%s: %v, want %d ways", other, got, want)
		}
	}
	if _, err := Rank(t.Context(), tinyScenarios(t, "", mission), Options{}); !errors.As(err, new(*model.InputError)) || !strings.Contains(err.Error(), "mission=none") {
		t.Errorf("a mission against a steady state: %v", err)
	}
}

func TestNamesAreAlwaysToldApart(t *testing.T) {
	names := distinctNames([]scenarios.Scenario{{Name: "a"}, {Name: "a"}, {Name: "a (1)"}, {}})
	if slices.Sort(names); len(slices.Compact(names)) != 4 {
		t.Errorf("%q", names)
	}
}

func TestAnInterruptedRankingResumes(t *testing.T) {
	all, options := tinyScenarios(t, "", "direct.discount=0.1"), Options{NoSimulate: true, Dir: t.TempDir()}
	if _, err := Compare(t.Context(), all[0], options); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if part, err := Rank(ctx, all, options); err != nil || !part.Interrupted || part.Scenarios[0].Number != 1 || part.Scenarios[1].Rank != 0 {
		t.Fatalf("error %v, ranking %s", err, jsonOf(t, part))
	}
	if whole, err := Rank(t.Context(), all, options); err != nil || whole.Interrupted || whole.Scenarios[0].Number != 2 {
		t.Errorf("error %v, ranking %s", err, jsonOf(t, whole))
	}
}

func TestASimulationOverrulesTheModelsOrder(t *testing.T) {
	ranked := func(name string, modelled, simulated float64) Ranked {
		e := model.Evaluation{Cost: model.Cost{Total: modelled}}
		checked := optimize.Checked{Simulated: simulate.Result{Total: simulate.Estimate{Mean: simulated, Low: simulated - 1, High: simulated + 1}}}
		return Ranked{Name: name, Comparison: Comparison{Answer: Answer{Recommended: &optimize.Recommendation{Evaluation: e, Checked: &checked}}}}
	}
	for name, c := range map[string]struct {
		a, b     Ranked
		first    string
		cost     float64
		tooClose int
	}{
		"a sure reversal":                    {ranked("a", 110, 100), ranked("b", 105, 105), "a", 100, 0},
		"a reversal within each one's noise": {ranked("a", 101.1, 100), ranked("b", 101, 101.9), "a", 100, 0},
		"noise alone":                        {ranked("a", 100.2, 100), ranked("b", 100, 100.5), "b", 100, 1},
		"the same order":                     {ranked("a", 90, 100), ranked("b", 105, 105), "a", 100, 0},
	} {
		r := Ranking{Scenarios: []Ranked{c.a, c.b}}
		if r.order(); r.Scenarios[0].Name != c.first || r.Scenarios[0].Cost != c.cost || len(r.tooClose()) != c.tooClose {
			t.Errorf("%s: %s leads at %v, with %v", name, r.Scenarios[0].Name, r.Scenarios[0].Cost, r.tooClose())
		}
	}
}
