package optimize

import (
	"errors"
	"math"
	"sort"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/ga"
)

// The variables of a policy, in the order of the genome.
const (
	directPoint   = iota // r_d
	directSize           // q_d
	indirectPoint        // r_i
	batchSize            // q_i
	parkingPoint         // r_p
	parkingSize          // q_p
	orbitCount           // n_p
	altitude             // h_p, in steps above its lower bound
	variables
)

// point is a policy on the search's grid. The variables of a channel that is off are 0.
type point [variables]int64

// with is a copy with one variable changed.
func (p point) with(variable int, value int64) point {
	p[variable] = value
	return p
}

// space is the grid of one strategy's policies: the user's bounds, less what
// no launcher carries and what the model refuses.
type space struct {
	scenario  model.Scenario
	strategy  model.Strategy
	low, high point
	// The strategy's variables are first up to but not including end.
	first, end            int
	lowMetres, stepMetres int64
}

// newSpace fails, with the reason, if the strategy has no policy that can be evaluated.
func newSpace(s model.Scenario, strategy model.Strategy, b Bounds, altitudeStepKm float64) (*space, error) {
	sp := &space{
		scenario: s, strategy: strategy, end: variables,
		lowMetres: int64(math.Round(b.ParkingAltitudeKm.Min * metresPerKm)), stepMetres: int64(math.Round(altitudeStepKm * metresPerKm)),
	}
	switch strategy {
	case model.Direct:
		sp.end = indirectPoint
	case model.Indirect:
		sp.first = indirectPoint
	case model.Hybrid:
	}
	sp.low, sp.high = sp.corners(b)
	if err := s.ValidatePolicy(sp.policy(sp.low)); err != nil {
		return nil, errors.New(firstLine(err))
	}

	shrink := func(variable int, allowed func(point) bool, from point) {
		sp.high[variable] = sp.largest(from, variable, allowed)
	}
	valid := func(p point) bool { return s.ValidatePolicy(sp.policy(p)) == nil }
	for variable := sp.first; variable < sp.end; variable++ {
		shrink(variable, valid, sp.low)
	}
	lightest := sp.low.with(altitude, sp.high[altitude])
	shrink(directSize, sp.directFits, lightest)
	shrink(batchSize, sp.indirectFits, lightest)
	shrink(parkingSize, sp.indirectFits, lightest)
	return sp, nil
}

func (sp *space) corners(b Bounds) (low, high point) {
	ranges := []Range[int]{
		b.DirectReorderPoint, b.DirectOrderSize, b.IndirectReorderPoint, b.IndirectOrderSize,
		b.ParkingReorderPoint, b.ParkingOrderSize, b.ParkingOrbits,
	}
	for variable := sp.first; variable < sp.end; variable++ {
		if variable == altitude {
			low[altitude] = sp.altitudeSteps(b.ParkingAltitudeKm.Min)
			high[altitude] = sp.altitudeSteps(b.ParkingAltitudeKm.Max)
		} else {
			low[variable], high[variable] = int64(ranges[variable].Min), int64(ranges[variable].Max)
		}
	}
	return low, high
}

func (sp *space) altitudeSteps(km float64) int64 {
	return (int64(math.Round(km*metresPerKm)) - sp.lowMetres) / sp.stepMetres
}

func (sp *space) hasDirect() bool { return sp.first == directPoint }

func (sp *space) hasIndirect() bool { return sp.end == variables }

func (sp *space) policy(p point) model.Policy {
	policy := model.Policy{Direct: model.Reorder{ReorderPoint: int(p[directPoint]), OrderSize: int(p[directSize])}}
	if sp.hasIndirect() {
		policy.Indirect = model.Reorder{ReorderPoint: int(p[indirectPoint]), OrderSize: int(p[batchSize])}
		policy.Parking = model.Parking{
			Orbits: int(p[orbitCount]), AltitudeKm: float64(sp.lowMetres+p[altitude]*sp.stepMetres) / metresPerKm,
			ReorderPoint: int(p[parkingPoint]), OrderSize: int(p[parkingSize]),
		}
	}
	return policy
}

// pointOf is the grid point nearest to a policy. A channel that the policy
// lacks is set as low as the bounds allow, so that it all but never acts.
func (sp *space) pointOf(p model.Policy) point {
	return sp.clamp(point{
		int64(p.Direct.ReorderPoint), int64(p.Direct.OrderSize), int64(p.Indirect.ReorderPoint), int64(p.Indirect.OrderSize),
		int64(p.Parking.ReorderPoint), int64(p.Parking.OrderSize), int64(p.Parking.Orbits), sp.altitudeSteps(p.Parking.AltitudeKm),
	})
}

func (sp *space) clamp(p point) point {
	for variable := range p {
		p[variable] = min(max(p[variable], sp.low[variable]), sp.high[variable])
	}
	return p
}

// largest is the highest value of a variable that is allowed, or its lowest if
// none is. Allowed must hold for all values up to some one.
func (sp *space) largest(p point, variable int, allowed func(point) bool) int64 {
	low := sp.low[variable]
	return low + int64(sort.Search(int(sp.high[variable]-low), func(i int) bool { return !allowed(p.with(variable, low+int64(i)+1)) }))
}

func (sp *space) directFits(p point) bool {
	return sp.scenario.Direct.Carries(sp.scenario.Geometry(sp.policy(p)).DirectLaunchMassKg)
}

func (sp *space) indirectFits(p point) bool {
	return sp.scenario.Indirect.Carries(sp.scenario.Geometry(sp.policy(p)).IndirectLaunchMassKg)
}

// fit brings a point within the bounds and leaves behind the batches that the heavy launcher cannot carry.
func (sp *space) fit(p point) point {
	p = sp.clamp(p)
	if sp.hasIndirect() {
		batchKg := sp.scenario.Geometry(sp.policy(p.with(parkingSize, 1))).IndirectLaunchMassKg
		if !sp.scenario.Indirect.Carries(batchKg * float64(p[parkingSize])) {
			p[parkingSize] = max(sp.low[parkingSize], int64(sp.scenario.Indirect.PayloadKg/batchKg))
		}
	}
	return p
}

func (sp *space) contactDays(p point) float64 {
	return sp.scenario.Geometry(sp.policy(p)).PlaneContactDays
}

// altitudeFor is the highest altitude at which a plane's contacts are at most the given days apart.
func (sp *space) altitudeFor(p point, contactDays float64) int64 {
	return sp.largest(p, altitude, func(p point) bool { return sp.contactDays(p) <= contactDays })
}

func (sp *space) genome(p point) ga.Genome { return append(ga.Genome(nil), p[sp.first:sp.end]...) }

func (sp *space) fromGenome(genome ga.Genome) (p point) {
	copy(p[sp.first:], genome)
	return p
}

func (sp *space) genes(low, high point) []ga.Gene {
	var genes []ga.Gene
	for variable := sp.first; variable < sp.end; variable++ {
		genes = append(genes, ga.Gene{Min: low[variable], Max: high[variable]})
	}
	return genes
}

// focus is where fresh policies are drawn. It is the whole space, but for a
// range far wider than the scenario calls for, most of which would be absurd.
func (sp *space) focus() []ga.Gene {
	const widest = 3
	low, high := sp.corners(DefaultBounds(sp.scenario))
	for variable := sp.first; variable < sp.end; variable++ {
		width := high[variable] - low[variable] + 1
		if variable == altitude || sp.high[variable]-sp.low[variable] <= widest*width {
			low[variable], high[variable] = sp.low[variable], sp.high[variable]
			continue
		}
		low[variable] = min(max(low[variable], sp.low[variable]), sp.high[variable]-width)
		high[variable] = low[variable] + width
	}
	return sp.genes(low, high)
}
