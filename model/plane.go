package model

import (
	"fmt"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// plane is what every way of solving the plane chain shares. Its vectors cover
// the levels from floor up: state i is level floor + i, and what would fall
// under the floor lands on it.
type plane struct {
	scenario Scenario
	policy   Policy
	clock    clock
	arena    *markov.Arena

	floor, states int
	// ordering is the number of states, from 0, in which a direct order is placed.
	ordering int
	failures markov.Band  // one step
	delivery markov.Jumps // one contact; see supplyFrom
}

func newPlane(arena *markov.Arena, s Scenario, p Policy, c clock, floor int) (*plane, error) {
	pl := &plane{scenario: s, policy: p, clock: c, arena: arena, floor: floor, states: p.topLevel() - floor + 1}
	if pl.states > limits.DenseStates {
		return nil, tooLarge("levels of a plane that matter", float64(pl.states), limits.DenseStates)
	}
	if p.UsesDirect() {
		pl.ordering = max(0, p.Direct.ReorderPoint-floor+1)
	}
	perSatellite := s.failuresPerDay() * c.stepDays
	pl.failures = markov.NewPoissonFall(arena, pl.states, func(state int) float64 {
		return float64(min(floor+state, s.Constellation.SatsPerPlane)) * perSatellite
	})
	if p.UsesIndirect() {
		pl.delivery = markov.NewJumps(arena, pl.states, p.Indirect.OrderSize, p.batchesAsked(floor))
	}
	return pl, nil
}

func tooLarge(what string, size, limit float64) error {
	return &InputError{
		Key:     "policy",
		Problem: fmt.Sprintf("the %s come to %.4g, past the limit of %.4g", what, size, limit),
		Cure:    "take a longer model.step_days, or a policy with smaller stocks that keeps up with the failures",
	}
}

func (pl *plane) vector() []float64 { return pl.arena.Vector(pl.states) }

// supplyFrom sets the delivery at a contact from the law of the parking stock:
// a plane gets what it asks for, or all that there is.
func (pl *plane) supplyFrom(stock []float64) {
	atLeast := markov.Sum(stock[min(len(stock), pl.policy.batchesAsked(pl.floor)+1):])
	// Demand falls as the level rises, so one running sum gives each chance of enough.
	counted := pl.policy.batchesAsked(pl.floor) + 1
	for state := range pl.states {
		asked := pl.policy.batchesAsked(pl.floor + state)
		if counted > asked {
			counted = asked
			if asked < len(stock) {
				atLeast += stock[asked]
			}
		}
		for batches, chance := range stock[:min(asked, len(stock))] {
			pl.delivery.Set(state, batches, chance)
		}
		pl.delivery.Set(state, asked, atLeast)
	}
}

func (pl *plane) demandVector() []float64 {
	return pl.arena.Floats(max(2, pl.policy.batchesAsked(pl.floor)+1))
}

// demandOf sets demand to chi, given the plane's law just before a contact.
func (pl *plane) demandOf(demand, before []float64) {
	clear(demand)
	for state, mass := range before[:pl.states] {
		demand[pl.policy.batchesAsked(pl.floor+state)] += mass
	}
	markov.Normalize(demand)
}

// restocked sets law to a plane that its leading channel has just refilled,
// which is where iterations start.
func (pl *plane) restocked(law []float64) {
	lead := pl.policy.Indirect
	if !pl.policy.UsesIndirect() || pl.policy.UsesDirect() && pl.policy.Direct.ReorderPoint > lead.ReorderPoint {
		lead = pl.policy.Direct
	}
	for level := lead.ReorderPoint + 1; level <= lead.ReorderPoint+lead.OrderSize; level++ {
		law[level-pl.floor] = 1 / float64(lead.OrderSize)
	}
}

// receiveDirect adds to idle the planes in arriving, each q_d levels higher.
func (pl *plane) receiveDirect(idle, arriving []float64) {
	markov.AddScaled(idle[pl.policy.Direct.OrderSize:pl.states], 1, arriving)
}

// byLevel copies a vector out of the arena as a law indexed by level.
func (pl *plane) byLevel(law []float64) []float64 {
	levels := make([]float64, pl.floor+pl.states)
	copy(levels[pl.floor:], law)
	markov.Normalize(levels)
	return levels
}
