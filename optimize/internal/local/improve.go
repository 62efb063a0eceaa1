package local

import (
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// task is a piece of work on one plan: a first guess, or its next tuning.
type task struct {
	plan space.DeliveryPlan
	run  func(context.Context) slid
	// reaches is the tuning that the plan has had afterwards.
	reaches finish
	// from and change, if set, are where a guess came from.
	from   *plan
	change space.PlanChange
}

// Improve tries the given points, then works on the most promising plan of all
// that the archive holds, until none is within the effort's margins.
func (s *Searcher) Improve(ctx context.Context, from []space.Point, e tuning.Effort) {
	s.catchUp()
	if e != s.effort {
		s.effort, s.finished = e, nil
	}
	// Until there is a cost to beat, no guess can be given up early.
	for len(from) > 0 && s.Leader == nil {
		first := min(len(from), 2)
		s.perform(ctx, s.freshGuesses(from[:first], e))
		from = from[first:]
	}
	s.perform(ctx, s.freshGuesses(from, e))

	expansions := e.Expansions
	if !s.Beats(s.Leader, s.finished) { // an earlier call has had the whole allowance for this leader
		expansions = 1 + e.Expansions/6
	}
	left := allowance{tunings: tuning.TuningsPerExpansion * expansions}
	for m := range mixes {
		left.expansions[m] = expansions
	}
	left.expansions[directUnused] *= 4 // each has two neighbours, not thirty
	for ctx.Err() == nil {
		tasks, more := s.nextTasks(e, &left)
		if !more {
			if tasks = s.finishLeader(e); tasks == nil {
				return
			}
		}
		s.perform(ctx, tasks)
	}
}

func (s *Searcher) freshGuesses(points []space.Point, e tuning.Effort) (tasks []task) {
	for _, p := range points {
		p = s.Clamp(p)
		tasks = append(tasks, task{plan: space.PlanOf(p), reaches: altitudeTuned, run: func(ctx context.Context) slid {
			return s.tuneGuess(ctx, p, usualTrend, s.toBeat()+max(e.Margin, e.MixMargin)+e.Patience*mostGain[altitudeTuned])
		}})
	}
	return tasks
}

// allowance is the work that one call of Improve has left.
type allowance struct {
	expansions [mixes]int
	tunings    int
}

// repeatsRival reports a hybrid in name only, which a pure rival makes needless.
func (s *Searcher) repeatsRival(pl *plan) bool { return s.Rival != nil && pl.best.Idle }

// bars gives, for each mix, the merit that a plan must reach to be of interest.
func (s *Searcher) bars(e tuning.Effort) (bars [mixes]float64) {
	for m := range bars {
		bars[m] = math.Inf(1)
	}
	for _, pl := range s.plans {
		if m := mixOf(pl.best); !s.repeatsRival(pl) {
			bars[m] = min(bars[m], pl.merit)
		}
	}
	toBeat := s.toBeat()
	if math.IsInf(toBeat, 1) {
		toBeat = slices.Min(bars[:])
	}
	for m, bestOfMix := range bars {
		bars[m] = max(toBeat+e.Margin, min(bestOfMix, toBeat+e.MixMargin))
	}
	return bars
}

// nextTasks is the next work on the few most promising plans. Their number does
// not follow the workers, so that the result does not.
func (s *Searcher) nextTasks(e tuning.Effort, left *allowance) (tasks []task, more bool) {
	bars := s.bars(e)
	canExpand := func(pl *plan) bool {
		m := mixOf(pl.best)
		return pl.merit < pl.expandedAt-tuning.MarkedlyBetter && pl.done >= reserveTuned && pl.merit <= bars[m] && left.expansions[m] > 0
	}
	canTune := func(pl *plan) bool {
		bar := bars[mixOf(pl.best)]
		if pl.done == reserveTuned { // the last gains matter only to a plan that might lead
			bar = min(bar, s.toBeat())
		}
		return pl.done < fullyTuned && pl.merit-e.Patience*s.mayGain(pl) <= bar && (left.tunings > 0 || pl.merit <= s.toBeat() && pl.best == s.Leader)
	}
	ranked := s.ranked(func(pl *plan) bool { return !s.repeatsRival(pl) && (canExpand(pl) || canTune(pl)) })
	guessed := map[space.DeliveryPlan]bool{}
	for _, pl := range ranked[:min(len(ranked), tuning.PlansAtOnce)] {
		m := mixOf(pl.best)
		switch {
		case pl.merit > ranked[0].merit+tuning.AlikePlans:
		case canExpand(pl):
			pl.expandedAt = pl.merit
			left.expansions[m]--
			// What these guesses find may leave the plans behind this one out of the running.
			return append(tasks, s.guesses(pl, bars[m], e, guessed)...), true
		default:
			left.tunings--
			guessed[space.PlanOf(pl.best.Point)] = true
			tasks = append(tasks, s.nextTuning(pl, bars[m], e))
		}
	}
	return tasks, len(ranked) > 0
}

func (s *Searcher) nextTuning(pl *plan, bar float64, e tuning.Effort) task {
	next := pl.done + 1
	return task{plan: space.PlanOf(pl.best.Point), reaches: next, run: func(ctx context.Context) slid {
		switch next {
		case altitudeTuned:
			return s.tuneGuess(ctx, pl.best.Point, s.trendNear(pl.best), bar+e.Patience*mostGain[next])
		case reserveTuned:
			return s.tuneParking(ctx, pl.best, reserveChanges, bar+e.Patience*s.mayGain(pl))
		default:
			return s.tuneParking(ctx, pl.best, parkingChanges, bar+e.Patience*s.mayGain(pl))
		}
	}}
}

// guesses are the tasks that try the plans next to one, but for those known well enough already.
func (s *Searcher) guesses(from *plan, bar float64, e tuning.Effort, guessed map[space.DeliveryPlan]bool) (tasks []task) {
	for _, change := range s.changesFrom(from) {
		guess := s.Changed(from.best.Point, change)
		key := space.PlanOf(guess)
		known := s.plans[key]
		if guessed[key] || known != nil && (known.merit <= from.merit || known.guessedFrom < from.merit+tuning.MarkedlyBetter) {
			continue
		}
		guessed[key] = true
		tasks = append(tasks, task{plan: key, reaches: altitudeTuned, from: from, change: change, run: func(ctx context.Context) slid {
			return s.tuneGuess(ctx, guess, from.trend.withError(tuning.ErrorOfOtherPlan), bar+e.Patience*mostGain[altitudeTuned])
		}})
	}
	return tasks
}

// perform runs tasks in parallel, and notes what they found.
func (s *Searcher) perform(ctx context.Context, tasks []task) {
	results := make([]slid, len(tasks))
	if do := func(i int) { results[i] = tasks[i].run(ctx) }; s.Perform != nil {
		s.Perform(len(tasks), do)
		s.catchUp()
	} else {
		parallel.For(ctx, s.workers, len(tasks), do)
		s.Sync()
	}
	for i, t := range tasks {
		pl := s.plans[t.plan]
		if pl == nil || results[i].Trial == nil {
			continue
		}
		pl.done = max(pl.done, t.reaches)
		if t.reaches > untuned {
			pl.trend = results[i].trend
		}
		if t.from != nil {
			pl.guessedFrom = t.from.merit
			if pl.merit < t.from.merit {
				pl.gainedBy = &t.change
			}
		}
	}
}
