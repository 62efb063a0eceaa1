package simulate

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/model"
)

func evaluate(t *testing.T, s model.Scenario, p model.Policy) model.Evaluation {
	t.Helper()
	e, err := model.Evaluate(t.Context(), s, p)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// Without parking orbits the planes are independent, so the model is exact up to its step.
func TestDirectPoliciesAgreeWithTheModel(t *testing.T) {
	for _, c := range []struct {
		rate, fixedDays, meanDays float64
		policy                    model.Policy
	}{
		{0.05, 10, 10, direct(39, 2)},
		{0.2, 0, 30, direct(41, 6)},
		{0.1, 45, 5, direct(36, 10)},
		{0.5, 28, 60, direct(40, 3)}, // the launcher cannot keep up
	} {
		t.Run(c.policy.String(), func(t *testing.T) {
			s := baseline()
			s.Satellite.FailureRatePerYear, s.Direct.FixedDelayDays, s.Direct.MeanWaitDays = c.rate, c.fixedDays, c.meanDays
			s.Solver.StepDays = 0.01
			want, got := evaluate(t, s, c.policy), run(t, s, c.policy, Settings{Years: 10_000})
			near(t, "total", got.Total, want.Cost.Total)
			near(t, "build", got.Build, want.Cost.Build)
			near(t, "launch", got.Launch, want.Cost.Launch)
			near(t, "shortage", got.Shortage, want.Shortage)
			near(t, "plane mean", got.PlaneMean, want.PlaneMean)
			near(t, "launches", got.DirectLaunchesPerYear, want.DirectLaunchesPerYear)
			for level, share := range want.Laws.Plane {
				if share > 0.01 {
					near(t, fmt.Sprint("level ", level), got.Laws.Plane[level], share)
				}
			}
		})
	}
}

func TestIntervalsCoverTheModelOfADirectPolicy(t *testing.T) {
	s := baseline()
	s.Constellation.Planes, s.Solver.StepDays = 4, 0.01
	want := evaluate(t, s, direct(39, 2))
	const seeds = 400
	var total, shortage int
	for seed := range uint64(seeds) {
		got := run(t, s, direct(39, 2), Settings{Seed: seed, Runs: 10, Years: 500, Workers: 1})
		if got.Total.Contains(want.Cost.Total) {
			total++
		}
		if got.Shortage.Contains(want.Shortage) {
			shortage++
		}
	}
	if min(total, shortage) < 367 || max(total, shortage) > 393 {
		t.Errorf("of %d intervals, %d hold the total and %d the shortage; want about 380", seeds, total, shortage)
	}
}

// The figures are a separate simulator's, over 800,000 years. The model has
// 0.2480 and 0.0286 for the first policy and 0.2492 for the second.
func TestDemandsThatDependOnEachOtherRaiseTheShortage(t *testing.T) {
	got := run(t, baseline(), indirect(40, 4, 2, 23, 1, 745), Settings{Years: 200_000})
	near(t, "shortage", got.Shortage, 0.2543)
	near(t, "stockout", got.Stockout, 0.0302)
	if got.Shortage.Low < 0.25 || got.Stockout.Low < 0.029 {
		t.Errorf("shortage %v and stockout %v cannot be told from the model's", got.Shortage, got.Stockout)
	}
	near(t, "shortage", run(t, baseline(), indirect(40, 3, 3, 29, 1, 694), Settings{Years: 100_000}).Shortage, 0.2556)
}

// With parking stock that never runs out, the model's independence is true of a hybrid too.
func TestWellStockedHybridAgreesWithTheModel(t *testing.T) {
	s, p := baseline(), hybrid(direct(38, 2), indirect(40, 3, 25, 20, 2, 800))
	s.Solver.StepDays = 0.02
	want, got := evaluate(t, s, p), run(t, s, p, Settings{Years: 20_000})
	near(t, "total", got.Total, want.Cost.Total)
	near(t, "hold", got.Hold, want.Cost.Hold)
	near(t, "transfer", got.Transfer, want.Cost.Transfer)
	near(t, "shortage", got.Shortage, want.Shortage)
	near(t, "direct share", got.DirectShare, want.DirectShare)
	near(t, "parking mean", got.ParkingMean, want.ParkingMean)
	near(t, "no demand", got.Laws.Demand[0], want.Laws.Demand[0])
}

// A year measured after the warm-up must look like any later year.
func TestShortRunsShowNoTraceOfTheStart(t *testing.T) {
	for name, c := range map[string]struct {
		rate   float64
		policy model.Policy
	}{
		"parking refilled every 80 years, like clockwork": {0.025, indirect(9, 1, 0, 80, 1, 700)},
		"overloaded launcher, many spares":                {1, direct(30, 1)},
		"starved parking orbit":                           {0.5, indirect(12, 2, 0, 2, 1, 700)},
		"indirect channel hardly used":                    {0.3, hybrid(direct(10, 2), indirect(7, 3, 1, 12, 2, 600))},
	} {
		t.Run(name, func(t *testing.T) {
			s := baseline()
			s.Constellation.Planes, s.Constellation.SatsPerPlane, s.Satellite.FailureRatePerYear = 4, 10, c.rate
			s.Direct.MeanWaitDays = 40
			short, long := run(t, s, c.policy, Settings{Runs: 1000, Years: 1000}), run(t, s, c.policy, Settings{Runs: 64, Seed: 1})
			for figure, pair := range map[string][2]Estimate{
				"plane mean": {short.PlaneMean, long.PlaneMean}, "parking mean": {short.ParkingMean, long.ParkingMean},
				"hold": {short.Hold, long.Hold}, "total": {short.Total, long.Total},
			} {
				if math.Abs(pair[0].Mean-pair[1].Mean) > 2*math.Hypot(pair[0].Margin(), pair[1].Margin()) {
					t.Errorf("%s: %v in the first year, %v in the long run", figure, pair[0], pair[1])
				}
			}
		})
	}
}

func TestHardCasesConserveSatellites(t *testing.T) {
	both := hybrid(direct(38, 2), indirect(40, 4, 2, 23, 2, 745))
	for name, c := range map[string]struct {
		change func(*model.Scenario)
		policy model.Policy
	}{
		"rare failures":        {func(s *model.Scenario) { s.Satellite.FailureRatePerYear = 1e-6 }, both},
		"frequent failures":    {func(s *model.Scenario) { s.Satellite.FailureRatePerYear = 5 }, both},
		"contacts years apart": {func(s *model.Scenario) { s.Constellation.InclinationDeg = 87.9 }, indirect(45, 4, 2, 23, 1, 700)},
		"retrograde":           {func(s *model.Scenario) { s.Constellation.InclinationDeg = 130 }, both},
		"polar":                {func(s *model.Scenario) { s.Constellation.InclinationDeg = 90 }, direct(39, 2)},
		"one plane":            {func(s *model.Scenario) { s.Constellation.Planes = 1 }, both},
		"one satellite":        {func(s *model.Scenario) { s.Constellation.SatsPerPlane = 1 }, indirect(0, 1, 0, 5, 3, 700)},
		"orders that trail":    {func(*model.Scenario) {}, indirect(40, 2, 9, 1, 5, 600)},
		"no delays": {func(s *model.Scenario) {
			s.Direct, s.Indirect = model.Launcher{PayloadKg: 1}, model.Launcher{PayloadKg: 1}
		}, both},
	} {
		t.Run(name, func(t *testing.T) {
			s := baseline()
			c.change(&s)
			got := run(t, s, c.policy, Settings{MaxEvents: 5_000_000, Precision: 1e-3})
			if _, err := json.Marshal(got); err != nil || len(got.Warnings) > 0 {
				t.Fatalf("error %v, warnings %q", err, got.Warnings)
			}
			working := float64(s.Constellation.Planes) * (float64(s.Constellation.SatsPerPlane) - got.Shortage.Mean)
			failedMUSDPerDay := working * s.Satellite.FailureRatePerYear / 365 * s.Satellite.BuildCostMUSD
			if math.Abs(got.Build.Mean/failedMUSDPerDay-1) > 0.01 {
				t.Errorf("built %v M$ a day, but lost %g", got.Build, failedMUSDPerDay)
			}
		})
	}
}

func TestAnEventNeverMetIsNotCalledImpossible(t *testing.T) {
	got := run(t, baseline(), hybrid(direct(30, 2), indirect(50, 4, 20, 23, 4, 600)), Settings{Years: 1000})
	for name, e := range map[string]Estimate{
		"shortage": got.Shortage, "stockout": got.Stockout, "direct share": got.DirectShare, "direct launches": got.DirectLaunchesPerYear,
	} {
		if e.Mean != 0 || e.High <= 0 {
			t.Errorf("%s = %v, want a mean of 0 and room above it", name, e)
		}
	}
}

func TestResultDependsOnTheSeedAndNotOnTheWorkers(t *testing.T) {
	p := hybrid(direct(37, 2), indirect(40, 4, 2, 23, 2, 735))
	for _, settings := range []Settings{{Precision: 0.008}, {Precision: 1e-6, MaxEvents: 1_000_000}, {Runs: 300, Years: 3001}} {
		settings.Workers = 1
		want := run(t, baseline(), p, settings)
		for _, settings.Workers = range []int{2, 16} {
			if diff := cmp.Diff(want, run(t, baseline(), p, settings)); diff != "" {
				t.Errorf("%+v: %s", settings, diff)
			}
		}
		settings.Seed++
		if run(t, baseline(), p, settings).Shortage == want.Shortage {
			t.Errorf("%+v: another seed gave the same shortage", settings)
		}

		var back Result
		data, err := json.Marshal(want)
		if err := errors.Join(err, json.Unmarshal(data, &back)); err != nil || !cmp.Equal(want, back) {
			t.Errorf("round trip through JSON: %v %s", err, cmp.Diff(want, back))
		}
	}
}

func TestItStopsForTheReasonItGives(t *testing.T) {
	s, p := baseline(), indirect(40, 4, 2, 23, 1, 745)
	if got := run(t, s, p, Settings{}); got.Stopped != Precise || got.Shortage.Margin() > 0.01*got.Shortage.Mean {
		t.Errorf("by default: stopped by %q at %v", got.Stopped, got.Shortage)
	}
	if got := run(t, s, p, Settings{Years: 1234, Runs: 7}); got.Stopped != Completed || got.Runs != 7 || math.Abs(got.Years-1234) > 1e-9 {
		t.Errorf("fixed length: stopped by %q after %d runs and %g years", got.Stopped, got.Runs, got.Years)
	}
	if got := run(t, s, p, Settings{MaxEvents: 500_000}); got.Stopped != EventLimit || got.Events > 510_000 || !got.WarmedUp() {
		t.Errorf("small budget: stopped by %q after %d events, warmed up %t", got.Stopped, got.Events, got.WarmedUp())
	}
	if got := run(t, s, p, Settings{MaxEvents: 10_000}); got.WarmedUp() || len(got.Warnings) == 0 {
		t.Errorf("tiny budget: warm-up of %g years, warnings %q", got.WarmUpYears, got.Warnings)
	}

	ctx, cancel := context.WithCancel(t.Context())
	got, err := Run(ctx, s, p, Settings{Years: 1e8, Progress: func(Progress) { cancel() }})
	if err != nil || got.Stopped != Interrupted || got.Runs != firstRuns {
		t.Errorf("cancelled: error %v, stopped by %q after %d runs", err, got.Stopped, got.Runs)
	}
	if _, err := Run(ctx, s, p, Settings{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled before the start: %v", err)
	}
	if _, err := Run(t.Context(), s, p, Settings{Years: 1e8, Runs: 2, TimeLimit: time.Millisecond}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("time limit within the first run: %v", err)
	}
}

func TestBadInputIsNamed(t *testing.T) {
	huge := baseline()
	huge.Constellation.Planes, huge.Constellation.SatsPerPlane = 10_000, 5000
	for _, c := range []struct {
		scenario model.Scenario
		policy   model.Policy
		settings Settings
		want     string
	}{
		{baseline(), direct(39, 2), Settings{Years: math.NaN()}, "--years"},
		{baseline(), direct(39, 2), Settings{Years: 2e9}, "the limit of 1e+09"},
		{baseline(), direct(39, 2), Settings{Runs: 1}, "--runs"},
		{baseline(), direct(39, 2), Settings{Years: 20, Runs: 100}, "give 2000"},
		{baseline(), direct(39, 0), Settings{}, "q_d"},
		{model.Scenario{}, direct(39, 2), Settings{}, "constellation.planes"},
		{huge, direct(5000, 100), Settings{Years: 1e8}, "events, past the limit"},
	} {
		_, err := Run(t.Context(), c.scenario, c.policy, c.settings)
		if _, ok := errors.AsType[*model.InputError](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want an input error with %q", c.settings, err, c.want)
		}
	}
}
