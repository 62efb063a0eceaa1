package results

import (
	"io"

	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// WriteMissionYears writes years.csv: a row for each year of a simulated
// mission. Each figure is a mean, unless its name ends in a percentile.
func WriteMissionYears(w io.Writer, r simulate.Result) error {
	columns := func(year simulate.Year) (names, texts []string) {
		known := true
		add := func(name string, x float64) {
			names, texts = append(names, name), append(texts, number(name, x, known).Text)
		}
		addBand := func(name string, band simulate.Band) {
			add(name, band.Mean)
			add(name+"_p5", band.P5)
			add(name+"_p50", band.P50)
			add(name+"_p95", band.P95)
		}
		add("year", float64(year.Year))
		addBand("spending_musd", year.SpendingMUSD)
		add("launches", year.Launches)
		add("direct_launches", year.DirectLaunches)
		add("indirect_launches", year.IndirectLaunches)
		add("satellites_built", year.SatellitesBuilt)
		addBand("shortage", year.Shortage)
		add("availability", year.Availability)
		known = year.Intervals != simulate.YearIntervals{} // the second release stored none of the rest
		add("planned_launches", year.PlannedLaunches)
		add("fleet_availability", year.FleetAvailability)
		addBand("working", year.Working)
		return names, texts
	}
	header, _ := columns(simulate.Year{})
	rows := make([][]string, len(r.ByYear))
	for i, year := range r.ByYear {
		_, rows[i] = columns(year)
	}
	return render.CSV(w, header, rows)
}

// WriteLaunchPlan writes launches.csv: a row for the first, second, third... launch
// that is ordered. Its days count from day 0, and its dates are blank without a start.
func WriteLaunchPlan(w io.Writer, o campaign.Outlook) error {
	calendar := render.PlanOf(nil, nil, &o).Calendar
	var rows [][]string
	for _, l := range o.LaunchPlan {
		dates := make([]string, 3)
		if calendar.Dated() {
			dates = render.Each([]float64{l.P5, l.P50, l.P95}, calendar.Day)
		}
		rows = append(rows, append(render.Each([]float64{float64(l.Number), l.Chance, l.P5, l.P50, l.P95, l.Satellites, l.MUSD}, render.Number), dates...))
	}
	return render.CSV(w, []string{"launch", "chance", "p5", "p50", "p95", "satellites", "musd", "date_p5", "date_p50", "date_p95"}, rows)
}
