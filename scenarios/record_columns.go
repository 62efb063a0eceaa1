package scenarios

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/internal/spelling"
)

// The columns of a fleet's file.
const (
	launchedColumn = iota
	endedColumn
	planeColumn
	causeColumn
	countColumn
	nameColumn
)

// fleetHeadings has each column's own name, and then its synonyms in letters
// alone. Of two in one file, the earlier is read.
var fleetHeadings = [...][]string{
	launchedColumn: {"launched", "launchdate", "dateoflaunch", "datelaunched", "launchedon", "launchedat", "launcheddate", "ldate", "launchday", "launchtime", "launchyear", "launch"},
	endedColumn: {"ended", "enddate", "dateended", "endedon", "endedat", "endeddate", "endofoperations", "endofservice", "endoflife", "endoflifedate", "endofmission",
		"eol", "eoldate", "failuredate", "dateoffailure", "datefailed", "failedon", "failed", "end", "decaydate"},
	planeColumn: {"plane", "orbitalplane", "orbitplane", "planeid", "planeno", "planenumber", "planename", "planelabel"},
	causeColumn: {"cause", "endcause", "causeofend", "endreason", "failurecause", "causeoffailure", "reason"},
	countColumn: {"count", "quantity", "qty", "numberofsatellites", "noofsatellites", "satellitecount", "satellites", "sats"},
	nameColumn:  {"name", "satellitename", "satname", "objectname", "satellite", "spacecraft", "sat"},
}

var (
	// aside is a remark in a heading, as in "Launch date (UTC)".
	aside = regexp.MustCompile(`(?i)[(\[].*[)\]]|[ _]utc$`)
	// endWord marks a heading that may say which satellites no longer work.
	endWord = regexp.MustCompile(`status|^state$|^end|^fail|retire|decay|deorbit|reent|decommission|^(active|operational|working|alive|dead|died|lost)`)
)

func headingLetters(heading string) string {
	if strings.ContainsAny(heading, "([ _") {
		heading = aside.ReplaceAllString(heading, "")
	}
	return lettersOf(heading)
}

func fleetColumnOf(heading string) int {
	letters := headingLetters(narrow(heading))
	return slices.IndexFunc(fleetHeadings[:], func(names []string) bool { return slices.Contains(names, letters) })
}

// fleetColumns has the place of each column in a row, or -1.
type fleetColumns [len(fleetHeadings)]int

func fleetColumnsOf(h header) (fleetColumns, error) {
	var columns fleetColumns
	letters := make([]string, len(h.cells))
	for i, cell := range h.cells {
		letters[i] = headingLetters(narrow(fromCodePage(cell)))
	}
	for column, names := range fleetHeadings {
		columns[column] = -1
		if best := slices.IndexFunc(names, func(name string) bool { return slices.Contains(letters, name) }); best >= 0 {
			columns[column] = slices.Index(letters, names[best])
			if column != nameColumn && slices.Contains(letters[columns[column]+1:], names[best]) {
				return columns, fault(names[0], "has two columns", "keep one of them")
			}
		}
	}
	if columns[launchedColumn] < 0 {
		return columns, fault("header", "has no column of launch dates", "start with a row that names the columns, such as name,plane,launched,ended")
	}
	return columns, nil
}

// cell is "" for a column that the file or the row lacks.
func (c fleetColumns) cell(cells []string, column int) string {
	if i := c[column]; i >= 0 && i < len(cells) {
		return cleanCell(cells[i])
	}
	return ""
}

// ignored names the columns that are not read, and look as if they were meant to be.
func (c fleetColumns) ignored(h header) (warnings []string) {
	for i, cell := range h.cells {
		heading := shorten(cleanCell(cell))
		if cure := c.whyMeant(h, i, headingLetters(heading)); cure != "" && !slices.Contains(c[:], i) {
			warnings = append(warnings, fmt.Sprintf("the column %q is ignored; %s", heading, cure))
		}
	}
	return warnings
}

func (c fleetColumns) whyMeant(h header, index int, letters string) string {
	for column, names := range fleetHeadings[:nameColumn] {
		switch {
		case c[column] >= 0 && h.columns[index] == column:
			return fmt.Sprintf("%q is read in its place", shorten(cleanCell(h.cells[c[column]])))
		case c[column] >= 0:
		case column == endedColumn && endWord.MatchString(letters):
			return "every satellite is taken as working, unless a column named ended has the date on which it stopped"
		case spelling.Near(letters, names[0]) || strings.Contains(letters, names[0]) && column == planeColumn:
			return "if it is meant as " + names[0] + ", give it that name"
		}
	}
	return ""
}
