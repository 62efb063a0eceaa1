package render

import (
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/orbitspare/orbitspare/internal/safe"
)

const columnGap = "  "

var startsAsNumber = regexp.MustCompile(`^[-+<>~]?\d`)

// Table writes rows in aligned columns. A column that is mostly numbers is
// set to the right. An empty row is a blank line.
func Table(w io.Writer, rows [][]string) error {
	columns := measure(rows)
	var out strings.Builder
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = columns[i].pad(safe.Text(cell))
		}
		out.WriteString(strings.TrimRight(strings.Join(cells, columnGap), " "))
		out.WriteByte('\n')
	}
	_, err := io.WriteString(w, out.String())
	return err
}

type column struct {
	width int
	// numbers and words count the cells of each kind, under the headings, which may take two rows.
	numbers, words int
}

func measure(rows [][]string) []column {
	var columns []column
	for r, row := range rows {
		heading := r == 0 || r == 1 && len(row) > 0 && row[0] == "" && !slices.ContainsFunc(row, startsAsNumber.MatchString)
		for i, cell := range row {
			if i == len(columns) {
				columns = append(columns, column{})
			}
			c := &columns[i]
			c.width = max(c.width, uniseg.StringWidth(safe.Text(cell)))
			switch {
			case heading || cell == "" || cell == "-" || cell == "best": // these stand among numbers
			case startsAsNumber.MatchString(cell):
				c.numbers++
			default:
				c.words++
			}
		}
	}
	return columns
}

func (c column) pad(cell string) string {
	padding := strings.Repeat(" ", c.width-uniseg.StringWidth(cell))
	if c.numbers > c.words {
		return padding + cell
	}
	return cell + padding
}
