package results

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

func writeComparisonTable(c campaign.Comparison, w io.Writer) error {
	var text render.Text
	lead := render.LeadOfComparison(c)
	openWith(&text, lead, comparisonOpening(c, lead))
	text.Paragraph(lead.OptimumInWords())
	if lead.Policy != nil {
		text.Policy(*lead.Policy)
	}
	if c.Failure == "" {
		text.Table(rankingTitle(c, lead), rankingRows(c, lead))
	}
	text.Plan(lead.Plan())
	if all := lineUp(c, lead); len(all) > 0 {
		shown := slices.Clone(all)
		for lead.Policy != nil && len(shown) > 3 && !render.Fits(sideBySide(c, lead, shown)) {
			dearest := slices.MaxFunc(shown, func(a, b *model.Evaluation) int { return cmp.Compare(a.Objective(), b.Objective()) })
			shown = slices.DeleteFunc(shown, func(e *model.Evaluation) bool { return e == dearest })
		}
		if text.Fitted("", sideBySide(c, lead, shown), 1); len(shown) < len(all) {
			text.Footnote(fmt.Sprintf("These are the %d cheapest; compare.csv has every strategy.", len(shown)))
		}
	}
	if lead.Recommended != nil && !render.Same(lead.Policy, c.Of(lead.Policy.Strategy)) {
		text.Footnote("The column to take is the recommendation, and not that strategy's best above.")
	}
	return text.Write(w)
}

func comparisonOpening(c campaign.Comparison, lead render.Lead) []string {
	if lead.Policy == nil || c.Failure != "" {
		return []string{render.NoneFeasible(c)}
	}
	choice := fmt.Sprintf("the %s strategy, at %s.", lead.Policy.Strategy, render.Cost(*lead.Policy))
	switch {
	case lead.Interrupted:
		return []string{"The search was interrupted. The best so far is " + choice, lead.Standing()}
	case c.Recommended == nil:
		return []string{lead.Standing(), "The cheapest found is " + choice}
	default:
		return append([]string{"Take " + choice + " " + lead.SavingInWords(c)}, grounds(lead)...)
	}
}

func rankingTitle(c campaign.Comparison, lead render.Lead) string {
	switch {
	case !lead.Modelled:
		return "Each strategy's best, over simulated missions"
	case c.Verified:
		return "Each strategy's best that holds in simulation, with 95 % confidence"
	default:
		return "Each strategy's best by the model, which can flatter a policy"
	}
}

func rankingRows(c campaign.Comparison, lead render.Lead) [][]string {
	rows, days := [][]string{{"", lead.Heading, "M$/day", "vs best"}}, 1.0
	if lead.Heading != render.Steady.Heading {
		rows[0][2], days = render.Steady.Heading, model.DaysPerYear
	}
	for _, strategy := range render.Offered(c) {
		row, e := []string{"  " + string(strategy), "-", "-", "-"}, feasibleOf(c, strategy)
		if e != nil {
			row[1], row[2] = render.Objective(*e), render.Figure(e.Cost.Total*days)
		}
		if share, known := analysis.Over(e, c.Of(c.Cheapest)); strategy == c.Cheapest {
			row[3] = "best"
		} else if known {
			row[3] = render.Change(share)
		}
		rows = append(rows, render.Noted(row, noteOn(c, strategy))...)
	}
	return rows
}

// lineUp has each strategy's policy, but the recommendation in its strategy's place.
// Missions have too many strategies to set the infeasible ones beside a winner.
func lineUp(c campaign.Comparison, lead render.Lead) []*model.Evaluation {
	var shown []*model.Evaluation
	for _, strategy := range render.Offered(c) {
		if lead.Policy != nil && lead.Policy.Strategy == strategy {
			shown = append(shown, lead.Policy)
		} else if e := c.Of(strategy); e != nil && (e.Feasible || lead.Modelled || lead.Policy == nil) {
			shown = append(shown, e)
		}
	}
	return shown
}

// sideBySide has a column for each policy, and leaves out the rows that would be blank.
func sideBySide(c campaign.Comparison, lead render.Lead, shown []*model.Evaluation) [][]string {
	table := render.Beside{Policies: shown, Blank: "-"}
	table.Add("Policy", func(e *model.Evaluation) string { return string(e.Strategy) })
	table.Add("  standing", func(e *model.Evaluation) string { return standingOf(lead, e) })
	table.AddVariables("  %-6s  %s")
	group := func(title string, groups ...quantity.Group) {
		table.AddTitle(title)
		for _, f := range quantity.Figures(groups...) {
			if !slices.ContainsFunc(shown, f.AppliesTo) || f.Group == quantity.Detail && !slices.ContainsFunc(shown, limited(f)) {
				continue
			}
			table.Add("  "+f.Heading(), func(e *model.Evaluation) string {
				// Beside another policy's, a share says something even at 0 or 100 %.
				if f.AppliesTo(e) || f.In(e) && f.Style == quantity.Percent {
					return render.ValueOf(f, e)
				}
				return ""
			})
			table.Add(simulatedLine(c, lead, f))
		}
	}
	group("Cost, M$/year", quantity.CostTerm, quantity.TotalCost)
	if lead.Scope >= variable.Mission {
		group("The whole mission", quantity.MissionCost)
	}
	group("Service", quantity.Service)
	table.AddWorstYears(func(name string) string { return "  " + name })
	group("Operations, on average", quantity.Operation, quantity.Detail)
	return table.Rows
}

func limited(f quantity.Figure) func(*model.Evaluation) bool {
	return func(e *model.Evaluation) bool {
		_, found := quantity.LimitOn(f, e)
		return found
	}
}

func standingOf(lead render.Lead, e *model.Evaluation) string {
	switch {
	case lead.Recommends(e):
		return "take"
	case !e.Feasible:
		return "nearest"
	default:
		return ""
	}
}

// simulatedLine goes under a figure: its simulation or, where it is that already, its margin.
func simulatedLine(c campaign.Comparison, lead render.Lead, f quantity.Figure) (label string, cell func(*model.Evaluation) string) {
	label = "    in simulation"
	if !lead.Modelled {
		label = "    ± with 95 % confidence"
	}
	return label, func(e *model.Evaluation) string {
		switch simulated := simulationOf(c, e); {
		case !kept(f) || !f.AppliesTo(e) || !f.MeasuredIn(simulated):
			return ""
		case !lead.Modelled:
			return render.Margin(f.Simulated(simulated))
		default:
			return render.Value(f, f.Simulated(simulated).Mean)
		}
	}
}
