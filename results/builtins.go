package results

import (
	"io"

	"github.com/orbitspare/orbitspare/scenarios"
)

// WriteBuiltins lists scenarios by name and summary.
func WriteBuiltins(w io.Writer, format Format, builtins []scenarios.Builtin) error {
	rows := [][]string{{"name", "summary"}}
	for _, builtin := range builtins {
		rows = append(rows, []string{builtin.Name, builtin.Summary})
	}
	return writeSmall(w, format, builtins, rows, rows[1:])
}
