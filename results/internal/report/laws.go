package report

import (
	"fmt"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// lawFigures draws a plane's stock and, with parking orbits, their stock and the
// demand on them. It lays the simulated laws over the model's, and a mission has them alone.
func lawFigures(s model.Scenario, e model.Evaluation, laws model.Laws, simulated simulate.Laws) []chart.Figure {
	if len(laws.Plane)+len(simulated.Plane) == 0 {
		return nil
	}
	law := func(name, title, caption string, x chart.Axis, modelled []float64, measured []simulate.Estimate) chart.Figure {
		var means []float64
		for _, estimate := range measured {
			means = append(means, estimate.Mean)
		}
		if !render.BasisOf(&e).Modelled {
			f := chart.Law(x, means, nil, chart.StrategyColor(e.Strategy))
			f.Name, f.Title, f.Caption, f.Series[0].Name = name, title, caption+" This is over the whole mission.", "simulation"
			return f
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
		chart.Axis{Label: "Plane stock", Unit: "satellites"}, laws.Plane, simulated.Plane)
	plane.X.Reach = float64(max(0, size-2))
	plane.Rules = []chart.Rule{{Vertical: true, Value: float64(size) - 0.5, Label: fmt.Sprintf("short of %d", size), Before: true}}
	if !e.Policy.UsesIndirect() {
		return []chart.Figure{plane}
	}
	batch := "batches of " + counted(e.Policy.Indirect.OrderSize, "satellite", "satellites")
	return []chart.Figure{
		plane,
		law("parking-stock", "Stock in a parking orbit", "The share of time at each level. At 0 the orbit is out of stock.",
			chart.Axis{Label: "Parking stock", Unit: batch}, laws.Parking, simulated.Parking),
		law("demand", "What a plane asks for", "The share of contacts at which a plane asks for each number of batches.",
			chart.Axis{Label: "Demand at a contact", Unit: batch}, laws.Demand, simulated.Demand),
	}
}
