package optimize_test

import (
	"slices"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/scenarios"
)

// Each case costs more than it may without the heuristics that it names. The best known
// costs are the least that any search has confirmed.
func TestEachHeuristicOfAMissionsSearchEarnsItsPlace(t *testing.T) {
	unbounded := loadMission(t, "plain")
	unbounded.Bounds, unbounded.Search.AltitudeStepKm = optimize.Bounds{}, 1
	rideshare, err := scenarios.Load("rideshare", briefly...)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		needs     string
		scenario  scenarios.Scenario
		strategy  model.Strategy
		bestKnown float64
	}{
		{"pairs of moves, the line search, and trading load for cost", unbounded, model.Indirect, 157.1},
		{"starts that mix the pure winners", rideshare, model.Hybrid, 17.35},
	} {
		c.scenario.Search.NoPareto = true
		found, _ := searchMission(t, c.scenario, c.strategy)
		i := slices.IndexFunc(found.Strategies, func(s optimize.StrategyResult) bool { return s.Strategy == c.strategy })
		if got := found.Strategies[i].Best; got.PresentMUSD > 1.003*c.bestKnown {
			t.Errorf("%s: %v costs %.2f M$, and the best known %g", c.needs, got.Policy, got.PresentMUSD, c.bestKnown)
		}
	}
}
