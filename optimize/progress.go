package optimize

import (
	"math"

	"github.com/orbitspare/orbitspare/model"
)

// workOf is the rough relative time of a stage on this strategy, for the progress estimate.
func workOf(a *archive) float64 {
	switch a.strategy {
	case model.Direct:
		return 0.1
	case model.Indirect:
		return 1
	default:
		return 10
	}
}

// beginStage returns the function by which the stage tells the share of it that is done.
func (s *search) beginStage(name string, a *archive) func(done float64) {
	before := s.workDone
	s.workDone += workOf(a)
	s.progress.Stage = name
	advance := func(done float64) { s.progress.Done = math.Max(s.progress.Done, (before+done*workOf(a))/s.work) }
	advance(0)
	return advance
}

// noteLeader records a new cheapest feasible policy.
func (s *search) noteLeader(h *hunt) {
	if h.feasible(h.leader) && s.wants(h.strategy) {
		last := len(s.history) - 1
		if last < 0 || s.history[last].Strategy != h.strategy || h.leader.cost < s.history[last].TotalMUSDPerDay {
			s.history = append(s.history, Improvement{h.strategy, s.evaluations(), h.leader.cost})
		}
		s.progress.BestMUSDPerDay = math.Min(s.progress.BestMUSDPerDay, h.leader.cost)
	}
	s.report()
}

func (s *search) report() {
	if s.settings.Progress != nil {
		s.progress.Evaluations = s.evaluations()
		s.settings.Progress(s.progress)
	}
}

func (s *search) evaluations() (count int) {
	for _, a := range s.archives {
		count += len(a.solved) + len(a.failures)
	}
	return count
}
