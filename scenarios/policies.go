package scenarios

import (
	"errors"
	"io"
	"strings"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

// PolicyReader reads a table of policies, one to a row, in constant memory. It
// takes the encodings, separators and number formats that spreadsheets save.
type PolicyReader struct {
	sheet
	skipped int

	keyColumns []keyColumn
	// row is the cells of the last policy.
	row []string
}

// NewPolicyReader reads up to the header. The file's name is used in messages.
func NewPolicyReader(file string, r io.Reader) (*PolicyReader, error) {
	s, err := openSheet(file, r, func(heading string) int { return int(findVariable(heading)) })
	if err != nil {
		return nil, err
	}
	if err := checkVariables(s.header); err != nil {
		return nil, s.at.blame(err)
	}
	keyColumns, err := keyColumnsOf(s.header.cells)
	if err != nil {
		return nil, s.at.blame(err)
	}
	return &PolicyReader{sheet: s, keyColumns: keyColumns}, nil
}

func checkVariables(h header) error {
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
		cells, err := r.next(r.isPolicy)
		if err != nil {
			return model.Policy{}, err
		}
		v := r.variablesOf(cells)
		if r.isUnitsOrTotal(cells) || v.given == [variable.Count]bool{} {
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

func (r *PolicyReader) isPolicy(cells []string) bool {
	v := r.variablesOf(cells)
	policy, err := v.policy()
	return err == nil && policy != model.Policy{}
}

func (r *PolicyReader) variablesOf(cells []string) variables {
	var v variables
	for i, index := range r.header.columns {
		if index < 0 || i >= len(cells) {
			continue
		}
		if cell, id := cleanCell(cells[i]), variable.ID(index); cell != "" {
			number, err := parseCell(cell, r.header.separator, id == variable.Altitude)
			v.set(id, number, err)
		}
	}
	return v
}
