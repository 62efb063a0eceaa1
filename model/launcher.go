package model

import (
	"math"
)

// payloadSlack lets a launcher be exactly full: 3 x 0.1 kg exceeds 0.3 kg in floating point.
const payloadSlack = 1e-12

// Launcher arrives a fixed delay plus an exponential wait after it is ordered.
type Launcher struct {
	LaunchCostMUSD float64
	PayloadKg      float64
	FixedDelayDays float64 // F
	MeanWaitDays   float64 // M
	// LossChance is the chance that a launch is lost, satellites and all. A loss
	// stops the launcher's clock, for every order, for StandDownDays.
	LossChance, StandDownDays float64
	// PriceMUSDPerKg, unless zero, prices a launch by its mass, from
	// LeastPriceMUSD up to LaunchCostMUSD.
	PriceMUSDPerKg, LeastPriceMUSD float64
	// PayloadByAltitude, unless zero, stands in place of PayloadKg; see [Launcher.To].
	PayloadByAltitude PayloadTable
	// MostSatellites is the number of seats on one launch. Zero means no limit.
	MostSatellites int
	// EveryDays, unless zero, is a mission's timetable: one order is accepted on day 0, and one each time this many days have passed.
	EveryDays float64
}

func (c *checker) launcher(table string, l Launcher) {
	// Every solve checks its scenario, so the keys' full names are built only for a problem.
	defer c.under(table, len(c.problems))
	c.amount("launch_cost_musd", l.LaunchCostMUSD)
	switch {
	case l.PayloadByAltitude == PayloadTable{}:
		c.positive("payload_kg", l.PayloadKg)
	case l.PayloadKg != 0:
		c.add("payload_by_altitude", "is given beside payload_kg", "keep one of them")
	default:
		c.payloadTable("payload_by_altitude", l.PayloadByAltitude)
	}
	c.amount("fixed_delay_days", l.FixedDelayDays)
	c.amount("mean_wait_days", l.MeanWaitDays)
	c.shareUnderOne("loss_chance", l.LossChance, "a launcher that loses every launch delivers nothing", "0.02")
	c.within("stand_down_days", l.StandDownDays, 0, longestDelayDays)
	c.amount("price_musd_per_kg", l.PriceMUSDPerKg)
	c.amount("least_price_musd", l.LeastPriceMUSD)
	c.count("most_satellites", l.MostSatellites, 0, math.MaxInt32)
	if l.EveryDays != 0 {
		c.within("every_days", l.EveryDays, 0.01, longestDelayDays)
	}
}

// To is the launcher on its way to an altitude: PayloadKg is what it lifts
// there, and 0 if it cannot reach it.
func (l Launcher) To(altitudeKm float64) Launcher {
	if l.PayloadByAltitude != (PayloadTable{}) {
		l.PayloadKg, l.PayloadByAltitude = l.PayloadByAltitude.at(altitudeKm), PayloadTable{}
	}
	return l
}

// PriceMUSD is the cost of one launch of this mass, before any discount.
func (l Launcher) PriceMUSD(massKg float64) float64 {
	if l.PriceMUSDPerKg == 0 {
		return l.LaunchCostMUSD
	}
	return min(l.LaunchCostMUSD, max(l.LeastPriceMUSD, l.PriceMUSDPerKg*massKg))
}

// Carries reports whether a launch of this mass meets the payload limit. With a
// table of payloads, ask the launcher that [Launcher.To] gives.
func (l Launcher) Carries(massKg float64) bool { return massKg <= l.PayloadKg*(1+payloadSlack) }
