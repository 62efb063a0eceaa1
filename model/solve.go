package model

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// Evaluate gives a policy's cost, service and laws. An infeasible policy is no
// error. Bad input is an [InputError], and a solve that does not settle wraps
// [ErrNoConvergence]. It is safe for concurrent use.
func Evaluate(ctx context.Context, s Scenario, p Policy) (Evaluation, error) {
	laws := new(Laws)
	solution, err := solve(ctx, s, p, laws)
	if err != nil {
		return Evaluation{}, err
	}
	e := Price(s, p, solution)
	e.Laws = laws
	return e, nil
}

// Solve is the part of [Evaluate] that prices do not enter, without the laws.
func Solve(ctx context.Context, s Scenario, p Policy) (Solution, error) {
	return solve(ctx, s, p, nil)
}

// steadyState is a solved pair of chains. Its vectors live in the plane's arena.
type steadyState struct {
	plane *plane
	// The plane's law over start-of-step moments, and on either side of a contact.
	average, before, after []float64
	ordersPerStep          float64
	demand                 []float64
	parking                parkingState
	phases                 []Phase
}

func validClock(s Scenario, p Policy) (clock, error) {
	if err := s.Validate(); err != nil {
		return clock{}, err
	}
	if err := s.ValidatePolicy(p); err != nil {
		return clock{}, err
	}
	return newClock(s, p)
}

func solve(ctx context.Context, s Scenario, p Policy, laws *Laws) (Solution, error) {
	c, err := validClock(s, p)
	if err != nil {
		return Solution{}, err
	}
	arena := markov.NewArena()
	defer arena.Release()

	floor := 0
	switch s.Solver.Method {
	case Fast:
		floor = firstFloor(s, p, c)
	case Approx:
		floor = approxFloor(s, p, c)
	case Full:
	}
	st, err := solveAbove(ctx, arena, s, p, c, floor, laws != nil)
	for s.Solver.Method == Fast && floor > 0 && (errors.Is(err, markov.ErrUnsettled) || err == nil && !st.floorHolds()) {
		floor = lowerFloor(p, floor)
		st, err = solveAbove(ctx, arena, s, p, c, floor, laws != nil)
	}
	if errors.Is(err, markov.ErrUnsettled) {
		return Solution{}, fmt.Errorf("policy %v: %w", p, ErrNoConvergence)
	}
	if err != nil {
		return Solution{}, err
	}
	st.centreAverage()
	if laws != nil {
		*laws = st.laws()
	}
	return st.solution(), nil
}

// solveAbove solves the chains by the scenario's method, with the plane's levels cut at floor.
func solveAbove(ctx context.Context, arena *markov.Arena, s Scenario, p Policy, c clock, floor int, withPhases bool) (steadyState, error) {
	pl, err := newPlane(arena, s, p, c, floor)
	if err != nil {
		return steadyState{}, err
	}
	if s.Solver.Method == Fast && !p.UsesIndirect() {
		return solveDirect(pl), nil
	}
	if states := float64(pl.states) * float64(c.direct.delaySteps+firstOrderBlock+1); states > limits.ChainStates {
		return steadyState{}, tooLarge("states of the plane chain", states, limits.ChainStates)
	}
	var parking parkingChain
	if p.UsesIndirect() {
		if parking, err = newParkingChain(arena, s.Solver.Method, p.Parking, c); err != nil {
			return steadyState{}, err
		}
	}
	var chain planeChain
	switch {
	case s.Solver.Method == Full:
		chain = newSteppedPlane(pl, 1)
	case s.Solver.Method == Approx:
		chain = newSteppedPlane(pl, s.Solver.StageSteps)
	case p.UsesDirect():
		if chain, err = newRingPlane(pl); err != nil {
			return steadyState{}, err
		}
	default:
		// When supply barely meets demand, exact answers from the plane can swing
		// the parking law about. Running both chains together does not.
		if st, err := solveIndirect(ctx, pl, parking, withPhases); !errors.Is(err, markov.ErrUnsettled) {
			return st, err
		}
		chain = newSteppedPlane(pl, 1)
	}
	return solveCoupled(ctx, pl, chain, parking, withPhases)
}

// centreAverage turns the mean of the start-of-step laws into the trapezoid
// rule, under continuous timing.
func (st steadyState) centreAverage() {
	if pl := st.plane; pl.scenario.Solver.Timing == Continuous && pl.policy.UsesIndirect() {
		halfStep := 0.5 / float64(pl.clock.stepsPerPeriod)
		markov.AddScaled(st.average, halfStep, st.before)
		markov.AddScaled(st.average, -halfStep, st.after)
		markov.Normalize(st.average)
	}
}

func (st steadyState) sparesAndShortage() (spares, shortage float64) {
	pl := st.plane
	for state, mass := range st.average[:pl.states] {
		if excess := pl.floor + state - pl.scenario.Constellation.SatsPerPlane; excess > 0 {
			spares += mass * float64(excess)
		} else {
			shortage += mass * float64(-excess)
		}
	}
	return spares, shortage
}

func (st steadyState) solution() Solution {
	pl := st.plane
	constellation := pl.scenario.Constellation
	solution := Solution{
		DirectLaunchesPerDay: float64(constellation.Planes) * st.ordersPerStep / pl.clock.stepDays, Operations: pl.arena.Operations,
	}
	solution.Spares, solution.Shortage = st.sparesAndShortage()
	if !pl.policy.UsesIndirect() {
		return solution
	}
	solution.Stockout = st.parking.average[0]
	for batches, mass := range st.parking.average {
		solution.ParkingMean += float64(batches) * mass
	}
	var moved float64
	for asked, chance := range st.demand {
		for stock, mass := range st.parking.beforeContact {
			moved += chance * mass * float64(min(asked, stock))
		}
	}
	solution.TransfersPerDay = float64(constellation.Planes) * moved / pl.clock.periodDays()
	solution.IndirectLaunchesPerDay = float64(pl.policy.Parking.Orbits) * st.parking.ordersPerContact / pl.clock.parkingContactDays
	return solution
}

func (st steadyState) laws() Laws {
	pl := st.plane
	laws := Laws{Plane: pl.byLevel(st.average)}
	if pl.policy.UsesIndirect() {
		laws.Parking, laws.Demand = slices.Clone(st.parking.average), slices.Clone(st.demand)
		laws.Period = slices.Concat(st.phases, []Phase{{pl.clock.periodDays(), pl.byLevel(st.before)}})
	}
	return laws
}
