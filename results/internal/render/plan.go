package render

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
)

// The chances from which a launch is called likely, and is shown at all.
const (
	LikelyChance   = 0.5
	PossibleChance = 0.05
)

// Plan is a policy with all that is known of its years. Whatever it lacks is left
// unsaid, so that of a steady state it says nothing.
type Plan struct {
	Policy  *model.Evaluation
	Checked *optimize.Checked
	Outlook *campaign.Outlook
	Calendar
	// Ordering means that the outlook has this policy's orders, which may be none.
	Ordering bool
}

// PlanOf takes nil for anything that is not known.
func PlanOf(e *model.Evaluation, checked *optimize.Checked, outlook *campaign.Outlook) Plan {
	p := Plan{Policy: e, Checked: checked, Outlook: outlook}
	if outlook != nil {
		p.start, p.Ordering = outlook.Start, len(p.ByYear()) > 0
	}
	return p
}

// Plan is that of the leading policy.
func (l Lead) Plan() Plan {
	p := PlanOf(l.Policy, l.Checked, l.Outlook)
	p.Ordering = p.Ordering && l.Recommended != nil
	return p
}

// ByYear is empty unless a mission was simulated.
func (p Plan) ByYear() []simulate.Year {
	if p.Checked == nil {
		return nil
	}
	return p.Checked.Simulated.ByYear
}

// Step is one point of a decision: the gist, and the rest. One has the Verdict on the years, and one
// may be the first to name a Limit.
type Step struct {
	Label, Gist, Rest string
	Verdict           optimize.Verdict
	Limit             model.ConstraintName
}

// Steps are the decision: what to order, what happens otherwise, what follows, and the budget.
func (p Plan) Steps() (steps []Step) {
	if p.Ordering {
		steps = append(steps, Step{Label: "Order now", Gist: p.ordersInWords() + ".", Rest: p.ordersInDetail()})
	}
	if p.Outlook != nil && len(p.Outlook.WithoutOrders.ByYear) > 0 {
		steps = append(steps, p.withoutOrders())
	}
	if p.Ordering {
		steps = append(steps, p.laterLaunches())
	}
	if len(p.ByYear()) > 0 {
		service, verdict := p.yearsInWords()
		steps = append(steps, Step{Label: "Budget", Gist: p.budgetInWords(), Rest: service, Verdict: verdict})
	}
	return steps
}

// Sentences are the Steps for a terminal.
func (p Plan) Sentences() []string {
	return Each(p.Steps(), func(s Step) string { return strings.TrimSpace(s.Label + ": " + s.Gist + " " + s.Rest) })
}

// FirstMUSD is what the orders and the spares of day 0 cost.
func (p Plan) FirstMUSD() float64 {
	return p.Checked.Simulated.InitialSparesMUSD + priceOf(p.Outlook.FirstOrders)
}

func priceOf(orders []simulate.Order) (musd float64) {
	for _, order := range orders {
		musd += order.MUSD
	}
	return musd
}

// ordersInWords is what day 0 buys: "2 heavy launches with 16 satellites, for 425 M$", or "nothing".
func (p Plan) ordersInWords() string {
	var bought, kinds []string
	satellites, launches := 0, map[string]int{}
	for _, order := range p.Outlook.FirstOrders {
		kind := launchKind(order)
		if launches[kind]++; launches[kind] == 1 {
			kinds = append(kinds, kind)
		}
		satellites += order.Satellites
	}
	if spares := p.Policy.Policy.InitialSpares; spares > 0 {
		bought = append(bought, Spares(spares)+" for each plane")
	}
	if len(kinds) > 0 {
		counts := Each(kinds, func(kind string) string { return Counted(launches[kind], kind+" launch", kind+" launches") })
		bought = append(bought, List(counts)+" with "+Counted(satellites, "satellite", "satellites"))
	}
	if len(bought) == 0 {
		return "nothing"
	}
	return strings.Join(bought, ", and ") + ", for " + Money(p.FirstMUSD()) + " M$"
}

func launchKind(order simulate.Order) string {
	return strings.Replace(string(order.Channel), string(model.Indirect), "heavy", 1)
}

func (p Plan) ordersInDetail() string {
	const mostNamed = 6
	var words, planes []string
	seen, parked, lastDay := map[string]bool{}, false, 0.0
	for _, order := range p.Outlook.FirstOrders {
		if order.Plane != "" && !seen[order.Plane] {
			planes, seen[order.Plane] = append(planes, order.Plane), true
		}
		parked, lastDay = parked || order.Plane == "", max(lastDay, order.Day)
	}
	var places []string
	if len(planes) > mostNamed {
		places = append(places, Counted(len(planes), "plane", "planes"))
	} else if len(planes) > 0 {
		places = append(places, []string{"plane ", "planes "}[min(1, len(planes)-1)]+List(Each(planes, shortLabel)))
	}
	if parked {
		places = append(places, []string{"the parking orbit", "the parking orbits"}[min(1, p.Policy.Policy.Parking.Orbits-1)])
	}
	if p.Policy.Policy.InitialSpares > 0 {
		words = append(words, "Spares fly with the first fleet.")
	}
	if len(places) > 0 {
		words = append(words, "Launch to "+strings.Join(places, ", and to ")+".")
	}
	if lastDay >= 1 {
		words = append(words, "The timetable accepts the last of these on "+p.Day(lastDay)+".")
	}
	return strings.Join(words, " ")
}

func shortLabel(label string) string { return Elided(label, 24) }

func (p Plan) withoutOrders() Step {
	idle := p.Outlook.WithoutOrders
	step := Step{Label: "If nothing is ordered", Gist: "the fleet keeps its limits in every year that they bind.", Limit: idle.BrokenLimit}
	if year := idle.FirstBrokenYear; year != nil {
		limit := quantity.LimitOf(idle.BrokenLimit)
		step.Gist = fmt.Sprintf("the fleet breaks its %s limit in %s", limit.Label, p.Years(*year))
		if c, _ := limit.In(cmp.Or(p.Policy, &model.Evaluation{})); c.FromYear == *year && *year > 1 {
			step.Gist += ", as soon as it binds"
		}
		step.Gist += "."
	}
	if left := idle.ByYear[len(idle.ByYear)-1].Working.Mean; left < 0.5 {
		step.Rest = "It ends with no satellite at work."
	} else {
		step.Rest = fmt.Sprintf("It ends with about %s of %s slots filled.", Count(left), Count(float64(p.Outlook.Slots)))
	}
	return step
}

// Later are the launches after those of day 0 that have at least a chance.
func (p Plan) Later(chance float64) []simulate.Launch {
	all := p.Outlook.LaunchPlan
	return slices.DeleteFunc(slices.Clone(all[min(len(all), len(p.Outlook.FirstOrders)):]), func(l simulate.Launch) bool { return l.Chance < chance })
}

func (p Plan) laterLaunches() Step {
	likely, possible := p.Later(LikelyChance), p.Later(PossibleChance)
	step := Step{Label: "Later launches", Gist: "none is likely."}
	when := func(l simulate.Launch) string {
		return fmt.Sprintf("in %s (chance %s)", p.Month(l.P50), Chance(l.Chance))
	}
	switch {
	case p.Policy.Strategy == model.Spares:
		step.Gist = "none, whatever fails."
	case len(likely) == 0 && len(possible) > 0:
		step.Rest = "One may be ordered " + when(possible[0]) + "."
	case len(likely) == 1:
		step.Gist = "1 is likely, to be ordered " + when(likely[0]) + "."
	case len(likely) > 1:
		step.Gist = Count(float64(len(likely))) + " are likely."
		step.Rest = "Expect to order the first " + when(likely[0]) + ", and the last " + when(likely[len(likely)-1]) + "."
	}
	if len(p.Outlook.LaunchPlan) >= limits.PlannedLaunches {
		step.Gist, step.Rest = "more than can be listed.", fmt.Sprintf("launches.csv has the first %s.", Count(limits.PlannedLaunches))
	} else if more := len(possible) - len(likely); len(likely) > 0 && more > 0 {
		step.Rest = strings.TrimSpace(fmt.Sprintf("%s Up to %d more may be needed.", step.Rest, more))
	}
	return step
}

func (p Plan) budgetInWords() string {
	r := p.Checked.Simulated
	words, peak := Money(r.YearlySpendingMUSD.Mean)+" M$ a year on average", r.ByYear[max(0, r.PeakSpendingYear-1)]
	if len(r.ByYear) > 1 && peak.SpendingMUSD.Mean > 0 {
		words += fmt.Sprintf(", and %s M$ in %s, the dearest", Money(peak.SpendingMUSD.Mean), p.Years(peak.Year))
	}
	return words + "."
}

// CostInWords says how far missions differ in cost, and what the cost leaves out.
func (p Plan) CostInWords() (words []string) {
	if len(p.ByYear()) == 0 {
		return nil
	}
	spread := p.Checked.Simulated.PresentSpread
	if low, high := Money(spread.P5), Money(spread.P95); low != high {
		words = append(words, fmt.Sprintf("The cost is a mean: nine missions in ten come to between %s and %s M$.", low, high))
	}
	switch {
	case p.Outlook == nil:
		return append(words, "The fleet of day 0 is not in the cost.")
	case p.Outlook.Fleet == nil:
		return append(words, "Building and launching the first fleet is not in the cost.")
	default:
		return append(words, "Satellites that are flying or booked are paid for, and not in the cost.")
	}
}

// FleetInWords echoes what the fleet file holds, or is empty.
func (p Plan) FleetInWords() string {
	if p.Outlook == nil || p.Outlook.Fleet == nil {
		return ""
	}
	f, count := p.Outlook.Fleet, func(n int) string { return Count(float64(n)) }
	words := fmt.Sprintf("On %s the fleet has %s working in %s slots, %s spare, %s booked and %s ended.",
		p.Day(0), count(f.Working), count(p.Outlook.Slots), count(f.Spare), count(f.Booked), count(f.Ended))
	if f.Working > 0 {
		words += fmt.Sprintf(" The oldest is %.1f years old.", f.OldestYears)
	}
	if f.GroundSpares > 0 {
		words += " On the ground it has " + Spares(f.GroundSpares) + "."
	}
	if f.SlipDays > 0 && f.Booked > 0 {
		words += " Booked launches slip by " + Significant(f.SlipDays, 4) + " days."
	}
	return words
}

// OrderRows is the orders of day 0, under a header.
func (p Plan) OrderRows() [][]string {
	rows := [][]string{{"launch", "to", "satellites", "M$", "accepted"}}
	for _, order := range p.Outlook.FirstOrders {
		to := "a parking orbit"
		if order.Plane != "" {
			to = "plane " + shortLabel(order.Plane)
		}
		rows = append(rows, []string{launchKind(order), to, strconv.Itoa(order.Satellites), Money(order.MUSD), p.Day(order.Day)})
	}
	return rows
}

// LaunchesNote explains [Plan.LaunchRows].
const LaunchesNote = "If a launch is needed, it is ordered between early and late nine times in ten. The JSON, and a run's launches.csv, have every launch."

// LaunchRows is the later launches that are possible, under a header.
func (p Plan) LaunchRows() [][]string {
	rows := [][]string{{"launch", "chance", "likely order", "early", "late", "satellites", "M$"}}
	for _, l := range p.Later(PossibleChance) {
		rows = append(rows, []string{strconv.Itoa(l.Number), Chance(l.Chance), p.Month(l.P50), p.Month(l.P5), p.Month(l.P95), Count(l.Satellites), Money(l.MUSD)})
	}
	return rows
}

// Plan adds a plan's tables, in the order of its steps, and then what could turn out otherwise.
func (t *Text) Plan(p Plan) {
	t.Paragraph(p.FleetInWords())
	if p.Ordering {
		t.firstRows("Order now", p.OrderRows(), "--format json has every order.")
		if rows := p.LaunchRows(); t.firstRows("Later launches", rows, "") {
			t.Footnote(LaunchesNote)
		}
	}
	t.years(p)
	t.Paragraph(p.UncertaintyInWords()...)
	if rows := p.FutureRows(); rows != nil {
		t.Fitted("This policy in other futures", rows, 1)
	}
	if rows := p.VariationRows(); rows != nil {
		t.Fitted("This policy if an input is off", rows, 1)
		t.Footnote(p.CasesNote())
	}
}

// firstRows adds as much of a table as suits a screen, and reports whether it had any row.
func (t *Text) firstRows(title string, rows [][]string, whereElse string) bool {
	const most = 12
	if len(rows) > 1 {
		t.Table(title, rows[:min(len(rows), 1+most)])
	}
	if len(rows) > 1+most {
		t.Footnote(fmt.Sprintf("These are the first %d of %s. %s", most, Count(float64(len(rows)-1)), whereElse))
	}
	return len(rows) > 1
}
