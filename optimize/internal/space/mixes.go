package space

import (
	"errors"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

// The strategy planned has several grids: its own channel alone, and beside the
// others. They share their coordinates, so a point of one can lend a channel to another.

// Mixes lists the strategy's grids, the simplest first. Only planned has more than itself.
func (sp *Space) Mixes() []*Space { return append([]*Space{sp}, sp.mixes...) }

// MixOf is the grid that has just the channels of a point, or nil.
func (sp *Space) MixOf(p Point) *Space {
	for _, mix := range sp.Mixes() {
		if mix.HasDirect() == (p[DirectOrderSize] > 0) && mix.HasIndirect() == (p[BatchSize] > 0) && mix.HasPlanned() == (p[PlannedOrderSize] > 0) {
			return mix
		}
	}
	return nil
}

// For is the grid of a policy of the strategy.
func (sp *Space) For(p model.Policy) *Space {
	if mix := sp.MixOf(Point{DirectOrderSize: int64(p.Direct.OrderSize), BatchSize: int64(p.Indirect.OrderSize), PlannedOrderSize: int64(p.Planned.OrderSize)}); mix != nil {
		return mix
	}
	return sp
}

// HasPlanned reports whether the strategy uses the planned channel.
func (sp *Space) HasPlanned() bool { return sp.Has(PlannedOrderSize) }

// addMixes leaves out those that the scenario cannot launch.
func (sp *Space) addMixes(bounds Box) {
	for _, beside := range []model.Strategy{model.Direct, model.Indirect, model.Hybrid} {
		mix := *sp
		mix.mixes, mix.Variables = nil, slices.Compact(slices.Sorted(slices.Values(append(VariablesOf(sp.Scenario, beside), sp.Variables...))))
		if sp.Scenario.Offers(beside) && mix.setBounds(bounds) == nil && mix.directFits(mix.Low) {
			sp.mixes = append(sp.mixes, &mix)
		}
	}
}

// chooseLaunchers keeps heavy_a to the launchers that are there and, if any does, to those that carry a planned launch.
func (sp *Space) chooseLaunchers() error {
	if sp.Low[PlannedOrderSize] == 0 {
		return errors.New("the bounds give the planned channel no room; set bounds.q_a")
	}
	low, high := &sp.Low[PlannedHeavy], &sp.High[PlannedHeavy]
	if *low < *high && (!sp.Scenario.Offers(model.Direct) || !sp.plannedFits(sp.Low) && sp.Scenario.Offers(model.Indirect)) {
		*low = 1
	} else if *low < *high && (!sp.Scenario.Offers(model.Indirect) || !sp.plannedFits(sp.Low.With(PlannedHeavy, 1))) {
		*high = 0
	}
	return nil
}

func (sp *Space) plannedFits(p Point) bool {
	s, launcher := &sp.Scenario, &sp.Scenario.Direct
	if p[PlannedHeavy] == 1 {
		launcher = &s.Indirect
	}
	return seats(*launcher, p[PlannedOrderSize]) && launcher.To(s.Constellation.AltitudeKm).Carries(s.Satellite.MassKg*float64(p[PlannedOrderSize]))
}

// gridOfYears is a round step, in thousandths of a year, that cuts a mean life or the mission, if shorter, into 200 to 500.
func gridOfYears(s *model.Scenario) int64 {
	wanted := max(1, thousandth*min(float64(s.Mission.Years), 1/s.Satellite.EquivalentRatePerYear())/200)
	decade := math.Pow(10, math.Floor(math.Log10(wanted)))
	for _, round := range []float64{5, 2} {
		if round*decade <= wanted {
			return int64(round * decade)
		}
	}
	return int64(decade)
}

// Nearest is the grid value of a gridded variable that is nearest to a real one, within the bounds.
func (sp *Space) Nearest(v Variable, value float64) int64 {
	steps := math.Round((value*thousandth - float64(sp.anchor[v])) / float64(sp.step[v]))
	return int64(min(max(steps, float64(sp.Low[v])), float64(sp.High[v])))
}

// Value is a variable's value at a point, in the unit that a user writes.
func (sp *Space) Value(p Point, v Variable) float64 {
	if variable.Rows[v].Gridded {
		return float64(sp.anchor[v]+p[v]*sp.step[v]) / thousandth
	}
	return float64(p[v])
}
