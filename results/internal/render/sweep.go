package render

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
)

// Significant is x with at most so many digits, and none of its whole part lost.
func Significant(x float64, digits int) string {
	text := strconv.FormatFloat(x, 'e', digits-1, 64)
	if whole := strconv.FormatFloat(x, 'f', 0, 64); len(whole) > digits {
		text = whole
	}
	rounded, _ := strconv.ParseFloat(text, 64)
	return Number(rounded)
}

// DigitsFor is how many it takes, from four, to tell rising values apart.
func DigitsFor(values []float64) int {
	digits := 4
	for i := 1; i < len(values); i++ {
		for values[i-1] != values[i] && Significant(values[i-1], digits) == Significant(values[i], digits) {
			digits++
		}
	}
	return digits
}

// Apart writes two values of a key with enough digits to tell them apart.
func Apart(low, high float64) (string, string) {
	digits := DigitsFor([]float64{low, high})
	return Significant(low, digits), Significant(high, digits)
}

// SweptValue is for people, without the long tail of a log range.
func SweptValue(x float64) string { return Significant(x, 6) }

// ChangesInWords has a sentence or two for each break-even, and then for each handover.
func ChangesInWords(s campaign.SweepResult) (sentences [][]string) {
	for _, b := range s.BreakEven {
		sentences = append(sentences, breakEvenInWords(b, BasisFor(s.Mission)))
	}
	for _, h := range s.Handovers {
		sentences = append(sentences, []string{handoverInWords(h)})
	}
	return sentences
}

// pair opens a sentence with the two strategies of a change, the simpler first.
func pair(a, b model.Strategy) string {
	order := []model.Strategy{model.Spares, model.Direct, model.Indirect, model.Hybrid, model.Planned}
	if slices.Index(order, b) < slices.Index(order, a) {
		a, b = b, a
	}
	return strings.ToUpper(string(a[:min(1, len(a))])) + string(a[min(1, len(a)):]) + " and " + string(b)
}

// CostAt is the objective at a break-even, as [ObjectiveOf] gives it.
func CostAt(b campaign.BreakEven) float64 {
	return cmp.Or(b.PresentMUSD, b.TotalMUSDPerDay*model.DaysPerYear)
}

func breakEvenInWords(b campaign.BreakEven, basis *Basis) []string {
	cost := basis.Say(CostAt(b))
	low, high := Apart(b.Low, b.High)
	opening := fmt.Sprintf("%s break even at %s = ", pair(b.Below, b.Above), b.Key)
	switch {
	case b.Step:
		return []string{
			opening + high + ", in one step.",
			fmt.Sprintf("The cheaper is %s up to %s, %s from %s.", b.Below, low, b.Above, high),
		}
	case !basis.Modelled:
		return []string{
			opening + fmt.Sprintf("about %s, at %s.", Significant(b.Value, 3), cost),
			fmt.Sprintf("Beyond the noise of simulation, %s is the cheaper at %s and %s at %s.", b.Below, low, b.Above, high),
		}
	default:
		return []string{opening + fmt.Sprintf("%s, at %s: %s is the cheaper below, %s above.", Significant(b.Value, 4), cost, b.Below, b.Above)}
	}
}

func handoverInWords(h campaign.Handover) string {
	side := func(cheaper, other model.Strategy, alone bool) string {
		if alone {
			return fmt.Sprintf("%s has no policy", other)
		}
		return fmt.Sprintf("%s is the cheaper", cheaper)
	}
	low, high := Apart(h.Low, h.High)
	return fmt.Sprintf("%s change places without breaking even: at %s = %s %s, and at %s %s.",
		pair(h.Below, h.Above), h.Key, low, side(h.Below, h.Above, h.AloneBelow), high, side(h.Above, h.Below, h.AloneAbove))
}

// TriedInWords ends a sentence on a mix range with what is known of it.
func TriedInWords(m campaign.MixRange) string {
	switch {
	case m.From == m.To:
		return "It was seen to win at that one value only."
	case m.Tried == 0:
		return "It won at each value tried there."
	default:
		return fmt.Sprintf("It won at each of the %d values tried there.", m.Tried)
	}
}

// SimulatedInWords says how far a sweep's figures were simulated.
func SimulatedInWords(s campaign.SweepResult) string {
	const holds = "each policy's limits hold in simulation, with 95 % confidence."
	var text string
	switch {
	case !BasisFor(s.Mission).Modelled:
		text = "All figures are simulated, and " + holds
	case s.Simulated:
		text = "Costs are the model's, and " + holds
	default:
		return "These figures are not simulated. They are the model's, which can flatter a policy: add --verified to take only policies that hold in simulation."
	}
	if absent := analysis.LeftOut(s.Points); len(absent) > 0 {
		text += " " + LeftOut(absent)
	}
	return text
}

// SweepCaveats says each caveat once, with the points at which it applies.
func SweepCaveats(s campaign.SweepResult) []string {
	var texts []string
	for _, group := range analysis.CaveatGroups(s.Points) {
		texts = append(texts, placesOf(group, s)+": "+group.Text)
	}
	for _, group := range analysis.ProbeCaveatGroups(s) {
		texts = append(texts, "between the points, such as at "+placeOf(s, group.Points[0])+": "+group.Text)
	}
	return texts
}

func placesOf(group *analysis.CaveatGroup, s campaign.SweepResult) string {
	const mostNamed = 4
	first, count := placeOf(s, group.Points[0]), len(group.Points)
	places := fmt.Sprintf("at %s of %s points", Count(float64(count)), Count(float64(len(s.Points))))
	switch {
	case count == 1:
		return "at " + first
	case count == len(s.Points) && group.Alike:
		return "at every point"
	case count == len(s.Points):
		places = "at every point"
	case len(s.Keys) == 1 && count <= mostNamed:
		values := Each(group.Points, func(p campaign.Point) string { return SweptValue(p.Values[s.Keys[0]]) })
		if places = "at " + s.Keys[0] + "=" + strings.Join(values, ", "); group.Alike {
			return places
		}
		return places + " (the figures are those at " + values[0] + ")"
	}
	return places + ", such as " + first
}

func placeOf(s campaign.SweepResult, p campaign.Point) string {
	return strings.Join(Each(s.Keys, func(key string) string { return key + "=" + SweptValue(p.Values[key]) }), ", ")
}

// CostCell is a policy's [Objective], and in a mission its 95 % margin too.
func CostCell(c campaign.Comparison, e *model.Evaluation) string {
	cost := Objective(*e)
	if BasisOf(e).Modelled {
		return cost
	}
	_, decimals, _ := strings.Cut(cost, ".")
	scale := math.Pow10(len(decimals)) // rounded up, since 0 would claim that there is no noise
	return cost + " ± " + strconv.FormatFloat(math.Ceil(scale*c.Simulated[e.Strategy].PresentMUSD.Margin())/scale, 'f', len(decimals), 64)
}

// Swept lists the strategies that any point of a sweep had the launchers for.
func Swept(s campaign.SweepResult) []model.Strategy {
	comparisons := make([]campaign.Comparison, len(s.Points))
	for i, point := range s.Points {
		comparisons[i] = point.Comparison
	}
	return Offered(comparisons...)
}

// FirstLaunches is what a point's policy orders on day 0, as "2 for 425 M$". It is empty in a steady state.
func FirstLaunches(p campaign.Point) string {
	if p.Outlook == nil || p.Recommended == nil {
		return ""
	}
	if len(p.FirstOrders) == 0 {
		return "none"
	}
	return fmt.Sprintf("%d for %s M$", len(p.FirstOrders), Money(priceOf(p.FirstOrders)))
}
