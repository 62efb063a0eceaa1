package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

const (
	// mostSlices is how many maps, or curves in one figure, stand for a whole grid.
	mostSlices = 4
	// mostNamedValues is the most values of a key that each get a tick of their own.
	mostNamedValues = 7
)

// gridFigures draws a sweep of two keys or more.
func (s sweep) gridFigures() []chart.Figure {
	if len(s.varying) == 2 {
		return []chart.Figure{s.winnerMap("strategy-map", s.Points), s.leastCosts()}
	}
	var places []string
	slicesAt := map[string][]campaign.Point{}
	for _, point := range s.Points {
		place := s.place(point, s.varying[2:])
		if slicesAt[place] == nil {
			places = append(places, place)
		}
		slicesAt[place] = append(slicesAt[place], point)
	}
	var figures []chart.Figure
	for i, place := range spread(places, mostSlices) {
		f := s.winnerMap(fmt.Sprintf("strategy-map-%d", i+1), slicesAt[place])
		f.Caption = fmt.Sprintf("At %s, one of %d such slices of the grid. %s", place, len(places), f.Caption)
		f.SeriesAre.Label = place
		figures = append(figures, f)
	}
	for i, key := range s.varying {
		figures = append(figures, s.winsAlong(fmt.Sprintf("wins-%d", i+1), key))
	}
	return figures
}

// spread picks at most so many items, evenly, the first and the last among them.
func spread[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	picked := make([]T, most)
	for i := range picked {
		picked[i] = items[(i*(len(items)-1)+(most-1)/2)/(most-1)]
	}
	return picked
}

// byWinner has an empty series for each strategy, and a last one for none.
func (s sweep) byWinner(kind chart.Kind) (all []chart.Series, index func(model.Strategy) int) {
	strategies := s.strategies
	for _, strategy := range strategies {
		all = append(all, chart.ForStrategy(strategy, kind, nil))
	}
	all = append(all, chart.Series{Name: "no policy", Kind: kind, Color: chart.Silver})
	return all, func(strategy model.Strategy) int {
		if i := slices.Index(strategies, strategy); i >= 0 {
			return i
		}
		return len(strategies)
	}
}

// gridAxis ticks each of a key's values, if they are few.
func (s sweep) gridAxis(key string) chart.Axis {
	axis := s.axis(key)
	if values := s.values(key); len(values) <= mostNamedValues {
		axis.Ticks = values
	}
	return axis
}

func (s sweep) winnerMap(name string, points []campaign.Point) chart.Figure {
	across, up := s.varying[0], s.varying[1]
	cells, index := s.byWinner(chart.Cells)
	for _, point := range points {
		cell := chart.Point{X: point.Values[across], Y: point.Values[up], Tip: point.Failure}
		if best := analysis.Winner(point); best != nil {
			cost, margin := figure(render.ObjectiveOf(best)), marginAt(point)
			cell.Label, cell.Tint = capital(point.Cheapest[:1])+" "+cost+"\n"+roughMarginAt(point), marginTint(point)
			cell.Tip = cost + " " + s.basis.Amount + "\n" + "margin: " + cmp.Or(margin, "no other choice") + "\n" + symbols(best.Policy)
		}
		i := index(point.Cheapest)
		cells[i].Points = append(cells[i].Points, cell)
	}
	f := chart.Figure{
		Name: name, Title: "The strategy to take", X: s.gridAxis(across), Y: s.gridAxis(up), Series: cells,
		Caption: "Where there is room, a cell gives the cost in " + s.basis.Amount + ", and under it the margin. " + marginTerm +
			" The palest cells win by under 1 %, the next by under 5 % and under 20 %, and the strongest by more.",
	}
	if slices.Contains(s.strategies, model.Hybrid) {
		f.Caption += " A hybrid wins only where it makes real use of both channels."
	}
	return f
}

// roughMarginAt is short enough for a cell.
func roughMarginAt(p campaign.Point) string {
	if share, _ := analysis.WinMargin(p); share >= 0.1 {
		return fmt.Sprintf("%.0f\u00a0%%", 100*share)
	}
	return marginAt(p)
}

// marginTint is the paler the closer the win.
func marginTint(p campaign.Point) float64 {
	switch share, known := analysis.WinMargin(p); {
	case !known || share >= 0.2:
		return 0
	case share >= 0.05:
		return 0.35
	case share >= 0.01:
		return 0.6
	default:
		return 0.82
	}
}

// leastCosts runs along the key with more values, at a few values of the other.
func (s sweep) leastCosts() chart.Figure {
	keys := slices.Clone(s.varying)
	slices.SortStableFunc(keys, func(a, b string) int { return cmp.Compare(len(s.values(b)), len(s.values(a))) })
	across, held := keys[0], keys[1]
	f := chart.Figure{
		Name: "least-cost", Title: "The least cost", X: s.axis(across), Y: objectiveAxis(s.basis),
		Caption: "The cost of whichever strategy wins.", SeriesAre: KeyAxis(held),
	}
	colors := [mostSlices]chart.Color{chart.Indigo, chart.Purple, chart.Grey, chart.Black}
	for i, value := range spread(s.values(held), mostSlices) {
		series := chart.Series{
			Name: s.brief(value), Kind: chart.LineDots, Color: colors[i], Dash: chart.Dash(i), Marker: chart.Marker(i),
		}
		for _, at := range s.where(func(p campaign.Point) bool { return p.Values[held] == value }) {
			point := chart.Point{X: at.Values[across], Y: math.NaN()}
			if best := analysis.Winner(at); best != nil {
				point.Y, point.Tip = render.ObjectiveOf(best), string(at.Cheapest)+": "+symbols(best.Policy)
			}
			series.Points = append(series.Points, point)
		}
		f.Series = append(f.Series, series)
	}
	f.Y.Log = f.X.Log && spansDecade(f.Series)
	return f
}

// winsAlong sums up the whole grid along one key.
func (s sweep) winsAlong(name, key string) chart.Figure {
	stacks, index := s.byWinner(chart.Stack)
	shares := analysis.WinShares(s.Points, key)
	for _, value := range s.values(key) {
		for strategy, share := range shares[value] {
			stack := &stacks[index(strategy)]
			stack.Points = append(stack.Points, chart.Point{X: value, Y: 100 * share})
		}
	}
	return chart.Figure{
		Name: name, Title: "Wins by " + keyWords(key), Caption: "Over all values of the other keys.",
		X: s.gridAxis(key), Y: chart.Axis{Label: "Share of points won", Unit: "%"}, Series: stacks,
	}
}
