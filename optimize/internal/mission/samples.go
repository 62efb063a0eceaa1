package mission

import (
	"cmp"
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// samples simulates policies on common random numbers, each once for a number of runs.
// As a trial depends on nothing else, the order of the work cannot change a result.
type samples struct {
	scenario              model.Scenario
	simulate              func(context.Context, model.Policy, simulate.Settings) (simulate.Result, error)
	allWorkers            int
	commonSeed, freshSeed uint64
	// unitRuns and unitEvents are about the size of a simulation at level 0.
	unitRuns, unitEvents float64

	mutex    sync.Mutex
	trials   map[trialKey]*trial
	policies map[model.Policy]bool
	events   int64
}

type trialKey struct {
	policy model.Policy
	runs   int
}

func newSamples(task Task) *samples {
	const missionStreams = 0x6d697373696f6e // apart from those of simulate with the same seed
	seeds := rand.NewPCG(task.Genetic.Seed, missionStreams)
	s := &samples{
		scenario: task.Scenario, simulate: task.Simulate, allWorkers: task.Genetic.Workers, commonSeed: seeds.Uint64(), freshSeed: seeds.Uint64(),
		trials: map[trialKey]*trial{}, policies: map[model.Policy]bool{},
	}
	s.unitRuns, s.unitEvents = unitOf(task.Scenario)
	return s
}

// unitOf sizes level 0. A large mission averages over much within one run, so
// it needs fewer; a tight limit is broken in rare spells, so it needs more.
func unitOf(s model.Scenario) (runs, events float64) {
	planeYears := float64(s.Constellation.Planes * s.Mission.Years)
	perRun := setUpEvents + eventsPerFailure*planeYears*float64(s.Constellation.SatsPerPlane)*MeanFailureRatePerYear(s)
	if s.Satellite.Ages() {
		perRun += float64(s.Constellation.Planes * s.Constellation.SatsPerPlane)
	}
	leadDays := max(s.Direct.FixedDelayDays+s.Direct.MeanWaitDays, s.Indirect.FixedDelayDays+s.Indirect.MeanWaitDays)
	spellYears := min(leadDays/model.DaysPerYear, float64(s.Mission.Years)/2)
	spellsPerRun := min(s.Limits.Shortage, 1-s.Limits.Availability) * planeYears / max(spellYears, tiny)
	runs = max(min(runsOfOneEvent/math.Sqrt(perRun), usualEvents/perRun), min(spellsWanted/spellsPerRun, mostEvents/perRun))
	return runs, runs * perRun
}

// MeanFailureRatePerYear is roughly the rate at which a working satellite fails
// within the mission. Its satellites start new, so that is not the long-run rate.
func MeanFailureRatePerYear(s model.Scenario) float64 {
	satellite, years := s.Satellite, float64(s.Mission.Years)
	if !satellite.Ages() {
		return satellite.FailureRatePerYear
	}
	meanHazard := satellite.FailureRatePerYear + math.Pow(years/satellite.WeibullScaleYears, satellite.WeibullShape)/years
	if satellite.WeibullShape < 1 {
		return max(meanHazard, satellite.EquivalentRatePerYear())
	}
	return min(meanHazard, satellite.EquivalentRatePerYear())
}

func (s *samples) runsAt(level int) int {
	return s.allowed(s.unitRuns * math.Pow(levelGrowth, float64(level)))
}

// allowed brings a number of runs within what the simulator takes.
func (s *samples) allowed(runs float64) int {
	return int(max(fewestRuns, min(math.Ceil(runs), limits.SimulatedRuns, limits.SimulatedYears/float64(s.scenario.Mission.Years))))
}

// evaluator simulates within one strategy's space, at one level, on its share of the workers.
type evaluator struct {
	*strategySearch
	runs, workers int
}

// each calls do for each item in parallel, and gives the trials that could be made.
func each[T any](ctx context.Context, s *strategySearch, level int, items []T, do func(evaluator, T) *trial) []*trial {
	trials := make([]*trial, len(items))
	t := evaluator{s, s.runsAt(level), max(1, s.allWorkers/max(1, len(items)))}
	parallel.For(ctx, s.allWorkers, len(items), func(i int) { trials[i] = do(t, items[i]) })
	s.sync()
	return slices.DeleteFunc(trials, func(t *trial) bool { return t == nil || t.err != nil })
}

func (s *strategySearch) tryAll(ctx context.Context, level int, points ...space.Point) []*trial {
	return each(ctx, s, level, points, func(t evaluator, p space.Point) *trial { return t.try(ctx, p) })
}

func (t evaluator) try(ctx context.Context, p space.Point) *trial {
	key := trialKey{t.Policy(p), t.runs}
	t.mutex.Lock()
	known := t.trials[key]
	t.mutex.Unlock()
	if known != nil {
		return known
	}
	made := t.run(ctx, key.policy, simulate.Settings{Seed: t.commonSeed, Runs: t.runs, Workers: t.workers, MeansOnly: true})
	made.point = p
	if made.err != nil && ctx.Err() != nil {
		return made
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.trials[key] == nil {
		t.trials[key], t.policies[key.policy] = made, true
		t.events += made.simulated.Events
	}
	return t.trials[key]
}

func (s *samples) run(ctx context.Context, policy model.Policy, settings simulate.Settings) *trial {
	simulated, err := s.simulate(ctx, policy, settings)
	if err != nil {
		return &trial{runs: settings.Runs, present: math.Inf(1), err: err}
	}
	return newTrial(s.scenario, policy, simulated)
}

// tried lists the strategy's trials on so many runs, best first.
func (s *strategySearch) tried(runs int) []*trial {
	var trials []*trial
	for key, t := range s.trials {
		if key.runs == runs && t.err == nil && key.policy.Strategy() == s.Strategy {
			trials = append(trials, t)
		}
	}
	slices.SortFunc(trials, s.goal.compare)
	return trials
}

// Policies counts those that were simulated.
func (s *samples) Policies() int { return len(s.policies) }

// Operations is the work of all simulations.
func (s *samples) Operations() int64 { return s.events * operationsPerEvent }

// Failures gives the error of each policy that could not be simulated.
func (s *samples) Failures() map[model.Policy]error {
	failed := map[model.Policy]error{}
	for _, key := range slices.SortedFunc(maps.Keys(s.trials), func(a, b trialKey) int { return cmp.Compare(a.runs, b.runs) }) {
		if err := s.trials[key].err; err != nil {
			failed[key.policy] = err
		}
	}
	return failed
}
