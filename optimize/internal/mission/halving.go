package mission

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// contends reports whether the strategy's exploration ended near the best that is wanted.
func (s *strategySearch) contends() bool {
	return s.explored != nil && !slices.ContainsFunc(s.wanted(), func(other *strategySearch) bool {
		rival := other.explored
		return rival != nil && s.goal.isSafe(rival) && (!s.goal.mayHold(s.explored) || s.explored.present > rival.present*(outOfTheRunning+rival.presentNoise()))
	})
}

// halve is successive halving (Jamieson and Talwalkar, 2016): it spends more and more runs on fewer and fewer contenders.
func (s *strategySearch) halve(ctx context.Context) (ga.Stop, error) {
	lastLevel, most, contends := finalLevel, mostPromoted, s.contends()
	if !contends {
		lastLevel, most = finalLevel-1, mostPromoted/2
	}
	for level := polishLevel; level <= lastLevel && s.leader != nil && !s.goal.isFarOff(s.leader); level, most = level+1, (most+2)/3 {
		s.promote(ctx, level, s.contenders(s.runsAt(level-1), most)...)
		if !s.goal.mayHold(s.leader) && (level > polishLevel || s.goal.isFarOff(s.leader)) {
			break
		}
		if level == polishLevel || contends && level < finalLevel && !s.hasLine() {
			s.offer(s.descend(ctx, level, s.leader.point))
		}
		if !s.goal.isSafe(s.leader) && s.goal.mayHold(s.leader) {
			// Nothing is safe yet, so look for what is.
			s.offer(s.descend(ctx, level, s.leader.point))
		}
	}
	return "", nil
}

func (s *strategySearch) promote(ctx context.Context, level int, points ...space.Point) {
	trials := s.searchLines(ctx, level, points...)
	if ctx.Err() == nil && len(trials) > 0 { // or the best may be missing
		s.offer(s.goal.best(trials...))
	}
}

// contenders are the best policy of each family that the noise leaves a chance:
// the safe ones near the leader, and cheaper ones that may yet hold.
func (s *strategySearch) contenders(runs, most int) []space.Point {
	families := s.families(runs)
	if len(families) == 0 {
		return nil
	}
	leader := families[0]
	loadNoise := s.goal.loadsAt(leader, 1).service - s.goal.loadsAt(leader, 0).service
	dearest := leader.present * (1 + leader.presentNoise() + costPerLoad*loadNoise)
	chosen, hopeful := []*trial{leader}, []*trial{}
	for _, t := range families[1:] {
		switch {
		case !s.goal.isSafe(t):
			if s.expectedSaving(t, leader) > 0 {
				hopeful = append(hopeful, t)
			}
		case t.present <= dearest && len(chosen) < most, s.staysSafe(t) && !slices.ContainsFunc(chosen, s.staysSafe):
			chosen = append(chosen, t)
		}
	}
	slices.SortStableFunc(hopeful, func(a, b *trial) int { return cmp.Compare(s.expectedSaving(b, leader), s.expectedSaving(a, leader)) })
	var points []space.Point
	for _, t := range append(chosen, hopeful[:min(len(hopeful), most)]...) {
		points = append(points, t.point)
	}
	return points
}

// canParkLower reports whether a lower parking orbit could ease a trial's service limits.
func (s *strategySearch) canParkLower(t *trial) bool {
	return s.hasLine() && s.toward(t.point, t.point[space.Altitude]-1) != t.point
}

// staysSafe reports whether more runs will surely leave a trial's family a safe policy.
func (s *strategySearch) staysSafe(t *trial) bool {
	l := s.goal.loadsAt(t, 2)
	return l.other <= 1 && (l.service <= 1 || s.canParkLower(t))
}

// expectedSaving is roughly what an unsafe trial's family would save over the
// leader, times the chance that more runs find it to hold.
func (s *strategySearch) expectedSaving(t, leader *trial) float64 {
	present, mendable := t.present, 1.0
	if service := s.goal.guarded(t).service; s.canParkLower(t) {
		present, mendable = present*math.Pow(max(1, service), costPerLoad), mostMendable
	}
	saving := 1 - present/(leader.present+tiny)
	if !s.goal.isSafe(leader) {
		saving = max(saving, leastHope)
	}
	for margins := 1.0; margins > -2; margins -= 0.5 {
		if l := s.goal.loadsAt(t, margins); l.other <= 1 && l.service <= mendable {
			// A margin is two standard errors.
			return saving * distuv.UnitNormal.CDF(2*margins)
		}
	}
	return 0
}

// families is the best trial of each on so many runs, best first.
func (s *strategySearch) families(runs int) []*trial {
	seen := map[space.Point]bool{}
	return slices.DeleteFunc(s.tried(runs), func(t *trial) bool {
		if s.repeatsIndirect(t) || seen[t.family()] {
			return true
		}
		seen[t.family()] = true
		return false
	})
}

// repeatsIndirect reports a hybrid that is an indirect policy in all but name. Many
// such would crowd out the true mixes, and the indirect strategy has its own race.
func (s *strategySearch) repeatsIndirect(t *trial) bool {
	return s.Strategy == model.Hybrid && s.Wanted == "" && t != s.leader && t.evaluation.DirectShare < idleShare
}
