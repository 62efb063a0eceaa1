package space

import (
	"cmp"
	"math"
	"slices"
)

// DeliveryPlan is how planes are served: r_d, q_d, r_i, q_i and n_p. Good
// policies of different plans lie far apart, since the parking orbits' stock
// and altitude must follow the plan.
type DeliveryPlan [5]int64

// PlanOf is a point's delivery plan.
func PlanOf(p Point) DeliveryPlan {
	return DeliveryPlan{p[DirectReorderPoint], p[DirectOrderSize], p[IndirectReorderPoint], p[BatchSize], p[Orbits]}
}

// PlanChange leads from one delivery plan to another.
type PlanChange struct {
	directPoint, directSize, indirectPoint, batchSize, orbits int64
	// keepsAltitude lets a change of n_p change the contact period instead.
	keepsAltitude bool
	// keepsLevel leaves it to the direct channel to make up for that.
	keepsLevel bool
}

// Doubled goes twice as far.
func (c PlanChange) Doubled() PlanChange {
	return PlanChange{2 * c.directPoint, 2 * c.directSize, 2 * c.indirectPoint, 2 * c.batchSize, 2 * c.orbits, c.keepsAltitude, c.keepsLevel}
}

// ReordersEarlier reports a change that raises r_d or r_i.
func (c PlanChange) ReordersEarlier() bool { return c.directPoint > 0 || c.indirectPoint > 0 }

// DirectPointChange moves r_d alone.
func DirectPointChange(by int64) PlanChange { return PlanChange{directPoint: by} }

// DirectChanges lead to the nearest plans with another rule for the small launcher.
// Cost is flat in a large q_d, so that goes in strides unless fine is set.
func (sp *Space) DirectChanges(p Point, fine bool) (changes []PlanChange) {
	if !sp.HasDirect() {
		return nil
	}
	stride := int64(1)
	if !fine {
		stride = max(1, p[DirectOrderSize]/3)
	}
	for _, by := range []int64{-1, 1} {
		changes = append(changes, PlanChange{directPoint: by}, PlanChange{directSize: by * stride}, PlanChange{directSize: by * stride, directPoint: -by})
	}
	return append(changes, PlanChange{directSize: sp.fillSmallLauncher(p, 0)[DirectOrderSize] - p[DirectOrderSize]})
}

// PlanChanges lead to all the plans next to p's.
func (sp *Space) PlanChanges(p Point, fine bool) []PlanChange {
	changes := sp.DirectChanges(p, fine)
	if !sp.HasIndirect() {
		return changes
	}
	for _, by := range []int64{-1, 1} {
		changes = append(changes,
			PlanChange{indirectPoint: by},
			PlanChange{batchSize: by}, PlanChange{batchSize: by, indirectPoint: -by}, PlanChange{batchSize: by * max(2, p[BatchSize]/4)},
			PlanChange{orbits: by}, PlanChange{orbits: by, keepsAltitude: true},
			PlanChange{orbits: by, indirectPoint: -1}, PlanChange{orbits: by, indirectPoint: 1},
			PlanChange{orbits: by, batchSize: -1}, PlanChange{orbits: by, batchSize: 1})
		if sp.HasDirect() {
			changes = append(changes, PlanChange{directPoint: by, indirectPoint: by}, PlanChange{directPoint: by, indirectPoint: -by},
				PlanChange{orbits: by, directPoint: -by, keepsAltitude: true, keepsLevel: true})
		}
	}
	return changes
}

// Changed is a first guess at the best policy of the plan that a change leads to.
func (sp *Space) Changed(p Point, c PlanChange) Point {
	next := p
	if sp.HasIndirect() {
		next = sp.spreadOrbits(sp.rebatch(p, c.batchSize), c.orbits)
		if c.keepsAltitude {
			next[Altitude] = p[Altitude]
		}
		if sp.hasLeastPrice() && math.Abs(sp.batchesAtLeastPrice(p)-float64(p[ParkingOrderSize])) < 1 {
			next = sp.fillLeastPrice(next, 0)
		}
		if !c.keepsLevel {
			next = sp.keepService(p, next)
		}
		next[IndirectReorderPoint] += c.indirectPoint
	}
	return sp.Clamp(next.Plus(DirectReorderPoint, c.directPoint).Plus(DirectOrderSize, c.directSize))
}

// keepService sets r_i in next so that its planes fare about as p's do. A plane
// holds half a batch above its reorder point, on average, and must cover any more failures between contacts.
func (sp *Space) keepService(p, next Point) Point {
	moreFailures := sp.FailuresBetweenContacts(next) - sp.FailuresBetweenContacts(p)
	return next.With(IndirectReorderPoint, p[IndirectReorderPoint]-(next[BatchSize]-p[BatchSize])/2+int64(math.Round(moreFailures)))
}

// Repackings are guesses at plans far from p's that use the heavy launcher as
// well or better, the likeliest first. Few sizes of batch fill a launcher
// exactly, each at its own altitude, so the plans between may all be dear.
func (sp *Space) Repackings(p Point, most int) []Point {
	// How much dearer than p a guess may look, and how many times as long its contact period may be.
	const margin, longestPeriod = 1.02, 2.5
	type guess struct {
		Point
		cost float64
	}
	var guesses []guess
	bar, days := margin*sp.roughCost(p), sp.ContactDays(p)
	for batch := sp.Low[BatchSize]; batch <= min(sp.High[BatchSize], 2*p[BatchSize]+3); batch += 1 + batch/16 {
		for orbits := sp.Low[Orbits]; orbits <= min(sp.High[Orbits], 2*p[Orbits]+2); orbits += 1 + orbits/8 {
			next := sp.spreadOrbits(sp.rebatch(p, batch-p[BatchSize]), orbits-p[Orbits])
			asNow := sp.Fit(next)
			highest := sp.Fit(sp.fillLauncher(next.With(Altitude, sp.AltitudeFor(next, longestPeriod*days)), 0))
			packings := []Point{asNow}
			if sp.hasLeastPrice() {
				packings = sp.BargainLaunches(next)
			}
			if fuller := highest.With(ParkingOrderSize, asNow[ParkingOrderSize]+1); fuller[ParkingOrderSize] <= highest[ParkingOrderSize] {
				packings = append(packings, fuller.With(Altitude, sp.FitsUpTo(fuller, next[Altitude])))
			}
			for _, packing := range packings {
				if cost := sp.roughCost(packing); cost < bar && sp.indirectFits(packing) {
					guesses = append(guesses, guess{sp.keepService(p, packing), cost})
				}
			}
		}
	}
	slices.SortStableFunc(guesses, func(a, b guess) int { return cmp.Compare(a.cost, b.cost) })
	var points []Point
	for _, g := range guesses[:min(len(guesses), most)] {
		points = append(points, sp.Clamp(g.Point), sp.Clamp(g.Plus(IndirectReorderPoint, 1)))
	}
	return points
}
