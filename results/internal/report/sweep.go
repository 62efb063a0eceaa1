package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
	"github.com/orbitspare/orbitspare/scenarios"
)

// mostRows keeps the page of a large sweep light, and a table of more than longestOpen rows is folded.
const mostRows, longestOpen = 300, 40

// sweep is a result with its points in rising order.
type sweep struct {
	campaign.SweepResult
	basis *render.Basis
	// strategies are those that the scenario has the launchers for.
	strategies []model.Strategy
	// varying are the keys that take more than one value, or else the first key.
	varying []string
	axes    []scenarios.Axis
	// tried is the points and, among them, the probes.
	tried []campaign.Point
	// digits is how many it takes to tell the values of every key apart.
	digits int
}

// Sweep is the report of a sweep over the given axes.
func Sweep(axes []scenarios.Axis, result campaign.SweepResult) page.Page {
	p, result := page.Page{Kind: "sweep"}, result.Answered()
	if result.Interrupted {
		p.Notices = append(p.Notices, fmt.Sprintf("This sweep was interrupted with %d of %s searched. "+
			"Their costs may still fall, and no break-even has been looked for. %s", len(result.Points), counted(result.Planned, "point", "points"), resumeAdvice))
	}
	if len(result.Points) == 0 || len(result.Keys) == 0 {
		p.Headline = "Interrupted before the first point was searched."
		return p
	}
	s := newSweep(axes, result)
	p.Notices = append(p.Notices, s.notices()...)
	p.Headline, p.Facts = s.winsInWords(), s.facts()
	p.Answer = []string{s.extentInWords() + " " + render.SimulatedInWords(s.SweepResult)}

	section := page.Section{Title: "Which strategy wins"}
	switch {
	case len(s.where(hasWinner)) == 0:
		p.Headline = "No strategy has a policy that meets the limits, at any point searched."
		p.Answer = []string{s.extentInWords(), relaxAdvice}
		section.Tables = []page.Table{s.reasonsTable()}
	case len(s.varying) == 1:
		p.Headline = s.stretchesInWords()
		p.Answer = append(s.crossingsInWords(), p.Answer...)
		section.Figures, section.Tables = s.curves(), []page.Table{s.stretchesTable()}
	default:
		section.Figures = s.gridFigures()
	}
	if s.Interrupted {
		p.Headline = "Interrupted. " + p.Headline
	}
	section.Tables = append(section.Tables, s.pointsTable())
	p.Sections = []page.Section{section}
	return p
}

func newSweep(axes []scenarios.Axis, result campaign.SweepResult) sweep {
	s := sweep{SweepResult: result, basis: render.BasisFor(result.Mission), strategies: render.Swept(result), axes: axes, tried: analysis.Tried(result)}
	s.Points = analysis.Rising(s.Keys, s.Points)
	for _, key := range s.Keys {
		values := s.values(key)
		if len(values) > 1 {
			s.varying = append(s.varying, key)
		}
		s.digits = max(s.digits, render.DigitsFor(values))
	}
	if len(s.Probes) > 0 {
		s.digits = max(s.digits, render.DigitsFor(analysis.Ends(analysis.Stretches(s.tried), s.Keys[0])))
	}
	if len(s.varying) == 0 {
		s.varying = s.Keys[:1]
	}
	return s
}

func (s sweep) brief(value float64) string { return render.Significant(value, s.digits) }

// values are those that a key takes, in rising order.
func (s sweep) values(key string) []float64 {
	values := make([]float64, len(s.Points))
	for i, point := range s.Points {
		values[i] = point.Values[key]
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func (s sweep) axis(key string) chart.Axis {
	axis, values := KeyAxis(key), s.values(key)
	asked := slices.ContainsFunc(s.axes, func(a scenarios.Axis) bool { return a.Key == key && a.Log })
	// A list such as 0.01, 0.03, 0.1, 0.3 would crowd the left of a linear axis.
	crowded := len(values) > 2 && values[len(values)/2] < values[len(values)-1]/3 && values[len(values)-1] >= 20*values[0]
	axis.Log = values[0] > 0 && (asked || crowded)
	return axis
}

func (s sweep) where(test func(campaign.Point) bool) []campaign.Point {
	return slices.DeleteFunc(slices.Clone(s.Points), func(p campaign.Point) bool { return !test(p) })
}

func hasWinner(p campaign.Point) bool { return analysis.Winner(p) != nil }

func (s sweep) place(p campaign.Point, keys []string) string {
	return strings.Join(render.Each(keys, func(key string) string { return key + " = " + s.brief(p.Values[key]) }), ", ")
}

func (s sweep) notices() []string {
	var notices []string
	if failed := s.where(func(p campaign.Point) bool { return p.Failure != "" }); len(failed) > 0 {
		notices = append(notices, sentence("The search failed at %s, first at %s: %s",
			counted(len(failed), "point", "points"), s.place(failed[0], s.Keys), failed[0].Failure))
	}
	return append(notices, sentences(render.SweepCaveats(s.SweepResult))...)
}

func (s sweep) winsInWords() string {
	var clauses []string
	won := analysis.Wins(s.Points)
	for _, strategy := range s.strategies {
		if wins := won[strategy]; wins == len(s.Points) {
			return sentence("%s is the strategy to take at every point searched", strategy)
		} else if wins > 0 && len(clauses) == 0 {
			clauses = append(clauses, fmt.Sprintf("%s wins at %d of %s", strategy, wins, counted(len(s.Points), "point", "points")))
		} else if wins > 0 {
			clauses = append(clauses, fmt.Sprintf("%s at %d", strategy, wins))
		}
	}
	if none := won[""]; none > 0 {
		return sentence("%s; at %d no policy was found", list(clauses), none)
	}
	return sentence("%s", list(clauses))
}

func (s sweep) extentInWords() string {
	ranges := render.Each(s.Keys, func(key string) string {
		return key + " " + s.stretchWords(slices.Min(s.values(key)), slices.Max(s.values(key)))
	})
	text := fmt.Sprintf("Each strategy was searched at %s, with %s", counted(len(s.Points), "point", "points"), list(ranges))
	if len(s.Probes) > 0 {
		text += ", and at " + counted(len(s.Probes), "value", "values") + " between them"
	}
	return text + "."
}

func (s sweep) stretchWords(from, to float64) string {
	if from == to {
		return "at " + s.brief(from)
	}
	return "from " + s.brief(from) + " to " + s.brief(to)
}

// span is the range of a measure over the winners at some points.
func span(points []campaign.Point, measure func(*model.Evaluation) float64) string {
	low, high, known := analysis.Span(points, measure)
	if !known {
		return blank
	}
	return strings.Join(slices.Compact([]string{figure(low), figure(high)}), " to ")
}

func (s sweep) facts() []page.Fact {
	if len(s.where(hasWinner)) == 0 {
		return nil
	}
	facts := []page.Fact{
		{Label: "Least cost", Value: span(s.tried, render.ObjectiveOf), Note: s.basis.Amount + ", across the sweep"},
		{Label: "Launches a year", Value: span(s.tried, analysis.LaunchesPerYear), Note: "of the strategy to take"},
	}
	if len(s.BreakEven) > 0 {
		facts = append(facts, page.Fact{Label: "Break-even", Value: s.brief(s.BreakEven[0].Value), Note: "of " + string(s.BreakEven[0].Below) + " and " + string(s.BreakEven[0].Above)})
		if len(s.BreakEven) > 1 {
			facts[2].Note = fmt.Sprintf("the first of %d", len(s.BreakEven))
		}
	}
	return append(facts, s.simulatedFact())
}

func (s sweep) simulatedFact() page.Fact {
	fact := verifiedFact(s.Simulated)
	if _, main := render.MainLimit(analysis.Winner(s.where(hasWinner)[0])); !s.basis.Modelled && main.FromYear == 0 {
		fact.Value += " on average"
	}
	if groups := len(analysis.CaveatGroups(s.Points)); s.Simulated && groups > 0 {
		fact.Tone, fact.Note = page.Doubtful, "with "+counted(groups, "caveat", "caveats")
	}
	return fact
}

func (s sweep) reasonsTable() page.Table {
	first := s.Points[0]
	table := page.Table{Header: []string{"Strategy", "Why it has no policy at " + s.place(first, s.Keys)}}
	for _, c := range contendersOf(first.Comparison) {
		table.Rows = append(table.Rows, []string{capital(c.strategy), sentence("%s", cmp.Or(first.Failure, c.reason))})
	}
	return table
}

func (s sweep) pointsTable() page.Table {
	table := page.Table{
		Title: "Every point", Folded: true, Header: slices.Clone(s.Keys),
		Note: "Costs are in " + s.basis.Amount + ". A dash means that no policy meets the limits. " + marginTerm,
	}
	for _, strategy := range s.strategies {
		table.Header = append(table.Header, capital(strategy))
	}
	table.Header = append(table.Header, "Take", "Margin", "Policy")
	if !s.basis.Modelled { // what to order now is the answer, and missions have few points
		table.Header, table.Folded = append(table.Header, "Launches now"), len(s.Points) > longestOpen
	}
	if len(s.Points) > mostRows {
		table.Title, table.Note = "The first points", table.Note+" The run's folder has every point as CSV."
	}
	for _, point := range s.Points[:min(len(s.Points), mostRows)] {
		row := render.Each(s.Keys, func(key string) string { return s.brief(point.Values[key]) })
		for _, strategy := range s.strategies {
			row = append(row, blank)
			if best := usable(point.Comparison, strategy); best != nil {
				row[len(row)-1] = render.CostCell(point.Comparison, best)
			}
		}
		if best := analysis.Winner(point); best != nil {
			row = append(row, string(point.Cheapest), cmp.Or(marginAt(point), blank), symbols(best.Policy), render.FirstLaunches(point))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

const marginTerm = "The margin is what the strategy to take saves on the next choice."

// marginAt is empty where there is no other choice.
func marginAt(p campaign.Point) string {
	if share, known := analysis.WinMargin(p); known {
		return percent(share)
	}
	return ""
}
