package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// mostClauses is how many stretches or crossings a sentence can bear.
const mostClauses = 4

func (s sweep) ends(stretch []campaign.Point) (from, to float64) {
	return stretch[0].Values[s.varying[0]], stretch[len(stretch)-1].Values[s.varying[0]]
}

func (s sweep) stretchesInWords() string {
	stretches := analysis.Stretches(s.tried)
	if len(stretches) == 1 {
		return s.winsInWords()
	}
	if len(stretches) > mostClauses {
		won := analysis.Wins(s.tried)
		var winners []string
		for _, strategy := range append(slices.Clone(s.strategies), "") {
			if won[strategy] > 0 {
				winners = append(winners, cmp.Or(string(strategy), "none"))
			}
		}
		return sentence("As %s rises, the strategy to take changes %d times, between %s", keyWords(s.varying[0]), len(stretches)-1, list(winners))
	}
	clauses := render.Each(stretches, func(stretch []campaign.Point) string {
		return cmp.Or(string(stretch[0].Cheapest), "none") + " " + s.stretchWords(s.ends(stretch))
	})
	return sentence("As %s rises, take %s", keyWords(s.varying[0]), list(clauses))
}

func (s sweep) crossingsInWords() []string {
	changes := render.ChangesInWords(s.SweepResult)
	texts := slices.Concat(changes[:min(len(changes), mostClauses)]...)
	for _, mix := range s.MixRanges[:min(len(s.MixRanges), mostClauses)] {
		text := "A true mix of both channels is the cheapest " + s.stretchWords(mix.From, mix.To)
		if mix.Saving > 0 {
			text += fmt.Sprintf(", by up to %s (at %s)", percent(mix.Saving), s.brief(mix.At))
		}
		texts = append(texts, text+".", render.TriedInWords(mix))
	}
	if max(len(changes), len(s.MixRanges)) > mostClauses {
		texts = append(texts, "There are more in break_even.csv.")
	}
	if len(texts) == 0 {
		return nil
	}
	return []string{strings.Join(texts, " ")}
}

func (s sweep) stretchesTable() page.Table {
	table := page.Table{
		Title: "The strategy to take", Header: []string{"Strategy", "From", "To", "Values tried", "Cost (" + s.basis.Amount + ")", "Launches a year", "Limits that bind throughout"},
		Note: "From and to are values of " + s.varying[0] + " that were searched. The strategy won at every value tried between them.",
	}
	stretches := analysis.Stretches(s.tried)
	for _, stretch := range stretches[:min(len(stretches), mostRows)] {
		from, to := s.ends(stretch)
		table.Rows = append(table.Rows, []string{
			capital(cmp.Or(stretch[0].Cheapest, "none")), s.brief(from), s.brief(to), strconv.Itoa(len(stretch)),
			span(stretch, render.ObjectiveOf), span(stretch, analysis.LaunchesPerYear),
			bindingThroughout(stretch),
		})
	}
	return table
}

func bindingThroughout(stretch []campaign.Point) string {
	if !hasWinner(stretch[0]) {
		return blank
	}
	return cmp.Or(list(analysis.BindingThroughout(stretch)), "none")
}

// curve follows one strategy along the key, with a gap wherever it has no policy.
func (s sweep) curve(strategy model.Strategy, measure func(campaign.Point, *model.Evaluation) float64) chart.Series {
	series := chart.ForStrategy(strategy, chart.LineDots, nil)
	if s.Interrupted { // a line would bridge the points that are missing
		series.Kind = chart.Dots
	}
	for _, at := range s.tried {
		point := chart.Point{X: at.Values[s.varying[0]], Y: math.NaN()}
		if best := usable(at.Comparison, strategy); best != nil {
			point.Y, point.Tip = measure(at, best), symbols(best.Policy)
		}
		series.Points = append(series.Points, point)
	}
	return series
}

func (s sweep) costCurve(strategy model.Strategy) chart.Series {
	series := s.curve(strategy, func(_ campaign.Point, e *model.Evaluation) float64 { return render.ObjectiveOf(e) })
	for i, at := range s.tried {
		present := at.Simulated[strategy].PresentMUSD
		series.Points[i].Low, series.Points[i].High = present.Low, present.High
	}
	return series
}

func (s sweep) initialSpares(f chart.Figure) chart.Figure {
	for _, strategy := range s.strategies {
		f.Series = append(f.Series, s.curve(strategy, func(_ campaign.Point, e *model.Evaluation) float64 { return float64(e.Policy.InitialSpares) }))
	}
	return f
}

func (s sweep) curves() []chart.Figure {
	blankFigure := func(name, title, caption string, y chart.Axis) chart.Figure {
		f := chart.Figure{Name: name, Title: title, Caption: caption, X: s.axis(s.varying[0]), Y: y}
		for _, mix := range s.MixRanges {
			f.Bands = append(f.Bands, chart.Band{From: mix.From, To: mix.To, Name: "a true mix wins", Color: chart.StrategyColor(model.Hybrid)})
		}
		return f
	}
	cost := blankFigure("cost-curves", "The least cost of each strategy", "A strategy is drawn wherever it has a policy that meets the limits.", objectiveAxis(s.basis))
	relative := blankFigure("relative-cost", "Cost relative to the hybrid", "What each pure strategy costs over the best policy that has both channels.",
		chart.Axis{Label: "Cost over the hybrid's", Unit: "%", Zero: true})
	for _, strategy := range s.strategies {
		cost.Series = append(cost.Series, s.costCurve(strategy))
		relative.Series = append(relative.Series, s.curve(strategy, overHybrid))
	}
	cost.Y.Log = cost.X.Log && spansDecade(cost.Series)
	for _, even := range s.BreakEven {
		mark := chart.Mark{X: even.Value, Y: render.CostAt(even), Tip: fmt.Sprintf("%s below, %s above", even.Below, even.Above)}
		if len(s.BreakEven) <= mostClauses {
			mark.Label = "break-even " + s.brief(even.Value)
		}
		cost.Marks = append(cost.Marks, mark)
	}
	if len(cost.Marks) > 0 {
		cost.Caption += " A ring marks a break-even."
	}
	if !s.basis.Modelled {
		cost.Caption += " Bars are the simulations' 95 % intervals."
		if _, most, _ := analysis.Span(s.tried, func(e *model.Evaluation) float64 { return float64(e.Policy.InitialSpares) }); most == 0 {
			return []chart.Figure{cost}
		}
		return []chart.Figure{cost, s.initialSpares(blankFigure("initial-spares", "The spares to deploy",
			"What each plane has on the first day, under each strategy's best policy.", chart.Axis{Label: "s_0", Unit: "spares per plane", Zero: true, Integer: true}))}
	}
	if len(s.where(func(p campaign.Point) bool { return usable(p.Comparison, model.Hybrid) != nil })) == 0 {
		return []chart.Figure{cost}
	}

	shares := blankFigure("channel-shares", "How the best hybrid uses its channels", "The share of new satellites that each channel carries.", shareAxis)
	for _, channel := range []model.Strategy{model.Direct, model.Indirect} {
		curve := s.curve(model.Hybrid, func(_ campaign.Point, e *model.Evaluation) float64 {
			if channel == model.Direct {
				return 100 * e.DirectShare
			}
			return 100 * (1 - e.DirectShare)
		})
		series := chart.ForStrategy(channel, curve.Kind, curve.Points)
		series.Name += " channel"
		shares.Series = append(shares.Series, series)
	}
	return append([]chart.Figure{cost, relative, shares}, s.mixSaving()...)
}

// mixSaving enlarges the range in which a mix saves most, since a saving of a
// percent or two is lost among the cost curves. It needs a few points there.
func (s sweep) mixSaving() []chart.Figure {
	const fewestPoints = 3
	if len(s.MixRanges) == 0 {
		return nil
	}
	mix := slices.MaxFunc(s.MixRanges, func(a, b campaign.MixRange) int { return cmp.Compare(a.Saving, b.Saving) })
	curve := s.curve(model.Hybrid, func(at campaign.Point, _ *model.Evaluation) float64 { return 100 * analysis.MixSaving(at) })
	curve.Points = slices.DeleteFunc(curve.Points, func(p chart.Point) bool { return p.X < mix.From || p.X > mix.To })
	if len(curve.Points) < fewestPoints {
		return nil
	}
	if i, onGrid := slices.BinarySearchFunc(curve.Points, mix.At, func(p chart.Point, x float64) int { return cmp.Compare(p.X, x) }); !onGrid {
		curve.Points = slices.Insert(curve.Points, i, chart.Point{X: mix.At, Y: 100 * mix.Saving})
	}
	return []chart.Figure{{
		Name: "mix-saving", Title: "What a true mix saves", Caption: "Against the cheaper of direct and indirect, in the range where the mix wins.",
		X: s.axis(s.varying[0]), Y: chart.Axis{Label: "Saving", Unit: "% of the cost", Zero: true}, Series: []chart.Series{curve},
		Marks: []chart.Mark{{X: mix.At, Y: 100 * mix.Saving, Label: percent(mix.Saving) + " at " + s.brief(mix.At)}},
	}}
}

func overHybrid(at campaign.Point, e *model.Evaluation) float64 {
	if share, known := analysis.Over(e, usable(at.Comparison, model.Hybrid)); known {
		return 100 * share
	}
	return math.NaN()
}

// spansDecade reports whether the values suit a log axis.
func spansDecade(all []chart.Series) bool {
	var values []float64
	for _, series := range all {
		for _, point := range series.Points {
			if !math.IsNaN(point.Y) {
				values = append(values, point.Y)
			}
		}
	}
	return len(values) > 0 && slices.Min(values) > 0 && slices.Max(values) > 10*slices.Min(values)
}

// PerDay turns a sweep's cost curves to M$ a day, the paper's unit. It leaves other figures alone.
func PerDay(f chart.Figure) chart.Figure {
	if f.Y.Unit != costAxis.Unit {
		return f
	}
	f.Y.Unit, f.Series, f.Marks = "M$ a day", slices.Clone(f.Series), slices.Clone(f.Marks)
	for i := range f.Series {
		f.Series[i].Points = slices.Clone(f.Series[i].Points)
		for j := range f.Series[i].Points {
			f.Series[i].Points[j].Y /= model.DaysPerYear
		}
	}
	for i := range f.Marks {
		f.Marks[i].Y /= model.DaysPerYear
	}
	return f
}
