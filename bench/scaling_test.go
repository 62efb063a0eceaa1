package bench

import (
	"testing"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/scenarios"
)

func BenchmarkTwoWorkers(b *testing.B) {
	with := func(workers int) float64 {
		return seconds(5, func() {
			search(b, optimize.Problem{Scenario: reference.Baseline()}, optimize.Settings{Seed: 1, Workers: workers})
		})
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(with(1)/with(2), "x-one-worker")
}

// BenchmarkTenfold is the time of a solve, as a multiple, when one size is ten times as large.
func BenchmarkTenfold(b *testing.B) {
	changes := []struct {
		name  string
		apply func(*model.Scenario, *model.Policy)
	}{
		{"planes", func(s *model.Scenario, p *model.Policy) {
			s.Constellation.Planes *= 10
			p.Parking.OrderSize *= 10
			p.Parking.ReorderPoint *= 10
		}},
		{"sats-per-plane", func(s *model.Scenario, p *model.Policy) {
			s.Constellation.SatsPerPlane *= 10
			p.Direct = model.Reorder{ReorderPoint: 10 * p.Direct.ReorderPoint, OrderSize: 10 * p.Direct.OrderSize}
			p.Indirect = model.Reorder{ReorderPoint: 10 * p.Indirect.ReorderPoint, OrderSize: 10 * p.Indirect.OrderSize}
		}},
		// The node drifts with the cosine of the inclination.
		{"contact-period", func(s *model.Scenario, _ *model.Policy) { s.Constellation.InclinationDeg = 86.3145 }},
	}
	optima := reference.Optima(b)
	for _, change := range changes {
		b.Run(change.name, func(b *testing.B) {
			b.ReportMetric(0, "ns/op")
			for _, row := range []reference.Row{optima[4], optima[5]} {
				s, p := row.Scenario, row.Policy
				change.apply(&s, &p)
				b.ReportMetric(fastSeconds(b, s, p)/fastSeconds(b, row.Scenario, row.Policy), "x-"+string(p.Strategy()))
			}
		})
	}
}

// BenchmarkTenfoldSweep is the time of a sweep of 30 points over that of 3.
func BenchmarkTenfoldSweep(b *testing.B) {
	sweep := func(vary string) float64 {
		s, err := scenarios.Load("baseline")
		must(b, err)
		s, err = s.Varying(vary)
		must(b, err)
		return seconds(1, func() {
			_, err := campaign.Sweep(b.Context(), s, campaign.Options{})
			must(b, err)
		})
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(sweep("direct.discount=0.7:1:30log")/sweep("direct.discount=0.7:1:3log"), "x-price")
	b.ReportMetric(sweep("satellite.failure_rate_per_year=0.04:0.08:30log")/sweep("satellite.failure_rate_per_year=0.04:0.08:3log"), "x-rate")
}
