package paper

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/samplemv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// dimensions is the number of rows in the paper's table "Bounds of sampled simulation parameters".
const dimensions = 13

// sample is a case that is yet to be run.
type sample struct {
	Case
	scenario model.Scenario
	seed     uint64
}

func sampleCases(s scenarios.Scenario, count int) []sample {
	source := rand.NewPCG(s.Search.Seed, dimensions)
	cube := mat.NewDense(count, dimensions, nil)
	samplemv.LatinHypercube{Q: distmv.NewUnitUniform(dimensions, nil), Src: source}.Sample(cube)

	samples := make([]sample, count)
	for i := range samples {
		samples[i] = sampleAt(s, cube.RawRowView(i))
		samples[i].Number, samples[i].seed = i+1, source.Uint64()
	}
	return samples
}

// sampleAt maps a point of the unit cube to the paper's bounds. Its reorder
// points, 30 to 45 for a plane of 40, follow the plane's size, and its
// altitudes are the scenario's bounds. A channel that cannot be used is left out.
func sampleAt(s scenarios.Scenario, unit []float64) sample {
	between := func(low, high float64) float64 {
		value := low + unit[0]*(high-low)
		unit = unit[1:]
		return value
	}
	whole := func(low, high int) int { return min(high, int(math.Floor(between(float64(low), float64(high+1))))) }
	size, altitudes := s.Model.Constellation.SatsPerPlane, s.Bounds.ParkingAltitudeKm

	c := Case{
		FailureRatePerYear:     between(0.001, 0.5),
		DirectFixedDelayDays:   between(0, 60),
		IndirectFixedDelayDays: between(0, 60),
		DirectMeanWaitDays:     between(5, 60),
		IndirectMeanWaitDays:   between(5, 60),
		Policy: model.Policy{
			Direct:   model.Reorder{OrderSize: whole(1, 10), ReorderPoint: whole(max(0, size-10), size+5)},
			Indirect: model.Reorder{OrderSize: whole(1, 10), ReorderPoint: whole(max(0, size-10), size+5)},
			Parking: model.Parking{
				OrderSize: whole(1, 20), ReorderPoint: whole(0, 10),
				AltitudeKm: between(altitudes.Min, altitudes.Max), Orbits: whole(1, 10),
			},
		},
	}

	scenario := s.Model
	scenario.Satellite.FailureRatePerYear = c.FailureRatePerYear
	if scenario.Offers(model.Direct) {
		scenario.Direct.FixedDelayDays, scenario.Direct.MeanWaitDays = c.DirectFixedDelayDays, c.DirectMeanWaitDays
	} else {
		c.Policy.Direct, c.DirectFixedDelayDays, c.DirectMeanWaitDays = model.Reorder{}, 0, 0
	}
	if scenario.Offers(model.Indirect) {
		scenario.Indirect.FixedDelayDays, scenario.Indirect.MeanWaitDays = c.IndirectFixedDelayDays, c.IndirectMeanWaitDays
	}
	if c.Policy.UsesDirect() && scenario.ValidatePolicy(c.Policy) != nil {
		c.Policy, c.IndirectFixedDelayDays, c.IndirectMeanWaitDays = model.Policy{Direct: c.Policy.Direct}, 0, 0
	}
	return sample{Case: c, scenario: scenario}
}
