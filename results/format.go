// Package results writes what the other packages compute: tables for people,
// JSON and CSV for programs, figures and the HTML report.
package results

import (
	"fmt"
	"strings"

	"github.com/orbitspare/orbitspare/model"
)

// Format is a way to write a result.
type Format string

// The formats. JSON and CSV keep full precision.
const (
	Table Format = "table" // for people
	JSON  Format = "json"
	CSV   Format = "csv"
)

// ParseFormat reads a format's name, in any letter case.
func ParseFormat(name string) (Format, error) {
	switch format := Format(strings.ToLower(name)); format {
	case Table, JSON, CSV:
		return format, nil
	}
	return "", &model.InputError{Key: "--format", Problem: fmt.Sprintf("%q is not a format", name), Cure: "give table, json or csv"}
}
