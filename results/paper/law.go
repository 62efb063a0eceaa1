package paper

import (
	"math"

	"github.com/orbitspare/orbitspare/model/simulate"
)

// totalVariation is the most that two laws differ on the chance of any event.
func totalVariation(a, b []float64) float64 {
	sum := 0.0
	for i := range max(len(a), len(b)) {
		sum += math.Abs(chanceOf(a, i) - chanceOf(b, i))
	}
	return sum / 2
}

// chanceOf is zero for a count that the law does not reach.
func chanceOf(law []float64, count int) float64 {
	if count < 0 || count >= len(law) {
		return 0
	}
	return law[count]
}

// meansOf is a simulated law without its intervals.
func meansOf(law []simulate.Estimate) []float64 {
	values := make([]float64, len(law))
	for i, estimate := range law {
		values[i] = estimate.Mean
	}
	return values
}
