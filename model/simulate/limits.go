package simulate

import (
	"cmp"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
)

// yearLimit is a limit that can bind each year of a mission.
type yearLimit struct {
	name model.ConstraintName
	// phrase names its figure in a sentence.
	phrase string
	// of is the limit, and whether the scenario sets it.
	of func(model.Limits) (float64, bool)
	// overall is nil for a limit that always binds by year.
	overall func(*Result) Estimate
	inYear  func(*YearIntervals) Estimate
}

// yearLimits has the limits on service first, the one that leads before the others.
var yearLimits = [...]yearLimit{
	{
		model.ShortageLimit, "a shortage", func(l model.Limits) (float64, bool) { return l.Shortage, !math.IsInf(l.Shortage, 1) },
		func(r *Result) Estimate { return r.Shortage }, func(y *YearIntervals) Estimate { return y.Shortage },
	}, {
		model.AvailabilityLimit, "an availability", func(l model.Limits) (float64, bool) { return l.Availability, l.Availability > 0 },
		func(r *Result) Estimate { return r.Availability }, func(y *YearIntervals) Estimate { return y.Availability },
	}, {
		model.FleetAvailabilityLimit, "a fleet availability", func(l model.Limits) (float64, bool) { return l.FleetAvailability, l.FleetAvailability > 0 },
		func(r *Result) Estimate { return r.FleetAvailability }, func(y *YearIntervals) Estimate { return y.FleetAvailability },
	}, {
		model.YearlySpendingLimit, "a spending", func(l model.Limits) (float64, bool) { return l.YearlyMUSD, l.YearlyMUSD > 0 },
		nil, func(y *YearIntervals) Estimate { return y.SpendingMUSD },
	},
}

// Against is the year's figure that a limit bears on. It is false for a limit that cannot bind by year.
func (y Year) Against(name model.ConstraintName) (Estimate, bool) {
	for i := range yearLimits {
		if l := &yearLimits[i]; l.name == name {
			if y.Intervals == (YearIntervals{}) {
				exact := func(value float64) Estimate { return Estimate{value, value, value} }
				y.Intervals = YearIntervals{SpendingMUSD: exact(y.SpendingMUSD.Mean), Shortage: exact(y.Shortage.Mean), Availability: exact(y.Availability)}
			}
			return l.inYear(&y.Intervals), true
		}
	}
	return Estimate{}, false
}

// fromYear is the first year that the limit binds, and 0 if it binds the mission's mean.
func (l yearLimit) fromYear(limits model.Limits) int {
	if l.overall == nil {
		return 1
	}
	return limits.EachYearFrom
}

func bindsByYear(limits model.Limits) bool {
	return slices.ContainsFunc(yearLimits[:], func(l yearLimit) bool {
		_, set := l.of(limits)
		return set && l.fromYear(limits) > 0
	})
}

// leadingLimit is the scenario's first limit on service. A valid scenario has one.
func leadingLimit(limits model.Limits) yearLimit {
	return yearLimits[max(0, slices.IndexFunc(yearLimits[:], func(l yearLimit) bool {
		_, set := l.of(limits)
		return set
	}))]
}

// burden turns a value so that less is better.
func (l yearLimit) burden(value float64) float64 {
	if l.name.IsLeast() {
		return -value
	}
	return value
}

// worstOf is the worst of the years from one on.
func (l yearLimit) worstOf(years []Year, from int) *Year {
	worst := &years[max(0, from-1)]
	for i := max(1, from); i < len(years); i++ {
		if cmp.Less(l.burden(l.inYear(&worst.Intervals).Mean), l.burden(l.inYear(&years[i].Intervals).Mean)) {
			worst = &years[i]
		}
	}
	return worst
}

// judgeYears gives an evaluation the constraints that only a simulation knows, and those that bind by year their worst.
func judgeYears(e *model.Evaluation, limits model.Limits, r *Result) {
	for _, l := range yearLimits {
		limit, set := l.of(limits)
		if !set {
			continue
		}
		c := model.Constraint{Name: l.name, Limit: limit, FromYear: l.fromYear(limits)}
		if c.FromYear == 0 {
			c.Value = l.overall(r).Mean
		} else if c.FromYear <= len(r.ByYear) {
			worst := l.worstOf(r.ByYear, c.FromYear)
			c.Value, c.Year = l.inYear(&worst.Intervals).Mean, worst.Year
		}
		c.Met = l.burden(c.Value) <= l.burden(limit) && limit > 0 && (c.FromYear == 0 || c.Year > 0)
		if i := slices.IndexFunc(e.Constraints, func(old model.Constraint) bool { return old.Name == c.Name }); i >= 0 {
			e.Constraints[i] = c
		} else {
			e.Constraints = append(e.Constraints, c)
		}
	}
	e.Feasible = !slices.ContainsFunc(e.Constraints, func(c model.Constraint) bool { return !c.Met })
}
