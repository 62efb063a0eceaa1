package paper

import (
	"context"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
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
		if c.Direct, err = evaluate(ctx, scenario.Model, publishedDirect.Policy); err != nil {
			return c, err
		}
		if c.Indirect, err = evaluate(ctx, scenario.Model, publishedIndirect.Policy); err != nil {
			return c, err
		}
		scenario.Model.Solver.Timing = model.Continuous
		c.Continuous, err = compare(ctx, scenario, options)
		return c, err
	})
}

// costAt reprices a policy of the crossing. Only direct launches depend on beta.
func costAt(c Crossing, e model.Evaluation, beta float64) float64 {
	oneLaunchAYear := c.Direct.Cost.Launch / c.Direct.DirectLaunchesPerYear
	return e.Cost.Total + e.DirectLaunchesPerYear*oneLaunchAYear*(beta/publishedBreakEven-1)
}

// breakEven is the beta at which two policies cost the same.
func (c Crossing) breakEven(a, b model.Evaluation) float64 {
	gap := func(beta float64) float64 { return costAt(c, a, beta) - costAt(c, b, beta) }
	return gap(0) / (gap(0) - gap(1))
}
