package render

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
)

// RankingHeadline names the cheapest scenario, and what it saves on the next.
func RankingHeadline(r campaign.Ranking) string {
	var first []string
	var next *campaign.Ranked
	for _, s := range r.Scenarios {
		if s.Rank == 1 {
			first = append(first, s.Name)
		} else if s.Rank > 1 && next == nil {
			next = &s
		}
	}
	switch {
	case r.Interrupted && len(first) == 0:
		return "The run was interrupted before any scenario had a recommendation."
	case len(first) == 0:
		return "No scenario has a policy to recommend."
	}
	best := AsRanked(r, r.Scenarios[0])
	headline := fmt.Sprintf("The cheapest is %s, with the %s strategy, at %s.", first[0], best.Strategy, Cost(best))
	if len(first) > 1 {
		headline = fmt.Sprintf("The cheapest are %s, each at %s.", List(first), Cost(best))
	}
	if r.Interrupted {
		return "The run was interrupted, so the ranking may change. " + headline
	}
	if next == nil {
		return headline
	}
	_, share := analysis.Saving(best, AsRanked(r, *next))
	return headline + fmt.Sprintf(" That is %s less than %s.", Percent(share), next.Name)
}

// RankedRows is the ranking as a table for people, under its header.
func RankedRows(r campaign.Ranking) [][]string {
	rows := [][]string{{"rank", "scenario", "strategy", BasisFor(r.Mission).Heading, "vs best", "in simulation"}}
	for _, s := range r.Scenarios {
		if s.Recommended == nil {
			rows = append(rows, []string{"-", s.Name, "none", "-", "-", "-"})
			continue
		}
		lead, over := LeadOfComparison(s.Comparison), Change(s.OverFirst)
		if s.Rank == 1 {
			over = "best"
		}
		rows = append(rows, []string{
			strconv.Itoa(s.Rank), s.Name, string(lead.Policy.Strategy), CostCell(s.Comparison, new(AsRanked(r, s))), over, lead.VerdictText(),
		})
	}
	return rows
}

// Differences has a row for each key and a column for each scenario, under its header.
func Differences(r campaign.Ranking, absent string) [][]string {
	rows := [][]string{append([]string{"key"}, Names(r.Scenarios)...)}
	for _, d := range r.Differences {
		rows = append(rows, append([]string{d.Key}, Each(d.Values, func(value string) string { return cmp.Or(strings.Trim(value, `"`), absent) })...))
	}
	return rows
}

// RankingCaveats are the ranking's own, then each scenario's under the names of all that have it.
func RankingCaveats(r campaign.Ranking) []model.Caveat {
	var distinct []model.Caveat
	names := map[model.Caveat][]string{}
	for _, s := range r.Scenarios {
		for _, caveat := range s.Caveats {
			if names[caveat] == nil {
				distinct = append(distinct, caveat)
			}
			names[caveat] = append(names[caveat], s.Name)
		}
	}
	all := slices.Clone(r.Caveats)
	for _, caveat := range distinct {
		all = append(all, model.Caveat{Kind: caveat.Kind, Text: "in " + List(names[caveat]) + ": " + caveat.Text})
	}
	return all
}

// Names names ranked scenarios.
func Names(ranked []campaign.Ranked) []string {
	return Each(ranked, func(s campaign.Ranked) string { return s.Name })
}

// Recommendations are those of the ranked scenarios that have one, with their names.
func Recommendations(r campaign.Ranking) (names []string, policies []*model.Evaluation) {
	for _, s := range r.Scenarios {
		if s.Recommended != nil {
			names, policies = append(names, s.Name), append(policies, &s.Recommended.Evaluation)
		}
	}
	return names, policies
}

// AsRanked is a scenario's recommendation, with the total cost that its rank rests on.
func AsRanked(r campaign.Ranking, s campaign.Ranked) model.Evaluation {
	e := s.Recommended.Evaluation
	if r.BySimulation {
		e.Cost.Total = s.Recommended.Simulated.Total.Mean
	}
	return e
}
