package analysis

import (
	"cmp"
	"slices"

	"github.com/orbitspare/orbitspare/model/simulate"
)

// LaterYears is a mission's spending after its first year, which pays for the
// first stock: the mean of a year, and the year whose 95th percentile is highest.
func LaterYears(r simulate.Result) (meanMUSD float64, riskiest simulate.Year, known bool) {
	if len(r.ByYear) < 2 {
		return 0, riskiest, false
	}
	later := r.ByYear[1:]
	for _, year := range later {
		meanMUSD += year.SpendingMUSD.Mean / float64(len(later))
	}
	return meanMUSD, slices.MaxFunc(later, func(a, b simulate.Year) int { return cmp.Compare(a.SpendingMUSD.P95, b.SpendingMUSD.P95) }), true
}

// WorstYear is the year of a mission's poorest service. There is none if no plane was ever short.
func WorstYear(r simulate.Result) (worst simulate.Year, known bool) {
	if r.WorstYear < 1 || r.WorstYear > len(r.ByYear) || r.Shortage.Mean == 0 {
		return worst, false
	}
	return r.ByYear[r.WorstYear-1], true
}
