package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

// swing is how far a life and a lead time are moved each way, as a share of them.
const swing = 0.2

// change is one way in which an input may turn out otherwise.
type change struct {
	input, words string
	apply        func(*model.Scenario)
}

func changesOf(p model.Policy, fleet *FleetCount) []change {
	percent := fmt.Sprintf("%g %% ", 100*swing)
	life := func(factor float64) func(*model.Scenario) {
		return func(s *model.Scenario) {
			scale(s, 1/factor, &s.Satellite.FailureRatePerYear)
			scale(s, factor, &s.Satellite.WeibullScaleYears, &s.Satellite.RetirementYears)
		}
	}
	lead := func(factor float64) func(*model.Scenario) {
		return func(s *model.Scenario) {
			scale(s, factor, &s.Direct.FixedDelayDays, &s.Direct.MeanWaitDays, &s.Indirect.FixedDelayDays, &s.Indirect.MeanWaitDays)
		}
	}
	slip := func(days float64) func(*model.Scenario) { return func(s *model.Scenario) { s.Fleet.SlipDays += days } }
	changes := []change{{"Life", percent + "shorter", life(1 - swing)}, {"Life", percent + "longer", life(1 + swing)}}
	if p.Strategy() != model.Spares {
		changes = append(changes, change{"Lead times", percent + "shorter", lead(1 - swing)}, change{"Lead times", percent + "longer", lead(1 + swing)})
	}
	if fleet != nil && fleet.Booked > 0 {
		if fleet.SlipDays > 0 {
			changes = append(changes, change{"Booked launches", "on their dates", slip(-fleet.SlipDays)})
		}
		changes = append(changes, change{"Booked launches", "180 days later", slip(180)}, change{"Booked launches", "a year later", slip(model.DaysPerYear)})
	}
	return changes
}

// scale multiplies some values of a scenario, and their ranges, as far as their keys allow.
func scale(s *model.Scenario, factor float64, values ...*float64) {
	for _, u := range s.Unknowns() {
		for _, x := range []*float64{u.Value, &u.Range.Low, &u.Range.High} {
			if *x != 0 && slices.Contains(values, u.Value) {
				*x = min(max(*x*factor, u.Valid.Low), u.Valid.High)
			}
		}
	}
}

func outcomeOf(e model.Evaluation) Outcome {
	unjudged := func(c model.Constraint) bool { return !quantity.LimitOf(c.Name).IsService() }
	return Outcome{e.PresentMUSD, slices.DeleteFunc(slices.Clone(e.Constraints), unjudged)}
}

// outcomeOf gives every scenario and policy the same random streams.
func (f foresight) outcomeOf(ctx context.Context, s model.Scenario, p model.Policy) (Outcome, error) {
	own := f.policy.Simulated
	settings := f.simulation(f.runsFor(variationEvents, own.Events/int64(own.Runs)))
	settings.MeansOnly = true
	e, _, err := simulate.Evaluate(ctx, s, p, settings)
	if err != nil {
		return Outcome{}, err
	}
	return outcomeOf(e), nil
}

// vary simulates the policy briefly in other scenarios. Each is set against a run of its own scenario on the
// same streams (common random numbers), and that difference is applied to the figures of its long simulation.
func (f foresight) vary(ctx context.Context, fleet *FleetCount) ([]Variation, *Uncertainty, error) {
	long := outcomeOf(f.policy.Evaluation)
	brief, failure := f.outcomeOf(ctx, f.scenario, f.policy.Policy)
	in := func(s model.Scenario) (moved Outcome, valid bool) {
		moved, err := f.outcomeOf(ctx, s, f.policy.Policy)
		if err != nil && !errors.As(err, new(*model.InputError)) {
			failure = cmp.Or(failure, err)
		}
		return moved.anchored(brief, long), err == nil
	}
	variations := []Variation{{"As stated", "none", long}}
	for _, c := range changesOf(f.policy.Policy, fleet) {
		s := f.scenario
		c.apply(&s)
		if moved, valid := in(s); valid {
			variations = append(variations, Variation{c.input, c.words, moved})
		}
	}
	uncertainty := uncertaintyOf(f.scenario, in)
	return variations, uncertainty, failure
}

// anchored is the long outcome, changed as this one differs from the brief one.
func (o Outcome) anchored(brief, long Outcome) Outcome {
	// A fall is taken as a ratio, so that no figure goes under 0.
	shift := func(moved, brief, long float64) float64 {
		if moved < brief {
			return long * moved / brief
		}
		return long + moved - brief
	}
	o.PresentMUSD = shift(o.PresentMUSD, brief.PresentMUSD, long.PresentMUSD)
	for i := range min(len(o.Constraints), len(brief.Constraints), len(long.Constraints)) {
		c := &o.Constraints[i]
		burden := quantity.LimitOf(c.Name).Burden
		moved := shift(burden(c.Value), burden(brief.Constraints[i].Value), burden(long.Constraints[i].Value))
		c.Value, c.Met = max(0, burden(moved)), moved <= burden(c.Limit)
	}
	return o
}

// harm puts cost and service on one scale: the cost as a multiple of the central one, plus the use of the tightest limit.
func (o Outcome) harm(central Outcome) (harm float64) {
	for _, c := range o.Constraints {
		harm = max(harm, quantity.Use(c))
	}
	if central.PresentMUSD > 0 {
		harm += o.PresentMUSD / central.PresentMUSD
	}
	return harm
}

// uncertaintyOf is nil without ranges, or if the policy cannot be simulated at their ends.
//
// The bad future moves each key in proportion to the harm that it does alone, and all together as far as one range's end.
// Were harm linear in the keys' logarithms, that would be the likeliest future at its 95th percentile.
func uncertaintyOf(s model.Scenario, in func(model.Scenario) (Outcome, bool)) *Uncertainty {
	if !s.IsUncertain() {
		return nil
	}
	allValid := true
	// future takes each key's place in its range: -1 for the low end, 0 for the centre and 1 for the high end.
	future := func(places map[string]float64) Future {
		there, values := s, map[string]float64{}
		for _, u := range there.Unknowns() {
			if r := *u.Range; r != (model.Range{}) {
				*u.Value, *u.Range = min(max(r.Central()*math.Pow(r.High/r.Low, places[u.Key]/2), r.Low), r.High), model.Range{}
				values[u.Key] = *u.Value
			}
		}
		there.Mission = central(s).Mission
		outcome, valid := in(there)
		allValid = allValid && valid
		return Future{values, outcome}
	}
	result := Uncertainty{Central: future(nil)}
	effects, length := map[string]float64{}, 0.0
	for _, u := range s.Unknowns() {
		if r := *u.Range; r != (model.Range{}) {
			k := UncertainKey{u.Key, r.Low, r.High, future(map[string]float64{u.Key: -1}).Outcome, future(map[string]float64{u.Key: 1}).Outcome}
			effects[k.Key] = k.AtHigh.harm(result.Central.Outcome) - k.AtLow.harm(result.Central.Outcome)
			result.Keys, length = append(result.Keys, k), math.Hypot(length, effects[k.Key])
		}
	}
	slices.SortStableFunc(result.Keys, func(a, b UncertainKey) int { return cmp.Compare(math.Abs(effects[b.Key]), math.Abs(effects[a.Key])) })
	good, bad := map[string]float64{}, map[string]float64{}
	for key, effect := range effects {
		bad[key] = effect / cmp.Or(length, 1)
		good[key] = -bad[key]
	}
	if result.MattersMost, result.Good, result.Bad = result.Keys[0].Key, future(good), future(bad); !allValid {
		return nil
	}
	return &result
}
