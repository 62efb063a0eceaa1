package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// Compare is the report of a comparison that has its Answer. The study is of the policy that it leads with.
func Compare(s model.Scenario, c campaign.Comparison, study analysis.Study) page.Page {
	lead, contenders := render.LeadOfComparison(c), contendersOf(c)
	p := opened("compare", s, lead)
	if lead.Policy == nil {
		return withoutWinner(p, s, c, contenders)
	}
	shown := *lead.Policy
	choice := fmt.Sprintf("the %s strategy, at %s", shown.Strategy, render.Cost(shown))
	switch {
	case lead.Interrupted:
		p.Headline = sentence("Interrupted: the cheapest so far is %s", choice)
	case c.Recommended == nil:
		p.Headline = sentence("No policy is recommended. The cheapest found is %s", choice)
	case !lead.Modelled:
		p.Headline = fmt.Sprintf("Take the %s strategy. %s", shown.Strategy, decisionInWords(lead.Plan()))
	default:
		p.Headline = sentence("Take %s. %s", choice, verdictInBrief(lead))
	}
	p.Answer = append(p.Answer, paragraph(savingInWords(c, lead), lead.OptimumInWords()))

	// The recommendation stands for its strategy, whose own best it need not be.
	var names []string
	var policies []*model.Evaluation
	for i, contender := range contenders {
		if contender.strategy == shown.Strategy {
			contenders[i].best = &shown
		}
		if best := contenders[i].best; best != nil {
			names, policies = append(names, capital(contender.strategy)), append(policies, best)
		}
	}
	tables := sideBySide(names, policies)
	tables[0].Note = paragraph(lead.Source, fmt.Sprintf("the %s policy is the one described above", shown.Strategy))
	costs := stackedCosts(contenders)
	if lead.Modelled && !render.Same(&shown, c.Of(shown.Strategy)) {
		costs.Caption += fmt.Sprintf(" The %s bar is the recommendation, which holds in simulation; the others are the model's best, which may not.", shown.Strategy)
	}
	service := page.Section{Title: "Service of the " + string(shown.Strategy) + " policy", Tables: serviceTables(shown, lead.Checked)}
	if !lead.Modelled {
		service = methodSection(s, shown, lead.Checked)
	}
	p.Sections = slices.Concat(planSections(s, lead.Plan()), []page.Section{{
		Title:   "The strategies",
		Text:    append(termsOfOthers(&shown, policies), absences(contenders)...),
		Figures: append([]chart.Figure{costs}, channelShares(contenders)...),
		Tables:  tables,
	}, service}, sensitivitySections(s, shown, lead.Checked, study.Sensitivity), []page.Section{inputsSection(s)})
	return p
}

func withoutWinner(p page.Page, s model.Scenario, c campaign.Comparison, contenders []contender) page.Page {
	switch unsearched := slices.ContainsFunc(render.Offered(c), func(strategy model.Strategy) bool { return !c.Searched(strategy) }); {
	case c.Stopped == optimize.Interrupted:
		p.Headline = "Interrupted before any strategy had a policy that meets the limits."
	case c.Failure != "":
		p.Headline, p.Answer = "The search failed, so there is no answer.", []string{render.NoneFeasible(c)}
	case unsearched || c.Verified:
		p.Headline, p.Answer = render.NoneFeasible(c), []string{paragraph(serviceTerms, termOf(s, model.AvailabilityLimit))}
	default:
		p.Headline, p.Answer = "No strategy has a policy that meets the limits.", []string{paragraph(relaxAdvice, serviceTerms, termOf(s, model.AvailabilityLimit))}
	}
	reasons := page.Table{Header: []string{"Strategy", "Why it has no policy"}}
	var names []string
	var nearest []*model.Evaluation
	for _, contender := range contenders {
		reasons.Rows = append(reasons.Rows, []string{capital(contender.strategy), sentence("%s", contender.reason)})
		if e := c.Of(contender.strategy); e != nil {
			names, nearest = append(names, capital(contender.strategy)), append(nearest, e)
		}
	}
	p.Sections = []page.Section{{Title: "The strategies", Tables: []page.Table{reasons}}}
	if len(nearest) > 0 {
		p.Sections = append(p.Sections, page.Section{Title: "The nearest policies, none of which will do", Text: termsOfOthers(nil, nearest), Tables: sideBySide(names, nearest)})
	}
	return p
}

// usable is a strategy's policy if it meets the limits, and otherwise nil.
func usable(c campaign.Comparison, strategy model.Strategy) *model.Evaluation {
	return newContender(strategy, c.Of(strategy), c.Reasons[strategy]).best
}

func contendersOf(c campaign.Comparison) []contender {
	var contenders []contender
	for _, strategy := range render.Offered(c) {
		contenders = append(contenders, newContender(strategy, c.Of(strategy), c.Reasons[strategy]))
	}
	return contenders
}

func newContender(strategy model.Strategy, best *model.Evaluation, reason string) contender {
	if best != nil && best.Feasible && reason == "" {
		return contender{strategy: strategy, best: best}
	}
	if best != nil {
		reason = cmp.Or(reason, render.Broken(*best))
	}
	return contender{strategy: strategy, reason: cmp.Or(reason, "the search did not reach it")}
}

func savingInWords(c campaign.Comparison, lead render.Lead) string {
	saving, idle := lead.SavingInWords(c), ""
	if c.RunnerUp == "" && lead.Policy.Strategy == c.Cheapest {
		saving = "No other strategy offers a real choice."
	}
	if c.UnusedChannel != "" {
		idle = fmt.Sprintf("The best hybrid all but leaves its %s channel unused, so that channel is not worth having", c.UnusedChannel)
	}
	return paragraph(strings.Replace(saving, "It ", "This policy ", 1), idle)
}

func verifiedFact(verified bool) page.Fact {
	fact := notSimulatedFact
	fact.Note = "add --verified to check"
	if verified {
		fact.Value, fact.Note, fact.Tone = "Holds", "with 95\u00a0% confidence", page.Good
	}
	return fact
}

// channelShares is left out unless a hybrid has both channels to choose between.
func channelShares(contenders []contender) []chart.Figure {
	contenders = slices.DeleteFunc(feasibleOnly(contenders), func(c contender) bool { return !slices.Contains(model.Strategies(), c.strategy) })
	if !slices.ContainsFunc(contenders, func(c contender) bool { return c.strategy == model.Hybrid }) {
		return nil
	}
	direct, indirect := chart.ForStrategy(model.Direct, chart.Stack, nil), chart.ForStrategy(model.Indirect, chart.Stack, nil)
	direct.Name, indirect.Name = "direct channel", "indirect channel"
	for position, c := range contenders {
		share, tip := 100*c.best.DirectShare, symbols(c.best.Policy)
		direct.Points = append(direct.Points, chart.Point{X: float64(position), Y: share, Tip: tip})
		indirect.Points = append(indirect.Points, chart.Point{X: float64(position), Y: 100 - share, Tip: tip})
	}
	return []chart.Figure{{
		Name: "channel-shares", Title: "How the satellites travel", Caption: "The share of new satellites that each channel carries.",
		X: contenderAxis(contenders), Y: shareAxis, Series: []chart.Series{direct, indirect},
	}}
}
