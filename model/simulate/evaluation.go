package simulate

import (
	"cmp"
	"context"
	"fmt"

	"github.com/orbitspare/orbitspare/model"
)

// evaluateEvents takes under a second, so that a table of policies is soon done.
const evaluateEvents = 20_000_000

// Evaluate is [model.Evaluate] for a mission: it is [Run] and then [Evaluation].
// A zero MaxEvents here means 20 million. A context that ends gives its error.
func Evaluate(ctx context.Context, s model.Scenario, p model.Policy, settings Settings) (model.Evaluation, Result, error) {
	settings.MaxEvents = cmp.Or(settings.MaxEvents, evaluateEvents)
	r, err := Run(ctx, s, p, settings)
	if err != nil {
		return model.Evaluation{}, Result{}, err
	}
	if r.Stopped == Interrupted {
		return model.Evaluation{}, Result{}, fmt.Errorf("simulating %v: %w", p, ctx.Err())
	}
	return Evaluation(s, p, r), r, nil
}

// Evaluation is the evaluation that the means of a policy's simulation make,
// with its laws and all its caveats. A limit is met if the mean keeps it.
func Evaluation(s model.Scenario, p model.Policy, r Result) model.Evaluation {
	const yearDays = model.DaysPerYear
	p = s.Resolve(p)
	e := model.Price(s, p, model.Solution{
		Shortage: r.Shortage.Mean, Unavailability: 1 - r.Availability.Mean,
		Spares:   max(0, r.PlaneMean.Mean-float64(s.Constellation.SatsPerPlane)+r.Shortage.Mean),
		Stockout: r.Stockout.Mean, ParkingMean: r.ParkingMean.Mean, TransfersPerDay: r.TransfersPerYear.Mean / yearDays,
		DirectLaunchesPerDay: r.DirectLaunchesPerYear.Mean / yearDays, IndirectLaunchesPerDay: r.IndirectLaunchesPerYear.Mean / yearDays,
	})
	// Each figure is the simulation's to the last digit. Its costs also know of day 0.
	e.PlaneMean, e.Availability, e.DirectShare = r.PlaneMean.Mean, r.Availability.Mean, r.DirectShare.Mean
	e.DirectLaunchesPerYear, e.IndirectLaunchesPerYear = r.DirectLaunchesPerYear.Mean, r.IndirectLaunchesPerYear.Mean
	e.Cost.Total = r.Total.Mean
	for _, term := range costTerms {
		*term.mean(&e.Cost) = term.estimate(&r).Mean
	}
	if r.MissionYears > 0 {
		e.MissionTotals = &model.MissionTotals{MissionYears: r.MissionYears, PresentMUSD: r.PresentMUSD.Mean, SpentMUSD: r.SpentMUSD.Mean}
		e.TransferredSatellites = r.TransfersPerYear.Mean * float64(r.MissionYears*p.Indirect.OrderSize)
		judgeYears(&e, s.Limits, &r)
	}
	if s.IsPlan() || p.PlansAhead() {
		e.PlanTotals = &model.PlanTotals{
			FleetAvailability: r.FleetAvailability.Mean, PlannedLaunchesPerYear: r.PlannedLaunchesPerYear.Mean,
			PlannedLaunchMassKg: s.Satellite.MassKg * float64(p.Planned.OrderSize),
		}
	}
	if r.Laws.Plane != nil {
		e.Laws = &model.Laws{Plane: means(r.Laws.Plane), Parking: means(r.Laws.Parking), Demand: means(r.Laws.Demand)}
	}
	e.Caveats = append(missionCaveats(s, p, &r), model.Caveats(s, e)...)
	return e
}

func means(law []Estimate) []float64 {
	var chances []float64
	for _, e := range law {
		chances = append(chances, e.Mean)
	}
	return chances
}
