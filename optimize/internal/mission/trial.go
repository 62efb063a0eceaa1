package mission

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// tiny keeps logarithms and ratios finite where a cost or a limit is 0.
const tiny = 1e-12

// trial is a policy's simulation on some number of runs.
type trial struct {
	candidate
	runs       int
	simulated  simulate.Result
	evaluation model.Evaluation
	err        error
	// cost is the logarithm of the present value, with the handicap on each part of the policy.
	cost float64
	// loads has each limit's figure as a multiple of it, for each year that it binds. The
	// first traded of them are those that the front trades, and the last is for the launches.
	loads  []load
	traded int
	// plain is the policy without its idle channels, once that has been asked.
	plain candidate
}

// candidate is a policy as a point of a grid.
type candidate struct {
	grid  *space.Space
	point space.Point
}

func (c candidate) policy() model.Policy { return c.grid.Policy(c.point) }

func newTrial(s *model.Scenario, policy model.Policy, r simulate.Result) *trial {
	t := &trial{runs: r.Runs, simulated: r, evaluation: simulate.Evaluation(*s, policy, r)}
	t.cost = math.Log(r.PresentMUSD.Mean*choice.Handicap(policy) + tiny)
	readings, traded := quantity.Readings(&t.evaluation, &r), tradedLimit(&t.evaluation)
	if !slices.ContainsFunc(readings, func(l quantity.Reading) bool { return l.Constraint.Name == traded.Name }) {
		t.loads, t.traded = []load{loadOf(scaled(r.Shortage, 1/unlimited), r.Runs)}, 1
	}
	for _, reading := range readings {
		load := loadOf(reading.Load(), r.Runs)
		if reading.Most() == 0 { // no policy meets it, whatever was seen
			load.mean += 2
		}
		if reading.Constraint.Name == traded.Name {
			t.loads, t.traded = slices.Insert(t.loads, t.traded, load), t.traded+1
		} else {
			t.loads = append(t.loads, load)
		}
	}
	for i := range t.traded {
		t.loads[i].traded = true
	}
	var launch simulate.Estimate
	for _, c := range t.evaluation.Constraints {
		if load := t.launchLoad(s, c); !quantity.LimitOf(c.Name).IsService() && load.High > launch.High {
			launch = load
		}
	}
	t.loads = append(t.loads, loadOf(launch, r.Runs))
	return t
}

// unlimited stands in for the limit on a shortage that has none.
const unlimited = 1 / tiny

// tradedLimit is the limit that the front trades against cost: a plan's first on service, and otherwise that on shortage.
func tradedLimit(e *model.Evaluation) model.Constraint {
	for _, c := range e.Constraints {
		if c.Name == model.ShortageLimit || e.PlanTotals != nil && (c.Name == model.AvailabilityLimit || c.Name == model.FleetAvailabilityLimit) {
			return c
		}
	}
	return model.Constraint{Name: model.ShortageLimit, Value: e.Shortage, Limit: unlimited, Met: true}
}

func scaled(e simulate.Estimate, by float64) simulate.Estimate {
	return simulate.Estimate{Mean: e.Mean * by, Low: e.Low * by, High: e.High * by}
}

// launchLoad is 0 for a limit that is surely met. Only the fuel for drag, which
// follows from the simulated stay, is unsure.
func (t *trial) launchLoad(s *model.Scenario, c model.Constraint) simulate.Estimate {
	if r := &t.simulated; c.Name == model.IndirectPayloadLimit && t.evaluation.DragDeltaVMPerS > 0 {
		massKg := func(parked, transfersPerYear float64) float64 {
			return s.GeometryWith(t.evaluation.Policy, parked, transfersPerYear/model.DaysPerYear).IndirectLaunchMassKg
		}
		return scaled(simulate.Estimate{
			Mean: c.Value, Low: massKg(r.ParkingMean.Low, r.TransfersPerYear.High), High: massKg(r.ParkingMean.High, r.TransfersPerYear.Low),
		}, 1/max(c.Limit, tiny))
	}
	if c.Met {
		return simulate.Estimate{}
	}
	load := max(c.Value, c.Limit) / max(min(c.Value, c.Limit), tiny)
	return simulate.Estimate{Mean: load, Low: load, High: load}
}

func (t *trial) launch() load { return t.loads[len(t.loads)-1] }

// worstTraded is the load of the traded limit, in its worst year.
func (t *trial) worstTraded() load {
	return slices.MaxFunc(t.loads[:t.traded], func(a, b load) int { return cmp.Compare(a.mean, b.mean) })
}

// presentNoise is the margin of the present value, as a share of it.
func (t *trial) presentNoise() float64 {
	return t.simulated.PresentMUSD.Margin() / (t.simulated.PresentMUSD.Mean + tiny)
}

// loadNoise is the margin of the load that is nearest to its limit, or farthest past it.
func (t *trial) loadNoise() float64 {
	return slices.MaxFunc(t.loads, func(a, b load) int { return cmp.Compare(a.at(1), b.at(1)) }).noise
}

// niche is what policies of one kind have in common: their channels, and about their number of launches.
type niche struct {
	mix      mix
	launches int
}

type mix struct {
	grid  *space.Space
	heavy int64
}

func (t *trial) niche() niche {
	r := &t.simulated
	launches := (r.DirectLaunchesPerYear.Mean + r.IndirectLaunchesPerYear.Mean + r.PlannedLaunchesPerYear.Mean) * float64(r.MissionYears)
	return niche{mix{t.grid, t.point[space.PlannedHeavy]}, int(math.Log1p(launches) / math.Log(nicheWidth))}
}

// family is what policies of one niche that differ only in gridded variables have in common.
type family struct {
	niche
	point space.Point
}

func (t *trial) family() family {
	f := family{t.niche(), t.point}
	for _, v := range t.grid.Variables {
		if variable.Rows[v].Gridded {
			f.point[v] = 0
		}
	}
	return f
}

// goal is the least present value within the limits.
type goal struct {
	scenario *model.Scenario
	// finalRuns is the size of the simulation that is to show it, and margins how far inside a limit that must land.
	finalRuns int
	margins   float64
	// relaxed multiplies the traded limit. It is 1 but along the front.
	relaxed float64
}

// violationOf is 0 within the limits, and least midway where two pull opposite ways.
func (t *trial) violationOf(taken func(load) float64) float64 {
	squares := 0.0
	for _, l := range t.loads {
		if value := taken(l); value > 1 {
			squares += math.Log(value) * math.Log(value)
		}
	}
	return math.Sqrt(squares)
}

// violation takes each load so many margins above its mean.
func (t *trial) violation(margins float64) float64 {
	return t.violationOf(func(l load) float64 { return l.at(margins) })
}

// guarded keeps the same distance from the limits at every level up to the final, with some luck on top.
func (g goal) guarded(t *trial, luck float64) func(load) float64 {
	times := max(1, float64(g.finalRuns)/float64(t.runs))
	// What the final runs would show is known the better, the more of them have been made.
	luck *= math.Sqrt(1 - 1/(longestRace*times))
	return func(l load) float64 { return g.against(l, l.at(luck)+g.margins*l.marginOn(times)) }
}

// against takes a value of a load from the scenario's limit to the goal's.
func (g goal) against(l load, value float64) float64 {
	if l.traded {
		return value / g.relaxed
	}
	return value
}

func (g goal) isSafe(t *trial) bool { return t.violationOf(g.guarded(t, 0)) == 0 }

// leastViolation is that at the low ends of the intervals, but no less than the longest simulation could show.
func (g goal) leastViolation(t *trial) float64 {
	share := min(1, float64(t.runs)/float64(longestRace*g.finalRuns))
	return t.violationOf(func(l load) float64 { return max(l.at(-1), share*(l.mean+l.marginOn(1))) })
}

// chanceToPass is about that of the longest race, were the policy's loads as far from their means as chance has them.
func (g goal) chanceToPass(t *trial) float64 {
	chance, times := 1.0, float64(longestRace*g.finalRuns)/float64(t.runs)
	for _, l := range t.loads {
		// A margin is two standard errors.
		chance = min(chance, distuv.UnitNormal.CDF(2*(1-l.mean-g.margins*l.marginOn(times))/(l.noise+tiny)))
	}
	return chance
}

func (g goal) mayHold(t *trial) bool { return g.leastViolation(t) == 0 }

func (g goal) remoteness(t *trial) float64 {
	return remoteness(g.scenario, &t.evaluation, t.violationOf(g.guarded(t, 0)))
}

// compare puts safe trials first, by cost, and then the nearest to safe.
func (g goal) compare(a, b *trial) int {
	return cmp.Or(cmp.Compare(g.remoteness(a), g.remoteness(b)), byCost(a, b))
}

func byCost(a, b *trial) int {
	return cmp.Or(cmp.Compare(a.cost, b.cost), slices.Compare(a.point[:], b.point[:]))
}

func (g goal) best(trials ...*trial) *trial { return slices.MinFunc(trials, g.compare) }

// gains reports whether a is better than b by enough to go on for.
func (g goal) gains(a, b *trial) bool {
	if g.isSafe(a) {
		return !g.isSafe(b) || a.cost < b.cost-leastGain
	}
	return g.remoteness(a) < g.remoteness(b)-leastApproach
}

// sortedBy sorts trials in place by a key, the least first.
func sortedBy(trials []*trial, key func(*trial) float64) []*trial {
	keys := make(map[*trial]float64, len(trials))
	for _, t := range trials {
		keys[t] = key(t)
	}
	slices.SortStableFunc(trials, func(a, b *trial) int {
		if order := cmp.Compare(keys[a], keys[b]); order != 0 {
			return order
		}
		return byCost(a, b)
	})
	return trials
}

// firstOfEach keeps the first so many trials that share a key.
func firstOfEach[K comparable](trials []*trial, most int, key func(*trial) K) (kept []*trial) {
	taken := map[K]int{}
	for _, t := range trials {
		k := key(t)
		if taken[k]++; taken[k] <= most {
			kept = append(kept, t)
		}
	}
	return kept
}

func first[T any](items []T, most int) []T { return items[:min(len(items), most)] }
