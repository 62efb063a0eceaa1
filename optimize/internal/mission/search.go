// Package mission is the noisy explorer: it looks for a mission's best policies
// on the simulator, for the driver to race and confirm. docs/missions.md gives the method.
//
// Every candidate meets the same random streams. The genetic algorithm and a local
// search explore on few runs; then ever fewer contenders get ever more.
package mission

import (
	"context"
	"math"
	"math/rand/v2"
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
	// Breeding stays within Box, and local search within the spaces.
	Box space.Box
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
	// Front has, from the best service to the worst, policies that no other beats in both present
	// value and service. Those after the best pick break the limit on that service, and no other.
	Front []model.Evaluation

	goal goal
	// visited has the last trial of each family that was looked around, and stuck the families that tuning could not make hold.
	visited  map[family]*trial
	stuck    map[family]bool
	searches []*strategySearch
	stage    *driver.Stage
}

// New makes an explorer that has simulated nothing yet.
func New(task Task) *Explorer {
	s := &Explorer{Task: task, samples: newSamples(task), visited: map[family]*trial{}, stuck: map[family]bool{}}
	for i, sp := range task.Spaces {
		one := &strategySearch{
			Explorer: s, Space: sp, level: exploreLevel, isWanted: task.Wanted == "" || task.Wanted == sp.Strategy, random: rand.New(rand.NewPCG(task.Genetic.Seed, uint64(i))),
		}
		for _, mix := range sp.Mixes() {
			one.boxed = append(one.boxed, mix.Within(task.Box))
		}
		s.searches = append(s.searches, one)
	}
	return s
}

// Steps is the search, for the driver to run.
func (s *Explorer) Steps(withFront bool) (steps []driver.Step) {
	add := func(name string, strategy model.Strategy, weight float64, timing driver.Timing, run func(context.Context) (ga.Stop, error)) {
		steps = append(steps, driver.Step{Name: name, Strategy: strategy, Weight: weight, Timing: timing, Run: func(stage *driver.Stage) (ga.Stop, error) {
			if s.stage = stage; s.eventsPerRun == 0 && len(s.searches) > 0 {
				s.begin(stage.Ctx)
			}
			return run(stage.Ctx)
		}})
	}
	for _, one := range s.searches {
		add("searching "+string(one.Strategy), one.Strategy, roundWork[one.Strategy], driver.Shared, one.breedOnce)
	}
	for _, one := range s.wanted() {
		add("searching "+string(one.Strategy)+" afresh", one.Strategy, roundWork[one.Strategy], driver.Shared, one.breedAgain)
	}
	for level := polishLevel; level <= finalLevel; level++ {
		add("racing the best", "", halvingWork, driver.Shared, func(ctx context.Context) (ga.Stop, error) { return s.halve(ctx, level) })
	}
	add("confirming on fresh streams", "", confirmWork, driver.Always, s.confirm)
	if withFront {
		add("tracing the front", "", frontWork, driver.UntilLimit, s.traceFront)
	}
	return steps
}

// begin sizes the levels, on guesses for the last strategy, which has the most channels.
func (s *Explorer) begin(ctx context.Context) {
	var guesses []candidate
	for range sizingGuesses {
		guesses = append(guesses, s.searches[len(s.searches)-1].child(nil))
	}
	s.size(ctx, guesses)
	s.goal = goal{&s.Scenario, min(s.runsAt(finalLevel), s.allowed(mostFinalEvents/s.eventsPerRun)), guardMargins, 1}
}

// sync tells the driver how far the search is. Nothing may be being simulated.
func (s *Explorer) sync() {
	// A stage's length is not known, so its share creeps up on 1.
	s.stage.Advance(-math.Expm1(-s.stage.Operations() / operationsPerEvent / (s.stage.Weight * s.eventsPerRun * float64(s.runsAt(screenLevel)))))
	s.stage.Sync()
}

// strategySearch is the search of one strategy.
type strategySearch struct {
	*Explorer
	*space.Space
	isWanted bool
	// boxed has the part of each mix in which policies are bred.
	boxed                []*space.Space
	random               *rand.Rand
	generations, islands int
	// level is the highest that the strategy has been raced at.
	level int
	// elite is the best of all rounds so far.
	elite []*trial
	// leader is the best at the highest level that the search has reached, or nil.
	leader       *trial
	leaderIsSafe bool
	// hope is the most promising at the leader's level, though it may not be safe.
	hope *trial
	race *driver.Race
	// refuted counts the race's failed confirmations.
	refuted int
	// shown is the leader's or the confirmed policy's simulation on fresh streams, once it has one.
	shown    *trial
	obstacle *Obstacle
}

func (s *Explorer) of(strategy model.Strategy) *strategySearch {
	if i := slices.IndexFunc(s.searches, func(one *strategySearch) bool { return one.Strategy == strategy }); i >= 0 {
		return s.searches[i]
	}
	return nil
}

func (s *Explorer) leaderOf(strategy model.Strategy) *trial {
	if one := s.of(strategy); one != nil {
		return one.leader
	}
	return nil
}

// wanted are the searches of the strategies to report.
func (s *Explorer) wanted() []*strategySearch {
	return slices.DeleteFunc(slices.Clone(s.searches), func(one *strategySearch) bool { return !one.isWanted })
}

// offer makes a trial the leader if it is better, or rests on more runs.
func (s *strategySearch) offer(t *trial) {
	if t != nil && (s.leader == nil || t.runs > s.leader.runs || t.runs == s.leader.runs && s.goal.compare(t, s.leader) < 0) {
		if s.leader, s.leaderIsSafe = t, s.goal.isSafe(t); s.leaderIsSafe && s.goal.relaxed == 1 {
			s.stage.Offer(s.Strategy, t.evaluation.Cost.Total, t.evaluation.PresentMUSD)
		}
	}
}
