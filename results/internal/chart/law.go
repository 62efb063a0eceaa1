package chart

// visibleMass is the least probability that a linear axis can show.
const visibleMass = 5e-4

// Law draws a probability law, indexed by count, as bars, with the simulated
// law laid over it as dots unless that is nil. Tails too thin to see are left
// out. The caller adds the name, title and caption.
func Law(x Axis, modelled, simulated []float64, color Color) Figure {
	x.Integer = true
	first, last := Support(modelled, simulated)
	if last-first < 2 { // a lone bar would fill the plot
		first, last = max(0, first-2), last+1
	}
	figure := Figure{
		X: x, Y: Axis{Label: "Probability", Zero: true},
		Series: []Series{{Name: "model", Kind: Bars, Color: color.Tint(0.35), Points: LawPoints(modelled, first, last)}},
	}
	if simulated != nil {
		figure.Series = append(figure.Series, Series{Name: "simulation", Kind: Dots, Points: LawPoints(simulated, first, last)})
	}
	return figure
}

// Support is the range of counts outside which none of the laws can be seen.
func Support(laws ...[]float64) (first, last int) {
	first = -1
	for _, law := range laws {
		for count, mass := range law {
			if mass < visibleMass {
				continue
			}
			if first < 0 || count < first {
				first = count
			}
			last = max(last, count)
		}
	}
	if first < 0 { // spread so thin that every count is faint
		for _, law := range laws {
			last = max(last, len(law)-1)
		}
	}
	return max(first, 0), last
}

// LawPoints has a point for each count from first to last.
func LawPoints(law []float64, first, last int) []Point {
	points := make([]Point, 0, last-first+1)
	for count := first; count <= last; count++ {
		point := Point{X: float64(count)}
		if count < len(law) {
			point.Y = law[count]
		}
		points = append(points, point)
	}
	return points
}
