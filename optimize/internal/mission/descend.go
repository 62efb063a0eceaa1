package mission

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// standing is a policy's present value and loads as logarithms, in which the
// effects of two moves roughly add up.
type standing struct {
	point                   space.Point
	present, service, other float64
}

func (g goal) standingOf(t *trial) standing {
	l := g.guarded(t)
	return standing{t.point, math.Log(t.present + tiny), math.Log(max(l.service, leastLoad)), math.Log(max(l.other, leastLoad))}
}

// ranking guesses the logarithm of the present value that a policy leads to.
type ranking func(standing) float64

// rankings has one for a policy as it is, which forgives a service limit that
// is broken within the noise. If the altitude can move, another trades service
// for cost at the rate at which the altitude does.
func (s *strategySearch) rankings(ctx context.Context, base *trial, level int) []ranking {
	noise := math.Log1p(s.goal.loadsAt(base, 0.5).service - s.goal.loadsAt(base, 0).service)
	rankings := []ranking{func(p standing) float64 { return p.present + max(0, p.service-noise) + max(0, p.other) }}
	if !s.hasLine() {
		return rankings
	}
	ends := s.tryAll(ctx, level, s.stretched(base.point, 1/probeStretch), s.stretched(base.point, probeStretch))
	if len(ends) < 2 {
		return rankings
	}
	low, high, rate := s.goal.standingOf(ends[0]), s.goal.standingOf(ends[1]), mostTradeRate
	if high.service > low.service {
		rate = min(max((low.present-high.present)/(high.service-low.service), leastTradeRate), mostTradeRate)
	}
	return append(rankings, func(p standing) float64 {
		// The trade holds only nearby.
		return p.present + rate*max(p.service, -tradeReach) + max(0, p.service-tradeReach) + max(0, p.other)
	})
}

// likeliest are the first few points by each ranking.
func likeliest(standings []standing, count int, rankings ...ranking) []space.Point {
	var points []space.Point
	for _, rank := range rankings {
		sorted := slices.Clone(standings)
		slices.SortStableFunc(sorted, func(a, b standing) int { return cmp.Compare(rank(a), rank(b)) })
		taken := map[space.Point]bool{}
		for _, p := range sorted {
			if len(taken) < count && !taken[p.point] {
				if taken[p.point] = true; !slices.Contains(points, p.point) {
					points = append(points, p.point)
				}
			}
		}
	}
	return points
}

func (g goal) standingsOf(trials []*trial) []standing {
	standings := make([]standing, len(trials))
	for i, t := range trials {
		standings[i] = g.standingOf(t)
	}
	return standings
}

// descend goes from a point to one that no neighbour beats, or nil if nothing could be simulated.
func (s *strategySearch) descend(ctx context.Context, level int, start space.Point) *trial {
	searched := s.searchLines(ctx, level, start)
	if len(searched) == 0 {
		return nil
	}
	current := searched[0]
	for range mostDescentSteps {
		next := s.bestNeighbour(ctx, level, current)
		if !s.goal.gains(next, current) {
			return next
		}
		current = next
	}
	return current
}

// bestNeighbour is current itself if none is better.
func (s *strategySearch) bestNeighbour(ctx context.Context, level int, current *trial) *trial {
	lower := max(screenLevel, level-1)
	bases := s.tryAll(ctx, lower, current.point)
	if len(bases) == 0 {
		return current
	}
	rankings := s.rankings(ctx, bases[0], lower)
	screened := s.screen(ctx, lower, bases[0], rankings)
	// What the fewer runs make of current is their luck, which its neighbours share.
	now, then := s.goal.standingOf(current), s.goal.standingOf(bases[0])
	for i := range screened {
		screened[i].service += now.service - then.service
		screened[i].other += now.other - then.other
	}
	tried := s.tryAll(ctx, level, likeliest(screened, neighboursTried, rankings...)...)
	if len(rankings) > 1 {
		tried = append(tried, s.searchLines(ctx, level, likeliest(s.goal.standingsOf(tried), neighboursSearched, rankings[1])...)...)
	}
	return s.goal.best(append(tried, current)...)
}

// screen simulates every move from base, and the pairs of moves that promise most by the sum of their effects.
func (s *strategySearch) screen(ctx context.Context, level int, base *trial, rankings []ranking) []standing {
	var points []space.Point
	movesTo := map[space.Point]move{base.point: nil}
	for _, m := range s.moves() {
		if p := m(base.point); movesTo[p] == nil && p != base.point {
			points, movesTo[p] = append(points, p), m
		}
	}
	singles, from := s.goal.standingsOf(s.tryAll(ctx, level, points...)), s.goal.standingOf(base)
	var pairs []standing
	for i, a := range singles {
		for _, b := range singles[i:] {
			p := movesTo[b.point](a.point)
			if _, known := movesTo[p]; !known {
				pairs = append(pairs, standing{p, a.present + b.present - from.present, a.service + b.service - from.service, a.other + b.other - from.other})
			}
		}
	}
	return append(singles, s.goal.standingsOf(s.tryAll(ctx, level, likeliest(pairs, pairsScreened, rankings...)...))...)
}
