// Package model prices a spare policy for a satellite constellation with the
// Markov model of Han, Yoshikawa, Noro, Suda and Ho. docs/model.md states the
// model; the symbols in these comments are the ones used there.
//
// [Evaluate] does the whole job. [Solve] and [Price] are its two halves, for
// callers that price one solve many times.
package model

import (
	"errors"
	"fmt"

	"github.com/orbitspare/orbitspare/internal/limits"
)

// DaysPerYear is the length of a year in every rate and cost.
const DaysPerYear = 365

// Scenario is everything that a policy does not choose.
type Scenario struct {
	Constellation Constellation
	Satellite     Satellite
	Holding       Holding
	// Direct is the small launcher. Its zero value means that there is none.
	Direct Launcher
	// DirectDiscount is beta, which multiplies Direct.LaunchCostMUSD: 1 is the
	// list price, and 0 makes the launch free.
	DirectDiscount float64
	// Indirect is the heavy launcher. Its zero value means that there is none.
	Indirect Launcher
	Transfer Transfer
	Limits   Limits
	Solver   Solver
	// Mission, unless zero, replaces the steady state with one history from its first day.
	Mission Mission
	// Only a mission follows these two.
	Fleet     Fleet
	Uncertain Uncertain
}

// Validate returns every problem of the scenario, each as an [InputError].
func (s Scenario) Validate() error {
	var c checker
	c.constellation(s.Constellation)
	c.satellite(s.Satellite, s.HasMission())
	c.holding(s.Holding)
	if s.Offers(Direct) {
		c.launcher("direct", s.Direct)
		c.amount("direct.discount", s.DirectDiscount)
	}
	if s.Offers(Indirect) {
		c.launcher("indirect", s.Indirect)
		c.transfer(s.Transfer)
	}
	if !s.Offers(Direct) && !s.Offers(Indirect) && !s.HasMission() {
		c.add("direct", "the scenario has no launcher", "add a [direct] or an [indirect] table")
	}
	c.limits(s)
	c.solver(s.Solver)
	c.mission(s.Mission)
	c.plan(&s)
	return errors.Join(c.problems...)
}

// Constellation is a set of circular planes whose nodes are evenly spaced.
type Constellation struct {
	Planes         int // N_c
	SatsPerPlane   int // N, the working satellites that a plane is meant to have
	AltitudeKm     float64
	InclinationDeg float64
	// NodeSpreadDeg puts plane j at j x NodeSpreadDeg / N_c of node. Zero means 360.
	NodeSpreadDeg float64
}

func (c *checker) constellation(k Constellation) {
	c.count("constellation.planes", k.Planes, 1, limits.Planes)
	c.count("constellation.sats_per_plane", k.SatsPerPlane, 1, limits.SatsPerPlane)
	c.within("constellation.altitude_km", k.AltitudeKm, lowestAltitudeKm, highestAltitudeKm)
	c.within("constellation.inclination_deg", k.InclinationDeg, 0, 180)
	if k.NodeSpreadDeg != 0 {
		c.within("constellation.node_spread_deg", k.NodeSpreadDeg, 1e-3, 360)
	}
}

// Transfer describes the move of one batch from a parking orbit to a plane.
type Transfer struct {
	BusMassKg             float64 // m_bus
	ExhaustVelocityKmPerS float64 // v_ex
	FuelCostMUSDPerKg     float64 // c_fuel
	CostMUSD              float64 // c_transfer, per batch
	// Days is the time from the contact until the batch joins the plane.
	Days float64
}

func (c *checker) transfer(t Transfer) {
	c.amount("transfer.bus_mass_kg", t.BusMassKg)
	c.within("transfer.exhaust_velocity_km_s", t.ExhaustVelocityKmPerS, 0.1, 500)
	c.amount("transfer.fuel_cost_musd_per_kg", t.FuelCostMUSDPerKg)
	c.amount("transfer.cost_musd", t.CostMUSD)
	c.within("transfer.days", t.Days, 0, longestDelayDays)
}

// Solver says how the chains are solved.
type Solver struct {
	Method   Method
	Timing   Timing
	StepDays float64 // tau_mc
	// Sigmas sets the level floor of [Approx], in standard deviations.
	Sigmas float64
	// StageSteps is the number of delay steps in one stage of [Approx].
	StageSteps int
}

// Under this step, periods drown in rounding.
const shortestStepDays = 1e-4

func (c *checker) solver(s Solver) {
	if s.Method != Fast && s.Method != Full && s.Method != Approx {
		c.add("model.method", fmt.Sprintf("%q is not a method", s.Method), `give "fast", "full" or "approx"`)
	}
	if s.Timing != Continuous && s.Timing != Paper {
		c.add("model.timing", fmt.Sprintf("%q is not a timing", s.Timing), `give "continuous" or "paper"`)
	}
	c.within("model.step_days", s.StepDays, shortestStepDays, DaysPerYear)
	c.amount("model.sigmas", s.Sigmas)
	if s.Method == Approx || s.StageSteps != 0 {
		c.count("model.stage_steps", s.StageSteps, 1, limits.StepsPerPeriod)
	}
}

// Method is a way to solve the chains.
type Method string

// The methods.
const (
	Fast   Method = "fast"   // the exact chain, solved to 1e-8
	Full   Method = "full"   // every block stepped as written; the check on the others
	Approx Method = "approx" // the paper's reduction of Full
)

// Timing is a way to fit contacts and lead times to the model's step.
type Timing string

// The timings.
const (
	Continuous Timing = "continuous" // conserves satellites
	Paper      Timing = "paper"      // rounds every period to whole steps, as the paper does
)
