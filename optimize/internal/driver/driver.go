// Package driver runs both searches: the exact one of a steady state, and the
// noisy one of a mission. An explorer only proposes policies. The driver decides
// which strategies it works on and for how long, reports the progress, races
// what was proposed, and confirms the winner.
package driver

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// Driver runs one search.
type Driver struct {
	// Wanted is the strategy to report, or empty for all.
	Wanted model.Strategy
	// BudgetOperations ends each step, and TimeLimit, unless zero, all of them.
	BudgetOperations float64
	TimeLimit        time.Duration
	// Progress, if set, is called from one goroutine at a time.
	Progress func(Progress)

	// Stopped is the gravest reason for which a step ended.
	Stopped ga.Stop
	// History has an entry for each new best policy of a strategy that is wanted.
	History []Improvement
	// Barred gives the reason for each strategy that has no policy to try.
	Barred map[model.Strategy]error

	work Work
	done float64
}

// Work counts what an explorer has done. It is asked only while nothing is being evaluated.
type Work interface {
	Policies() int
	Operations() int64
}

// Progress is the state of a running search.
type Progress struct {
	Stage    string
	Done     float64
	Policies int
	// Best has infinite costs while no policy is feasible.
	Best Improvement
}

// Improvement is a feasible policy that is cheaper than any of its strategy before it.
type Improvement struct {
	Strategy                     model.Strategy
	Evaluations                  int
	TotalMUSDPerDay, PresentMUSD float64
}

func (i Improvement) costsNoMoreThan(other Improvement) bool {
	return i.PresentMUSD < other.PresentMUSD || i.PresentMUSD == other.PresentMUSD && i.TotalMUSDPerDay <= other.TotalMUSDPerDay
}

// Wants reports whether a strategy was asked for.
func (d *Driver) Wants(strategy model.Strategy) bool { return d.Wanted == "" || d.Wanted == strategy }

// Spaces has one for each strategy to search, the simpler first. They include
// those from whose winners the wanted strategy starts, unless it is to go alone.
func (d *Driver) Spaces(s model.Scenario, alone bool, spaceOf func(model.Strategy) (*space.Space, error)) (spaces []*space.Space) {
	d.Barred = map[model.Strategy]error{}
	for _, strategy := range []model.Strategy{model.Spares, model.Direct, model.Indirect, model.Hybrid, model.Planned} {
		isAStart := !alone && (strategy == model.Spares || d.Wanted == model.Hybrid && strategy != model.Planned || d.Wanted == model.Planned && strategy != model.Hybrid)
		if !s.Offers(strategy) || !d.Wants(strategy) && !isAStart {
			continue
		}
		if sp, err := spaceOf(strategy); err != nil {
			d.Barred[strategy] = err
		} else {
			spaces = append(spaces, sp)
		}
	}
	return spaces
}

// Step is a part of a search, with a budget of its own.
type Step struct {
	Name string
	// Strategy is empty for a step that serves them all.
	Strategy model.Strategy
	// Weight is the step's rough time, next to the others'.
	Weight float64
	Timing Timing
	// Run may give the reason for which it ended. Its error is for bad input.
	Run func(*Stage) (ga.Stop, error)
}

// Timing is how a step stands to the time limit.
type Timing int

// The timings.
const (
	// UntilLimit may take all the time that is left.
	UntilLimit Timing = iota
	// Shared takes an equal share with the Shared steps after it, so that each gets its turn.
	Shared
	// Always runs even if the time is up, for what it does under [Stage.PastLimit].
	Always
)

// OverBudget says that a step spent [Driver.BudgetOperations].
const OverBudget ga.Stop = "budget"

var (
	errTimeLimit = errors.New("driver: time limit")
	errBudget    = errors.New("driver: budget spent")
)

// Run takes the steps in turn. A context that ends is no error.
func (d *Driver) Run(ctx context.Context, work Work, steps []Step) error {
	d.work, d.Stopped = work, ga.Exhausted
	deadline := time.Now().Add(d.TimeLimit)
	total, before, sharing := 0.0, 0.0, 0
	for _, step := range steps {
		if total += step.Weight; step.Timing == Shared {
			sharing++
		}
	}
	for _, step := range steps {
		timed, cancel := ctx, func() {}
		if left := time.Until(deadline); d.TimeLimit > 0 {
			if step.Timing == Shared {
				left, sharing = left/time.Duration(sharing), sharing-1
			}
			timed, cancel = context.WithTimeoutCause(ctx, left, errTimeLimit)
		}
		err := d.take(timed, &Stage{Step: step, PastLimit: ctx, driver: d, from: before / total, span: step.Weight / total})
		if cancel(); err != nil {
			return err
		}
		before += step.Weight
	}
	if ctx.Err() != nil {
		d.Stopped = ga.Interrupted
	}
	return nil
}

func (d *Driver) take(ctx context.Context, stage *Stage) (err error) {
	stage.PastBudget, stage.operationsBefore = ctx, d.work.Operations()
	stage.Ctx, stage.end = context.WithCancelCause(ctx)
	defer stage.end(nil)
	var stop ga.Stop
	if ctx.Err() == nil || stage.Timing == Always && stage.PastLimit.Err() == nil {
		stop, err = stage.Run(stage)
	}
	if errors.Is(context.Cause(ctx), errTimeLimit) {
		stop = ga.TimeLimit
	} else if errors.Is(context.Cause(stage.Ctx), errBudget) {
		stop = OverBudget
	}
	byGravity := []ga.Stop{ga.Exhausted, ga.Stagnated, ga.Generations, OverBudget, ga.TimeLimit}
	if (stage.Strategy == "" || d.Wants(stage.Strategy)) && slices.Index(byGravity, stop) > slices.Index(byGravity, d.Stopped) {
		d.Stopped = stop
	}
	return err
}

// Stage is a step that is running.
type Stage struct {
	Step
	// Ctx ends when the step's budget or time is spent, PastBudget when its time is, and PastLimit only with the search.
	Ctx, PastBudget, PastLimit context.Context

	driver           *Driver
	end              context.CancelCauseFunc
	from, span       float64 // its part of the whole search's progress
	operationsBefore int64
}

// Operations is the work of this stage so far.
func (s *Stage) Operations() float64 { return float64(s.driver.work.Operations() - s.operationsBefore) }

// Advance takes the share of the stage that is done.
func (s *Stage) Advance(done float64) {
	s.driver.done = max(s.driver.done, min(1, s.from+min(done, 1)*s.span))
}

// Offer takes a feasible policy's costs, for the history. A steady state has no present value.
func (s *Stage) Offer(strategy model.Strategy, musdPerDay, presentMUSD float64) {
	d, offered := s.driver, Improvement{Strategy: strategy, TotalMUSDPerDay: musdPerDay, PresentMUSD: presentMUSD}
	if d.Wants(strategy) && !slices.ContainsFunc(d.History, func(i Improvement) bool { return i.Strategy == strategy && i.costsNoMoreThan(offered) }) {
		offered.Evaluations = d.work.Policies()
		d.History = append(d.History, offered)
	}
}

// Sync checks the budget and reports the progress. An explorer calls it only while
// nothing is being evaluated, so that a budget ends at the same place whatever the workers.
func (s *Stage) Sync() {
	d := s.driver
	spent := s.Operations() / d.BudgetOperations
	if s.Advance(spent); spent >= 1 {
		s.end(errBudget)
	}
	if d.Progress == nil {
		return
	}
	best := Improvement{TotalMUSDPerDay: math.Inf(1), PresentMUSD: math.Inf(1)}
	for _, i := range d.History {
		if !best.costsNoMoreThan(i) {
			best = i
		}
	}
	d.Progress(Progress{Stage: s.Name, Done: d.done, Policies: d.work.Policies(), Best: best})
}
