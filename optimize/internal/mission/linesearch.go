package mission

import (
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

func (s *strategySearch) hasLine() bool {
	return s.HasIndirect() && s.Low[space.Altitude] < s.High[space.Altitude]
}

func (s *strategySearch) searchLines(ctx context.Context, level int, points ...space.Point) []*trial {
	return each(ctx, s, level, points, func(t evaluator, p space.Point) *trial { return t.searchLine(ctx, p) })
}

// searchLine finds the best altitude for a point's other variables. That is mostly
// where a limit binds: a higher orbit needs less fuel, but meets the planes less often.
func (t evaluator) searchLine(ctx context.Context, p space.Point) *trial {
	line := []*trial{t.try(ctx, p)} // by rising altitude
	for range mostLineSteps {
		if !t.hasLine() || slices.ContainsFunc(line, func(t *trial) bool { return t.err != nil }) {
			break
		}
		next, ok := t.nextOnLine(line)
		if !ok {
			break
		}
		line = append(line, t.try(ctx, next))
		slices.SortFunc(line, func(a, b *trial) int { return int(a.point[space.Altitude] - b.point[space.Altitude]) })
	}
	return t.goal.best(line...)
}

// nextOnLine looks on either side of the best altitude so far, the likelier side first.
func (t evaluator) nextOnLine(line []*trial) (space.Point, bool) {
	best := t.goal.best(line...)
	at, sides := slices.Index(line, best), []int{1, -1}
	if l := t.goal.guarded(best); l.service > max(1, l.other) {
		sides = []int{-1, 1}
	}
	neighbour := func(side int) *trial {
		if i := at + side; i >= 0 && i < len(line) {
			return line[i]
		}
		return nil
	}
	for _, side := range sides {
		var next space.Point
		if beside := neighbour(side); beside != nil {
			next = t.between(best, beside)
		} else {
			next = t.beyond(best, neighbour(-side), side)
		}
		if next != best.point {
			return next, true
		}
	}
	return space.Point{}, false
}

// beyond steps past the end of the line, ever farther. It gives best's own point if that cannot pay.
func (t evaluator) beyond(best, behind *trial, side int) space.Point {
	// More runs resolve a finer step, and start nearer to the end.
	stretch := 1 + firstStretch*math.Pow(float64(t.goal.finalRuns)/float64(t.runs), stretchGrowth)
	if behind != nil {
		if t.goal.isSafe(best) && behind.present < best.present*(1+leastLineGain/2) {
			return best.point
		}
		stride := math.Abs(math.Log(t.ContactDays(best.point) / t.ContactDays(behind.point)))
		stretch = max(stretch, math.Exp(2*stride))
	}
	return t.stretched(best.point, math.Pow(stretch, float64(side)))
}

// between narrows down on where a limit is reached, or on a least cost between
// two safe altitudes. It gives best's own point if that cannot pay.
func (t evaluator) between(best, beside *trial) space.Point {
	from, to := t.goal.guarded(best), t.goal.guarded(beside)
	share, gain := 0.5, (beside.present/(best.present+tiny)-1)/16
	switch here, there := from.service-from.other, to.service-to.other; {
	case !t.goal.isSafe(best):
		// Two limits that pull opposite ways may leave a window where their loads are equal.
		share, gain = 0, 0
		if here*there < 0 {
			share = here / (here - there)
			if load := from.service + share*(to.service-from.service); math.Log(load) < from.violation()/2 {
				gain = 1
			}
		}
	case !t.goal.isSafe(beside):
		share = shortOfLimit * min(crossing(from.service, to.service), crossing(from.other, to.other))
		gain = share * (1 - beside.present/(best.present+tiny))
	}
	if gain < leastLineGain {
		return best.point
	}
	gap := beside.point[space.Altitude] - best.point[space.Altitude]
	steps := int64(share * float64(gap))
	if steps == 0 && !t.goal.isSafe(best) {
		steps = min(max(gap/2, -1), 1)
	}
	return best.point.Plus(space.Altitude, steps)
}

// crossing is the share of the way at which a load reaches 1.
func crossing(from, to float64) float64 {
	if to <= 1 {
		return 1
	}
	return (1 - from) / (to - from)
}
