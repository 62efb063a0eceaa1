package paper

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/report"
	"github.com/orbitspare/orbitspare/scenarios"
)

const (
	// breakEvenTolerance is half the last digit of the published break-even.
	breakEvenTolerance = 0.005
	// mainChannelShare is what "mainly uses" a channel is taken to mean.
	mainChannelShare = 0.95
	// sameCost is the share within which two searches' costs are called equal.
	sameCost = 0.001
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

func cheaperPure(c campaign.Comparison) *model.Evaluation {
	if c.Direct.Cost.Total <= c.Indirect.Cost.Total {
		return c.Direct
	}
	return c.Indirect
}

func hybridOverPure(c campaign.Comparison) float64 {
	return c.Hybrid.Cost.Total/cheaperPure(c).Cost.Total - 1
}

// bestMix saves nothing if the sweep found no true mix.
func bestMix(sweep campaign.SweepResult) (best campaign.MixRange) {
	for _, mix := range sweep.MixRanges {
		if mix.Saving > best.Saving {
			best = mix
		}
	}
	return best
}

func (r Reproduction) writeDiscount(c *chapter) {
	sweep, crossing, continuous := *r.Discount, r.Crossing, r.Crossing.Continuous
	c.say("The direct launch price is multiplied by beta, at %d values. %s", len(sweep.Points), fastNotice)
	free, listed := sweep.Points[0], sweep.Points[len(sweep.Points)-1]
	c.find("hybrid's direct share, beta 0", "100 %", fmt.Sprintf("%.1f %%", 100*free.Hybrid.DirectShare), "", agreesIf(free.Hybrid.DirectShare >= mainChannelShare))
	c.find("hybrid's direct share, beta 1", "negligible", fmt.Sprintf("%.1f %%", 100*listed.Hybrid.DirectShare), "", agreesIf(listed.Hybrid.DirectShare <= 1-mainChannelShare))

	theirs, unrounded := crossing.breakEven(crossing.Direct, crossing.Indirect), crossing.breakEven(*continuous.Direct, *continuous.Indirect)
	findBreakEven(c, "the paper's policies", theirs)
	for _, even := range sweep.BreakEven {
		findBreakEven(c, "our search", even.Value)
		c.say("The paper's two policies break even at %.4f, and our search's at %.4f: there the indirect policy costs %.4f M$ a day, against the paper's %.4f. "+
			"Under continuous timing, which has no sawtooth for a search to profit from, they break even at %.4f.",
			theirs, even.Value, even.TotalMUSDPerDay, crossing.Indirect.Cost.Total, unrounded)
	}
	findBreakEven(c, "continuous timing", unrounded)

	best := bestMix(sweep)
	findMix(c, model.Paper, best.Saving, best.At)
	saving := -hybridOverPure(continuous)
	findMix(c, model.Continuous, saving, publishedBreakEven)
	if saving > sameCost {
		c.say("The paper's hybrid follows the cheaper pure strategy. Under continuous timing a true mix beats both at beta %g, by %s: "+
			"%s sends %s of its satellites direct, to the planes that are worst off.",
			publishedBreakEven, percent(saving), continuous.Hybrid.Policy, percent(continuous.Hybrid.DirectShare))
	}
	c.section.Figures = append(sweepFigures(sweep, false, "discount", "cost-curves", "channel-shares"), crossing.figure())
}

func (r Reproduction) writeFailure(c *chapter) {
	sweep := *r.Failure
	rate := func(p campaign.Point) float64 { return p.Values[sweep.Keys[0]] }
	c.say("The failure rate takes %d values, at beta %g. %s", len(sweep.Points), publishedBreakEven, fastNotice)
	for _, end := range []struct {
		campaign.Point
		published model.Strategy
	}{{sweep.Points[0], model.Direct}, {sweep.Points[len(sweep.Points)-1], model.Indirect}} {
		winner := cheaperPure(end.Comparison)
		lead := 1 - winner.Cost.Total/max(end.Direct.Cost.Total, end.Indirect.Cost.Total)
		c.find(fmt.Sprintf("cheaper channel at rate %g", rate(end.Point)), string(end.published), string(winner.Strategy),
			"wins by "+percent(lead), agreesIf(winner.Strategy == end.published))
	}

	worst := slices.MaxFunc(sweep.Points, func(a, b campaign.Point) int {
		return cmp.Compare(hybridOverPure(a.Comparison), hybridOverPure(b.Comparison))
	})
	excess := hybridOverPure(worst.Comparison)
	c.find("hybrid over the cheaper, at most", "no more", moreOrLess(excess), fmt.Sprintf("at rate %.3g", rate(worst)), agreesIf(excess <= sameCost))
	if excess > sameCost && cheaperPure(worst.Comparison).Strategy == model.Direct {
		c.say("The paper calls the hybrid the cheapest at every rate. At %.3g it costs %s more than the direct strategy, "+
			"since a hybrid must keep at least one parking orbit stocked. The paper notes the same of low discounts.", rate(worst), percent(excess))
	}
	if len(sweep.MixRanges) > 0 {
		mix := bestMix(sweep)
		c.say("A true mix beats both pure strategies at some rates, by up to %s at %.3g.", percent(mix.Saving), mix.At)
	}
	c.section.Figures = sweepFigures(sweep, true, "failure", "relative-cost", "channel-shares")
}
