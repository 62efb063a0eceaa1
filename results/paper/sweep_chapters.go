package paper

import (
	"fmt"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/report"
	"github.com/orbitspare/orbitspare/scenarios"
)

const fastNotice = "This sweep is under the paper's timing, but solves the chains by the method fast and not by the paper's approximation."

// sweepFigures takes the named figures from the sweep's own report.
func sweepFigures(result campaign.SweepResult, log bool, prefix string, names ...string) []chart.Figure {
	var picked []chart.Figure
	for _, section := range report.Sweep([]scenarios.Axis{{Key: result.Keys[0], Log: log}}, result).Sections {
		for _, figure := range section.Figures {
			if slices.Contains(names, figure.Name) {
				figure.Name = prefix + "-" + figure.Name
				picked = append(picked, report.PerDay(figure))
			}
		}
	}
	return picked
}

func (r Reproduction) writeDiscount(c *chapter) {
	sweep, hybrid, m := *r.Discount, r.Crossing.Continuous.Hybrid, measureDiscount(r)
	c.say("The direct launch price is multiplied by beta, at %d values. %s", len(sweep.Points), fastNotice)
	for _, even := range sweep.BreakEven {
		c.say("The paper's two policies break even at %.4f, and our search's at %.4f: there the indirect policy costs %.4f M$ a day, against the paper's %.4f. "+
			"Under continuous timing, which has no sawtooth for a search to profit from, they break even at %.4f.",
			m.TheirBreakEven, even.Value, even.TotalMUSDPerDay, r.Crossing.Indirect.Cost.Total, m.ContinuousBreakEven)
	}
	if m.MixWins {
		c.say("The paper's hybrid follows the cheaper pure strategy. Under continuous timing a true mix beats both at beta %g, by %s: "+
			"%s sends %s of its satellites direct, to the planes that are worst off.",
			publishedBreakEven, percent(m.ContinuousMixSaving), hybrid.Policy, percent(hybrid.DirectShare))
	}
	c.section.Figures = append(sweepFigures(sweep, false, "discount", "cost-curves", "channel-shares"), crossingFigure(*r.Crossing))
}

func crossingFigure(c Crossing) chart.Figure {
	const halfWidth = 0.03
	figure := chart.Figure{
		Name: "discount-mix", Title: "Near the break-even, under continuous timing",
		Caption: fmt.Sprintf("The best policy of each strategy at beta %g, kept as it is while beta changes.", publishedBreakEven),
		X:       report.KeyAxis("direct.discount"), Y: chart.Axis{Label: "Total cost", Unit: "M$ a day"},
		Rules: []chart.Rule{{Vertical: true, Value: publishedBreakEven, Label: "published break-even"}},
	}
	for _, strategy := range model.Strategies() {
		best := *c.Continuous.Of(strategy)
		var points []chart.Point
		for _, beta := range []float64{publishedBreakEven - halfWidth, publishedBreakEven, publishedBreakEven + halfWidth} {
			points = append(points, chart.Point{X: beta, Y: costAt(c, best, beta), Tip: best.Policy.String()})
		}
		figure.Series = append(figure.Series, chart.ForStrategy(strategy, chart.Line, points))
	}
	return figure
}

func (r Reproduction) writeFailure(c *chapter) {
	sweep, m := *r.Failure, measureFailure(*r.Failure)
	c.say("The failure rate takes %d values, at beta %g. %s", len(sweep.Points), publishedBreakEven, fastNotice)
	if m.DirectBeatsHybrid {
		c.say("The paper calls the hybrid the cheapest at every rate. At %.3g it costs %s more than the direct strategy, "+
			"since a hybrid must keep at least one parking orbit stocked. The paper notes the same of low discounts.", m.AtRate, percent(m.HybridExcess))
	}
	if len(sweep.MixRanges) > 0 {
		c.say("A true mix beats both pure strategies at some rates, by up to %s at %.3g.", percent(m.BestMix.Saving), m.BestMix.At)
	}
	c.section.Figures = sweepFigures(sweep, true, "failure", "relative-cost", "channel-shares")
}
