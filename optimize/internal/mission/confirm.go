package mission

import (
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/confidence"
)

const (
	// mostConfirmations is the number of one strategy's policies that may be put to the final test.
	mostConfirmations = 4
	// A policy too close to its limits to call gets one more level for each of these savings that it offers.
	notableSaving, largeSaving = 0.002, 0.01
	// closeRace is how near the best a strategy must be to share its number of runs.
	closeRace = 1.02
	// leastShownRuns is enough for Student's interval, and shownRuns for a year's percentiles.
	leastShownRuns, shownRuns = 32, 2_000
)

// confirmAll tests each strategy's pick on streams that played no part in
// choosing it. Close rivals get the same runs, so that luck does not rank them.
func (s *search) confirmAll(ctx context.Context) []Pick {
	s.beginStage("confirming on fresh streams", confirmWork)
	wanted := slices.DeleteFunc(slices.Clone(s.searches), func(one *strategySearch) bool { return !one.isWanted() })
	picks := make([]Pick, len(wanted))
	for i, one := range wanted {
		picks[i].Space = one.Space
		if undecided := one.settleDoubts(ctx); undecided != nil {
			picks[i].Undecided = &undecided.evaluation
		}
	}
	for _, one := range wanted {
		one.settleForNearest(ctx)
	}
	sharedRuns := 0
	for _, one := range wanted {
		if one.contends(closeRace) {
			sharedRuns = max(sharedRuns, one.runsToConfirm(one.leader))
		}
	}
	for i, one := range wanted {
		if one.leader == nil {
			continue
		}
		leastRuns := 0
		if one.contends(closeRace) {
			leastRuns = sharedRuns
		}
		shown, holds := one.confirm(ctx, leastRuns)
		picks[i].Best, picks[i].Simulated, picks[i].Holds = &shown.evaluation, shown.simulated, holds
		if !shown.evaluation.Feasible {
			picks[i].Obstacle = one.obstacle(ctx)
		}
	}
	return picks
}

// settleDoubts simulates, for longer and longer, the policies that are notably
// cheaper than the leader and may hold. It gives the cheapest that stays in doubt.
func (s *strategySearch) settleDoubts(ctx context.Context) (undecided *trial) {
	const mostDoubts = 3
	if s.leader == nil {
		return nil
	}
	doubts := slices.DeleteFunc(s.families(s.leader.runs), func(t *trial) bool { return s.goal.isSafe(t) || !s.goal.mayHold(t) })
	slices.SortFunc(doubts, byPresent)
	rival, contends := s.leader, s.contends(outOfTheRunning)
	for _, t := range doubts[:min(len(doubts), mostDoubts)] {
		saving := 1.0
		if s.goal.isSafe(rival) {
			saving = 1 - t.present/(rival.present+tiny)
		}
		if saving < notableSaving {
			break
		}
		level, lastLevel := s.levelOf(t), s.levelOf(t)+1
		if contends && saving > largeSaving {
			lastLevel++
		}
		for ; level < lastLevel && s.goal.mayHold(t) && !s.isClear(t) && !s.isOverBudget(); level++ {
			lengthen := s.tryAll
			if level == finalLevel {
				lengthen = s.searchLines // any later, a line search would take too long
			}
			longer := lengthen(ctx, level+1, t.point)
			if len(longer) == 0 {
				return undecided
			}
			t = longer[0]
		}
		if s.isClear(t) {
			s.leader = t
			return undecided
		}
		if undecided == nil && s.goal.mayHold(t) && saving > largeSaving/2 {
			undecided = t
		}
	}
	return undecided
}

// isClear reports whether a confirmation on a few times the trial's runs should pass.
func (s *strategySearch) isClear(t *trial) bool {
	return s.goal.loadsAt(t, guardMargins).violation() == 0
}

// runsToConfirm is enough for a policy that is as good as its trial to pass nine times in ten.
func (s *strategySearch) runsToConfirm(t *trial) int {
	runs := max(leastShownRuns, min(shownRuns, float64(s.goal.finalRuns)))
	if !s.goal.mayHold(t) {
		return s.allowed(runs)
	}
	// In the trial's margins: the confirmation's own, and 1.5 standard errors of the difference between the two.
	needed := func(growth float64) float64 { return math.Sqrt(1/growth) + 0.75*math.Sqrt(1+1/growth) }
	growth := 1.0
	for growth < levelGrowth && s.goal.loadsAt(t, needed(growth)).violation() > 0 {
		growth *= 2
	}
	// A search that was cut short leaves a trial of few runs, which was not held to its own margins.
	return s.allowed(max(runs, growth*float64(max(t.runs, s.runsAt(finalLevel-1)))))
}

// confirm gives the first of a list of tests that passes, or else the leader. The
// list is fixed before the first test, so the chances of [confidence.Margins] hold.
func (s *strategySearch) confirm(ctx context.Context, leastRuns int) (shown *trial, holds bool) {
	shown = s.leader
	for attempt, test := range s.tests(leastRuns) {
		if attempt > 0 && test.policy == shown.evaluation.Policy && !shown.evaluation.Feasible {
			continue // more runs would only fail it again
		}
		fresh := s.run(ctx, test.policy, simulate.Settings{Seed: s.freshSeed, Runs: test.runs, Workers: s.allWorkers})
		if fresh.err != nil {
			break
		}
		s.events += fresh.simulated.Events
		s.report(nil)
		if fresh.evaluation.Feasible && s.goal.loadsAt(fresh, confidence.Margins(fresh.runs, attempt)).violation() == 0 {
			return fresh, true
		}
		if test.policy == s.leader.evaluation.Policy {
			shown = fresh
		}
	}
	return shown, false
}

// tests gives the leader a second, longer one, if the next on the shortlist is notably dearer.
func (s *strategySearch) tests(leastRuns int) (tests []trialKey) {
	const mostFinalRuns = 128
	list := s.shortlist()
	for i, t := range list {
		runs := max(leastRuns, s.runsToConfirm(t))
		tests = append(tests, trialKey{t.evaluation.Policy, runs})
		longer := s.allowed(float64(min(levelGrowth*runs, mostFinalRuns*s.goal.finalRuns)))
		affordable := float64(t.simulated.Events)/float64(t.runs)*float64(longer) <= s.BudgetEvents
		if i == 0 && longer > runs && affordable && s.goal.mayHold(t) && (len(list) == 1 || list[1].present > (1+notableSaving)*t.present) {
			tests = append(tests, trialKey{t.evaluation.Policy, longer})
		}
	}
	return tests
}

// shortlist is the leader, and then the cheapest policies that are each safer
// than the last by a margin. Trials of fewer runs must be safer by theirs.
func (s *strategySearch) shortlist() []*trial {
	list := []*trial{s.leader}
	if !s.goal.mayHold(s.leader) {
		return list
	}
	var all []*trial
	for level := exploreLevel; level <= finalLevel; level++ {
		all = append(all, s.tried(s.runsAt(level))...)
	}
	slices.SortStableFunc(all, byPresent)
	for margins := 2.0; len(list) < mostConfirmations; margins *= 1.5 {
		i := slices.IndexFunc(all, func(t *trial) bool {
			return s.goal.loadsAt(t, margins).violation() == 0 && !slices.ContainsFunc(list, func(listed *trial) bool { return listed.point == t.point })
		})
		if i < 0 {
			break
		}
		list = append(list, all[i])
	}
	return list
}
