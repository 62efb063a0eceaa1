package space

import (
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

const (
	// MetresPerKm also sets the finest grid of altitudes: they are whole metres.
	MetresPerKm = 1000
	// LowestWithDragKm is the altitude under which the model finds that no parking orbit lasts.
	LowestWithDragKm = 200
)

// Space is the grid of one strategy's policies: the bounds, less what no
// launcher carries and what the model refuses.
type Space struct {
	Scenario  model.Scenario
	Strategy  model.Strategy
	Variables []Variable
	Low, High Point

	// anchor and step are those of each gridded variable, in thousandths of its unit.
	anchor, step   Point
	failuresPerDay float64 // of one plane
	// contactDays spares a tenth of a search, which bisects on it.
	contactDays *sync.Map
	mixes       []*Space
}

const thousandth = 1000

// New fails, with the reason, if the strategy has no policy that can be evaluated.
// Its grid of altitudes passes through anchorKm, and any other through its lower bound.
func New(s model.Scenario, strategy model.Strategy, bounds Box, anchorKm, altitudeStepKm float64) (*Space, error) {
	sp := &Space{
		Scenario: s, Strategy: strategy, Variables: VariablesOf(s, strategy),
		contactDays: &sync.Map{}, failuresPerDay: float64(s.Constellation.SatsPerPlane) * s.Satellite.EquivalentRatePerYear() / model.DaysPerYear,
	}
	for _, v := range variable.Where(func(row variable.Row) bool { return row.Gridded }) {
		sp.anchor[v], sp.step[v] = thousandths(bounds.Low[v]), gridOfYears(&s)
	}
	sp.anchor[Altitude], sp.step[Altitude] = thousandths(anchorKm), thousandths(altitudeStepKm)
	if err := sp.setBounds(bounds); err != nil {
		return nil, err
	}
	if strategy == model.Planned {
		sp.addMixes(bounds)
	}
	return sp, nil
}

func (sp *Space) setBounds(bounds Box) error {
	s := &sp.Scenario
	sp.Low, sp.High = sp.Corners(bounds)
	if s.Satellite.DragAreaM2 > 0 {
		bounds.Low[Altitude] = LowestWithDragKm
		lasting, _ := sp.Corners(bounds)
		sp.Low[Altitude] = sp.Clamp(lasting)[Altitude]
	}
	if sp.HasPlanned() {
		if err := sp.chooseLaunchers(); err != nil {
			return err
		}
	}
	if err := s.ValidatePolicy(sp.Policy(sp.Low)); err != nil {
		return err
	}
	for _, v := range sp.Variables {
		// A later due age is never the less valid.
		if v != DueYears {
			sp.High[v] = sp.largest(sp.Low, v, func(p Point) bool { return s.ValidatePolicy(sp.Policy(p)) == nil })
		}
	}
	sp.trimToLaunchers()
	return nil
}

// Within is the part of the space that lies in a box, on the same grid.
func (sp *Space) Within(b Box) *Space {
	part := *sp
	low, high := sp.Corners(b)
	part.Low, part.High = sp.Clamp(low), sp.Clamp(high)
	return &part
}

func thousandths(value float64) int64 { return int64(math.Round(value * thousandth)) }

// Corners are the outermost grid points of a box. They may lie outside the space.
func (sp *Space) Corners(b Box) (low, high Point) {
	return sp.onGrid(b.Low, math.Ceil), sp.onGrid(b.High, math.Floor)
}

func (sp *Space) onGrid(values Values, round func(float64) float64) (p Point) {
	for _, v := range sp.Variables {
		if variable.Rows[v].Gridded {
			p[v] = int64(round(float64(thousandths(values[v])-sp.anchor[v]) / float64(sp.step[v])))
		} else {
			p[v] = int64(values[v])
		}
	}
	return p
}

// Has reports whether the strategy's policies have the variable.
func (sp *Space) Has(v Variable) bool { return slices.Contains(sp.Variables, v) }

// HasDirect reports whether the strategy uses the small launcher.
func (sp *Space) HasDirect() bool { return sp.Has(DirectOrderSize) }

// HasIndirect reports whether the strategy uses parking orbits.
func (sp *Space) HasIndirect() bool { return sp.Has(BatchSize) }

// Policy is the policy at a point.
func (sp *Space) Policy(p Point) model.Policy {
	var values Values
	for _, v := range sp.Variables {
		values[v] = sp.Value(p, v)
	}
	return quantity.PolicyOf(values)
}

// PointOf is the point nearest to a policy. A channel that the policy lacks is
// set as low as the bounds allow, so that it all but never acts.
func (sp *Space) PointOf(p model.Policy) Point { return sp.Clamp(sp.onGrid(ValuesOf(p), math.Floor)) }

// Clamp brings a point within the bounds.
func (sp *Space) Clamp(p Point) Point {
	for v := range p {
		p[v] = min(max(p[v], sp.Low[v]), sp.High[v])
	}
	return p
}

// largest is the highest value of a variable that is allowed, or its lowest if
// none is. Allowed must hold for all values up to some one.
func (sp *Space) largest(p Point, v Variable, allowed func(Point) bool) int64 {
	low := sp.Low[v]
	return low + int64(sort.Search(int(sp.High[v]-low), func(i int) bool { return !allowed(p.With(v, low+int64(i)+1)) }))
}

// ContactDays is the time between two contacts of a plane.
func (sp *Space) ContactDays(p Point) float64 {
	key := [2]int64{p[Altitude], p[Orbits]}
	days, known := sp.contactDays.Load(key)
	if !known {
		days = sp.Scenario.Geometry(sp.Policy(p)).PlaneContactDays
		sp.contactDays.Store(key, days)
	}
	return days.(float64) //nolint:forcetypeassert // only this function stores
}

// FailuresBetweenContacts is the mean number of a plane's failures in one contact period.
func (sp *Space) FailuresBetweenContacts(p Point) float64 {
	return sp.failuresPerDay * sp.ContactDays(p)
}

// FailuresPerDirectLead is the mean number of a plane's failures while it waits for a small launcher.
func (sp *Space) FailuresPerDirectLead() float64 {
	return sp.failuresPerDay * (sp.Scenario.Direct.FixedDelayDays + sp.Scenario.Direct.MeanWaitDays)
}

// AltitudeFor is the highest altitude at which a plane's contacts are at most the given days apart.
func (sp *Space) AltitudeFor(p Point, contactDays float64) int64 {
	return sp.largest(p, Altitude, func(p Point) bool { return sp.ContactDays(p) <= contactDays })
}
