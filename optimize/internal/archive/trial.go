package archive

import (
	"cmp"
	"math"
	"sync"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// Trial is a policy that was evaluated, or that failed to be.
type Trial struct {
	Space *space.Space
	Point space.Point
	Err   error
	once  sync.Once

	solution       model.Solution
	Cost, Shortage float64
	// A load is a figure as a multiple of its limit, and 0 where there is no limit.
	StockoutLoad, UnavailabilityLoad, HeavyPayloadLoad float64
	// otherViolation is the scaled excess over every limit but shortage.
	otherViolation float64
	DirectShare    float64
	// Idle marks a hybrid in name only; see [model.Evaluation.IdleChannel].
	Idle bool
}

// Scales multiply the service limits during a search. Above 1, its best policy may be one that the model calls infeasible.
type Scales map[model.ConstraintName]float64

// Of is 1 for a limit that has no scale.
func (s Scales) Of(name model.ConstraintName) float64 { return cmp.Or(s[name], 1) }

// assess fills in a solved trial.
func (t *Trial) assess(scales Scales) {
	e := t.Evaluation()
	t.Cost, t.Shortage, t.DirectShare, t.Idle = e.Cost.Total, e.Shortage, e.DirectShare, e.IdleChannel() != ""
	load := func(value, limit float64) float64 {
		t.otherViolation += excess(value, limit)
		return value / math.Max(limit, Tiny)
	}
	for _, c := range e.Constraints {
		switch {
		case c.Name == model.ShortageLimit: // the goal's to judge
		case c.Name == model.StockoutLimit:
			t.StockoutLoad = load(c.Value, c.Limit*scales.Of(c.Name))
		case c.Name == model.AvailabilityLimit:
			t.UnavailabilityLoad = load(1-c.Value, (1-c.Limit)*scales.Of(c.Name))
		case c.Name == model.IndirectPayloadLimit && c.Met:
			t.HeavyPayloadLoad = math.Min(1, c.Value/c.Limit)
		case c.Name == model.IndirectPayloadLimit:
			t.HeavyPayloadLoad = load(c.Value, c.Limit)
		case c.Met:
		case c.Name.IsLeast():
			load(c.Limit, c.Value)
		default:
			load(c.Value, c.Limit)
		}
	}
}

// ParkingIsOverrun reports parking orbits that run low however early they reorder,
// since their launches cannot keep up. A higher r_p then only makes the solve slower.
func (t *Trial) ParkingIsOverrun() bool {
	const leadTimes, margin, fullShare = 6, 10, 0.6
	reserve := float64(t.Point[space.ParkingReorderPoint])
	return reserve > leadTimes*t.Space.BatchesPerLeadTime(t.Point)+margin && t.solution.ParkingMean < fullShare*reserve
}

// PlanesAreOverrun is [Trial.ParkingIsOverrun] for the planes and their reorder points.
func (t *Trial) PlanesAreOverrun() bool {
	const waits, margin, fullShare = 2, 5, 0.35
	sp, p := t.Space, t.Point
	reserve := float64(max(p[space.DirectReorderPoint], p[space.IndirectReorderPoint]) - int64(sp.Scenario.Constellation.SatsPerPlane))
	return reserve > waits*(sp.FailuresBetweenContacts(p)+sp.FailuresPerDirectLead())+margin && t.solution.Spares < fullShare*reserve
}

// Evaluation prices the trial in full.
func (t *Trial) Evaluation() model.Evaluation {
	return model.Price(t.Space.Scenario, t.Space.Policy(t.Point), t.solution)
}

// Tiny stands in for a limit or a cost of zero, which cannot scale anything.
const Tiny = 1e-30

// excess is how far a value is over its limit, as a multiple of the limit.
func excess(value, limit float64) float64 {
	if limit < Tiny {
		if value <= limit {
			return 0
		}
		// No stock meets such a limit. Each batch more would still look like a
		// large gain, without the 1, and the search would pile them up without end.
		return 1 + value
	}
	return math.Max(0, value/limit-1)
}
