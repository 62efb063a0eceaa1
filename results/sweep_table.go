package results

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// widestKeys leaves half a line for what is to be said of each point.
const widestKeys = 40

func writeSweepTables(s campaign.SweepResult, w io.Writer) error {
	var text render.Text
	if len(s.Points) > 0 {
		costs, policies := costRows(s), policyRows(s)
		names := nameRows(&text, s, costs, policies)
		basis := render.BasisFor(s.Mission)
		title := "Best " + basis.Noun + " of each strategy, " + basis.Unit
		if !basis.Modelled {
			title += ", with its 95 % margin"
		}
		text.Fitted(title, beside(names, costs), len(names[0]))
		for _, note := range costsFootnotes(s, costs) {
			text.Footnote(note)
		}
		text.Fitted("The policy to take", beside(names, policies), len(names[0]))
	}
	if stretches := analysis.Stretches(analysis.Tried(s)); len(s.Probes) > 0 && len(stretches) > 1 {
		text.Table("Along "+s.Keys[0]+", with the values tried between the points", stretchRows(stretches, s.Keys[0]))
	}
	text.Paragraph(sweepFindings(s)...)
	if analysis.Wins(s.Points)[""] < len(s.Points) {
		text.Paragraph(render.SimulatedInWords(s))
	}
	return text.Write(w)
}

// beside joins two tables. The left one may have a taller header.
func beside(left, right [][]string) [][]string {
	rows := make([][]string, len(left))
	for i := range rows {
		cells := make([]string, len(right[0]))
		if at := i - len(left) + len(right); at >= 0 {
			cells = right[at]
		}
		rows[i] = slices.Concat(left[i], cells)
	}
	return rows
}

// nameRows gives the columns that name each point. Where the keys' names, or even
// their values, leave no room for the tables, it first writes what stands for them.
func nameRows(text *render.Text, s campaign.SweepResult, tables ...[][]string) [][]string {
	var values [][]string
	for _, point := range s.Points {
		values = append(values, valueCells(s, point, render.SweptValue))
	}
	under := func(header ...[]string) [][]string { return slices.Concat(header, values) }
	var sections, leaves, letters, legend []string
	for i, key := range s.Keys {
		section, leaf, _ := strings.Cut(key, ".")
		letter := string(rune('A' + i))
		sections, leaves, letters, legend = append(sections, section+"."), append(leaves, leaf), append(letters, letter), append(legend, letter+" is "+key)
	}
	for _, names := range [][][]string{under(s.Keys), under(sections, leaves)} {
		if !slices.ContainsFunc(tables, func(table [][]string) bool { return !render.Fits(beside(names, table)) }) {
			return names
		}
	}
	if render.Width(under(letters)) <= widestKeys {
		text.Paragraph(legend...)
		return under(letters)
	}
	numbers := [][]string{{"point"}}
	for i := range s.Points {
		numbers = append(numbers, []string{strconv.Itoa(i + 1)})
	}
	text.Fitted("The points", beside(numbers, under(s.Keys)), 1)
	return numbers
}

func costRows(s campaign.SweepResult) [][]string {
	strategies := render.Swept(s)
	rows := [][]string{append(render.Each(strategies, func(s model.Strategy) string { return string(s) }), "take", "margin")}
	for _, point := range s.Points {
		var row []string
		for _, strategy := range strategies {
			cell := "-"
			if e := feasibleOf(point.Comparison, strategy); e != nil {
				cell = render.CostCell(point.Comparison, e)
			}
			row = append(row, cell)
		}
		take, margin := cmp.Or(string(point.Cheapest), "none"), ""
		if share, known := analysis.WinMargin(point); known {
			margin = render.Percent(share)
		}
		if point.Failure != "" {
			take = "FAILED"
		}
		rows = append(rows, append(row, take, margin))
	}
	return rows
}

func costsFootnotes(s campaign.SweepResult, rows [][]string) (notes []string) {
	if slices.ContainsFunc(s.Points, func(p campaign.Point) bool { return p.RunnerUp != "" }) {
		notes = append(notes, "The margin is what the strategy to take saves on the next choice.")
	}
	if slices.ContainsFunc(s.Points, func(p campaign.Point) bool { return p.UnusedChannel != "" }) {
		notes = append(notes, "A hybrid that all but leaves a channel unused is no choice.")
	}
	if slices.ContainsFunc(rows, func(row []string) bool { return slices.Contains(row, "-") }) {
		notes = append(notes, "- has no feasible policy; the note column of sweep.csv says why.")
	}
	return notes
}

// policyRows has a column for each variable that some winner uses, and one for the orders of day 0.
func policyRows(s campaign.SweepResult) [][]string {
	basis := render.BasisFor(s.Mission)
	rows := [][]string{append(basis.Symbols(), "launches now")}
	for _, point := range s.Points {
		rows = append(rows, append(basis.Values(cmp.Or(analysis.Winner(point), &model.Evaluation{})), render.FirstLaunches(point)))
	}
	rows = withoutEmptyColumns(rows)
	for i, row := range rows {
		rows[i] = render.Each(row, func(cell string) string { return cmp.Or(cell, "-") })
	}
	return rows
}

func stretchRows(stretches [][]campaign.Point, key string) [][]string {
	rows := [][]string{{"take", "from", "to", "values tried"}}
	digits := render.DigitsFor(analysis.Ends(stretches, key))
	for _, stretch := range stretches {
		from, to := stretch[0].Values[key], stretch[len(stretch)-1].Values[key]
		rows = append(rows, []string{
			cmp.Or(string(stretch[0].Cheapest), "none"), render.Significant(from, digits), render.Significant(to, digits), strconv.Itoa(len(stretch)),
		})
	}
	return rows
}

func sweepFindings(s campaign.SweepResult) []string {
	if s.Interrupted {
		return []string{fmt.Sprintf("The sweep was interrupted with %d of %d points searched. Costs may still fall, and no break-even has been placed.",
			len(s.Points), s.Planned)}
	}
	findings := slices.Concat(render.ChangesInWords(s)...)
	switch {
	case len(findings) > 0 || len(s.Keys) != 1 || len(s.Points) < 2:
	case slices.Contains(s.Strategies(), model.Planned):
		findings = []string{"No strategy was found to take over from another in this range."}
	case slices.Contains(render.Swept(s), model.Hybrid):
		findings = []string{"No break-even of direct and indirect was found in this range."}
	}
	return append(findings, render.Each(s.MixRanges, mixInWords)...)
}

func mixInWords(m campaign.MixRange) string {
	from, to := render.Apart(m.From, m.To)
	where, saving := "from "+m.Key+" = "+from+" to "+to, fmt.Sprintf(", saving up to %s (at %s)", render.Percent(m.Saving), render.Significant(m.At, 4))
	if m.From == m.To {
		where, saving = "at "+m.Key+" = "+from, ", saving "+render.Percent(m.Saving)
	}
	if m.Saving == 0 {
		saving = ""
	}
	return "A true mix is the cheapest " + where + saving + ". " + render.TriedInWords(m)
}
