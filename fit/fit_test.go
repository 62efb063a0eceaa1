package fit

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

var wearing = model.Satellite{FailureRatePerYear: 0.03, YearlySpread: 0.5, EarlyLossChance: 0.04, WeibullScaleYears: 7, WeibullShape: 4}

// rows makes a record of groups: a count, its launch and its end in years, where an end of 0 is none.
func rows(groups ...[3]float64) (record scenarios.FleetRecord) {
	for _, g := range groups {
		row := scenarios.FleetRow{Count: int(g[0]), Launched: after(g[1])}
		if g[2] > 0 {
			row.Ended = after(g[2])
		}
		record.Rows = append(record.Rows, row)
	}
	return record
}

func described(record scenarios.FleetRecord, untilYears float64, base *model.Scenario) Result {
	return describe(record, Options{Until: after(untilYears), Base: base, Seed: 1})
}

func hasCaveat(r Result, kind model.CaveatKind) bool {
	return slices.ContainsFunc(r.Caveats, func(c model.Caveat) bool { return c.Kind == kind })
}

// coverage is the share of made-up records, some of which wear out, in which each range holds the truth, and so the next year's band.
func coverage(records int) map[string]float64 {
	const untilYears = 8
	inside, tried := map[string]float64{}, map[string]float64{}
	count := func(key string, holds bool) {
		if tried[key]++; holds {
			inside[key]++
		}
	}
	for i := range records {
		truth := wearing
		if truth.YearlySpread = distuv.UnitNormal.Quantile((float64(i/2%10) + 0.5) / 10); i%2 == 1 {
			truth.WeibullScaleYears, truth.WeibullShape = 0, 0
		}
		truth.YearlySpread = 0.5 * math.Exp(0.7*truth.YearlySpread)
		record := madeUp(truth, 120, 3, uint64(i))
		h := historyOf(record, after(untilYears))
		f := fitLife(h, model.Scenario{}, uint64(i))
		values := map[string]float64{
			rateKey: truth.FailureRatePerYear, spreadKey: truth.YearlySpread, earlyKey: truth.EarlyLossChance, scaleKey: truth.WeibullScaleYears, shapeKey: truth.WeibullShape,
		}
		for _, e := range f.estimates {
			if values[e.Key] > 0 {
				count(e.Key, e.Low <= values[e.Key] && values[e.Key] <= e.High)
			}
		}
		next, ended := forecast(f.life, h.working(), 1, 1)[0], 0
		for _, row := range record.Rows {
			if row.EndedBy(after(untilYears+1)) && !row.EndedBy(after(untilYears)) {
				ended++
			}
		}
		count("forecast", next.P5 <= ended && ended <= next.P95)
		count("wear_out_found_or_not", truth.Ages() == (f.wearOut != NotShown))
	}
	for key := range inside {
		inside[key] /= tried[key]
	}
	return inside
}

func TestRangesHoldTheTruthAboutNineTimesInTen(t *testing.T) {
	shares, ofKeys := coverage(40), 0.0
	for key, share := range shares {
		if share < 0.75 { // over two deviations down, for the 20 records that wear out
			t.Errorf("%s: %.2f", key, share)
		}
		if strings.HasPrefix(key, "satellite.") {
			ofKeys += share / 5
		}
	}
	if len(shares) != 7 || ofKeys < 0.84 || ofKeys > 0.96 {
		t.Errorf("%.2f of all ranges hold: %v", ofKeys, shares)
	}
}

func BenchmarkCoverage(b *testing.B) {
	for b.Loop() {
		for key, share := range coverage(400) {
			b.ReportMetric(share, strings.TrimPrefix(key, "satellite."))
		}
	}
}

// Many ends in many years leave the priors no say.
func TestALargeRecordGivesItsParametersBack(t *testing.T) {
	truth := wearing
	truth.YearlySpread = 0
	k := described(madeUp(truth, 20_000, 8, 1), 12, nil).Keys
	off := func(got, want, share float64) bool { return math.Abs(got/want-1) > share }
	if off(k.FailureRatePerYear, 0.03, 0.15) || off(k.EarlyLossChance, 0.04, 0.15) || off(k.WeibullScaleYears, 7, 0.014) || off(k.WeibullShape, 4, 0.047) || k.YearlySpread > 0.15 {
		t.Errorf("got %+v", k)
	}
}

// With no end, the likelihood is in closed form, and the posterior can be summed on a grid.
func TestWithNoEndTheRateHasAnUpperRange(t *testing.T) {
	const satellites, years = 80, 6
	var rates, mass []float64
	total := 0.0
	for logRate := -30.0; logRate < 4; logRate += 0.01 {
		rate := math.Exp(logRate)
		for z := -4.0; 0.5*math.Exp(0.7*z) < 2; z += 0.02 {
			variance := math.Pow(0.5*math.Exp(0.7*z), 2)
			total += math.Exp(-z*z/2-rate) * math.Sqrt(rate) * math.Pow(1+rate*satellites*variance, -years/variance)
		}
		rates, mass = append(rates, rate), append(mass, total)
	}
	at, _ := slices.BinarySearch(mass, 0.95*total)
	r := described(rows([3]float64{satellites, 0, 0}), years, nil)
	if got := r.Uncertain.FailureRatePerYear; math.Abs(got[1]/rates[at]-1) > 0.15 || got[0] <= 0 || r.Weibull != nil || r.WearOut != NotShown || !hasCaveat(r, "no_end_of_life") {
		t.Errorf("want a range up to %.3g and no wear-out, got %v, %v, %v", rates[at], got, r.Weibull, r.WearOut)
	}
}

func TestPlainWeibullIsWhereTheLikelihoodPeaks(t *testing.T) {
	for _, truth := range []model.Satellite{wearing, {FailureRatePerYear: 0.02, EarlyLossChance: 0.2}} {
		record, until := madeUp(truth, 90, 3, 5), after(8)
		record.Rows[0].Retired, record.Rows[0].Ended = true, after(2)
		lessLikely := func(x []float64) (sum float64) {
			law := distuv.Weibull{Lambda: math.Exp(x[0]), K: math.Exp(x[1])}
			for _, row := range record.Rows {
				switch age := max(0.5, row.Ended.Sub(row.Launched).Hours()/24) / 365; {
				case row.Ended.After(until):
					sum -= law.LogSurvival(until.Sub(row.Launched).Hours() / 24 / 365)
				case row.Retired:
					sum -= law.LogSurvival(age)
				default:
					sum -= law.LogProb(age)
				}
			}
			return sum
		}
		peak, err := optimize.Minimize(optimize.Problem{Func: lessLikely}, []float64{2, 0}, nil, &optimize.NelderMead{})
		got := plainWeibull(historyOf(record, until).lives)
		if err != nil || math.Abs(math.Log(got.ScaleYears)-peak.X[0])+math.Abs(math.Log(got.Shape)-peak.X[1])+math.Abs(got.LogLikelihood+peak.F) > 1e-5 {
			t.Errorf("got %+v, want the exponentials of %v and %v (%v)", got, peak.X, -peak.F, err)
		}
	}
}

func TestKaplanMeierTakesRetirementsAsCensored(t *testing.T) {
	record := rows([3]float64{1, 0, 1}, [3]float64{1, 0, 2}, [3]float64{2, 0, 3}, [3]float64{1, 2, 0}, [3]float64{3, 0, 0})
	record.Rows[1].Retired = true
	r := described(record, 5, nil)
	want := []Survival{{Share: 1}, {AgeYears: 1, Share: 7.0 / 8}, {AgeYears: 3, Share: 7.0 / 8 * 4 / 6}, {AgeYears: 5, Share: 7.0 / 8 * 4 / 6}}
	if diff := cmp.Diff(want, r.Survival, cmp.Comparer(func(a, b float64) bool { return math.Abs(a-b) < 1e-12 })); diff != "" {
		t.Error(diff)
	}
	lived := 0.0
	for _, year := range r.ByYear {
		lived += year.SatelliteYears
	}
	if r.Satellites != 8 || r.Ended != 4 || r.Retired != 1 || r.SatelliteYears != 27 || math.Abs(lived-27) > 1e-9 {
		t.Errorf("got %d, %d, %d, %g and %g", r.Satellites, r.Ended, r.Retired, r.SatelliteYears, lived)
	}
}

func TestEveryRecordGivesKeysThatLoad(t *testing.T) {
	mission, err := scenarios.Load("rideshare")
	steady, _ := scenarios.Load("baseline")
	if err != nil {
		t.Fatal(err)
	}
	for name, record := range map[string]scenarios.FleetRecord{
		"one satellite":     rows([3]float64{1, 0, 0}),
		"one day old":       rows([3]float64{5, 2.998, 0}),
		"one end":           rows([3]float64{30, 0, 0}, [3]float64{1, 0, 2}),
		"all on one day":    rows([3]float64{30, 0, 2}),
		"all lost at once":  rows([3]float64{3000, 1, 1}),
		"early losses only": rows([3]float64{300, 0, 0}, [3]float64{30, 0, 0.1}),
		"ends on last day":  rows([3]float64{3, 0, 3}, [3]float64{3, 3, 0}, [3]float64{1, 3, 3}),
	} {
		for _, base := range []scenarios.Scenario{mission, steady} {
			r := described(record, 3, &base.Model)
			s, err := scenarios.Parse("fitted.toml", r.TOML(base.Name))
			if _, jsonErr := json.Marshal(r); err != nil || jsonErr != nil || len(s.Warnings) > 0 && s.Model.HasMission() || s.Model.HasMission() == hasCaveat(r, "steady_base") {
				t.Fatalf("%s over %s: %v, %v, %q", name, base.Name, err, jsonErr, s.Warnings)
			}
			if hasCaveat(r, "new_fleet") != (s.Model.HasMission() && r.Ended < r.Satellites) || hasCaveat(r, "short_record") != (r.SatelliteYears < 10) {
				t.Errorf("%s over %s: got %v", name, base.Name, r.Caveats)
			}
			if got := s.Model.Satellite.FailureRatePerYear; math.Abs(got/r.Keys.FailureRatePerYear-1) > 1e-3 || s.Model.Uncertain.FailureRatePerYear.High != r.Uncertain.FailureRatePerYear[1] {
				t.Errorf("%s over %s: the file has a rate of %g, and the result %+v", name, base.Name, got, r.Keys)
			}
		}
	}
	for _, untilYears := range []float64{-1, 0, 300} {
		if _, err := Run(t.Context(), rows([3]float64{1, 0, 0}), Options{Until: after(untilYears)}); !errors.As(err, new(*model.InputError)) {
			t.Errorf("until year %g: got %v", untilYears, err)
		}
	}
}

func TestABasesWearOutStaysUnlessTheRecordOverrulesIt(t *testing.T) {
	random := model.Satellite{FailureRatePerYear: 0.01}
	for name, c := range map[string]struct {
		truth                 model.Satellite
		untilYears, baseScale float64
		want                  WearOut
	}{
		"young":              {random, 3, 12, NotShown},
		"outlived":           {random, 14, 12, Outlived},
		"worn out sooner":    {wearing, 7, 20, Shown},
		"a gentle rise only": {model.Satellite{WeibullScaleYears: 14, WeibullShape: 2}, 5, 10, NotShown},
	} {
		base := model.Scenario{Mission: model.Mission{Years: 5}, Satellite: model.Satellite{WeibullScaleYears: c.baseScale, WeibullShape: 6, RetirementYears: 30}}
		r := described(madeUp(c.truth, 600, 1, 2), c.untilYears, &base)
		if kept := c.want == NotShown; r.WearOut != c.want || (r.Keys.WeibullShape == 0) != kept || slices.Contains(r.Kept, scaleKey) != kept || !slices.Contains(r.Kept, retirementKey) {
			t.Errorf("%s: got %s, %+v, keeping %q", name, r.WearOut, r.Keys, r.Kept)
		}
	}
}

func TestEndsThatBunchAreNamedUnlessMarked(t *testing.T) {
	atOneAge := rows([3]float64{10, 0, 5}, [3]float64{10, 1, 6.1}, [3]float64{10, 2, 7.2}, [3]float64{2, 0, 3}, [3]float64{20, 6, 0})
	atOneTime := rows([3]float64{10, 0, 7}, [3]float64{10, 2, 7.1}, [3]float64{10, 4, 7.2}, [3]float64{2, 0, 3}, [3]float64{40, 0, 0})
	for want, record := range map[string]scenarios.FleetRecord{"30 of the 32 failures after the first half year are at an age of 5.0 to 5.2": atOneAge, "are dated 2006-12-30 to 2007-03-13": atOneTime} {
		if got := bunchOf(historyOf(record, after(8))); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
		record.Rows[0].Retired, record.Rows[1].Retired, record.Rows[2].Retired = true, true, true
		if r := described(record, 8, nil); hasCaveat(r, "unmarked_retirement") || r.WearOut != NotShown {
			t.Errorf("once marked: %v, %s", r.Caveats, r.WearOut)
		}
	}
	for seed := range uint64(50) {
		if got := bunchOf(historyOf(madeUp(wearing, 60, 2, seed), after(9))); got != "" {
			t.Errorf("plain wear-out: %s", got)
		}
	}
}

func TestTheBacktestKnowsNothingOfItsYear(t *testing.T) {
	// Nothing ends for three years, and then every year is worse than the last could foretell.
	record := rows([3]float64{9000, 0, 0}, [3]float64{30, 0, 3.5}, [3]float64{5000, 0, 4.5}, [3]float64{7, 0, 3.6}, [3]float64{5, 3.2, 3.9})
	record.Rows[3].Retired = true
	var done []float64
	r, err := Run(t.Context(), record, Options{Until: after(5.5), Seed: 3, Progress: func(share float64) { done = append(done, share) }})
	if err != nil || len(r.Backtest) != 4 || !hasCaveat(r, "erratic_years") || !r.PoorBacktest || !slices.IsSorted(done) || done[len(done)-1] != 1 {
		t.Fatalf("got %+v, %v, %v", r.Backtest, done, err)
	}
	if got := r.Backtest[2]; got.Year != 2003 || got.Working != 14030 || got.Actual != 30 || got.Inside {
		t.Errorf("got %+v", got)
	}
	record.Rows = []scenarios.FleetRow{{Launched: firstDay, Count: 37}, {Launched: firstDay, Count: 14000}}
	if then := describe(record, Options{Until: newYear(2002), Seed: 3}).Forecast[0]; then != r.Backtest[1].Forecast {
		t.Errorf("a fit at the time gave %+v, and the backtest %+v", then, r.Backtest[1])
	}
}

func TestOnlyTheSeedChangesAResult(t *testing.T) {
	record := madeUp(wearing, 30, 1, 1)
	run := func(ctx context.Context, seed uint64, workers int) (Result, error) {
		slices.Reverse(record.Rows)
		return Run(ctx, record, Options{Until: after(4), Seed: seed, Workers: workers})
	}
	first, _ := run(t.Context(), 1, 1)
	second, _ := run(t.Context(), 1, 3)
	other, _ := run(t.Context(), 2, 1)
	if diff := cmp.Diff(first, second); diff != "" || first.Keys == other.Keys {
		t.Errorf("%s\nseeds 1 and 2 gave %+v and %+v", diff, first.Keys, other.Keys)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := run(ctx, 1, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkFitOf3000Satellites(b *testing.B) {
	record := madeUp(model.Satellite{FailureRatePerYear: 0.04, YearlySpread: 0.5, WeibullScaleYears: 12, WeibullShape: 3}, 3000, 20, 1)
	for b.Loop() {
		if _, err := Run(b.Context(), record, Options{Until: after(25), Workers: 1}); err != nil {
			b.Fatal(err)
		}
	}
}
