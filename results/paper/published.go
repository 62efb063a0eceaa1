package paper

import (
	"github.com/orbitspare/orbitspare/model"
)

// This file holds every figure that is taken from the paper. Each is only ever
// shown beside a computed one.

// publishedErrors is the table "Error between proposed method and simulation results".
var publishedErrors = map[string]MeanAndP95{
	"plane_mean":   {Mean: 0.009e-2, P95: 0.023e-2},
	"parking_mean": {Mean: 0.309e-2, P95: 0.776e-2},
	"shortage":     {Mean: 0.151e-2, P95: 0.545e-2},
	"stockout":     {Mean: 0.023e-2, P95: 0.092e-2},
}

const (
	// publishedApproxError bounds the difference between approx and full on every figure.
	publishedApproxError = 0.05e-2
	// publishedSpeedUp is the time of the full model over that of the approximation.
	publishedSpeedUp = 20
	// publishedParkingChains is the distance between the two parking chains' laws, "about".
	publishedParkingChains = 1e-14
	// publishedBreakEven is beta*, at which direct and indirect cost the same.
	publishedBreakEven = 0.38
)

// publishedRow is a row of the table "Summary of results for representative scenarios".
type publishedRow struct {
	// Policy is not printed in the paper. It was recovered by matching the row.
	Policy             model.Policy
	Cost               model.Cost
	Shortage, Stockout float64
}

// The rows of the two pure strategies.
var (
	publishedDirect = publishedRow{
		Policy: model.Policy{Direct: model.Reorder{ReorderPoint: 39, OrderSize: 2}},
		Cost:   model.Cost{Total: 0.9547, Build: 0.1094, Hold: 0.0246, Launch: 0.8207}, Shortage: 0.0591,
	}
	publishedIndirect = publishedRow{
		Policy: model.Policy{
			Indirect: model.Reorder{ReorderPoint: 40, OrderSize: 4},
			Parking:  model.Parking{Orbits: 1, AltitudeKm: 737.5, ReorderPoint: 2, OrderSize: 23},
		},
		Cost:     model.Cost{Total: 0.4479, Build: 0.1082, Hold: 0.1507, Launch: 0.1575, Transfer: 0.0316},
		Shortage: 0.2387, Stockout: 0.0286,
	}
)

// publishedBaseline has the hybrid last. The paper prints the indirect row for
// it, and says that its direct channel is all but unused, as it is with any
// reorder point this low.
func publishedBaseline() []publishedRow {
	hybrid := publishedIndirect
	hybrid.Policy.Direct = model.Reorder{ReorderPoint: 25, OrderSize: 2}
	return []publishedRow{publishedDirect, publishedIndirect, hybrid}
}

// rowFor is an evaluation as a row of that table.
func rowFor(e model.Evaluation) publishedRow {
	return publishedRow{Policy: e.Policy, Cost: e.Cost, Shortage: e.Shortage, Stockout: e.Stockout}
}

// printed is the row's figures as the paper prints them: the total, the four
// parts of it, the shortage and the stock-out.
func (row publishedRow) printed() []string {
	var cells []string
	for _, value := range []float64{row.Cost.Total, row.Cost.Build, row.Cost.Hold, row.Cost.Launch, row.Cost.Transfer, row.Shortage, row.Stockout} {
		cells = append(cells, fourDecimals(value))
	}
	if !row.Policy.UsesIndirect() {
		cells[4], cells[6] = "", "" // no transfers, and no stock to run out of
	}
	return cells
}
