package mission

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// This file is a local search on a linear model within a trust region. On common
// random numbers, a few runs tell what a move changes long before they tell where it
// ends. So moves are measured on few runs, their effects are added to the current
// policy's figures on many, and only the policies that should then gain are simulated.

// forecast is a policy's cost and loads as logarithms, in which the effects of two moves roughly add up.
type forecast struct {
	point space.Point
	cost  float64
	// loads are 0 at their limits, with the guard.
	loads []float64
}

func (g goal) measured(t *trial) forecast {
	return forecastOf(t, func(l load) float64 { return g.against(l, l.mean) })
}

func (g goal) forecast(t *trial) forecast { return forecastOf(t, g.guarded(t, 0)) }

func forecastOf(t *trial, taken func(load) float64) forecast {
	f := forecast{t.point, t.cost, make([]float64, len(t.loads))}
	for i, l := range t.loads {
		f.loads[i] = math.Log((taken(l) + leastLoad) / (1 + leastLoad))
	}
	return f
}

// plus adds a multiple of the change from one forecast to another.
func (f forecast) plus(times float64, from, to forecast) forecast {
	sum := forecast{f.point, f.cost + times*(to.cost-from.cost), slices.Clone(f.loads)}
	for i := range sum.loads {
		sum.loads[i] += times * (to.loads[i] - from.loads[i])
	}
	return sum
}

// value is the cost, with a steep penalty on the worst load past some slack.
func (f forecast) value(slack float64) float64 {
	return f.cost + wallPenalty*max(0, slices.Max(f.loads)-slack)
}

// slope is what one gridded variable does, as measured on either side of a policy.
type slope struct {
	v space.Variable
	// down and up are the change for each step of the grid in that direction, and reach is how many steps they are trusted for.
	down, up forecast
	reach    int64
}

// descent is one local search, at one level.
type descent struct {
	*strategySearch
	level   int
	current *trial
	// radius scales the trust region.
	radius float64
	slopes []slope
}

func (s *strategySearch) descentFrom(t *trial, level int) *descent {
	return &descent{strategySearch: s, level: level, current: t, radius: math.Pow(radiusShrink, float64(level-exploreLevel))}
}

// wander is a best-first search (Pearl, 1984) from some trials, and gives the ones that it adds. It looks around the
// best that it has not looked around yet: in turn as the limits stand, and as if they could be traded for cost.
// So it follows a limit along both sides, where whole numbers leave a strict descent no way on.
func (s *strategySearch) wander(ctx context.Context, level, patience int, open ...*trial) []*trial {
	open, given := slices.Clone(open), len(open)
	values := [...]func(*trial) float64{s.traded, func(t *trial) float64 { return s.withLuck(t, 0) }}
	for step, idle := 0, 0; idle < patience && step < mostSteps && ctx.Err() == nil; step++ {
		value := values[step%len(values)]
		fresh := slices.DeleteFunc(slices.Clone(open), func(t *trial) bool {
			seen := s.visited[t.family()]
			return s.isClone(t) || seen != nil && seen.runs == t.runs && value(t) > value(seen)-worthAStep || s.leaderIsSafe && value(t) > s.leader.cost+closeBehind
		})
		if idle++; len(fresh) == 0 {
			continue
		}
		from, before := sortedBy(fresh, value)[0], s.leader
		s.visited[from.family()] = from
		for _, t := range s.descentFrom(from, level).step(ctx, true) {
			s.offer(t)
			open = append(open, t)
			if value(t) < value(from)-worthARound && (!s.leaderIsSafe || value(t) < s.leader.cost) {
				idle = 0
			}
		}
		if before == nil || s.goal.gains(s.leader, before) {
			idle = 0
		}
	}
	return open[given:]
}

// traded is a trial's cost if its tightest load could be brought to its limit at the usual price.
func (s *strategySearch) traded(t *trial) float64 {
	return s.penalized(t, repair(slices.Max(s.goal.forecast(t).loads)))
}

// repair is about what it costs to bring a load to its limit. Slack is worth less, as it may not be put to use.
func repair(load float64) float64 {
	return costPerLoad*(max(load, -mendableLoad)+max(0, load))/2 + steepPenalty*max(0, load-mendableLoad)
}

// tune moves a trial's gridded variables for as long as that gains.
func (s *strategySearch) tune(ctx context.Context, level int, from *trial) {
	d := s.descentFrom(from, level)
	for step, rescaled := 0, false; step < mostSteps && ctx.Err() == nil; step++ {
		before := d.current
		d.step(ctx, false)
		isSafe, hasSlack := s.goal.isSafe(d.current), slices.Max(s.goal.forecast(d.current).loads) < -wideSlack
		if s.goal.gains(d.current, before) && (!isSafe || d.isAtEdgeFrom(before)) && (!s.leaderIsSafe || isSafe || s.traded(d.current) < s.leader.cost) {
			continue
		}
		if rescaled || len(d.slopes) == 0 || isSafe && !hasSlack || !s.goal.mayHold(d.current) || s.leaderIsSafe && s.traded(d.current) > s.leader.cost {
			break
		}
		if rescaled, d.radius = true, d.radius*radiusShrink*radiusShrink; hasSlack {
			d.radius *= widerRadius / (radiusShrink * radiusShrink)
		}
	}
	s.offer(d.current)
	s.stuck[d.current.family()] = !s.goal.mayHold(d.current)
}

// isAtEdgeFrom reports whether the last step went far enough for the slopes to be out of date.
func (d *descent) isAtEdgeFrom(before *trial) bool {
	return slices.ContainsFunc(d.slopes, func(s slope) bool {
		moved := d.current.point[s.v] - before.point[s.v]
		return 2*max(moved, -moved) >= s.reach
	})
}

// step gives the trials that it makes at its own level. Unless it is to go wide, it moves only the gridded variables.
func (d *descent) step(ctx context.Context, wide bool) (made []*trial) {
	lower := min(d.level-1, max(exploreLevel, d.level-2))
	probes := d.probes()
	if len(probes) == 0 && !wide {
		return nil
	}
	probed := d.tryAll(ctx, lower, append([]candidate{d.current.candidate}, probes...)...)
	if len(probed) == 0 || probed[0].point != d.current.point {
		return nil
	}
	base, now := d.goal.measured(probed[0]), d.goal.forecast(d.current)
	d.measureSlopes(base, probed[1:])
	forecasts := []forecast{now}
	if wide {
		forecasts = append(forecasts, d.neighbours(ctx, lower, base, now)...)
	}
	// A timetable makes steps of slopes, so what was measured stands beside what the slopes foretell.
	asMeasured := append(d.goal.shifted(probed[1:], base, now), d.kin(ctx, now)...)
	// What the fewer runs make of a neighbour is off by about their noise.
	slack, most := 0.0, neighboursTried/2
	if wide {
		slack, most = min(mostSlack, d.current.loadNoise()), neighboursTried
	}
	for attempt := 0; attempt < attemptsOnAModel && len(forecasts) > 0; attempt, slack = attempt+1, 0 {
		var candidates []candidate
		if wide && attempt == 0 {
			// The likeliest may all prove just unsafe, so one is tried that has room to spare.
			candidates = append(d.bestTrades(forecasts), d.likeliest(slices.Clone(forecasts), nil, -slack, 1)...)
		}
		tried := d.tryAll(ctx, d.level, append(candidates, d.likeliest(forecasts, asMeasured, slack, max(1, most>>attempt))...)...)
		made = append(made, tried...)
		d.current, forecasts, asMeasured = d.goal.best(append(tried, d.current)...), nil, nil
		for _, t := range tried {
			forecasts = append(forecasts, d.goal.forecast(t))
		}
	}
	return made
}

// kin is what the level below knows of the current policy's family.
func (d *descent) kin(ctx context.Context, now forecast) []forecast {
	family := d.current.family()
	known := slices.DeleteFunc(d.tried(d.level-1), func(t *trial) bool { return t.grid != d.current.grid || t.family() != family })
	if len(known) > 1 {
		if base := d.tryAll(ctx, d.level-1, d.current.candidate); len(base) > 0 {
			return d.goal.shifted(known, d.goal.measured(base[0]), now)
		}
	}
	return nil
}

// bestTrades are the few neighbours that would beat the current policy if limits could be traded for cost.
func (d *descent) bestTrades(forecasts []forecast) (candidates []candidate) {
	traded := func(f forecast) float64 { return f.cost + repair(slices.Max(f.loads)) }
	better := slices.DeleteFunc(slices.Clone(forecasts[1:]), func(f forecast) bool {
		return traded(f) > traded(forecasts[0])+worthAStep || slices.Max(f.loads) > max(mendableLoad, slices.Max(forecasts[0].loads))
	})
	slices.SortStableFunc(better, func(a, b forecast) int { return cmp.Compare(traded(a), traded(b)) })
	for _, f := range first(better, tradesTried) {
		candidates = append(candidates, candidate{d.current.grid, f.point})
	}
	return candidates
}

// probes step each gridded variable to either side.
func (d *descent) probes() (probes []candidate) {
	grid, p := d.current.grid, d.current.point
	for _, v := range grid.Variables {
		// A variable that is left out has no slope.
		if row := variable.Rows[v]; !row.Gridded || row.Optional && grid.Value(p, v) == 0 {
			continue
		}
		for _, sign := range []float64{-1, 1} {
			probe := toward(grid, p, v, max(1, p[v]+int64(sign*math.Ceil(probeSteps*d.radius))))
			if v == space.Altitude {
				probe = stretched(grid, p, math.Pow(probeStretch, sign*d.radius))
			}
			if probe != p {
				probes = append(probes, candidate{grid, probe})
			}
		}
	}
	return probes
}

func (d *descent) measureSlopes(base forecast, probes []*trial) {
	d.slopes = nil
	flat := forecast{loads: make([]float64, len(base.loads))}
	for _, t := range probes {
		v := t.grid.Variables[slices.IndexFunc(t.grid.Variables, func(v space.Variable) bool { return t.point[v] != base.point[v] })]
		steps := t.point[v] - base.point[v]
		perStep := flat.plus(1/float64(steps), base, d.goal.measured(t))
		if last := len(d.slopes) - 1; last >= 0 && d.slopes[last].v == v {
			d.slopes[last].up, d.slopes[last].reach = perStep, max(d.slopes[last].reach, trustedProbes*steps)
		} else {
			d.slopes = append(d.slopes, slope{v, perStep, perStep, trustedProbes * max(steps, -steps)})
		}
	}
}

// shifted takes trials on few runs to many, by the change from base to now of a policy near them.
func (g goal) shifted(trials []*trial, base, now forecast) (forecasts []forecast) {
	for _, t := range trials {
		forecasts = append(forecasts, g.measured(t).plus(1, base, now))
	}
	return forecasts
}

// neighbours measures every move, and the pairs of moves that promise most by the sum of their effects.
func (d *descent) neighbours(ctx context.Context, level int, base, now forecast) (forecasts []forecast) {
	grid, movesTo := d.current.grid, map[space.Point]move{now.point: nil}
	measure := func(candidates []candidate) []forecast {
		return d.goal.shifted(d.tryAll(ctx, level, candidates...), base, now)
	}
	var singles []candidate
	for _, m := range movesIn(grid) {
		if p := m(now.point); movesTo[p] == nil && p != now.point {
			singles, movesTo[p] = append(singles, candidate{grid, p}), m
		}
	}
	forecasts = measure(singles)

	type pair struct {
		a, b  int
		value float64
	}
	var pairs []pair
	for i, a := range forecasts {
		for j, b := range forecasts[i:] {
			worst := math.Inf(-1)
			for k, load := range now.loads {
				worst = max(worst, a.loads[k]+b.loads[k]-load)
			}
			pairs = append(pairs, pair{i, i + j, a.cost + b.cost - now.cost + repair(worst)})
		}
	}
	slices.SortStableFunc(pairs, func(x, y pair) int { return cmp.Compare(x.value, y.value) })
	var doubles []candidate
	for _, two := range pairs {
		if len(doubles) == pairsScreened {
			break
		}
		p := movesTo[forecasts[two.b].point](forecasts[two.a].point)
		if _, known := movesTo[p]; !known {
			doubles, movesTo[p] = append(doubles, candidate{grid, p}), nil
		}
	}
	return append(forecasts, measure(doubles)...)
}

// likeliest tunes each forecast, and gives the few untried policies that should beat the current one.
func (d *descent) likeliest(forecasts, asMeasured []forecast, slack float64, most int) (candidates []candidate) {
	toBeat := math.Inf(1)
	if d.goal.isSafe(d.current) {
		toBeat = d.current.cost - leastGain*float64(d.level)
	}
	if d.leaderIsSafe && d.leader.runs == d.current.runs {
		toBeat = min(toBeat, d.leader.cost+closeBehind/float64(d.level*d.level))
	}
	for i, f := range forecasts {
		forecasts[i] = d.tuned(f)
	}
	forecasts = append(forecasts, asMeasured...)
	slices.SortStableFunc(forecasts, func(a, b forecast) int { return cmp.Compare(a.value(slack), b.value(slack)) })
	for _, f := range forecasts {
		if c := (candidate{d.current.grid, f.point}); f.value(slack) < toBeat && f.point != d.current.point && !slices.Contains(candidates, c) {
			candidates = append(candidates, c)
		}
	}
	return first(candidates, most)
}

// tuned moves the gridded variables to where the slopes make a forecast best, by a pattern search.
func (d *descent) tuned(f forecast) forecast {
	grid, count := d.current.grid, len(d.slopes)
	least, most, strides := make([]int64, count), make([]int64, count), make([]int64, count)
	for i, s := range d.slopes {
		if grid.Value(f.point, s.v) > 0 {
			least[i], most[i] = toward(grid, f.point, s.v, f.point[s.v]-s.reach)[s.v]-f.point[s.v], toward(grid, f.point, s.v, f.point[s.v]+s.reach)[s.v]-f.point[s.v]
		}
		strides[i] = (s.reach + 1) / 2
	}
	trying := forecast{loads: make([]float64, len(f.loads))}
	valueAt := func(offsets []int64) float64 {
		trying.point, trying.cost = f.point, f.cost
		copy(trying.loads, f.loads)
		for i, s := range d.slopes {
			change, steps := &d.slopes[i].up, float64(offsets[i])
			if steps < 0 {
				change = &d.slopes[i].down
			}
			// Of two that are as good, the nearer is the surer.
			trying.cost += steps*change.cost + leastGain/2*math.Abs(steps)/float64(s.reach)
			trying.point[s.v] += offsets[i]
			for k, perStep := range change.loads {
				trying.loads[k] += steps * perStep
			}
		}
		return trying.value(-landingRoom * d.radius)
	}
	best, centre, offsets := make([]int64, count), make([]int64, count), make([]int64, count)
	for bestValue := valueAt(best); count > 0; {
		copy(centre, best)
		for pattern := range int(math.Pow(3, float64(count))) {
			for i := range offsets {
				offsets[i], pattern = min(max(centre[i]+int64(pattern%3-1)*strides[i], least[i]), most[i]), pattern/3
			}
			if value := valueAt(offsets); value < bestValue {
				bestValue = value
				copy(best, offsets)
			}
		}
		if slices.Equal(best, centre) {
			if slices.Max(strides) <= 1 {
				break
			}
			for i := range strides {
				strides[i] = (strides[i] + 1) / 2
			}
		}
	}
	valueAt(best)
	return trying
}
