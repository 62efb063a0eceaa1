package campaign

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/scenarios"
)

var none = math.Inf(1)

// curves gives the costs of direct, indirect, hybrid and spares at a value of the key.
type curves func(x float64) []float64

// traced places a sweep's probes on given curves, so that the right answer is
// known and no search is needed. In a mission each cost has a margin of 1.
func traced(t *testing.T, s scenarios.Scenario, costs curves) SweepResult {
	t.Helper()
	w, err := newSweep(s, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for samples := w.grid; len(samples) > 0; {
		for _, at := range samples {
			c := &at.comparison
			c.Mission = s.Model.HasMission()
			for i, cost := range costs(at.values[0]) {
				e := &model.Evaluation{Strategy: s.Model.Strategies()[i], Feasible: cost != none, Cost: model.Cost{Total: cost}, DirectShare: 0.5}
				if s.Model.HasMission() {
					e.MissionTotals = &model.MissionTotals{PresentMUSD: cost}
					c.Simulated = with(c.Simulated, e.Strategy, Service{PresentMUSD: simulate.Estimate{Mean: cost, Low: cost - 1, High: cost + 1}})
				}
				c.set(e.Strategy, e, "")
			}
			c.decide()
			at.searched = true
		}
		samples = w.nextProbes()
		w.probes = append(w.probes, samples...)
	}
	return w.result(false)
}

// byPayload costs a direct launch's price for each satellite of 150 kg that it lifts.
func byPayload(launch float64) curves {
	return func(kg float64) []float64 { return []float64{launch / math.Floor(kg/150), 5} }
}

func TestABracketWithAnInfeasibleEndIsSearched(t *testing.T) {
	got := traced(t, baseline(t, nil, "direct.payload_kg=100,1000"), byPayload(12))
	if len(got.BreakEven) != 1 || len(got.Handovers) != 0 {
		t.Fatalf("break-evens %+v, handovers %+v", got.BreakEven, got.Handovers)
	}
	if b := got.BreakEven[0]; b.Value != 450 || !b.Step || b.Low < 449 || b.Below != model.Indirect || b.TotalMUSDPerDay != 4 {
		t.Errorf("%+v, want direct at a cost of 4 from 450 kg", b)
	}

	// Here direct is the cheaper as soon as it can fly.
	got = traced(t, baseline(t, nil, "direct.payload_kg=100,1000"), byPayload(4))
	if len(got.BreakEven) != 0 || len(got.Handovers) != 1 {
		t.Fatalf("break-evens %+v, handovers %+v", got.BreakEven, got.Handovers)
	}
	if h := got.Handovers[0]; h.High != 150 || h.Low < 149.5 || !h.AloneBelow || h.AloneAbove || h.Above != model.Direct {
		t.Errorf("%+v, want direct to take over at 150 kg", h)
	}
}

func TestBreakEvensThatNeitherEndShows(t *testing.T) {
	for name, costs := range map[string]curves{
		"neither has a policy at one end": func(x float64) []float64 {
			if x < 0.1 {
				return []float64{none, none}
			}
			return []float64{5.4 - x, 5}
		},
		"each has a policy at one end only": func(x float64) []float64 {
			switch {
			case x < 0.2:
				return []float64{none, 5}
			case x > 0.9:
				return []float64{5.4 - x, none}
			}
			return []float64{5.4 - x, 5}
		},
	} {
		got := traced(t, baseline(t, nil, "limits.shortage=0,1"), costs)
		if len(got.BreakEven) != 1 || math.Abs(got.BreakEven[0].Value-0.4) > 1e-9 || got.BreakEven[0].Step {
			t.Errorf("%s: %+v, want one at 0.4", name, got.BreakEven)
		}
	}
}

func TestACountBreaksEvenAtAWholeNumber(t *testing.T) {
	for equalAt, want := range map[float64]float64{3.013: 4, 3.99: 4, 6: 7, 9.5: 10} {
		got := traced(t, baseline(t, nil, "constellation.planes=2,10"), func(planes float64) []float64 { return []float64{planes, equalAt} })
		wanted := []BreakEven{{
			Key: "constellation.planes", Value: want, Low: want - 1, High: want, Step: true,
			Below: model.Direct, Above: model.Indirect, TotalMUSDPerDay: equalAt,
		}}
		if diff := cmp.Diff(wanted, got.BreakEven); diff != "" {
			t.Errorf("equal at %v: %s", equalAt, diff)
		}
	}

	released := SweepResult{BreakEven: []BreakEven{{Key: "constellation.planes", Value: 3.013, Low: 3, High: 4}}}
	if b := released.Answered().BreakEven[0]; b.Value != 4 || !b.Step {
		t.Errorf("as the first release stored it: %+v", b)
	}
}

func TestAMixRangeEndsAtAGapInsideIt(t *testing.T) {
	for _, gap := range [][2]float64{{0.0095, 0.0105}, {0.006, 0.0075}, {0.015, 0.018}} {
		got := traced(t, baseline(t, nil, "limits.shortage=0.005,0.02"), func(x float64) []float64 {
			if gap[0] <= x && x <= gap[1] {
				return []float64{9, 3, 4}
			}
			return []float64{9, 5, 4}
		})
		if len(got.MixRanges) != 2 {
			t.Fatalf("gap %v: ranges %+v", gap, got.MixRanges)
		}
		below, above := got.MixRanges[0], got.MixRanges[1]
		if below.From != 0.005 || above.To != 0.02 || below.To >= gap[0] || below.To < gap[0]*(1-resolution) || above.From <= gap[1] || above.From > gap[1]/(1-resolution) {
			t.Errorf("gap %v: ranges %+v", gap, got.MixRanges)
		}
		mixes := slices.DeleteFunc(slices.Concat(got.Points, got.Probes), func(p Point) bool { return p.Cheapest != model.Hybrid })
		if below.Tried+above.Tried != len(mixes) {
			t.Errorf("gap %v: %d values are said to have been tried, and a mix won at %d", gap, below.Tried+above.Tried, len(mixes))
		}
	}
}

func TestBreakEvensOfAMissionAllowForNoise(t *testing.T) {
	mission := []string{"mission.years=5", "mission.deployment_musd=0.1"}
	// The curves cross once, at 0.5, and noise within the margins makes them cross often.
	got := traced(t, baseline(t, mission, "direct.discount=0:1:0.02"), func(x float64) []float64 {
		return []float64{100 + 10*(x-0.5) + 0.6*math.Sin(150*x), 100, none, none}
	})
	if len(got.BreakEven) != 1 || !got.Mission || !got.Simulated {
		t.Fatalf("break-evens %+v", got.BreakEven)
	}
	if b := got.BreakEven[0]; b.Low > 0.45 || b.High < 0.55 || math.Abs(b.Value-0.5) > 0.06 || math.Abs(b.PresentMUSD-100) > 1e-9 {
		t.Errorf("%+v, want a wide bracket around 0.5", b)
	}

	got = traced(t, baseline(t, mission, "mission.years=1,15"), func(years float64) []float64 { return []float64{65 + 10*years, 900, none, 20 * years} })
	if len(got.BreakEven) != 1 || got.BreakEven[0].Value != 7 || got.BreakEven[0].Below != model.Spares || got.BreakEven[0].Above != model.Direct {
		t.Errorf("%+v, want spares up to 6 years and direct from 7", got.BreakEven)
	}
}

func TestAPlansBreakEvensAreThoseOfTheCheapest(t *testing.T) {
	var line []*sample
	// Direct and indirect cross between 0 and 1, where both lose. Indirect takes over halfway from 1 to 2.
	for value, costs := range [][3]float64{{30, 40, 10}, {40, 21, 20}, {50, 21, 22}} {
		s := &sample{values: []float64{float64(value)}, comparison: Comparison{PlansAhead: true}}
		s.problem.Scenario.Mission = model.Mission{Years: 1, PlanAhead: model.On}
		for i, strategy := range []model.Strategy{model.Direct, model.Indirect, model.Planned} {
			s.comparison.set(strategy, &model.Evaluation{Strategy: strategy, Feasible: true, MissionTotals: &model.MissionTotals{PresentMUSD: costs[i]}}, "")
		}
		s.comparison.decide()
		line = append(line, s)
	}
	found := breakEvens("direct.discount", line)
	if len(found) != 1 || found[0].Below != model.Planned || found[0].Above != model.Indirect || found[0].Value != 1.5 || found[0].PresentMUSD != 21 {
		t.Errorf("%+v", found)
	}
}
