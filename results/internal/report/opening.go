package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

const (
	resumeAdvice = "Run orbitspare resume on this folder to finish."
	relaxAdvice  = "Relax a limit, widen the search's bounds, or give a larger launcher."

	// parkingTerms and serviceTerms define a report's words, each before its first use.
	parkingTerms = "A parking orbit holds spares below the constellation, in batches: groups that move to a plane together. " +
		"It drifts past each plane in turn, and each such meeting is a contact."
	serviceTerms = "Shortage is the mean number of satellites that a plane lacks."
	stockoutTerm = "Stockout is the share of time that a parking orbit is empty."
)

func availabilityTerm(s model.Scenario) string {
	if s.Limits.MayLack == 0 {
		return "Availability is the share of time that a plane lacks none."
	}
	return fmt.Sprintf("Availability is the share of time that a plane lacks at most %d.", s.Limits.MayLack)
}

// ruleInWords says what a policy does, to a reader who has met none of its words.
func ruleInWords(e model.Evaluation) string {
	terms := ""
	if e.Policy.UsesIndirect() {
		terms = parkingTerms
	}
	return paragraph("it uses "+meaning(e.Strategy), terms, policyInWords(e))
}

// serviceInWords defines the service figures of a policy.
func serviceInWords(s model.Scenario, e model.Evaluation) string {
	terms := []string{serviceTerms, availabilityTerm(s)}
	if e.Policy.UsesIndirect() {
		terms = append(terms, stockoutTerm)
	}
	return paragraph(terms...)
}

// termsOfOthers defines what a report's opening has not, for the policies that it sets beside the leading one.
func termsOfOthers(leading *model.Evaluation, others []*model.Evaluation, front ...model.Evaluation) []string {
	for _, e := range others {
		front = append(slices.Clip(front), *e)
	}
	parks := func(e model.Evaluation) bool { return e.Policy.UsesIndirect() }
	if leading != nil && parks(*leading) || !slices.ContainsFunc(front, parks) {
		return nil
	}
	return []string{paragraph(parkingTerms, stockoutTerm)}
}

func caveatNotices(caveats []model.Caveat) []string { return sentences(render.CaveatTexts(caveats)) }

// opened is a page with all that goes between its headline and its sections.
func opened(kind string, s model.Scenario, lead render.Lead) page.Page {
	p := page.Page{Kind: kind, Notices: caveatNotices(lead.Caveats)}
	if lead.Interrupted {
		p.Notices = append(p.Notices, resumeAdvice)
	}
	if lead.Policy == nil {
		return p
	}
	e := *lead.Policy
	p.Answer = slices.Concat([]string{ruleInWords(e)}, budgetInWords(lead.Checked), []string{paragraph(serviceInWords(s, e), standingInWords(lead))})
	verdict := simulationFact(e, lead.Checked)
	if lead.Checked == nil && lead.RecommendedSimulated {
		verdict = verifiedFact(true)
	} else if lead.Checked == nil {
		verdict.Value = capital(lead.Unchecked)
	}
	p.Facts = facts(e, lead.Checked, verdict, lead.Caveats)
	return p
}

func standingInWords(lead render.Lead) string {
	var verdicts string
	if lead.Checked != nil {
		verdicts = verdictInWords(*lead.Policy, lead.Checked)
	}
	switch {
	case !lead.Usable() && lead.Interrupted:
		return sentence("This report shows the nearest policy, in which %s", render.Broken(*lead.Policy))
	case !lead.Usable():
		return paragraph("this report shows the nearest policy, in which "+render.Broken(*lead.Policy), relaxAdvice)
	case lead.Recommended == nil:
		return paragraph(verdicts, lead.Standing())
	case lead.Checked == nil:
		return paragraph(strings.Replace(lead.Standing(), "It ", "This policy ", 1), lead.Omissions())
	default:
		return paragraph(verdicts, lead.Omissions())
	}
}

func budgetInWords(checked *optimize.Checked) []string {
	if checked == nil {
		return nil
	}
	return sentences([]string{strings.Join(render.YearsInWords(checked.Simulated), " ")})
}

// facts are the figures that a reader takes away.
func facts(e model.Evaluation, checked *optimize.Checked, verdict page.Fact, caveats []model.Caveat) []page.Fact {
	if len(caveats) > 0 && verdict.Tone == page.Good {
		verdict.Tone, verdict.Note = page.Doubtful, "with "+counted(len(caveats), "caveat", "caveats")+", above"
	}
	if e.MissionTotals != nil {
		return append(missionFacts(e, checked), verdict)
	}
	cost := costFact(e)
	if !e.Feasible && verdict.Value != capital(optimize.Holds) {
		cost.Label = "Cost, with limits broken"
	}
	return []page.Fact{cost, launchesFact(e), limitsFact(e, checked), verdict}
}
