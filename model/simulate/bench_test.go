package simulate

import (
	"fmt"
	"testing"
	"time"

	"github.com/orbitspare/orbitspare/model"
)

// BenchmarkBaseline reports the years that one core simulates in a second,
// warm-ups not counted.
func BenchmarkBaseline(b *testing.B) {
	for _, policy := range []namedPolicy{{"direct", direct(39, 2)}, {"indirect", indirect(40, 3, 3, 29, 1, 694)}} {
		b.Run(policy.name, func(b *testing.B) {
			const years = 100_000
			var events int64
			for b.Loop() {
				events += run(b, baseline(), policy.Policy, Settings{Years: years, Workers: 1}).Events
			}
			b.ReportMetric(years*float64(b.N)/b.Elapsed().Seconds(), "years/s")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(events), "ns/event")
		})
	}
}

// BenchmarkMissionYear reports what a year of a ten-year mission takes, as a
// multiple of a year in steady state without ageing under the same policy.
func BenchmarkMissionYear(b *testing.B) {
	small := smallMission()
	large := baseline()
	large.Mission = small.Mission
	for _, c := range []struct {
		name     string
		scenario model.Scenario
		policy   model.Policy
		runs     int
	}{
		{"baseline", large, indirect(42, 6, 4, 15, 3, 600), 500},
		{"small", small, direct(12, 2), 10_000},
	} {
		// The second life makes for twice the failures in the mission, and the third for three times.
		for _, life := range [][2]float64{{0, 0}, {14, 4}, {7, 5}} {
			b.Run(fmt.Sprintf("%s/weibull=%g,%g", c.name, life[0], life[1]), func(b *testing.B) {
				s := c.scenario
				s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = life[0], life[1]
				// The least of several times is the one that other work disturbed least.
				mission, steady := time.Hour, time.Hour
				for b.Loop() {
					start := time.Now()
					run(b, s, c.policy, Settings{Runs: c.runs, Workers: 1})
					between := time.Now()
					run(b, c.scenario.SteadyState(), c.policy, Settings{Years: 10 * float64(c.runs), Runs: 2, Workers: 1})
					mission, steady = min(mission, between.Sub(start)), min(steady, time.Since(between))
				}
				b.ReportMetric(mission.Seconds()/steady.Seconds(), "x-steady")
			})
		}
	}
}

// BenchmarkPlannedLife reports what a satellite's life takes in a plan that sets every
// key, as a multiple of one in a mission with a Weibull life alone.
func BenchmarkPlannedLife(b *testing.B) {
	for _, fleet := range [][2]int{{6, 4}, {6, 11}, {40, 40}} {
		b.Run(fmt.Sprintf("%dx%d", fleet[0], fleet[1]), func(b *testing.B) {
			s, size := smallMission(), fleet[1]
			s.Constellation.Planes, s.Constellation.SatsPerPlane, s.Mission.Years = fleet[0], size, 20
			s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape, s.Direct.LossChance = 7, 5, 0.02
			before := hybrid(direct(size-1, 2), indirect(size, 2, 2, 8, 2, 600))
			plan, ahead := s, before
			plan.Satellite.RetirementYears, plan.Satellite.EarlyLossChance, plan.Satellite.SpareAgeing, plan.Satellite.YearlySpread = 8, 0.02, 0.5, 0.5
			plan.Direct.EveryDays, plan.Indirect.EveryDays, plan.Limits.EachYearFrom, plan.Limits.FleetAvailability = 1, 7, 1, 0.5
			plan.Uncertain.FailureRatePerYear = model.Range{Low: 0.025, High: 0.1}
			ahead.Planned, ahead.DueYears, ahead.StopYears = model.PlannedOrder{ReorderPoint: size / 2, OrderSize: size / 2, Heavy: true}, 5, 1
			perLife := func(s model.Scenario, p model.Policy) float64 {
				start, lives := time.Now(), float64(fleet[0]*size)
				for _, year := range run(b, s, p, Settings{Runs: 50_000 / (fleet[0] * size), Workers: 1}).ByYear {
					lives += year.SatellitesBuilt
				}
				return time.Since(start).Seconds() / lives
			}
			old, all := 1.0, 1.0
			for b.Loop() {
				old, all = min(old, perLife(s, before)), min(all, perLife(plan, ahead))
			}
			b.ReportMetric(all/old, "x-ageing")
		})
	}
}
