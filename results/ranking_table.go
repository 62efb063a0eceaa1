package results

import (
	"io"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// widestCell is the most of a name or a value that a table shows, so that two columns of them fit on a line.
const widestCell = 36

func writeRankingTables(r campaign.Ranking, w io.Writer) error {
	var text render.Text
	text.Paragraph(render.RankingHeadline(r), caveatsPointer(render.RankingCaveats(r)))
	text.Fitted("", narrowed(render.RankedRows(r)), 2)

	if len(r.Differences) == 0 {
		text.Paragraph("The scenarios differ in nothing but their names.")
	} else {
		text.Fitted("What differs", narrowed(render.Differences(r, "-")), 1)
	}
	for _, s := range r.Scenarios {
		lead := render.LeadOfComparison(s.Comparison)
		if s.Recommended == nil {
			text.Paragraph(s.Name + ": " + lead.Standing())
			continue
		}
		text.Paragraph(s.Name + ": " + strategyAndCost(render.AsRanked(r, s)) + ".")
		text.Indented(slices.Concat(lead.Plan().Sentences(), render.PolicyWords(*lead.Policy), grounds(lead)))
	}
	if rows := recommendationRows(r); len(rows[0]) > 1 {
		text.Fitted("", narrowed(rows), 1)
	}
	return text.Write(w)
}

// narrowed cuts the middle out of each name or value that is too long. Labels are left whole.
func narrowed(rows [][]string) [][]string {
	for _, row := range rows {
		for i := 1; i < len(row); i++ {
			row[i] = render.Elided(row[i], widestCell)
		}
	}
	return rows
}

// recommendationRows has a column for each recommendation.
func recommendationRows(r campaign.Ranking) [][]string {
	names, policies := render.Recommendations(r)
	table := render.Beside{Policies: policies, Blank: "-", Rows: [][]string{append([]string{"Policy"}, names...)}}
	label := func(f quantity.Figure) string { return "  " + f.Heading() }
	table.AddVariables("  %[1]s")
	table.AddTitle("Cost, M$/year")
	table.AddFigures(label, render.ValueOf, quantity.CostTerm, quantity.TotalCost)
	table.AddTitle("Service")
	table.AddFigures(label, render.ValueOf, quantity.Service)
	table.AddWorstYears(func(name string) string { return "  " + name })
	return table.Rows
}
