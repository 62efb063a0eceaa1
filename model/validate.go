package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/internal/variable"
)

const (
	lowestAltitudeKm  = 100
	highestAltitudeKm = 100_000
	// longestDelayDays bounds a transfer and a stand-down.
	longestDelayDays = 100 * DaysPerYear
)

// ValidatePolicy returns every reason why the policy cannot be evaluated in a
// valid scenario, each as an [InputError]. Breaking a limit is no such reason.
func (s Scenario) ValidatePolicy(p Policy) error {
	var c checker
	values := layout.Values(p)
	for v := range variable.Count {
		switch row := &variable.Rows[v]; {
		case !values.Uses(v):
		case row.Scope != variable.Steady && !s.HasMission():
			c.add(row.Symbol, "needs a mission, since a steady state has no first day and no last", "add a [mission] table, or drop "+row.Symbol)
		case row.Gridded:
			c.within(row.Symbol, values[v], row.Least, row.Most)
		default:
			c.count(row.Symbol, int(values[v]), int(row.Least), int(row.Most))
		}
	}
	if p == (Policy{}) && !s.HasMission() {
		c.add("q_d", "is 0, so the policy orders nothing", "give a whole number of 1 or more, or add a [mission] table, where s_0 alone is a policy")
	}
	c.topLevel("r_d", "q_d", p.Direct.ReorderPoint+p.Direct.OrderSize, limits.PlaneLevels)
	c.topLevel("r_i", "q_i", p.Indirect.ReorderPoint+p.Indirect.OrderSize, limits.PlaneLevels)
	c.topLevel("r_p", "q_p", p.Parking.ReorderPoint+p.Parking.OrderSize, limits.ParkingLevels)
	c.topLevel("r_a", "q_a", p.Planned.ReorderPoint+p.Planned.OrderSize, limits.PlaneLevels)
	if p.UsesDirect() && !s.Offers(Direct) {
		c.add("q_d", "the scenario has no direct launcher", "add a [direct] table, or drop r_d and q_d")
	}
	if p.UsesIndirect() {
		c.parkingAltitude(s, p.Parking.AltitudeKm)
		if !s.Offers(Indirect) {
			c.add("q_i", "the scenario has no indirect launcher", "add an [indirect] table, or give only r_d and q_d")
		}
	}
	if s.HasMission() {
		c.plannedPolicy(s, p)
	}
	return errors.Join(c.problems...)
}

// checker gathers problems, so that the user sees them all at once.
type checker struct{ problems []error }

func (c *checker) add(key, problem, cure string) {
	c.problems = append(c.problems, &InputError{Key: key, Problem: problem, Cure: cure})
}

// under puts the keys of the problems from first on under a table.
func (c *checker) under(table string, first int) {
	for _, err := range c.problems[first:] {
		if problem, ok := errors.AsType[*InputError](err); ok {
			problem.Key = table + "." + problem.Key
		}
	}
}

func (c *checker) count(key string, value, lowest, highest int) {
	switch {
	case value < lowest:
		c.add(key, fmt.Sprintf("is %d", value), fmt.Sprintf("give a whole number of %d or more", lowest))
	case value > highest:
		c.add(key, fmt.Sprintf("%d is past the limit of %d", value, highest), "give a smaller number")
	}
}

func (c *checker) within(key string, value, lowest, highest float64) {
	if math.IsNaN(value) || value < lowest || value > highest {
		c.add(key, fmt.Sprintf("is %g", value), fmt.Sprintf("give a number from %g to %g", lowest, highest))
	}
}

func (c *checker) amount(key string, value float64) {
	if value < 0 {
		c.add(key, fmt.Sprintf("is negative (%g)", value), "give a number of 0 or more")
		return
	}
	c.within(key, value, 0, limits.Magnitude)
}

// shareUnderOne is for a chance that cannot be 1, for the given reason.
func (c *checker) shareUnderOne(key string, value float64, whyNotOne, example string) {
	if value >= 0 && value < 1 {
		return
	}
	problem := fmt.Sprintf("is %g", value)
	if value == 1 {
		problem += ", but " + whyNotOne
	}
	c.add(key, problem, "give a fraction from 0 to under 1, such as "+example)
}

func (c *checker) positive(key string, value float64) {
	if value <= 0 {
		c.add(key, fmt.Sprintf("is %g", value), "give a number above 0")
		return
	}
	c.within(key, value, 1/limits.Magnitude, limits.Magnitude)
}

// blames reports whether a key already has a problem.
func (c *checker) blames(key string) bool {
	return slices.ContainsFunc(c.problems, func(err error) bool {
		problem, ok := errors.AsType[*InputError](err)
		return ok && problem.Key == key
	})
}

// topLevel checks the most that a stock can hold: its reorder point and one order.
func (c *checker) topLevel(pointKey, sizeKey string, level, levelLimit int) {
	if level > levelLimit && !c.blames(pointKey) && !c.blames(sizeKey) {
		c.add(sizeKey, fmt.Sprintf("%s + %s is past the limit of %d", pointKey, sizeKey, levelLimit), "lower one of them")
	}
}

func (c *checker) parkingAltitude(s Scenario, altitudeKm float64) {
	switch {
	case c.blames("h_p_km"):
	case altitudeKm >= s.Constellation.AltitudeKm:
		c.add("h_p_km", fmt.Sprintf("%g km is not below the constellation's %g km", altitudeKm, s.Constellation.AltitudeKm),
			"park lower, where the node drifts faster than the planes'")
	case math.IsInf(s.lapDays(altitudeKm), 0):
		c.add("constellation.inclination_deg", "a polar orbit's node does not drift, so a parking orbit never meets a plane",
			"use the direct strategy")
	}
}
