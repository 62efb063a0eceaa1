package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/scenarios"
)

const (
	directPolicy   = "r_d=39,q_d=2"
	indirectPolicy = "r_i=40,q_i=3,r_p=3,q_p=29,n_p=1,h_p=694"
	safePolicy     = "r_i=40,q_i=3,r_p=3,q_p=29,n_p=1,h_p=680"
	shortPolicy    = "r_d=37,q_d=1"
)

func evaluated(t *testing.T, text string) *model.Evaluation {
	t.Helper()
	policy, err := scenarios.ParsePolicy(text)
	if err != nil {
		t.Fatal(err)
	}
	e, err := model.Evaluate(t.Context(), reference.Baseline(), policy)
	if err != nil {
		t.Fatal(err)
	}
	return &e
}

func studied(t *testing.T, e *model.Evaluation) analysis.Study {
	t.Helper()
	if e == nil {
		return analysis.Study{}
	}
	study, err := analysis.Of(t.Context(), reference.Baseline(), *e)
	if err != nil {
		t.Fatal(err)
	}
	if !e.Feasible {
		study.Sensitivity = nil
	}
	return study
}

// checkedAt is a simulation whose shortage has the given interval.
func checkedAt(e *model.Evaluation, low, high float64) *optimize.Checked {
	r := simulate.Result{Runs: 10, Years: 12000, Shortage: simulate.Estimate{Mean: (low + high) / 2, Low: low, High: high}}
	return &optimize.Checked{Simulated: r, Verdict: optimize.Judge(*e, r)}
}

var notForReaders = regexp.MustCompile(`NaN|[^a-z]Inf[^a-z]|%!|<nil>|&lt;nil`)

// expect draws a page. Each want is text on it; one that starts with ! must not be.
func expect(t *testing.T, p page.Page, figures string, wants ...string) {
	t.Helper()
	files, err := p.Files()
	if err != nil {
		t.Fatal(err)
	}
	var drawn []string
	for _, file := range files {
		if name, isSVG := strings.CutSuffix(file.Name, ".svg"); isSVG {
			drawn = append(drawn, strings.TrimPrefix(name, "figures/"))
		}
	}
	if got := strings.Join(drawn, " "); got != figures {
		t.Errorf("figures are %q, want %q", got, figures)
	}
	html := string(files[len(files)-1].Data)
	text := strings.NewReplacer("\u00a0", " ", "&#39;", "'").Replace(html[strings.Index(html, "<main>"):strings.Index(html, "</main>")])
	if found := notForReaders.FindString(text); found != "" {
		t.Errorf("the page shows %q", found)
	}
	for _, want := range wants {
		if phrase, absent := strings.CutPrefix(want, "!"); strings.Contains(text, phrase) == absent {
			t.Errorf("want %q on the page headed %q, %q", want, p.Headline, p.Answer)
		}
	}
}

func TestOptimize(t *testing.T) {
	best, safe, direct, short := evaluated(t, indirectPolicy), evaluated(t, safePolicy), evaluated(t, directPolicy), evaluated(t, shortPolicy)
	const (
		indirectFigures = "cost-split plane-stock parking-stock sensitivity-cost failure-margin sensitivity-shortage sensitivity-stockout"
		directFigures   = "cost-split plane-stock sensitivity-cost failure-margin sensitivity-shortage"
	)
	type found = campaign.Optimum
	type result = optimize.Result
	for name, c := range map[string]struct {
		found   found
		figures string
		wants   []string
	}{
		// The best known policy costs 0.445526 M$ a day, which is 162.6 a year.
		"fails in simulation": {
			found{Result: result{Best: best, Pareto: []model.Evaluation{*safe, *best}}, Checked: checkedAt(best, 0.254, 0.257)},
			"pareto " + indirectFigures,
			[]string{"No policy is recommended. The cheapest found is indirect, at 162.6 M$ a year", "Shortage and indirect payload", "limit of 0.25 fails (0.2540 to 0.2570)",
				"12,000 simulated years", "r_i=40, q_i=3, r_p=3, q_p=29, n_p=1, h_p_km=680", "first breaks its shortage limit"},
		},
		"one-point front": {
			found{Result: result{Best: direct, Pareto: []model.Evaluation{*direct}, Strategies: []optimize.StrategyResult{{Strategy: model.Direct, Best: direct}}}},
			"pareto " + directFigures,
			[]string{"The recommended policy is direct, at 348.5 M$ a year. It was not simulated.", "a single policy", "Not simulated", "<dd>Direct payload</dd>", "!Indirect lead time"},
		},
		"infeasible": {
			found{Result: result{Best: short}}, "cost-split plane-stock",
			[]string{"No policy that was tried meets the limits", "is over its limit of 0.25", "Limits broken", "!Recommended", "!cheapest"},
		},
		"interrupted": {
			found{Result: result{Best: direct, Stopped: optimize.Interrupted, Evaluations: 3, History: []optimize.Improvement{{Strategy: model.Direct, Evaluations: 3, TotalMUSDPerDay: 1}}}},
			directFigures + " search-progress", []string{"Interrupted: the cheapest policy so far", "orbitspare resume", "!Recommended"},
		},
		"interrupted at once": {found{Result: result{Stopped: optimize.Interrupted}}, "", []string{"before the first policy", "orbitspare resume"}},
		"certified": {
			found{Result: result{Best: best, Certificate: &optimize.Certificate{LowerBound: best.Cost.Total, Complete: true}}},
			indirectFigures, []string{"this policy is proven optimal"},
		},
		"certificate cut short": {
			found{Result: result{Best: best, Certificate: &optimize.Certificate{LowerBound: 0.4, Gap: 0.102, Assuming: "a rule"}}},
			indirectFigures, []string{"under 146.0 M$ a year, assuming a rule, so at most 10.2 % could be saved", "!proven optimal"},
		},
		// The two cost 0.446824 and 0.445526 M$ a day.
		"verified, with the model's optimum certified": {
			found{
				Result:  result{Best: safe, Certificate: &optimize.Certificate{LowerBound: best.Cost.Total, Complete: true}},
				Checked: checkedAt(safe, 0.24, 0.245), Verified: &campaign.Verification{ModelOptimum: best, Premium: 0.0029},
			},
			indirectFigures, []string{"It holds in simulation", "costs 0.29 % less, at 162.6 M$", "at most 0.29 % could be saved on this policy", "!proven optimal", "!--verified"},
		},
		"proven infeasible": {
			found{Result: result{Best: short, Certificate: &optimize.Certificate{Gap: 1, Complete: true}}},
			"cost-split plane-stock", []string{"No policy within the search's bounds meets the limits", "!Gap to optimal"},
		},
		"nothing verified": {
			found{
				Result:   result{Best: best, Strategies: []optimize.StrategyResult{{Strategy: model.Indirect, Best: best}}},
				Verified: &campaign.Verification{ModelOptimum: best, Reason: "none held"},
			},
			indirectFigures, []string{"No policy is recommended: none held"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			expect(t, Optimize(reference.Baseline(), c.found.Answered(), studied(t, c.found.Best)), c.figures, c.wants...)
		})
	}
}

func TestOpeningDefinesEachWordBeforeItsUse(t *testing.T) {
	found := campaign.Optimum{Result: optimize.Result{Best: evaluated(t, indirectPolicy)}}.Answered()
	p := Optimize(reference.Baseline(), found, analysis.Study{})
	text := strings.ToLower(p.Headline + strings.Join(p.Answer, " "))
	for word, definition := range map[string]string{"batch": "batches: groups", "contact": "contact. keep", "shortage": "shortage is", "stockout": "stockout is"} {
		if at := strings.Index(text, definition); at < 0 || at != strings.Index(text, word) || strings.Count(text, definition) > 1 {
			t.Errorf("%q is not defined once, at its first use, in %q", word, text)
		}
	}
}

func TestAssumptionsFollowTheScenario(t *testing.T) {
	plain := scenarios.Scenario{Model: reference.Baseline()}
	set := plain
	set.Model.Transfer.Days, set.Model.Satellite.DragAreaM2, set.Model.Mission.Years = 30, 1, 10
	set.Sweep = []scenarios.Axis{{Key: "direct.loss_chance"}}
	for _, claim := range []string{"takes no time", "Nothing feels drag", "None is lost", "steady state"} {
		if !strings.Contains(strings.Join(assumptions(plain), " "), claim) || strings.Contains(strings.Join(assumptions(set), " "), claim) {
			t.Errorf("%q is to be said of the baseline alone", claim)
		}
	}
}

func TestCompare(t *testing.T) {
	direct, indirect := evaluated(t, directPolicy), evaluated(t, indirectPolicy)
	c := campaign.Comparison{
		Direct: direct, Indirect: indirect, Cheapest: model.Indirect, RunnerUp: model.Direct,
		SavingMUSDPerDay: direct.Cost.Total - indirect.Cost.Total, Reasons: map[model.Strategy]string{model.Hybrid: "its chain is too large"},
	}
	expect(t, Compare(reference.Baseline(), c.Answered(), studied(t, indirect)),
		"strategy-costs sensitivity-cost failure-margin sensitivity-shortage sensitivity-stockout",
		"Take the indirect strategy, at 162.6 M$", "saves 185.9 M$ a year (53.3 %)", "Hybrid: its chain is too large.", "!(no policy)", "!>hybrid<")

	none := campaign.Comparison{Direct: evaluated(t, shortPolicy)}
	expect(t, Compare(reference.Baseline(), none.Answered(), analysis.Study{}), "", "No strategy has a policy", "is over its limit", "!Take")
	expect(t, Compare(reference.Baseline(), campaign.Comparison{Stopped: optimize.Interrupted}, analysis.Study{}), "", "Interrupted before", "!Relax")
}

func TestSimulationThatMeasuredNothing(t *testing.T) {
	p := Simulation(reference.Baseline(), *evaluated(t, directPolicy), optimize.Checked{Simulated: simulate.Result{Stopped: simulate.Interrupted}}, campaign.Answer{}, analysis.Study{})
	expect(t, p, "", "before it had measured anything", "!Holds")
}

// grid is a sweep in which direct wins while the keys add up to under 0.5, and nothing is feasible from 2.
func grid(t *testing.T, values ...[]float64) campaign.SweepResult {
	direct, indirect := evaluated(t, directPolicy), evaluated(t, indirectPolicy)
	result := campaign.SweepResult{Keys: []string{"direct.discount", "transfer.cost_musd", "bounds.n_p"}[:len(values)], Planned: 1}
	for _, axis := range values {
		result.Planned *= len(axis)
	}
	for i := range result.Planned {
		point, sum := campaign.Point{Values: map[string]float64{}}, 0.0
		for k, axis := range values {
			point.Values[result.Keys[k]], sum, i = axis[i%len(axis)], sum+axis[i%len(axis)], i/len(axis)
		}
		if sum < 2 {
			point.Comparison = campaign.Comparison{Direct: direct, Indirect: indirect, Hybrid: indirect, Cheapest: model.Indirect}
		}
		if sum < 0.5 {
			point.Cheapest = model.Direct
		}
		result.Points = append(result.Points, point)
	}
	return result
}

func TestSweep(t *testing.T) {
	const curves = "cost-curves relative-cost channel-shares"
	unsorted := grid(t, []float64{1, 0, 2, 0.6, 0.2})
	unsorted.BreakEven = []campaign.BreakEven{{Key: "direct.discount", Value: 0.37912, TotalMUSDPerDay: 1, Below: model.Direct, Above: model.Indirect}}
	unsorted.MixRanges = []campaign.MixRange{{From: 0.2, To: 1, Saving: 0.017, At: 0.38}}
	expect(t, Sweep(nil, unsorted), curves+" mix-saving",
		"direct from 0 to 0.2, indirect from 0.6 to 1 and none at 2", "break-even 0.3791", "from 0.2 to 1, by up to 1.7 %")

	cut := grid(t, []float64{0, 1, 1.5})
	cut.Points, cut.Interrupted = cut.Points[:1], true
	expect(t, Sweep(nil, cut), curves, "1 of 3 points searched", "orbitspare resume")
	cut.Points = nil
	expect(t, Sweep(nil, cut), "", "before the first point")

	expect(t, Sweep(nil, grid(t, []float64{0.499998, 0.499999, 0.500001})), curves, "direct from 0.499998 to 0.499999 and indirect at 0.500001")
	expect(t, Sweep(nil, grid(t, []float64{2, 3})), "", "No strategy has a policy")
	expect(t, Sweep(nil, grid(t, []float64{0}, []float64{0, 1})), curves, "Transfer price (M$ per batch)")
	expect(t, Sweep(nil, grid(t, []float64{0, 1}, []float64{0, 0.6, 1})), "strategy-map least-cost", "Direct wins at 1 of 6 points and indirect at 4; at 1 no policy", "no policy")
	expect(t, Sweep(nil, grid(t, []float64{0, 1}, []float64{0, 1}, []float64{0, 1})), "strategy-map-1 strategy-map-2 wins-1 wins-2 wins-3", "bounds.n_p = 1")
}

func TestPageOfAHugeSweepStaysLight(t *testing.T) {
	axis := make([]float64, 150)
	for i := range axis {
		axis[i] = float64(i) / 100
	}
	files, err := Sweep(nil, grid(t, axis, axis)).Files()
	if err != nil {
		t.Fatal(err)
	}
	if size := len(files[len(files)-1].Data); size > 1<<20 {
		t.Errorf("the page has %d bytes", size)
	}
	data := files[slices.IndexFunc(files, func(f page.File) bool { return f.Name == "figures/strategy-map.csv" })].Data
	if rows := strings.Count(string(data), "\n") - 1; rows != 150*150 {
		t.Errorf("the map's data has %d rows", rows)
	}
}

func TestEveryKeyOfTheSystemHasAnAxis(t *testing.T) {
	noNumbers := []string{"mission.plan_ahead", "mission.start", "fleet.file"}
	for _, key := range scenarios.Keys() {
		table, _, _ := strings.Cut(key, ".")
		if KeyAxis(key).Label == key && !slices.Contains(noNumbers, key) && !slices.Contains([]string{"name", "model", "bounds", "search", "uncertain"}, table) {
			t.Errorf("%s has no words and unit", key)
		}
	}
}

func TestNumbersInWords(t *testing.T) {
	got := fmt.Sprintln(brief(0.25), brief(18500), brief(0.379123), change(-0.2), change(1e-9), percent(0.0021), counted(1234567, "year", "years"))
	if want := "0.25 18500 0.3791 −20.0 % 0 % 0.21 % 1,234,567 years\n"; strings.ReplaceAll(got, "\u00a0", " ") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
