package render

import (
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
)

func TestCalendar(t *testing.T) {
	january, july := Calendar{time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)}, Calendar{time.Date(2099, 7, 1, 0, 0, 0, 0, time.UTC)}
	for _, c := range [][2]string{
		// 2028 is a leap year, so year 3 begins on 31 December 2028.
		{january.Day(730), "2028-12-31"}, {january.Years(3), "year 3 (2029)"}, {january.Month(59), "Mar 2027"},
		{january.Years(2, 4, 5, 6), "years 2 and 4 to 6 (2028 and 2030 to 2032)"}, {july.Years(1), "year 1 (2099/00)"},
		{Calendar{}.Day(45.9), "day 45"}, {Calendar{}.Month(803), "2.2 years"}, {Calendar{}.Years(1, 3, 5, 7, 9), "5 years, from year 1 on"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

// planWith has a shortage limit of 0.3 from a year on, or on average for 0, and each year's shortage within 0.01.
func planWith(fromYear int, shortages ...float64) Plan {
	around := func(x float64) simulate.Estimate { return simulate.Estimate{Mean: x, Low: x - 0.01, High: x + 0.01} }
	e := model.Evaluation{Strategy: model.Direct, Constraints: []model.Constraint{{Name: model.ShortageLimit, Limit: 0.3, Met: true, FromYear: fromYear}}}
	r := simulate.Result{Runs: 10, Shortage: around(0.2), PeakSpendingYear: 2, YearlySpendingMUSD: simulate.Tail{Mean: 61.23}}
	for i, shortage := range shortages {
		r.ByYear = append(r.ByYear, simulate.Year{Year: i + 1, SpendingMUSD: simulate.Band{Mean: 1234}, Intervals: simulate.YearIntervals{Shortage: around(shortage)}})
	}
	return PlanOf(&e, &optimize.Checked{Simulated: r, Verdict: optimize.Judge(e, r)}, nil)
}

func TestYearsThatHoldAreToldFromThoseThatDoNot(t *testing.T) {
	for _, c := range []struct {
		plan           Plan
		words, columns string
		verdict        optimize.Verdict
	}{
		{planWith(1, 0.1, 0.2, 0.1), "Every year holds.", "hold hold hold", optimize.Holds},
		{planWith(3, 0.1, 0.9, 0.1), "Every year holds from year 3 on. Before that, the fleet is past its shortage limit in year 2.", "kept past* hold", optimize.Holds},
		{planWith(1, 0.5, 0.295, 0.1), "Not every year holds. The shortage limit fails in year 1. The shortage limit is too close to call in year 2.", "BROKEN too close hold", optimize.Fails},
		{planWith(0, 0.1, 0.4, 0.4), "The limits hold on average, but not in every year. The fleet is past its shortage limit in years 2 and 3.", "kept past* past*", optimize.TooClose},
		{planWith(0, 0.1, 0.2, 0.2), "The limits hold on average, and no year's mean is past them.", "kept kept kept", optimize.Holds},
	} {
		rows, _ := c.plan.YearRows(true)
		columns := strings.Join(Each(rows[1:], func(row []string) string { return row[len(row)-1] }), " ")
		if words, verdict := c.plan.yearsInWords(); words != c.words || verdict != c.verdict || columns != c.columns {
			t.Errorf("got %q, %q and %q; want %q, %q and %q", words, verdict, columns, c.words, c.verdict, c.columns)
		}
	}
}

func TestDecisionComesInItsOrder(t *testing.T) {
	p := planWith(1, 0.1, 0.1)
	p = PlanOf(p.Policy, p.Checked, &campaign.Outlook{
		Start: time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC), Slots: 24,
		Schedule: simulate.Schedule{
			FirstOrders: []simulate.Order{{Channel: model.Direct, Plane: "A", Satellites: 2, MUSD: 57}, {Channel: model.Direct, Plane: "C", Satellites: 2, MUSD: 76, Day: 45}},
			LaunchPlan:  []simulate.Launch{{Chance: 1}, {Chance: 1, P50: 45}, {Chance: 0.999, P50: 400}, {Chance: 0.2, P50: 500}, {Chance: 0.01}},
		},
		WithoutOrders: campaign.WithoutOrders{FirstBrokenYear: new(2), BrokenLimit: model.ShortageLimit, ByYear: []simulate.Year{{}, {Working: simulate.Band{Mean: 17.4}}}},
	})
	if diff := cmp.Diff([]string{
		"Order now: 2 direct launches with 4 satellites, for 133 M$. Launch to planes A and C. The timetable accepts the last of these on 2027-02-15.",
		"If nothing is ordered: the fleet breaks its shortage limit in year 2 (2028). It ends with about 17 of 24 slots filled.",
		"Later launches: 1 is likely, to be ordered in Feb 2028 (chance >99 %). Up to 1 more may be needed.",
		"Budget: 61.2 M$ a year on average, and 1,230 M$ in year 2 (2028), the dearest. Every year holds.",
	}, p.Sentences()); diff != "" {
		t.Error(diff)
	}
	if steps := (Lead{Policy: p.Policy, Checked: p.Checked, Answer: campaign.Answer{Outlook: p.Outlook}}).Plan().Steps(); steps[0].Label != "If nothing is ordered" {
		t.Errorf("without a recommendation the steps are %v", steps)
	}
}

func TestPlannedPolicyInWords(t *testing.T) {
	words := func(p model.Policy) string { return strings.Join(PolicyWords(model.Evaluation{Policy: p}), " ") }
	for want, p := range map[string]model.Policy{
		"When a plane has 4 or fewer satellites under 8 years old, counting those on order, order 1.": {Planned: model.PlannedOrder{ReorderPoint: 4, OrderSize: 1}, DueYears: 8},
		"on the heavy launcher. Order no launch in the last year.":                                    {Planned: model.PlannedOrder{OrderSize: 6, Heavy: true}, StopYears: 1},
		"count only satellites under 2.5 years old":                                                   {Direct: model.Reorder{OrderSize: 1}, DueYears: 2.5},
	} {
		if got := words(p); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestToleranceIsSaidWithTheWayToAskForMore(t *testing.T) {
	for factor, want := range map[float64]string{
		1.0123: "fail 1.2 % more often than stated. For more margin", 1: "any more often", 2.54: "2.5 times as often", optimize.MostTolerated: "keeps its limits even if",
	} {
		lead := Lead{Basis: Steady, Answer: campaign.Answer{Recommended: &optimize.Recommendation{}, RecommendedTolerates: factor}}
		if got := lead.Tolerance(); !strings.Contains(got, want) {
			t.Errorf("%g is said as %q, want %q", factor, got, want)
		}
	}
}

func TestFrontOfAPlanIsByTheLimitThatItHas(t *testing.T) {
	at := func(availability float64) model.Evaluation {
		return model.Evaluation{
			Policy: model.Policy{DueYears: availability}, Shortage: availability, PlanTotals: &model.PlanTotals{},
			Constraints: []model.Constraint{{Name: model.FleetAvailabilityLimit, Value: availability, FromYear: 1}},
		}
	}
	lead := Lead{Answer: campaign.Answer{Recommended: &optimize.Recommendation{Evaluation: at(0.95)}}}.recommending()
	got := Each(lead.Front([]model.Evaluation{at(0.99), at(0.98), at(0.5)}), func(e model.Evaluation) string { return TradedCell(&e) })
	if _, c := Traded(lead.Policy); strings.Join(got, " ") != "0.9900 0.9800 0.9500 0.5000" || LimitedName(c) != "worst year's fleet availability" {
		t.Errorf("the front is %q, by %s", got, LimitedName(c))
	}
}

func TestMoneyHasThreeDigits(t *testing.T) {
	if got := strings.Join(Each([]float64{0, 0.05123, 5.248, 99.96, 601.9, 11238}, Money), " "); got != "0 0.0512 5.25 100 602 11,200" {
		t.Error(got)
	}
}
