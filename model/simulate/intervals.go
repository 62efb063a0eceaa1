package simulate

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// unseenEvents is the upper end of the 95 % interval of a Poisson count of 0.
const unseenEvents = 3.689

// moments is a running mean and variance, by Welford's method.
type moments struct{ count, mean, squares float64 }

func (m *moments) add(value float64) {
	m.count++
	step := value - m.mean
	m.mean += step / m.count
	m.squares += step * (value - m.mean)
}

// merge is Chan's formula for two groups of values.
func (m *moments) merge(other moments) {
	if other.count == 0 {
		return
	}
	m.count += other.count
	step, share := other.mean-m.mean, other.count/m.count
	m.mean += step * share
	m.squares += other.squares + step*step*(m.count-other.count)*share
}

// estimator makes Student intervals for a given number of runs.
type estimator struct{ quantile float64 }

func newEstimator(runs float64) estimator {
	return estimator{quantiles.of(runs)}
}

var quantiles = lastMade[float64, float64]{make: func(runs float64) float64 { return distuv.StudentsT{Sigma: 1, Nu: max(1, runs-1)}.Quantile(0.975) }}

// amount is for a quantity that cannot be negative.
func (e estimator) amount(m moments) Estimate {
	margin := 0.0
	if m.count >= fewestRuns {
		margin = e.quantile * math.Sqrt(max(0, m.squares)/(m.count-1)/m.count)
	}
	return Estimate{Mean: m.mean, Low: max(0, m.mean-margin), High: m.mean + margin}
}

// rare is for a quantity made of events that the runs may never have met.
// Their spread is then zero, which proves nothing; oneEvent is what a single
// one would have added to the mean.
func (e estimator) rare(m moments, oneEvent float64) Estimate {
	estimate := e.amount(m)
	estimate.High = m.mean + widened(estimate.High-m.mean, oneEvent)
	return estimate
}

// lumpy is rare for a quantity that an unmet event may as well lower.
func (e estimator) lumpy(m moments, oneEvent float64) Estimate {
	margin := widened(e.amount(m).High-m.mean, oneEvent)
	return Estimate{Mean: m.mean, Low: max(0, m.mean-margin), High: m.mean + margin}
}

// share is for a share of time, of which the smaller part may be made of events that were never met.
func (e estimator) share(m moments, oneEvent float64) Estimate {
	if m.mean < 0.5 {
		return asShare(e.rare(m, oneEvent))
	}
	return asShare(e.lumpy(m, oneEvent))
}

// widened is Student's margin, which is too narrow for a count under about 130.
func widened(margin, oneEvent float64) float64 {
	const enough = 6
	if unseen := unseenEvents * oneEvent; margin < enough*unseen {
		return math.Sqrt(margin*margin + unseen*unseen)
	}
	return margin
}

func asShare(e Estimate) Estimate { return Estimate{min(1, e.Mean), min(1, e.Low), min(1, e.High)} }

// complement is the rest of a share.
func complement(e Estimate) Estimate {
	e = asShare(e)
	return Estimate{Mean: 1 - e.Mean, Low: 1 - e.High, High: 1 - e.Low}
}

func (e estimator) law(law []moments, oneEvent float64) []Estimate {
	var estimates []Estimate
	for _, m := range law {
		estimates = append(estimates, asShare(e.lumpy(m, oneEvent)))
	}
	return estimates
}
