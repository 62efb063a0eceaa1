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
	case !s.goal.mayHold(s.favourite()) || s.isOfAnother(s.favourite()) && s.leader.runs > s.runsAt(exploreLevel):
		return math.Inf(1)
	default:
		return s.favourite().cost - best.cost - best.presentNoise()/2
	}
}

// favourite is the leader, or a cheaper policy that may yet hold.
func (s *strategySearch) favourite() *trial {
	if s.hope != nil && s.hope.runs == s.leader.runs && s.goal.mayHold(s.hope) && (s.hope.cost < s.leader.cost || !s.leaderIsSafe) {
		return s.hope
	}
	return s.leader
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
	// A leader may turn out dearer on more runs, and then those that it had left behind get their turn.
	for s.heat(ctx, level) {
	}
	if best := s.bestSafe(); best != nil && best.runs == s.runsAt(level) {
		s.simplify(ctx, level, best)
	}
	return "", nil
}

// heat takes the strategies that are not too far behind to a level, and reports whether there were any.
func (s *Explorer) heat(ctx context.Context, level int) bool {
	plan := halving[level]
	var racing []*strategySearch
	for _, one := range s.wanted() {
		if one.leader != nil && one.level < level && one.level >= level-1 && (!s.goal.isFarOff(one.leader) || one.leader.violation(0) == 0) && one.behind() <= plan.behind {
			racing = append(racing, one)
		}
	}
	// Their contenders are chosen first, as leaders on different runs cannot be compared.
	contenders, contends := make([][]*trial, len(racing)), make([]bool, len(racing))
	for i, one := range racing {
		most := 1 + plan.families/laggardsOneIn
		if contends[i] = one.behind() <= closeBehind+costPerLoad*one.leader.loadNoise() && !s.isOfAnother(one.favourite()); contends[i] {
			most = plan.families
		}
		contenders[i], one.level = one.contenders(level-1, most), level
	}
	for i, one := range racing {
		one.promote(ctx, level, contenders[i], contends[i])
	}
	return len(racing) > 0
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
		if best := s.bestSafe(); i > 0 && best != nil && s.promise(t) > best.cost+closeBehind {
			break
		}
		if i == 0 || !s.leaderIsSafe && i < nichesExplored || s.leaderIsSafe && s.promise(t) < s.leader.cost+halving[level].window/2 {
			s.tune(ctx, level, t)
		}
	}
	s.noteHope(level)
	patience := halving[level].patience
	if !contends || s.behind() > halving[level].window+costPerLoad*s.leader.loadNoise() {
		patience = 0
	}
	if !s.leaderIsSafe && (s.goal.mayHold(s.leader) || s.bestSafe() == nil) {
		patience = max(patience, 1)
	}
	// A strategy that is behind must still show about its best, and not one that is merely safe.
	if level == polishLevel && s.leaderIsSafe && s.traded(sortedBy(trials, s.traded)[0]) < s.leader.cost-2*closeBehind {
		patience = max(patience, 2)
	}
	s.wander(ctx, level, patience, s.tried(level)...)
	s.noteHope(level)
}

func (s *strategySearch) noteHope(level int) {
	if tried := slices.DeleteFunc(s.tried(level), s.isClone); len(tried) > 0 {
		s.hope = sortedBy(tried, s.asItIs)[0]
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
		for _, t := range s.tryAll(ctx, level, near...) {
			s.of(t.grid.Strategy).tune(ctx, level, t)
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
	if !canBeTuned(t) || s.stuck[t.family()] {
		return s.asItIs(t)
	}
	v := t.violation(luckMargins / 2)
	return s.penalized(t, costPerLoad*v+steepPenalty*max(0, v-mendableLoad))
}

func (s *strategySearch) asItIs(t *trial) float64 { return s.withLuck(t, luckMargins) }

func (s *strategySearch) withLuck(t *trial, margins float64) float64 {
	return s.penalized(t, steepPenalty*t.violationOf(s.goal.guarded(t, margins)))
}

// contenders are the leader, and in turn the best family by each kind of luck, the best that
// needs mending, and the best of another niche. Only one that is surely safe may be much dearer.
func (s *strategySearch) contenders(level, most int) []*trial {
	tried := slices.DeleteFunc(s.tried(level), s.isClone)
	dearest := math.Inf(1)
	if s.leaderIsSafe {
		dearest = s.leader.cost + halving[level+1].window + s.leader.presentNoise()/2 + costPerLoad*s.leader.loadNoise()
	}
	var lists [][]*trial
	for _, luck := range lucks {
		value := func(t *trial) float64 { return s.withLuck(t, luck) }
		// Policies that differ in nothing that acts have the same cost.
		list := firstOfEach(firstOfEach(sortedBy(slices.Clone(tried), value), 1, (*trial).family), 1, func(t *trial) float64 { return t.cost })
		if len(list) > 0 {
			ceiling := max(dearest, value(list[0])+halving[level+1].window/2)
			lists = append(lists, slices.DeleteFunc(list, func(t *trial) bool { return value(t) > ceiling }))
		}
	}
	mendable := slices.DeleteFunc(firstOfEach(sortedBy(tried, s.asItIs), 1, (*trial).family), func(t *trial) bool { return s.promise(t) > dearest })
	lists = append(lists, firstOfEach(mendable, 1, (*trial).niche), sortedBy(mendable, s.promise))
	chosen := []*trial{s.leader}
	for turn := 0; turn < most && len(chosen) < most; turn++ {
		for _, list := range lists {
			if i := slices.IndexFunc(list, func(t *trial) bool { return !slices.ContainsFunc(chosen, t.isLike) }); i >= 0 && len(chosen) < most {
				chosen = append(chosen, list[i])
			}
		}
	}
	if len(lists) > len(lucks) && !slices.ContainsFunc(chosen, lists[len(lucks)-1][0].isLike) && (level < frontLevel || !canBeTuned(s.leader)) {
		chosen = append(chosen, lists[len(lucks)-1][0])
	}
	return chosen
}

// isLike reports a trial that is not worth racing beside another, as tuning would make them one.
func (t *trial) isLike(other *trial) bool {
	return t.family() == other.family() && math.Abs(t.cost-other.cost) < leastRowSaving
}

// offerClones lets a strategy that found no true mix show the best simpler policy, beside a channel that all but never acts.
func (s *Explorer) offerClones(ctx context.Context) {
	best := s.bestSafe()
	for _, one := range s.wanted() {
		if best == nil || one.leader == nil || one.leader.cost <= best.cost || one.Strategy != model.Hybrid && one.Strategy != model.Planned {
			continue
		}
		for _, grid := range one.Mixes() {
			if grid.HasIndirect() == best.grid.HasIndirect() && (grid.HasDirect() == best.grid.HasDirect() || !grid.HasPlanned()) && !best.grid.HasPlanned() {
				for _, t := range s.tryAll(ctx, min(frontLevel, s.levelOf(best)), candidate{grid, grid.Clamp(best.point)}) {
					if s.goal.mayHold(t) && (t.cost < one.leader.cost || !one.leaderIsSafe) {
						one.leader, one.leaderIsSafe = t, s.goal.isSafe(t)
					}
				}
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
