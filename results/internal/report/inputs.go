package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// inputsSection gives a scenario in words, to a reader who does not read TOML.
func inputsSection(s model.Scenario) page.Section {
	ranges, c := rangesInWords(&s), s.Constellation
	s = s.Central()
	rows := [][]string{
		{"Input", "As stated"},
		{"Constellation", fmt.Sprintf("%s of %s, at %s km and %s degrees.",
			counted(c.Planes, "plane", "planes"), counted(c.SatsPerPlane, "satellite", "satellites"), brief(c.AltitudeKm), brief(c.InclinationDeg))},
		{"Satellite", paragraph(stated("%s kg", s.Satellite.MassKg)+", and "+brief(s.Satellite.BuildCostMUSD)+" M$ to build",
			stated("a spare costs %s M$ a year to keep in a plane", s.Holding.PlaneMUSDPerYear), stated("parked, it costs %s M$ a year", s.Holding.ParkingMUSDPerYear))},
		{"Life", lifeInWords(s.Satellite)},
		{"Direct launcher", launcherInWords(s.Direct, s.DirectDiscount)},
		{"Heavy launcher", launcherInWords(s.Indirect, 1)},
		{"Transfer", paragraph(stated("%s M$ a batch", s.Transfer.CostMUSD), stated("its bus weighs %s kg", s.Transfer.BusMassKg), stated("it takes %s days", s.Transfer.Days))},
		{"Limits", limitsInWords(s.Limits)},
		{"Mission", paragraph(stated("it lasts %s years", float64(s.Mission.Years)), stated("later money is discounted at %s %% a year", 100*s.Mission.InterestRate),
			stated("a spare costs %s M$ to deploy with the first fleet", s.Mission.DeploymentMUSD))},
		{"Uncertain", ranges},
	}
	return page.Section{Title: "The inputs", Tables: tableOf("", slices.DeleteFunc(rows, func(row []string) bool { return row[1] == "" }), "")}
}

// stated is a clause about a value, and empty if that is not set.
func stated(format string, value float64) string {
	if value == 0 || math.IsInf(value, 0) {
		return ""
	}
	// A share near 100 % is told by what it lacks.
	if value > 99 && value < 100 {
		return fmt.Sprintf(format, render.Significant(value, 10))
	}
	return fmt.Sprintf(format, brief(value))
}

func lifeInWords(s model.Satellite) string {
	wear := ""
	if s.Ages() {
		wear = fmt.Sprintf("it ages with a Weibull scale of %s years and a shape of %s", brief(s.WeibullScaleYears), brief(s.WeibullShape))
	}
	return paragraph("the mean life is "+render.Significant(1/s.EquivalentRatePerYear(), 3)+" years",
		stated("a satellite fails at random at a rate of %s a year", s.FailureRatePerYear),
		stated("that rate varies by %s %% from year to year", 100*s.YearlySpread), wear, stated("it retires at %s years", s.RetirementYears),
		stated("%s %% are found dead on arrival", 100*s.EarlyLossChance), stated("a spare in orbit ages at %s %% of the working pace", 100*s.SpareAgeing))
}

func launcherInWords(l model.Launcher, paid float64) string {
	if l == (model.Launcher{}) {
		return ""
	}
	discount := ""
	if paid != 1 {
		discount = "a launch is charged at " + brief(100*paid) + " % of its price"
	}
	payload := cmp.Or(stated("it lifts %s kg", l.PayloadKg), "its payload depends on the altitude")
	return paragraph(stated("%s M$ a launch", l.LaunchCostMUSD), stated("a share of one costs %s M$ a kg", l.PriceMUSDPerKg), stated("the least price is %s M$", l.LeastPriceMUSD), discount,
		payload, stated("it has seats for %s", float64(l.MostSatellites)), stated("an order takes %s days on average", l.FixedDelayDays+l.MeanWaitDays),
		stated("it accepts one order every %s days", l.EveryDays), stated("%s %% of launches are lost", 100*l.LossChance), stated("a loss grounds it for %s days", l.StandDownDays))
}

func limitsInWords(l model.Limits) string {
	stockout := ""
	if l.Stockout != nil {
		stockout = stated("a parking orbit may be empty %s %% of the time", 100**l.Stockout)
	}
	return paragraph(stated("a plane may lack %s satellites on average", l.Shortage),
		stated("a plane must lack "+atMost(l.MayLack)+" for %s %% of the time", 100*l.Availability),
		stated("the whole fleet must lack "+atMost(l.FleetMayLack)+" for %s %% of the time", 100*l.FleetAvailability),
		stated("service must keep its limits in each year, from year %s on", float64(l.EachYearFrom)), stockout, stated("no year's mean spending may pass %s M$", l.YearlyMUSD))
}

func rangesInWords(s *model.Scenario) string {
	var ranges []string
	for _, unknown := range s.Unknowns() {
		if r := *unknown.Range; r != (model.Range{}) {
			ranges = append(ranges, fmt.Sprintf("%s is from %s to %s", keyWords(unknown.Key), brief(r.Low), brief(r.High)))
		}
	}
	if len(ranges) == 0 {
		return ""
	}
	return paragraph("nine times in ten, "+list(ranges), "the figures above are the central values")
}
