// Package model prices a spare policy for a satellite constellation with the
// Markov model of Han, Yoshikawa, Noro, Suda and Ho. docs/model.md states the
// model; the symbols in these comments are the ones used there.
//
// [Evaluate] does the whole job. [Solve] and [Price] are its two halves, for
// callers that price one solve many times.
package model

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
}

// Constellation is a set of circular planes spread evenly over 360 degrees of node.
type Constellation struct {
	Planes         int // N_c
	SatsPerPlane   int // N, the working satellites that a plane is meant to have
	AltitudeKm     float64
	InclinationDeg float64
}

// Satellite describes one satellite.
type Satellite struct {
	FailureRatePerYear float64 // lambda; spares do not fail
	MassKg             float64 // m_sat
	BuildCostMUSD      float64 // c_build
}

// Holding is the cost of keeping one spare satellite for a year.
type Holding struct {
	PlaneMUSDPerYear   float64
	ParkingMUSDPerYear float64
}

// Launcher arrives a fixed delay plus an exponential wait after it is ordered.
type Launcher struct {
	LaunchCostMUSD float64
	PayloadKg      float64
	FixedDelayDays float64 // F
	MeanWaitDays   float64 // M
}

// Transfer describes the move of one batch from a parking orbit to a plane.
type Transfer struct {
	BusMassKg             float64 // m_bus
	ExhaustVelocityKmPerS float64 // v_ex
	FuelCostMUSDPerKg     float64 // c_fuel
	CostMUSD              float64 // c_transfer, per batch
}

// Limits is the service that a feasible policy must give.
type Limits struct {
	// Shortage is the most satellites that a plane may lack on average.
	Shortage float64
	// Stockout is the largest share of time that a parking orbit may be empty.
	// Nil means 1 / (r_p + q_p + 1).
	Stockout *float64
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

// Offers reports whether the scenario has the launchers that a strategy needs.
func (s Scenario) Offers(strategy Strategy) bool {
	direct, indirect := s.Direct != Launcher{}, s.Indirect != Launcher{}
	switch strategy {
	case Direct:
		return direct
	case Indirect:
		return indirect
	default:
		return strategy == Hybrid && direct && indirect
	}
}

// failuresPerDay is lambda per working satellite and day.
func (s Scenario) failuresPerDay() float64 {
	return s.Satellite.FailureRatePerYear / DaysPerYear
}

func (l Launcher) meanLeadDays() float64 { return l.FixedDelayDays + l.MeanWaitDays }
