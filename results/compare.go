package results

import (
	"fmt"
	"io"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// WriteComparison writes the best policy of each strategy, and which to take.
// Its CSV has a row for each strategy.
func WriteComparison(w io.Writer, format Format, c campaign.Comparison) error {
	c = c.Answered()
	switch format {
	case JSON:
		return render.JSON(w, c)
	case CSV:
		var rows [][]string
		for _, strategy := range c.Strategies() {
			rows = append(rows, comparisonRow(c, strategy))
		}
		return render.CSV(w, comparisonColumns(c), rows)
	default:
		return writeComparisonTable(w, c)
	}
}

// WriteComparisonBest writes best.csv: the cheapest strategy's policy, if there is one.
func WriteComparisonBest(w io.Writer, c campaign.Comparison) error {
	var rows [][]string
	if c.Cheapest != "" {
		rows = append(rows, comparisonRow(c, c.Cheapest))
	}
	return render.CSV(w, comparisonColumns(c), rows)
}

// WriteComparisonRecommended writes recommended.csv, as [WriteOptimumRecommended] does.
func WriteComparisonRecommended(w io.Writer, c campaign.Comparison) error {
	c = c.Answered()
	return searchOfComparison(c, c.Mission).writeRecommended(w)
}

// ComparisonWarnings is all that bears on whether to trust a comparison: the
// text of each of its answer's caveats.
func ComparisonWarnings(c campaign.Comparison) []string {
	return render.CaveatTexts(c.Answered().Caveats)
}

func comparisonColumns(c campaign.Comparison) []string { return strategyRow(c, "").Header() }

func comparisonRow(c campaign.Comparison, strategy model.Strategy) []string {
	c = c.Answered()
	row := strategyRow(c, strategy)
	cells := row.Cells()
	if row.Evaluation != nil {
		return cells
	}
	set := func(column, text string) { cells[slices.Index(row.Header(), column)] = text }
	set("strategy", string(strategy))
	if c.Searched(strategy) {
		set("feasible", "false")
	}
	if speaksFor(render.LeadOfComparison(c), strategy) {
		set("caveats", render.Caveats(c.Caveats))
	}
	return cells
}

// speaksFor reports whether a strategy's row carries the answer. Without a policy to take, they all do.
func speaksFor(lead render.Lead, strategy model.Strategy) bool {
	return lead.Policy == nil || lead.Policy.Strategy == strategy
}

func strategyRow(c campaign.Comparison, strategy model.Strategy) render.Row {
	lead, e, mission := render.LeadOfComparison(c), c.Of(strategy), c.Mission
	leads, simulated := speaksFor(lead, strategy), simulationOf(c, e)
	warnings := cell("warnings", "")
	if strategy == c.Cheapest {
		warnings.Text = render.Caveats(c.Caveats)
	}
	over, known := analysis.Over(feasibleOf(c, strategy), c.Of(c.Cheapest))
	row := render.Row{
		Evaluation: e, Mission: mission,
		Released: slices.Concat(
			[]render.Cell{flag("cheapest", strategy == c.Cheapest), number("over_cheapest", over, known)},
			intervalCells(simulated, mission, func(f quantity.Figure) bool { return f.Released && kept(f) }),
			[]render.Cell{cell("note", noteOn(c, strategy)), warnings}),
		Added: slices.Concat(
			answerCells(lead, e, leads, simulated != nil || e != nil && mission), recommendationCells(lead, leads),
			intervalCells(simulated, mission, func(f quantity.Figure) bool { return !f.Released && kept(f) })),
	}
	if render.Same(lead.Policy, e) || lead.Policy == nil && e != nil {
		row.Evaluation = withCaveats(*e, c.Caveats)
	}
	return row
}

// recommendationCells name the recommendation in its strategy's row, whose own policy may be another.
func recommendationCells(lead render.Lead, leads bool) []render.Cell {
	policy, total, verdict, caveats := "", "", "", ""
	if r := lead.Recommended; leads && r != nil {
		policy, total, verdict = r.Policy.String(), render.Number(r.Cost.Total), lead.VerdictText()
		caveats = render.Caveats(lead.Caveats)
	}
	return []render.Cell{
		cell("recommended_policy", policy), cell("recommended_total", total), cell("recommended_verdict", verdict), cell("recommended_caveats", caveats),
	}
}

// kept reports whether a comparison keeps the simulation of a figure for each
// strategy: it does for the present value, and for service that can have a limit.
func kept(f quantity.Figure) bool {
	return f.Name == "present_musd" || slices.ContainsFunc(quantity.Limits(), func(l quantity.Limit) bool { return l.IsService() && l.On.Name == f.Name })
}

// simulationOf has at least the figures that are [kept], and is nil for a policy that was not simulated.
func simulationOf(c campaign.Comparison, e *model.Evaluation) *simulate.Result {
	if e == nil {
		return nil
	}
	if r := c.Recommended; r != nil && r.Checked != nil && r.Policy == e.Policy {
		return &r.Simulated
	}
	service, simulated := c.Simulated[e.Strategy]
	if !simulated || !render.Same(c.Of(e.Strategy), e) {
		return nil
	}
	r := simulate.Result{Shortage: service.Shortage, Stockout: service.Stockout, Availability: service.Availability, PresentMUSD: service.PresentMUSD}
	if render.InMission(e) {
		r.MissionYears = e.MissionYears
	}
	return &r
}

// feasibleOf is nil for a strategy without a feasible policy.
func feasibleOf(c campaign.Comparison, strategy model.Strategy) *model.Evaluation {
	if e := c.Of(strategy); e != nil && e.Feasible {
		return e
	}
	return nil
}

func noteOn(c campaign.Comparison, strategy model.Strategy) string {
	switch {
	case c.Failure != "":
		return "the search failed: " + c.Failure
	case strategy == model.Hybrid && c.UnusedChannel != "":
		return fmt.Sprintf("its %s channel is all but unused", c.UnusedChannel)
	default:
		return c.Reasons[strategy]
	}
}
