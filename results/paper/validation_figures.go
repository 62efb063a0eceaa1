package paper

import (
	"fmt"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/results/internal/chart"
)

func caseTip(c Case) string { return fmt.Sprintf("case %d: %s", c.Number, c.Policy) }

// drawable drops series without points, and figures without series.
func drawable(all ...chart.Figure) []chart.Figure {
	for i := range all {
		all[i].Series = slices.DeleteFunc(all[i].Series, func(s chart.Series) bool { return len(s.Points) == 0 })
	}
	return slices.DeleteFunc(all, func(f chart.Figure) bool { return len(f.Series) == 0 })
}

func (v Validation) simulationFigures() []chart.Figure {
	agreement := chart.Figure{
		Name: "validation-shortage", Title: "Shortage, model against simulation",
		Caption: "Each mark is a case. On the line, the two agree. Cases in which the simulation met no shortage are not drawn.",
		X:       chart.Axis{Label: "Simulated shortage", Unit: "satellites per plane", Log: true},
		Y:       chart.Axis{Label: "Model", Unit: "satellites per plane", Log: true},
		Series: v.byScreening(func(c Case) (chart.Point, bool) {
			return chart.Point{X: c.Simulated.Shortage.Mean, Y: c.Model.Shortage}, c.Simulated.Shortage.Mean > 0 && c.Model.Shortage > 0
		}),
	}
	agreement.Series = slices.Insert(agreement.Series, 0, diagonal(agreement.Series))

	return append(drawable(agreement, chart.Figure{
		Name: "validation-stockout", Title: "Error in shortage against stock-out",
		Caption: "Cases whose shortage was simulated to within 5 %, with their 95 % intervals. Below zero the model flatters the policy.",
		X:       chart.Axis{Label: "Stock-out in the model", Unit: "% of time", Zero: true},
		Y:       chart.Axis{Label: "Error in shortage", Unit: "%", Zero: true},
		Rules:   []chart.Rule{{Value: 0}},
		Series: v.byScreening(func(c Case) (chart.Point, bool) {
			simulated := c.Simulated.Shortage
			errorAt := func(truth float64) float64 { return 100 * (c.Model.Shortage/truth - 1) }
			return chart.Point{X: 100 * c.Model.Stockout, Y: errorAt(simulated.Mean), Low: errorAt(simulated.High), High: errorAt(simulated.Low)},
				c.Policy.UsesIndirect() && simulated.Margin() < 0.05*simulated.Mean
		}),
	}), v.worstFigures()...)
}

func (v Validation) byScreening(place func(Case) (point chart.Point, shown bool)) []chart.Series {
	kept := chart.Series{Name: "kept", Kind: chart.Dots, Color: chart.Indigo}
	starved := chart.Series{Name: "screened out", Kind: chart.Dots, Color: chart.Amber, Marker: chart.Triangle}
	for _, c := range v.Cases {
		series := &kept
		if c.Status == Starved {
			series = &starved
		}
		if point, shown := place(c); shown && c.Status != Failed {
			point.Tip = caseTip(c)
			series.Points = append(series.Points, point)
		}
	}
	return []chart.Series{kept, starved}
}

func diagonal(over []chart.Series) chart.Series {
	line := chart.Series{Kind: chart.Line, Color: chart.Grey}
	low, high := math.Inf(1), math.Inf(-1)
	for _, series := range over {
		for _, point := range series.Points {
			low, high = min(low, point.X), max(high, point.X)
		}
	}
	if low < high {
		line.Points = []chart.Point{{X: low, Y: low}, {X: high, Y: high}}
	}
	return line
}

func (v Validation) worstFigures() []chart.Figure {
	i := slices.IndexFunc(v.Cases, func(c Case) bool { return v.Worst != nil && c.Number == v.Worst.Number })
	if i < 0 {
		return nil
	}
	plane := lawFigure(chart.Axis{Label: "Plane stock", Unit: "satellites"}, v.Worst.Model.Plane, v.Worst.Simulated.Plane)
	plane.Name, plane.Title = "worst-plane", "The worst case: plane stock"
	plane.Caption = fmt.Sprintf("Of the cases kept, case %d has the stock laws that are farthest from simulation, beyond its noise. Its failure rate is %.3g a year.",
		v.Worst.Number, v.Cases[i].FailureRatePerYear)
	if len(v.Worst.Model.Parking) == 0 {
		return []chart.Figure{plane}
	}
	parking := lawFigure(chart.Axis{Label: "Parking stock", Unit: "batches"}, v.Worst.Model.Parking, v.Worst.Simulated.Parking)
	parking.Name, parking.Title = "worst-parking", "The worst case: parking stock"
	parking.Caption = fmt.Sprintf("The two laws differ by at most %s points on the chance of any set of levels.",
		twoDigits(100*totalVariation(v.Worst.Model.Parking, meansOf(v.Worst.Simulated.Parking))))
	return []chart.Figure{plane, parking}
}

func lawFigure(x chart.Axis, modelled []float64, simulated []simulate.Estimate) chart.Figure {
	figure := chart.Law(x, modelled, meansOf(simulated), chart.Indigo)
	dots := figure.Series[1].Points
	for i, dot := range dots {
		if count := int(dot.X); count < len(simulated) {
			dots[i].Low, dots[i].High = simulated[count].Low, simulated[count].High
		}
	}
	return figure
}

func (v Validation) approxFigures() []chart.Figure {
	total := chart.Series{Name: "total cost", Kind: chart.Dots, Color: chart.Indigo}
	shortage := chart.Series{Name: "shortage", Kind: chart.Dots, Color: chart.Purple, Marker: chart.Diamond}
	for _, c := range v.Cases {
		add := func(series *chart.Series, approx, full float64) {
			// Errors at the solver's own precision would only stretch the axis.
			if err := math.Abs(approx/full - 1); full >= smallestSolved && err > 1e-9 {
				series.Points = append(series.Points, chart.Point{X: c.FailureRatePerYear, Y: 100 * err, Tip: caseTip(c)})
			}
		}
		if c.Full != nil && c.Approx != nil {
			add(&total, c.Approx.Total, c.Full.Total)
			add(&shortage, c.Approx.Shortage, c.Full.Shortage)
		}
	}
	return drawable(chart.Figure{
		Name: "approx-error", Title: "What the approximation costs in accuracy", Caption: "Each mark is a case that passes the screening.",
		X:      chart.Axis{Label: "Failure rate", Unit: "per satellite and year", Zero: true},
		Y:      chart.Axis{Label: "Error against full", Unit: "%", Log: true},
		Series: []chart.Series{total, shortage},
		Rules:  []chart.Rule{{Value: 100 * publishedApproxError, Label: "published bound"}},
	})
}

func (v Validation) parkingFigures() []chart.Figure {
	distances := chart.Series{Kind: chart.Dots, Color: chart.Indigo}
	for _, c := range v.Cases {
		if c.ParkingChains != nil && *c.ParkingChains > 0 {
			distances.Points = append(distances.Points, chart.Point{X: float64(c.Number), Y: *c.ParkingChains, Tip: caseTip(c)})
		}
	}
	return drawable(chart.Figure{
		Name: "parking-chains", Title: "The distance between the two parking laws", Caption: "A case whose laws are equal to the last bit is not drawn.",
		X: chart.Axis{Label: "Case", Integer: true}, Y: chart.Axis{Label: "Norm of the difference", Log: true},
		Series: []chart.Series{distances},
		Rules:  []chart.Rule{{Value: publishedParkingChains, Label: "published"}},
	})
}
