package scenarios

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/internal/spelling"
)

// keyColumn is a column of a table of policies that names a scenario key.
type keyColumn struct {
	index int
	key   key
}

// keyColumnsOf leaves out "name", which in a table labels the policy.
func keyColumnsOf(cells []string) ([]keyColumn, error) {
	var columns []keyColumn
	for i, cell := range cells {
		k, found := lookUpKey(cleanCell(cell))
		if !found || k.name == nameKey {
			continue
		}
		if slices.ContainsFunc(columns, func(c keyColumn) bool { return c.key.name == k.name }) {
			return nil, fault(k.name, "has two columns", "keep one of them")
		}
		columns = append(columns, keyColumn{i, k})
	}
	return columns, nil
}

// Keys lists the columns that name scenario keys, as those of a sweep's tables do.
func (r *PolicyReader) Keys() []string {
	var names []string
	for _, column := range r.keyColumns {
		names = append(names, column.key.name)
	}
	return names
}

// Apply returns the scenario with the last row's values for [PolicyReader.Keys].
// A blank cell leaves its key as it is.
func (r *PolicyReader) Apply(s Scenario) (Scenario, error) {
	var changes []change
	var problems []error
	for _, column := range r.keyColumns {
		if column.index >= len(r.row) {
			continue
		}
		written, err := keyCell(r.row[column.index], r.header.separator, column.key)
		if err != nil {
			problems = append(problems, named(column.key.name, err))
		} else if written != "" {
			changes = append(changes, change{column.key, scalar(written)})
		}
	}
	err := errors.Join(append(problems, checkOnePayload(changes))...)
	if err == nil && len(changes) > 0 {
		s, err = s.changed(changes)
	}
	return s, r.at.blame(err)
}

// keyCell turns a cell into what a setting would have.
func keyCell(cell string, separator rune, k key) (string, error) {
	if scalar(cell).is(none) {
		return none, nil
	}
	cell = cleanCell(cell)
	// A float64 would round a long seed.
	isDigits := strings.Trim(cell, "0123456789") == ""
	if isDigits || k.kind() == textKind || scalar(cell).is(auto) || strings.ContainsAny(cell, "[:") {
		return cell, nil
	}
	number, err := parseCell(cell, separator, strings.HasSuffix(k.name, ".altitude_km"))
	return formatNumber(number), err
}

// Warnings names the ignored columns that look as if they were meant to be read,
// and the scenario's settings that a column overrides.
func (r *PolicyReader) Warnings(s Scenario) []string {
	var warnings []string
	for i, cell := range r.header.cells {
		if r.header.columns[i] >= 0 || slices.ContainsFunc(r.keyColumns, func(c keyColumn) bool { return c.index == i }) {
			continue
		}
		if cure := whyMeant(shorten(cleanCell(cell))); cure != "" {
			warnings = append(warnings, fmt.Sprintf("%s: the column %q is ignored; %s", place{file: r.at.file}, shorten(cleanCell(cell)), cure))
		}
	}
	for _, name := range r.Keys() {
		if slices.Contains(s.settings, name) {
			warnings = append(warnings, flagFor(name)+" holds only where the column of that name is blank")
		}
	}
	return warnings
}

const channelWord = `(?:d|i|p|dir|ind|park|direct|indirect|parking|heavy|small)`

var (
	// symbolWord is a variable's letter or symbol as a word of a longer name: r_direct, old q_d, directR.
	symbolWord = regexp.MustCompile(`(?i)(?:^|[^\pL\d])(?:[rq]|[rq][dip]|[nh]_?p|s_?0)\d?(?:$|[^\pL\d])`)
	// speltOut matches, in letters alone, a variable named in words.
	speltOut = regexp.MustCompile(`^(?:[rqnh]` + channelWord + `(?:km|\d)?|` + channelWord + `(?:[rqnh]|orbits|alt|altitude)(?:km)?|(?:initial|extra|deployed)?spares|s(?:o|init|initial|zero))$` +
		`|reorder|order(?:size|point|q)|batchsize`)
	// figureNames are columns of our own tables that are one step from a key.
	figureNames = []string{"shortage", "stockout", "availability", "fleet_availability", "mission_years"}
)

// whyMeant is the cure for a column that looks like a key or a variable, and "" for any other.
func whyMeant(column string) string {
	name := canonical(column)
	if name == "" || slices.Contains(figureNames, name) {
		return ""
	}
	if name == "scenario" { // as a comparison of several writes
		return "every row is priced under the one scenario that was given"
	}
	if near := slices.DeleteFunc(nearestKeys(name), func(k string) bool { return !couldMean(name, k) }); len(near) > 0 {
		return hint(near, "name a scenario key in full, as in "+near[0])
	}
	if table := tableOf(name); table != sweepTable && isTable(table) {
		return listKeys(table)
	}
	isSlip := strings.Contains(name, "_") && len(spelling.Nearest(name, variableNames)) > 0
	if isSlip || symbolWord.MatchString(column) || speltOut.MatchString(lettersOf(column)) {
		return "if it is a policy variable, give it one of the names " + strings.Join(variableNames, ", ")
	}
	return ""
}

// couldMean is stricter than a hint for a mistyped key, since most columns are not meant as keys.
func couldMean(column, name string) bool {
	table, leaf := tableOf(name), leafOf(name)
	switch {
	case table == "":
		return false
	case strings.Contains(column, "."):
		return true
	case table == "search" || table == "bounds":
		return false
	}
	if !strings.Contains(column, "_") {
		return column == leaf // one word, such as "cost" or "year", is near many keys
	}
	return strings.HasPrefix(leaf, column+"_") || spelling.Near(column, leaf) || spelling.Near(column, table+"_"+leaf)
}
