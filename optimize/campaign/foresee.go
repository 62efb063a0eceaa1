package campaign

import (
	"cmp"
	"context"
	"math"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

// The outlook's simulations are sized by counted work, so that it stays a small
// part of a search and is the same on every machine.
const (
	withoutOrdersEvents = 500_000
	variationEvents     = 300_000
	fewestOutlookRuns   = 16
	mostOutlookRuns     = 2000
	// outlookStreams moves the seed away from the streams that a search has favoured its policy on.
	outlookStreams = 0x6f75746c6f6f6b
)

// Foresee gives the [Outlook] of an evaluated policy, and nil in a steady state. Only with the policy's
// simulation does it have Sensitivity and Uncertainty. It searches for nothing, and uses the settings' Seed and Workers.
func Foresee(ctx context.Context, s model.Scenario, r optimize.Recommendation, settings optimize.Settings) (*Outlook, error) {
	return foresight{s, &r, settings}.outlook(ctx)
}

// foresight makes an outlook. Its policy may be nil, or lack its simulation.
type foresight struct {
	scenario model.Scenario
	policy   *optimize.Recommendation
	settings optimize.Settings
}

func (f foresight) outlook(ctx context.Context) (o *Outlook, err error) {
	s := f.scenario
	if !s.HasMission() {
		return nil, nil
	}
	o = &Outlook{Start: s.Mission.Start, Slots: s.Constellation.Planes * s.Constellation.SatsPerPlane, Fleet: countFleet(s)}
	if o.WithoutOrders, err = f.withoutOrders(ctx, o.Slots); err == nil && f.policy != nil {
		o.Schedule, err = simulate.Orders(ctx, s, f.policy.Evaluation, f.simulation(0))
	}
	if err == nil && f.policy != nil && f.policy.Checked != nil {
		o.Sensitivity, o.Uncertainty, err = f.vary(ctx, o.Fleet)
	}
	if err != nil {
		return nil, err
	}
	return o, nil
}

func (f foresight) simulation(runs int) simulate.Settings {
	return simulate.Settings{Seed: f.settings.Seed ^ outlookStreams, Workers: f.settings.Workers, Runs: runs}
}

// runsFor spends a number of events on missions of a size. Very large ones get no
// more than a small share of the runs that the policy's own simulation had.
func (f foresight) runsFor(events, eventsPerRun int64) int {
	fewest := fewestOutlookRuns
	if f.policy != nil && f.policy.Checked != nil {
		fewest = min(fewest, max(2, f.policy.Simulated.Runs/8))
	}
	return max(fewest, int(min(mostOutlookRuns, events/max(1, eventsPerRun))))
}

func countFleet(s model.Scenario) *FleetCount {
	if s.Fleet.Census == nil {
		return nil
	}
	count := FleetCount{Ended: s.Fleet.Census.Ended, GroundSpares: s.Fleet.GroundSpares, SlipDays: s.Fleet.SlipDays}
	flying := map[int]int{}
	for _, g := range s.Groups() {
		if g.LaunchDay > 0 {
			count.Booked += g.Satellites
			continue
		}
		flying[g.Plane] += g.Satellites
		count.OldestYears = max(count.OldestYears, -g.LaunchDay/model.DaysPerYear)
	}
	for _, satellites := range flying {
		working := min(satellites, s.Constellation.SatsPerPlane)
		count.Working, count.Spare = count.Working+working, count.Spare+satellites-working
	}
	return &count
}

func (f foresight) withoutOrders(ctx context.Context, slots int) (WithoutOrders, error) {
	runs := f.runsFor(withoutOrdersEvents, int64(slots+f.scenario.Mission.Years))
	e, simulated, err := simulate.Evaluate(ctx, f.scenario, model.Policy{}, f.simulation(runs))
	without := WithoutOrders{ByYear: simulated.ByYear}
	for _, year := range simulated.ByYear {
		for _, c := range e.Constraints {
			limit := quantity.LimitOf(c.Name)
			if value, binds := year.Against(c.Name); binds && year.Year >= c.FromYear && limit.Burden(value.Mean) > limit.Burden(c.Limit) {
				without.FirstBrokenYear, without.BrokenLimit = &year.Year, c.Name
				return without, err
			}
		}
	}
	return without, err
}

// foresee gives a search's outlook. Where the scenario has ranges, that takes a short search at their central values.
func (st *study) foresee(ctx context.Context, s search, recommended *optimize.Recommendation) (*Outlook, error) {
	if s.settings.Progress != nil && s.problem.Scenario.HasMission() {
		s.settings.Progress(optimize.Progress{Stage: "looking ahead", BestMUSDPerDay: math.Inf(1)})
	}
	f := foresight{s.problem.Scenario, recommended, s.settings}
	outlook, err := f.outlook(ctx)
	if outlook != nil && outlook.Uncertainty != nil {
		outlook.Uncertainty.IfKnown, err = st.ifKnown(ctx, s, f)
	}
	return outlook, err
}

// foreseePoints gives each point of a mission's sweep the part of an outlook that is quick to make.
func (w *sweep) foreseePoints(ctx context.Context, points []Point) error {
	problems := make([]error, len(points))
	parallel.For(ctx, w.Workers, len(points), func(i int) {
		if s := w.grid[i]; points[i].Failure == "" {
			f := foresight{s.problem.Scenario, points[i].Recommended, optimize.Settings{Seed: s.settings.Seed, Workers: 1}}
			points[i].Outlook, problems[i] = f.outlook(ctx)
		}
	})
	return cmp.Or(ctx.Err(), cmp.Or(problems...))
}

func (st *study) ifKnown(ctx context.Context, s search, f foresight) (*IfKnown, error) {
	s.problem.Scenario, s.problem.Strategy, s.problem.Starts = central(f.scenario), f.policy.Strategy, []model.Policy{f.policy.Policy}
	s.settings.Generations, s.settings.Progress = followUpGenerations, nil
	c, found := st.restore(ctx, s)
	if !found {
		var err error
		if c, err = st.compareOrWarn(ctx, s); cmp.Or(err, ctx.Err()) != nil {
			return nil, cmp.Or(err, ctx.Err())
		}
	}
	best := c.Recommended
	if best == nil {
		return nil, nil
	}
	overAll, err := f.outcomeOf(ctx, f.scenario, best.Policy)
	if best.Policy == f.policy.Policy {
		overAll = outcomeOf(f.policy.Evaluation)
	}
	return &IfKnown{best.Policy, best.PresentMUSD, f.policy.PresentMUSD - best.PresentMUSD, overAll}, err
}

// central is searched over the same policies, even if its ranges were all that made it a plan.
func central(s model.Scenario) model.Scenario {
	if s.PlansAhead() {
		s.Mission.PlanAhead = model.On
	}
	return s.Central()
}
