package optimize

import (
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
)

// enter tunes first guesses in new families, enough to tell whether they are worth a descent.
func (h *hunt) enter(ctx context.Context, guesses []point, costToBeat float64) []*trial {
	entries := h.each(ctx, len(guesses), func(i int) *trial {
		slid := h.slide(ctx, guesses[i], costToBeat)
		if slid == nil || slid.err != nil || !h.hasIndirect() {
			return slid
		}
		restocked := h.restock(ctx, slid, costToBeat)
		switch {
		case !h.hasDirect() || h.feasible(slid) && slid.usesOneChannel():
			return restocked
		case h.feasible(slid): // the new family may need less of a backup
			return h.best(restocked, h.slide(ctx, shift(directPoint)(slid.point, -1), math.Min(costToBeat, slid.cost)))
		}
		if slid.stockoutLoad > 1 {
			slid = restocked
		}
		return h.best(restocked, h.backUp(ctx, slid, math.Min(costToBeat, h.costToBeat(restocked))))
	})
	return slices.DeleteFunc(entries, func(t *trial) bool { return t == nil || t.err != nil })
}

// restock raises r_p while that helps a policy that an empty parking orbit holds back.
func (h *hunt) restock(ctx context.Context, t *trial, costToBeat float64) *trial {
	const nearLimit, nearlyFeasible = 0.95, 0.5
	for t.stockoutLoad > nearLimit || !h.feasible(t) && t.cost < costToBeat && h.violation(t) < nearlyFeasible {
		next := h.slide(ctx, shift(parkingPoint)(t.point, 1+t.point[parkingPoint]/4), costToBeat)
		if !h.beats(next, t) {
			break
		}
		t = next
	}
	return t
}

// backUp raises r_d until the direct channel makes a hybrid feasible, or too dear.
func (h *hunt) backUp(ctx context.Context, t *trial, costToBeat float64) *trial {
	p := h.clamp(h.backUpAt(t.point, 0))
	p[directPoint] = max(p[directPoint], t.point[directPoint]+1)
	for tries := int64(0); !h.feasible(t) && t.cost < costToBeat && p[directPoint] <= h.high[directPoint] && ctx.Err() == nil; tries++ {
		t = h.try(ctx, p)
		p[directPoint] += 1 + tries/6
	}
	if !h.feasible(t) {
		return t
	}
	return h.best(t, h.slide(ctx, t.point, costToBeat))
}

// backUpAt fills the small launcher, and sets r_d some notches above a level to
// which a plane falls only now and then between contacts.
func (sp *space) backUpAt(p point, notches int64) point {
	s := sp.scenario
	failures := s.Satellite.FailureRatePerYear * float64(s.Constellation.SatsPerPlane) * sp.contactDays(p) / model.DaysPerYear
	notch := math.Max(1, math.Sqrt(failures)/2)
	depth := math.Min(failures+2*math.Sqrt(failures)+1-float64(notches)*notch, math.MaxInt32)
	return sp.fillSmallLauncher(p, 0).with(directPoint, p[indirectPoint]-int64(depth))
}
