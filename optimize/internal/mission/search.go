// Package mission searches for a mission's best policies on the simulator.
// docs/missions.md gives the method.
//
// Every candidate meets the same random streams. The genetic algorithm and a
// local search explore on few runs; ever fewer contenders then get ever more;
// and each strategy's pick is confirmed on streams that it has never met.
package mission

import (
	"context"
	"errors"
	"time"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// Task is what to search, and how.
type Task struct {
	Scenario model.Scenario
	// Spaces has one for each strategy, the simpler before those that start from their winners.
	Spaces []*space.Space
	// Wanted is the strategy to report, or empty for all.
	Wanted model.Strategy
	// Breeding stays within Box, and local search within the spaces. Usual is the box that the scenario calls for.
	Box, Usual space.Box
	// Given marks the bounds that the user set.
	Given  [space.Count]bool
	Starts []model.Policy
	// Genetic also gives the whole search its seed and its workers, which must not be 0.
	Genetic ga.Settings
	// BudgetEvents ends each stage: a strategy's exploration, its race, the settling of doubts, and the search for the front.
	BudgetEvents float64
	// TimeLimit, unless zero, ends all but the confirmation.
	TimeLimit time.Duration
	Front     bool

	// Simulate is [simulate.Run] for the scenario. It gives an error, never a result that was cut short.
	Simulate func(context.Context, model.Policy, simulate.Settings) (simulate.Result, error)
	// Progress is called from one goroutine at a time.
	Progress func(Progress)
}

// Progress is the state of a running search.
type Progress struct {
	Stage    string
	Done     float64
	Policies int
	// Leader is the best policy of the stage's strategy, and nil while none is feasible.
	Leader *model.Evaluation
}

// Outcome is what a search found.
type Outcome struct {
	// Picks has one for each strategy that is wanted.
	Picks []Pick
	// Front has, by rising shortage, policies that no other beats in both present value and
	// shortage. Those after the best pick break the limit on shortage, and no other.
	Front    []model.Evaluation
	Policies int
	Events   int64
	// Stopped is why the exploration ended: as the genetic algorithm says, or [OverBudget].
	Stopped  ga.Stop
	Failures []Failure
}

// OverBudget says that an exploration spent [Task.BudgetEvents].
const OverBudget ga.Stop = "budget"

// Pick is the outcome for one strategy.
type Pick struct {
	Space *space.Space
	// Best is the policy that holds or, if none does, the nearest. It is nil if none was simulated.
	Best *model.Evaluation
	// Simulated is where Best comes from. Holds says that it confirms the limits, on fresh streams.
	Simulated simulate.Result
	Holds     bool
	// Undecided, if not nil, is notably cheaper than Best, and too close to its limits to call.
	Undecided *model.Evaluation
	// Obstacle, if not nil, is why Best breaks a limit.
	Obstacle *Obstacle
}

// Failure is a policy that could not be simulated.
type Failure struct {
	Policy model.Policy
	Err    error
}

var (
	errTimeLimit = errors.New("mission: time limit")
	errNoNearer  = errors.New("mission: no nearer to the limits")
	errBudget    = errors.New("mission: budget spent")
)

// search is the state of one call of Search.
type search struct {
	Task
	*samples
	goal     goal
	searches []*strategySearch
	stopped  ga.Stop
	meter    meter
}

// Search gives the best so far if the context ends. The error is for bad input.
func Search(ctx context.Context, task Task) (Outcome, error) {
	s := &search{Task: task, samples: newSamples(task), stopped: ga.Exhausted}
	s.goal = goal{scenario: &s.Scenario, shortageLimit: task.Scenario.Limits.Shortage, finalRuns: s.runsAt(finalLevel)}
	for _, sp := range task.Spaces {
		s.searches = append(s.searches, &strategySearch{search: s, Space: sp, goal: s.goal})
	}
	s.planWork()

	timed := ctx
	if task.TimeLimit > 0 {
		var cancel context.CancelFunc
		timed, cancel = context.WithTimeoutCause(ctx, task.TimeLimit, errTimeLimit)
		defer cancel()
	}
	for i, one := range s.searches {
		if err := one.explore(timed, len(s.searches)-i); err != nil {
			return Outcome{}, err
		}
	}
	s.refineAll(timed)
	timedOut := timed.Err() != nil
	outcome := Outcome{Picks: s.confirmAll(ctx)}
	if task.Front {
		outcome.Front = s.traceFront(timed, outcome.Picks)
		timedOut = timed.Err() != nil
	}
	switch {
	case ctx.Err() != nil:
		s.stopped = ga.Interrupted
	case timedOut:
		s.stopped = ga.TimeLimit
	}
	outcome.Stopped, outcome.Policies, outcome.Events, outcome.Failures = s.stopped, len(s.policies), s.events, s.failures()
	return outcome, nil
}

// strategySearch is the search of one strategy, for one goal.
type strategySearch struct {
	*search
	*space.Space
	goal goal
	// leader is the best at the highest level that the search has reached, or nil.
	leader *trial
	// afterBatch, if set, is called while nothing is being simulated.
	afterBatch func()
}

func (s *search) of(strategy model.Strategy) *strategySearch {
	for _, one := range s.searches {
		if one.Strategy == strategy {
			return one
		}
	}
	return nil
}

func (s *strategySearch) isWanted() bool { return s.Wanted == "" || s.Wanted == s.Strategy }

// isOverBudget reports, and notes for the outcome, that the stage has spent its budget.
func (s *search) isOverBudget() bool {
	over := s.stageEvents() >= s.BudgetEvents
	if over && s.stopped != ga.TimeLimit {
		s.stopped = OverBudget
	}
	return over
}

// offer makes a trial the leader if it is better, or rests on more runs.
func (s *strategySearch) offer(t *trial) {
	if t != nil && t.err == nil && (s.leader == nil || t.runs > s.leader.runs || t.runs == s.leader.runs && s.goal.compare(t, s.leader) < 0) {
		s.leader = t
	}
}
