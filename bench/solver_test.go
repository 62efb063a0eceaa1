package bench

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

// A baseline that gave wrong answers would be no baseline.
func TestDenseSolverMatchesTheReference(t *testing.T) {
	for _, row := range reference.Evaluations(t)[:4] {
		plane, parking, err := solveDense(row.Scenario, row.Policy)
		if err != nil || math.Abs(plane/row.PlaneMean-1) > 5e-4 || math.Abs(parking-row.ParkingMean) > 5e-4*row.ParkingMean {
			t.Errorf("%v: means %g and %g (%v), want %g and %g", row.Policy, plane, parking, err, row.PlaneMean, row.ParkingMean)
		}
	}
}

// seconds is the shortest of several runs, which other load on the machine disturbs least.
func seconds(runs int, work func()) float64 {
	shortest := math.Inf(1)
	for range runs {
		began := time.Now()
		work()
		shortest = min(shortest, time.Since(began).Seconds())
	}
	return shortest
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func must(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func fastSeconds(b *testing.B, s model.Scenario, p model.Policy) float64 {
	return seconds(9, func() {
		_, err := model.Solve(b.Context(), s, p)
		must(b, err)
	})
}

// solveSeconds times both solvers on the reference cases of one strategy.
func solveSeconds(b *testing.B, strategy model.Strategy) (dense, fast []float64) {
	for _, row := range reference.Evaluations(b) {
		if row.Policy.Strategy() != strategy {
			continue
		}
		dense = append(dense, seconds(1, func() {
			_, _, err := solveDense(row.Scenario, row.Policy)
			must(b, err)
		}))
		fast = append(fast, fastSeconds(b, row.Scenario, row.Policy))
	}
	return dense, fast
}

func search(b *testing.B, problem optimize.Problem, settings optimize.Settings) optimize.Result {
	result, err := optimize.Search(b.Context(), problem, settings)
	must(b, err)
	return result
}

// BenchmarkSolver is the fast method against the paper's, and a whole search in units of the paper's solves.
func BenchmarkSolver(b *testing.B) {
	for _, strategy := range []model.Strategy{model.Direct, model.Indirect, model.Hybrid} {
		b.Run(string(strategy), func(b *testing.B) {
			dense, fast := solveSeconds(b, strategy)
			var ratios []float64
			for i := range dense {
				ratios = append(ratios, dense[i]/fast[i])
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(median(ratios), "x-median")
			b.ReportMetric(slices.Min(ratios), "x-worst")
			b.ReportMetric(1e3*median(dense), "dense-ms")
			b.ReportMetric(1e3*median(fast), "fast-ms")
			if strategy == model.Hybrid {
				whole := seconds(2, func() { search(b, optimize.Problem{Scenario: reference.Baseline()}, optimize.DefaultSettings()) })
				b.ReportMetric(whole/median(dense), "dense-solves/optimize")
				b.ReportMetric(whole, "s/optimize")
			}
		})
	}
}
