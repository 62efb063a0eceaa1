package render

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
)

// The sentences here are said by both the terminal and the report.

// Counted writes "1 policy" or "12,000 policies".
func Counted(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return Count(float64(count)) + " " + many
}

// List writes "a, b and c".
func List[T ~string](items []T) string {
	texts := Each(items, func(item T) string { return string(item) })
	if len(texts) < 2 {
		return strings.Join(texts, "")
	}
	return strings.Join(texts[:len(texts)-1], ", ") + " and " + texts[len(texts)-1]
}

// Capital gives a text a capital first letter.
func Capital[T ~string](text T) string {
	_, size := utf8.DecodeRuneInString(string(text))
	return strings.ToUpper(string(text[:size])) + string(text[size:])
}

// PolicyWords gives each of a policy's rules as a sentence.
func PolicyWords(e model.Evaluation) []string {
	var rules []string
	p := e.Policy
	if spares := VariableCell(variable.InitialSpares, &e); spares == "0" {
		rules = append(rules, "Deploy no spares on day 0.")
	} else if spares != "" {
		rules = append(rules, "Deploy "+Spares(p.InitialSpares)+" in each plane on day 0.")
	}
	if p.Strategy() == model.Spares {
		return append(rules, "Never launch again.")
	}
	if p.UsesDirect() {
		rules = append(rules, fmt.Sprintf("By direct launch, order %d when a plane is down to %s.", p.Direct.OrderSize, level(p.Direct.ReorderPoint, e)))
	}
	if !p.UsesIndirect() {
		return rules
	}
	stock := "is down to " + Counted(p.Parking.ReorderPoint, "batch", "batches")
	if p.Parking.ReorderPoint == 0 {
		stock = "is empty"
	}
	return append(rules,
		fmt.Sprintf("Keep %s at %s km.", Counted(p.Parking.Orbits, "parking orbit", "parking orbits"), Number(p.Parking.AltitudeKm)),
		fmt.Sprintf("At a contact, a plane that is down to %s takes batches of %d until it has more.", level(p.Indirect.ReorderPoint, e), p.Indirect.OrderSize),
		fmt.Sprintf("By heavy launch, order %s when a parking orbit %s.", Counted(p.Parking.OrderSize, "batch", "batches"), stock))
}

// Spares writes "no spares", "1 spare" or "2 spares".
func Spares(count int) string {
	if count == 0 {
		return "no spares"
	}
	return Counted(count, "spare", "spares")
}

// level is a number of satellites in a plane, in spares too where the plane's size is known.
func level(satellites int, e model.Evaluation) string {
	switch spares := satellites - e.SatsPerPlane; {
	case e.SatsPerPlane == 0:
		return strconv.Itoa(satellites)
	case spares < 0:
		return fmt.Sprintf("%d (%d short)", satellites, -spares)
	default:
		return fmt.Sprintf("%d (%s)", satellites, Spares(spares))
	}
}

// BrokenNames names the limits that an evaluation breaks.
func BrokenNames(e model.Evaluation) []string {
	var names []string
	for _, c := range e.Constraints {
		if !c.Met {
			names = append(names, quantity.LimitOf(c.Name).Label)
		}
	}
	return names
}

// Broken says which limits an evaluation breaks and by how much, or is empty.
func Broken(e model.Evaluation) string {
	var broken []string
	for _, c := range e.Constraints {
		kind, unit, side := quantity.LimitOf(c.Name), "", "over"
		if !kind.IsService() && kind.On.Unit != "" {
			unit = " " + kind.On.Unit
		}
		if c.Name.IsLeast() {
			side = "under"
		}
		switch value, limit := Constraint(c); {
		case c.Met:
		case c.Name == model.ShortageLimit && c.Limit == 0:
			broken = append(broken, "no policy meets a shortage limit of 0, since failures can outrun any stock")
		case kind.On.Unit == "kg" && c.Limit == 0:
			broken = append(broken, kind.Label+" is 0 kg, since the launcher does not reach that altitude")
		case kind.Units != nil && unit == "":
			broken = append(broken, fmt.Sprintf("there are %s %s, which has seats for %s", value, kind.On.Label, limit))
		default:
			broken = append(broken, fmt.Sprintf("%s %s%s is %s its limit of %s%s", kind.Label, value, unit, side, limit, unit))
		}
	}
	return strings.Join(broken, "; ")
}

// Simulated says how much was simulated: "12,000 simulated years".
func Simulated(r simulate.Result) string {
	if r.MissionYears > 0 {
		return Counted(r.Runs, "simulated mission", "simulated missions")
	}
	return Counted(int(math.Round(r.Years)), "simulated year", "simulated years")
}

// Fares says how a policy fared, after "it": "fails in simulation".
func Fares(v optimize.Verdict) string {
	if v == optimize.TooClose {
		return "is too close to call in simulation"
	}
	return string(v) + " in simulation"
}

// SimulationInWords is the outcome of one policy's simulation.
func SimulationInWords(e model.Evaluation, checked optimize.Checked) string {
	cost := "costs " + Figure(checked.Simulated.Total.Mean*model.DaysPerYear) + " M$ a year"
	if !BasisOf(&e).Modelled {
		cost = "has " + CostOverTime(e)
	}
	outcome := map[optimize.Verdict]string{
		optimize.Holds: "its service limits hold", optimize.Fails: "it fails a service limit", optimize.TooClose: "its service is too close to call",
	}[checked.Verdict.Overall()]
	e.Constraints = slices.DeleteFunc(slices.Clone(e.Constraints), func(c model.Constraint) bool { return quantity.LimitOf(c.Name).IsService() })
	if broken := Broken(e); broken != "" {
		outcome += "; but it cannot be flown, since " + broken
	}
	return "In simulation the policy " + cost + ", and " + outcome + "."
}

// LeftOut names what a simulation did not count, or is empty.
func LeftOut(absent []string) string {
	if len(absent) == 0 {
		return ""
	}
	return "The simulation leaves out " + List(absent) + "."
}

// YearsInWords says where a mission's figures come from, gives its budget and names its worst year. It is empty for a steady state.
func YearsInWords(r simulate.Result) []string {
	if r.PeakSpendingYear < 1 || r.PeakSpendingYear > len(r.ByYear) {
		return nil
	}
	peak := r.ByYear[r.PeakSpendingYear-1]
	words := []string{
		fmt.Sprintf("Figures are from %s; the present value is %s M$, with 95 %% confidence.", Simulated(r), Interval(r.PresentMUSD)),
		fmt.Sprintf("Budget %s M$ a year on average.", Figure(r.YearlySpendingMUSD.Mean)),
	}
	if peak.SpendingMUSD.Mean > 0 {
		words = append(words, fmt.Sprintf("Year %d is the dearest: %s M$, or %s M$ at the 95th percentile.",
			peak.Year, Figure(peak.SpendingMUSD.Mean), Figure(peak.SpendingMUSD.P95)))
	}
	if mean, riskiest, known := analysis.LaterYears(r); known && peak.Year == 1 {
		words = append(words, fmt.Sprintf("Later years average %s M$; their highest 95th percentile is %s M$, in year %d.",
			Figure(mean), Figure(riskiest.SpendingMUSD.P95), riskiest.Year))
	}
	if worst, known := analysis.WorstYear(r); known {
		words = append(words, fmt.Sprintf("The worst year for service is year %d: a plane then lacks %s satellites on average, and is available %s of the time.",
			worst.Year, Figure(worst.Shortage.Mean), Percent(worst.Availability)))
	}
	return words
}
