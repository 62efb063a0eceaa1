package optimize

import (
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// lowestParkingKm keeps default parking orbits clear of heavy drag, unless that is priced.
func lowestParkingKm(s model.Scenario) float64 {
	const clearOfHeavyDragKm = 300
	if s.Satellite.DragAreaM2 > 0 {
		return space.LowestWithDragKm
	}
	return clearOfHeavyDragKm
}

func defaultAltitudes(s model.Scenario) Range[float64] {
	altitudeKm, lowestKm := s.Constellation.AltitudeKm, lowestParkingKm(s)
	lowKm := math.Max(lowestKm, math.Round(altitudeKm*5/12))
	highKm := math.Floor(altitudeKm - math.Min(100, (altitudeKm-lowestKm)/5))
	if reachKm, limited := space.ReachKm(s.Indirect); limited {
		// Such a launcher lifts most to a low orbit, however high the constellation.
		lowKm, highKm = math.Max(lowestKm, min(lowKm, lowestUnpricedKm, math.Floor(reachKm))), math.Min(highKm, reachKm)
	}
	return Range[float64]{lowKm, math.Max(lowKm, highKm)}
}

// toleratedLack is roughly how many satellites the limits let a plane do without.
func toleratedLack(l model.Limits) float64 {
	if math.IsInf(l.Shortage, 1) {
		return float64(l.MayLack)
	}
	return l.Shortage
}

// rarelyExceeded is four standard deviations above a Poisson mean.
func rarelyExceeded(mean float64) float64 { return mean + 4*math.Sqrt(mean) }

// loadsPerLaunch is how many loads, each of so many satellites and kg, a launcher takes to an altitude.
func loadsPerLaunch(l model.Launcher, altitudeKm, satellites, massKg float64) float64 {
	loads := l.To(altitudeKm).PayloadKg / massKg
	if l.MostSatellites > 0 {
		return math.Min(loads, float64(l.MostSatellites)/satellites)
	}
	return loads
}

// slowLeadDays is a lead time that 19 launches in 20 beat. Where launches are
// lost, it also covers one loss: its stand-down and a second launch.
func slowLeadDays(l model.Launcher) float64 {
	days := l.FixedDelayDays + 3*l.MeanWaitDays
	if l.LossChance > 0 {
		days += l.StandDownDays + l.FixedDelayDays + l.MeanWaitDays
	}
	return days
}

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

// planAhead sets the ranges of a plan's variables. A plane may wait until all its
// satellites are due, and one launch may bring it a whole generation.
func (b *Bounds) planAhead(s model.Scenario) {
	const most = limits.PlaneLevels / 2
	size, years := s.Constellation.SatsPerPlane, float64(s.Mission.Years)
	room := func(l model.Launcher) float64 {
		return math.Floor(loadsPerLaunch(l, s.Constellation.AltitudeKm, 1, s.Satellite.MassKg))
	}
	b.PlannedReorderPoint = Range[int]{0, min(b.DirectReorderPoint.Max, most)}
	b.PlannedOrderSize = Range[int]{1, atLeast(1, max(room(s.Direct), room(s.Indirect)), min(2*size+5, most))}
	b.PlannedHeavy = Range[int]{0, 1}
	b.DirectReorderPoint.Min, b.IndirectReorderPoint.Min = 0, 0
	// A parking orbit orders ahead by keeping a large reserve.
	b.ParkingReorderPoint.Max = b.ParkingOrderSize.Max
	b.StopYears.Max = years
	if life := s.Central().Satellite; life.WeibullShape <= 1 && life.RetirementYears == 0 {
		return // an old satellite is as good as a new one
	}
	oldestYears := 0.0
	if groups := s.Groups(); len(groups) > 0 {
		oldestYears = max(0, -groups[0].LaunchDay/model.DaysPerYear)
	}
	// Past this age nothing ever falls due.
	b.DueYears.Max = math.Ceil(oldestYears + years)
	if retirement := s.Satellite.RetirementYears; retirement > 0 && s.Uncertain.RetirementYears == (model.Range{}) {
		b.DueYears.Max = min(b.DueYears.Max, retirement)
	}
}
