package paper

import (
	"context"
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/report"
)

// Crossing is the baseline at the published break-even. It tells what our
// sweep owes to a better search from what it owes to the paper's rounding.
type Crossing struct {
	// Direct and Indirect are the paper's policies, under its timing.
	Direct   model.Evaluation `json:"direct"`
	Indirect model.Evaluation `json:"indirect"`
	// Continuous is our search, under continuous timing.
	Continuous campaign.Comparison `json:"continuous"`
}

func (s Scope) crossing(ctx context.Context, options Options) (Crossing, error) {
	scenario, err := s.scenario("baseline")
	if err != nil {
		return Crossing{}, err
	}
	scenario.Model.DirectDiscount = publishedBreakEven
	return remember(options.Dir, "crossing", func() (c Crossing, err error) {
		if c.Direct, err = evaluate(ctx, scenario.Model, publishedDirect.policy); err != nil {
			return c, err
		}
		if c.Indirect, err = evaluate(ctx, scenario.Model, publishedIndirect.policy); err != nil {
			return c, err
		}
		scenario.Model.Solver.Timing = model.Continuous
		c.Continuous, err = compare(ctx, scenario, options)
		return c, err
	})
}

// costAt reprices a policy of the crossing. Only direct launches depend on beta.
func (c *Crossing) costAt(e model.Evaluation, beta float64) float64 {
	oneLaunchAYear := c.Direct.Cost.Launch / c.Direct.DirectLaunchesPerYear
	return e.Cost.Total + e.DirectLaunchesPerYear*oneLaunchAYear*(beta/publishedBreakEven-1)
}

// breakEven is the beta at which two policies cost the same.
func (c *Crossing) breakEven(a, b model.Evaluation) float64 {
	gap := func(beta float64) float64 { return c.costAt(a, beta) - c.costAt(b, beta) }
	return gap(0) / (gap(0) - gap(1))
}

func findBreakEven(c *chapter, whose string, beta float64) {
	c.find("break-even, "+whose, fmt.Sprint(publishedBreakEven), fourDecimals(beta), fmt.Sprintf("%+.4f", beta-publishedBreakEven),
		agreesIf(math.Abs(beta-publishedBreakEven) <= breakEvenTolerance))
}

func findMix(c *chapter, timing model.Timing, saving, beta float64) {
	result := fmt.Sprintf("a mix saves, %s timing", timing)
	if saving <= sameCost {
		c.find(result, "nothing", "none found", "", Agrees)
		return
	}
	c.find(result, "nothing", percent(saving), fmt.Sprintf("at beta %.3g", beta), Better)
}

func (c *Crossing) figure() chart.Figure {
	const halfWidth = 0.03
	figure := chart.Figure{
		Name: "discount-mix", Title: "Near the break-even, under continuous timing",
		Caption: fmt.Sprintf("The best policy of each strategy at beta %g, kept as it is while beta changes.", publishedBreakEven),
		X:       report.KeyAxis("direct.discount"), Y: chart.Axis{Label: "Total cost", Unit: "M$ a day"},
		Rules: []chart.Rule{{Vertical: true, Value: publishedBreakEven, Label: "published break-even"}},
	}
	for _, strategy := range strategies {
		best := *c.Continuous.Of(strategy)
		var points []chart.Point
		for _, beta := range []float64{publishedBreakEven - halfWidth, publishedBreakEven, publishedBreakEven + halfWidth} {
			points = append(points, chart.Point{X: beta, Y: c.costAt(best, beta), Tip: best.Policy.String()})
		}
		figure.Series = append(figure.Series, chart.ForStrategy(strategy, chart.Line, points))
	}
	return figure
}
