package model

import (
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"
)

// Under this rate, probabilities drown in rounding.
const lowestFailureRatePerYear = 1e-9

var (
	validRate      = Range{lowestFailureRatePerYear, DaysPerYear}
	validLifeYears = Range{0.01, 1e9}
	validShape     = Range{0.1, 1000}
	validSpread    = Range{0, 10}
)

// Satellite describes one satellite.
type Satellite struct {
	FailureRatePerYear float64 // lambda
	MassKg             float64 // m_sat
	BuildCostMUSD      float64 // c_build
	// DragAreaM2, unless zero, makes a parked batch burn fuel to hold its altitude.
	DragAreaM2 float64
	// With these two a life is the shorter of the exponential one and a Weibull one.
	WeibullScaleYears, WeibullShape float64

	// Only a mission follows the rest.

	// RetirementYears, unless zero, is the age at which a life ends at the latest.
	RetirementYears float64
	// EarlyLossChance is the chance that a satellite is found dead when it reaches its plane.
	EarlyLossChance float64
	// SpareAgeing is the share of the working pace at which a spare in orbit ages and fails.
	SpareAgeing float64
	// YearlySpread is the standard deviation of a factor, drawn for each year, on the whole fleet's FailureRatePerYear.
	YearlySpread float64
}

func (c *checker) satellite(s Satellite, inMission bool) {
	before := len(c.problems)
	switch {
	case s.FailureRatePerYear != 0:
		c.within("satellite.failure_rate_per_year", s.FailureRatePerYear, validRate.Low, validRate.High)
	case !s.Ages() && s.RetirementYears == 0:
		c.add("satellite.failure_rate_per_year", "is 0, so nothing fails, no spare is needed and keeping strength costs nothing",
			"give a rate above 0 to price a policy")
	}
	if s.Ages() {
		c.weibull("satellite.weibull_scale_years", s.WeibullScaleYears, validLifeYears.Low, validLifeYears.High)
		c.weibull("satellite.weibull_shape", s.WeibullShape, validShape.Low, validShape.High)
	}
	// A mission sees only young satellites, which may fail often however long the mean life.
	if s.Ages() && !inMission && len(c.problems) == before {
		if rate := s.EquivalentRatePerYear(); rate < lowestFailureRatePerYear {
			c.add("satellite.weibull_scale_years", fmt.Sprintf("gives a mean life of %.3g years, too long for a steady state", 1/rate),
				"give a shorter scale, or add a [mission] table")
		}
	}
	if s.RetirementYears != 0 {
		c.within("satellite.retirement_years", s.RetirementYears, validLifeYears.Low, validLifeYears.High)
	}
	c.shareUnderOne("satellite.early_loss_chance", s.EarlyLossChance, "then no satellite ever works", "0.03")
	c.within("satellite.spare_ageing", s.SpareAgeing, 0, 1)
	c.within("satellite.yearly_spread", s.YearlySpread, validSpread.Low, validSpread.High)
	c.positive("satellite.mass_kg", s.MassKg)
	c.amount("satellite.build_cost_musd", s.BuildCostMUSD)
	c.amount("satellite.drag_area_m2", s.DragAreaM2)
}

func (c *checker) weibull(key string, value, lowest, highest float64) {
	if value == 0 {
		c.add(key, "is missing", "give both weibull_scale_years and weibull_shape, or neither")
		return
	}
	c.within(key, value, lowest, highest)
}

// Ages reports whether the satellite has a Weibull life besides the exponential one.
func (s Satellite) Ages() bool { return s.WeibullScaleYears != 0 || s.WeibullShape != 0 }

// EquivalentRatePerYear is one over a valid satellite's mean life: the constant
// rate that the chains take. Without ageing or retirement it is FailureRatePerYear.
func (s Satellite) EquivalentRatePerYear() float64 {
	switch rate := s.FailureRatePerYear; {
	case s.Ages():
	case s.RetirementYears == 0:
		return rate
	case rate == 0:
		return 1 / s.RetirementYears
	default:
		return -rate / math.Expm1(-rate*s.RetirementYears)
	}
	l := life{s.FailureRatePerYear, s.WeibullScaleYears, s.WeibullShape, s.RetirementYears}
	rate, known := equivalentRates.Load(l)
	if !known {
		rate = 1 / l.meanYears()
		equivalentRates.Store(l, rate)
	}
	return rate.(float64)
}

// equivalentRates remembers each life's rate, as the integral takes longer than a solve.
var equivalentRates sync.Map

type life struct{ ratePerYear, scaleYears, shape, retirementYears float64 }

// meanYears integrates survival over the logarithm of age. There it is smooth
// and falls off fast on both sides, so the trapezoid rule is right to rounding.
func (l life) meanYears() float64 {
	const negligibleHazard, earliestShare = 100, 1e-14
	if !(l.scaleYears > 0 && l.shape > 0 && l.ratePerYear >= 0) {
		return math.Inf(1) // defaults are worked out before a scenario is checked
	}
	shape := min(max(l.shape, 0.1), 1000)
	first := math.Log(earliestShare * min(l.scaleYears, 1/l.ratePerYear))
	last := min(math.Log(l.scaleYears)+math.Log(negligibleHazard)/shape, math.Log(negligibleHazard/l.ratePerYear))
	step, mean := 0.2/max(1, shape), 0.0
	livedPerLog := func(logAge float64) float64 {
		age := math.Exp(logAge)
		return age * math.Exp(-l.ratePerYear*age-math.Pow(age/l.scaleYears, shape))
	}
	if end := math.Log(l.retirementYears); l.retirementYears > 0 && end < last {
		// Retirement is a hard edge, which Gauss's rule takes better.
		return quad.Fixed(livedPerLog, end+math.Log(earliestShare), end, 1000, nil, 0)
	}
	for i := 0.0; first+i*step < last; i++ {
		mean += step * livedPerLog(first+i*step)
	}
	return mean
}
