// Package results writes what the other packages compute: tables for people,
// JSON and CSV for programs, figures and the HTML report.
package results

import (
	"fmt"
	"io"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/render"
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

// write writes a result in one of the formats. Its JSON is the result itself.
func write[T any](w io.Writer, format Format, result T, csv, table func(T, io.Writer) error) error {
	switch format {
	case JSON:
		return render.JSON(w, result)
	case CSV:
		return csv(result, w)
	default:
		return table(result, w)
	}
}

// writeSmall is [write] for a result of a few rows. Those of its CSV begin with the header.
func writeSmall(w io.Writer, format Format, result any, csv, table [][]string) error {
	return write(w, format, result,
		func(_ any, w io.Writer) error { return render.CSV(w, csv[0], csv[1:]) },
		func(_ any, w io.Writer) error { return render.Table(w, table) })
}
