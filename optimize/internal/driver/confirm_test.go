package driver

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

const unit = 1000

// candidate has a limit of 1 on its shortage. Its reorder point tells it from the others.
func candidate(number int, cost, modelled float64) model.Evaluation {
	e := model.Evaluation{Policy: model.Policy{Direct: model.Reorder{ReorderPoint: number, OrderSize: 1}}, Strategy: model.Direct, Feasible: true}
	e.Cost.Total, e.Constraints = cost, []model.Constraint{{Name: model.ShortageLimit, Value: modelled, Limit: 1, Met: true}}
	return e
}

// raceOn simulates by drawing from a normal law about each policy's true shortage. It calls seen for each simulation.
func raceOn(seed uint64, truth func(number int) float64, seen func(seed uint64, final bool)) *Race {
	return &Race{
		Seed: seed, Unit: unit, Longest: 64 * unit, LeastConfirmation: unit, Rank: model.Evaluation.Objective,
		Simulate: func(_ context.Context, p model.Policy, seed uint64, size int64, final bool) (simulate.Result, error) {
			seen(seed, final)
			spread := 0.5 / math.Sqrt(float64(size))
			mean := truth(p.Direct.ReorderPoint) + spread*rand.New(rand.NewPCG(seed, uint64(p.Direct.ReorderPoint))).NormFloat64()
			return simulate.Result{Runs: int(size), Shortage: simulate.Estimate{Mean: mean, Low: mean - 1.96*spread, High: mean + 1.96*spread}}, nil
		},
	}
}

func TestTheCheapestThatHoldsIsConfirmedOnFreshStreams(t *testing.T) {
	truths, used, confirmations := []float64{1.2, 1.02, 0.97, 0.5}, map[uint64]bool{}, 0
	race := raceOn(1, func(number int) float64 { return truths[number] }, func(seed uint64, final bool) {
		if used[seed] {
			t.Errorf("the seed %d was used twice", seed)
		}
		if used[seed] = true; final {
			confirmations++
		}
	})
	for number, truth := range truths {
		race.Admit(candidate(number, 1+0.05*float64(number), truth))
	}
	if err := Confirm(t.Context(), t.Context(), 0, race); err != nil || race.Confirmed == nil || race.Confirmed.Policy.Direct.ReorderPoint != 2 {
		t.Fatalf("error %v, confirmed %+v", err, race.Confirmed)
	}
	if len(race.Tried) != 3 || confirmations == 0 {
		t.Errorf("%d policies were tried, and %d tested", len(race.Tried), confirmations)
	}
}

// Every finalist of four strategies lies right on the limit, and its explorer vouches for it.
func TestAllStrategiesTogetherPassABadPolicyUnderOneTimeInTwenty(t *testing.T) {
	const searches, strategies, finalists = 1000, 4, 2
	passed := 0
	for search := range uint64(searches) {
		var races []*Race
		for strategy := range strategies {
			race := raceOn(search, func(int) float64 { return 1 }, func(uint64, bool) {})
			for i := range finalists {
				safe := simulate.Result{Shortage: simulate.Estimate{Mean: 0.9, Low: 0.89, High: 0.91}}
				race.Enter(candidate(strategy*finalists+i, 1+0.015*float64(strategy)+0.001*float64(i), 0.9), safe, unit, true)
			}
			races = append(races, race)
		}
		if err := Confirm(t.Context(), t.Context(), 100*search+1, races...); err != nil {
			t.Fatal(err)
		}
		if !math.IsInf(leastConfirmed(races), 1) {
			passed++
		}
	}
	// The chance is just under 5 %, and three standard deviations of the count are 21.
	if passed < 50-21 || passed > 50+21 {
		t.Errorf("%d of %d searches passed a policy on the limit", passed, searches)
	}
}
