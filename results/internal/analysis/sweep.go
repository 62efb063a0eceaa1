package analysis

import (
	"cmp"
	"regexp"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
)

// Winner is the policy to take at a point of a sweep, and nil if there is none.
func Winner(p campaign.Point) *model.Evaluation { return p.Of(p.Cheapest) }

// Wins counts the points that each strategy wins. Those without a winner are under "".
func Wins(points []campaign.Point) map[model.Strategy]int {
	wins := map[model.Strategy]int{}
	for _, p := range points {
		wins[p.Cheapest]++
	}
	return wins
}

// WinShares gives, at each value of a key, the share of the points there that each strategy wins.
func WinShares(points []campaign.Point, key string) map[float64]map[model.Strategy]float64 {
	at := map[float64][]campaign.Point{}
	for _, p := range points {
		at[p.Values[key]] = append(at[p.Values[key]], p)
	}
	shares := map[float64]map[model.Strategy]float64{}
	for value, there := range at {
		shares[value] = map[model.Strategy]float64{}
		for strategy, wins := range Wins(there) {
			shares[value][strategy] = float64(wins) / float64(len(there))
		}
	}
	return shares
}

// Rising sorts points by the keys, the last fastest.
func Rising(keys []string, points []campaign.Point) []campaign.Point {
	return slices.SortedStableFunc(slices.Values(points), func(a, b campaign.Point) int {
		return slices.CompareFunc(keys, keys, func(key, _ string) int { return cmp.Compare(a.Values[key], b.Values[key]) })
	})
}

// Tried is a sweep's points and probes, in rising order.
func Tried(s campaign.SweepResult) []campaign.Point {
	return Rising(s.Keys, slices.Concat(s.Points, s.Probes))
}

// Stretches are the runs of neighbouring points at which one strategy wins.
func Stretches(points []campaign.Point) [][]campaign.Point {
	var stretches [][]campaign.Point
	for i, p := range points {
		if i == 0 || p.Cheapest != points[i-1].Cheapest {
			stretches = append(stretches, nil)
		}
		stretches[len(stretches)-1] = append(stretches[len(stretches)-1], p)
	}
	return stretches
}

// Ends lists the first and the last value of a key in each stretch.
func Ends(stretches [][]campaign.Point, key string) []float64 {
	var ends []float64
	for _, stretch := range stretches {
		ends = append(ends, stretch[0].Values[key], stretch[len(stretch)-1].Values[key])
	}
	return ends
}

// Span is the range of a measure over the points' winners, if they have any.
func Span(points []campaign.Point, measure func(*model.Evaluation) float64) (low, high float64, known bool) {
	var values []float64
	for _, p := range points {
		if best := Winner(p); best != nil {
			values = append(values, measure(best))
		}
	}
	if len(values) == 0 {
		return 0, 0, false
	}
	return slices.Min(values), slices.Max(values), true
}

// LaunchesPerYear counts those of every channel.
func LaunchesPerYear(e *model.Evaluation) float64 {
	if e.PlanTotals != nil {
		return e.DirectLaunchesPerYear + e.IndirectLaunchesPerYear + e.PlannedLaunchesPerYear
	}
	return e.DirectLaunchesPerYear + e.IndirectLaunchesPerYear
}

// BindingThroughout names the limits that bind the winner at every point of a stretch that has winners.
func BindingThroughout(stretch []campaign.Point) (names []string) {
	for _, first := range Winner(stretch[0]).Constraints {
		slack := slices.ContainsFunc(stretch, func(p campaign.Point) bool {
			c, found := quantity.LimitOf(first.Name).In(Winner(p))
			return !found || !quantity.Binds(c, Winner(p).Policy)
		})
		if !slack {
			names = append(names, quantity.LimitOf(first.Name).Label)
		}
	}
	return names
}

// MixSaving is what a true mix saves at a point, as a share of the next choice's cost.
func MixSaving(p campaign.Point) float64 {
	if p.Cheapest != model.Hybrid {
		return 0
	}
	return p.Saving()
}

// WinMargin is what the winner saves, as a share of the next choice's cost, if there
// is one. A winner that is only the simpler to run saves nothing.
func WinMargin(p campaign.Point) (share float64, known bool) {
	return max(0, p.Saving()), p.RunnerUp != ""
}

// CaveatGroup is the points of a sweep at which one thing is to be said, each with its own figures.
type CaveatGroup struct {
	// Caveat is as at the first of them.
	model.Caveat
	Points []campaign.Point
	// Alike means that the figures are the same at all of them too.
	Alike bool
}

var number = regexp.MustCompile(`\d+([.,]\d+)*(e[-+]?\d+)?`)

// CaveatGroups holds every caveat of every point, in the order in which they first appear.
func CaveatGroups(points []campaign.Point) []*CaveatGroup {
	var groups []*CaveatGroup
	bySubject := map[model.Caveat]*CaveatGroup{}
	for _, p := range points {
		for _, caveat := range p.Caveats {
			subject := subjectOf(caveat)
			group := bySubject[subject]
			if group == nil {
				group = &CaveatGroup{Caveat: caveat, Alike: true}
				bySubject[subject], groups = group, append(groups, group)
			}
			group.Points, group.Alike = append(group.Points, p), group.Alike && caveat == group.Caveat
		}
	}
	return groups
}

// subjectOf is the same for caveats that differ only in their figures.
func subjectOf(c model.Caveat) model.Caveat {
	return model.Caveat{Kind: c.Kind, Text: number.ReplaceAllString(c.Text, "")}
}

// ProbeCaveatGroups holds the caveats that only a sweep's probes have. Its findings rest on those too.
func ProbeCaveatGroups(s campaign.SweepResult) []*CaveatGroup {
	ofPoints := CaveatGroups(s.Points)
	return slices.DeleteFunc(CaveatGroups(s.Probes), func(group *CaveatGroup) bool {
		return slices.ContainsFunc(ofPoints, func(said *CaveatGroup) bool { return subjectOf(said.Caveat) == subjectOf(group.Caveat) })
	})
}

// CaveatsBetween has each caveat, once, of the values that a sweep of one key tried from low to high.
func CaveatsBetween(s campaign.SweepResult, low, high float64) (caveats []model.Caveat) {
	tried := slices.DeleteFunc(slices.Concat(s.Points, s.Probes), func(p campaign.Point) bool {
		return p.Values[s.Keys[0]] < low || p.Values[s.Keys[0]] > high
	})
	for _, group := range CaveatGroups(tried) {
		caveats = append(caveats, group.Caveat)
	}
	return caveats
}

// LeftOut names what the figures do not count at one point or more.
func LeftOut(points []campaign.Point) []string {
	var all []string
	for _, p := range points {
		for _, what := range p.LeftOut {
			if !slices.Contains(all, what) {
				all = append(all, what)
			}
		}
	}
	return all
}
