package mission

import (
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// bestSafe is the cheapest safe leader of the strategies that are wanted, or nil.
func (s *Explorer) bestSafe() (best *trial) {
	for _, one := range s.searches {
		if one.isWanted && one.leaderIsSafe && (best == nil || one.leader.cost < best.cost) {
			best = one.leader
		}
	}
	return best
}

// behind is about how much dearer the strategy is than the best, as a logarithm.
func (s *strategySearch) behind() float64 {
	switch best := s.bestSafe(); {
	case best == nil:
		return 0
	case !s.goal.mayHold(s.leader) || s.repeatsIndirect(s.leader) && s.leader.runs > s.runsAt(exploreLevel):
		return math.Inf(1)
	default:
		return s.leader.cost - best.cost - best.presentNoise()/2
	}
}

// halve is successive halving (Jamieson and Talwalkar, 2016): it spends more and more runs on fewer and fewer contenders.
func (s *Explorer) halve(ctx context.Context, level int) (ga.Stop, error) {
	if best := s.bestSafe(); best != nil && level == polishLevel {
		s.resize(best)
		s.goal.finalRuns = s.runsAt(finalLevel)
		for _, one := range s.searches {
			one.leaderIsSafe = one.leader != nil && s.goal.isSafe(one.leader)
		}
	}
	plan := halving[level]
	var racing []*strategySearch
	for _, one := range s.wanted() {
		if one.leader != nil && (!s.goal.isFarOff(one.leader) || one.leader.violation(0) == 0) && one.behind() <= plan.behind {
			racing = append(racing, one)
		}
	}
	// Their contenders are chosen first, as leaders on different runs cannot be compared.
	contenders, contends := make([][]*trial, len(racing)), make([]bool, len(racing))
	for i, one := range racing {
		most := 1 + plan.families/laggardsOneIn
		if contends[i] = one.behind() <= closeBehind && !s.repeatsIndirect(one.leader); contends[i] {
			most = plan.families
		}
		contenders[i] = one.contenders(level-1, most)
	}
	for i, one := range racing {
		one.promote(ctx, level, contenders[i], contends[i])
	}
	if best := s.bestSafe(); best != nil && best.runs == s.runsAt(level) {
		s.simplify(ctx, level, best)
	}
	return "", nil
}

// promote tunes each contender that may yet win, and looks around the best of them.
func (s *strategySearch) promote(ctx context.Context, level int, contenders []*trial, contends bool) {
	trials := s.tryAll(ctx, level, candidatesOf(contenders)...)
	if ctx.Err() != nil || len(trials) == 0 { // or the best may be missing
		return
	}
	// Until one is safe on these runs, the last leader's cost stands for the penalties.
	trials = sortedBy(trials, s.promise)
	s.offer(s.goal.best(trials...))
	for i, t := range trials {
		if i == 0 || !s.leaderIsSafe || s.promise(t) < s.leader.cost+halving[level].window/2 {
			s.offer(s.descend(ctx, level, t.candidate, false))
		}
	}
	if (s.goal.mayHold(s.leader) || s.bestSafe() == nil) && (!s.leaderIsSafe || level == polishLevel && contends || contends && level == frontLevel && !canBeTuned(s.leader)) {
		s.offer(s.descend(ctx, level, s.leader.candidate, true))
	}
}

// simplify drops the parts of the best policy, one by one, while the handicap on each outweighs what it saves.
func (s *Explorer) simplify(ctx context.Context, level int, best *trial) {
	for ctx.Err() == nil {
		// Most parts are needed, which few runs show.
		near := s.simpler(best.candidate)
		for lower := exploreLevel; lower < level && len(near) > 0; lower++ {
			screened := s.tryAll(ctx, lower, append([]candidate{best.candidate}, near...)...)
			if len(screened) == 0 {
				return
			}
			near = candidatesOf(slices.DeleteFunc(slices.Clone(screened[1:]), func(t *trial) bool {
				return t.cost > screened[0].cost+halving[lower+1].window || t.violation(luckMargins) > screened[0].violation(0)+mendableLoad/float64(lower*lower)
			}))
		}
		for _, c := range near {
			one := s.of(c.grid.Strategy)
			one.offer(one.descend(ctx, level, c, false))
		}
		next := s.bestSafe()
		if next == nil || next == best || next.runs != best.runs {
			return
		}
		best = next
	}
}

// canBeTuned reports whether a gridded variable of the policy has room to move.
func canBeTuned(t *trial) bool {
	return slices.ContainsFunc([]space.Variable{space.Altitude, space.DueYears}, func(v space.Variable) bool {
		return t.grid.Has(v) && t.grid.Low[v] < t.grid.High[v] && t.grid.Value(t.point, v) > 0
	})
}

// promise is about the least cost at which a trial's family may hold, with some luck.
// Gridded variables may mend a limit, unless they have been tried.
func (s *strategySearch) promise(t *trial) float64 {
	if !canBeTuned(t) || s.settled[t.family()] != nil {
		return s.asItIs(t)
	}
	v := t.violation(luckMargins / 2)
	return s.penalized(t, costPerLoad*v+steepPenalty*max(0, v-mendableLoad))
}

func (s *strategySearch) asItIs(t *trial) float64 {
	return s.penalized(t, steepPenalty*t.violation(luckMargins))
}

// contenders are the leader, the best policy of each family that the noise leaves a chance, and one that is surely safe.
func (s *strategySearch) contenders(level, most int) []*trial {
	tried := slices.DeleteFunc(s.tried(level), s.repeatsIndirect)
	dearest := math.Inf(1)
	if s.leaderIsSafe {
		dearest = s.leader.cost + halving[level+1].window + s.leader.presentNoise()/2
	}
	families := firstOfEach(append([]*trial{s.leader}, sortedBy(slices.Clone(tried), s.asItIs)...), 1, (*trial).family)
	families = slices.DeleteFunc(families, func(t *trial) bool { return t != s.leader && s.promise(t) > dearest })
	// Each niche has a place before any has many, and those that may hold as they are before those that need mending.
	chosen := slices.Concat(first(firstOfEach(families, 1, (*trial).niche), (most+2)/3), first(families, (2*most+2)/3), sortedBy(families, s.promise))
	chosen = first(firstOfEach(chosen, 1, (*trial).family), most)
	isSure := func(t *trial) bool { return t.violation(1) == 0 }
	if sure := slices.DeleteFunc(tried, func(t *trial) bool { return !isSure(t) }); len(sure) > 0 && !slices.ContainsFunc(chosen, isSure) {
		chosen = append(chosen, slices.MinFunc(sure, byCost))
	}
	return chosen
}

// offerPureLeaders lets a hybrid that found no true mix show the best indirect policy, with a direct channel that never acts.
func (s *Explorer) offerPureLeaders(ctx context.Context) {
	hybrid, indirect := s.of(model.Hybrid), s.leaderOf(model.Indirect)
	if hybrid != nil && indirect != nil && hybrid.leader != nil && (s.repeatsIndirect(hybrid.leader) || indirect.cost < hybrid.leader.cost) {
		level := min(frontLevel, s.levelOf(indirect))
		for _, t := range s.tryAll(ctx, level, candidate{hybrid.Space, hybrid.Clamp(indirect.point)}) {
			if s.goal.mayHold(t) && (t.cost < hybrid.leader.cost || !hybrid.leaderIsSafe) {
				hybrid.leader, hybrid.leaderIsSafe = t, s.goal.isSafe(t)
			}
		}
	}
}

func (s *Explorer) levelOf(t *trial) (level int) {
	for level < finalLevel && s.runsAt(level) < t.runs {
		level++
	}
	return level
}
