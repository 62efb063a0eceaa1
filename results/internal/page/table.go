package page

import (
	"regexp"
	"slices"
	"strings"
)

// wideColumns is the number of columns from which a table takes the page's width. Narrower ones can stand two abreast.
const wideColumns = 5

const longestTerse = 16

// quantity is a number with at most a short unit or an interval after it.
var quantity = regexp.MustCompile(`^[-+−±<>≤≥]? ?\$?[0-9][0-9.,e+−-]*( ?[^0-9 ]{1,6})?( (to|±|/) \S+( %)?)?$`)

// plainWords is a heading that is no key or symbol, and so can take a capital.
var plainWords = regexp.MustCompile(`^[a-z]{2}[^._=]*$`)

type tableView struct {
	Table
	// Terse has no cell that would need to wrap.
	Narrow, Terse bool
	Header        []cellView
	Rows          []rowView
}

type rowView struct {
	Cells  []cellView
	Marked bool
}

type cellView struct {
	Text    string
	Numeric bool
}

func (t Table) view() tableView {
	numeric := make([]bool, len(t.Header))
	for column := range numeric {
		numeric[column] = t.mostlyNumbers(column)
	}
	cells := func(texts []string) []cellView {
		row := make([]cellView, len(t.Header))
		for column := range row {
			row[column].Numeric = numeric[column]
			if column < len(texts) {
				row[column].Text = typeset(texts[column])
			}
		}
		return row
	}
	v := tableView{Table: t, Header: cells(t.Header), Narrow: len(t.Header) < wideColumns}
	v.Terse = !slices.ContainsFunc(slices.Concat(t.Rows...), func(cell string) bool { return len(cell) > longestTerse })
	for i, heading := range v.Header {
		if plainWords.MatchString(heading.Text) {
			v.Header[i].Text = strings.ToUpper(heading.Text[:1]) + heading.Text[1:]
		}
	}
	for i, row := range t.Rows {
		v.Rows = append(v.Rows, rowView{Cells: cells(row), Marked: slices.Contains(t.Marked, i)})
	}
	return v
}

// typeset lets a table that was laid out for a terminal keep its indents.
func typeset(cell string) string {
	text := strings.TrimLeft(cell, " ")
	return strings.Repeat("\u00a0", 2*(len(cell)-len(text))) + text
}

// mostlyNumbers is false for a column with a long text, as numbers do not wrap.
func (t Table) mostlyNumbers(column int) bool {
	const longest = 28
	numbers, words := 0, 0
	for _, row := range t.Rows {
		switch {
		case column >= len(row) || row[column] == "" || row[column] == "-" || row[column] == "–":
		case len(row[column]) > longest:
			return false
		case quantity.MatchString(row[column]):
			numbers++
		default:
			words++
		}
	}
	return numbers > words
}
