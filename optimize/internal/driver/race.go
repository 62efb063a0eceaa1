package driver

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// Race finds the cheapest policy of a pool whose limits hold in simulation. It is
// a sequential feasibility check: cheapest first, each policy is simulated for
// longer and longer, until it passes, fails, or has had what its saving is worth.
type Race struct {
	Seed uint64
	// Unit is the size of a policy's first simulation, in the measure that Simulate takes, and Longest that of its last.
	Unit, Longest int64
	// LeastConfirmation is the size that the figures of an answer need.
	LeastConfirmation int64
	// Simulate gives an error, never a result that was cut short. Only a final one is shown.
	Simulate func(ctx context.Context, p model.Policy, seed uint64, size int64, final bool) (simulate.Result, error)
	// Rank orders the pool; less is better.
	Rank func(model.Evaluation) float64

	// The rest may be nil. Forms gives the policies to race in the place of one.
	Forms func(context.Context, model.Evaluation) []model.Evaluation
	// Flies judges, by so many margins, the limits on launches that rest on a simulation.
	Flies func(p model.Policy, simulated simulate.Result, margins float64) bool
	// Missed and Refuted may add to the pool: the policy has not passed the race, or its confirmation.
	Missed, Refuted func(context.Context, *Trial) error

	// Pool holds the candidates, by rank, and Tried those that have a trial, in order.
	Pool  []model.Evaluation
	Tried []*Trial
	// Confirmed is the outcome of [Confirm], or nil.
	Confirmed *Trial
}

// Admit adds to the pool the candidates that are not in it.
func (r *Race) Admit(candidates ...model.Evaluation) {
	known := map[model.Policy]bool{}
	for _, e := range r.Pool {
		known[e.Policy] = true
	}
	for _, e := range candidates {
		if !known[e.Policy] {
			r.Pool, known[e.Policy] = append(r.Pool, e), true
		}
	}
	slices.SortStableFunc(r.Pool, func(a, b model.Evaluation) int { return cmp.Compare(r.Rank(a), r.Rank(b)) })
}

// Leader is the cheapest trial that has passed, or nil.
func (r *Race) Leader() (best *Trial) {
	for _, t := range r.Tried {
		if t.Passed && (best == nil || r.Rank(t.Evaluation) < r.Rank(best.Evaluation)) {
			best = t
		}
	}
	return best
}

// Saving is the share that a policy would save on the leader, and +Inf without one.
func (r *Race) Saving(e model.Evaluation) float64 {
	switch leader := r.Leader(); {
	case leader == nil:
		return math.Inf(1)
	case r.Rank(leader.Evaluation) == 0:
		return 0
	default:
		return 1 - r.Rank(e)/r.Rank(leader.Evaluation)
	}
}

// worth is the size of simulation to spend on a policy that would save this share of the cost.
func (r *Race) worth(saving float64) int64 {
	switch {
	case saving < tuning.SlightSaving:
		return tuning.UsualUnits * r.Unit
	case saving < tuning.LargeSaving:
		return tuning.Growth * tuning.UsualUnits * r.Unit
	default:
		return tuning.Growth * tuning.Growth * tuning.UsualUnits * r.Unit
	}
}

// WorthATrial is false for a policy that saves nothing, or little where trials have proved long.
func (r *Race) WorthATrial(e model.Evaluation) bool {
	saving := r.Saving(e)
	return saving >= tuning.NotableSaving || saving > 0 && r.Leader().size <= tuning.Growth*tuning.UsualUnits*r.Unit
}

// SpentUnits is the work of a strategy's trials.
func (r *Race) SpentUnits(strategy model.Strategy) (units float64) {
	for _, t := range r.Tried {
		if t.Strategy == strategy {
			units += float64(t.spent) / float64(r.Unit)
		}
	}
	return units
}

// Run gives each policy that may beat the leader its trial. Where a miss can lead to
// a safer policy, all first get a usual one: that may leave a long one little to save.
func (r *Race) Run(ctx context.Context) error {
	if r.Missed != nil {
		if err := r.lap(ctx, 0); err != nil {
			return err
		}
	}
	return r.lap(ctx, math.Inf(1))
}

// lap goes once through the pool, and credits no policy with more than a given saving.
func (r *Race) lap(ctx context.Context, mostSaving float64) error {
	seen := map[model.Policy]bool{}
	for {
		// The pool grows on the way.
		i := slices.IndexFunc(r.Pool, func(e model.Evaluation) bool { return !seen[e.Policy] })
		if i < 0 || r.Saving(r.Pool[i]) <= 0 || ctx.Err() != nil {
			return ctx.Err()
		}
		seen[r.Pool[i].Policy] = true
		forms := []model.Evaluation{r.Pool[i]}
		if r.Forms != nil {
			forms = r.Forms(ctx, r.Pool[i])
		}
		for _, e := range forms {
			saving := r.Saving(e)
			if !r.WorthATrial(e) || r.SpentUnits(e.Strategy) > tuning.RaceUnits || r.hopeless(e, saving) {
				continue
			}
			t, err := r.Try(ctx, e, min(saving, mostSaving))
			if err == nil && !t.Passed && r.Missed != nil {
				err = r.Missed(ctx, t)
			}
			if err != nil {
				return err
			}
		}
	}
}

// hopeless reports whether earlier trials show that a policy is not worth one of its own.
func (r *Race) hopeless(e model.Evaluation, saving float64) bool {
	limits := quantity.Readings(&e, nil)
	against, hopeful := 0, false
	for _, t := range r.Tried {
		if t.Strategy != e.Strategy && KinOf(t.Evaluation) != KinOf(e) || t.Policy == e.Policy {
			continue
		}
		switch {
		case t.mayPass(limits, max(t.size, t.depth(r.worth(saving)))):
			hopeful = true
		case KinOf(t.Evaluation) == KinOf(e):
			return true
		default:
			against++
		}
	}
	// One that its explorer has over a limit needs a witness in its favour, or much to gain.
	return !e.Feasible && !hopeful && (against >= tuning.Witnesses || saving < tuning.NotableSaving)
}

// KinOf is the same for policies that share a bias: they differ in altitude, or in a channel that all but never acts.
func KinOf(e model.Evaluation) model.Policy {
	kin := e.Policy
	if math.Min(e.DirectShare, 1-e.DirectShare) < tuning.KinShare {
		kin = choice.Simplest(e)
	}
	kin.Parking.AltitudeKm = 0
	return kin
}

// Undecided is the cheapest policy that would save notably on the leader, and
// that may well hold by all that is known. It may be nil.
func (r *Race) Undecided() (cheapest *model.Evaluation) {
	for _, t := range r.Tried {
		mayHold := t.Feasible && !t.Passed && (!t.Simulated.WarmedUp() || t.within(0))
		if mayHold && r.Saving(t.Evaluation) > tuning.NotableSaving && (cheapest == nil || t.Objective() < cheapest.Objective()) {
			cheapest = &t.Evaluation
		}
	}
	return cheapest
}
