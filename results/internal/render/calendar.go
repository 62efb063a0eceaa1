package render

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/orbitspare/orbitspare/model"
)

// Calendar says when a day of a mission is: by its date, or else by the time from day 0.
type Calendar struct{ start time.Time }

// Dated reports whether day 0 has a date.
func (c Calendar) Dated() bool { return !c.start.IsZero() }

func (c Calendar) date(day float64) time.Time { return c.start.AddDate(0, 0, int(math.Floor(day))) }

// Day is "2027-02-15" or "day 45".
func (c Calendar) Day(day float64) string {
	if c.Dated() {
		return c.date(day).Format(time.DateOnly)
	}
	return "day " + Count(math.Floor(day))
}

// Month is "Mar 2029" or "2.2 years". Either can follow "in".
func (c Calendar) Month(day float64) string {
	if c.Dated() {
		return c.date(day).Format("Jan 2006")
	}
	return strconv.FormatFloat(day/model.DaysPerYear, 'f', 1, 64) + " years"
}

// At is a day's place on an axis of years.
func (c Calendar) At(day float64) float64 {
	if !c.Dated() {
		return day / model.DaysPerYear
	}
	date := c.date(day)
	return float64(date.Year()) + float64(date.YearDay()-1)/366
}

// Dates is the calendar year of a mission's year, as "2030" or "2030/31", and empty without dates.
func (c Calendar) Dates(year int) string {
	// A mission's year has no leap day, so its ends drift across New Year.
	const slackDays = 31
	if !c.Dated() {
		return ""
	}
	first, last := c.date(float64(year-1)*model.DaysPerYear+slackDays).Year(), c.date(float64(year)*model.DaysPerYear-slackDays).Year()
	if first == last {
		return strconv.Itoa(first)
	}
	return fmt.Sprintf("%d/%02d", first, last%100)
}

// Years names rising years: "year 4 (2030)", or "years 2 and 4 to 8".
func (c Calendar) Years(years ...int) string {
	const mostStretches = 4
	var numbers, dates []string
	for from := 0; from < len(years); from++ {
		to := from
		for to+1 < len(years) && years[to+1] == years[to]+1 {
			to++
		}
		if to == from+1 { // two years are better said with "and"
			to = from
		}
		ends := slices.Compact([]int{years[from], years[to]})
		numbers, dates = append(numbers, strings.Join(Each(ends, strconv.Itoa), " to ")), append(dates, strings.Join(Each(ends, c.Dates), " to "))
		from = to
	}
	words := "years " + List(numbers)
	if len(numbers) > mostStretches {
		return fmt.Sprintf("%d years, from %s on", len(years), c.Years(years[0]))
	} else if len(years) == 1 {
		words = "year " + numbers[0]
	}
	if c.Dated() {
		words += " (" + List(dates) + ")"
	}
	return words
}
