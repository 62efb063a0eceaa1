package campaign

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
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
	// Simulated means that every policy shown has been through the simulator, as in
	// a verified sweep or a mission. Otherwise every figure is the model's alone.
	Simulated bool `json:"simulated"`
	// Mission means that every figure is the simulator's, and that strategies are
	// ranked by present value.
	Mission bool `json:"mission,omitempty"`
	// Handovers are found as BreakEven is, and Probes are the values between the
	// points that were searched to place them all. Both are in rising order.
	Handovers []Handover `json:"handovers"`
	Probes    []Point    `json:"probes"`
}

// Point is the comparison at one value of each key.
type Point struct {
	Values map[string]float64 `json:"values"`
	Comparison
}

// BreakEven is a value at which the cheaper of the best direct and the best
// indirect policy changes. In a mission it may also be one at which spares give
// way to a strategy that launches, or the other way round. Where a mission plans
// ahead, it is one at which another strategy begins to be the cheapest.
type BreakEven struct {
	Key   string  `json:"key"`
	Value float64 `json:"value"`
	// Low and High are the nearest values searched on either side, or the
	// values at which the costs were found equal. In a mission they are the
	// nearest at which one is the cheaper by more than the simulations' noise.
	Low             float64 `json:"low"`
	High            float64 `json:"high"`
	TotalMUSDPerDay float64 `json:"total_musd_per_day"`
	// Below and Above are the cheaper of the two on each side.
	Below model.Strategy `json:"below"`
	Above model.Strategy `json:"above"`
	// Step means that the costs pass each other without meeting, because the key
	// is a count or a cost jumps. Below is then the cheaper up to Low, and Above
	// from Value, which is High. The cost given is that of Above there or,
	// where the first release placed the break-even, one between the two sides.
	Step bool `json:"step"`
	// PresentMUSD is there only in a mission.
	PresentMUSD float64 `json:"present_musd,omitempty"`
}

// MarshalJSON keeps the present value of a mission that costs nothing.
func (b BreakEven) MarshalJSON() ([]byte, error) {
	type plain BreakEven
	if b.TotalMUSDPerDay != 0 {
		return json.Marshal(plain(b))
	}
	return json.Marshal(struct {
		plain
		PresentMUSD float64 `json:"present_musd"`
	}{plain(b), b.PresentMUSD})
}

// Handover is a change of the cheaper strategy that is no break-even: one of the
// two has no policy on one side of it.
type Handover struct {
	Key string `json:"key"`
	// Below is the cheaper at Low, and Above at High. Both values were searched.
	Low   float64        `json:"low"`
	High  float64        `json:"high"`
	Below model.Strategy `json:"below"`
	Above model.Strategy `json:"above"`
	// AloneBelow and AloneAbove mean that the other has no policy on that side.
	AloneBelow bool `json:"alone_below"`
	AloneAbove bool `json:"alone_above"`
}

// MixRange is a range in which a hybrid that uses both channels was the cheapest
// at every value tried. Its ends are among them; one may be an end of the sweep.
type MixRange struct {
	Key  string  `json:"key"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
	// Saving is the largest seen in the range, as a share of the cost of the
	// better pure strategy, and At is the value at which it was seen.
	Saving float64 `json:"saving"`
	At     float64 `json:"at"`
	// Tried counts the values searched in the range. It is 0 where the first release found it.
	Tried int `json:"tried"`
}

// Strategies lists those that the sweep compares.
func (r SweepResult) Strategies() []model.Strategy {
	plansAhead := slices.ContainsFunc(r.Points, func(p Point) bool { return p.PlansAhead })
	return Comparison{Mission: r.Mission, PlansAhead: plansAhead}.Strategies()
}

// Answered is the sweep with all that one which the first release stored lacks.
func (r SweepResult) Answered() SweepResult {
	r.Points = slices.Clone(r.Points)
	for i, p := range r.Points {
		r.Points[i].Comparison, r.Simulated = p.Answered(), r.Simulated || p.Verified
	}
	if r.Probes == nil {
		r.Probes, r.Handovers = []Point{}, []Handover{}
		r.BreakEven = slices.Clone(r.BreakEven)
		for i, b := range r.BreakEven {
			if (scenarios.Axis{Key: b.Key}).Whole() && b.Low < b.High {
				r.BreakEven[i].Value, r.BreakEven[i].Step = b.High, true
			}
		}
	}
	return r
}

// Where names a point by its values, as --set takes them.
func (r SweepResult) Where(p Point) string {
	settings := make([]string, len(r.Keys))
	for i, key := range r.Keys {
		settings[i] = key + "=" + strconv.FormatFloat(p.Values[key], 'g', -1, 64)
	}
	return strings.Join(settings, ", ")
}
