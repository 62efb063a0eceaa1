package optimize

import (
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/driver"
	"github.com/orbitspare/orbitspare/optimize/internal/local"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// stage is the search of one strategy, or of its front.
type stage struct {
	*search
	*driver.Stage
	archive *archive.Archive
	// exact is the search of the archive itself, if the stage explores estimates of it.
	exact *local.Searcher
	// solvedLeader is the last leader among the estimates that was solved exactly.
	solvedLeader *archive.Trial
}

func (s *search) stageOf(running *driver.Stage) *stage {
	st := &stage{search: s, Stage: running, archive: s.archiveOf(running.Strategy)}
	if s.explored(st.archive) != st.archive {
		st.exact = local.New(st.archive, s.goal, s.settings.Workers, st.noteLeader)
	}
	return st
}

// sync runs between a searcher's parallel stretches.
func (st *stage) sync(searcher *local.Searcher) {
	if st.exact == nil {
		st.noteLeader(searcher)
		return
	}
	if leader := searcher.Leader; st.Ctx.Err() == nil && searcher.Goal == st.goal && st.goal.Beats(leader, st.solvedLeader) &&
		(!st.goal.Feasible(st.solvedLeader) || leader.Cost < st.solvedLeader.Cost*(1-tuning.WorthASolve)) {
		st.solvedLeader = leader
		searcher.SolveIn(st.Ctx, st.exact, 1)
	}
	st.exact.Sync()
}

func (st *stage) noteLeader(searcher *local.Searcher) {
	if st.goal.Feasible(searcher.Leader) {
		st.Offer(searcher.Strategy, searcher.Leader.Cost, 0)
	}
	st.Sync()
}

func (st *stage) searcher(g archive.Goal) *local.Searcher {
	return local.New(st.explored(st.archive), g, st.settings.Workers, st.sync)
}

// solveFinalists solves the best of the estimates at the scenario's own step, and
// searches on from there if they prove to be off. It also solves the runners-up,
// which may win once a simulation has had its say.
func (st *stage) solveFinalists(searcher *local.Searcher) {
	if st.exact == nil {
		return
	}
	agrees := searcher.SolveIn(st.PastBudget, st.exact, tuning.Finalists)
	rivals := slices.DeleteFunc(searcher.Promising(tuning.RunnerUpLag, math.MaxInt), func(t *archive.Trial) bool { return t.Idle || !st.goal.Feasible(t) })
	st.solveExactly(rivals[:min(len(rivals), tuning.RunnersUp)])
	if !agrees {
		st.exact.Improve(st.Ctx, nil, tuning.Quick)
	}
}

func (st *stage) solveExactly(estimates []*archive.Trial) {
	parallel.For(st.PastBudget, st.settings.Workers, len(estimates), func(i int) { st.archive.Try(st.PastBudget, estimates[i].Point) })
	st.exact.Sync()
}
