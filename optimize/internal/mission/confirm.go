package mission

import (
	"cmp"
	"context"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/driver"
)

// confirm hands each strategy's finalists to the driver. A strategy of which none
// is confirmed shows its leader, on fresh streams too. Only an interrupt can
// stop a simulation of a policy that was simulated before, so errors are dropped.
func (s *Explorer) confirm(ctx context.Context) (ga.Stop, error) {
	searches := slices.DeleteFunc(s.wanted(), func(one *strategySearch) bool { return one.leader == nil })
	s.stage.Sync()
	s.offerClones(ctx)
	var races []*driver.Race
	for _, one := range searches {
		one.settleForNearest()
		one.enterFinalists()
		races = append(races, one.race)
	}
	_ = driver.Confirm(s.stage.PastLimit, ctx, s.freshSeed, races...)
	for _, one := range searches {
		if t := cmp.Or(one.race.Confirmed, one.race.TrialOf(one.leader.evaluation.Policy)); t != nil && t.Tested {
			one.shown = newTrial(&s.Scenario, t.Policy, t.Simulated)
		} else if r, err := one.race.Simulate(s.stage.PastLimit, one.leader.evaluation.Policy, s.freshSeed, one.race.LeastConfirmation, true); err == nil {
			one.shown = newTrial(&s.Scenario, one.leader.evaluation.Policy, r)
		}
		if one.shown != nil && !one.shown.evaluation.Feasible {
			one.obstacle = one.findObstacle(ctx)
		}
	}
	return "", nil
}

// enterFinalists opens the strategy's race with its leader, and the cheaper policies that may hold.
func (s *strategySearch) enterFinalists() {
	s.race = &driver.Race{
		Seed: s.freshSeed, Unit: int64(s.runsAt(finalLevel - 1)), LeastConfirmation: int64(max(leastShownRuns, min(shownRuns, s.goal.finalRuns))),
		Longest: int64(s.runsAt(finalLevel - 1)), Rank: model.Evaluation.Objective, Refuted: s.enterSafer,
		Simulate: func(ctx context.Context, p model.Policy, seed uint64, runs int64, final bool) (simulate.Result, error) {
			r, err := s.Simulate(ctx, p, simulate.Settings{Seed: seed, Runs: s.allowed(float64(runs)), Workers: s.workers, MeansOnly: !final})
			if s.events += s.work(r); err == nil {
				s.sync()
			}
			return r, err
		},
		Flies: func(p model.Policy, r simulate.Result, margins float64) bool {
			return newTrial(&s.Scenario, p, r).launch().at(margins) <= 1
		},
	}
	if !s.goal.mayHold(s.leader) {
		return
	}
	if s.behind() <= closeBehind && !s.isOfAnother(s.favourite()) {
		s.race.Longest = int64(s.allowed(longestRace * float64(s.goal.finalRuns)))
		near := slices.DeleteFunc(s.tried(s.levelOf(s.leader)), func(t *trial) bool { return t == s.leader || s.goal.isSafe(t) || !s.goal.mayHold(t) })
		near = slices.DeleteFunc(near, func(t *trial) bool { return t.cost > s.leader.cost })
		// Those most likely to pass for what they save.
		for _, t := range first(sortedBy(near, func(t *trial) float64 { return (t.cost - s.leader.cost) * s.goal.chanceToPass(t) }), mostCloseCalls) {
			s.enter(t, false)
		}
	}
	s.enter(s.leader, true)
}

func (s *strategySearch) enter(t *trial, passed bool) {
	s.race.Enter(t.evaluation, t.simulated, int64(t.runs), passed)
}

// enterSafer answers a failed confirmation with the cheapest policy that is safe by a wider margin: one nearby, or any that was tried.
func (s *strategySearch) enterSafer(context.Context, *driver.Trial) error {
	s.refuted++
	usual, level := s.goal, s.levelOf(s.leader)
	defer func() { s.goal = usual }()
	s.goal = goal{usual.scenario, s.leader.runs, usual.margins + fallbackMargins*float64(s.refuted), 1}
	if s.behind() <= closeBehind {
		nearby := *s // so that the leader stays
		nearby.leaderIsSafe = false
		nearby.descentFrom(s.leader, level).step(s.stage.Ctx, !canBeTuned(s.leader))
	}
	var safer []*trial
	for ; level >= exploreLevel; level-- {
		safer = append(safer, slices.DeleteFunc(s.tried(level), func(t *trial) bool {
			return t.violationOf(func(l load) float64 { return l.mean + s.goal.margins*l.marginOn(1) }) > 0 || s.race.TrialOf(t.evaluation.Policy) != nil
		})...)
	}
	if len(safer) > 0 {
		s.enter(slices.MinFunc(safer, byCost), true)
	}
	return nil
}
