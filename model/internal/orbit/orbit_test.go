package orbit

import (
	"math"
	"testing"
)

func TestPublishedValues(t *testing.T) {
	const degreesPerRadian = 180 / math.Pi
	// A drift of one turn a year at 800 km: Vallado, Fundamentals of Astrodynamics.
	cosine := 2 * math.Pi / 365.2422 / NodeDriftRadPerDay(800, 0)
	// 13.16594 revolutions a day: the element sets of ONEWEB-0012.
	radiansPerSecond := 13.16594 * 2 * math.Pi / secondsPerDay
	oneWebKm := math.Cbrt(earthMuKm3PerS2/(radiansPerSecond*radiansPerSecond)) - earthRadiusKm

	for _, c := range []struct {
		name                 string
		got, want, tolerance float64
	}{
		{"sun-synchronous inclination", math.Acos(cosine) * degreesPerRadian, 98.6, 0.05},
		{"Vallado's example 6-1", HohmannKmPerS(191.34411, 35781.34857), 3.935224, 5e-7},
		{"the same, downwards", HohmannKmPerS(35781.34857, 191.34411), 3.935224, 5e-7},
		{"observed OneWeb drift", NodeDriftRadPerDay(oneWebKm, 87.917) * degreesPerRadian, -0.1979, 0.001979},
		{"fuel that doubles the mass", FuelKg(100, 3*math.Ln2, 3), 100, 1e-12},
		{"retrograde lap", LapDays(500, 1200, 130), LapDays(500, 1200, 50), 1e-9},
	} {
		if !(math.Abs(c.got-c.want) <= c.tolerance) {
			t.Errorf("%s: got %.9g, want %.9g", c.name, c.got, c.want)
		}
	}
}

func TestPolarOrbitsNeverLap(t *testing.T) {
	if days := LapDays(500, 1200, 90); !math.IsInf(days, 1) {
		t.Errorf("got %g days", days)
	}
}
