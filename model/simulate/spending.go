package simulate

import (
	"maps"
	"math"
	"slices"
)

// spendingDroppedBits leaves an amount 11 bits of mantissa: it is then right to 0.025 %.
const spendingDroppedBits = 52 - 11

// spendingLaw counts years by their rounded cost, so that its size does not
// grow with the length of the simulation.
type spendingLaw map[uint64]float64

func (law *spendingLaw) add(amountMUSD, years float64) {
	if *law == nil {
		*law = spendingLaw{}
	}
	(*law)[(math.Float64bits(amountMUSD)+1<<(spendingDroppedBits-1))>>spendingDroppedBits] += years
}

func (law spendingLaw) tail() Tail {
	keys := slices.Sorted(maps.Keys(law))
	years := make([]float64, len(keys))
	for i, key := range keys {
		years[i] = law[key]
	}
	return tailOf(years, func(i int) float64 { return math.Float64frombits(keys[i] << spendingDroppedBits) })
}
