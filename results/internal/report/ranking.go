package report

import (
	"slices"

	"github.com/orbitspare/orbitspare/internal/safe"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
	"github.com/orbitspare/orbitspare/scenarios"
)

// Ranking is the report of several scenarios side by side.
func Ranking(r campaign.Ranking) page.Page {
	p := page.Page{Kind: "compare", Headline: render.RankingHeadline(r), Notices: caveatNotices(render.RankingCaveats(r))}
	if r.Interrupted {
		p.Notices = append(p.Notices, resumeAdvice)
	}
	p.Answer = []string{paragraph("each scenario is ranked by the cost of its recommendation, the policy to take there", render.BasisFor(r.Mission).Source)}

	names, policies := render.Recommendations(r)
	each := page.Section{Title: "Each scenario's recommendation"}
	var decisions []page.Section
	for _, s := range r.Scenarios {
		lead := render.LeadOfComparison(s.Comparison)
		if s.Recommended == nil {
			each.Text = append(each.Text, s.Name+": "+lead.Standing())
			continue
		}
		if steps := lead.Plan().Sentences(); len(steps) > 0 {
			decisions = append(decisions, page.Section{Title: "The plan for " + s.Name, List: append(steps, lead.Plan().CostInWords()...)})
		}
		e := s.Recommended.Evaluation
		each.Text = append(each.Text, s.Name+": "+paragraph("take the "+string(e.Strategy)+" strategy, at "+render.Cost(render.AsRanked(r, s)), policyInWords(e), lead.Standing(), lead.Tolerance(), lead.Omissions()))
	}

	ranks := render.RankedRows(r)
	overview := page.Section{Title: "The ranking", Tables: []page.Table{{Header: ranks[0], Rows: ranks[1:]}, differencesTable(r)}}
	if len(policies) > 0 {
		overview.Tables[0].Marked = []int{0}
		overview.Figures = []chart.Figure{rankedCosts(r, policies), strategiesByScenario(r)}
		each.Text = slices.Concat([]string{paragraph(serviceTerms, "availability is the share of time that a plane lacks no more than its scenario allows")},
			termsOfOthers(nil, policies), each.Text)
		each.Tables = sideBySide(names, policies)
	}
	p.Sections = slices.Concat([]page.Section{overview}, decisions, []page.Section{each})
	return p
}

// RankingRun shows the first scenario given, and assumes nothing that another sets otherwise.
func RankingRun(r campaign.Ranking, first scenarios.Scenario, command []string, version string) page.Run {
	run := Run(first, command, version)
	first.Sweep = nil
	for _, d := range r.Differences {
		first.Sweep = append(first.Sweep, scenarios.Axis{Key: d.Key})
	}
	run.ScenarioName = safe.Text(firstGiven(r) + " and " + counted(len(r.Scenarios)-1, "other", "others"))
	run.Assumptions = assumptions(first)
	return run
}

func firstGiven(r campaign.Ranking) string {
	for _, s := range r.Scenarios {
		if s.Number == 1 {
			return s.Name
		}
	}
	return ""
}

func differencesTable(r campaign.Ranking) page.Table {
	rows := render.Differences(r, blank)
	table := page.Table{Title: "What differs", Header: rows[0], Rows: rows[1:], Note: "All else is as in " + firstGiven(r) + ", which is printed below."}
	if len(table.Rows) == 0 {
		table.Note = "The scenarios differ in nothing but their names."
	}
	return table
}

func scenarioAxis(r campaign.Ranking) chart.Axis {
	return chart.Axis{Label: "Scenario", Categories: render.Names(r.Scenarios)}
}

// rankedCosts relies on the scenarios with a recommendation being the first.
func rankedCosts(r campaign.Ranking, policies []*model.Evaluation) chart.Figure {
	stacks, note := costStacks(policies)
	for _, stack := range stacks {
		for i, point := range stack.Points {
			stack.Points[i].X, stack.Points[i].Y = point.Y, point.X
		}
	}
	return chart.Figure{
		Name: "scenario-costs", Title: "Where each recommendation's money goes", Caption: "The total stands after each bar. " + note,
		X: chart.Axis{Label: "Cost", Unit: "M$ a year"}, Y: scenarioAxis(r), Series: stacks,
	}
}

func strategiesByScenario(r campaign.Ranking) chart.Figure {
	f := chart.Figure{
		Name: "scenario-strategies", Title: "The best of each strategy", X: objectiveAxis(render.BasisFor(r.Mission)), Y: scenarioAxis(r),
		Caption: "A strategy is drawn wherever it has a policy that meets the limits. A recommendation may cost a little more, to hold in simulation.",
	}
	for _, strategy := range render.BasisFor(r.Mission).Strategies {
		bars := chart.ForStrategy(strategy, chart.Bars, nil)
		for row, s := range r.Scenarios {
			if e := usable(s.Comparison, strategy); e != nil {
				bars.Points = append(bars.Points, chart.Point{X: render.ObjectiveOf(e), Y: float64(row), Tip: symbols(e.Policy)})
			}
		}
		f.Series = append(f.Series, bars)
	}
	return f
}
