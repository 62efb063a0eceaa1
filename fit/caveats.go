package fit

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/orbitspare/orbitspare/model"
)

func caveats(h history, f fitted, base *model.Scenario) []model.Caveat {
	found := []model.Caveat{}
	if bunch := bunchOf(h); bunch != "" {
		found = append(found, model.Caveat{Kind: "unmarked_retirement", Text: bunch + `, as in a retirement; if those ends were chosen, write "retired" ` +
			"for them in a column named cause, since as failures they make the fleet look less reliable than it is"})
	}
	if h.satelliteYears < shortRecord*priorSatelliteYears {
		found = append(found, model.Caveat{Kind: "short_record", Text: "the record is so short that the ranges say more of what the fit assumes than of this fleet; " +
			"fit the record of an earlier fleet like it, or give your own ranges under [uncertain]"})
	}
	if f.life.Uncertain.YearlySpread.Low > erraticSpread {
		found = append(found, model.Caveat{Kind: "erratic_years", Text: "a few years hold most of the failures, which the fit can only take for a rate that leaps " +
			"from year to year; that can hide wear-out, and overstate the rate in an average year, so look at the ends by year in the report"})
	}
	if s := f.life.Satellite; !s.Ages() && s.RetirementYears == 0 {
		found = append(found, model.Caveat{Kind: "no_end_of_life", Text: fmt.Sprintf("nothing in fitted.toml ends a life by age, and the record says nothing of ages over %.1f years; "+
			"give the design life in the base, as satellite.retirement_years or as a Weibull life", h.oldestYears())})
	}
	switch {
	case base == nil:
	case !base.HasMission():
		found = append(found, model.Caveat{Kind: "steady_base", Text: "the base is a steady state, so fitted.toml has the mean rate and leaves out early losses, " +
			"the yearly spread and the ranges, which the forecast counts; to plan with those, give the base a [mission] table"})
	case base.Fleet.Census == nil && len(h.working()) > 0:
		found = append(found, model.Caveat{Kind: "new_fleet", Text: "the base's mission starts with a new fleet, and so does fitted.toml; " +
			"to plan for the satellites of the record, give the base fleet.file and mission.start"})
	}
	return found
}

// bunchOf describes failures that crowd at one age or at one time more than wear-out or a bad year would make them.
func bunchOf(h history) string {
	// A Weibull life of shape 6, which is steep for wear-out, puts up to a third of its ends within a tenth of the age.
	const ageRatio, quarterYears, youngYears, usualShare, deviations, fewest = 1.1, 0.25, 2, 1.0 / 3, 2, 5
	failed := slices.DeleteFunc(slices.Clone(h.lives), func(l life) bool { return !l.failed || l.ageYears < earlyYears })
	total := 0
	for _, l := range failed {
		total += l.count
	}
	expected := usualShare * float64(total)
	isBunch := func(count int) bool {
		return count >= fewest && float64(count) > expected+deviations*math.Sqrt(expected*(1-usualShare))
	}
	// In a young fleet, all ends are near one age and one time. Few survive a retirement.
	atRisk := func(is func(life) bool) (count int) {
		for _, l := range h.lives {
			if is(l) {
				count += l.count
			}
		}
		return count
	}
	count, first, last := densest(failed, func(a, b life) bool { return b.ageYears <= ageRatio*a.ageYears })
	if isBunch(count) && 2*count >= atRisk(func(l life) bool { return l.ageYears >= first.ageYears }) {
		return fmt.Sprintf("%d of the %d failures after the first half year are at an age of %s years", count, total, between(fmt.Sprintf("%.1f", first.ageYears), fmt.Sprintf("%.1f", last.ageYears)))
	}
	day := func(l life) string {
		return h.until.AddDate(0, 0, -int(math.Round(l.yearsAgo*model.DaysPerYear))).Format(time.DateOnly)
	}
	slices.SortStableFunc(failed, func(a, b life) int { return cmp.Compare(a.yearsAgo, b.yearsAgo) })
	count, first, last = densest(failed, func(a, b life) bool { return b.yearsAgo <= a.yearsAgo+quarterYears })
	if isBunch(count) && h.oldestYears() > youngYears {
		return fmt.Sprintf("%d of the %d failures after the first half year are dated %s", count, total, between(day(last), day(first)))
	}
	return ""
}

func between(from, to string) string {
	if from == to {
		return from
	}
	return from + " to " + to
}

// densest finds the run of sorted lives with the most satellites whose ends are near each other.
func densest(sorted []life, near func(first, last life) bool) (most int, first, last life) {
	from, count := 0, 0
	for _, l := range sorted {
		for count += l.count; !near(sorted[from], l); from++ {
			count -= sorted[from].count
		}
		if count > most {
			most, first, last = count, sorted[from], l
		}
	}
	return most, first, last
}
