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
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

// headBytes is how far into a file its header is looked for.
const headBytes = 64 << 10

var (
	errLongRow = errors.New("row too long")
	// totalLabel starts a row of column sums, which could pass for a policy.
	totalLabel = regexp.MustCompile(`(?i)^((grand |sub)?totals?|sum|average):?$`)
	unitWord   = regexp.MustCompile(`(?i)\b(km|kg|sats?|satellites|batches|orbits|count|units?)\b|[(\[].*[)\]]`)
)

// PolicyReader reads a table of policies, one to a row, in constant memory. It
// takes the encodings, separators and number formats that spreadsheets save.
type PolicyReader struct {
	at      place
	rows    *csv.Reader
	budget  *rowBudget
	header  header
	skipped int

	keyColumns []keyColumn
	// row is the cells of the last policy.
	row []string
}

// header says how a table is laid out.
type header struct {
	separator rune
	line      int
	cells     []string
	// columns has the variable of each column, or noVariable.
	columns []variable.ID
	known   int
}

// NewPolicyReader reads up to the header. The file's name is used in messages.
func NewPolicyReader(file string, r io.Reader) (*PolicyReader, error) {
	at := place{file: file}
	text, err := plainText(r)
	if err != nil {
		return nil, at.blame(named("the file", err))
	}
	buffered := bufio.NewReaderSize(text, headBytes)
	head, err := buffered.Peek(headBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, at.blame(err)
	}
	h, err := findHeader(head)
	if at.line = h.line; err != nil {
		return nil, at.blame(err)
	}
	keyColumns, err := keyColumnsOf(h.cells)
	if err != nil {
		return nil, at.blame(err)
	}
	budget := &rowBudget{reader: buffered}
	return &PolicyReader{at: at, rows: newRows(budget, h.separator), budget: budget, header: h, keyColumns: keyColumns}, nil
}

func newRows(r io.Reader, separator rune) *csv.Reader {
	rows := csv.NewReader(r)
	rows.Comma, rows.FieldsPerRecord, rows.LazyQuotes = separator, -1, true
	rows.TrimLeadingSpace = separator != '\t' // it would swallow empty cells
	return rows
}

// findHeader takes the row that names the most variables, under any separator.
// That passes over a title, even one that mentions a variable.
func findHeader(head []byte) (header, error) {
	var best header
	for _, separator := range ",;\t|" {
		rows := newRows(bytes.NewReader(head), separator)
		for cells, err := rows.Read(); err == nil; cells, err = rows.Read() {
			if h := newHeader(cells); h.known > best.known {
				h.separator = separator
				h.line, _ = rows.FieldPos(0)
				best = h
			}
			if _, err := parseNumber(cells[len(cells)/2]); err == nil && best.known > 1 && best.separator == separator {
				break // the data has begun
			}
		}
	}
	return best, best.check()
}

func newHeader(cells []string) header {
	h := header{cells: cells, columns: make([]variable.ID, len(cells))}
	for i, cell := range cells {
		if h.columns[i] = findVariable(fromCodePage(cell)); h.columns[i] != noVariable {
			h.known++
		}
	}
	return h
}

func (h header) check() error {
	if h.known == 0 {
		return fault("header", "none found", "start with a row that names the columns, such as r_d,q_d or "+strings.Join(symbolsIn(variable.Steady), ","))
	}
	var given [variable.Count]bool
	var problems []error
	for _, index := range h.columns {
		if index < 0 {
			continue
		}
		if given[index] {
			problems = append(problems, fault(variableNames[index], "has two columns", "keep one of them"))
		}
		given[index] = true
	}
	return errors.Join(append(problems, missing(given)...)...)
}

// Read returns the next policy, or [io.EOF]. After a bad row, whose error wraps
// a [model.InputError], reading can go on.
func (r *PolicyReader) Read() (model.Policy, error) {
	for {
		cells, err := r.nextRow()
		if err != nil {
			return model.Policy{}, err
		}
		if r.at.line <= r.header.line || r.isFiller(cells) {
			continue
		}
		if err := r.checkShape(cells); err != nil {
			return model.Policy{}, r.at.blame(err)
		}
		v := r.variablesOf(cells)
		if r.isUnits(cells) || totalLabel.MatchString(trim(cells[0])) || v.given == [variable.Count]bool{} {
			r.skipped++
			continue
		}
		r.row = cells
		policy, err := v.policy()
		return policy, r.at.blame(err)
	}
}

// Line is the line of the file on which the last row began.
func (r *PolicyReader) Line() int { return r.at.line }

// Skipped counts the rows so far that had text but no policy: notes, units and totals.
func (r *PolicyReader) Skipped() int { return r.skipped }

func (r *PolicyReader) nextRow() ([]string, error) {
	if r.budget.spent > limits.FileBytes {
		return nil, io.EOF // there is no telling where the next row begins
	}
	r.budget.spent = 0
	cells, err := r.rows.Read()
	if errors.Is(err, errLongRow) {
		r.at.line++
		return nil, r.at.blame(fault("row", fmt.Sprintf("is past the limit of %d bytes", limits.FileBytes), "look for a quote that is never closed"))
	}
	if err == nil {
		r.at.line, _ = r.rows.FieldPos(0)
	}
	return cells, err
}

// isFiller is true of an empty row, a comment, and the header again, as in two files joined.
func (r *PolicyReader) isFiller(cells []string) bool {
	first := trim(cells[0])
	isComment := strings.HasPrefix(first, "# ") && (len(cells) == 1 || r.header.columns[0] >= 0)
	return isComment || isFence(first) || !slices.ContainsFunc(cells, hasText) ||
		first == trim(r.header.cells[0]) && slices.Equal(cells[1:], r.header.cells[1:])
}

// isUnits is true of a row right under the header that gives the columns' units.
func (r *PolicyReader) isUnits(cells []string) bool {
	if r.at.line != r.header.line+1 {
		return false
	}
	row := strings.Join(cells, " ")
	return unitWord.MatchString(row) && !strings.ContainsAny(row, "0123456789")
}

func hasText(cell string) bool { return strings.Trim(trim(cell), "\x00") != "" }

// checkShape catches the two slips that would shift or swallow cells unseen.
func (r *PolicyReader) checkShape(cells []string) error {
	width := len(r.header.cells)
	if len(cells) > width && slices.ContainsFunc(cells[width:], hasText) {
		return fault("row", fmt.Sprintf("has %d cells under a header of %d", len(cells), width),
			"write decimals with a point, and put text that holds the separator in quotes")
	}
	for _, cell := range cells {
		if _, rest, found := strings.Cut(cell, "\n"); found && r.holdsRow(rest) {
			return fault("row", "has a quote that is not closed on its line", "close it or remove it")
		}
	}
	return nil
}

// holdsRow reports whether a line of the text reads as a policy.
func (r *PolicyReader) holdsRow(text string) bool {
	for line := range strings.Lines(text) {
		v := r.variablesOf(strings.Split(line, string(r.header.separator)))
		if policy, err := v.policy(); err == nil && policy != (model.Policy{}) {
			return true
		}
	}
	return false
}

func (r *PolicyReader) variablesOf(cells []string) variables {
	var v variables
	for i, index := range r.header.columns {
		if index < 0 || i >= len(cells) {
			continue
		}
		if cell := cleanCell(cells[i]); cell != "" {
			number, err := parseCell(cell, r.header.separator, index == variable.Altitude)
			v.set(index, number, err)
		}
	}
	return v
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
