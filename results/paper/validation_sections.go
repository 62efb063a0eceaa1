package paper

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

func rowLabel(row ErrorRow) string {
	switch {
	case row.Resolved:
		return "  where known to 1 %"
	case row.Relative:
		return figureOf(row).Words + ", %"
	default:
		return figureOf(row).Words + ", points"
	}
}

func (v Validation) screeningText() []string {
	s := v.Screening
	text := fmt.Sprintf("Of %d cases from a Latin hypercube, %d pass the paper's screening. "+
		"%d are screened out, as the model's stock-out is not under 1 / (r_p + q_p + 1).", len(v.Cases), s.Kept, s.Starved)
	if s.RarelyIndirect > 0 {
		text += fmt.Sprintf(" Of those that pass, %d have r_d > r_i + %d and are left out of the parking figures, as in the paper.",
			s.RarelyIndirect, rarelyIndirectLead)
	}
	paragraphs := []string{text}
	if i := slices.IndexFunc(v.Cases, func(c Case) bool { return c.Status == Failed }); i >= 0 {
		paragraphs = append(paragraphs, fmt.Sprintf("%d could not be computed. The first is case %d: %s.", s.Failed, v.Cases[i].Number, v.Cases[i].Reason))
	}
	for _, caveat := range v.Caveats {
		paragraphs = append(paragraphs, "Note: "+caveat.Text+".")
	}
	if v.Interrupted {
		paragraphs = append(paragraphs, fmt.Sprintf("The run was interrupted after %d of %d cases.", len(v.Cases), v.Planned))
	}
	return paragraphs
}

func (v Validation) simulationSection() page.Section {
	section := page.Section{Title: "The model against simulation", Text: v.screeningText(), Figures: v.simulationFigures()}
	for _, table := range []page.Table{
		errorTable(fmt.Sprintf("Cases that pass: method %s, timing %s", v.Method, v.Timing), v.Errors,
			"Each pair is the mean and the 95th percentile of the error. Noise is what the simulation alone would show against an exact model. "+
				"Outside counts the cases where the model is outside the 95 % interval: one in twenty, for an exact model. "+
				"A shortage that the simulation never met has no relative error, and is left out."),
		errorTable("The same simulations: method fast, timing continuous", v.ContinuousErrors, ""),
		errorTable("Cases screened out, where the model is not to be trusted", v.ScreenedErrors, ""),
	} {
		if len(table.Rows) > 0 {
			section.Tables = append(section.Tables, table)
		}
	}
	return section
}

func errorTable(title string, rows []ErrorRow, note string) page.Table {
	pair := func(mean, p95 float64) string { return twoDigits(100*mean) + " / " + twoDigits(100*p95) }
	table := page.Table{Title: title, Header: []string{"Error in", "cases", "measured", "noise", "outside"}, Note: note}
	anyPublished := slices.ContainsFunc(rows, func(row ErrorRow) bool { return row.Published != nil })
	if anyPublished {
		table.Header = append(table.Header, "published")
	}
	for _, row := range rows {
		cells := []string{rowLabel(row), strconv.Itoa(row.Cases), pair(row.Mean, row.P95), "-", strconv.Itoa(row.Outside)}
		if row.Noise != nil {
			cells[3] = pair(row.Noise.Mean, row.Noise.P95)
		}
		if row.Published != nil {
			cells = append(cells, fmt.Sprintf("%.3f / %.3f", 100*row.Published.Mean, 100*row.Published.P95))
		}
		table.Rows = append(table.Rows, cells)
	}
	return table
}

func (v Validation) approxSection() page.Section {
	section := page.Section{Title: "The method approx against full"}
	if len(v.ApproxErrors) == 0 {
		section.Text = []string{"No case was solved by both methods."}
		return section
	}
	table := page.Table{
		Header: []string{"Error in", "cases", "mean", "95th percentile", "largest"},
		Note: fmt.Sprintf("Published: under %s on every figure. A figure under %g has no meaningful relative error, and is left out.",
			percent(publishedApproxError), smallestSolved),
	}
	for _, row := range v.ApproxErrors {
		table.Rows = append(table.Rows, []string{rowLabel(row), strconv.Itoa(row.Cases), twoDigits(100 * row.Mean), twoDigits(100 * row.P95), twoDigits(100 * row.Max)})
	}
	if i := slices.IndexFunc(v.Cases, func(c Case) bool { return c.MethodFailure != "" }); i >= 0 {
		table.Note += fmt.Sprintf(" Cases that a method could not solve are left out too. The first is case %d: %s.", v.Cases[i].Number, v.Cases[i].MethodFailure)
	}
	section.Tables, section.Figures = []page.Table{table}, v.approxFigures()
	return section
}

func (v Validation) parkingSection() page.Section {
	section := page.Section{Title: "The event-based against the stepped parking chain", Figures: v.parkingFigures()}
	if v.ParkingChains.Cases == 0 {
		section.Text = []string{"No case has parking orbits."}
		return section
	}
	section.Text = []string{fmt.Sprintf("Under paper timing and the same demand, the norm of the difference between their laws is %s on average "+
		"and at most %s, over %d cases. Published: about %g.",
		twoDigits(v.ParkingChains.Mean), twoDigits(v.ParkingChains.Max), v.ParkingChains.Cases, publishedParkingChains)}
	return section
}

func speedSection(s Speed) page.Section {
	section := page.Section{Title: "Speed, which varies from run to run"}
	if s.ApproxSpeedUp == 0 {
		section.Text = []string{"Too little was solved to be timed."}
		return section
	}
	section.Text = []string{fmt.Sprintf("Over %d cases, %s was %s times as fast as %s, and %s was %s times as fast. "+
		"Published: %d times for the approximation, against a full model that took a second a case; here that took %s seconds.",
		s.Cases, model.Approx, twoDigits(s.ApproxSpeedUp), model.Full, model.Fast, twoDigits(s.FastSpeedUp), publishedSpeedUp, twoDigits(s.FullSeconds))}
	return section
}

func (v Validation) sections() []page.Section {
	return []page.Section{v.simulationSection(), v.approxSection(), v.parkingSection(), speedSection(v.Speed)}
}

// page opens with the two figures that a decision rests on.
func (v Validation) page() page.Page {
	total, shortage := rowOf(v.Errors, "total", false), rowOf(v.Errors, "shortage", true)
	p := page.Page{Kind: "validate", Headline: "No case passed the screening, so the model could not be validated.", Sections: v.sections()}
	if total.Cases > 0 {
		p.Headline = fmt.Sprintf("The model's cost is within %s of simulation in 95 %% of the cases kept.", percent(total.P95))
		p.Facts = append(p.Facts, page.Fact{Label: "Mean error in cost", Value: percent(total.Mean), Note: "noise alone: " + percent(total.Noise.Mean)})
	}
	if shortage.Cases > 0 {
		p.Answer = []string{fmt.Sprintf("In %d of them the simulation knows the shortage to 1 %%. There the 95th percentile of the model's error is %s.",
			shortage.Cases, percent(shortage.P95))}
		p.Facts = append(p.Facts, page.Fact{Label: "Mean error in shortage", Value: percent(shortage.Mean), Note: "where it is known to 1 %"})
	}
	if starved := rowOf(v.ScreenedErrors, "shortage", false); starved.Cases > 0 {
		p.Answer = append(p.Answer, fmt.Sprintf("In the cases screened out for a starved parking orbit, the mean error in shortage is %s, and noise alone would give %s.",
			percent(starved.Mean), percent(starved.Noise.Mean)))
	}
	p.Facts = append(p.Facts, page.Fact{Label: "Cases", Value: fmt.Sprintf("%d of %d kept", v.Screening.Kept, len(v.Cases)),
		Note: fmt.Sprintf("%d screened out, %d failed", v.Screening.Starved, v.Screening.Failed)})
	if years := medianYears(v); years > 0 {
		p.Facts = append(p.Facts, page.Fact{Label: "Simulated", Value: render.Figure(years) + " years", Note: "for the median case that passes"})
	}
	p.Notices = v.screeningText()[1:]
	return p
}
