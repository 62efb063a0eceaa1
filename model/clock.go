package model

import (
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
)

// clock is a policy's periods and lead times, fitted to whole steps.
type clock struct {
	stepDays       float64 // h
	stepsPerPeriod int     // k; 1 without parking orbits
	direct         directLead

	parkingContactDays float64 // tau_p, as the timing rounds it
	parkingSteps       int     // k_p; 1 under continuous timing, whose step is tau_p
	indirect           indirectLead
}

// directLead is the direct lead time in plane steps.
type directLead struct {
	delaySteps  int     // m
	firstChance float64 // of arriving, at age m
	chance      float64 // rho: of arriving, in each later step
}

// indirectLead is the indirect lead time in some unit step. An order is out
// for delaySteps whole steps, then faces a first step, then like steps for ever.
type indirectLead struct {
	delaySteps   int
	first, later leadStep
}

// leadStep is what happens in one step to an order that is out at its start.
type leadStep struct {
	arrives  float64 // the chance that it comes in this step
	stays    float64 // 1 - arrives, kept apart for accuracy
	shareOut float64 // the mean share of the step for which it counts as out
}

func newClock(s Scenario, p Policy) (clock, error) {
	stepDays := s.Solver.StepDays
	c := clock{stepDays: stepDays, stepsPerPeriod: 1}
	if p.UsesIndirect() {
		g := s.Geometry(p)
		if err := checkSteps("a plane's contact period", g.PlaneContactDays, stepDays); err != nil {
			return c, err
		}
		if err := checkSteps("the indirect lead time", s.Indirect.meanLeadDays(), stepDays); err != nil {
			return c, err
		}
		c.stepsPerPeriod = wholeSteps(g.PlaneContactDays, stepDays)
		if s.Solver.Timing == Continuous {
			c.stepDays = g.PlaneContactDays / float64(c.stepsPerPeriod)
			c.parkingContactDays, c.parkingSteps = g.ParkingContactDays, 1
			c.indirect = continuousLead(s.Indirect, g.ParkingContactDays)
		} else {
			c.parkingSteps = wholeSteps(g.ParkingContactDays, stepDays)
			c.parkingContactDays = float64(c.parkingSteps) * stepDays
			c.indirect = roundedLead(s.Indirect, stepDays)
		}
	}
	if p.UsesDirect() {
		if err := checkSteps("the direct lead time", s.Direct.meanLeadDays(), c.stepDays); err != nil {
			return c, err
		}
		c.direct = newDirectLead(s.Direct, c.stepDays, s.Solver.Timing)
	}
	return c, nil
}

func checkSteps(what string, days, stepDays float64) error {
	if days/stepDays <= limits.StepsPerPeriod {
		return nil
	}
	return &InputError{
		Key:     "model.step_days",
		Problem: fmt.Sprintf("%s of %.4g days is %.3g steps, past the limit of %d", what, days, days/stepDays, limits.StepsPerPeriod),
		Cure:    "take a longer step, or shorten that time",
	}
}

func wholeSteps(days, stepDays float64) int { return max(1, int(math.Round(days/stepDays))) }

func (c clock) periodDays() float64 { return float64(c.stepsPerPeriod) * c.stepDays }

func newDirectLead(l Launcher, stepDays float64, timing Timing) directLead {
	chance := -math.Expm1(-stepDays / l.MeanWaitDays)
	if timing == Paper {
		return directLead{int(math.Round(l.FixedDelayDays / stepDays)), chance, chance}
	}
	// The first chance is set so that the mean lead time is exact.
	z := l.meanLeadDays()/stepDays - 1/chance
	delaySteps := math.Max(0, math.Floor(z))
	return directLead{int(delaySteps), math.Min(1, chance*(delaySteps+1-z)), chance}
}

// continuousLead measures the exact lead time in contact periods.
func continuousLead(l Launcher, contactDays float64) indirectLead {
	whole, fraction := math.Modf(l.FixedDelayDays / contactDays)
	mean := l.MeanWaitDays / contactDays
	after := func(delay float64) leadStep {
		arrives := -math.Expm1(-(1 - delay) / mean)
		return leadStep{arrives, math.Exp(-(1 - delay) / mean), math.Min(1, delay+mean*arrives)}
	}
	return indirectLead{int(whole), after(fraction), after(0)}
}

// roundedLead is the paper's lead time in steps, whose averages count the start of a step.
func roundedLead(l Launcher, stepDays float64) indirectLead {
	step := leadStep{-math.Expm1(-stepDays / l.MeanWaitDays), math.Exp(-stepDays / l.MeanWaitDays), 1}
	return indirectLead{int(math.Round(l.FixedDelayDays / stepDays)), step, step}
}

// indirectByContact is the indirect lead time with one contact period as its step.
func (c clock) indirectByContact() indirectLead {
	if c.parkingSteps == 1 {
		return c.indirect
	}
	step, steps := c.indirect.later, float64(c.parkingSteps)
	after := func(delay float64) leadStep {
		logStays := (steps - delay) * math.Log1p(-step.arrives)
		arrives := -math.Expm1(logStays)
		return leadStep{arrives, math.Exp(logStays), math.Min(1, (delay+arrives/step.arrives)/steps)}
	}
	return indirectLead{c.indirect.delaySteps / c.parkingSteps, after(float64(c.indirect.delaySteps % c.parkingSteps)), after(0)}
}
