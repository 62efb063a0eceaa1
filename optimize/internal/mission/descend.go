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

func forecastOf(t *trial, margins float64) forecast {
	f := forecast{t.point, t.cost, make([]float64, len(t.loads))}
	for i, e := range t.loads {
		f.loads[i] = math.Log((at(e, margins) + leastLoad) / (1 + leastLoad))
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
	excess := max(0, slices.Max(f.loads)-slack)
	return f.cost + steepPenalty*excess*(1+excess/mendableLoad*steepGrowth)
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

// descend goes from a policy to one that no neighbour beats, or nil if it cannot be
// simulated. Unless it is to go wide, it moves only the gridded variables.
func (s *strategySearch) descend(ctx context.Context, level int, start candidate, wide bool) *trial {
	tried := s.tryAll(ctx, level, start)
	if len(tried) == 0 {
		return nil
	}
	d := descent{strategySearch: s, level: level, current: tried[0], radius: math.Pow(radiusShrink, float64(level-exploreLevel))}
	for step, shrunk := 0, 0; step < mostDescentSteps && ctx.Err() == nil; step++ {
		before, goesWide := d.current, wide && shrunk == 0
		if end := s.settled[before.family()]; goesWide && end != nil && end.runs == before.runs && !s.goal.gains(before, end) {
			return end // it has been here, and done as well
		}
		d.step(ctx, goesWide)
		isSafe := s.goal.isSafe(d.current)
		if s.goal.gains(d.current, before) && (wide || !isSafe || d.isAtEdgeFrom(before)) {
			shrunk *= oneIf(before.family() == d.current.family())
		} else if shrunk++; len(d.slopes) == 0 || shrunk > oneIf(wide || !isSafe) || !isSafe && !s.goal.mayHold(d.current) {
			break
		} else {
			d.radius *= radiusShrink * radiusShrink
		}
	}
	if end := s.settled[d.current.family()]; end == nil || end.runs < d.current.runs || s.goal.gains(d.current, end) {
		s.settled[d.current.family()] = d.current
	}
	return d.current
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// isAtEdgeFrom reports whether the last step went far enough for the slopes to be out of date.
func (d *descent) isAtEdgeFrom(before *trial) bool {
	return slices.ContainsFunc(d.slopes, func(s slope) bool {
		moved := d.current.point[s.v] - before.point[s.v]
		return 2*max(moved, -moved) >= s.reach
	})
}

func (d *descent) step(ctx context.Context, wide bool) {
	lower := max(screenLevel, min(d.level-1, polishLevel))
	probes := d.probes()
	if len(probes) == 0 && !wide {
		return
	}
	measured := d.tryAll(ctx, lower, append([]candidate{d.current.candidate}, probes...)...)
	if len(measured) == 0 || measured[0].point != d.current.point {
		return
	}
	base, now := forecastOf(measured[0], 0), forecastOf(d.current, d.goal.guard(d.current))
	d.measureSlopes(base, measured[1:])
	forecasts := []forecast{now}
	if wide {
		forecasts = append(forecasts, d.neighbours(ctx, lower, base, now)...)
	}
	// A timetable makes steps of slopes, so what was measured stands beside what the slopes foretell.
	asMeasured := shifted(measured[1:], base, now)
	// What the fewer runs make of a neighbour is off by about their noise.
	slack := 0.0
	if i := slices.Index(now.loads, slices.Max(now.loads)); wide {
		slack = min(mostSlack, forecastOf(d.current, 1).loads[i]-forecastOf(d.current, 0).loads[i])
	}
	most := neighboursTried >> oneIf(!wide)
	for attempt := 0; attempt < attemptsOnAModel && len(forecasts) > 0; attempt, slack = attempt+1, 0 {
		tried := d.tryAll(ctx, d.level, d.likeliest(forecasts, asMeasured, slack, max(1, most>>attempt))...)
		d.current, forecasts, asMeasured = d.goal.best(append(tried, d.current)...), nil, nil
		for _, t := range tried {
			forecasts = append(forecasts, forecastOf(t, d.goal.guard(t)))
		}
	}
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
		perStep := flat.plus(1/float64(steps), base, forecastOf(t, 0))
		if last := len(d.slopes) - 1; last >= 0 && d.slopes[last].v == v {
			d.slopes[last].up, d.slopes[last].reach = perStep, max(d.slopes[last].reach, trustedProbes*steps)
		} else {
			d.slopes = append(d.slopes, slope{v, perStep, perStep, trustedProbes * max(steps, -steps)})
		}
	}
}

// shifted takes trials on few runs to many, by the change from base to now of a policy near them.
func shifted(trials []*trial, base, now forecast) (forecasts []forecast) {
	for _, t := range trials {
		forecasts = append(forecasts, forecastOf(t, 0).plus(1, base, now))
	}
	return forecasts
}

// neighbours measures every move, and the pairs of moves that promise most by the sum of their effects.
func (d *descent) neighbours(ctx context.Context, level int, base, now forecast) (forecasts []forecast) {
	grid, movesTo := d.current.grid, map[space.Point]move{now.point: nil}
	measure := func(candidates []candidate) []forecast {
		return shifted(d.tryAll(ctx, level, candidates...), base, now)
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
			pairs = append(pairs, pair{i, i + j, a.cost + b.cost - now.cost + d.repair(worst)})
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

// repair is about what it costs to bring a load to its limit, or saves if gridded variables can use up its slack.
func (d *descent) repair(load float64) float64 {
	if len(d.slopes) == 0 || !d.goal.isSafe(d.current) {
		return steepPenalty * max(0, load)
	}
	return costPerLoad*max(load, -mendableLoad)/2 + costPerLoad*max(0, load)/2 + steepPenalty*max(0, load-mendableLoad)
}

// likeliest tunes each forecast, and gives the few untried policies that should beat the current one.
func (d *descent) likeliest(forecasts, asMeasured []forecast, slack float64, most int) (candidates []candidate) {
	toBeat := math.Inf(1)
	if d.goal.isSafe(d.current) {
		toBeat = d.current.cost - leastGain*float64(d.level)
	}
	for i, f := range forecasts {
		forecasts[i] = d.tune(f)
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

// tune moves the gridded variables to where the slopes make a forecast best, by a pattern search.
func (d *descent) tune(f forecast) forecast {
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
