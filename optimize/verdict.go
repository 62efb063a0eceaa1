package optimize

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

const (
	// operationsPerCheckEvent sizes the check by the search that it follows: an
	// event takes about as long as 200 operations. A count, unlike a time, gives
	// the same verdict on every machine.
	operationsPerCheckEvent = 1_200
	// leastCheckEvents is a small part of drawing a report, which even the shortest run does.
	leastCheckEvents = 500_000
	// checkPrecision ends the check once more runs would tell the user nothing.
	checkPrecision = 0.002
)

// Verdict is how a service limit fares in simulation.
type Verdict string

// The verdicts.
const (
	Holds    Verdict = "holds"             // the whole 95 % interval is within the limit
	Fails    Verdict = "fails"             // the whole interval is past it
	TooClose Verdict = "too close to call" // the interval holds the limit
)

// Verdicts has a verdict for each service limit of a policy.
type Verdicts struct {
	// Shortage is empty where the scenario sets no limit on it.
	Shortage Verdict `json:"shortage,omitempty"`
	// Stockout is empty for a policy without parking orbits.
	Stockout Verdict `json:"stockout,omitempty"`
	// Availability is empty where the scenario sets no limit on it.
	Availability Verdict `json:"availability,omitempty"`
	// These are empty unless a mission sets their limits. Like the others, a limit that binds by year has its worst year's verdict.
	FleetAvailability Verdict `json:"fleet_availability,omitempty"`
	YearlyMUSD        Verdict `json:"yearly_musd,omitempty"`
	// Unknown names a limit of the evaluation that this release cannot judge. Such a policy fails.
	Unknown model.ConstraintName `json:"unknown_limit,omitempty"`
}

func (v *Verdicts) byLimit() map[model.ConstraintName]*Verdict {
	return map[model.ConstraintName]*Verdict{
		model.ShortageLimit: &v.Shortage, model.StockoutLimit: &v.Stockout, model.AvailabilityLimit: &v.Availability,
		model.FleetAvailabilityLimit: &v.FleetAvailability, model.YearlySpendingLimit: &v.YearlyMUSD,
	}
}

// Of is the verdict on one constraint, and empty for one that a simulation does not judge.
func (v Verdicts) Of(name model.ConstraintName) Verdict {
	if verdict := v.byLimit()[name]; verdict != nil {
		return *verdict
	}
	return ""
}

// Overall is the worst of the verdicts. A policy with none on its service is too close to call.
func (v Verdicts) Overall() (overall Verdict) {
	if v.Unknown != "" {
		return Fails
	}
	for _, verdict := range v.byLimit() {
		overall = worse(overall, *verdict)
	}
	if v == (Verdicts{Stockout: v.Stockout, YearlyMUSD: v.YearlyMUSD}) {
		return worse(overall, TooClose)
	}
	return overall
}

func worse(a, b Verdict) Verdict {
	order := []Verdict{Holds, TooClose, Fails}
	if slices.Index(order, b) > slices.Index(order, a) {
		return b
	}
	return a
}

// Checked is a policy's simulation, and the verdicts on its limits.
type Checked struct {
	Simulated simulate.Result `json:"simulated"`
	Verdict   Verdicts        `json:"verdict"`
}

// Check simulates the best policy of a search. The work is in proportion to
// found.Operations, and a small part of the search's. Of the settings it uses
// Seed, Workers and Progress. A cancelled context gives its error.
func Check(ctx context.Context, problem Problem, settings Settings, found Result) (Checked, error) {
	if found.Best == nil {
		return Checked{}, errors.New("the search found no policy to simulate")
	}
	if name := Judge(*found.Best, simulate.Result{}).Unknown; name != "" {
		return Checked{}, fmt.Errorf("the limit %q is not one that this release can judge", name)
	}
	if problem.Scenario.HasMission() {
		return checkMission(ctx, problem, settings, found)
	}
	simulation := simulate.Settings{
		Seed: settings.Seed, Workers: settings.Workers, Precision: checkPrecision,
		MaxEvents: max(leastCheckEvents, found.Operations/operationsPerCheckEvent),
	}
	if settings.Progress != nil {
		simulation.Progress = func(p simulate.Progress) {
			settings.Progress(Progress{Stage: "simulating the winner", Done: p.Done, Evaluations: found.Evaluations, BestMUSDPerDay: found.Best.Cost.Total})
		}
	}
	simulated, err := simulate.Run(ctx, problem.Scenario, found.Best.Policy, simulation)
	if err != nil {
		return Checked{}, err
	}
	// One that was cut short could not be repeated.
	if simulated.Stopped == simulate.Interrupted {
		return Checked{}, ctx.Err()
	}
	return Checked{Simulated: simulated, Verdict: Judge(*found.Best, simulated)}, nil
}

// Judge holds a simulation against the service limits of the policy's evaluation.
func Judge(e model.Evaluation, simulated simulate.Result) Verdicts {
	var verdicts Verdicts
	byLimit := verdicts.byLimit()
	for _, c := range e.Constraints {
		if l := quantity.LimitOf(c.Name); l.Release == 0 || l.IsService() && byLimit[c.Name] == nil {
			return Verdicts{Unknown: c.Name}
		}
	}
	for _, r := range quantity.Readings(&e, &simulated) {
		verdict := TooClose
		switch {
		case !simulated.WarmedUp():
		case r.Holds():
			verdict = Holds
		case r.Fails():
			verdict = Fails
		}
		*byLimit[r.Limit.Name] = worse(*byLimit[r.Limit.Name], verdict)
	}
	return verdicts
}
