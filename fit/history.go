package fit

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// life is some alike satellites, as far as the record has followed them.
type life struct {
	ageYears float64
	// yearsAgo is when it ended, and 0 if it has not.
	yearsAgo        float64
	failed, working bool
	count           int
}

// history is a record up to a date.
type history struct {
	// lives is by rising age, and failures come first among equals.
	lives          []life
	satelliteYears float64
	until          time.Time
}

func yearsBetween(from, to time.Time) float64 {
	return float64(to.Unix()-from.Unix()) / (24 * 60 * 60 * model.DaysPerYear)
}

func firstLaunch(record scenarios.FleetRecord) (first time.Time) {
	for i, row := range record.Rows {
		if i == 0 || row.Launched.Before(first) {
			first = row.Launched
		}
	}
	return first
}

// historyOf does not depend on the order of the rows, or on how they are grouped.
func historyOf(record scenarios.FleetRecord, until time.Time) history {
	counts := map[life]int{}
	for _, row := range record.Rows {
		switch {
		case row.Launched.After(until):
		case row.EndedBy(until):
			// An end on the day of launch came some hours after it.
			age := max(yearsBetween(row.Launched, row.Ended), 0.5/model.DaysPerYear)
			counts[life{ageYears: age, yearsAgo: yearsBetween(row.Ended, until), failed: !row.Retired}] += row.Count
		default:
			counts[life{ageYears: yearsBetween(row.Launched, until), working: true}] += row.Count
		}
	}
	h := history{until: until}
	for l, count := range counts {
		l.count = count
		h.lives = append(h.lives, l)
	}
	slices.SortFunc(h.lives, func(a, b life) int {
		return cmp.Or(cmp.Compare(a.ageYears, b.ageYears), a.rank()-b.rank(), cmp.Compare(a.yearsAgo, b.yearsAgo))
	})
	for _, l := range h.lives {
		h.satelliteYears += l.ageYears * float64(l.count)
	}
	return h
}

func (l life) rank() int {
	switch {
	case l.failed:
		return 0
	case l.working:
		return 2
	}
	return 1
}

func (h history) oldestYears() float64 { return h.lives[len(h.lives)-1].ageYears }

// cohort is working satellites of about one age.
type cohort struct {
	ageYears float64
	count    int
}

// working merges close ages if there are many, so that a forecast's work does not grow with the fleet.
func (h history) working() []cohort {
	var cohorts []cohort
	working := slices.DeleteFunc(slices.Clone(h.lives), func(l life) bool { return !l.working })
	step, youngest := 0.0, math.Inf(-1)
	if len(working) > mostCohorts {
		step = h.oldestYears() / mostCohorts
	}
	for _, l := range working {
		if l.ageYears > youngest+step {
			cohorts, youngest = append(cohorts, cohort{}), l.ageYears
		}
		c := &cohorts[len(cohorts)-1]
		c.count += l.count
		c.ageYears += (l.ageYears - c.ageYears) * float64(l.count) / float64(c.count)
	}
	return cohorts
}

// Year is one calendar year of a record.
type Year struct {
	Year           int     `json:"year"`
	Launched       int     `json:"launched"`
	Failed         int     `json:"failed"`
	Retired        int     `json:"retired"`
	SatelliteYears float64 `json:"satellite_years"`
}

func newYear(year int) time.Time { return time.Date(year, time.January, 1, 0, 0, 0, 0, time.UTC) }

func byYear(record scenarios.FleetRecord, until time.Time) []Year {
	first := firstLaunch(record).Year()
	years := make([]Year, until.Year()-first+1)
	days := make([]float64, len(years)) // whole, so that their sum does not depend on the order of rows
	for _, row := range record.Rows {
		if row.Launched.After(until) {
			continue
		}
		years[row.Launched.Year()-first].Launched += row.Count
		end := until
		if row.EndedBy(until) {
			end = row.Ended
			if year := &years[end.Year()-first]; row.Retired {
				year.Retired += row.Count
			} else {
				year.Failed += row.Count
			}
		}
		for year := row.Launched.Year(); year <= end.Year(); year++ {
			lived := min(yearsBetween(row.Launched, end), yearsBetween(row.Launched, newYear(year+1))) - max(0, yearsBetween(row.Launched, newYear(year)))
			days[year-first] += math.Round(lived*model.DaysPerYear) * float64(row.Count)
		}
	}
	for i := range years {
		years[i].Year, years[i].SatelliteYears = first+i, days[i]/model.DaysPerYear
	}
	if last := len(years) - 1; years[last] == (Year{Year: until.Year()}) {
		return years[:last] // the record stops as that year begins
	}
	return years
}
