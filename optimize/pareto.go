package optimize

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/driver"
	"github.com/orbitspare/orbitspare/optimize/internal/local"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// The front runs between these multiples of the shortage limit. It ends on the
// first policy under the lowest, unless that overshoots by far.
const (
	frontLowest    = 1.0 / 100
	frontHighest   = 4
	frontOvershoot = 4
)

// anchors are multiples of the limit at which the cheapest policy is sought, so that NSGA-II
// starts with the whole range covered. Each row leads outwards from the limit.
func anchors(perDecade float64) [][]float64 {
	rows := make([][]float64, 1+tuning.TightAnchorRows)
	for side, end := range []float64{frontHighest, frontLowest} {
		count := math.Round(perDecade * math.Abs(math.Log10(end)))
		for i := range int(count) {
			row := side * (1 + i%tuning.TightAnchorRows)
			rows[row] = append(rows[row], math.Pow(end, float64(i+1)/count))
		}
	}
	return rows
}

// frontMiddle is the shortage that the front spans: the limit or, where there is none, the winner's.
func (s *search) frontMiddle() (shortage float64, ok bool) {
	if !math.IsInf(s.goal.ShortageLimit, 1) {
		return s.goal.ShortageLimit, true
	}
	var winner *archive.Trial
	for _, a := range s.archives {
		if s.Wants(a.Strategy) {
			winner = s.goal.Best(winner, s.goal.Best(a.Solved...))
		}
	}
	if !s.goal.Feasible(winner) {
		return 0, false
	}
	return math.Max(winner.Shortage, archive.Tiny), true
}

// traceFront adds one strategy's part of the front to its archive.
func (s *search) traceFront(running *driver.Stage) (ga.Stop, error) {
	stage := s.stageOf(running)
	middle, ok := s.frontMiddle()
	a := stage.archive
	if !ok || len(a.Solved) == 0 || s.exhausted[a.Strategy] {
		return "", nil
	}
	perDecade := tuning.AnchorsPerDecade
	if a.Strategy == model.Hybrid {
		perDecade = tuning.HybridAnchorsPerDecade
	}
	var searches []func(local.Perform)
	var done atomic.Int64
	rows := anchors(perDecade)
	for _, row := range rows {
		searches = append(searches, func(perform local.Perform) {
			// The cheapest policy of the last anchor is often nearer than any that is feasible now.
			var last []space.Point
			for _, multiple := range row {
				last = stage.searchAnchor(archive.Goal{ShortageLimit: middle * multiple}, last, perform)
				done.Add(1)
			}
		})
	}
	local.Together(stage.Ctx, s.settings.Workers, func() {
		stage.Advance(0.8 * float64(done.Load()) / float64(len(slices.Concat(rows...))))
		stage.Sync()
	}, searches...)
	err := stage.fillFront(stage.searcher(s.goal), middle)
	if stage.exact != nil {
		stage.solveExactly(spacedOut(s.partOfFront(a)))
	}
	return "", err
}

// searchAnchor gives the best policy for a goal, as a start for the next.
func (st *stage) searchAnchor(g archive.Goal, starts []space.Point, perform local.Perform) []space.Point {
	searcher := st.searcher(g)
	searcher.Rival, searcher.Perform = g.Best(st.rivalsOf(st.archive)...), perform
	if st.Strategy == model.Hybrid {
		if st.Wanted == model.Hybrid {
			starts = slices.Concat(st.pureWinners(st.archive, g), starts)
		}
		starts = slices.Concat(st.mixes(st.archive, g, 1), starts)
	}
	searcher.Improve(st.Ctx, starts, tuning.Quick)
	return []space.Point{searcher.Leader.Point}
}

// rivalsOf is the trials of the other strategies that were asked for.
func (s *search) rivalsOf(a *archive.Archive) (trials []*archive.Trial) {
	for _, other := range s.archives {
		if other != a && s.Wants(other.Strategy) {
			trials = append(trials, s.worthReporting(other)...)
		}
	}
	return trials
}

// partOfFront is what the archive in which a strategy is explored brings to the front so far.
func (s *search) partOfFront(a *archive.Archive) []*archive.Trial {
	front := s.front(append(s.rivalsOf(a), s.worthReporting(s.explored(a))...))
	return slices.DeleteFunc(front, func(t *archive.Trial) bool { return t.Space != a.Space })
}

// spacedOut drops the policies of a front that a picture could not tell from the one before.
func spacedOut(front []*archive.Trial) (spaced []*archive.Trial) {
	for _, t := range front {
		if len(spaced) == 0 || t.Shortage > spaced[len(spaced)-1].Shortage*tuning.FrontSpacing {
			spaced = append(spaced, t)
		}
	}
	return spaced
}

// fillFront runs NSGA-II from the strategy's part of the front, if it has one.
func (st *stage) fillFront(searcher *local.Searcher, middle float64) error {
	var starts []space.Point
	for _, t := range st.partOfFront(st.archive) {
		starts = append(starts, t.Point)
		widenToHold(&st.box, t.Space, t.Point, 0)
	}
	if len(starts) == 0 {
		return nil
	}
	widest := archive.Goal{ShortageLimit: middle * frontHighest}
	problem := breedingProblem(searcher.Archive, st.box, starts, func(t *archive.Trial) ga.Score {
		return ga.Score{
			Cost: math.Log(t.Cost + archive.Tiny), Second: math.Log(math.Max(t.Shortage, middle*frontLowest)),
			Violation: widest.Violation(t),
		}
	})
	settings := st.settings.forBreeding(searcher, func(done float64) { st.Advance(0.8 + 0.2*done) })
	settings.Generations = min(settings.Generations, tuning.FrontGenerations)
	// The population follows the strategy's part of the front, so that a small part costs little.
	settings.Population = min(2*settings.Population, max(len(starts), tuning.FewestParents))
	_, err := ga.Front(st.Ctx, problem, settings)
	return err
}

// front is the trials that meet the other limits, lie in range and are not
// dominated, by rising shortage. The cheapest feasible one is always in range.
func (s *search) front(trials []*archive.Trial) []*archive.Trial {
	middle, _ := s.frontMiddle()
	widest := archive.Goal{ShortageLimit: middle * frontHighest}
	candidates := slices.DeleteFunc(slices.Clone(trials), func(t *archive.Trial) bool { return !widest.Feasible(t) })
	slices.SortFunc(candidates, widest.Compare)

	var front []*archive.Trial
	lowest := middle * frontLowest
	for _, t := range candidates {
		if len(front) > 0 {
			last := front[len(front)-1]
			if t.Shortage >= last.Shortage {
				continue
			}
			if s.goal.Feasible(last) && (last.Shortage <= lowest || t.Shortage < lowest/frontOvershoot) {
				break
			}
		}
		front = append(front, t)
	}
	slices.Reverse(front)
	return front
}

func evaluationsOf(trials []*archive.Trial) []model.Evaluation {
	evaluations := make([]model.Evaluation, len(trials))
	for i, t := range trials {
		evaluations[i] = t.Evaluation()
	}
	return evaluations
}
