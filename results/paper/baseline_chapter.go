package paper

import (
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
)

func fourDecimals(x float64) string { return fmt.Sprintf("%.4f", x) }

func (row publishedRow) cells() []string {
	var cells []string
	for _, value := range []float64{row.cost.Total, row.cost.Build, row.cost.Hold, row.cost.Launch, row.cost.Transfer, row.shortage, row.stockout} {
		cells = append(cells, fourDecimals(value))
	}
	if !row.policy.UsesIndirect() {
		cells[4], cells[6] = "", "" // no transfers, and no stock to run out of
	}
	return cells
}

// printed is an evaluation as the paper would print it.
func printed(e model.Evaluation) []string {
	return publishedRow{policy: e.Policy, cost: e.Cost, shortage: e.Shortage, stockout: e.Stockout}.cells()
}

func (b *Baseline) write(c *chapter) {
	table := page.Table{
		Title: "Costs in M$ a day", Header: []string{"Source", "total", "build", "hold", "launch", "transfer", "shortage", "stockout"},
		Note: "The paper does not print its policies. They were recovered by matching its figures, and are solved here by the method full. " +
			"Our search uses approx, as the paper's did.",
	}
	policies := page.Table{Header: []string{"Strategy", "source", "policy"}}
	for i, row := range publishedBaseline() {
		strategy := row.policy.Strategy()
		recovered, found := b.Recovered[i], *b.Search.Of(strategy)
		table.Rows = append(table.Rows,
			append([]string{string(strategy) + ", published"}, row.cells()...),
			append([]string{"  its policy"}, printed(recovered)...),
			append([]string{"  our search"}, printed(found)...))
		table.Marked = append(table.Marked, 3*i)
		policies.Rows = append(policies.Rows, []string{string(strategy), "the paper", recovered.Policy.String()}, []string{"", "our search", found.Policy.String()})
		findRow(c, row, recovered)
	}
	for _, row := range publishedBaseline() {
		findSearch(c, row, *b.Search.Of(row.policy.Strategy()))
	}
	b.explain(c)
	c.section.Tables, c.section.Figures = []page.Table{table, policies, b.recheckTable()}, b.sawtoothFigures()
}

func findRow(c *chapter, row publishedRow, recovered model.Evaluation) {
	unequal, published := 0, row.cells()
	for i, cell := range printed(recovered) {
		if cell != published[i] {
			unequal++
		}
	}
	difference := "none in the row"
	if unequal > 0 {
		difference = fmt.Sprintf("%d of %d figures", unequal, len(published))
	}
	c.find(fmt.Sprintf("%s policy, M$/day", recovered.Strategy), published[0], fourDecimals(recovered.Cost.Total), difference, agreesIf(unequal == 0))
}

func findSearch(c *chapter, row publishedRow, found model.Evaluation) {
	excess := found.Cost.Total/row.cost.Total - 1
	verdict := agreesIf(excess <= sameCost)
	if excess < -sameCost {
		verdict = Better
	}
	c.find(fmt.Sprintf("%s search, M$/day", found.Strategy), fourDecimals(row.cost.Total), fourDecimals(found.Cost.Total),
		moreOrLess(excess), verdict)
}

func (b *Baseline) explain(c *chapter) {
	low, high := math.Inf(1), math.Inf(-1)
	for _, at := range b.Sawtooth {
		low, high = min(low, at.Paper.BuiltOverFailed), max(high, at.Paper.BuiltOverFailed)
	}
	theirs, ours := b.Rechecks[0], b.Rechecks[1]
	c.say("Against the paper's indirect policy, our cheapest costs %s under the paper's timing, %s under continuous timing and %s in simulation.",
		moreOrLess(ours.Paper.TotalMUSDPerDay/theirs.Paper.TotalMUSDPerDay-1),
		moreOrLess(ours.Continuous.TotalMUSDPerDay/theirs.Continuous.TotalMUSDPerDay-1),
		moreOrLess(ours.Simulated.Total.Mean/theirs.Simulated.Total.Mean-1))
	if ours.Verdict.Overall() == optimize.Fails {
		c.say("Ours breaks a service limit in simulation, though. For a policy to use, run orbitspare optimize baseline --verified.")
	}
	c.say("The timings differ because the paper rounds a plane's and a parking orbit's contact periods to whole steps, each on its own. "+
		"Planes then receive more or fewer satellites than parking orbits hand out: from %d to %d km, its policy builds between %.3f and %.3f "+
		"satellites for each that fails. That makes cost a sawtooth in altitude, and a search settles in the teeth.", sawtoothFromKm, sawtoothToKm, low, high)
}

func (b *Baseline) recheckTable() page.Table {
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

func (b *Baseline) sawtoothFigures() []chart.Figure {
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
			Marks:  []chart.Mark{{X: publishedIndirect.policy.Parking.AltitudeKm, Y: measure(b.Rechecks[0].Paper), Label: "the paper's policy"}},
		}
	}
	return []chart.Figure{
		draw("sawtooth-cost", "The sawtooth that rounding causes", "The paper's indirect policy, with only its altitude changed.",
			chart.Axis{Label: "Total cost", Unit: "M$ a day"}, func(p Priced) float64 { return p.TotalMUSDPerDay }),
		draw("sawtooth-flow", "Its cause: satellites are not conserved", "In a steady state exactly one satellite is built for each that fails.",
			chart.Axis{Label: "Satellites built", Unit: "per failure"}, func(p Priced) float64 { return p.BuiltOverFailed }),
	}
}
