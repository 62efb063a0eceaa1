package results

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

var (
	tight = model.Policy{Indirect: model.Reorder{ReorderPoint: 40, OrderSize: 3}, Parking: model.Parking{Orbits: 1, AltitudeKm: 694, ReorderPoint: 3, OrderSize: 29}}
	roomy = model.Policy{Indirect: tight.Indirect, Parking: model.Parking{Orbits: 1, AltitudeKm: 680, ReorderPoint: 3, OrderSize: 29}}
	over  = model.Policy{Indirect: tight.Indirect, Parking: model.Parking{Orbits: 1, AltitudeKm: 700, ReorderPoint: 3, OrderSize: 29}}
)

func evaluated(t *testing.T, p model.Policy) *model.Evaluation {
	t.Helper()
	e, err := model.Evaluate(t.Context(), reference.Baseline(), p)
	if err != nil {
		t.Fatal(err)
	}
	return &e
}

func simulatedAt(e *model.Evaluation, shortage float64) *optimize.Checked {
	r := simulate.Result{Runs: 10, Years: 12000, Shortage: simulate.Estimate{Mean: shortage, Low: shortage - 0.001, High: shortage + 0.001}}
	return &optimize.Checked{Simulated: r, Verdict: optimize.Judge(*e, r)}
}

func recommending(e *model.Evaluation, checked *optimize.Checked) campaign.Answer {
	return campaign.Answer{
		Recommended: &optimize.Recommendation{Evaluation: *e, Checked: checked}, RecommendedSimulated: checked != nil,
		Caveats: []model.Caveat{}, LeftOut: []string{"drag", "ageing"},
	}
}

// expectTable wants each phrase in a table for people, but not one that starts with !.
func expectTable[Result any](t *testing.T, write func(io.Writer, Format, Result) error, result Result, wants ...string) {
	t.Helper()
	var out strings.Builder
	if err := write(&out, Table, result); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(out.String()) {
		if utf8.RuneCountInString(line) > 81 {
			t.Errorf("over 80 columns: %s", line)
		}
	}
	text := "^" + strings.Join(strings.Fields(out.String()), " ")
	for _, want := range wants {
		if phrase, absent := strings.CutPrefix(want, "!"); strings.Contains(text, phrase) == absent {
			t.Errorf("want %q in:\n%s", want, &out)
		}
	}
}

func rowsOf[Result any](t *testing.T, write func(io.Writer, Result) error, result Result) []map[string]string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, result); err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(&out).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	if names := slices.Sorted(slices.Values(records[0])); len(slices.Compact(names)) != len(records[0]) {
		t.Errorf("a column is there twice: %v", records[0])
	}
	rows := make([]map[string]string, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = map[string]string{}
		for column, name := range records[0] {
			rows[i][name] = record[column]
		}
	}
	return rows
}

// The three policies cost 162.62, 163.09 and 162.42 M$ a year, and the last is over the shortage limit.
func TestOptimumLeadsWithItsAnswer(t *testing.T) {
	best, safe, underrated := evaluated(t, tight), evaluated(t, roomy), evaluated(t, over)
	found := optimize.Result{Best: best, Pareto: []model.Evaluation{*best}, Stopped: optimize.Stagnated}
	proven, blocked := found, found
	proven.Certificate = &optimize.Certificate{LowerBound: best.Cost.Total, Complete: true}
	blocked.Certificate = &optimize.Certificate{Gap: 1, Obstacle: "no cost floor is proven with transfer.days"}
	unsearched := optimize.Result{Stopped: optimize.TimeLimit, Strategies: []optimize.StrategyResult{{Strategy: model.Hybrid, NotSearched: true, Reason: "not searched"}}}

	for name, c := range map[string]struct {
		o     campaign.Optimum
		wants []string
	}{
		"dearer than the optimum": {
			campaign.Optimum{Result: proven, Checked: simulatedAt(best, 0.255), Answer: recommending(safe, simulatedAt(safe, 0.24))},
			[]string{"^Recommended: indirect, at 163.1 M$ a year", "holds in simulation", "leaves out drag and ageing", "0.29 % less, at 162.6 M$ a year, but fails",
				"down to 40 (no spares)", "> is recommended", "* is the model's optimum", "at most 0.29 % could be saved on this policy", "!gap 0"},
		},
		"underrated by the model": {
			campaign.Optimum{Result: found, Answer: recommending(underrated, simulatedAt(underrated, 0.24))},
			[]string{"^Recommended: indirect, at 162.4", "met in simulation only", "optimum is no cheaper", "!BROKEN", "!Infeasible"},
		},
		"not simulated": {
			campaign.Optimum{Result: blocked, Answer: recommending(best, nil)},
			[]string{"It was not simulated", "no lower bound is given, since no cost floor is proven with transfer.days", "!holds", "!100 %"},
		},
		"nothing holds": {
			campaign.Optimum{Result: found, Answer: campaign.Answer{Reason: "none held", Caveats: []model.Caveat{{Text: "beware"}}}},
			[]string{"^No policy is recommended: none held.", "Read the warning", "!Recommended:", "!> is"},
		},
		"not searched": {campaign.Optimum{Result: unsearched}, []string{"ended at its time limit before", "not searched", "!feasible"}},
	} {
		t.Run(name, func(t *testing.T) { expectTable(t, WriteOptimum, c.o, c.wants...) })
	}
}

func TestTablesMarkTheRecommendationAndGiveEachRowItsOwnGap(t *testing.T) {
	best, safe := evaluated(t, tight), evaluated(t, roomy)
	o := campaign.Optimum{
		Result:  optimize.Result{Best: best, Pareto: []model.Evaluation{*best}, Certificate: &optimize.Certificate{LowerBound: best.Cost.Total, Complete: true}},
		Checked: simulatedAt(best, 0.255), Answer: recommending(safe, simulatedAt(safe, 0.24)),
	}
	summary := func(rows []map[string]string) (all string) {
		for _, row := range rows {
			all += fmt.Sprintf("[%s %s %s %s %.6s]", row["h_p_km"], row["best"], row["recommended"], row["verdict"], row["gap"])
		}
		return all
	}
	// 1 - 0.445526 / 0.446824 is 0.0029.
	const bestRow, recommendedRow = "[694 true false fails 0]", "[680 false true holds 0.0029]"
	asCSV := func(w io.Writer, o campaign.Optimum) error { return WriteOptimum(w, CSV, o) }
	for got, want := range map[string]string{
		summary(rowsOf(t, WriteOptimumBest, o)): bestRow, summary(rowsOf(t, WriteOptimumRecommended, o)): recommendedRow,
		summary(rowsOf(t, asCSV, o)): bestRow + recommendedRow, summary(rowsOf(t, WriteOptimumFront, o)): "[680 false true  ][694 true false  ]",
	} {
		if got != want {
			t.Errorf("rows are %s, want %s", got, want)
		}
	}

	o.Answer = recommending(best, nil)
	if got := rowsOf(t, WriteOptimumRecommended, o)[0]["verdict"]; got != "not simulated" {
		t.Errorf("the model's pick has the verdict %q", got)
	}
	o.Answer = campaign.Answer{Reason: "none held", Caveats: []model.Caveat{{Text: "beware"}}}
	if row := rowsOf(t, WriteOptimumBest, o)[0]; len(rowsOf(t, WriteOptimumRecommended, o)) > 0 || row["recommended_reason"] != "none held" || row["caveats"] != "beware" {
		t.Errorf("without a recommendation, best.csv has %v", row)
	}
}

func TestComparisonCallsNoUnsearchedStrategyInfeasible(t *testing.T) {
	c := campaign.Comparison{
		Stopped: optimize.TimeLimit, NotSearched: []model.Strategy{model.Hybrid}, Reasons: map[model.Strategy]string{model.Hybrid: "not searched"},
	}
	expectTable(t, WriteComparison, c, "before it reached hybrid", "!No strategy has")
	rows := rowsOf(t, func(w io.Writer, c campaign.Comparison) error { return WriteComparison(w, CSV, c) }, c)
	if rows[0]["feasible"] != "false" || rows[2]["feasible"] != "" || !strings.Contains(rows[2]["caveats"], "time limit") {
		t.Errorf("direct is %v, and hybrid %v", rows[0], rows[2])
	}
}

func TestComparisonShowsTheRecommendationInItsStrategysPlace(t *testing.T) {
	best, safe := evaluated(t, tight), evaluated(t, roomy)
	direct := evaluated(t, model.Policy{Direct: model.Reorder{ReorderPoint: 39, OrderSize: 2}})
	c := campaign.Comparison{Direct: direct, Indirect: best, Cheapest: model.Indirect, RunnerUp: model.Direct, Answer: recommending(safe, simulatedAt(safe, 0.24))}
	// Direct costs 348.50 M$ a year.
	expectTable(t, WriteComparison, c, "^Take the indirect strategy, at 163.1 M$ a year. It saves 185.4 M$ a year", "their altitude - 680", "indirect 162.6 0.4455 best", "!s_0", "!spares -")
	row := rowsOf(t, WriteComparisonBest, c)[0]
	if row["h_p_km"] != "694" || row["recommended"] != "false" || row["recommended_policy"] != roomy.String() || row["simulated_shortage"] != "" {
		t.Errorf("best.csv has %v", row)
	}
	if row := rowsOf(t, WriteComparisonRecommended, c)[0]; row["h_p_km"] != "680" || row["simulated_shortage"] != "0.24" {
		t.Errorf("recommended.csv has %v", row)
	}
}

func TestEvaluationOfTheFirstReleaseShowsNoLaterFigureAsZero(t *testing.T) {
	e := *evaluated(t, tight)
	e.SatsPerPlane, e.Availability = 0, 0
	expectTable(t, WriteEvaluation, e, "down to 40 takes", "!availability")
	if row := rowsOf(t, func(w io.Writer, e model.Evaluation) error { return WriteEvaluation(w, CSV, e) }, e)[0]; row["availability"] != "" {
		t.Errorf("availability is %q", row["availability"])
	}
}

func TestWideTableOfPoliciesKeepsToOneBlock(t *testing.T) {
	lead := render.Lead{Policy: &model.Evaluation{PlanTotals: &model.PlanTotals{}, Constraints: []model.Constraint{{Name: model.FleetAvailabilityLimit, FromYear: 1}}}}
	s := search{lead: lead}
	rows := s.tightened([][]string{
		{"", s.traded(), "present M$", "r_d", "r_i", "r_a", "heavy_a", "due_years", "stop_years"},
		{">", "0.9610", "12276", "5", "", "3", "0", "13", "3.25"},
	})
	var out strings.Builder
	if err := render.Table(&out, rows); err != nil {
		t.Fatal(err)
	}
	want := "    worst  present            heavy_   due_  stop_\n     year       M$  r_d  r_a       a  years  years\n>  0.9610    12276    5    3       0     13   3.25\n"
	if out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}
