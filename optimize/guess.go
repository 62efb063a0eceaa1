package optimize

import (
	"math"

	"github.com/orbitspare/orbitspare/model"
)

// ruleOfThumb is the policy that an analyst might write down with no
// chain solved: reorder at full strength, fill the small launcher, park halfway up, keep a reserve for
// one lead time, and choose sizes that balance launches against holding.
func (sp *space) ruleOfThumb() point {
	s := sp.scenario
	size := int64(s.Constellation.SatsPerPlane)
	p := sp.clamp(point{directPoint: size, directSize: sp.high[directSize], indirectPoint: size, altitude: sp.high[altitude] / 2})
	if !sp.hasIndirect() {
		return p
	}
	roughCost := func(p point) float64 {
		policy := sp.policy(sp.fit(p))
		spares := float64(s.Constellation.Planes) * float64(p[batchSize]-1) / 2
		return model.CostFloor(s, policy, policy) + spares*s.Holding.PlaneMUSDPerYear/model.DaysPerYear
	}
	best, bestCost := p, roughCost(p)
	for batch := sp.low[batchSize]; batch <= sp.high[batchSize]; batch += 1 + batch/10 {
		for order := sp.low[parkingSize]; order <= sp.high[parkingSize]; order += 1 + order/20 {
			if next := p.with(batchSize, batch).with(parkingSize, order); roughCost(next) < bestCost {
				best = sp.fit(next)
				bestCost = roughCost(best)
			}
		}
	}
	failures := float64(s.Constellation.Planes*s.Constellation.SatsPerPlane) * s.Satellite.FailureRatePerYear / model.DaysPerYear *
		(s.Indirect.FixedDelayDays + s.Indirect.MeanWaitDays)
	reserve := failures / float64(best[batchSize]*best[orbitCount])
	return sp.clamp(best.with(parkingPoint, int64(math.Min(math.Round(reserve), math.MaxInt32))))
}
