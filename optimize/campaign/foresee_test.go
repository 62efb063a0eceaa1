package campaign

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

// unattended is 4 planes of 5 that fail at a constant rate, for 4 years.
func unattended(t *testing.T, ratePerYear float64) model.Scenario {
	t.Helper()
	s := smallMission(t).Model
	s.Satellite.FailureRatePerYear, s.Limits.Shortage = ratePerYear, 1
	return s
}

// meanShortage is a plane's, between two times, if nothing is replaced.
func meanShortage(ratePerYear, from, to float64) float64 {
	return 5 * (1 - (math.Exp(-ratePerYear*from)-math.Exp(-ratePerYear*to))/(ratePerYear*(to-from)))
}

func foreseen(t *testing.T, s model.Scenario, p model.Policy, workers int) *Outlook {
	t.Helper()
	e, simulated, err := simulate.Evaluate(t.Context(), s, p, simulate.Settings{Runs: 8000})
	if err != nil {
		t.Fatal(err)
	}
	r := optimize.Recommendation{Evaluation: e, Checked: &optimize.Checked{Simulated: simulated}}
	o, err := Foresee(t.Context(), s, r, optimize.Settings{Workers: workers})
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func shortageNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got/want-1) > 0.05 {
		t.Errorf("%s: a shortage of %.4g, want %.4g", what, got, want)
	}
}

func TestWithoutOrdersTheFleetDecays(t *testing.T) {
	s, p := unattended(t, 0.1), model.Policy{Direct: model.Reorder{ReorderPoint: 5, OrderSize: 2}}
	o := foreseen(t, s, p, 1)
	for i, year := range o.WithoutOrders.ByYear[1:] {
		shortageNear(t, fmt.Sprint("year ", year.Year), year.Shortage.Mean, meanShortage(0.1, float64(i+1), float64(i+2)))
	}
	// The years' shortages are 0.24, 0.69, 1.10 and 1.48.
	if w := o.WithoutOrders; w.FirstBrokenYear == nil || *w.FirstBrokenYear != 3 || w.BrokenLimit != model.ShortageLimit || len(o.FirstOrders) != 4 {
		t.Errorf("%s", jsonOf(t, o))
	}
	if jsonOf(t, foreseen(t, s, p, 3)) != jsonOf(t, o) {
		t.Error("the outlook depends on the workers")
	}
	s.Limits.EachYearFrom = 4
	if year := foreseen(t, s, p, 1).WithoutOrders.FirstBrokenYear; year == nil || *year != 4 {
		t.Error("a year that no limit binds was taken as broken")
	}
	s.Limits.Shortage = 2
	if text := jsonOf(t, foreseen(t, s, p, 1)); !strings.Contains(text, `"first_broken_year": null`) {
		t.Error("no year is broken, and JSON does not say null")
	}
}

func TestSensitivityFollowsTheLife(t *testing.T) {
	rows := foreseen(t, unattended(t, 0.1), model.Policy{}, 1).Sensitivity
	if len(rows) != 3 {
		t.Fatalf("a policy that never launches has no lead times: %+v", rows)
	}
	for i, life := range []float64{1, 0.8, 1.2} {
		c, want := rows[i].Constraints[0], meanShortage(0.1/life, 0, 4)
		if shortageNear(t, rows[i].Change, c.Value, want); c.Met != (want <= 1) {
			t.Errorf("%s: %+v", rows[i].Change, c)
		}
	}
}

func TestASlipKeepsSlotsEmpty(t *testing.T) {
	s := unattended(t, 1e-3)
	s.Fleet.Census = &model.Census{Labels: []string{"A", "B"}, Ended: 7, Groups: []model.Group{
		{Plane: 0, LaunchDay: -730, Satellites: 6}, {Plane: 1, LaunchDay: -1, Satellites: 1}, {Plane: 1, LaunchDay: 100, Satellites: 4},
	}}
	o := foreseen(t, s, model.Policy{}, 1)
	if want := (FleetCount{Working: 6, Spare: 1, Booked: 4, Ended: 7, OldestYears: 2}); *o.Fleet != want {
		t.Errorf("read %+v", *o.Fleet)
	}
	// Four slots, among four planes, stay empty for one more year of the four.
	last := o.Sensitivity[len(o.Sensitivity)-1]
	shortageNear(t, last.Change, last.Constraints[0].Value-o.Sensitivity[0].Constraints[0].Value, 0.25)
}

func TestTheFuturesOfAnUncertainRate(t *testing.T) {
	s := unattended(t, 0.1)
	s.Uncertain.FailureRatePerYear = model.Range{Low: 0.05, High: 0.2}
	s.Uncertain.DirectFixedDelayDays = model.Range{Low: 10, High: 100} // nothing is launched
	u := foreseen(t, s, model.Policy{}, 1).Uncertainty
	if u.MattersMost != "satellite.failure_rate_per_year" {
		t.Errorf("%s matters most", u.MattersMost)
	}
	for rate, future := range map[float64]Future{0.05: u.Good, 0.1: u.Central, 0.2: u.Bad} {
		if shortageNear(t, fmt.Sprint("at ", rate), future.Constraints[0].Value, meanShortage(rate, 0, 4)); math.Abs(future.Values[u.MattersMost]-rate) > 1e-9 {
			t.Errorf("the values are %v, want a rate of %v", future.Values, rate)
		}
	}
}

// The futures in which satellites fail fast need more spares than the central one does.
func TestUncertaintyCostsAMoreCarefulPolicy(t *testing.T) {
	s := smallMission(t)
	s.Model.Limits.Shortage, s.Model.Mission.PlanAhead = 0.1, model.Off
	s.Model.Satellite.FailureRatePerYear, s.Model.Uncertain.FailureRatePerYear = 0.05, model.Range{Low: 0.01, High: 0.25}
	o, err := Optimize(t.Context(), s, Goal{Strategy: model.Spares, NoPareto: true}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	known := o.Uncertainty.IfKnown
	more := float64(o.Recommended.Policy.InitialSpares - known.Policy.InitialSpares)
	deployed := 4 * more * (s.Model.Satellite.BuildCostMUSD + s.Model.Mission.DeploymentMUSD)
	if more < 1 || known.OverAllFutures.Constraints[0].Met || known.UncertaintyMUSD < deployed || known.UncertaintyMUSD > 1.2*deployed {
		t.Errorf("%v against %+v", o.Recommended.Policy, known)
	}
}
