package optimize_test

import (
	"context"
	"math"
	"testing"
	"testing/synctest"
	"time"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

// The clock is a false one, which moves only as progress is reported.
func TestEachStrategyGetsAShareOfTheTime(t *testing.T) {
	for _, strategy := range []model.Strategy{"", model.Hybrid} {
		synctest.Test(t, func(t *testing.T) {
			problem := coarse()
			problem.Strategy = strategy
			result := runSearch(t, problem, optimize.Settings{
				TimeLimit: time.Minute, Restarts: 1e9, Generations: 1e9, Progress: func(optimize.Progress) { time.Sleep(5 * time.Second) },
			})
			for _, outcome := range result.Strategies {
				if result.Stopped != optimize.TimeLimit || outcome.NotSearched || !outcome.Best.Feasible {
					t.Errorf("asked for %q, stopped by %s: %+v", strategy, result.Stopped, outcome)
				}
			}
		})
	}
}

func TestStrategyNeverReachedIsNotCalledInfeasible(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	result, err := optimize.Search(ctx, coarse(), optimize.Settings{Progress: func(p optimize.Progress) {
		if p.Stage == "searching indirect" {
			cancel()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	for _, outcome := range result.Strategies {
		if outcome.NotSearched != (outcome.Strategy == model.Hybrid) {
			t.Errorf("got %+v", outcome)
		}
	}
}

// At half a day, hybrids are explored on longer steps.
func TestEveryReportedFigureComesFromTheOwnStep(t *testing.T) {
	problem := problemOf(t, "baseline", "direct.discount=0.38", "bounds.q_i=3:4", "bounds.n_p=1")
	problem.Strategy = model.Hybrid
	cache := &mapCache{t: t}
	settings := optimize.Settings{Population: 6, Restarts: 1, Workers: 3, Cache: cache}
	result := runSearch(t, problem, settings)
	checkFront(t, result)
	solved := 0
	cache.solutions.Range(func(_, _ any) bool { solved++; return true })
	if solved > result.Evaluations*3/4 {
		t.Errorf("%d of %d policies were solved at the scenario's step", solved, result.Evaluations)
	}
	for _, got := range append(result.Pareto, *result.Best) {
		want, err := model.Evaluate(t.Context(), problem.Scenario, got.Policy)
		if err != nil || math.Abs(got.Cost.Total/want.Cost.Total-1) > 1e-8 || math.Abs(got.Shortage-want.Shortage) > 1e-8 {
			t.Errorf("%v: reported %g and %g, evaluated %g and %g (%v)", got.Policy, got.Cost.Total, got.Shortage, want.Cost.Total, want.Shortage, err)
		}
	}
	if last := result.History[len(result.History)-1]; last.TotalMUSDPerDay != result.Best.Cost.Total {
		t.Errorf("the history ends at %g, and the best costs %g", last.TotalMUSDPerDay, result.Best.Cost.Total)
	}
	settings.Workers = 1
	if asJSON(t, runSearch(t, problem, settings)) != asJSON(t, result) {
		t.Error("workers or the cache change the result")
	}
}

func TestSmallConstellationEndsWellWithinItsBudget(t *testing.T) {
	result := runSearch(t, problemOf(t, "testdata/galileo.toml"), optimize.Settings{Budget: optimize.DefaultSettings().Budget / 4})
	if result.Stopped != optimize.Stagnated || result.Failed > 0 {
		t.Errorf("stopped by %s, with %d failures", result.Stopped, result.Failed)
	}
}

func TestFrontWithoutAShortageLimitSpansTheWinners(t *testing.T) {
	problem := problemOf(t, "baseline", "limits.shortage=none", "limits.availability=0.95")
	problem.Strategy = model.Indirect
	result := runSearch(t, problem, optimize.Settings{Restarts: 1})
	checkFront(t, result)
	if ratio := result.Pareto[0].Shortage / result.Best.Shortage; result.Best.Availability < 0.95 || ratio > 0.01 || ratio < 0.0025 {
		t.Errorf("the front starts at %g times the shortage of %+v", ratio, result.Best)
	}
}

func TestBudgetSpentOnEstimatesStillGivesAPolicy(t *testing.T) {
	problem := problemOf(t, "baseline")
	problem.Strategy = model.Hybrid
	if result := runSearch(t, problem, optimize.Settings{Budget: 0.005, NoPareto: true}); result.Stopped != optimize.Budget || result.Best == nil {
		t.Errorf("got %+v", result)
	}
}

func TestAFrontThatRunsOutOfBudgetSaysSo(t *testing.T) {
	problem := problemOf(t, "baseline")
	problem.Strategy = model.Indirect
	alone := runSearch(t, problem, optimize.Settings{NoPareto: true, Restarts: 1, Population: 2})
	settings := optimize.Settings{Restarts: 1, Population: 2, Budget: 1.01 * float64(alone.Operations) / 1e9}
	if whole := runSearch(t, problem, settings); alone.Stopped == optimize.Budget || whole.Stopped != optimize.Budget {
		t.Errorf("without the front it stopped by %s, and with it by %s", alone.Stopped, whole.Stopped)
	}
}

func TestBreedingThatGainsNothingGetsASmallShareUnlessItIsSet(t *testing.T) {
	problem := problemOf(t, "baseline")
	problem.Strategy = model.Indirect
	alone := runSearch(t, problem, optimize.Settings{Population: 1, Generations: 1, Stagnation: 1, NoPareto: true})
	usual, set := runSearch(t, problem, optimize.Settings{NoPareto: true}), runSearch(t, problem, optimize.Settings{Restarts: 3, NoPareto: true})
	if usual.Best.Policy != set.Best.Policy || usual.Stopped != optimize.Stagnated || 2*usual.Operations > 3*alone.Operations || set.Operations < 2*usual.Operations {
		t.Errorf("%d operations without breeding, %d by default and %d in full", alone.Operations, usual.Operations, set.Operations)
	}
}
