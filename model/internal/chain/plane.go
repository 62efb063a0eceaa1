package chain

import (
	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model/internal/markov"
)

// Problem is one policy to be solved.
type Problem struct {
	Spec   Spec
	Policy Policy
	Clock  Clock
	// Arena holds every vector of the solve.
	Arena *markov.Arena
	// WithPhases asks for the plane's laws along a period.
	WithPhases bool
	// Slack, if over 1, multiplies every tolerance.
	Slack float64
}

// Loosened is a tolerance with the problem's slack.
func (p *Problem) Loosened(tolerance float64) float64 { return tolerance * max(1, p.Slack) }

// Plane is what every way of solving the plane chain shares. Its vectors cover
// the levels from Lowest up: state i is level Lowest + i, and what would fall
// further lands on state 0.
type Plane struct {
	Problem
	Lowest, States int
	// Ordering is the number of states, from 0, in which a direct order is placed.
	Ordering int
	Failures markov.Band  // one step
	Delivery markov.Jumps // one contact; see SupplyFrom
}

// The state of a plane chain is a row of blocks, each a vector over levels. It begins with these.
const (
	IdleBlock    = iota // no direct order is out
	WaitingBlock        // one is out, and past its fixed delay
	FirstOrderBlock
)

// NewPlane follows a plane down to the given level.
func NewPlane(problem Problem, lowest int) (*Plane, error) {
	p := problem.Policy
	pl := &Plane{Problem: problem, Lowest: lowest, States: p.TopLevel() - lowest + 1}
	if pl.States > limits.DenseStates {
		return nil, TooLarge("levels of a plane that matter", float64(pl.States), limits.DenseStates)
	}
	if p.UsesDirect() {
		pl.Ordering = max(0, p.Direct.ReorderPoint-lowest+1)
	}
	pl.Failures = pl.failureMatrix()
	if p.UsesIndirect() {
		pl.Delivery = markov.NewJumps(pl.Arena, pl.States, p.Indirect.OrderSize, p.BatchesAsked(lowest))
	}
	return pl, nil
}

// CheckStates refuses a plane whose chain is too large to be iterated.
func (pl *Plane) CheckStates() error {
	if states := float64(pl.States) * float64(pl.Clock.Direct.DelaySteps+pl.Clock.Direct.Queue.Blocks()+FirstOrderBlock+1); states > limits.ChainStates {
		return TooLarge("states of the plane chain", states, limits.ChainStates)
	}
	return nil
}

// failureMatrix is the paper's P_f (eq:fail_matrix_sim): in a step a Poisson
// number of the working satellites fail. Spares do not.
func (pl *Plane) failureMatrix() markov.Band {
	perSatellite := pl.Spec.FailuresPerDay * pl.Clock.StepDays
	return markov.NewPoissonFall(pl.Arena, pl.States, func(state int) float64 {
		return float64(min(pl.Lowest+state, pl.Spec.SatsPerPlane)) * perSatellite
	})
}

// ReceiveDirect applies the paper's P_q (eq:resupply_trans_matrix): it adds to
// idle the planes in arriving, each q_d levels higher unless its launch is lost.
func (pl *Plane) ReceiveDirect(idle, arriving []float64) {
	lost := pl.Clock.Direct.Lost
	markov.AddScaled(idle[pl.Policy.Direct.OrderSize:pl.States], 1-lost, arriving)
	if lost > 0 {
		markov.AddScaled(idle, lost, arriving)
	}
}

// supplyChance is the paper's kappa (eq:parking_avail, eq:kappa_eq): the chance
// that a parking orbit holds at least this many batches at a contact.
func supplyChance(stock []float64, batches int) float64 {
	return markov.Sum(stock[min(len(stock), batches):])
}

// SupplyFrom sets Delivery, the paper's P_qi (eq:park_avail_mat), from the law
// of the parking stock: a plane gets what it asks for, or all that there is.
func (pl *Plane) SupplyFrom(stock []float64) {
	// Demand falls as the level rises, so one running sum gives each chance of enough.
	counted := pl.Policy.BatchesAsked(pl.Lowest) + 1
	atLeast := supplyChance(stock, counted)
	for state := range pl.States {
		asked := pl.Policy.BatchesAsked(pl.Lowest + state)
		if counted > asked {
			counted = asked
			if asked < len(stock) {
				atLeast += stock[asked]
			}
		}
		for batches, chance := range stock[:min(asked, len(stock))] {
			pl.Delivery.Set(state, batches, chance)
		}
		pl.Delivery.Set(state, asked, atLeast)
	}
}

// Contact is what the paper's P_c,raan (eq:P_c_raan_mat) adds to a regular
// step: P_qi on every block, ahead of the ordering.
func (pl *Plane) Contact(state []float64) {
	if !pl.Policy.UsesIndirect() {
		return
	}
	for length := markov.Padded(pl.States); len(state) > 0; state = state[length:] {
		pl.Delivery.Apply(state[:length], state[:length])
	}
}

// DemandOf sets demand to the paper's chi (eq:inplane_demand_prob), given the
// plane's law just before a contact.
func (pl *Plane) DemandOf(demand, before []float64) {
	clear(demand)
	for state, mass := range before[:pl.States] {
		demand[pl.Policy.BatchesAsked(pl.Lowest+state)] += mass
	}
	markov.Normalize(demand)
}

// Restocked sets law to a plane that its leading channel has just refilled,
// which is where iterations start.
func (pl *Plane) Restocked(law []float64) {
	lead := pl.Policy.Indirect
	if !pl.Policy.UsesIndirect() || pl.Policy.UsesDirect() && pl.Policy.Direct.ReorderPoint > lead.ReorderPoint {
		lead = pl.Policy.Direct
	}
	for level := lead.ReorderPoint + 1; level <= lead.ReorderPoint+lead.OrderSize; level++ {
		law[level-pl.Lowest] = 1 / float64(lead.OrderSize)
	}
}

// Vector is a zero vector over the plane's states.
func (pl *Plane) Vector() []float64 { return pl.Arena.Vector(pl.States) }

// DemandVector is a zero vector over the batches that the plane can ask for.
func (pl *Plane) DemandVector() []float64 {
	return pl.Arena.Floats(max(2, pl.Policy.BatchesAsked(pl.Lowest)+1))
}

// Block is one level vector of a state.
func (pl *Plane) Block(state []float64, index int) []float64 {
	length := markov.Padded(pl.States)
	return state[index*length:][:length]
}

// LevelLaw applies the paper's I_c: it sets law to the sum of a state's blocks.
// Just before a contact that is its pi^{rc_c|E} (eq:pi_r_c_i).
func (pl *Plane) LevelLaw(law, state []float64) {
	clear(law)
	for ; len(state) > 0; state = state[len(law):] {
		markov.AddScaled(law, 1, state)
	}
}

// byLevel copies a vector out of the arena as a law indexed by level.
func (pl *Plane) byLevel(law []float64) []float64 {
	levels := make([]float64, pl.Lowest+pl.States)
	copy(levels[pl.Lowest:], law)
	markov.Normalize(levels)
	return levels
}
