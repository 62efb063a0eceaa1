// Package enumerate finds a small mission's best policy by simulating every
// one, as a check on the search. The program does not import it.
package enumerate

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/scenarios"
)

const (
	// seed is of streams that no search meets.
	seed      = 987654321
	firstRuns = 24
	// doubt is how many margins a policy is given before it is ruled out: four standard errors.
	doubt = 2
)

// Outcome sets a policy beside the best of all, on the same streams.
type Outcome struct {
	Policies int
	// Best is the cheapest whose simulated means keep the limits.
	Best, Given model.Evaluation
	// Verdict is on Given.
	Verdict optimize.Verdict
}

// Excess is what the given policy costs over the best, as a share of the latter.
func (o Outcome) Excess() float64 { return o.Given.PresentMUSD/o.Best.PresentMUSD - 1 }

type candidate struct {
	model.Evaluation
	simulated simulate.Result
}

// Compare simulates every policy within the scenario's bounds, and those that
// may be the best on ever more runs, up to lastRuns.
func Compare(ctx context.Context, s scenarios.Scenario, given model.Policy, lastRuns int) (Outcome, error) {
	policies := all(s)
	outcome := Outcome{Policies: len(policies)}
	for runs := firstRuns; ; runs = min(4*runs, lastRuns) {
		tried, err := simulateAll(ctx, s.Model, append(policies, given), runs)
		if err != nil {
			return Outcome{}, err
		}
		last := tried[len(tried)-1]
		outcome.Given, outcome.Verdict = last.Evaluation, optimize.Judge(last.Evaluation, last.simulated).Overall()
		slices.SortStableFunc(tried, func(a, b candidate) int { return cmp.Compare(a.PresentMUSD, b.PresentMUSD) })
		if runs == lastRuns {
			best := slices.IndexFunc(tried, func(c candidate) bool { return c.Feasible })
			if best < 0 {
				return Outcome{}, errors.New("no policy is feasible")
			}
			outcome.Best = tried[best].Evaluation
			return outcome, nil
		}
		// Only a policy that may be cheaper than the given one can tell against it.
		policies = policies[:0]
		for _, c := range tried {
			present := c.simulated.PresentMUSD
			if c.Policy != given && c.mayHold() && present.Mean-doubt*present.Margin() < last.PresentMUSD {
				policies = append(policies, c.Policy)
			}
		}
	}
}

func (c candidate) mayHold() bool {
	surelyFails := func(r quantity.Reading) bool { return r.Burden().Mean-doubt*r.Simulated.Margin() > r.Most() }
	return (quantity.Flyable(&c.Evaluation) || c.DragDeltaVMPerS > 0) && !slices.ContainsFunc(quantity.Readings(&c.Evaluation, &c.simulated), surelyFails)
}

func simulateAll(ctx context.Context, s model.Scenario, policies []model.Policy, runs int) ([]candidate, error) {
	tried, problems := make([]candidate, len(policies)), make([]error, len(policies))
	parallel.For(ctx, 0, len(policies), func(i int) {
		c := &tried[i]
		c.Evaluation, c.simulated, problems[i] = simulate.Evaluate(ctx, s, policies[i], simulate.Settings{Seed: seed, Runs: runs, Workers: 1, MeansOnly: true})
	})
	return tried, cmp.Or(ctx.Err(), errors.Join(problems...))
}

func all(s scenarios.Scenario) []model.Policy {
	b, m := s.Bounds, s.Model
	vary := func(policies []model.Policy, r optimize.Range[int], set func(*model.Policy, int)) (varied []model.Policy) {
		for _, p := range policies {
			for value := r.Min; value <= r.Max; value++ {
				set(&p, value)
				varied = append(varied, p)
			}
		}
		return varied
	}
	policies := vary([]model.Policy{{}}, b.InitialSpares, func(p *model.Policy, n int) { p.InitialSpares = n })
	if m.Offers(model.Direct) {
		with := vary(policies, b.DirectReorderPoint, func(p *model.Policy, n int) { p.Direct.ReorderPoint = n })
		policies = append(policies, vary(with, b.DirectOrderSize, func(p *model.Policy, n int) { p.Direct.OrderSize = n })...)
	}
	if m.Offers(model.Indirect) {
		with := vary(policies, b.IndirectReorderPoint, func(p *model.Policy, n int) { p.Indirect.ReorderPoint = n })
		with = vary(with, b.IndirectOrderSize, func(p *model.Policy, n int) { p.Indirect.OrderSize = n })
		with = vary(with, b.ParkingReorderPoint, func(p *model.Policy, n int) { p.Parking.ReorderPoint = n })
		with = vary(with, b.ParkingOrderSize, func(p *model.Policy, n int) { p.Parking.OrderSize = n })
		with = vary(with, b.ParkingOrbits, func(p *model.Policy, n int) { p.Parking.Orbits = n })
		km, stepKm := b.ParkingAltitudeKm, s.Search.AltitudeStepKm
		steps := optimize.Range[int]{Max: int((km.Max - km.Min) / stepKm)}
		policies = append(policies, vary(with, steps, func(p *model.Policy, n int) { p.Parking.AltitudeKm = km.Min + float64(n)*stepKm })...)
	}
	return slices.DeleteFunc(policies, func(p model.Policy) bool {
		g := m.Geometry(p)
		return !m.Direct.To(m.Constellation.AltitudeKm).Carries(g.DirectLaunchMassKg) || !m.Indirect.To(p.Parking.AltitudeKm).Carries(g.IndirectLaunchMassKg)
	})
}
