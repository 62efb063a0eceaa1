package render

import "github.com/rivo/uniseg"

// Width is that of the rows as [Table] writes them.
func Width(rows [][]string) int {
	width := -uniseg.StringWidth(columnGap)
	for _, c := range measure(rows) {
		width += c.width + uniseg.StringWidth(columnGap)
	}
	return width
}

// Fits reports whether a terminal shows each row on one line.
func Fits(rows [][]string) bool { return Width(rows) <= lineWidth }

// Fitted is [Text.Table] for rows of equal length that may be too wide. Columns
// that do not fit go to further tables, each of which repeats the leading ones.
func (t *Text) Fitted(title string, rows [][]string, leading int) {
	for from, columns := leading, len(rows[0]); from < columns; title = "" {
		to := from + 1
		for to < columns && Fits(columnsOf(rows, leading, from, to+1)) {
			to++
		}
		t.Table(title, columnsOf(rows, leading, from, to))
		from = to
	}
}

func columnsOf(rows [][]string, leading, from, to int) [][]string {
	part := make([][]string, len(rows))
	for i, row := range rows {
		part[i] = append(row[:leading:leading], row[from:to]...)
	}
	return part
}

// Elided is text of at most a width, with its middle left out if need be: names
// that are alike tend to differ at one end.
func Elided(text string, width int) string {
	const mark = "..."
	runes := []rune(text)
	for kept := min(len(runes), width); uniseg.StringWidth(text) > width; kept-- {
		text = string(runes[:kept/2]) + mark + string(runes[len(runes)-(kept+1)/2:])
	}
	return text
}
