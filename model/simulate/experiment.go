package simulate

import (
	"context"
	"slices"

	"github.com/orbitspare/orbitspare/internal/parallel"
)

type experiment struct {
	settings Settings
	design   design
	summary  *summary
	// For percentiles, these have each mission of a batch: its years' figures, and its present value.
	years    [][yearFigures]float64
	presents []float64
}

// conduct decides whether to go on only between batches, whose sizes follow
// from the runs before them and not from the number of workers.
func (e *experiment) conduct(ctx context.Context) Stop {
	limited := ctx
	if e.settings.TimeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithTimeout(ctx, e.settings.TimeLimit)
		defer cancel()
	}
	batch := min(e.design.firstBatch, e.design.runs)
	if e.summary.hasDrag() {
		e.learnStay(limited, batch)
	}
	for {
		if !e.addRuns(limited, batch) {
			if ctx.Err() != nil {
				return Interrupted
			}
			return TimeLimit
		}
		needed, stop := e.runsNeeded()
		if e.settings.Progress != nil {
			e.settings.Progress(Progress{
				Done: min(1, float64(e.summary.runs)/float64(needed)), Years: e.summary.years(),
				Shortage: e.summary.shortageEstimate(newEstimator(float64(e.summary.runs))),
			})
		}
		if needed <= e.summary.runs {
			return stop
		}
		batch = min(needed-e.summary.runs, e.design.longestBatchRuns())
	}
}

// learnStay previews a part of the first batch, so that its years are billed
// with about the right fuel for drag. Means are billed afresh at the end.
func (e *experiment) learnStay(ctx context.Context, batch int) {
	const previewedOneIn = 8
	preview := experiment{settings: e.settings, design: e.design, summary: newSummary(e.summary.system, e.design.runDays, true)}
	preview.addRuns(ctx, 1+(batch-1)/previewedOneIn)
}

// runsNeeded foresees the number of runs at which the experiment ends, and why.
func (e *experiment) runsNeeded() (int, Stop) {
	if !e.settings.adaptive() {
		return e.design.runs, Completed
	}
	done := float64(e.summary.runs)
	imprecision := e.summary.imprecision(newEstimator(done), e.settings.Precision)
	if imprecision <= 1 {
		return e.summary.runs, Precise
	}
	// A margin shrinks with the root of the runs. A few more than that keep the
	// experiment from creeping up on its goal, and stopping on a lucky spread.
	forPrecision := done*imprecision*imprecision + float64(e.design.firstBatch/4)
	affordable := done * float64(e.settings.MaxEvents) / float64(e.summary.events)
	return int(min(forPrecision, affordable, float64(e.design.runs))), EventLimit
}

// addRuns reports whether all of them were done. If not, it keeps those before
// the first that is missing.
func (e *experiment) addRuns(ctx context.Context, count int) bool {
	before := e.summary.runs
	if e.summary.mission != nil {
		e.addMissions(ctx, count)
	} else {
		e.addSteadyRuns(ctx, count)
	}
	if e.summary.hasDrag() {
		e.summary.fuelForStay()
	}
	return e.summary.runs == before+count
}

func (e *experiment) addSteadyRuns(ctx context.Context, count int) {
	tallies := make([]*tally, count)
	parallel.For(ctx, e.settings.Workers, count, func(i int) {
		w := newWorld(e.summary.system)
		w.startSteady(e.settings.Seed, e.summary.runs+i)
		if w.measure(ctx, e.design.warmUpDays, e.design.runDays) == nil {
			measured := w.tally
			tallies[i] = &measured
		}
	})
	for _, t := range tallies {
		if t == nil {
			return
		}
		e.summary.add(t)
		e.summary.addPooled(t.missingDays, t.spending)
	}
}

// addMissions sums up each block of missions where it is simulated, and then
// each year over all blocks, so that little is left for one worker to do alone.
func (e *experiment) addMissions(ctx context.Context, count int) {
	s, size := e.summary, e.design.blockRuns
	before, length := s.runs, len(s.yearSpreads)
	if length > 0 {
		e.years, e.presents = slices.Grow(e.years[:0], count*length)[:count*length], slices.Grow(e.presents[:0], count)[:count]
	}
	blocks := make([]*summary, (count+size-1)/size)
	parallel.For(ctx, e.settings.Workers, len(blocks), func(i int) {
		w, block := newWorld(s.system), newSummary(s.system, s.runDays, s.meansOnly)
		years := make([]yearTally, len(block.byYear))
		for run := i * size; run < min(count, (i+1)*size); run++ {
			if w.startMission(e.settings.Seed, before+run); w.runMission(ctx, years) != nil {
				return
			}
			present := block.addMission(w, years)
			for year := range length {
				e.years[run*length+year], e.presents[run] = years[year].figures, present
			}
			if length > 0 && s.isPlan && before+run < lastingRuns {
				block.figures[lastingShare].add(w.lastingShare(s.lastingDays()))
			}
		}
		block.addPooled(w.missingDays, w.spending)
		blocks[i] = block
	})
	for _, block := range blocks {
		if block == nil {
			break
		}
		s.merge(block)
	}
	if length == 0 {
		return
	}
	for _, present := range e.presents[:s.runs-before] {
		s.presentSpread.add(present)
	}
	parallel.For(context.WithoutCancel(ctx), e.settings.Workers, length, func(year int) {
		spreads := s.yearSpreads[year] // a copy, as neighbours in memory would slow each other
		for run := range s.runs - before {
			spreads.add(&e.years[run*length+year], float64(s.planes*s.size))
		}
		s.yearSpreads[year] = spreads
	})
}

// lastingRuns is the number of missions that tell what is left at their end.
const lastingRuns = 256

func (sys *system) lastingDays() float64 { return lastingLives / sys.failuresPerDay }
