package paper

import (
	"fmt"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/results/internal/chart"
)

func (c Case) tip() string { return fmt.Sprintf("case %d: %s", c.Number, c.Policy) }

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
		Series: v.byScreening(func(c Case) (float64, float64, bool) {
			return c.Simulated.Shortage.Mean, c.Model.Shortage, c.Simulated.Shortage.Mean > 0 && c.Model.Shortage > 0
		}),
	}
	agreement.Series = slices.Insert(agreement.Series, 0, diagonal(agreement.Series))

	return append(drawable(agreement, chart.Figure{
		Name: "validation-stockout", Title: "The error grows as parking orbits starve",
		Caption: "Cases whose shortage was simulated to within 5 %. Below zero the model flatters the policy.",
		X:       chart.Axis{Label: "Stock-out in the model", Unit: "% of time", Zero: true},
		Y:       chart.Axis{Label: "Error in shortage", Unit: "%", Zero: true},
		Series: v.byScreening(func(c Case) (float64, float64, bool) {
			simulated := c.Simulated.Shortage
			return 100 * c.Model.Stockout, 100 * (c.Model.Shortage/simulated.Mean - 1), c.Policy.UsesIndirect() && simulated.Margin() < 0.05*simulated.Mean
		}),
	}), v.worstFigures()...)
}

func (v Validation) byScreening(place func(Case) (x, y float64, shown bool)) []chart.Series {
	kept := chart.Series{Name: "kept", Kind: chart.Dots, Color: chart.Indigo}
	starved := chart.Series{Name: "screened out", Kind: chart.Dots, Color: chart.Amber, Marker: chart.Triangle}
	for _, c := range v.Cases {
		series := &kept
		if c.Status == Starved {
			series = &starved
		}
		if x, y, shown := place(c); shown && c.Status != Failed {
			series.Points = append(series.Points, chart.Point{X: x, Y: y, Tip: c.tip()})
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
	plane := chart.Law(chart.Axis{Label: "Stock in a plane", Unit: "satellites"}, v.Worst.Model.Plane, means(v.Worst.Simulated.Plane), chart.Indigo)
	plane.Name, plane.Title = "worst-plane", "The worst case: plane stock"
	plane.Caption = fmt.Sprintf("Of the cases kept, case %d has the stock laws that are farthest from simulation. Its failure rate is %.3g a year.",
		v.Worst.Number, v.Cases[i].FailureRatePerYear)
	if len(v.Worst.Model.Parking) == 0 {
		return []chart.Figure{plane}
	}
	parking := chart.Law(chart.Axis{Label: "Stock in a parking orbit", Unit: "batches"}, v.Worst.Model.Parking, means(v.Worst.Simulated.Parking), chart.Indigo)
	parking.Name, parking.Title = "worst-parking", "The worst case: parking stock"
	parking.Caption = fmt.Sprintf("The two laws differ by at most %s points on the chance of any set of levels.",
		short(100*totalVariation(v.Worst.Model.Parking, means(v.Worst.Simulated.Parking))))
	return []chart.Figure{plane, parking}
}

func (v Validation) approxFigures() []chart.Figure {
	total := chart.Series{Name: "total cost", Kind: chart.Dots, Color: chart.Indigo}
	shortage := chart.Series{Name: "shortage", Kind: chart.Dots, Color: chart.Purple, Marker: chart.Diamond}
	for _, c := range v.Cases {
		add := func(series *chart.Series, approx, full float64) {
			// Errors at the solver's own precision would only stretch the axis.
			if err := math.Abs(approx/full - 1); full >= smallestSolved && err > 1e-9 {
				series.Points = append(series.Points, chart.Point{X: c.FailureRatePerYear, Y: 100 * err, Tip: c.tip()})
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
			distances.Points = append(distances.Points, chart.Point{X: float64(c.Number), Y: *c.ParkingChains, Tip: c.tip()})
		}
	}
	return drawable(chart.Figure{
		Name: "parking-chains", Title: "The distance between the two parking laws", Caption: "A case whose laws are equal to the last bit is not drawn.",
		X: chart.Axis{Label: "Case", Integer: true}, Y: chart.Axis{Label: "Norm of the difference", Log: true},
		Series: []chart.Series{distances},
		Rules:  []chart.Rule{{Value: publishedParkingChains, Label: "published"}},
	})
}
