package report

import (
	"context"
	"fmt"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/results/internal/chart"
)

// quick is the scenario with the fast method in place of the full one. They
// agree far beyond what a report shows, and a report needs some forty solves.
func quick(s model.Scenario) model.Scenario {
	if s.Solver.Method == model.Full {
		s.Solver.Method = model.Fast
	}
	return s
}

// lawFigures draws a plane's stock and, with parking orbits, their stock and the
// demand on them. It lays the simulated laws over the model's where there are any.
func lawFigures(ctx context.Context, s model.Scenario, p model.Policy, simulated simulate.Laws) ([]chart.Figure, error) {
	e, err := model.Evaluate(ctx, quick(s), p)
	if err != nil {
		return nil, err
	}
	law := func(name, title, caption string, x chart.Axis, modelled []float64, measured []simulate.Estimate) chart.Figure {
		var means []float64
		for _, estimate := range measured {
			means = append(means, estimate.Mean)
		}
		f := chart.Law(x, modelled, means, chart.StrategyColor(e.Strategy))
		f.Name, f.Title, f.Caption = name, title, caption
		if means != nil {
			f.Caption += " Dots are the simulation, with 95\u00a0% intervals where they are wide enough to see."
			for i, point := range f.Series[1].Points {
				if count := int(point.X); count < len(measured) {
					f.Series[1].Points[i].Low, f.Series[1].Points[i].High = measured[count].Low, measured[count].High
				}
			}
		}
		return f
	}

	size := s.Constellation.SatsPerPlane
	plane := law("plane-stock", "Satellites in a plane",
		fmt.Sprintf("The share of time at each level. With fewer than %d a plane is short; any more are spares.", size),
		chart.Axis{Label: "Plane stock", Unit: "satellites"}, e.Laws.Plane, simulated.Plane)
	plane.X.Reach = float64(max(0, size-2))
	plane.Rules = []chart.Rule{{Vertical: true, Value: float64(size) - 0.5, Label: fmt.Sprintf("short of %d", size), Before: true}}
	if !p.UsesIndirect() {
		return []chart.Figure{plane}, nil
	}
	batch := "batches of " + counted(p.Indirect.OrderSize, "satellite", "satellites")
	return []chart.Figure{
		plane,
		law("parking-stock", "Stock in a parking orbit", "The share of time at each level. At 0 the orbit is out of stock.",
			chart.Axis{Label: "Parking stock", Unit: batch}, e.Laws.Parking, simulated.Parking),
		law("demand", "What a plane asks for", "The share of contacts at which a plane asks for each number of batches.",
			chart.Axis{Label: "Demand at a contact", Unit: batch}, e.Laws.Demand, simulated.Demand),
	}, nil
}
