package optimize

import (
	"math"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

func searchAndRecommend(t *testing.T, problem Problem) (Result, Verified) {
	t.Helper()
	settings := Settings{NoPareto: true}
	found, err := Search(t.Context(), problem, settings)
	if err != nil {
		t.Fatal(err)
	}
	held, err := Recommend(t.Context(), problem, settings, found)
	if err != nil {
		t.Fatal(err)
	}
	return found, held
}

// Under paper timing at a step of 4 days, r_d=39,q_d=2 has a modelled shortage
// of 0.066. The simulator, which has no step, gives 0.0584.
func pessimisticModel() Problem {
	s := reference.Baseline()
	s.Solver.Timing, s.Solver.StepDays, s.Limits.Shortage = model.Paper, 4, 0.062
	return Problem{Scenario: s, Strategy: model.Direct}
}

func TestAPolicyThatTheModelUnderratesIsRecommended(t *testing.T) {
	problem := pessimisticModel()
	found, held := searchAndRecommend(t, problem)
	if found.Best.Policy.Direct.ReorderPoint != 40 || held.Best == nil {
		t.Fatalf("the model picks %v, and the recommendation is %+v", found.Best.Policy, held)
	}
	if held.Best.Policy.String() != "r_d=39,q_d=2" || held.Best.Feasible || held.Premium >= 0 || held.Confirmation.Verdict.Overall() != Holds {
		t.Errorf("%v, feasible %v, at a premium of %g", held.Best.Policy, held.Best.Feasible, held.Premium)
	}
	if verified, err := Verify(t.Context(), problem, Settings{}, found); err != nil || verified.Best.Policy != found.Best.Policy {
		t.Errorf("a verified policy must be feasible in the model too: error %v, %+v", err, verified)
	}

	problem.Bounds = DefaultBounds(problem.Scenario)
	problem.Bounds.DirectReorderPoint.Max = 39
	if found, held = searchAndRecommend(t, problem); found.Best.Feasible || held.Best == nil {
		t.Errorf("with nothing feasible in the model: %+v", held)
	}
}

func TestTheRecommendationIsTheCheapestThatHolds(t *testing.T) {
	for name, change := range map[string]func(*model.Scenario){
		"stand-down": func(s *model.Scenario) {
			s.Direct.LossChance, s.Direct.StandDownDays, s.Limits.Shortage = 0.06, 60, 0.1
		},
		"ageing": func(s *model.Scenario) {
			s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape, s.Limits.Shortage = 7, 5, 0.04
		},
		"availability": func(s *model.Scenario) {
			s.Limits = model.Limits{Shortage: math.Inf(1), MayLack: 1, Availability: 0.999}
		},
	} {
		s := reference.Baseline()
		s.Constellation.Planes, s.Solver.StepDays = 10, 1
		change(&s)
		// Cost rises with r_d, and a full launcher is the cheapest.
		want := model.Policy{Direct: model.Reorder{ReorderPoint: 37, OrderSize: 2}}
		for ; ; want.Direct.ReorderPoint++ {
			r, err := simulate.Run(t.Context(), s, want, simulate.Settings{Seed: 99, Years: 10_000})
			if err != nil {
				t.Fatal(err)
			}
			if r.Shortage.Mean <= s.Limits.Shortage && r.Availability.Mean >= s.Limits.Availability {
				break
			}
		}
		_, held := searchAndRecommend(t, Problem{Scenario: s, Strategy: model.Direct})
		if held.Best == nil || held.Best.Policy != want || held.Confirmation.Verdict.Overall() != Holds {
			t.Errorf("%s: got %+v, want %v", name, held, want)
		}
	}
}

func TestALimitTooFineToSimulateIsSaidToBe(t *testing.T) {
	s := reference.Baseline()
	s.Limits.Shortage = 1e-11
	found, held := searchAndRecommend(t, Problem{Scenario: s, Strategy: model.Direct})
	if !found.Best.Feasible || held.Best != nil || !strings.Contains(held.Reason, "no simulation within a search") || held.Simulated > 3 {
		t.Errorf("%v: %+v", found.Best.Policy, held)
	}
}

func TestAvailabilityIsJudgedFromBelow(t *testing.T) {
	e := model.Evaluation{Constraints: []model.Constraint{{Name: model.AvailabilityLimit, Limit: 0.99}}}
	for low, want := range map[float64]Verdict{0.991: Holds, 0.989: TooClose, 0.98: Fails} {
		got := Judge(e, simulate.Result{Availability: simulate.Estimate{Mean: low + 0.001, Low: low, High: low + 0.002}})
		if got != (Verdicts{Availability: want}) || got.Overall() != want {
			t.Errorf("from %g: %v, want %s", low, got, want)
		}
	}
}

// The chains give r_d=2,q_d=2 twice the shortage of 0.0096 that a long simulation does.
func TestWearOutDoesNotHideACheaperPolicy(t *testing.T) {
	s := reference.Baseline()
	s.Constellation.Planes, s.Constellation.SatsPerPlane, s.Limits.Shortage = 6, 2, 0.011
	s.Satellite = model.Satellite{FailureRatePerYear: 0.01, WeibullScaleYears: 5.4, WeibullShape: 6, MassKg: 100, BuildCostMUSD: 2}
	s.Direct = model.Launcher{LaunchCostMUSD: 7.5, PayloadKg: 200, FixedDelayDays: 180, MeanWaitDays: 60}
	_, held := searchAndRecommend(t, Problem{Scenario: s, Strategy: model.Direct})
	if held.Best == nil || held.Best.Policy.String() != "r_d=2,q_d=2" || held.Best.Shortage < 1.5*s.Limits.Shortage {
		t.Errorf("got %+v", held)
	}
}
