package campaign

import (
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/model"
)

// SweepResult is what a sweep found. It survives a round trip through JSON.
type SweepResult struct {
	// Keys are the scenario keys that vary; the last changes fastest in Points.
	Keys []string `json:"keys"`
	// Points lacks those that an interrupted sweep did not reach.
	Points []Point `json:"points"`
	// BreakEven and MixRanges are found on a finished sweep of one key, and
	// are in rising order.
	BreakEven []BreakEven `json:"break_even"`
	MixRanges []MixRange  `json:"mix_ranges"`
	// Planned is the number of points in the grid.
	Planned int `json:"planned"`
	// Interrupted means that points may be missing, and that those present
	// have not all been offered their neighbours' winners.
	Interrupted bool `json:"interrupted"`
}

// Point is the comparison at one value of each key.
type Point struct {
	Values map[string]float64 `json:"values"`
	Comparison
}

// BreakEven is a value at which the best direct and the best indirect policy
// cost the same.
type BreakEven struct {
	Key   string  `json:"key"`
	Value float64 `json:"value"`
	// Low and High are the nearest values searched on either side, or the
	// values at which the costs were found equal.
	Low             float64 `json:"low"`
	High            float64 `json:"high"`
	TotalMUSDPerDay float64 `json:"total_musd_per_day"`
	// Below and Above are the cheaper of the two on each side.
	Below model.Strategy `json:"below"`
	Above model.Strategy `json:"above"`
}

// MixRange is a range in which a hybrid that uses both channels is the cheapest.
// Its ends are values that were searched; one may be an end of the sweep.
type MixRange struct {
	Key  string  `json:"key"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
	// Saving is the largest seen in the range, as a share of the cost of the
	// better pure strategy, and At is the value at which it was seen.
	Saving float64 `json:"saving"`
	At     float64 `json:"at"`
}

// Where names a point by its values, as --set takes them.
func (r SweepResult) Where(p Point) string {
	settings := make([]string, len(r.Keys))
	for i, key := range r.Keys {
		settings[i] = key + "=" + strconv.FormatFloat(p.Values[key], 'g', -1, 64)
	}
	return strings.Join(settings, ", ")
}
