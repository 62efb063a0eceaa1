package model

import "github.com/orbitspare/orbitspare/model/internal/orbit"

// Geometry is what follows from a policy's orbits and masses, with no chain
// solved. The fields of a channel that is off are zero.
type Geometry struct {
	PlaneContactDays     float64 `json:"plane_contact_days"`   // tau_c
	ParkingContactDays   float64 `json:"parking_contact_days"` // tau_p
	BatchDryKg           float64 `json:"batch_dry_kg"`
	BatchFuelKg          float64 `json:"batch_fuel_kg"`
	DirectLaunchMassKg   float64 `json:"direct_launch_mass_kg"`
	IndirectLaunchMassKg float64 `json:"indirect_launch_mass_kg"`
}

// Geometry gives the contact periods and masses of a valid policy.
func (s Scenario) Geometry(p Policy) Geometry {
	g := Geometry{DirectLaunchMassKg: s.Satellite.MassKg * float64(p.Direct.OrderSize)}
	if !p.UsesIndirect() {
		return g
	}
	lapDays := s.lapDays(p.Parking.AltitudeKm)
	g.PlaneContactDays = lapDays / float64(p.Parking.Orbits)
	g.ParkingContactDays = lapDays / float64(s.Constellation.Planes)
	g.BatchDryKg = s.Satellite.MassKg*float64(p.Indirect.OrderSize) + s.Transfer.BusMassKg
	deltaV := orbit.HohmannKmPerS(p.Parking.AltitudeKm, s.Constellation.AltitudeKm)
	g.BatchFuelKg = orbit.FuelKg(g.BatchDryKg, deltaV, s.Transfer.ExhaustVelocityKmPerS)
	g.IndirectLaunchMassKg = (g.BatchDryKg + g.BatchFuelKg) * float64(p.Parking.OrderSize)
	return g
}

func (s Scenario) lapDays(parkingAltitudeKm float64) float64 {
	return orbit.LapDays(parkingAltitudeKm, s.Constellation.AltitudeKm, s.Constellation.InclinationDeg)
}
