package simulate

import (
	"cmp"
	"slices"

	"github.com/orbitspare/orbitspare/model"
)

// Year is one year of a mission. Its figures are means over the runs. A launch
// and its satellites count in the year in which the order is accepted.
type Year struct {
	// Year counts from 1.
	Year         int  `json:"year"`
	SpendingMUSD Band `json:"spending_musd"`
	// Launches is the sum of the direct, indirect and planned ones. Lost ones count.
	Launches         float64 `json:"launches"`
	DirectLaunches   float64 `json:"direct_launches"`
	IndirectLaunches float64 `json:"indirect_launches"`
	// SatellitesBuilt includes, in the first year, the spares of day 0. It leaves out ground spares.
	SatellitesBuilt float64 `json:"satellites_built"`
	Shortage        Band    `json:"shortage"` // satellites per plane
	Availability    float64 `json:"availability"`

	PlannedLaunches   float64 `json:"planned_launches"`
	FleetAvailability float64 `json:"fleet_availability"`
	// Working is the number of slots that are filled at the year's end.
	Working Band `json:"working"`
	// Intervals is zero in a result that the second release stored, which lacks the three fields above.
	Intervals YearIntervals `json:"intervals,omitzero"`
}

// YearIntervals has the 95 % intervals of the means that a limit can bind.
type YearIntervals struct {
	SpendingMUSD      Estimate `json:"spending_musd"`
	Shortage          Estimate `json:"shortage"`
	Availability      Estimate `json:"availability"`
	FleetAvailability Estimate `json:"fleet_availability"`
}

// Band holds the mean and the 5th, 50th and 95th percentile of a quantity, over all runs.
type Band struct {
	Mean float64 `json:"mean"`
	P5   float64 `json:"p5"`
	P50  float64 `json:"p50"`
	P95  float64 `json:"p95"`
}

// The figures of one year of one run.
const (
	yearSpending = iota
	yearShortage
	yearUnavailability
	yearFleetUnavailability
	yearWorking
	yearFigures
)

// yearTally is one year of one run.
type yearTally struct {
	used    usage
	figures [yearFigures]float64
}

// yearSums is one year of some runs. Plain sums are quicker than moments, and exact enough for an interval.
type yearSums struct {
	yearTally
	squares [yearFigures]float64
}

func (y *yearSums) add(t *yearTally) {
	y.used.add(&t.used)
	for i, value := range &t.figures {
		y.figures[i] += value
		y.squares[i] += value * value
	}
}

func (y *yearSums) merge(other *yearSums) {
	y.used.add(&other.used)
	for i := range yearFigures {
		y.figures[i] += other.figures[i]
		y.squares[i] += other.squares[i]
	}
}

func (y *yearSums) moments(figure int, runs float64) moments {
	mean := y.figures[figure] / runs
	return moments{count: runs, mean: mean, squares: y.squares[figure] - runs*mean*mean}
}

// yearSpreads is one year of all runs, for percentiles.
type yearSpreads struct{ spending, shortage, lacking spread }

func newYearSpreads() yearSpreads {
	return yearSpreads{newSpread(spendingBits), newSpread(shortageBits), newSpread(countBits)}
}

func (y *yearSpreads) add(figures *[yearFigures]float64, slots float64) {
	y.spending.add(figures[yearSpending])
	y.shortage.add(figures[yearShortage])
	y.lacking.add(slots - figures[yearWorking])
}

func (sys *system) planeDaysPerYear() float64 { return float64(sys.planes) * model.DaysPerYear }

// describeYears sets the part of a result that follows a mission year by year.
func (s *summary) describeYears(e estimator, r *Result) {
	runs, slots := float64(s.runs), float64(s.planes*s.size)
	// The share of all the runs of a year that one spell takes, and what one launch adds to its spending.
	spell, launchMUSD := min(s.shortSpellDays()/model.DaysPerYear, 1)/runs, s.lumps(model.DaysPerYear).total()/runs
	r.ByYear = make([]Year, len(s.byYear))
	for i := range s.byYear {
		sums := &s.byYear[i]
		used, of := &sums.used, func(figure int) moments { return sums.moments(figure, runs) }
		spending := of(yearSpending)
		spending.mean = s.bill(used).total() / runs
		intervals := YearIntervals{
			SpendingMUSD: e.lumpy(spending, launchMUSD), Shortage: e.rare(of(yearShortage), spell/float64(s.planes)),
			Availability:      complement(e.share(of(yearUnavailability), spell/float64(s.planes))),
			FleetAvailability: complement(e.share(of(yearFleetUnavailability), spell)),
		}
		y := Year{
			Year: i + 1, SpendingMUSD: Band{Mean: spending.mean}, Launches: (used.launches[directLaunch] + used.launches[heavyLaunch] + used.launches[plannedLaunch]) / runs,
			DirectLaunches: used.launches[directLaunch] / runs, IndirectLaunches: used.launches[heavyLaunch] / runs, PlannedLaunches: used.launches[plannedLaunch] / runs,
			SatellitesBuilt: s.built(used) / runs, Shortage: Band{Mean: intervals.Shortage.Mean}, Working: Band{Mean: of(yearWorking).mean},
			Availability: intervals.Availability.Mean, FleetAvailability: intervals.FleetAvailability.Mean, Intervals: intervals,
		}
		if !s.meansOnly {
			spreads := &s.yearSpreads[i]
			lacking := spreads.lacking.band(0)
			y.SpendingMUSD, y.Shortage = spreads.spending.band(spending.mean), spreads.shortage.band(y.Shortage.Mean)
			y.Working = Band{y.Working.Mean, slots - lacking.P95, slots - lacking.P50, slots - lacking.P5}
			s.spending.merge(spreads.spending.law)
		}
		r.ByYear[i] = y
	}
	r.WorstYear = leadingLimit(s.scenario.Limits).worstOf(r.ByYear, s.scenario.Limits.EachYearFrom).Year
	r.PeakSpendingYear = slices.MaxFunc(r.ByYear, func(a, b Year) int { return cmp.Compare(a.SpendingMUSD.Mean, b.SpendingMUSD.Mean) }).Year
}
