package campaign

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

func TestWhichToTake(t *testing.T) {
	feasible := func(total, directShare float64) *model.Evaluation {
		return &model.Evaluation{Feasible: true, Cost: model.Cost{Total: total}, DirectShare: directShare}
	}
	nearest := &model.Evaluation{Cost: model.Cost{Total: 0.1}}
	for name, c := range map[string]struct {
		direct, indirect, hybrid *model.Evaluation
		take, runnerUp, unused   model.Strategy
		saving                   float64
	}{
		"true mix":                     {feasible(8, 1), feasible(5, 0), feasible(4, 0.3), model.Hybrid, model.Indirect, "", 1},
		"idle direct channel":          {feasible(8, 1), feasible(5, 0), feasible(4.9999, 1e-4), model.Indirect, model.Direct, model.Direct, 3},
		"idle parking orbit":           {feasible(2, 1), feasible(5, 0), feasible(2.01, 0.9999), model.Direct, model.Indirect, model.Indirect, 3},
		"rare launches that save much": {feasible(8, 1), feasible(5, 0), feasible(4, 0.005), model.Hybrid, model.Indirect, "", 1},
		"only the mix is feasible":     {nearest, nearest, feasible(4, 1e-4), model.Hybrid, "", "", 0},
		"a tie goes to the simpler":    {feasible(5, 1), feasible(5, 0), feasible(5, 0.5), model.Direct, model.Indirect, "", 0},
		"nothing feasible":             {nearest, nil, nearest, "", "", "", 0},
	} {
		got := Comparison{Direct: c.direct, Indirect: c.indirect, Hybrid: c.hybrid}
		got.decide()
		if got.Cheapest != c.take || got.RunnerUp != c.runnerUp || got.UnusedChannel != c.unused || got.SavingMUSDPerDay != c.saving {
			t.Errorf("%s: take %q over %q, saving %g, unused %q", name, got.Cheapest, got.RunnerUp, got.SavingMUSDPerDay, got.UnusedChannel)
		}
	}
}

func TestCompareEqualsEnumeration(t *testing.T) {
	s := baseline(t, tiny)
	c, err := Compare(t.Context(), s, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for strategy, want := range enumerate(t, s.Model) {
		if got := c.cost(strategy); got != want {
			t.Errorf("%s costs %v, and enumeration gives %v", strategy, got, want)
		}
	}
}

func TestAStrategyWithoutAPolicySaysWhy(t *testing.T) {
	polar, onlyHeavy := baseline(t, append(slices.Clone(tiny), "constellation.inclination_deg=90")), baseline(t, tiny)
	onlyHeavy.Model.Direct = model.Launcher{}
	c, err := Compare(t.Context(), polar, Options{})
	if err != nil || c.Cheapest != model.Direct || !strings.Contains(c.Reasons[model.Hybrid], "polar") || c.Failure != "" {
		t.Errorf("polar orbit: %v, %s", err, jsonOf(t, c))
	}
	c, err = Compare(t.Context(), onlyHeavy, Options{})
	if err != nil || c.Cheapest != model.Indirect || !strings.Contains(c.Reasons[model.Direct], "no [direct]") || c.Reasons[model.Indirect] != "" {
		t.Errorf("no direct launcher: %v, %s", err, jsonOf(t, c))
	}
}

func TestAnInterruptedSearchGoesOnFromItsCheckpoint(t *testing.T) {
	s, goal := baseline(t, noisy), Goal{Strategy: model.Indirect}
	want, err := Optimize(t.Context(), s, goal, Options{})
	if err != nil {
		t.Fatal(err)
	}

	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	partial, err := Optimize(ctx, s, goal, Options{Dir: dir, Progress: func(p optimize.Progress) {
		if p.Evaluations > want.Evaluations/3 {
			cancel()
		}
	}})
	if err != nil || partial.Stopped != optimize.Interrupted || partial.Best == nil {
		t.Fatalf("interrupted search: error %v, stopped %q, best %v", err, partial.Stopped, partial.Best)
	}

	st := newStudy(s, Options{Dir: dir})
	search := st.searchOf(s)
	search.problem.Strategy = goal.Strategy
	if restored := st.checkpointed(&search).entries; restored < partial.Evaluations {
		t.Errorf("%d solves were saved of the %d made", restored, partial.Evaluations)
	}
	got, err := Optimize(t.Context(), s, goal, Options{Dir: dir, Workers: 3})
	if diff := cmp.Diff(jsonOf(t, want), jsonOf(t, got)); err != nil || diff != "" {
		t.Errorf("resumed: error %v, (-unbroken +resumed):\n%s", err, diff)
	}
	if left, _ := os.ReadDir(filepath.Join(dir, journalsDir)); len(left) > 0 {
		t.Errorf("a finished search left %d journals", len(left))
	}
}

func TestTheVerifiedPolicyJoinsTheFront(t *testing.T) {
	row := func(shortage, total float64) model.Evaluation {
		return model.Evaluation{Shortage: shortage, Cost: model.Cost{Total: total}}
	}
	front := []model.Evaluation{row(1, 9), row(2, 7), row(3, 5)}
	for name, c := range map[string]struct {
		best model.Evaluation
		want []model.Evaluation
	}{
		"on it":      {row(2, 7), front},
		"in a gap":   {row(2.5, 6), []model.Evaluation{row(1, 9), row(2, 7), row(2.5, 6), row(3, 5)}},
		"beats one":  {row(1.5, 6), []model.Evaluation{row(1, 9), row(1.5, 6), row(3, 5)}},
		"is beaten":  {row(2.5, 8), []model.Evaluation{row(1, 9), row(2.5, 8), row(3, 5)}},
		"at the end": {row(4, 4), append(slices.Clone(front), row(4, 4))},
	} {
		if diff := cmp.Diff(c.want, frontThrough(front, c.best)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}
