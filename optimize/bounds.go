package optimize

import (
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
)

// Range is an interval with both ends included. Equal ends fix a variable.
type Range[T int | float64] struct{ Min, Max T }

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
	InitialSpares        Range[int]     // s_0; only a mission has it

	// Only a mission that plans ahead has the rest. In the last two, 0 leaves the variable out.

	PlannedReorderPoint Range[int]     // r_a
	PlannedOrderSize    Range[int]     // q_a
	PlannedHeavy        Range[int]     // heavy_a
	DueYears            Range[float64] // due_years
	StopYears           Range[float64] // stop_years
}

// AutoBounds marks, field by field, the [Bounds] that are a guess and not the user's wish.
type AutoBounds struct {
	DirectReorderPoint, DirectOrderSize     bool
	IndirectReorderPoint, IndirectOrderSize bool
	ParkingReorderPoint, ParkingOrderSize   bool
	ParkingOrbits, ParkingAltitudeKm        bool
	InitialSpares                           bool
	PlannedReorderPoint, PlannedOrderSize   bool
	PlannedHeavy, DueYears, StopYears       bool
}

// DefaultBounds gives a box that suits a valid scenario. For the paper's
// baseline it is the paper's box; it grows with the failures to be covered and
// with the launchers. docs/search.md gives the rules.
func DefaultBounds(s model.Scenario) Bounds {
	altitudes := defaultAltitudes(s)
	size := s.Constellation.SatsPerPlane
	planeFailuresPerDay := float64(size) * s.Satellite.EquivalentRatePerYear() / model.DaysPerYear
	failuresPerDay := planeFailuresPerDay * float64(s.Constellation.Planes)
	// A plane must ride out a slow launch, or the wait for one of a few low parking orbits.
	directFailures := planeFailuresPerDay * slowLeadDays(s.Direct)
	indirectFailures := 0.0
	if probe := smallestIndirect(3, altitudes.Min); s.ValidatePolicy(probe) == nil {
		indirectFailures = planeFailuresPerDay * (s.Geometry(probe).PlaneContactDays + s.Transfer.Days)
	}
	failures := math.Max(directFailures, indirectFailures)
	reorderPoint := Range[int]{
		Min: max(0, size-atLeast(10, math.Max(failures, 2*toleratedLack(s.Limits)), size)),
		Max: size + atLeast(5, rarelyExceeded(failures), limits.PlaneLevels/10),
	}

	const typicalBatch = 3
	satsPerLaunch := math.Floor(loadsPerLaunch(s.Direct, s.Constellation.AltitudeKm, 1, s.Satellite.MassKg))
	batchesPerLaunch := loadsPerLaunch(s.Indirect, altitudes.Min, typicalBatch, typicalBatch*s.Satellite.MassKg+s.Transfer.BusMassKg)
	parkingOrderSize := atLeast(40, batchesPerLaunch, limits.ParkingLevels/4)
	// A parking orbit has one launch on order at a time, which caps what it can supply.
	busyOrbits := failuresPerDay * slowLeadDays(s.Indirect) / (typicalBatch * math.Max(batchesPerLaunch, 1.0/typicalBatch))
	bounds := Bounds{
		DirectReorderPoint:   reorderPoint,
		DirectOrderSize:      Range[int]{1, atLeast(10, satsPerLaunch, limits.PlaneLevels/10)},
		IndirectReorderPoint: reorderPoint,
		IndirectOrderSize:    Range[int]{1, atLeast(10, math.Max(2*indirectFailures, batchesPerLaunch/10), limits.PlaneLevels/10)},
		ParkingReorderPoint:  Range[int]{0, atLeast(10, failuresPerDay*slowLeadDays(s.Indirect)/typicalBatch, parkingOrderSize)},
		ParkingOrderSize:     Range[int]{1, parkingOrderSize},
		ParkingOrbits:        Range[int]{1, atLeast(10, 3*busyOrbits, limits.Planes/10)},
		ParkingAltitudeKm:    altitudes,
	}
	if s.PlansAhead() {
		bounds.planAhead(s)
	}
	if s.HasMission() && s.Fleet.Census == nil {
		missionFailures := planeFailuresPerDay * float64(s.Mission.Years) * model.DaysPerYear
		bounds.InitialSpares.Max = atLeast(5, rarelyExceeded(missionFailures), limits.PlaneLevels/10)
	}
	return bounds
}
