package mission

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

// samples simulates policies on common random numbers, each once for a number of runs.
// As a trial depends on nothing else, the order of the work cannot change a result.
type samples struct {
	scenario              model.Scenario
	simulate              func(context.Context, model.Policy, simulate.Settings) (simulate.Result, error)
	workers               int
	isPlan                bool
	commonSeed, freshSeed uint64
	// runs is the size of each level, and eventsPerRun about the work of one.
	runs         [finalLevel + 1]int
	eventsPerRun float64

	trials map[trialKey]*trial
	// made lists the trials of each size in the order of their making.
	made     map[int][]*trial
	failed   map[model.Policy]error
	policies map[candidate]bool
	events   int64
}

type trialKey struct {
	candidate
	runs int
}

func newSamples(task Task) *samples {
	const missionStreams = 0x6d697373696f6e // apart from those of simulate with the same seed
	seeds := rand.NewPCG(task.Genetic.Seed, missionStreams)
	return &samples{
		scenario: task.Scenario, simulate: task.Simulate, workers: task.Genetic.Workers, isPlan: task.Scenario.IsPlan(),
		commonSeed: seeds.Uint64(), freshSeed: seeds.Uint64(),
		trials: map[trialKey]*trial{}, made: map[int][]*trial{}, failed: map[model.Policy]error{}, policies: map[candidate]bool{},
	}
}

// Policies is the number that were simulated.
func (s *samples) Policies() int { return len(s.policies) }

// Operations is the work so far, on the scale of the budget.
func (s *samples) Operations() int64 { return s.events * operationsPerEvent }

// Failures gives the error of each policy that could not be simulated.
func (s *samples) Failures() map[model.Policy]error { return s.failed }

// size sets the levels by the work that some guesses take. A large mission averages over much
// within one run, so it needs fewer; a tight limit is broken in rare spells, so it needs more.
func (s *samples) size(ctx context.Context, guesses []candidate) {
	events := make([]float64, len(guesses))
	parallel.For(ctx, s.workers, len(guesses), func(i int) {
		r, _ := s.simulate(ctx, guesses[i].policy(), simulate.Settings{Seed: s.commonSeed, Runs: fewestRuns, Workers: 1, MeansOnly: true}) // one that fails takes none
		events[i] = float64(s.work(r)) / fewestRuns
	})
	slices.Sort(events)
	s.events += int64(floats.Sum(events) * fewestRuns)
	s.eventsPerRun = max(1, events[len(events)/2])
	runs := max(min(runsOfOneEvent/math.Sqrt(s.eventsPerRun), usualEvents/s.eventsPerRun), min(spellsWanted/spellsAtLimit(s.scenario.Central()), mostEvents/s.eventsPerRun))
	for level := range s.runs {
		s.runs[level] = s.allowed(runs * math.Pow(levelGrowth, float64(level)))
	}
}

// spellsAtLimit is about how often a policy at the tightest limit runs short in the time that the limit binds.
func spellsAtLimit(s model.Scenario) float64 {
	planes, years := float64(s.Constellation.Planes), float64(s.Mission.Years)
	if s.Limits.EachYearFrom > 0 {
		years = 1
	}
	leadDays := max(s.Direct.FixedDelayDays+s.Direct.MeanWaitDays, s.Indirect.FixedDelayDays+s.Indirect.MeanWaitDays)
	spellYears := min(leadDays/model.DaysPerYear, years/2)
	share := planes * min(s.Limits.Shortage, 1-s.Limits.Availability)
	if s.Limits.FleetAvailability > 0 {
		share = min(share, 1-s.Limits.FleetAvailability)
	}
	return share * years / max(spellYears, tiny)
}

// MeanFailureRatePerYear is roughly the rate at which a working satellite fails
// within the mission. If its satellites start new, that is not the long-run rate.
func MeanFailureRatePerYear(s model.Scenario) float64 {
	life, years := s.Central().Satellite, float64(s.Mission.Years)
	switch {
	case s.Fleet.Census != nil || life.RetirementYears > 0 && life.RetirementYears < years:
		return life.EquivalentRatePerYear()
	case !life.Ages():
		return life.FailureRatePerYear
	}
	meanHazard := life.FailureRatePerYear + math.Pow(years/life.WeibullScaleYears, life.WeibullShape)/years
	if life.WeibullShape < 1 {
		return max(meanHazard, life.EquivalentRatePerYear())
	}
	return min(meanHazard, life.EquivalentRatePerYear())
}

func (s *samples) runsAt(level int) int { return s.runs[level] }

// resize sets the levels after the exploration by what a good policy's runs have
// shown: as many as give its tightest load a margin of finalMargin, within a range of work.
func (s *samples) resize(good *trial) {
	margin := max(good.loadNoise()/finalMargin, good.presentNoise()/finalCostMargin)
	s.eventsPerRun = float64(s.work(good.simulated)) / float64(good.runs)
	most := min(mostFinalEvents, finalShare*float64(s.events))
	final := max(leastFinalEvents, min(float64(good.runs)*margin*margin*s.eventsPerRun, most)) / s.eventsPerRun
	for level := polishLevel; level <= finalLevel; level++ {
		s.runs[level] = s.allowed(max(leastGrowth*float64(s.runs[level-1]), final/math.Pow(levelGrowth, float64(finalLevel-level))))
	}
}

// allowed brings a number of runs within what the simulator takes.
func (s *samples) allowed(runs float64) int {
	return int(max(fewestRuns, min(math.Ceil(runs), limits.SimulatedRuns, limits.SimulatedYears/float64(s.scenario.Mission.Years))))
}

// tryAll gives the trial of each candidate that can be simulated, once and in their order.
func (s *Explorer) tryAll(ctx context.Context, level int, candidates ...candidate) (trials []*trial) {
	runs := s.runsAt(level)
	var keys, fresh []trialKey
	for _, c := range candidates {
		if key := (trialKey{c, runs}); !slices.Contains(keys, key) {
			if keys = append(keys, key); s.trials[key] == nil {
				fresh = append(fresh, key)
			}
		}
	}
	made := make([]*trial, len(fresh))
	// A few long simulations are shared out by their runs, so that no worker waits for the last.
	across, within := s.workers, 1
	if len(fresh) < 4*s.workers && s.eventsPerRun*float64(runs) >= sharedEvents {
		across, within = 2, s.workers
	}
	parallel.For(ctx, min(across, s.workers), len(fresh), func(i int) {
		made[i] = s.run(ctx, fresh[i].policy(), simulate.Settings{Seed: s.commonSeed, Runs: runs, Workers: within, MeansOnly: true})
	})
	for i, t := range made {
		if t != nil && (t.err == nil || ctx.Err() == nil) {
			s.keep(fresh[i], t, level)
		}
	}
	for _, key := range keys {
		if t := s.trials[key]; t != nil && t.err == nil {
			trials = append(trials, t)
		}
	}
	s.sync()
	return trials
}

func (s *samples) keep(key trialKey, t *trial, level int) {
	t.candidate, s.trials[key], s.policies[key.candidate] = key.candidate, t, true
	if t.err != nil {
		// A neighbour past a size limit is no policy, and no failure.
		if s.scenario.ValidatePolicy(key.policy()) == nil {
			s.failed[key.policy()] = t.err
		}
		return
	}
	s.events += s.work(t.simulated)
	s.made[key.runs] = append(s.made[key.runs], t)
	if level == screenLevel && key.runs < s.runsAt(exploreLevel) {
		t.simulated.ByYear = nil // thousands are screened, and none of them is raced
	}
}

func (s *samples) run(ctx context.Context, policy model.Policy, settings simulate.Settings) *trial {
	simulated, err := s.simulate(ctx, policy, settings)
	if err != nil {
		return &trial{err: err}
	}
	return newTrial(&s.scenario, policy, simulated)
}

// tried lists a strategy's trials at a level.
func (s *strategySearch) tried(level int) []*trial {
	return slices.DeleteFunc(slices.Clone(s.made[s.runsAt(level)]), func(t *trial) bool { return t.grid.Strategy != s.Strategy })
}

func candidatesOf(trials []*trial) []candidate {
	candidates := make([]candidate, len(trials))
	for i, t := range trials {
		candidates[i] = t.candidate
	}
	return candidates
}

// work counts a simulation's events by the time that they take.
func (s *samples) work(r simulate.Result) int64 {
	if s.isPlan {
		return int64(planEventWeight * float64(r.Events))
	}
	return r.Events
}
