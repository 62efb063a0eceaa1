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
	return write(w, format, c.Answered(), func(c campaign.Comparison, w io.Writer) error {
		return writeRows(w, nil, strategyRows(c, nil, false)...)
	}, writeComparisonTable)
}

// WriteComparisonBest writes best.csv: the cheapest strategy's policy, if there is one.
func WriteComparisonBest(w io.Writer, c campaign.Comparison) error {
	return writeRows(w, strategyRow(c, ""), strategyRows(c, nil, true)...)
}

// WriteComparisonRecommended writes recommended.csv, as [WriteOptimumRecommended] does.
func WriteComparisonRecommended(w io.Writer, c campaign.Comparison) error {
	return searchOfComparison(c.Answered()).writeRecommended(w)
}

// ComparisonWarnings is all that bears on whether to trust a comparison: the
// text of each of its answer's caveats.
func ComparisonWarnings(c campaign.Comparison) []string {
	return render.CaveatTexts(c.Answered().Caveats)
}

// strategyRows has a row for each strategy, or for the cheapest alone, after the cells that name the comparison.
func strategyRows(c campaign.Comparison, name render.Row, cheapestAlone bool) (rows []render.Row) {
	for _, strategy := range c.Strategies() {
		if !cheapestAlone || strategy == c.Cheapest {
			rows = append(rows, name.With(strategyRow(c.Answered(), strategy)...))
		}
	}
	return rows
}

func strategyRow(c campaign.Comparison, strategy model.Strategy) render.Row {
	lead, e := render.LeadOfComparison(c), c.Of(strategy)
	// Without a policy to take, every row carries the answer.
	leads, simulated := lead.Policy == nil || lead.Policy.Strategy == strategy, simulationOf(c, e)
	warnings := cell("warnings", "")
	if strategy == c.Cheapest {
		warnings.Text = render.Caveats(c.Caveats)
	}
	over, known := analysis.Over(feasibleOf(c, strategy), c.Of(c.Cheapest))
	own := slices.Concat(render.Row{flag("cheapest", strategy == c.Cheapest), number("over_cheapest", over, known)},
		answerCells(lead, e, leads, simulated != nil || e != nil && !lead.Modelled), recommendationCells(lead, leads),
		intervalCells(simulated, lead.Basis, kept), render.Row{cell("note", noteOn(c, strategy)), warnings})
	if render.Same(lead.Policy, e) || lead.Policy == nil && e != nil {
		e = withCaveats(*e, c.Caveats)
	}
	row := lead.Row(e, own...)
	if e != nil {
		return row
	}
	row.Set("strategy", string(strategy))
	if c.Searched(strategy) {
		row.Set("feasible", "false")
	}
	if leads {
		row.Set("caveats", render.Caveats(c.Caveats))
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
	return since(2, cell("recommended_policy", policy), cell("recommended_total", total), cell("recommended_verdict", verdict), cell("recommended_caveats", caveats))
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
	r := simulate.Result{
		Shortage: service.Shortage, Stockout: service.Stockout, Availability: service.Availability,
		PresentMUSD: service.PresentMUSD, FleetAvailability: service.FleetAvailability,
	}
	if e.MissionTotals != nil {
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
