package mission

import (
	"cmp"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// tiny keeps logarithms and ratios finite where a cost or a limit is 0.
const tiny = 1e-12

// trial is a policy's simulation on some number of runs.
type trial struct {
	point      space.Point
	runs       int
	simulated  simulate.Result
	evaluation model.Evaluation
	err        error
	// present is the mean present value in M$, and infinite after an error.
	present float64
	// shortages are those that the limit on shortage binds: one, or one a year.
	shortages []simulate.Estimate
	// These are loads: multiples of their limits. Launch is the worst of the limits on launches.
	unavailabilities, others []simulate.Estimate
	launch                   simulate.Estimate
}

func newTrial(s model.Scenario, policy model.Policy, r simulate.Result) *trial {
	t := &trial{runs: r.Runs, simulated: r, evaluation: simulate.Evaluation(s, policy, r), present: r.PresentMUSD.Mean}
	for _, reading := range quantity.Readings(&t.evaluation, &r) {
		switch name := reading.Limit.Name; {
		case name == model.ShortageLimit:
			t.shortages = append(t.shortages, reading.Simulated)
		case name.IsLeast():
			t.unavailabilities = append(t.unavailabilities, reading.Load())
		default:
			t.others = append(t.others, reading.Load())
		}
	}
	for _, c := range t.evaluation.Constraints {
		if load := t.launchLoad(s, c); !quantity.LimitOf(c.Name).IsService() && load.High > t.launch.High {
			t.launch = load
		}
	}
	return t
}

func loadOf(e simulate.Estimate, limit float64) simulate.Estimate {
	limit = max(limit, tiny)
	return simulate.Estimate{Mean: e.Mean / limit, Low: e.Low / limit, High: e.High / limit}
}

// launchLoad is 0 for a limit that is surely met. Only the fuel for drag, which
// follows from the simulated stay, is unsure.
func (t *trial) launchLoad(s model.Scenario, c model.Constraint) simulate.Estimate {
	if r := &t.simulated; c.Name == model.IndirectPayloadLimit && t.evaluation.DragDeltaVMPerS > 0 {
		massKg := func(parked, transfersPerYear float64) float64 {
			return s.GeometryWith(t.evaluation.Policy, parked, transfersPerYear/model.DaysPerYear).IndirectLaunchMassKg
		}
		return loadOf(simulate.Estimate{
			Mean: c.Value, Low: massKg(r.ParkingMean.Low, r.TransfersPerYear.High), High: massKg(r.ParkingMean.High, r.TransfersPerYear.Low),
		}, c.Limit)
	}
	if c.Met {
		return simulate.Estimate{}
	}
	load := max(c.Value, c.Limit) / max(min(c.Value, c.Limit), tiny)
	return simulate.Estimate{Mean: load, Low: load, High: load}
}

// family is what policies that differ only in altitude have in common.
func (t *trial) family() space.Point { return t.point.With(space.Altitude, 0) }

// presentNoise is the margin of the present value, as a share of it.
func (t *trial) presentNoise() float64 { return t.simulated.PresentMUSD.Margin() / (t.present + tiny) }

// goal is the least present value within the limits. Along the front, the limit on shortage is not the scenario's.
type goal struct {
	scenario      *model.Scenario
	shortageLimit float64
	finalRuns     int
}

// loads are the worst multiples of two kinds of limit: those on the planes'
// service, which a lower parking orbit eases, and the others.
type loads struct{ service, other float64 }

// violation is least midway, where two limits pull opposite ways.
func (l loads) violation() float64 {
	return math.Hypot(math.Log(max(1, l.service)), math.Log(max(1, l.other)))
}

// loadsAt takes each figure so many margins above its mean.
func (g goal) loadsAt(t *trial, margins float64) loads {
	if t.err != nil {
		return loads{math.Inf(1), math.Inf(1)}
	}
	worst := func(estimates ...simulate.Estimate) (most float64) {
		for _, e := range estimates {
			margin := e.High - e.Mean
			if margins < 0 {
				margin = e.Mean - e.Low
			}
			most = max(most, e.Mean+margins*margin)
		}
		return most
	}
	l := loads{max(worst(t.shortages...)/max(g.shortageLimit, tiny), worst(t.unavailabilities...)), max(worst(t.others...), worst(t.launch))}
	if g.shortageLimit == 0 { // no policy meets it, whatever was seen
		l.service = max(l.service, 2)
	}
	return l
}

// guarded keeps the same distance from the limits at every level up to the final.
func (g goal) guarded(t *trial) loads {
	return g.loadsAt(t, guardMargins*math.Sqrt(min(1, float64(t.runs)/float64(g.finalRuns))))
}

func (g goal) isSafe(t *trial) bool { return g.guarded(t).violation() == 0 }

// optimistic are the loads at the low ends of their intervals, but no lower than the
// longest simulation could show: an interval shrinks at best as fast as the runs grow.
func (g goal) optimistic(t *trial) loads {
	const mostFinalRuns = levelGrowth * levelGrowth
	l := g.loadsAt(t, -1)
	if share := float64(t.runs) / float64(mostFinalRuns*g.finalRuns); share < 1 {
		l.service = max(l.service, share*g.loadsAt(t, 1).service)
	}
	return l
}

func (g goal) mayHold(t *trial) bool { return g.optimistic(t).violation() == 0 }

func (g goal) remoteness(t *trial) float64 {
	return remoteness(g.scenario, &t.evaluation, g.guarded(t).violation())
}

// compare puts safe trials first, by present value, and then the nearest to safe.
func (g goal) compare(a, b *trial) int {
	return cmp.Or(cmp.Compare(g.remoteness(a), g.remoteness(b)), byPresent(a, b))
}

func byPresent(a, b *trial) int {
	return cmp.Or(cmp.Compare(a.present, b.present), slices.Compare(a.point[:], b.point[:]))
}

func (g goal) best(trials ...*trial) *trial { return slices.MinFunc(trials, g.compare) }

// gains reports whether a is better than b by enough to go on for.
func (g goal) gains(a, b *trial) bool {
	if g.isSafe(a) {
		return !g.isSafe(b) || a.present < b.present*(1-leastGain)
	}
	return g.remoteness(a) < g.remoteness(b)-leastApproach
}
