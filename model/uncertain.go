package model

import (
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
)

// Range is the 5th and 95th percentile of a lognormal value. Its zero value is no range.
type Range struct{ Low, High float64 }

// Central is the geometric mean of the two ends, which is the median.
func (r Range) Central() float64 { return math.Sqrt(r.Low * r.High) }

// Uncertain has the ranges of the values that nobody knows. Each mission draws
// its own, one independently of another, in place of the scenario's.
type Uncertain struct {
	FailureRatePerYear, WeibullScaleYears, WeibullShape Range
	RetirementYears, EarlyLossChance, YearlySpread      Range
	DirectFixedDelayDays, DirectMeanWaitDays            Range
	IndirectFixedDelayDays, IndirectMeanWaitDays        Range
}

// Unknown is a key that can be uncertain, and where a scenario keeps its value and its range.
type Unknown struct {
	Key   string
	Value *float64
	Range *Range
	// Valid is the values that the key takes. A draw is kept within them.
	Valid Range
}

// Unknowns lists every key that can be uncertain, whether it has a range or not.
func (s *Scenario) Unknowns() []Unknown {
	u, life, days := &s.Uncertain, &s.Satellite, Range{0, limits.Magnitude}
	return []Unknown{
		{"satellite.failure_rate_per_year", &life.FailureRatePerYear, &u.FailureRatePerYear, validRate},
		{"satellite.weibull_scale_years", &life.WeibullScaleYears, &u.WeibullScaleYears, validLifeYears},
		{"satellite.weibull_shape", &life.WeibullShape, &u.WeibullShape, validShape},
		{"satellite.retirement_years", &life.RetirementYears, &u.RetirementYears, validLifeYears},
		{"satellite.early_loss_chance", &life.EarlyLossChance, &u.EarlyLossChance, Range{0, 0.99}},
		{"satellite.yearly_spread", &life.YearlySpread, &u.YearlySpread, validSpread},
		{"direct.fixed_delay_days", &s.Direct.FixedDelayDays, &u.DirectFixedDelayDays, days},
		{"direct.mean_wait_days", &s.Direct.MeanWaitDays, &u.DirectMeanWaitDays, days},
		{"indirect.fixed_delay_days", &s.Indirect.FixedDelayDays, &u.IndirectFixedDelayDays, days},
		{"indirect.mean_wait_days", &s.Indirect.MeanWaitDays, &u.IndirectMeanWaitDays, days},
	}
}

// IsUncertain reports whether any value has a range.
func (s Scenario) IsUncertain() bool { return s.Uncertain != Uncertain{} }

// Central is the scenario with each range replaced by its central value.
func (s Scenario) Central() Scenario {
	if !s.IsUncertain() {
		return s
	}
	central := s // only this copy goes to the heap
	for _, u := range central.Unknowns() {
		if *u.Range != (Range{}) {
			*u.Value, *u.Range = u.Range.Central(), Range{}
		}
	}
	return central
}

func (c *checker) uncertain(s Scenario) {
	for _, u := range s.Unknowns() {
		r, key := *u.Range, "uncertain."+u.Key
		problem := fmt.Sprintf("is [%g, %g]", r.Low, r.High)
		switch {
		case r == Range{}:
		case !(r.Low > 0 && r.High > 0):
			c.add(key, problem, "give two numbers above 0, as the value is lognormal; for one that may be nothing, start from a small number")
		case r.Low > r.High:
			c.add(key, problem+", which is reversed", fmt.Sprintf("write [%g, %g]", r.High, r.Low))
		case r.Low < u.Valid.Low || r.High > u.Valid.High:
			c.add(key, problem, fmt.Sprintf("keep both ends from %g to %g", u.Valid.Low, u.Valid.High))
		}
	}
}
