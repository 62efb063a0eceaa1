package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/ga"
)

// The front runs between these multiples of the shortage limit. It ends on the
// first policy under the lowest, unless that overshoots by far.
const (
	frontLowest    = 1.0 / 100
	frontHighest   = 4
	frontOvershoot = 4
)

// anchors are multiples of the limit at which the cheapest policy is sought,
// outwards from the limit, so that NSGA-II starts with the whole range covered.
func anchors(perDecade float64) (multiples []float64) {
	for _, end := range []float64{frontHighest, frontLowest} {
		count := math.Round(perDecade * math.Abs(math.Log10(end)))
		for i := 1.0; i <= count; i++ {
			multiples = append(multiples, math.Pow(end, i/count))
		}
	}
	return multiples
}

const frontGenerations = 20

// traceFront adds one strategy's part of the front to its archive.
func (s *search) traceFront(ctx context.Context, a *archive) error {
	stage := s.beginStage(ctx, "tracing the "+string(a.strategy)+" front", a)
	defer stage.end(nil)
	ctx, progress := stage.ctx, stage.advance
	multiples, effort := anchors(8), narrow
	if a.strategy == model.Hybrid {
		multiples, effort = anchors(2.5), quick
	}
	var h *hunt
	for i, multiple := range multiples {
		g := goal{s.goal.shortageLimit * multiple}
		h = newHunt(a, g, s.settings, stage.sync)
		if h.leader == nil {
			return nil
		}
		// The cheapest policy of the last anchor is often nearer than any that is feasible now.
		nearest := slices.MinFunc(a.solved, func(x, y *trial) int {
			penalized := func(t *trial) float64 { return math.Log(t.cost+tiny) + 0.2*math.Log1p(g.violation(t)) }
			return cmp.Or(cmp.Compare(penalized(x), penalized(y)), g.compare(x, y))
		})
		h.polish(ctx, append(s.pureWinners(a, g), h.leader.point, nearest.point), effort)
		progress(0.8 * float64(i+1) / float64(len(multiples)))
	}

	var starts []point
	for _, t := range s.front(a.solved) {
		starts = append(starts, t.point)
	}
	widest := goal{s.goal.shortageLimit * frontHighest}
	problem := h.problem(starts, func(t *trial) ga.Score {
		return ga.Score{
			Cost: math.Log(t.cost + tiny), Second: math.Log(math.Max(t.shortage, s.goal.shortageLimit*frontLowest)),
			Violation: widest.violation(t),
		}
	})
	settings := h.engineSettings(func(done float64) { progress(0.8 + 0.2*done) })
	settings.Population, settings.Generations = 2*settings.Population, min(settings.Generations, frontGenerations)
	_, err := ga.Front(ctx, problem, settings)
	return err
}

// front is the trials that meet the other limits, lie in range and are not
// dominated, by rising shortage. The cheapest feasible one is always in range.
func (s *search) front(trials []*trial) []*trial {
	widest := goal{s.goal.shortageLimit * frontHighest}
	candidates := slices.DeleteFunc(slices.Clone(trials), func(t *trial) bool { return !widest.feasible(t) })
	slices.SortFunc(candidates, widest.compare)

	var front []*trial
	lowest := s.goal.shortageLimit * frontLowest
	for _, t := range candidates {
		if len(front) > 0 {
			last := front[len(front)-1]
			if t.shortage >= last.shortage {
				continue
			}
			if s.goal.feasible(last) && (last.shortage <= lowest || t.shortage < lowest/frontOvershoot) {
				break
			}
		}
		front = append(front, t)
	}
	slices.Reverse(front)
	return front
}

func evaluationsOf(trials []*trial) []model.Evaluation {
	evaluations := make([]model.Evaluation, len(trials))
	for i, t := range trials {
		evaluations[i] = t.evaluation()
	}
	return evaluations
}
