package report

import (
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

// termOf defines the figure that a service limit is on.
func termOf(s model.Scenario, name model.ConstraintName) string {
	switch name {
	case model.ShortageLimit:
		return serviceTerms
	case model.AvailabilityLimit:
		return "Availability is the share of time that a plane lacks " + atMost(s.Limits.MayLack) + "."
	case model.FleetAvailabilityLimit:
		return "Fleet availability is the share of time that all planes together lack " + atMost(s.Limits.FleetMayLack) + "."
	default:
		return ""
	}
}

func atMost(satellites int) string {
	if satellites == 0 {
		return "none"
	}
	return "at most " + counted(satellites, "satellite", "satellites")
}

// ruleInWords says what a policy does, to a reader who has met none of its words.
func ruleInWords(e model.Evaluation) string { return paragraph(strategyInWords(e), policyInWords(e)) }

func strategyInWords(e model.Evaluation) string {
	terms := ""
	if e.Policy.UsesIndirect() {
		terms = parkingTerms
	}
	return paragraph("it uses "+meaning(e.Strategy), terms)
}

// serviceInWords defines the service figures of a policy.
func serviceInWords(s model.Scenario, e model.Evaluation) string {
	terms := []string{serviceTerms, termOf(s, model.AvailabilityLimit)}
	if e.PlanTotals != nil {
		terms = append(terms, termOf(s, model.FleetAvailabilityLimit))
	}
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
	plan := lead.Plan()
	if decided(&p, s, plan); lead.Policy == nil {
		return p
	}
	e := *lead.Policy
	if !lead.Modelled {
		p.Answer = sentences([]string{paragraph(plan.CostInWords()...), paragraph(standingInWords(lead), toleranceInWords(lead))})
		if words := plan.UncertaintyInWords(); len(words) > 0 {
			p.Answer = append(p.Answer, words[0])
		}
		return p
	}
	p.Answer = sentences([]string{ruleInWords(e), paragraph(serviceInWords(s, e), standingInWords(lead)), toleranceInWords(lead)})
	verdict := simulationFact(e, lead.Checked)
	if lead.Checked == nil && lead.RecommendedSimulated {
		verdict = verifiedFact(true)
	} else if lead.Checked == nil {
		verdict.Value = capital(lead.Unchecked)
	}
	p.Facts = facts(e, lead.Checked, verdict, lead.Caveats)
	return p
}

func toleranceInWords(lead render.Lead) string {
	return strings.Replace(lead.Tolerance(), "It ", "The policy ", 1)
}

func standingInWords(lead render.Lead) string {
	var verdicts string
	if lead.Checked != nil && lead.Modelled {
		verdicts = verdictInWords(*lead.Policy, lead.Checked)
	}
	switch {
	case !lead.Usable() && lead.Interrupted:
		return sentence("This report shows the nearest policy, in which %s", render.Broken(*lead.Policy))
	case !lead.Usable() && !lead.Modelled:
		return paragraph(lead.Reason, "this report shows the nearest policy")
	case !lead.Usable():
		return paragraph("this report shows the nearest policy, in which "+render.Broken(*lead.Policy), relaxAdvice)
	case lead.Recommended == nil:
		return paragraph(verdicts, lead.Standing())
	case verdicts == "":
		return paragraph(strings.NewReplacer("It is the", "This is the", "It ", "This policy ").Replace(lead.Standing()), lead.Omissions())
	default:
		return paragraph(verdicts, lead.Omissions())
	}
}

// facts are the figures that a reader takes away from a steady state.
func facts(e model.Evaluation, checked *optimize.Checked, verdict page.Fact, caveats []model.Caveat) []page.Fact {
	if len(caveats) > 0 && verdict.Tone == page.Good {
		verdict.Tone, verdict.Note = page.Doubtful, "with "+counted(len(caveats), "caveat", "caveats")+", above"
	}
	cost := costFact(e)
	if !e.Feasible && verdict.Value != capital(optimize.Holds) {
		cost.Label = "Cost, with limits broken"
	}
	return []page.Fact{cost, launchesFact(e), limitsFact(e, checked), verdict}
}
