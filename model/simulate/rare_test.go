package simulate

import (
	"math"
	"testing"

	"github.com/orbitspare/orbitspare/model"
)

// lonePlanes has ten planes of one satellite, each replaced at once, so failures are a Poisson process.
func lonePlanes(ratePerYear float64) model.Scenario {
	s := smallMission()
	s.Constellation.Planes, s.Constellation.SatsPerPlane, s.Satellite.FailureRatePerYear = 10, 1, ratePerYear
	s.Direct, s.Holding, s.Mission.Years = model.Launcher{LaunchCostMUSD: 2, PayloadKg: 1e4, FixedDelayDays: 0.01}, model.Holding{}, 5
	return s
}

func TestEveryIntervalCoversTheTruthWhenEventsAreFew(t *testing.T) {
	const seeds, runs = 300, 100
	for _, events := range []float64{0.05, 1, 4, 9, 30} {
		rate := events / runs / 50
		launches, down := 10*rate, rate*0.01/365
		missed := map[string]int{}
		for seed := range uint64(seeds) {
			r := run(t, lonePlanes(rate), direct(0, 1), Settings{Runs: runs, Seed: seed, Workers: 1})
			year := r.ByYear[2].Intervals
			for name, covers := range map[string]bool{
				"present": r.PresentMUSD.Contains(10 * launches * (1 - math.Pow(1.08, -5)) / math.Log(1.08)), "spent": r.SpentMUSD.Contains(50 * launches),
				"total": r.Total.Contains(10 * launches / 365), "build": r.Build.Contains(8 * launches / 365), "launch": r.Launch.Contains(2 * launches / 365),
				"launches": r.DirectLaunchesPerYear.Contains(launches), "shortage": r.Shortage.Contains(down), "time short": r.TimeShort.Contains(down),
				"plane mean": r.PlaneMean.Contains(1 - down), "availability": r.Availability.Contains(1 - down), "all": r.AllAvailable.Contains(1 - 10*down),
				"fleet": r.FleetAvailability.Contains(1 - 10*down), "law": r.Laws.Plane[0].Contains(down), "restore": r.RestoreDays.Contains(0.01),
				"a year's spending": year.SpendingMUSD.Contains(10 * launches), "a year's shortage": year.Shortage.Contains(down),
				"a year's fleet": year.FleetAvailability.Contains(1 - 10*down),
			} {
				missed[name] += oneIf(!covers)
			}
		}
		for name, count := range missed {
			// 15 misses are expected of a 95 % interval, and over 25 come once in 200 times.
			if count > 25 {
				t.Errorf("with %g events to expect, %s misses %d times in %d", events, name, count, seeds)
			}
		}
	}
}

func TestLeadTimesThatAddUpToAYearEndWithIt(t *testing.T) {
	for _, perYear := range []float64{3, 12, 25, 50} {
		s := lonePlanes(1e-9)
		s.Direct.FixedDelayDays = 365 / perYear
		for _, year := range run(t, s, direct(500, 1), Settings{Runs: 2}).ByYear {
			if year.Launches != 10*perYear {
				t.Errorf("year %d has %g launches, want %g", year.Year, year.Launches, 10*perYear)
			}
		}
	}
}

func TestPercentilesOfAHugeFleetsShortage(t *testing.T) {
	s := lonePlanes(0.001)
	s.Constellation.Planes, s.Constellation.SatsPerPlane = 200, 200
	if got := run(t, s, withSpares(20, model.Policy{}), Settings{Runs: 2}).ConstellationShortage; got != (Tail{}) {
		t.Errorf("a fleet that never runs short lacks %+v", got)
	}
	for _, missing := range []int{1, exactShortages - 1, exactShortages, 123_457, 50_000_000} {
		if got := leastShortageIn(shortageBin(missing)); got > float64(missing) || got < 0.999*float64(missing) {
			t.Errorf("a shortage of %d is kept as %g", missing, got)
		}
	}
}

func TestAMissionTakesInfantMortalityOfAnyMeanLife(t *testing.T) {
	s := lonePlanes(0)
	s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = 1000, 0.1
	last := run(t, s, model.Policy{}, Settings{Runs: 4000}).ByYear[4]
	if want := 10 * math.Exp(-math.Pow(5.0/1000, 0.1)); math.Abs(last.Working.Mean-want) > 0.1 {
		t.Errorf("%g work after five years, want %g", last.Working.Mean, want)
	}
}
