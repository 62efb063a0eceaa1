package optimize

import (
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/local"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// starts are the policies that a strategy's search begins from.
func (s *search) starts(a *archive.Archive) (starts []space.Point) {
	for _, policy := range s.problem.Starts {
		if policy.Strategy() == a.Strategy && s.problem.Admits(policy) {
			starts = append(starts, a.PointOf(policy))
		}
	}
	if a.Strategy == model.Hybrid {
		plans := 16
		if s.isShort() {
			plans = 3
		}
		starts = slices.Concat(starts, s.pureWinners(a, s.goal), s.mixes(a, s.goal, plans))
	}
	if len(starts) == 0 || a.Strategy != model.Hybrid && !s.problem.fromStartsOnly {
		starts = append(starts, a.Within(s.box).RuleOfThumb())
	}
	return starts
}

// pureWinners are the best pure policies as hybrids, with the other channel all but off.
func (s *search) pureWinners(hybrid *archive.Archive, g archive.Goal) (winners []space.Point) {
	for _, strategy := range []model.Strategy{model.Direct, model.Indirect} {
		if best := s.bestOf(strategy, g); best != nil {
			p := hybrid.Within(s.box).Low
			for _, v := range best.Space.Variables {
				p[v] = best.Point[v]
			}
			if strategy == model.Indirect { // under a loose limit, planes fall far
				p[space.DirectReorderPoint] = min(p[space.DirectReorderPoint], hybrid.BackUpAt(p, -4)[space.DirectReorderPoint])
			}
			winners = append(winners, p)
		}
	}
	return winners
}

func (s *search) bestOf(strategy model.Strategy, g archive.Goal) *archive.Trial {
	if a := s.archiveOf(strategy); a != nil {
		return g.Best(a.Solved...)
	}
	return nil
}

// mixes are hybrids in which both channels act, made from the best direct policy
// and so many of the best indirect plans. No path of small gains need lead to them.
func (s *search) mixes(hybrid *archive.Archive, g archive.Goal, plans int) (mixes []space.Point) {
	direct, indirect := s.bestOf(model.Direct, g), s.archiveOf(model.Indirect)
	if direct == nil || indirect == nil {
		return nil
	}
	orderSize := direct.Point[space.DirectOrderSize]
	for rank, t := range local.New(s.explored(indirect), g, 1, nil).Promising(tuning.BackupLag, plans) {
		mixes = append(mixes, hybrid.BackUpAt(t.Point, 0).With(space.DirectOrderSize, orderSize))
		if rank <= plans/6 {
			mixes = append(mixes, hybrid.BackUpAt(t.Point, 2).With(space.DirectOrderSize, orderSize), hybrid.BackUpAt(t.Point, 4).With(space.DirectOrderSize, orderSize))
		}
		if rank == 0 && !direct.PlanesAreOverrun() {
			mixes = append(mixes, hybrid.LedByDirect(direct.Point, t.Point)...)
		}
	}
	return mixes
}
