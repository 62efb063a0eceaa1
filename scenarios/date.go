package scenarios

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// Dates are read here and not by a library, because those that guess a format
// settle day or month first for each date alone, take a month for its first
// day, and know no serial numbers.

const (
	secondsPerDay = 24 * 60 * 60
	firstYear     = 1900
	// firstSpaceYear is the earliest that a year of two digits can be.
	firstSpaceYear = 1957
	dateCure       = "write it as 2019-02-27"
)

var (
	// timeOfDay is dropped, with its zone: no rule looks at less than a day.
	timeOfDay = regexp.MustCompile(`(?i)(?:t|,?\s+(?:at\s+)?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[ap]\.?m\.?)?\s*(?:z|utc|gmt|[a-z]{1,2}[sd]?t)?\s*(?:[+-]\d\d:?(?:\d\d)?)?$`)
	// clockAfterDate is a time with no colon before its minutes: 2019 Feb 27 2137:00, or 20190227T213700Z.
	clockAfterDate = regexp.MustCompile(`(?i)^(\d{4} \pL{3} +\d{1,2}|\d{8})[ t]\d{4}(?::?\d\d)?z?$`)
	serialNumber   = regexp.MustCompile(`^(\d{4,5}|\d{8})(?:[.,](\d+))?$`)
	datePart       = regexp.MustCompile(`[qQ][1-4]|\d+(?:st|nd|rd|th)?|\pL+`)
	// serialZero is the day before a spreadsheet's day 1, allowing for the 29 February that it gives 1900.
	serialZero = time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
)

// writtenDate is a date as far as its own cell tells it.
type writtenDate struct {
	year, month, day int
	// months is the length of a period that has no day, and 0 for a day.
	months int
	// eitherOrder means that month and day are the first and second number of 3/4/2019, and may yet be swapped.
	eitherOrder bool
}

// ParseDate reads one date in any form that a fleet's file takes, as midnight UTC.
// It refuses 3/4/2019, and a month or a year alone.
func ParseDate(text string) (time.Time, error) {
	date, err := parseDate(text)
	return date, named("date", err)
}

func parseDate(text string) (time.Time, error) {
	written, err := readDate(unquote(narrow(text)))
	switch {
	case err != nil:
		return time.Time{}, err
	case written.months > 0:
		first, _ := written.period(false)
		return time.Time{}, flaw(fmt.Sprintf("%q has no day", shorten(text)), "write it as "+first.Format(time.DateOnly))
	case written.isAmbiguous():
		return time.Time{}, flaw(fmt.Sprintf("%q could have its day or its month first", shorten(text)), "write "+written.bothReadings())
	}
	date, _ := written.period(written.month > 12)
	return date, nil
}

func readDate(text string) (writtenDate, error) {
	d, ok := dateOf(text)
	if !ok {
		return d, flaw(fmt.Sprintf("%q is not a date", shorten(text)), dateCure)
	}
	month, day := d.month, max(d.day, min(d.months, 1))
	if d.eitherOrder && month > 12 {
		month, day = day, month
	}
	if date := dateAt(d.year, month, day); date.Day() != day || int(date.Month()) != month || d.year < firstYear || d.year > 9999 {
		return d, flaw(fmt.Sprintf("%q is no day of the calendar from %d on", shorten(text), firstYear), dateCure)
	}
	return d, nil
}

func dateAt(year, month, day int) time.Time {
	return time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
}

func dayOf(date time.Time) writtenDate {
	return writtenDate{year: date.Year(), month: int(date.Month()), day: date.Day()}
}

func dateOf(text string) (writtenDate, bool) {
	if date, err := time.Parse(time.DateOnly, text); err == nil {
		return dayOf(date), true
	}
	text = clockAfterDate.ReplaceAllString(timeOfDay.ReplaceAllString(text, ""), "$1")
	if match := serialNumber.FindStringSubmatch(text); match != nil {
		number, _ := strconv.Atoi(match[1])
		switch isWhole := strings.Trim(match[2], "0") == ""; len(match[1]) {
		case 4:
			return writtenDate{year: number, month: 1, months: 12}, isWhole
		case 5:
			return dayOf(serialZero.AddDate(0, 0, number)), true
		default:
			return writtenDate{year: number / 10000, month: number / 100 % 100, day: number % 100}, isWhole
		}
	}
	shape, n := shapeOf(text)
	switch shape {
	case "Ynn", "YMn":
		return writtenDate{year: n[0], month: n[1], day: n[2]}, true
	case "nMY", "nMn":
		return writtenDate{year: fullYear(n[2]), month: n[1], day: n[0]}, true
	case "MnY":
		return writtenDate{year: n[2], month: n[0], day: n[1]}, true
	case "nnY", "nnn":
		// 19-02-27 may as well start with its year.
		return writtenDate{year: fullYear(n[2]), month: n[0], day: n[1], eitherOrder: true}, shape == "nnY" || !strings.Contains(text, "-")
	case "Yn", "YM":
		return writtenDate{year: n[0], month: n[1], months: 1}, true
	case "nY", "MY", "Mn":
		// A spreadsheet shows a month as Feb-19, whereas Feb 19 is a day with no year.
		return writtenDate{year: fullYear(n[1]), month: n[0], months: 1}, shape != "Mn" || strings.Contains(text, "-")
	case "YQ":
		return writtenDate{year: n[0], month: n[1], months: 3}, true
	case "QY":
		return writtenDate{year: n[1], month: n[0], months: 3}, true
	}
	return writtenDate{}, false
}

// shapeOf has a letter and a number for each part of a date: Y for a year of four digits,
// n for a short number, M for a month's name, Q for a quarter's first month and ? for all else.
func shapeOf(text string) (shape string, numbers []int) {
	const mostParts = 5
	if strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Space, unicode.Dash) && !strings.ContainsRune("/.,", r)
	}) {
		return "?", nil
	}
	for _, part := range datePart.FindAllString(strings.ToLower(text), mostParts) {
		digits := strings.TrimRight(part, "stndrh")
		number, err := strconv.Atoi(digits)
		letter := "?"
		switch {
		case err == nil && len(digits) <= 2:
			letter = "n"
		case err == nil && len(digits) == 4:
			letter = "Y"
		case len(part) == 2 && part[0] == 'q' && '1' <= part[1] && part[1] <= '4':
			letter, number = "Q", 3*int(part[1]-'1')+1
		case monthNamed(part) > 0:
			letter, number = "M", monthNamed(part)
		case shape == "" && isWeekday(part):
			continue
		}
		shape, numbers = shape+letter, append(numbers, number)
	}
	return shape, numbers
}

func abbreviates(word, name string) bool {
	return len(word) >= 3 && strings.HasPrefix(strings.ToLower(name), word)
}

func monthNamed(word string) int {
	for month := time.January; month <= time.December; month++ {
		if abbreviates(word, month.String()) {
			return int(month)
		}
	}
	return 0
}

func isWeekday(word string) bool {
	for day := range time.Weekday(7) {
		if abbreviates(word, day.String()) {
			return true
		}
	}
	return false
}

func fullYear(year int) int {
	if year >= 100 {
		return year
	}
	return firstSpaceYear + (year+100-firstSpaceYear%100)%100
}

func (d writtenDate) isAmbiguous() bool {
	return d.eitherOrder && d.month <= 12 && d.day <= 12 && d.month != d.day
}

func (d writtenDate) bothReadings() string {
	return dateAt(d.year, d.day, d.month).Format(time.DateOnly) + " or " + dateAt(d.year, d.month, d.day).Format(time.DateOnly)
}

// period is the first and the last day that the date can mean.
func (d writtenDate) period(dayFirst bool) (first, last time.Time) {
	switch {
	case d.months > 0:
		return dateAt(d.year, d.month, 1), dateAt(d.year, d.month+d.months, 0)
	case d.eitherOrder && dayFirst:
		first = dateAt(d.year, d.day, d.month)
	default:
		first = dateAt(d.year, d.month, d.day)
	}
	return first, first
}

func middle(first, last time.Time) time.Time { return first.AddDate(0, 0, daysBetween(first, last)/2) }

// daysBetween counts in seconds, since a time.Duration ends at 292 years.
func daysBetween(from, to time.Time) int { return int((to.Unix() - from.Unix()) / secondsPerDay) }
