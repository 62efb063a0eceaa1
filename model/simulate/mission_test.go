package simulate

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
)

func smallMission() model.Scenario {
	s := baseline()
	s.Constellation.Planes, s.Constellation.SatsPerPlane, s.Satellite.BuildCostMUSD = 6, 11, 8
	s.Mission = model.Mission{Years: 10, InterestRate: 0.08, DeploymentMUSD: 1}
	return s
}

func withSpares(spares int, p model.Policy) model.Policy {
	p.InitialSpares = spares
	return p
}

func integral(f func(years float64) float64, from, to float64) float64 {
	return quad.Fixed(f, from, to, 100, nil, 0)
}

func TestOneSatelliteWithNoSparesIsAvailableWhileItLives(t *testing.T) {
	s := smallMission()
	s.Constellation.Planes, s.Constellation.SatsPerPlane = 1, 1
	for _, life := range [][2]float64{{0, 0}, {7, 5}, {40, 0.5}} {
		s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = life[0], life[1]
		survival := func(years float64) float64 {
			if !s.Satellite.Ages() {
				return math.Exp(-0.05 * years)
			}
			return math.Exp(-0.05*years - math.Pow(years/life[0], life[1]))
		}
		got, available := run(t, s, model.Policy{}, Settings{Runs: 20_000}), integral(survival, 0, 10)/10
		near(t, "availability", got.Availability, available)
		near(t, "shortage", got.Shortage, 1-available)
		near(t, "restore days", got.RestoreDays, 3650*(1-available)/(1-survival(10)))
		for i, year := range got.ByYear {
			if want := integral(survival, float64(i), float64(i+1)); math.Abs(year.Availability-want) > 0.014 {
				t.Errorf("life %v, year %d: availability %g, want %g", life, year.Year, year.Availability, want)
			}
		}
		if got.SpentMUSD != (Estimate{}) || got.WorstYear != 10 {
			t.Errorf("life %v: spent %v, and the worst year is %d", life, got.SpentMUSD, got.WorstYear)
		}
	}
}

func TestSparesAloneFollowPoissonFailures(t *testing.T) {
	holding := func(years float64) (musdPerYear float64) {
		for failed := range 5 {
			musdPerYear += 6 * 0.5 * float64(5-failed) * distuv.Poisson{Lambda: 0.55 * years}.Prob(float64(failed))
		}
		return musdPerYear
	}
	got := run(t, smallMission(), model.Policy{InitialSpares: 5}, Settings{Runs: 20_000})
	near(t, "spent", got.SpentMUSD, 270+integral(holding, 0, 10))
	near(t, "present", got.PresentMUSD, 270+integral(func(years float64) float64 { return holding(years) * math.Pow(1.08, -years) }, 0, 10))
	if first := got.ByYear[0]; got.InitialSparesMUSD != 270 || first.SatellitesBuilt != 30 || got.PeakSpendingYear != 1 || first.SpendingMUSD.P95 > 285 {
		t.Errorf("day 0 costs %g, and the first year is %+v", got.InitialSparesMUSD, first)
	}
}

// Each failure is replaced at once, for 15.5 M$, and no spare is held.
func TestYearsOfPoissonOrders(t *testing.T) {
	s := smallMission()
	s.Direct.FixedDelayDays, s.Direct.MeanWaitDays = 0, 0
	got, failures := run(t, s, direct(10, 1), Settings{Runs: 20_000}), distuv.Poisson{Lambda: 3.3}
	near(t, "present", got.PresentMUSD, 3.3*15.5*(1-math.Pow(1.08, -10))/math.Log(1.08))
	spent := 0.0
	for _, year := range got.ByYear {
		band := year.SpendingMUSD
		spent += band.Mean
		if want := (Band{band.Mean, 15.5 * percentile(failures, 0.05), 15.5 * percentile(failures, 0.5), 15.5 * percentile(failures, 0.95)}); band.P5 != want.P5 ||
			band.P50 != want.P50 || math.Abs(band.P95-want.P95) > 15.5 || math.Abs(year.Launches-3.3) > 0.06 || year.SatellitesBuilt != year.Launches {
			t.Errorf("%+v, want spending %v", year, want)
		}
	}
	if math.Abs(spent/got.SpentMUSD.Mean-1) > 1e-12 {
		t.Errorf("the years add up to %g, and the mission spent %v", spent, got.SpentMUSD)
	}
}

func TestNoLaunchIsOrderedTooLate(t *testing.T) {
	s := smallMission()
	s.Mission.Years, s.Direct.FixedDelayDays, s.Direct.MeanWaitDays, s.Indirect.FixedDelayDays = 3, 300, 65, 3*365
	got := run(t, s, hybrid(direct(11, 1), indirect(11, 1, 0, 5, 1, 700)), Settings{Runs: 200})
	if years := got.ByYear; years[0].DirectLaunches < 6 || years[1].DirectLaunches == 0 || years[2].Launches != 0 || years[0].IndirectLaunches != 0 || got.Stockout.Mean != 1 {
		t.Errorf("years %+v, stock-out %v", years, got.Stockout)
	}
}

func TestALongMissionTendsToTheSteadyState(t *testing.T) {
	s, p := smallMission(), hybrid(direct(9, 2), indirect(11, 2, 1, 4, 2, 600))
	s.Mission.Years, s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = 500, 7, 3
	s.Transfer.Days, s.Indirect.LossChance, s.Indirect.StandDownDays, s.Constellation.NodeSpreadDeg = 30, 0.05, 60, 180
	long, steady := run(t, s, p, Settings{Runs: 40}), run(t, s.SteadyState(), p, Settings{Years: 20_000})
	for name, pair := range map[string][2]Estimate{
		"total": {long.Total, steady.Total}, "shortage": {long.Shortage, steady.Shortage}, "stock-out": {long.Stockout, steady.Stockout},
		"all available": {long.AllAvailable, steady.AllAvailable}, "restore days": {long.RestoreDays, steady.RestoreDays},
	} {
		// The first years, with new satellites, are a hundredth of the mission.
		if math.Abs(pair[0].Mean-pair[1].Mean) > 0.01*pair[1].Mean+1.5*math.Hypot(pair[0].Margin(), pair[1].Margin()) {
			t.Errorf("%s: %v over 500 years, and %v in steady state", name, pair[0], pair[1])
		}
	}
}

func TestPoliciesOnOneSeedMeetTheSameLuck(t *testing.T) {
	s := smallMission()
	s.Indirect.LossChance = 0.1
	for _, s.Satellite.WeibullShape = range []float64{0, 3} {
		s.Satellite.WeibullScaleYears = 4 * s.Satellite.WeibullShape
		// Parking orbits that no plane draws on, whose launches take random numbers.
		alone := run(t, s, direct(10, 2), Settings{Runs: 50})
		both := run(t, s, hybrid(direct(10, 2), indirect(0, 1, 9, 1, 3, 700)), Settings{Runs: 50, MeansOnly: true})
		if math.Abs(alone.Shortage.Mean-both.Shortage.Mean) > 1e-12 || both.IndirectLaunchesPerYear.Mean < 1 {
			t.Errorf("shape %g: shortage %v alone, and %v beside an unused channel", s.Satellite.WeibullShape, alone.Shortage, both.Shortage)
		}
	}
}

func TestMissionsDependOnTheSeedAndNotOnTheWorkers(t *testing.T) {
	s, p := smallMission(), withSpares(1, hybrid(direct(9, 2), indirect(11, 2, 1, 4, 2, 400)))
	s.Satellite.DragAreaM2, s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = 2, 12, 4
	settings := Settings{Workers: 1, Precision: 1e-6, MaxEvents: 800_000}
	want := run(t, s, p, settings)
	settings.Workers = 7
	var back Result
	data, err := json.Marshal(run(t, s, p, settings))
	if err := errors.Join(err, json.Unmarshal(data, &back)); err != nil || !cmp.Equal(want, back) || want.Runs <= firstMissions {
		t.Errorf("%d runs on 7 workers, through JSON: %v %s", want.Runs, err, cmp.Diff(want, back))
	}
	if settings.Seed++; run(t, s, p, settings).PresentMUSD == want.PresentMUSD {
		t.Error("another seed gave the same present value")
	}
}

func TestMissionIntervalsCoverTheTruth(t *testing.T) {
	s := smallMission()
	s.Direct.FixedDelayDays, s.Direct.MeanWaitDays = 0, 0
	covered := 0
	for seed := range uint64(2000) {
		if run(t, s, direct(10, 1), Settings{Seed: seed, Runs: 30, MeansOnly: true}).SpentMUSD.Contains(33 * 15.5) {
			covered++
		}
	}
	// Three standard deviations of a binomial count.
	if covered < 1871 || covered > 1929 {
		t.Errorf("%d of 2000 intervals hold the true spending; want about 1900", covered)
	}
}

func TestAnInterruptedMissionKeepsItsWholeRuns(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	got, err := Run(ctx, smallMission(), direct(10, 1), Settings{Runs: 1e6, Progress: func(Progress) { cancel() }})
	if err != nil || got.Stopped != Interrupted || got.Runs != firstMissions || len(got.ByYear) != 10 {
		t.Errorf("error %v, stopped by %q after %d runs", err, got.Stopped, got.Runs)
	}
	if _, _, err := Evaluate(ctx, smallMission(), direct(10, 1), Settings{}); !errors.Is(err, context.Canceled) {
		t.Errorf("evaluating: %v", err)
	}
}

func TestWhatAMissionRefuses(t *testing.T) {
	long, aged := smallMission(), smallMission()
	long.Mission.Years = 1000
	aged.Constellation.Planes, aged.Constellation.SatsPerPlane, aged.Satellite.WeibullScaleYears, aged.Satellite.WeibullShape = 2000, 1000, 7, 5
	for want, err := range map[string]error{
		"--years: a run is one mission": Validate(smallMission(), model.Policy{}, Settings{Years: 100}),
		"give at most 1000000":          Validate(long, model.Policy{}, Settings{Runs: 2e6}),
		"2000000 satellites":            Validate(aged, model.Policy{}, Settings{}),
	} {
		if _, ok := errors.AsType[*model.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an input error with %q", err, want)
		}
	}
}

func TestParkingThatMeetsNoPlaneIsIdle(t *testing.T) {
	for altitudeKm, want := range map[float64]model.Strategy{600: "", 1199.9: model.Indirect} {
		e, _, err := Evaluate(t.Context(), smallMission(), hybrid(direct(9, 1), indirect(10, 1, 0, 1, 1, altitudeKm)), Settings{Runs: 200})
		unused := slices.ContainsFunc(e.Caveats, func(c model.Caveat) bool { return c.Kind == "unused_parking" })
		if err != nil || e.IdleChannel() != want || unused != (want != "") {
			t.Errorf("at %g km: error %v, idle channel %q, caveats %v", altitudeKm, err, e.IdleChannel(), e.Caveats)
		}
	}
}

func TestEvaluationSaysWhatTheMeansHide(t *testing.T) {
	for name, c := range map[string]struct {
		change   func(*model.Scenario)
		feasible bool
		want     []model.CaveatKind
	}{
		"every year keeps the limit": {func(s *model.Scenario) { s.Limits.Shortage = 1 }, true, nil},
		"only the mean keeps it":     {func(s *model.Scenario) { s.Limits.Shortage = 0.3 }, true, []model.CaveatKind{"worst_year"}},
		"the mean breaks it":         {func(s *model.Scenario) { s.Limits.Shortage = 0.2 }, false, nil},
		"availability":               {func(s *model.Scenario) { s.Limits.Shortage, s.Limits.Availability = math.Inf(1), 0.8 }, true, []model.CaveatKind{"worst_year"}},
		"a few wear out":             {func(s *model.Scenario) { s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = 12, 5 }, false, []model.CaveatKind{"spares_do_not_age"}},
		"most wear out":              {func(s *model.Scenario) { s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = 10, 5 }, false, []model.CaveatKind{"wear_out", "spares_do_not_age"}},
	} {
		s := smallMission()
		c.change(&s)
		e, got, err := Evaluate(t.Context(), s, model.Policy{InitialSpares: 5}, Settings{Runs: 2000})
		if err != nil {
			t.Fatal(err)
		}
		var kinds []model.CaveatKind
		for _, caveat := range e.Caveats {
			kinds = append(kinds, caveat.Kind)
		}
		if !cmp.Equal(kinds, c.want) || e.Feasible != c.feasible {
			t.Errorf("%s: feasible %t, with caveats %v", name, e.Feasible, e.Caveats)
		}
		if sum := e.Cost.Build + e.Cost.Hold + e.Cost.Launch; e.Objective() != got.PresentMUSD.Mean || math.Abs(sum*3650/e.SpentMUSD-1) > 1e-12 {
			t.Errorf("%s: costs %+v and %+v", name, e.Cost, e.MissionTotals)
		}
	}
}
