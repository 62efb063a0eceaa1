package bench

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

// smallPlanes wear out sharply, and wait long for a launch. There the chains overstate a shortage most.
func (d draws) smallPlanes(s *model.Scenario) {
	s.Constellation.Planes, s.Constellation.SatsPerPlane = int(d.between(3, 13)), int(d.between(2, 16))
	s.Satellite.FailureRatePerYear, s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = d.between(0.003, 0.03), d.between(4, 12), d.between(3, 9)
	s.Direct.FixedDelayDays, s.Limits.Shortage = d.between(90, 400), d.between(0.003, 0.1)
}

func (d draws) infantMortality(s *model.Scenario) {
	s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = d.between(10, 100), d.between(0.4, 0.9)
}

// BenchmarkRoughAgainstEnumeration is what a recommendation costs over the cheapest policy
// that holds by a long simulation, in percent, where the chains are known to be rough.
func BenchmarkRoughAgainstEnumeration(b *testing.B) {
	const cases = 16
	for name, keys := range map[string][]func(draws, *model.Scenario){
		"small-planes": {draws.smallPlanes}, "wear-out": {draws.wearOut},
		"infant-mortality": {draws.infantMortality}, "stand-downs": {draws.losses, draws.standDowns},
	} {
		b.Run(name, func(b *testing.B) {
			var excess, overstated []float64
			for number := uint64(0); len(excess) < cases; number++ {
				d := draws{rand.New(rand.NewPCG(number, 18))}
				problem := optimize.Problem{Scenario: d.scenario(), Strategy: []model.Strategy{model.Direct, model.Indirect}[number%2]}
				for _, set := range keys {
					set(d, &problem.Scenario)
				}
				settings := optimize.Settings{NoPareto: true}
				held, err := optimize.Recommend(b.Context(), problem, settings, search(b, problem, settings))
				if must(b, err); held.Best == nil {
					b.Logf("case %d: %s", number, held.Reason)
					continue
				}
				best := cheapestThatHolds(b, problem.Scenario, *held.Best)
				excess = append(excess, 100*(held.Best.Cost.Total/best.Cost.Total-1))
				overstated = append(overstated, held.Best.Shortage/held.Confirmation.Simulated.Shortage.High)
				if best.Policy != held.Best.Policy {
					b.Logf("case %d: %v costs %.2f %% more than %v", number, held.Best.Policy, excess[len(excess)-1], best.Policy)
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(countOver(excess, 0.5), "over-0.5%")
			b.ReportMetric(slices.Max(excess), "worst-%")
			b.ReportMetric(slices.Max(overstated), "times-overstated")
		})
	}
}

// cheapestThatHolds simulates every rival that would save 0.25 %, whatever the chains make of its service.
func cheapestThatHolds(b *testing.B, s model.Scenario, given model.Evaluation) model.Evaluation {
	var rivals []model.Evaluation
	for _, p := range rivalsOf(given.Policy) {
		e, err := model.Evaluate(b.Context(), s, p)
		if err == nil && e.Cost.Total < 0.9975*given.Cost.Total && !slices.ContainsFunc(e.Constraints, func(c model.Constraint) bool {
			return !c.Met && c.Name != model.ShortageLimit && c.Name != model.StockoutLimit
		}) {
			rivals = append(rivals, e)
		}
	}
	slices.SortFunc(rivals, func(x, y model.Evaluation) int { return cmp.Compare(x.Cost.Total, y.Cost.Total) })
	for _, e := range rivals {
		for events := int64(30_000); events < 10e6; events *= 16 {
			simulated, err := simulate.Run(b.Context(), s, e.Policy, simulate.Settings{Seed: 987654321, MaxEvents: events, Precision: 1e-9})
			must(b, err)
			if verdict := optimize.Judge(e, simulated).Overall(); verdict == optimize.Holds && events > 1e6 {
				return e
			} else if verdict == optimize.Fails || !simulated.WarmedUp() && simulated.Shortage.Low > 2*s.Limits.Shortage {
				break
			}
		}
	}
	return given
}

// rivalsOf is every direct policy that reorders not much later, or a box of indirect ones around p.
func rivalsOf(p model.Policy) (rivals []model.Policy) {
	if p.UsesDirect() {
		for point := max(0, p.Direct.ReorderPoint-8); point <= p.Direct.ReorderPoint+3; point++ {
			for size := 1; size <= 8; size++ {
				rivals = append(rivals, model.Policy{Direct: model.Reorder{ReorderPoint: point, OrderSize: size}})
			}
		}
		return rivals
	}
	for i := range 4 * 3 * 2 * 2 * 6 {
		next := func(count int) int { digit := i % count; i /= count; return digit }
		rival := p
		rival.Indirect.ReorderPoint -= next(4)
		rival.Indirect.OrderSize += next(3) - 1
		rival.Parking.ReorderPoint -= next(2)
		rival.Parking.OrderSize = p.Parking.OrderSize*p.Indirect.OrderSize/max(1, rival.Indirect.OrderSize) - next(2)
		rival.Parking.AltitudeKm = math.Max(min(500, p.Parking.AltitudeKm), p.Parking.AltitudeKm+[]float64{-120, -40, 0, 10, 30, 90}[next(6)])
		if !slices.Contains(rivals, rival) {
			rivals = append(rivals, rival)
		}
	}
	return rivals
}
