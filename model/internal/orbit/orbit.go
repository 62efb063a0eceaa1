// Package orbit holds the formulas for circular Earth orbits that the model
// and the simulator share.
package orbit

import "math"

const (
	earthMuKm3PerS2 = 398600.4418
	earthRadiusKm   = 6378.137
	earthJ2         = 1.08262668e-3
	secondsPerDay   = 86400
)

// NodeDriftRadPerDay is the secular J2 drift of the ascending node.
func NodeDriftRadPerDay(altitudeKm, inclinationDeg float64) float64 {
	radiusKm := earthRadiusKm + altitudeKm
	meanMotion := math.Sqrt(earthMuKm3PerS2 / (radiusKm * radiusKm * radiusKm))
	// The sine of the complement is exactly zero on a polar orbit; the cosine is not.
	cosInclination := math.Sin((90 - inclinationDeg) * math.Pi / 180)
	ratio := earthRadiusKm / radiusKm
	return -1.5 * earthJ2 * ratio * ratio * meanMotion * cosInclination * secondsPerDay
}

// LapDays is T, the time in which one orbit's node gains a full turn on the
// other's. It is +Inf when the two drift alike.
func LapDays(altitudeKm, otherAltitudeKm, inclinationDeg float64) float64 {
	gain := NodeDriftRadPerDay(altitudeKm, inclinationDeg) - NodeDriftRadPerDay(otherAltitudeKm, inclinationDeg)
	return 2 * math.Pi / math.Abs(gain)
}

// HohmannKmPerS is the sum of both burns of a Hohmann transfer.
func HohmannKmPerS(fromAltitudeKm, toAltitudeKm float64) float64 {
	from, to := earthRadiusKm+fromAltitudeKm, earthRadiusKm+toAltitudeKm
	departure := math.Sqrt(earthMuKm3PerS2/from) * (math.Sqrt(2*to/(from+to)) - 1)
	arrival := math.Sqrt(earthMuKm3PerS2/to) * (1 - math.Sqrt(2*from/(from+to)))
	return math.Abs(departure) + math.Abs(arrival)
}

// FuelKg is the rocket equation.
func FuelKg(dryKg, deltaVKmPerS, exhaustKmPerS float64) float64 {
	return dryKg * math.Expm1(deltaVKmPerS/exhaustKmPerS)
}
