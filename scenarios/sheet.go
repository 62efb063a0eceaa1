package scenarios

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/internal/limits"
)

// headBytes is how far into a file its header is looked for.
const headBytes = 64 << 10

var (
	errLongRow = errors.New("row too long")
	// totalLabel starts a row of column sums, which could pass for data.
	totalLabel = regexp.MustCompile(`(?i)^((grand |sub)?totals?|sum|average):?$`)
	unitWord   = regexp.MustCompile(`(?i)\b(km|kg|sats?|satellites|batches|orbits|count|units?|date|utc|yyyy)\b|[(\[].*[)\]]`)
)

// sheet reads a table as spreadsheets save it, in constant memory: in any
// encoding, with any separator, under a title, and among empty rows.
type sheet struct {
	// at is the line on which the last row began.
	at     place
	rows   *csv.Reader
	budget *rowBudget
	header header
}

// header says how a table is laid out. Its line is 0 if none was found.
type header struct {
	separator rune
	line      int
	cells     []string
	// columns has what the reader makes of each heading, which is negative if nothing.
	columns []int
	known   int
}

// openSheet reads up to the header.
func openSheet(file string, r io.Reader, columnOf func(heading string) int) (sheet, error) {
	at := place{file: file}
	text, err := plainText(r)
	if err != nil {
		return sheet{}, at.blame(named("the file", err))
	}
	buffered := bufio.NewReaderSize(text, headBytes)
	head, err := buffered.Peek(headBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return sheet{}, at.blame(err)
	}
	h, budget := findHeader(head, columnOf), &rowBudget{reader: buffered}
	return sheet{at: place{file, h.line}, rows: newRows(budget, h.separator), budget: budget, header: h}, nil
}

func newRows(r io.Reader, separator rune) *csv.Reader {
	rows := csv.NewReader(r)
	rows.Comma, rows.FieldsPerRecord, rows.LazyQuotes = separator, -1, true
	rows.TrimLeadingSpace = separator != '\t' // it would swallow empty cells
	return rows
}

// findHeader takes the row that names the most columns, under any separator.
// That passes over a title, even one that mentions a column.
func findHeader(head []byte, columnOf func(string) int) header {
	var best header
	for _, separator := range ",;\t|" {
		rows := newRows(bytes.NewReader(head), separator)
		for cells, err := rows.Read(); err == nil; cells, err = rows.Read() {
			if h := newHeader(cells, columnOf); h.known > best.known {
				h.separator = separator
				h.line, _ = rows.FieldPos(0)
				best = h
			}
			if _, err := parseNumber(cells[len(cells)/2]); err == nil && best.known > 1 && best.separator == separator {
				break // the data has begun
			}
		}
	}
	return best
}

func newHeader(cells []string, columnOf func(string) int) header {
	h := header{cells: cells, columns: make([]int, len(cells))}
	for i, cell := range cells {
		if h.columns[i] = columnOf(fromCodePage(cell)); h.columns[i] >= 0 {
			h.known++
		}
	}
	return h
}

// next returns the next row that has text, or [io.EOF]. A cell of several lines is
// refused if one of them isData, since an unclosed quote has then swallowed rows.
func (s *sheet) next(isData func(cells []string) bool) ([]string, error) {
	for s.budget.spent <= limits.FileBytes { // after that there is no telling where a row begins
		s.budget.spent = 0
		cells, err := s.rows.Read()
		if errors.Is(err, errLongRow) {
			s.at.line++
			return nil, s.at.blame(fault("row", fmt.Sprintf("is past the limit of %d bytes", limits.FileBytes), "look for a quote that is never closed"))
		} else if err != nil {
			return nil, err
		}
		if s.at.line, _ = s.rows.FieldPos(0); s.at.line > s.header.line && !s.isFiller(cells) {
			return cells, s.at.blame(s.checkShape(cells, isData))
		}
	}
	return nil, io.EOF
}

// isFiller is true of an empty row, a comment, and the header again, as in two files joined.
func (s *sheet) isFiller(cells []string) bool {
	first := trim(cells[0])
	isComment := strings.HasPrefix(first, "# ") && (len(cells) == 1 || s.header.columns[0] >= 0)
	return isComment || isFence(first) || !slices.ContainsFunc(cells, hasText) ||
		first == trim(s.header.cells[0]) && slices.Equal(cells[1:], s.header.cells[1:])
}

// isUnitsOrTotal is true of a row of sums, and of one right under the header that gives the columns' units.
func (s *sheet) isUnitsOrTotal(cells []string) bool {
	if totalLabel.MatchString(trim(cells[0])) {
		return true
	}
	row := strings.Join(cells, " ")
	return s.at.line == s.header.line+1 && unitWord.MatchString(row) && !strings.ContainsAny(row, "0123456789")
}

func hasText(cell string) bool { return strings.Trim(trim(cell), "\x00") != "" }

// checkShape catches the two slips that would shift or swallow cells unseen.
func (s *sheet) checkShape(cells []string, isData func([]string) bool) error {
	width := len(s.header.cells)
	if len(cells) > width && slices.ContainsFunc(cells[width:], hasText) {
		return fault("row", fmt.Sprintf("has %d cells under a header of %d", len(cells), width),
			"write decimals with a point, and put text that holds the separator in quotes")
	}
	for _, cell := range cells {
		_, rest, _ := strings.Cut(cell, "\n")
		for line := range strings.Lines(rest) {
			if isData(strings.Split(line, string(s.header.separator))) {
				return fault("row", "has a quote that is not closed on its line", "close it or remove it")
			}
		}
	}
	return nil
}

// rowBudget keeps an unclosed quote from reading the rest of the file into memory.
type rowBudget struct {
	reader io.Reader
	spent  int
}

func (b *rowBudget) Read(p []byte) (int, error) {
	n, err := b.reader.Read(p)
	if b.spent += n; b.spent > limits.FileBytes {
		return 0, errLongRow
	}
	return n, err
}
