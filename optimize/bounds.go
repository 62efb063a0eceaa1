package optimize

import (
	"errors"
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
)

const (
	metresPerKm = 1000
	// lowestParkingKm keeps default parking orbits clear of heavy drag.
	lowestParkingKm = 300
)

// Range is an interval with both ends included. Equal ends fix a variable.
type Range[T int | float64] struct{ Min, Max T }

func (r Range[T]) contains(value T) bool { return r.Min <= value && value <= r.Max }

// Bounds is the box of policies to search.
type Bounds struct {
	DirectReorderPoint   Range[int]     // r_d
	DirectOrderSize      Range[int]     // q_d
	IndirectReorderPoint Range[int]     // r_i
	IndirectOrderSize    Range[int]     // q_i
	ParkingReorderPoint  Range[int]     // r_p
	ParkingOrderSize     Range[int]     // q_p
	ParkingOrbits        Range[int]     // n_p
	ParkingAltitudeKm    Range[float64] // h_p
}

// Contains reports whether the policy's channels that are on lie in the box.
func (b Bounds) Contains(p model.Policy) bool {
	direct := b.DirectReorderPoint.contains(p.Direct.ReorderPoint) && b.DirectOrderSize.contains(p.Direct.OrderSize)
	indirect := b.IndirectReorderPoint.contains(p.Indirect.ReorderPoint) && b.IndirectOrderSize.contains(p.Indirect.OrderSize) &&
		b.ParkingReorderPoint.contains(p.Parking.ReorderPoint) && b.ParkingOrderSize.contains(p.Parking.OrderSize) &&
		b.ParkingOrbits.contains(p.Parking.Orbits) && b.ParkingAltitudeKm.contains(p.Parking.AltitudeKm)
	return (direct || !p.UsesDirect()) && (indirect || !p.UsesIndirect())
}

// Validate returns every problem of the bounds, each as a [model.InputError].
func (b Bounds) Validate() error {
	return errors.Join(
		b.DirectReorderPoint.validate("r_d", 0), b.DirectOrderSize.validate("q_d", 1),
		b.IndirectReorderPoint.validate("r_i", 0), b.IndirectOrderSize.validate("q_i", 1),
		b.ParkingReorderPoint.validate("r_p", 0), b.ParkingOrderSize.validate("q_p", 1),
		b.ParkingOrbits.validate("n_p", 1), b.ParkingAltitudeKm.validate("h_p_km", 100))
}

func (r Range[T]) validate(key string, lowest T) error {
	problem := &model.InputError{Key: "bounds." + key, Problem: fmt.Sprintf("is [%v, %v]", r.Min, r.Max)}
	switch low, high := float64(r.Min), float64(r.Max); {
	case math.IsNaN(low+high) || high > limits.Magnitude:
		problem.Cure = fmt.Sprintf("give finite numbers up to the limit of %g", limits.Magnitude)
	case low > high:
		problem.Problem += ", which is reversed"
		problem.Cure = fmt.Sprintf("write [%v, %v]", r.Max, r.Min)
	case r.Min < lowest:
		problem.Cure = fmt.Sprintf("start at %v or more", lowest)
	default:
		return nil
	}
	return problem
}

// DefaultBounds gives a box that suits a valid scenario. For the paper's
// baseline it is the paper's box; it grows with the failures to be covered and
// with the launchers. docs/search.md gives the rules.
func DefaultBounds(s model.Scenario) Bounds {
	altitudeKm := s.Constellation.AltitudeKm
	lowKm := math.Max(lowestParkingKm, math.Round(altitudeKm*5/12))
	highKm := math.Max(lowKm, math.Floor(altitudeKm-math.Min(100, (altitudeKm-lowestParkingKm)/5)))

	size := s.Constellation.SatsPerPlane
	planeFailuresPerDay := float64(size) * s.Satellite.FailureRatePerYear / model.DaysPerYear
	failuresPerDay := planeFailuresPerDay * float64(s.Constellation.Planes)
	// A plane must ride out a slow launch, or the wait for one of a few low parking orbits.
	directFailures := planeFailuresPerDay * slowLeadDays(s.Direct)
	indirectFailures := 0.0
	if probe := smallestIndirect(3, lowKm); s.ValidatePolicy(probe) == nil {
		indirectFailures = planeFailuresPerDay * s.Geometry(probe).PlaneContactDays
	}
	failures := math.Max(directFailures, indirectFailures)
	reorderPoint := Range[int]{
		Min: max(0, size-atLeast(10, math.Max(failures, 2*s.Limits.Shortage), size)),
		Max: size + atLeast(5, failures+4*math.Sqrt(failures), limits.PlaneLevels/10),
	}

	const typicalBatch = 3
	batchesPerLaunch := s.Indirect.PayloadKg / (typicalBatch*s.Satellite.MassKg + s.Transfer.BusMassKg)
	parkingOrderSize := atLeast(40, batchesPerLaunch, limits.ParkingLevels/4)
	// A parking orbit has one launch on order at a time, which caps what it can supply.
	busyOrbits := failuresPerDay * slowLeadDays(s.Indirect) / (typicalBatch * math.Max(batchesPerLaunch, 1.0/typicalBatch))
	return Bounds{
		DirectReorderPoint:   reorderPoint,
		DirectOrderSize:      Range[int]{1, atLeast(10, math.Floor(s.Direct.PayloadKg/s.Satellite.MassKg), limits.PlaneLevels/10)},
		IndirectReorderPoint: reorderPoint,
		IndirectOrderSize:    Range[int]{1, atLeast(10, math.Max(2*indirectFailures, batchesPerLaunch/10), limits.PlaneLevels/10)},
		ParkingReorderPoint:  Range[int]{0, atLeast(10, failuresPerDay*slowLeadDays(s.Indirect)/typicalBatch, parkingOrderSize)},
		ParkingOrderSize:     Range[int]{1, parkingOrderSize},
		ParkingOrbits:        Range[int]{1, atLeast(10, 3*busyOrbits, limits.Planes/10)},
		ParkingAltitudeKm:    Range[float64]{lowKm, highKm},
	}
}

// slowLeadDays is a lead time that 19 launches in 20 beat.
func slowLeadDays(l model.Launcher) float64 { return l.FixedDelayDays + 3*l.MeanWaitDays }

// atLeast is wanted, rounded up and capped at most, but never under least.
func atLeast(least int, wanted float64, most int) int {
	return max(least, int(math.Min(math.Ceil(wanted), float64(most))))
}

func smallestIndirect(orbits int, altitudeKm float64) model.Policy {
	return model.Policy{
		Indirect: model.Reorder{OrderSize: 1},
		Parking:  model.Parking{Orbits: orbits, AltitudeKm: altitudeKm, OrderSize: 1},
	}
}
