package bench

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

// bestCosts gives, for each strategy, each seed's best feasible cost or +Inf.
func bestCosts(b *testing.B, problem optimize.Problem, seeds int) (costs [3][]float64) {
	for seed := range seeds {
		for i, outcome := range search(b, problem, optimize.Settings{Seed: uint64(seed), NoPareto: true}).Strategies {
			cost := math.Inf(1)
			if outcome.Best != nil && outcome.Best.Feasible {
				cost = outcome.Best.Cost.Total
			}
			costs[i] = append(costs[i], cost)
		}
	}
	return costs
}

func countOnTarget(costs []float64, best float64) (count float64) {
	for _, cost := range costs {
		if cost <= onTarget*best {
			count++
		}
	}
	return count
}

// BenchmarkOptima counts the seeds that find each best known policy of the reference.
func BenchmarkOptima(b *testing.B) {
	rows := reference.Optima(b)
	for first := 0; first < len(rows); first += 3 {
		s := rows[first].Scenario
		b.Run(fmt.Sprintf("rate=%g,launch=%g", s.Satellite.FailureRatePerYear, s.Direct.LaunchCostMUSD), func(b *testing.B) {
			costs := bestCosts(b, optimize.Problem{Scenario: s, Bounds: optimize.DefaultBounds(reference.Baseline())}, seeds)
			b.ReportMetric(0, "ns/op")
			for i, row := range rows[first : first+3] {
				b.ReportMetric(countOnTarget(costs[i], row.Cost.Total), "of-20-"+string(row.Policy.Strategy()))
			}
		})
	}
}

// madeUp is a scenario of another size, rate, launchers and limits. Its discount
// is near break-even, where a hybrid is hardest to search.
func madeUp(number uint64) model.Scenario {
	random := rand.New(rand.NewPCG(number, 7))
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	s := reference.Baseline()
	s.Constellation = model.Constellation{
		Planes: int(between(8, 80)), SatsPerPlane: int(between(10, 70)),
		AltitudeKm: math.Round(between(600, 1400)), InclinationDeg: []float64{30, 45, 53, 70, 98}[random.IntN(5)],
	}
	s.Satellite = model.Satellite{FailureRatePerYear: between(0.01, 0.3), MassKg: between(80, 700), BuildCostMUSD: between(0.3, 3)}
	s.Holding = model.Holding{PlaneMUSDPerYear: between(0.1, 1), ParkingMUSDPerYear: between(0.1, 1)}
	s.Indirect = model.Launcher{LaunchCostMUSD: between(40, 120), PayloadKg: between(9000, 30000), FixedDelayDays: between(10, 60), MeanWaitDays: between(5, 60)}
	s.Direct = model.Launcher{PayloadKg: s.Satellite.MassKg * between(1, 8), FixedDelayDays: between(3, 40), MeanWaitDays: between(5, 40)}
	s.Direct.LaunchCostMUSD = s.Indirect.LaunchCostMUSD / s.Indirect.PayloadKg * s.Direct.PayloadKg * between(1.5, 6)
	s.Limits.Shortage = between(0.02, 1)
	if random.IntN(3) == 0 {
		s.Limits.Stockout = new(between(0.005, 0.1))
	}
	cheapest := func(strategy model.Strategy) model.Cost {
		result, err := optimize.Search(context.Background(), optimize.Problem{Scenario: s, Strategy: strategy}, optimize.Settings{NoPareto: true})
		if err != nil {
			panic(err)
		}
		return result.Best.Cost
	}
	direct, indirect := cheapest(model.Direct), cheapest(model.Indirect)
	s.DirectDiscount = math.Round(100*max(0, 1+(indirect.Total-direct.Total)/direct.Launch)*between(0.9, 1.3)) / 100
	return s
}

// BenchmarkUnseen counts, over made-up scenarios, the seeds that find the best of all seeds.
func BenchmarkUnseen(b *testing.B) {
	// The search was tuned on the numbers under 100.
	const first, scenarios, seeds = 100, 24, 5
	var found, worst [3]float64
	for number := uint64(first); number < first+scenarios; number++ {
		for i, costs := range bestCosts(b, optimize.Problem{Scenario: madeUp(number)}, seeds) {
			best := math.Inf(1)
			for _, cost := range costs {
				best = min(best, cost)
			}
			found[i] += countOnTarget(costs, best)
			for _, cost := range costs {
				if cost > best {
					worst[i] = max(worst[i], cost/best-1)
				}
			}
		}
	}
	b.ReportMetric(0, "ns/op")
	for i, strategy := range []string{"direct", "indirect", "hybrid"} {
		b.ReportMetric(found[i], fmt.Sprintf("of-%d-%s", scenarios*seeds, strategy))
		b.ReportMetric(100*worst[i], "%-worst-"+strategy)
	}
}
