package paper

import (
	"cmp"
	"fmt"
	"math"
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
				picked = append(picked, figure)
			}
		}
	}
	return picked
}

func cheaperPure(p campaign.Point) *model.Evaluation {
	if p.Direct.Cost.Total <= p.Indirect.Cost.Total {
		return p.Direct
	}
	return p.Indirect
}

func hybridOverPure(p campaign.Point) float64 {
	return p.Hybrid.Cost.Total/cheaperPure(p).Cost.Total - 1
}

func (r Reproduction) writeDiscount(c *chapter) {
	sweep := *r.Discount
	c.say("The direct launch price is multiplied by beta, at %d values. %s", len(sweep.Points), fastNotice)
	if published := fmt.Sprint(publishedBreakEven); len(sweep.BreakEven) == 0 {
		c.find("break-even beta", published, "none", "", Differs)
	} else {
		beta := sweep.BreakEven[0].Value
		c.find("break-even beta", published, fmt.Sprintf("%.4f", beta), fmt.Sprintf("%+.4f", beta-publishedBreakEven),
			agreesIf(math.Abs(beta-publishedBreakEven) <= breakEvenTolerance))
	}
	free, listed := sweep.Points[0], sweep.Points[len(sweep.Points)-1]
	c.find("hybrid's direct share, beta 0", "100 %", fmt.Sprintf("%.1f %%", 100*free.Hybrid.DirectShare), "", agreesIf(free.Hybrid.DirectShare >= mainChannelShare))
	c.find("hybrid's direct share, beta 1", "negligible", fmt.Sprintf("%.1f %%", 100*listed.Hybrid.DirectShare), "", agreesIf(listed.Hybrid.DirectShare <= 1-mainChannelShare))

	if len(sweep.MixRanges) == 0 {
		c.find("most that a true mix saves", "nothing", "nothing", "", Agrees)
	} else {
		mix := slices.MaxFunc(sweep.MixRanges, func(a, b campaign.MixRange) int { return cmp.Compare(a.Saving, b.Saving) })
		c.find("most that a true mix saves", "nothing", percent(mix.Saving), fmt.Sprintf("at beta %.3g", mix.At), Better)
		c.say("The paper's hybrid follows the cheaper pure strategy. Ours beats both for beta from %.3g to %.3g, by up to %s: "+
			"a few direct launches rescue the planes that are worst off, so the rest can hold fewer spares.", mix.From, mix.To, percent(mix.Saving))
	}
	c.section.Figures = sweepFigures(sweep, false, "discount", "cost-curves", "channel-shares")
}

func (r Reproduction) writeFailure(c *chapter) {
	sweep := *r.Failure
	rate := func(p campaign.Point) float64 { return p.Values[sweep.Keys[0]] }
	c.say("The failure rate takes %d values, at beta %g. %s", len(sweep.Points), publishedBreakEven, fastNotice)
	for _, end := range []struct {
		campaign.Point
		published model.Strategy
	}{{sweep.Points[0], model.Direct}, {sweep.Points[len(sweep.Points)-1], model.Indirect}} {
		winner := cheaperPure(end.Point)
		lead := 1 - winner.Cost.Total/max(end.Direct.Cost.Total, end.Indirect.Cost.Total)
		c.find(fmt.Sprintf("cheaper channel at rate %g", rate(end.Point)), string(end.published), string(winner.Strategy),
			"wins by "+percent(lead), agreesIf(winner.Strategy == end.published))
	}

	worst := slices.MaxFunc(sweep.Points, func(a, b campaign.Point) int { return cmp.Compare(hybridOverPure(a), hybridOverPure(b)) })
	excess := hybridOverPure(worst)
	c.find("hybrid over the cheaper, at most", "0 %", signedPercent(excess), fmt.Sprintf("at rate %.3g", rate(worst)), agreesIf(excess <= sameCost))
	if excess > sameCost && cheaperPure(worst).Strategy == model.Direct {
		c.say("The paper calls the hybrid the cheapest at every rate. At %.3g it costs %s more than the direct strategy, "+
			"since a hybrid must keep at least one parking orbit stocked. The paper notes the same of low discounts.", rate(worst), percent(excess))
	}
	c.section.Figures = sweepFigures(sweep, true, "failure", "relative-cost", "channel-shares")
}
