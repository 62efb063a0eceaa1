package render

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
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
func PolicyWords(e model.Evaluation) (rules []string) {
	p := e.Policy
	say := func(format string, values ...any) { rules = append(rules, fmt.Sprintf(format, values...)) }
	if p.InitialSpares > 0 {
		say("Deploy %s in each plane on day 0.", Spares(p.InitialSpares))
	} else if e.MissionTotals != nil && e.PlanTotals == nil {
		say("Deploy no spares on day 0.")
	}
	if p.Strategy() == model.Spares {
		say("Never launch again.")
	}
	if p.UsesPlanned() {
		young, launcher := "", "direct"
		if p.DueYears > 0 {
			young = " under " + yearsOf(p.DueYears) + " old"
		}
		if p.Planned.Heavy {
			launcher = "heavy"
		}
		count := fmt.Sprintf("%d or fewer", p.Planned.ReorderPoint)
		if p.Planned.ReorderPoint == 0 {
			count = "no"
		}
		say("When a plane has %s satellites%s, counting those on order, order %d.", count, young, p.Planned.OrderSize)
		say("Each such planned launch goes straight to the plane, on the %s launcher.", launcher)
	}
	if p.UsesDirect() {
		say("By direct launch, order %d when a plane is down to %s.", p.Direct.OrderSize, level(p.Direct.ReorderPoint, e))
	}
	if p.UsesIndirect() {
		stock := "is down to " + Counted(p.Parking.ReorderPoint, "batch", "batches")
		if p.Parking.ReorderPoint == 0 {
			stock = "is empty"
		}
		say("Keep %s at %s km.", Counted(p.Parking.Orbits, "parking orbit", "parking orbits"), Number(p.Parking.AltitudeKm))
		say("At a contact, a plane that is down to %s takes batches of %d until it has more.", level(p.Indirect.ReorderPoint, e), p.Indirect.OrderSize)
		say("By heavy launch, order %s when a parking orbit %s.", Counted(p.Parking.OrderSize, "batch", "batches"), stock)
	}
	if p.DueYears > 0 && !p.UsesPlanned() {
		say("In a plane, count only satellites under %s old, though older ones work on.", yearsOf(p.DueYears))
	}
	if p.StopYears > 0 {
		say("Order no launch in the last %s.", strings.TrimPrefix(yearsOf(p.StopYears), "1 "))
	}
	return rules
}

func yearsOf(years float64) string {
	if years == 1 {
		return "1 year"
	}
	return Significant(years, 6) + " years"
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
		if kind.On.Group != quantity.Service && kind.On.Unit != "" {
			unit = " " + kind.On.Unit
		}
		if c.Name.IsLeast() {
			side = "under"
		}
		year := ""
		if c.Year > 0 {
			year = fmt.Sprintf(" in year %d", c.Year)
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
			broken = append(broken, fmt.Sprintf("%s %s%s is %s its limit of %s%s%s", kind.Label, value, unit, side, limit, unit, year))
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
	if _, main := MainLimit(&e); len(checked.Simulated.ByYear) > 0 && main.FromYear == 0 {
		outcome += " on average"
	}
	return strings.TrimSpace(Grounded(e) + " In simulation the policy " + cost + ", and " + outcome + ".")
}

// Grounded says why a policy cannot be launched, and is empty if it can.
func Grounded(e model.Evaluation) string {
	e.Constraints = slices.DeleteFunc(slices.Clone(e.Constraints), func(c model.Constraint) bool { return quantity.LimitOf(c.Name).IsService() })
	if broken := Broken(e); broken != "" {
		return "This policy cannot be launched: " + broken + ". Its figures are as if it could."
	}
	return ""
}

// LeftOut names what a simulation did not count, or is empty.
func LeftOut(absent []string) string {
	if len(absent) == 0 {
		return ""
	}
	return "The simulation leaves out " + List(absent) + "."
}
