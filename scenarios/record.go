package scenarios

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/internal/spelling"
)

// mostBadRows ends the reading of a file in which every row has the same fault.
const mostBadRows = 10

// FleetRecord is a fleet's file: what was launched, and what has ended. docs/fleet.md gives its format.
type FleetRecord struct {
	Rows []FleetRow
	// Warnings are about how the file was read.
	Warnings []string
}

// FleetRow is one satellite, or several alike. Its dates are at midnight UTC.
type FleetRow struct {
	// Plane is a label, or empty.
	Plane    string
	Launched time.Time
	// Ended is zero for a satellite that still works.
	Ended time.Time
	// Retired marks an end that was chosen.
	Retired bool
	Count   int
}

// EndedBy reports whether the row had stopped working by a date.
func (r FleetRow) EndedBy(date time.Time) bool { return !r.Ended.IsZero() && !r.Ended.After(date) }

// ReadFleet reads a fleet's CSV file as spreadsheets save it. The file's name is used in messages.
func ReadFleet(file string, r io.Reader) (FleetRecord, error) {
	data, err := io.ReadAll(io.LimitReader(r, limits.FleetBytes+1))
	if err != nil {
		return FleetRecord{}, err
	}
	if len(data) > limits.FleetBytes {
		return FleetRecord{}, place{file: file}.blame(fault("the file", fmt.Sprintf("is past the limit of %d bytes", limits.FleetBytes), "remove the columns that are not read"))
	}
	s, err := openSheet(file, bytes.NewReader(data), fleetColumnOf)
	if err != nil {
		return FleetRecord{}, err
	}
	reader := recordReader{sheet: s, dates: map[string]writtenDate{}, launches: map[namedLaunch]bool{}}
	if reader.columns, err = fleetColumnsOf(s.header); err != nil {
		return FleetRecord{}, s.at.blame(err)
	}
	return reader.read()
}

// recordReader reads all the rows before it settles a date, since the whole file says whether days come first.
type recordReader struct {
	sheet
	columns    fleetColumns
	written    []writtenRow
	satellites int
	problems   []error
	// dates saves reading a launch's date again for each satellite.
	dates    map[string]writtenDate
	launches map[namedLaunch]bool

	dayFirst, monthFirst, ambiguous             sighting
	vague, notes, repeated, undated, seemChosen sighting
}

type writtenRow struct {
	FleetRow
	line            int
	launched, ended writtenDate
}

type namedLaunch struct {
	name     string
	launched writtenDate
}

// sighting counts the cells of one kind, and keeps the first.
type sighting struct {
	count, line int
	text        string
}

func (s *sighting) add(line int, text string) {
	if s.count++; s.count == 1 {
		s.line, s.text = line, shorten(text)
	}
}

func (s sighting) String() string { return fmt.Sprintf("%q on line %d", s.text, s.line) }

func (r *recordReader) read() (FleetRecord, error) {
	for rows := 1; len(r.problems) < mostBadRows; rows++ {
		cells, err := r.next(r.hasLaunch)
		if errors.Is(err, io.EOF) {
			break
		} else if err == nil {
			err = r.at.blame(r.addRow(cells))
		}
		r.problems = append(r.problems, flatten(err)...)
		if rows > limits.FleetRows {
			return FleetRecord{}, r.at.blame(fault("the file", fmt.Sprintf("has more rows than the limit of %d", limits.FleetRows), "put alike satellites in one row, with a count"))
		} else if r.satellites > limits.FleetSatellites {
			return FleetRecord{}, r.at.blame(fault("count", fmt.Sprintf("takes the fleet past the limit of %d satellites", limits.FleetSatellites), "check that the column counts satellites"))
		}
	}
	var record FleetRecord
	if err := r.checkOrder(); err != nil && len(r.problems) < mostBadRows {
		r.problems = append(r.problems, err)
	} else if err == nil {
		record.Rows = r.settled()
	}
	whole := place{file: r.at.file}
	if len(r.problems) >= mostBadRows {
		r.problems = append(r.problems, whole.blame(fault("the file", "may have more bad rows than these", "mend them, and try again")))
	} else if len(r.problems) == 0 && len(r.written) == 0 {
		r.problems = append(r.problems, whole.blame(fault("the file", "lists no satellite", "add a row for each, under the header")))
	}
	if len(r.problems) > 0 {
		return FleetRecord{}, inReadingOrder(r.problems)
	}
	for _, warning := range r.warnings() {
		record.Warnings = append(record.Warnings, whole.String()+": "+warning)
	}
	return record, nil
}

func (r *recordReader) hasLaunch(cells []string) bool {
	_, err := readDate(r.columns.cell(cells, launchedColumn))
	return err == nil
}

// isNote is true of units, of totals, of a rule of dashes, and of a sentence alone on its row, such as the table's source.
func (r *recordReader) isNote(cells []string) bool {
	isSentence := !slices.ContainsFunc(cells[1:], hasText) && (len(strings.Fields(cells[0])) > 3 || strings.Contains(cells[0], ": "))
	isDashes := !slices.ContainsFunc(cells, func(cell string) bool { return strings.Trim(cell, "-–— :") != "" })
	return r.isUnitsOrTotal(cells) || isDashes || isSentence && !r.hasLaunch(cells)
}

// chosenEnd matches causes that are not "retired", and may mean it.
var chosenEnd = regexp.MustCompile(`retir|decommission|de-?orbit|dispos|replace|planned|graveyard`)

func (r *recordReader) addRow(cells []string) error {
	if r.isNote(cells) {
		r.notes.add(r.at.line, cleanCell(cells[0]))
		return nil
	}
	row := writtenRow{line: r.at.line, FleetRow: FleetRow{Plane: r.columns.cell(cells, planeColumn)}}
	var launchErr, endErr, countErr error
	if row.launched, launchErr = r.date(cells, launchedColumn); launchErr == nil && row.launched.year == 0 {
		launchErr = fault("launched", "is blank", "give the date of the launch, past or booked, or remove the row")
	}
	row.ended, endErr = r.date(cells, endedColumn)
	row.Count, countErr = r.count(r.columns.cell(cells, countColumn))
	if err := errors.Join(launchErr, endErr, countErr); err != nil || row.Count == 0 {
		return err
	}
	switch cause := strings.ToLower(r.columns.cell(cells, causeColumn)); {
	case cause == "":
	case row.ended.year == 0:
		r.undated.add(row.line, cause)
	case strings.HasPrefix(cause, "retire"):
		row.Retired = true
	case chosenEnd.MatchString(cause) || spelling.Near(cause, "retired"):
		r.seemChosen.add(row.line, cause)
	}
	if launch := (namedLaunch{r.columns.cell(cells, nameColumn), row.launched}); launch.name != "" && r.columns[countColumn] < 0 {
		if r.launches[launch] {
			r.repeated.add(row.line, launch.name)
		}
		r.launches[launch] = true
	}
	r.written, r.satellites = append(r.written, row), r.satellites+row.Count
	return nil
}

// date has the year 0 for a blank cell.
func (r *recordReader) date(cells []string, column int) (writtenDate, error) {
	text := r.columns.cell(cells, column)
	d, known := r.dates[text]
	if !known && text != "" {
		var err error
		if d, err = readDate(text); err != nil && column == endedColumn {
			return d, named("ended", orElse(err, "leave it blank if the satellite works"))
		} else if err != nil {
			return d, named("launched", err)
		}
		r.dates[text] = d
	}
	switch {
	case d.months > 0:
		r.vague.add(r.at.line, text)
	case d.isAmbiguous():
		r.ambiguous.add(r.at.line, text)
	case d.eitherOrder && d.month > 12:
		r.dayFirst.add(r.at.line, text)
	case d.eitherOrder && d.day > 12:
		r.monthFirst.add(r.at.line, text)
	}
	return d, nil
}

func (r *recordReader) count(cell string) (int, error) {
	if cell == "" {
		return 1, nil
	}
	number, err := parseCell(cell, r.header.separator, false)
	if err == nil && (number < 0 || number != math.Trunc(number)) {
		err = flaw("is "+formatNumber(number), "give a whole number of satellites")
	}
	return int(min(number, limits.FleetSatellites+1)), named("count", err)
}

// checkOrder refuses a file that does not settle whether days or months come first.
func (r *recordReader) checkOrder() error {
	const cure = "write the dates as 2019-02-27; in a spreadsheet, give their cells the format YYYY-MM-DD"
	switch days, months := r.dayFirst, r.monthFirst; {
	case days.count > 0 && months.count > 0:
		return place{file: r.at.file}.blame(fault("dates", fmt.Sprintf("%v has its day first, and %v its month", days, months), cure))
	case days.count == 0 && months.count == 0 && r.ambiguous.count > 0:
		return place{r.at.file, r.ambiguous.line}.blame(fault("dates",
			fmt.Sprintf("%q could be %s, and no date in the file shows which", r.ambiguous.text, r.dates[r.ambiguous.text].bothReadings()), cure))
	}
	return nil
}

// settled puts a vague date in the middle of the days that the row's other date leaves it.
func (r *recordReader) settled() []FleetRow {
	rows := make([]FleetRow, len(r.written))
	for i, w := range r.written {
		rows[i] = w.FleetRow
		first, last := w.launched.period(r.dayFirst.count > 0)
		if rows[i].Launched = middle(first, last); w.ended.year == 0 {
			continue
		}
		firstEnd, lastEnd := w.ended.period(r.dayFirst.count > 0)
		if lastEnd.Before(first) && len(r.problems) < mostBadRows {
			r.problems = append(r.problems, place{r.at.file, w.line}.blame(fault("ended",
				fmt.Sprintf("%s is before the launch, on %s", lastEnd.Format(time.DateOnly), first.Format(time.DateOnly)), "correct one of the two dates")))
		}
		if lastEnd.Before(last) {
			rows[i].Launched = middle(first, lastEnd)
		}
		if firstEnd.Before(rows[i].Launched) {
			firstEnd = rows[i].Launched
		}
		rows[i].Ended = middle(firstEnd, lastEnd)
	}
	return rows
}

func (r *recordReader) warnings() []string {
	warnings := r.columns.ignored(r.header)
	for _, kind := range []struct {
		sighting
		what string
	}{
		{r.vague, "dates with no day are put in the middle of their month, quarter or year"},
		{r.notes, "rows that are notes, units or totals are passed over"},
		{r.repeated, "rows that repeat a name and its launch date count as more satellites"},
		{r.undated, "rows with a cause but no date under ended are taken as working"},
		{r.seemChosen, `causes other than "retired" count as failures, though some seem chosen`},
	} {
		if kind.count > 0 {
			warnings = append(warnings, fmt.Sprintf("%s: %d, the first %v", kind.what, kind.count, kind.sighting))
		}
	}
	return warnings
}
