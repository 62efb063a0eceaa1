package space

import (
	"math"

	"github.com/orbitspare/orbitspare/model"
)

// What a launcher carries is judged here by closed forms, which leave out the
// fuel for drag: that depends on the solved stay. So what does not fit here
// never fits, and what does may still prove too heavy.

// Fits reports whether both launchers carry their loads.
func (sp *Space) Fits(p Point) bool { return sp.directFits(p) && sp.indirectFits(p) }

func (sp *Space) directFits(p Point) bool {
	s, satellites := &sp.Scenario, p[DirectOrderSize]
	return seats(s.Direct, satellites) && s.Direct.To(s.Constellation.AltitudeKm).Carries(s.Satellite.MassKg*float64(satellites))
}

func (sp *Space) indirectFits(p Point) bool {
	return !sp.HasIndirect() || p[ParkingOrderSize] <= sp.room(p)
}

func seats(l model.Launcher, satellites int64) bool {
	return l.MostSatellites == 0 || satellites <= int64(l.MostSatellites)
}

// room is the number of p's batches that the heavy launcher carries to p's altitude.
func (sp *Space) room(p Point) int64 {
	policy := sp.Policy(p.With(ParkingOrderSize, 1))
	launcher, batchKg := sp.Scenario.Indirect.To(policy.Parking.AltitudeKm), sp.Scenario.Geometry(policy).IndirectLaunchMassKg
	batches := int64(math.Min(launcher.PayloadKg/batchKg, math.MaxInt32))
	if launcher.Carries(batchKg * float64(batches+1)) { // exactly full, but for rounding
		batches++
	}
	if launcher.MostSatellites > 0 {
		batches = min(batches, int64(launcher.MostSatellites)/p[BatchSize])
	}
	return batches
}

// Fit brings a point within the bounds and leaves behind what a planned or a heavy launch cannot carry.
func (sp *Space) Fit(p Point) Point {
	p = sp.Clamp(p)
	if p[PlannedOrderSize] > 0 && !sp.plannedFits(p) {
		p[PlannedOrderSize] = sp.largest(p, PlannedOrderSize, sp.plannedFits)
	}
	if sp.HasIndirect() {
		p[ParkingOrderSize] = max(sp.Low[ParkingOrderSize], min(p[ParkingOrderSize], sp.room(p)))
	}
	return p
}

// FitsUpTo is the altitude nearest to the wanted one that p's launch, which
// fits where it is, can be taken to.
func (sp *Space) FitsUpTo(p Point, wanted int64) int64 {
	if sp.indirectFits(p.With(Altitude, wanted)) {
		return wanted
	}
	fits := p[Altitude]
	for middle := (fits + wanted) / 2; middle != fits && middle != wanted; middle = (fits + wanted) / 2 {
		if sp.indirectFits(p.With(Altitude, middle)) {
			fits = middle
		} else {
			wanted = middle
		}
	}
	return fits
}

// NearestFit moves p to a near altitude at which its launch fits: higher, for
// less fuel, or lower, for more payload. It fails if that would halve or double the contact period.
func (sp *Space) NearestFit(p Point) (Point, bool) {
	if sp.indirectFits(p) {
		return p, true
	}
	days := sp.ContactDays(p)
	lowest, highest := sp.AltitudeFor(p, days/2), sp.AltitudeFor(p, 2*days)
	for by := int64(1); by <= 2*(highest-lowest); by *= 2 {
		for _, altitude := range []int64{min(p[Altitude]+by, highest), max(p[Altitude]-by, lowest)} {
			if there := p.With(Altitude, altitude); sp.indirectFits(there) {
				return p.With(Altitude, sp.FitsUpTo(there, p[Altitude])), true
			}
		}
	}
	return p, false
}

// trimToLaunchers lowers the upper bounds to what can be launched at all.
func (sp *Space) trimToLaunchers() {
	sp.High[DirectOrderSize] = sp.largest(sp.Low, DirectOrderSize, sp.directFits)
	if !sp.HasIndirect() {
		return
	}
	if reachKm, limited := ReachKm(sp.Scenario.Indirect); limited {
		sp.High[Altitude] = sp.largest(sp.Low, Altitude, func(p Point) bool { return sp.Policy(p).Parking.AltitudeKm <= reachKm })
	}
	// No altitude beats the launcher's greatest payload with the highest orbit's light fuel.
	generous := *sp
	for _, row := range sp.Scenario.Indirect.PayloadByAltitude.Rows() {
		launcher := &generous.Scenario.Indirect
		launcher.PayloadKg, launcher.PayloadByAltitude = max(launcher.PayloadKg, row.PayloadKg), model.PayloadTable{}
	}
	lightest := sp.Low.With(Altitude, sp.High[Altitude])
	sp.High[BatchSize] = sp.largest(lightest, BatchSize, generous.indirectFits)
	sp.High[ParkingOrderSize] = sp.largest(lightest, ParkingOrderSize, generous.indirectFits)
}

// ReachKm is the highest altitude in a launcher's table of payloads, if it has one.
func ReachKm(l model.Launcher) (km float64, limited bool) {
	rows := l.PayloadByAltitude.Rows()
	if len(rows) == 0 {
		return 0, false
	}
	return rows[len(rows)-1].AltitudeKm, true
}
