// Package mission is the noisy explorer: it looks for a mission's best policies
// on the simulator, for the driver to race and confirm. docs/missions.md gives the method.
//
// Every candidate meets the same random streams. The genetic algorithm and a local
// search explore on few runs; then ever fewer contenders get ever more.
package mission

import (
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/driver"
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
	Given [space.Count]bool
	// Starts may be set until the first step runs.
	Starts []model.Policy
	// Genetic also gives the whole search its seed and its workers, which must not be 0.
	Genetic ga.Settings
	// Simulate is [simulate.Run] for the scenario. It gives an error, never a result that was cut short.
	Simulate func(context.Context, model.Policy, simulate.Settings) (simulate.Result, error)
}

// Explorer is the state of one search.
type Explorer struct {
	Task
	*samples
	// Front has, by rising shortage, policies that no other beats in both present value and
	// shortage. Those after the best pick break the limit on shortage, and no other.
	Front []model.Evaluation

	goal     goal
	searches []*strategySearch
	stage    *driver.Stage
}

// New makes an explorer that has simulated nothing yet.
func New(task Task) *Explorer {
	s := &Explorer{Task: task, samples: newSamples(task)}
	s.goal = goal{scenario: &s.Scenario, shortageLimit: task.Scenario.Limits.Shortage, finalRuns: s.runsAt(finalLevel)}
	for _, sp := range task.Spaces {
		s.searches = append(s.searches, &strategySearch{Explorer: s, Space: sp, goal: s.goal})
	}
	return s
}

// Steps is the search, for the driver to run.
func (s *Explorer) Steps(withFront bool) (steps []driver.Step) {
	add := func(name string, strategy model.Strategy, weight float64, timing driver.Timing, run func(context.Context) (ga.Stop, error)) {
		steps = append(steps, driver.Step{Name: name, Strategy: strategy, Weight: weight, Timing: timing, Run: func(stage *driver.Stage) (ga.Stop, error) {
			s.stage = stage
			return run(stage.Ctx)
		}})
	}
	for _, one := range s.searches {
		add("searching "+string(one.Strategy), one.Strategy, stepWork[one.Strategy], driver.Shared, one.explore)
	}
	timing := driver.Shared // so that the explorations leave one share of the time to all that follows
	for _, one := range s.wanted() {
		add("racing the best of "+string(one.Strategy), one.Strategy, stepWork[one.Strategy], timing, one.halve)
		timing = driver.UntilLimit
	}
	add("confirming on fresh streams", "", confirmWork, driver.Always, s.confirm)
	if withFront {
		add("tracing the front", "", frontWork, driver.UntilLimit, s.traceFront)
	}
	return steps
}

func (s *Explorer) stageEvents() float64 { return s.stage.Operations() / operationsPerEvent }

// sync tells the driver how far the search is. Nothing may be being simulated.
func (s *strategySearch) sync() {
	if t := s.leader; t != nil && s.goal.isSafe(t) {
		s.stage.Offer(s.Strategy, t.evaluation.Cost.Total, t.present)
	}
	// A stage's length is not known, so its share creeps up on 1.
	s.stage.Advance(-math.Expm1(-s.stageEvents() / (s.stage.Weight * s.unitEvents)))
	if s.stage.Sync(); s.afterBatch != nil {
		s.afterBatch()
	}
}

// strategySearch is the search of one strategy, for one goal.
type strategySearch struct {
	*Explorer
	*space.Space
	goal goal
	// leader is the best at the highest level that the search has reached, or nil.
	leader *trial
	// afterBatch, if set, is called while nothing is being simulated.
	afterBatch func()
	// explored is the leader that the exploration ended on.
	explored *trial
	race     *driver.Race
	// shown is the leader's or the confirmed policy's simulation on fresh streams, once it has one.
	shown    *trial
	obstacle *Obstacle
}

func (s *Explorer) of(strategy model.Strategy) *strategySearch {
	for _, one := range s.searches {
		if one.Strategy == strategy {
			return one
		}
	}
	return nil
}

// wanted are the searches of the strategies to report.
func (s *Explorer) wanted() []*strategySearch {
	return slices.DeleteFunc(slices.Clone(s.searches), func(one *strategySearch) bool { return s.Wanted != "" && s.Wanted != one.Strategy })
}

// offer makes a trial the leader if it is better, or rests on more runs.
func (s *strategySearch) offer(t *trial) {
	if t != nil && t.err == nil && (s.leader == nil || t.runs > s.leader.runs || t.runs == s.leader.runs && s.goal.compare(t, s.leader) < 0) {
		s.leader = t
	}
}
