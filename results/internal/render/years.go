package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

// standing is how one year fares against the limits.
type standing struct {
	// bound means that some limit binds the year. Those that fail or are too close to call are named.
	bound            bool
	failed, doubtful []string
	// past names the limits that the year's mean is past, but that do not bind it.
	past []string
}

func (p Plan) standings() []standing {
	years := make([]standing, len(p.ByYear()))
	for _, r := range quantity.Readings(p.Policy, &p.Checked.Simulated) {
		if r.Year == 0 {
			continue
		}
		year := &years[r.Year-1]
		if year.bound = true; r.Fails() {
			year.failed = append(year.failed, r.Limit.Label)
		} else if !r.Holds() {
			year.doubtful = append(year.doubtful, r.Limit.Label)
		}
	}
	for _, c := range p.Policy.Constraints {
		limit := quantity.LimitOf(c.Name)
		for i, year := range p.ByYear() {
			value, known := year.Against(c.Name)
			if known && (c.FromYear == 0 || year.Year < c.FromYear) && limit.Burden(value.Mean) > limit.Burden(c.Limit) {
				years[i].past = append(years[i].past, limit.Label)
			}
		}
	}
	return years
}

// yearsInWords says whether every year holds. Limits that hold only on average are too close to call year by year.
func (p Plan) yearsInWords() (string, optimize.Verdict) {
	years, verdict := p.standings(), p.Checked.Verdict.Overall()
	// where has a sentence for each limit that some years name.
	where := func(format string, names func(standing) []string) (words string) {
		for _, limit := range quantity.Limits() {
			var found []int
			for i, year := range years {
				if slices.Contains(names(year), limit.Label) {
					found = append(found, i+1)
				}
			}
			if len(found) > 0 {
				words += fmt.Sprintf(format, limit.Label, p.Years(found...))
			}
		}
		return words
	}
	past := where(" The fleet is past its %s limit in %s.", func(year standing) []string { return year.past })
	words := where(" The %s limit fails in %s.", func(year standing) []string { return year.failed }) +
		where(" The %s limit is too close to call in %s.", func(year standing) []string { return year.doubtful })
	switch _, main := MainLimit(p.Policy); {
	case words != "":
		words = "Not every year holds." + words
	case verdict != optimize.Holds:
		words = "Over the whole mission the policy " + Fares(verdict) + "." + past
	case main.FromYear > 1:
		words = "Every year holds from " + p.Years(main.FromYear) + " on." + strings.Replace(past, " The fleet", " Before that, the fleet", 1)
	case main.FromYear == 1:
		words = "Every year holds."
	case past != "":
		words, verdict = "The limits hold on average, but not in every year."+past, optimize.TooClose
	default:
		words = "The limits hold on average, and no year's mean is past them."
	}
	return words, verdict
}

// YearRows is the years under a header, which is brief for a terminal, and a note on the last column.
func (p Plan) YearRows(brief bool) (rows [][]string, note string) {
	r, standings := p.Checked.Simulated, p.standings()
	rows = make([][]string, 1+len(r.ByYear))
	add := func(short, long string, cell func(simulate.Year) string) {
		if brief {
			long = short
		}
		if long != "" {
			for i, text := range append([]string{long}, Each(r.ByYear, cell)...) {
				rows[i] = append(rows[i], text)
			}
		}
	}
	fixed := func(short, long string, decimals int, of func(simulate.Year) float64) {
		add(short, long, func(year simulate.Year) string { return strconv.FormatFloat(of(year), 'f', decimals, 64) })
	}
	// Two or three digits of a column's largest value are all that a simulation settles.
	decimalsFor := func(largest float64, least int) int { return min(6, max(least, Decimals(largest, 0)-1)) }
	add("Year", "Year", func(year simulate.Year) string { return strconv.Itoa(year.Year) })
	if p.Dated() {
		add("dates", "Dates", func(year simulate.Year) string { return p.Dates(year.Year) })
	}
	money := decimalsFor(r.ByYear[max(0, r.PeakSpendingYear-1)].SpendingMUSD.Mean, 0)
	fixed("M$", "Spending (M$)", money, func(year simulate.Year) float64 { return year.SpendingMUSD.Mean })
	fixed("M$ 95th", "Spending, 95th percentile (M$)", money, func(year simulate.Year) float64 { return year.SpendingMUSD.P95 })
	fixed("launches", "Launches", 1, func(year simulate.Year) float64 { return year.Launches })
	fixed("built", "Satellites built", 1, func(year simulate.Year) float64 { return year.SatellitesBuilt })
	if p.Outlook != nil {
		fixed("", "Working at the end", 1, func(year simulate.Year) float64 { return year.Working.Mean })
	}
	for _, limit := range p.YearlyService() {
		of := func(year simulate.Year) float64 {
			value, _ := year.Against(limit.Name)
			return value.Mean
		}
		worst := 0.0
		for _, year := range r.ByYear {
			worst = max(worst, limit.Burden(of(year)))
		}
		c, _ := limit.In(p.Policy)
		if c.Limit > 0 {
			worst = min(worst, limit.Burden(c.Limit))
		}
		fixed(strings.Replace(limit.Label, "availability", "avail.", 1), Capital(limit.Label), decimalsFor(10*worst, 2), of)
	}
	add("limits", "Limits", func(year simulate.Year) string {
		switch s := standings[year.Year-1]; {
		case len(s.failed) > 0:
			return "BROKEN"
		case len(s.doubtful) > 0:
			return "too close"
		case len(s.past) > 0:
			note = "* The year's mean is past a limit that does not bind that year on its own."
			return "past*"
		case s.bound:
			return "hold"
		default:
			return "kept"
		}
	})
	return rows, note
}

// YearlyService is shortage, and the other service that the policy has a limit on and that years measure.
func (p Plan) YearlyService() []quantity.Limit {
	return slices.DeleteFunc(quantity.Limits(), func(limit quantity.Limit) bool {
		_, set := limit.In(p.Policy)
		_, measured := p.ByYear()[0].Against(limit.Name)
		return !measured || limit.On.Group != quantity.Service || !set && limit.Name != model.ShortageLimit
	})
}

func (t *Text) years(p Plan) {
	// A long mission's first and last years are where it differs from a steady state.
	const shownAtEachEnd = 13
	count := len(p.ByYear())
	if count == 0 {
		return
	}
	all, note := p.YearRows(true)
	var rows [][]string
	for year, row := range all {
		if r := &p.Checked.Simulated; year <= shownAtEachEnd || year > count-shownAtEachEnd || year == r.WorstYear || year == r.PeakSpendingYear {
			rows = append(rows, row)
		}
	}
	t.Fitted("Year by year: means, and spending at the 95th percentile", rows, 1)
	if t.Footnote(note); len(rows) <= count {
		t.Footnote(fmt.Sprintf("%d of %d years are shown; years.csv and --format json have all.", len(rows)-1, count))
	}
}
