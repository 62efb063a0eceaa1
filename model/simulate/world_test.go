package simulate

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/orbitspare/orbitspare/internal/property"
	"github.com/orbitspare/orbitspare/model"
)

// smallWorld draws a small hybrid with every key that moves a satellite.
func smallWorld(t *rapid.T) (model.Scenario, model.Policy) {
	s := baseline()
	s.Constellation.Planes, s.Constellation.SatsPerPlane = rapid.IntRange(1, 6).Draw(t, "planes"), rapid.IntRange(2, 8).Draw(t, "size")
	s.Constellation.NodeSpreadDeg = rapid.SampledFrom([]float64{0, 30, 180}).Draw(t, "spread")
	s.Satellite.FailureRatePerYear = 0.5
	s.Transfer.Days = rapid.SampledFrom([]float64{0, 20, 400}).Draw(t, "transfer days")
	for _, l := range []*model.Launcher{&s.Direct, &s.Indirect} {
		l.LossChance, l.StandDownDays = rapid.SampledFrom([]float64{0, 0.1, 0.4}).Draw(t, "loss"), rapid.SampledFrom([]float64{0, 60}).Draw(t, "stand-down")
	}
	if rapid.Bool().Draw(t, "ages") {
		s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = 2, rapid.SampledFrom([]float64{0.5, 1, 4}).Draw(t, "shape")
	}
	size := s.Constellation.SatsPerPlane
	return s, hybrid(direct(size-rapid.IntRange(0, 2).Draw(t, "r_d"), 2), indirect(size, 2, 1, 4, rapid.IntRange(1, 4).Draw(t, "n_p"), 600))
}

// Each working satellite lasts a mean life, however long its slot then stays empty.
func TestSatellitesBuiltAreThoseFailedAndLost(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		s, p := smallWorld(rt)
		got := run(t, s, p, Settings{Runs: 16, Years: 1600, Workers: 1})
		if _, err := json.Marshal(got); err != nil {
			rt.Fatal(err)
		}
		planes, rate := float64(s.Constellation.Planes), s.Satellite.EquivalentRatePerYear()
		failed := planes * (float64(s.Constellation.SatsPerPlane) - got.Shortage.Mean) * rate
		lost := got.DirectLaunchesPerYear.Mean*2*s.Direct.LossChance + got.IndirectLaunchesPerYear.Mean*8*s.Indirect.LossChance
		const satellitesPerMUSDPerDay = 365 / 0.5
		built := got.Build.Mean * satellitesPerMUSDPerDay
		if allowed := 2.5 * (got.Build.Margin()*satellitesPerMUSDPerDay + got.Shortage.Margin()*planes*rate); math.Abs(built-failed-lost) > allowed {
			rt.Fatalf("built %g a year, but %g failed and %g were lost", built, failed, lost)
		}
	})
}

// The running totals steer the run and price it, and must be those of the stores after each event.
func TestRunningTotalsMatchTheStores(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		s, p := smallWorld(rt)
		s.Limits.MayLack, s.Mission, p.InitialSpares = 1, model.Mission{Years: 8}, rapid.IntRange(0, 9).Draw(rt, "s_0")
		w := newWorld(newSystem(s, p))
		for event := range 200 {
			if event == 0 || w.day == w.mission.days {
				w.startMission(1, event)
			}
			justAfter := min(w.failureDay, w.nextScheduledDay()) + 2*sameDay
			if err := w.runUntil(t.Context(), min(justAfter, w.mission.days)); err != nil {
				rt.Fatal(err)
			}
			var missing, spares, parked, unavailable, waiting int
			for _, plane := range w.inPlane {
				missing, spares = missing+max(0, w.size-plane.level), spares+max(0, plane.level-w.size)
				parked, unavailable = parked+plane.inTransfer/2, unavailable+oneIf(plane.level < w.size-1)
				waiting += oneIf(w.position(&plane) <= w.indirectPoint)
			}
			for _, orbit := range w.parking {
				if parked += orbit.level; orbit.level <= 1 && !orbit.ordered {
					waiting++
				}
			}
			if got, want := [...]int{w.missing, w.spares, w.parked, w.unavailable, w.waiting}, [...]int{missing, spares, parked, unavailable, waiting}; got != want {
				rt.Fatalf("on day %g the totals are %v, and the stores hold %v", w.day, got, want)
			}
			for index, plane := range w.inPlane {
				for level := plane.level; w.lives != nil && level < w.size; level++ {
					slot := int(w.lives.vacated[index*w.size+level])
					if slot/w.size != index || w.lives.ends[w.planes*w.size+slot].dayBits != math.Float64bits(math.Inf(1)) {
						rt.Fatalf("on day %g plane %d has left slot %d, in which a life goes on", w.day, index, slot)
					}
				}
			}
		}
	})
}

func TestKeysAtTheirNeutralValuesChangeNothing(t *testing.T) {
	p, settings := hybrid(direct(38, 2), indirect(40, 4, 2, 23, 2, 745)), Settings{Runs: 2, Workers: 1, Years: 200}
	want := run(t, baseline(), p, settings)
	for name, change := range map[string]func(*model.Scenario){
		"a whole turn of nodes":       func(s *model.Scenario) { s.Constellation.NodeSpreadDeg = 360 },
		"stand-downs without a loss":  func(s *model.Scenario) { s.Direct.StandDownDays, s.Indirect.StandDownDays = 60, 90 },
		"a price per kg over the cap": func(s *model.Scenario) { s.Direct.PriceMUSDPerKg, s.Indirect.PriceMUSDPerKg = 1, 1 },
		"a least price alone":         func(s *model.Scenario) { s.Direct.LeastPriceMUSD = 1 },
		"limits":                      func(s *model.Scenario) { s.Limits.Availability, s.Direct.MostSatellites = 0.5, 9 },
	} {
		s := baseline()
		change(&s)
		if diff := cmp.Diff(want, run(t, s, p, settings)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

// The figures are the first release's, whose run folders must simulate as they did.
func TestTheRandomStreamIsTheFirstReleases(t *testing.T) {
	for p, want := range map[model.Policy][2]float64{
		direct(39, 2):                  {51034, 0.05893245486508383},
		indirect(40, 3, 3, 29, 1, 694): {53052, 0.26134611944167724},
	} {
		if got := run(t, baseline(), p, Settings{Years: 400, Runs: 2}); float64(got.Events) != want[0] || math.Abs(got.Shortage.Mean-want[1]) > 1e-12 {
			t.Errorf("%v: %d events and a shortage of %g, want %v", p, got.Events, got.Shortage.Mean, want)
		}
	}
}

// A lone satellite is down for 1/(1-p) lead times and p/(1-p) stand-downs.
func TestLoneSatelliteWaitsOutLossesAndStandDowns(t *testing.T) {
	s, _ := loneSatellites()
	s.Constellation.Planes, s.Direct.LossChance, s.Direct.StandDownDays = 1, 0.2, 60
	const upDays, downDays = 73, (20 + 0.2*60) / 0.8
	got := run(t, s, direct(0, 1), Settings{Years: 20_000})
	near(t, "restore days", got.RestoreDays, downDays)
	near(t, "availability", got.Availability, upDays/(upDays+downDays))
	near(t, "launches", got.DirectLaunchesPerYear, 365/(upDays+downDays)/0.8)
}

func TestIndependentPlanesAreAllAvailableByTheProduct(t *testing.T) {
	s, down := loneSatellites()
	s.Constellation.Planes = 5
	got := run(t, s, direct(0, 1), Settings{Years: 5000})
	near(t, "all available", got.AllAvailable, math.Pow(1-down, 5))
	near(t, "restore days", got.RestoreDays, 20)
}

func TestRestoreIntervalsCoverTheTruthWhenSpellsAreFew(t *testing.T) {
	s, _ := loneSatellites()
	s.Constellation.Planes, s.Satellite.FailureRatePerYear, s.Direct.FixedDelayDays, s.Direct.MeanWaitDays = 1, 0.01, 0, 20
	const seeds = 200
	covered := 0
	for seed := range uint64(seeds) {
		if run(t, s, direct(0, 1), Settings{Seed: seed, Runs: 32, Years: 300, Workers: 1}).RestoreDays.Contains(20) {
			covered++
		}
	}
	if covered < 182 {
		t.Errorf("%d of %d intervals hold the true 20 days, from about three spells each", covered, seeds)
	}
}

func TestASpellNeverMetIsNotCalledImpossible(t *testing.T) {
	never := run(t, baseline(), direct(60, 2), Settings{Years: 100})
	if a, all := never.Availability, never.AllAvailable; a.Mean != 1 || a.Low >= 1 || all.Low >= a.Low || never.RestoreDays.Mean != 0 || never.RestoreDays.High < 365 {
		t.Errorf("never down: availability %v, all available %v, restore days %v", a, all, never.RestoreDays)
	}
	always := run(t, baseline(), direct(10, 2), Settings{Years: 100})
	if a := always.Availability; a.Mean > 1e-12 || a.High < 1e-6 || always.AllAvailable.High == 0 || always.RestoreDays.Mean < 365 {
		t.Errorf("always down: availability %v, all available %v, restore days %v", a, always.AllAvailable, always.RestoreDays)
	}
}

func TestPrecisionIsOfUnavailabilityWhenShortageHasNoLimit(t *testing.T) {
	s, p, settings := baseline(), direct(39, 2), Settings{Precision: 0.02}
	s.Constellation.Planes, s.Limits.MayLack, s.Limits.Availability = 4, 1, 0.9
	imprecise := func() bool {
		a := run(t, s, p, settings).Availability
		return a.Margin() > 0.02*(1-a.Mean)
	}
	if !imprecise() {
		t.Fatal("the shortage's precision is enough, so the case shows nothing")
	}
	if s.Limits.Shortage = math.Inf(1); imprecise() {
		t.Error("it stopped before the unavailability was precise")
	}
}

func TestDragIsFuelledForTheSimulatedStay(t *testing.T) {
	s, p := baseline(), indirect(40, 3, 3, 10, 2, 381)
	s.Indirect.PriceMUSDPerKg, s.Transfer.FuelCostMUSDPerKg = 0.005, 0.01
	for _, s.Mission = range []model.Mission{{}, {Years: 3}} {
		s.Satellite.DragAreaM2 = 0
		without := run(t, s, p, Settings{Runs: 32, MeansOnly: true, Years: 3200 * float64(1-s.Mission.Years/3)})
		s.Satellite.DragAreaM2 = 1.5
		got := run(t, s, p, Settings{Runs: 32, Years: 3200 * float64(1-s.Mission.Years/3)})

		// At 0.01 m^2 a kg, holding 381 km takes 108.8 m/s a year.
		stayYears := 2 * got.ParkingMean.Mean / got.TransfersPerYear.Mean
		heavier := math.Exp(0.1088 * stayYears / 2.16)
		batchKg := s.Geometry(p).IndirectLaunchMassKg / 10 * heavier
		wantTransfer := got.TransfersPerYear.Mean / 365 * (0.5 + 0.01*(batchKg-550))
		if math.Abs(got.Launch.Mean/without.Launch.Mean/heavier-1) > 1e-4 || math.Abs(got.Transfer.Mean/wantTransfer-1) > 1e-4 {
			t.Errorf("%+v: launch %v and transfer %v, want %g and %g", s.Mission, got.Launch, got.Transfer, without.Launch.Mean*heavier, wantTransfer)
		}
	}
}

// A slot that is refilled at once renews at one over the mean life, from the first day of a run.
func TestAgeingStartsInItsSteadyState(t *testing.T) {
	for _, c := range []struct{ rate, scaleYears, shape, meanYears float64 }{
		{0, 7, 5, 7 * math.Gamma(1.2)},
		{0, 3, 0.4, 3 * math.Gamma(3.5)},
		{0.1, 5, 1, 1 / 0.3},
		// With shape 2 the mean life is an error function.
		{0.5, 4, 2, 2 * math.SqrtPi * math.E * math.Erfc(1)},
	} {
		s := baseline()
		s.Satellite.FailureRatePerYear, s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = c.rate, c.scaleYears, c.shape
		s.Direct.FixedDelayDays, s.Direct.MeanWaitDays = 0, 0
		sys := newSystem(s, direct(39, 1))
		var firstYear moments
		for i := range 100 {
			w := newWorld(sys)
			w.startSteady(1, i)
			if err := w.runUntil(t.Context(), 365); err != nil {
				t.Fatal(err)
			}
			firstYear.add(w.year.launches[directLaunch])
		}
		near(t, "failures in the first year", newEstimator(100).amount(firstYear), 1600/c.meanYears)
		near(t, "failures a year", run(t, s, direct(39, 1), Settings{Runs: 8, Years: 200}).DirectLaunchesPerYear, 1600/c.meanYears)
	}
}
