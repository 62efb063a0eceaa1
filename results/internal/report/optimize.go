package report

import (
	"fmt"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

type optimum struct {
	campaign.Optimum
	lead render.Lead
}

// Optimize is the report of a search that has its Answer. The study is of the policy that it leads with.
func Optimize(s model.Scenario, found campaign.Optimum, study analysis.Study) page.Page {
	o := optimum{found, render.LeadOfOptimum(found)}
	p := opened("optimize", s, o.lead)
	p.Headline = o.headline()
	if o.lead.Policy == nil {
		if !o.lead.Interrupted {
			p.Answer = absences(o.contenders())
		}
		return p
	}
	shown, checked := *o.lead.Policy, o.lead.Checked
	proof := ""
	if o.Certificate != nil && o.lead.Usable() {
		proof, p.Facts = "Certificate: "+o.lead.Proof(*o.Certificate), append(p.Facts, o.certificateFact())
	}
	p.Answer = append(p.Answer, sentences([]string{paragraph(o.lead.OptimumInWords(), proof)})...)

	var simulated simulate.Laws
	if checked != nil {
		simulated = checked.Simulated.Laws
	}
	laws := lawFigures(s, shown, study.Laws, simulated)
	stock := page.Section{Title: "Stock and service", Figures: laws[:min(2, len(laws))], Tables: serviceTables(shown, checked)}
	if !o.lead.Modelled {
		stock = methodSection(s, shown, checked)
		stock.Figures = laws[:min(2, len(laws))]
	}
	p.Sections = slices.Concat(planSections(s, o.lead.Plan()), []page.Section{o.costSection(), stock},
		sensitivitySections(s, shown, checked, study.Sensitivity), []page.Section{o.searchSection(), inputsSection(s)})
	return p
}

func (o optimum) headline() string {
	e, interrupted := o.lead.Policy, o.lead.Interrupted
	switch {
	case e == nil && interrupted:
		return "Interrupted before the first policy was priced."
	case e == nil:
		return render.NothingFound(o.Optimum)
	case !o.lead.Usable() && interrupted:
		return "Interrupted before any policy met the limits."
	case !o.lead.Usable() && o.Certificate != nil && o.Certificate.Complete && o.Certificate.Assuming == "":
		return "No policy within the search's bounds meets the limits."
	case !o.lead.Usable():
		return "No policy that was tried meets the limits."
	}
	subject := fmt.Sprintf("is %s, at %s", e.Strategy, render.Cost(*e))
	switch {
	case interrupted:
		return sentence("Interrupted: the cheapest policy so far %s", subject)
	case o.Recommended == nil:
		return sentence("No policy is recommended. The cheapest found %s", subject)
	case !o.lead.Modelled:
		return decisionInWords(o.lead.Plan())
	default:
		return sentence("The recommended policy %s. %s", subject, verdictInBrief(o.lead))
	}
}

func verdictInBrief(lead render.Lead) string {
	if lead.Verdict() == "" {
		return "It was " + lead.Unchecked + "."
	}
	if count := len(lead.Caveats); count > 0 {
		return "It " + render.Fares(lead.Verdict()) + ", with " + counted(count, "caveat", "caveats") + "."
	}
	return "It " + render.Fares(lead.Verdict()) + "."
}

// certificateFact is about the policy shown.
func (o optimum) certificateFact() page.Fact {
	c := o.Certificate.For(o.lead.Policy.Cost.Total)
	fact := page.Fact{Label: "Gap to optimal", Value: "At most " + percent(c.Gap), Note: "bound " + money(c.LowerBound)}
	switch {
	case c.LowerBound == 0 && c.Gap > 0:
		fact.Value, fact.Note, fact.Tone = "Not proven", c.Obstacle, page.Doubtful
	case c.Gap == 0 && c.Complete:
		fact.Value, fact.Note, fact.Tone = "None", "proven within the bounds", page.Good
	}
	if c.Assuming != "" {
		fact.Note = "under an assumption"
	}
	return fact
}

func (o optimum) contenders() []contender {
	var contenders []contender
	for _, result := range o.Strategies {
		contenders = append(contenders, newContender(result.Strategy, result.Best, result.Reason))
	}
	return contenders
}

func (o optimum) costSection() page.Section {
	shown, section := *o.lead.Policy, page.Section{Title: "Cost"}
	if len(o.Pareto) > 0 {
		section.Figures = append(section.Figures, o.front())
	}
	section.Figures = append(section.Figures, costSplit(shown))

	names, policies := []string{capital(o.role())}, []*model.Evaluation{&shown}
	note := ""
	for _, c := range feasibleOnly(o.contenders()) {
		if !render.Same(c.best, &shown) {
			note = "A column named for a strategy is the cheapest feasible policy that the search found for it."
			names, policies = append(names, capital(c.strategy)), append(policies, c.best)
		}
	}
	section.Text, section.Tables = termsOfOthers(&shown, policies, o.Pareto...), sideBySide(names, policies)
	section.Tables[0].Note = paragraph(o.lead.Source, note)
	if len(o.Pareto) > 0 {
		section.Tables = append(section.Tables, o.frontTable())
	}
	return section
}

// role is what a figure or a table calls the policy shown.
func (o optimum) role() string {
	switch {
	case !o.lead.Usable():
		return "nearest"
	case o.lead.Interrupted:
		return "best so far"
	case o.Recommended != nil:
		return "recommended"
	default:
		return "cheapest"
	}
}

func (o optimum) searchSection() page.Section {
	section := page.Section{
		Title: "The search", Text: []string{sentence("The search priced %s, and %s", counted(o.Evaluations, "policy", "policies"), render.Stopped(o.Stopped))},
	}
	section.Text = append(section.Text, absences(o.contenders())...)
	if len(o.History) > 0 {
		section.Figures = append(section.Figures, o.progress())
	}
	if contenders := o.contenders(); len(feasibleOnly(contenders)) > 1 {
		section.Figures = append(section.Figures, stackedCosts(contenders))
	}
	if len(o.Failures) > 0 {
		table := page.Table{Title: "The first candidates that could not be evaluated", Header: []string{"Policy", "Reason"}, Folded: true}
		for _, failure := range o.Failures {
			table.Rows = append(table.Rows, []string{symbols(failure.Policy), failure.Reason})
		}
		section.Tables = []page.Table{table}
	}
	return section
}
