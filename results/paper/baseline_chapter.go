package paper

import (
	"fmt"

	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
)

func (b Baseline) write(c *chapter) {
	table := page.Table{
		Title: "Costs in M$ a day", Header: []string{"Source", "total", "build", "hold", "launch", "transfer", "shortage", "stockout"},
		Note: "The paper does not print its policies. They were recovered by matching its figures, and are solved here by the method full. " +
			"Our search uses approx, as the paper's did.",
	}
	policies := page.Table{Header: []string{"Strategy", "source", "policy"}}
	for i, row := range publishedBaseline() {
		strategy := row.Policy.Strategy()
		recovered, found := b.Recovered[i], *b.Search.Of(strategy)
		table.Rows = append(table.Rows,
			append([]string{string(strategy) + ", published"}, row.printed()...),
			append([]string{"  its policy"}, rowFor(recovered).printed()...),
			append([]string{"  our search"}, rowFor(found).printed()...))
		table.Marked = append(table.Marked, 3*i)
		policies.Rows = append(policies.Rows, []string{string(strategy), "the paper", recovered.Policy.String()}, []string{"", "our search", found.Policy.String()})
	}
	b.explain(c)
	c.section.Tables, c.section.Figures = []page.Table{table, policies, b.recheckTable()}, b.sawtoothFigures()
}

func (b Baseline) explain(c *chapter) {
	m := measureBaseline(b)
	c.say("Against the paper's indirect policy, our cheapest costs %s under the paper's timing, %s under continuous timing and %s in simulation.",
		moreOrLess(m.UnderPaperTiming), moreOrLess(m.UnderContinuousTiming), moreOrLess(m.InSimulation))
	if ours := b.Rechecks[1]; ours.Verdict.Overall() == optimize.Fails {
		c.say("Ours breaks a service limit in simulation, though. For a policy to use, run orbitspare optimize baseline --verified.")
	}
	c.say("The timings differ because the paper rounds a plane's and a parking orbit's contact periods to whole steps, each on its own. "+
		"Planes then receive more or fewer satellites than parking orbits hand out: from %d to %d km, its policy builds between %.3f and %.3f "+
		"satellites for each that fails. That makes cost a sawtooth in altitude, and a search settles in the teeth.",
		sawtoothFromKm, sawtoothToKm, m.FewestBuilt, m.MostBuilt)
}

func (b Baseline) recheckTable() page.Table {
	table := page.Table{
		Title:  "The paper's indirect policy and our cheapest, away from the paper's timing",
		Header: []string{"Policy", "M$/day", "built / failed", "shortage", "stockout"},
	}
	for i, owner := range []string{"the paper's", "ours"} {
		r := b.Rechecks[i]
		cells := func(label string, p Priced) []string {
			return []string{label, fourDecimals(p.TotalMUSDPerDay), fourDecimals(p.BuiltOverFailed), fourDecimals(p.Shortage), fourDecimals(p.Stockout)}
		}
		interval := func(e simulate.Estimate) string { return fmt.Sprintf("%.4f ± %.4f", e.Mean, e.Margin()) }
		table.Rows = append(table.Rows, cells(owner+", paper timing", r.Paper), cells("  continuous timing", r.Continuous),
			[]string{"  simulation", fourDecimals(r.Simulated.Total.Mean), "", interval(r.Simulated.Shortage), interval(r.Simulated.Stockout)},
			[]string{"  the limit there", "", "", string(r.Verdict.Shortage), string(r.Verdict.Stockout)})
	}
	return table
}

func (b Baseline) sawtoothFigures() []chart.Figure {
	draw := func(name, title, caption string, y chart.Axis, measure func(Priced) float64) chart.Figure {
		paper := chart.Series{Name: "paper timing", Color: chart.Indigo}
		continuous := chart.Series{Name: "continuous timing", Color: chart.Amber, Dash: chart.Dashed}
		for _, at := range b.Sawtooth {
			paper.Points = append(paper.Points, chart.Point{X: at.Km, Y: measure(at.Paper)})
			continuous.Points = append(continuous.Points, chart.Point{X: at.Km, Y: measure(at.Continuous)})
		}
		return chart.Figure{
			Name: name, Title: title, Caption: caption, X: chart.Axis{Label: "Parking altitude", Unit: "km"}, Y: y,
			Series: []chart.Series{paper, continuous},
			Marks:  []chart.Mark{{X: publishedIndirect.Policy.Parking.AltitudeKm, Y: measure(b.Rechecks[0].Paper), Label: "the paper's policy"}},
		}
	}
	return []chart.Figure{
		draw("sawtooth-cost", "The sawtooth that rounding causes", "The paper's indirect policy, with only its altitude changed.",
			chart.Axis{Label: "Total cost", Unit: "M$ a day"}, func(p Priced) float64 { return p.TotalMUSDPerDay }),
		draw("sawtooth-flow", "Its cause: satellites are not conserved", "In a steady state exactly one satellite is built for each that fails.",
			chart.Axis{Label: "Satellites built", Unit: "per failure"}, func(p Priced) float64 { return p.BuiltOverFailed }),
	}
}
