package paper

import (
	"cmp"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
)

// discountMeasures are what the crossing comes to.
type discountMeasures struct {
	// The break-evens are of the paper's two policies, and of our search under continuous timing.
	TheirBreakEven, ContinuousBreakEven float64
	// ContinuousMixSaving is the hybrid's, at the published break-even, as a
	// share of the cheaper pure strategy's cost. MixWins means that it counts.
	ContinuousMixSaving float64
	MixWins             bool
}

// measureDiscount takes a reproduction whose [DiscountPart] is partsDone.
func measureDiscount(r Reproduction) discountMeasures {
	c, continuous := *r.Crossing, r.Crossing.Continuous
	saving := -hybridOverPure(continuous)
	return discountMeasures{
		TheirBreakEven: c.breakEven(c.Direct, c.Indirect), ContinuousBreakEven: c.breakEven(*continuous.Direct, *continuous.Indirect),
		ContinuousMixSaving: saving, MixWins: saving > sameCost,
	}
}

// failureMeasures are what the sweep of the failure rate comes to.
type failureMeasures struct {
	// HybridExcess is the most that the hybrid costs over the cheaper pure
	// strategy, as a share of that, and AtRate is where.
	HybridExcess, AtRate float64
	// DirectBeatsHybrid means that the excess counts, and is over the direct strategy.
	DirectBeatsHybrid bool
	// BestMix saves nothing if the sweep found no true mix.
	BestMix campaign.MixRange
}

// measureFailure takes a sweep that has a policy of each strategy at each point.
func measureFailure(sweep campaign.SweepResult) failureMeasures {
	worst := slices.MaxFunc(sweep.Points, func(a, b campaign.Point) int {
		return cmp.Compare(hybridOverPure(a.Comparison), hybridOverPure(b.Comparison))
	})
	excess := hybridOverPure(worst.Comparison)
	return failureMeasures{
		HybridExcess: excess, AtRate: worst.Values[sweep.Keys[0]], BestMix: bestMix(sweep),
		DirectBeatsHybrid: excess > sameCost && cheaperPure(worst.Comparison).Strategy == model.Direct,
	}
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
