package results

import (
	"io"

	"github.com/orbitspare/orbitspare/results/internal/render"
	"github.com/orbitspare/orbitspare/scenarios"
)

// WriteBuiltins lists scenarios by name and summary.
func WriteBuiltins(w io.Writer, format Format, builtins []scenarios.Builtin) error {
	rows := make([][]string, len(builtins))
	for i, builtin := range builtins {
		rows[i] = []string{builtin.Name, builtin.Summary}
	}
	switch format {
	case JSON:
		return render.JSON(w, builtins)
	case CSV:
		return render.CSV(w, []string{"name", "summary"}, rows)
	default:
		return render.Table(w, rows)
	}
}
