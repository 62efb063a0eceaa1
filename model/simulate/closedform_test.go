package simulate

import (
	"fmt"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
)

// percentile is the least count at which a law reaches the share.
func percentile(law interface{ CDF(float64) float64 }, share float64) float64 {
	count := 0.0
	for law.CDF(count) < share {
		count++
	}
	return count
}

// loneSatellites alternate between a life of 1/lambda and a lead time.
func loneSatellites() (s model.Scenario, downShare float64) {
	s = baseline()
	s.Constellation.SatsPerPlane, s.Satellite.FailureRatePerYear = 1, 5
	return s, 20 / (20 + 365.0/5)
}

func TestLoneSatellitesAreRenewalProcesses(t *testing.T) {
	s, down := loneSatellites()
	got := run(t, s, direct(0, 1), Settings{Years: 2000})
	near(t, "shortage", got.Shortage, down)
	near(t, "time short", got.TimeShort, down)
	near(t, "launches", got.DirectLaunchesPerYear, 40*5*(1-down))
	near(t, "total", got.Total, 40*5*(1-down)*8/365)

	planesDown := distuv.Binomial{N: 40, P: down}
	want := Tail{planesDown.Mean(), percentile(planesDown, 0.95), percentile(planesDown, 0.99)}
	if !cmp.Equal(got.ConstellationShortage, want, cmpopts.EquateApprox(0.01, 0)) {
		t.Errorf("total shortage = %v, want %v", got.ConstellationShortage, want)
	}
}

func TestInstantLaunchesLeaveAUniformStock(t *testing.T) {
	s := baseline()
	s.Direct.FixedDelayDays, s.Direct.MeanWaitDays = 0, 0
	got := run(t, s, direct(39, 5), Settings{Years: 10_000})
	for level := 40; level <= 44; level++ {
		near(t, fmt.Sprint("level ", level), got.Laws.Plane[level], 0.2)
	}
	near(t, "hold", got.Hold, 40*2*0.5/365)
	if got.Shortage.Mean != 0 || got.Shortage.High != 0 {
		t.Errorf("shortage = %v, want exactly 0", got.Shortage)
	}
}

func TestSpendingFollowsPoissonFailures(t *testing.T) {
	for _, rate := range []float64{0.05, 2e-5} {
		s := baseline()
		s.Satellite.FailureRatePerYear, s.Direct.FixedDelayDays, s.Direct.MeanWaitDays = rate, 0, 0
		// Each failure costs a satellite and a launch, and each plane always holds one spare.
		got := run(t, s, direct(40, 1), Settings{Years: 40_000}).YearlySpendingMUSD
		failures := distuv.Poisson{Lambda: 1600 * rate}
		want := Tail{P95: 20 + 8*percentile(failures, 0.95), P99: 20 + 8*percentile(failures, 0.99)}
		if math.Abs(got.P95/want.P95-1) > 3e-4 || math.Abs(got.P99/want.P99-1) > 3e-4 {
			t.Errorf("at rate %g a year's spending = %v, want %v", rate, got, want)
		}
	}
}

// With ample parking stock each contact fills the plane, which then decays.
// The numbers of orbits give 1, 8, 4 and 40 contacts at the same instant.
func TestFullRefillsGiveBinomialDemand(t *testing.T) {
	s := baseline()
	s.Indirect.FixedDelayDays, s.Indirect.MeanWaitDays = 0, 0
	for _, orbits := range []int{7, 8, 12, 80} {
		t.Run(fmt.Sprint(orbits, " orbits"), func(t *testing.T) {
			p := indirect(39, 1, 40, 10, orbits, 900)
			got := run(t, s, p, Settings{Years: 5000})
			exposure := 0.05 * s.Geometry(p).PlaneContactDays / 365
			lost := -math.Expm1(-exposure)
			near(t, "shortage", got.Shortage, 40*(1-lost/exposure))
			near(t, "launches", got.IndirectLaunchesPerYear, 1600*lost/exposure*0.05/10)
			for batches := range 3 {
				near(t, fmt.Sprint("demand ", batches), got.Laws.Demand[batches], distuv.Binomial{N: 40, P: lost}.Prob(float64(batches)))
			}
		})
	}
}

// One plane asks for one batch at every contact. An order placed at contact 0
// lands half-way between contacts 1 and 2, and lasts until contact 4.
func TestClockworkParking(t *testing.T) {
	s := baseline()
	s.Constellation.Planes, s.Constellation.SatsPerPlane, s.Satellite.FailureRatePerYear = 1, 1, 50
	p := indirect(0, 1, 0, 3, 1, 700)
	contactDays := s.Geometry(p).ParkingContactDays
	s.Indirect.FixedDelayDays, s.Indirect.MeanWaitDays = 1.5*contactDays, 0

	got := run(t, s, p, Settings{Runs: 1000, Years: 10_000})
	for level, want := range []float64{1.5 / 4, 1.0 / 4, 1.0 / 4, 0.5 / 4} {
		near(t, fmt.Sprint("parking level ", level), got.Laws.Parking[level], want)
	}
	near(t, "stockout", got.Stockout, 1.5/4)
	near(t, "launches", got.IndirectLaunchesPerYear, 365/(4*contactDays))
	near(t, "transfer", got.Transfer, 3/(4*contactDays)*(0.5+0.001*s.Geometry(p).BatchFuelKg))
}

func TestIntervalsCoverTheTruthNineteenTimesInTwenty(t *testing.T) {
	s, down := loneSatellites()
	s.Constellation.Planes = 2
	const seeds = 400
	for name, settings := range map[string]Settings{
		"five runs":       {Runs: 5, Years: 100},
		"until precision": {Precision: 0.008},
	} {
		covered := 0
		for seed := range uint64(seeds) {
			settings.Seed, settings.Workers = seed, 1
			if run(t, s, direct(0, 1), settings).Shortage.Contains(down) {
				covered++
			}
		}
		// Three standard deviations of a binomial count around 380.
		if covered < 367 || covered > 393 {
			t.Errorf("%s: %d of %d intervals hold the true shortage", name, covered, seeds)
		}
	}
}
