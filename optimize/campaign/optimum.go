package campaign

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"time"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
	"github.com/orbitspare/orbitspare/scenarios"
)

// Goal is what [Optimize] is to find. The zero value asks for the best policy
// of any strategy, the Pareto front, and a recommendation that holds in simulation.
type Goal struct {
	// Strategy restricts the search; empty means all that the scenario offers.
	Strategy   model.Strategy
	NoPareto   bool
	NoSimulate bool
	// CertifyFor, if not zero, is the most time to spend on a certificate, over
	// all the runs that share Options.Dir.
	CertifyFor time.Duration
}

// Optimum is a search's result with the checks made on it. It survives a round
// trip through JSON.
type Optimum struct {
	Answer
	optimize.Result
	// Checked is the simulation of Best, and nil if there was none.
	*optimize.Checked
	// Verified is set by a verified search. If it found a policy, that policy
	// is Best, and the certificate's gap is its; Strategies remain the model's.
	Verified *Verification `json:"verified,omitempty"`
}

// Verification is what it took to find a policy that holds in simulation.
type Verification struct {
	// ModelOptimum is the cheapest policy by the model alone.
	ModelOptimum *model.Evaluation `json:"model_optimum"`
	// Premium is what the verified policy costs over ModelOptimum, as a share of the latter.
	Premium           float64 `json:"premium"`
	PoliciesSimulated int     `json:"policies_simulated"`
	// Reason is empty unless no policy held.
	Reason string `json:"reason,omitempty"`
}

// Feasible reports whether Best meets all that was asked of it.
func (o Optimum) Feasible() bool {
	return o.Best != nil && o.Best.Feasible && (o.Verified == nil || o.Verified.Reason == "")
}

// Optimize is [optimize.Search] with a checkpoint, followed by the checks that
// the goal and options ask for, and the answer. Cancelling ctx gives the best
// so far, with Stopped set to [optimize.Interrupted].
func Optimize(ctx context.Context, s scenarios.Scenario, goal Goal, options Options) (Optimum, error) {
	st := newStudy(s, options)
	run := optimizing{study: st, search: st.searchOf(s), goal: goal}
	run.problem.Strategy, run.settings.NoPareto = goal.Strategy, goal.NoPareto
	run.goal.NoSimulate = (goal.NoSimulate || st.NoSimulate) && !s.Model.HasMission()
	if st.Dir != "" {
		run.checkpoint = filepath.Join(st.Dir, proofsDir, st.name(run.search)+".gob")
	}
	journal := st.checkpointed(&run.search)

	err := run.take(ctx, run.steps(st.Verified), st.Progress)
	if ctx.Err() != nil {
		run.Stopped = optimize.Interrupted
		if run.held == nil && !run.goal.NoSimulate {
			run.held = &interrupted
		}
		// The interrupt is no error, but a failure to save on the way out is.
		if errors.Is(err, ctx.Err()) {
			err = nil
		}
		return run.answered(), errors.Join(err, journal.keep())
	}
	if err != nil {
		_ = journal.keep() // the first error says enough
		return run.Optimum, err
	}
	if s.Model.HasMission() {
		journal.finish()
	} else {
		journal.discard() // its search takes about a second
	}
	return run.answered(), nil
}

// optimizing is a call of Optimize under way.
type optimizing struct {
	Optimum
	search
	study *study
	goal  Goal
	// checkpoint is the file in which a proof keeps its open boxes. It outlasts the run, so that the proof can go on.
	checkpoint string
	// rivals are the pure strategies that a search of hybrids alone must also beat.
	rivals []optimize.StrategyResult
	held   *optimize.Verified
	// unchecked says why Best has no simulation, if it should have had one.
	unchecked []model.Caveat
}

// step is a part of Optimize. Its weight is a rough time, for the progress bar.
type step struct {
	weight float64
	do     func(context.Context) error
}

func (r *optimizing) steps(verified bool) []step {
	steps := []step{{1, r.find}}
	if r.goal.CertifyFor > 0 {
		steps = append(steps, step{20, r.certify})
	}
	steps = append(steps, step{0.01, r.findRivals})
	if verified || !r.goal.NoSimulate {
		steps = append(steps, step{r.simulationWeight(), r.hold})
	}
	if verified {
		steps = append(steps, step{0.05, r.verify})
	}
	if !r.goal.NoSimulate {
		steps = append(steps, step{0.05, r.check})
	}
	if s := r.problem.Scenario; s.IsUncertain() {
		steps = append(steps, step{0.3, r.foresee})
	} else if s.HasMission() {
		steps = append(steps, step{0.05, r.foresee})
	}
	return steps
}

// simulationWeight is the time that a recommendation takes, as a multiple of the search's.
func (s search) simulationWeight() float64 {
	if s.problem.Scenario.HasMission() {
		return 0.02 // the search has simulated already
	}
	return 1
}

func (r *optimizing) take(ctx context.Context, steps []step, report func(optimize.Progress)) error {
	var total, done float64
	for _, step := range steps {
		total += step.weight
	}
	for _, step := range steps {
		r.settings.Progress = stage(report, done/total, (done+step.weight)/total)
		if err := cmp.Or(step.do(ctx), ctx.Err()); err != nil {
			return err
		}
		done += step.weight
	}
	return nil
}

func (r *optimizing) find(ctx context.Context) (err error) {
	if r.Result, err = optimize.Search(ctx, r.problem, r.settings); err != nil {
		return err
	}
	return nothingEvaluated(r.Result)
}

func (r *optimizing) certify(ctx context.Context) error {
	certified, err := optimize.CertifyWithCheckpoint(ctx, r.problem, r.settings, r.Result, r.goal.CertifyFor, r.checkpoint)
	if err == nil {
		r.Result = certified
	}
	return err
}

// findRivals searches the pure strategy that a winning hybrid with an idle
// channel repeats, if that was not asked for. The solves are in the cache.
func (r *optimizing) findRivals(ctx context.Context) error {
	if r.goal.Strategy != model.Hybrid || r.Best == nil || r.Best.IdleChannel() == "" {
		return nil
	}
	pure, half := r.search, choice.Simplest(*r.Best)
	pure.problem.Strategy, pure.problem.Starts = half.Strategy(), []model.Policy{half}
	pure.settings.NoPareto, pure.settings.Progress = true, nil
	found, err := optimize.Search(ctx, pure.problem, pure.settings)
	if found.Best != nil {
		r.rivals = found.Strategies
	}
	return err
}

// contenders is the search's result, with any rivals.
func (r *optimizing) contenders() optimize.Result {
	found := r.Result
	found.Strategies = slices.Concat(r.rivals, found.Strategies)
	return found
}

func (r *optimizing) hold(ctx context.Context) error {
	all := r.search
	all.problem.Strategy = ""
	r.held = all.recommend(ctx, r.contenders())
	cheaper := metCheaper(r.Result, r.held)
	if cheaper == nil {
		return nil
	}
	r.Strategies[slices.IndexFunc(r.Strategies, func(s optimize.StrategyResult) bool { return s.Strategy == cheaper.Strategy })] =
		optimize.StrategyResult{Strategy: cheaper.Strategy, Best: cheaper}
	r.lead(cheaper)
	return nil
}

// verify makes the cheapest policy that holds the best. Unlike the
// recommendation, it must be feasible in the model, and of the strategy asked for.
func (r *optimizing) verify(ctx context.Context) error {
	if !r.Feasible() {
		return nil
	}
	verified, err := r.verified(ctx, r.Result, r.held)
	if err != nil {
		return err
	}
	r.held = better(r.held, &verified)
	r.Verified = &Verification{verified.ModelOptimum, verified.Premium, verified.Simulated, verified.Reason}
	if verified.Best == nil {
		return nil
	}
	r.lead(verified.Best)
	r.Checked = verified.Confirmation
	return nil
}

// lead makes a policy the best, on the front and in the certificate too.
func (r *optimizing) lead(best *model.Evaluation) {
	r.Best = best
	if r.Certificate != nil {
		r.Certificate = r.Certificate.For(r.Best.Cost.Total)
	}
	if !r.settings.NoPareto {
		r.Pareto = frontThrough(r.Pareto, *r.Best)
	}
}

// frontThrough puts the best policy on the front. It displaces the rows
// that it beats, and any that beats it in the model without having been confirmed.
func frontThrough(front []model.Evaluation, best model.Evaluation) []model.Evaluation {
	front = slices.DeleteFunc(slices.Clone(front), func(row model.Evaluation) bool {
		return cmp.Compare(row.Shortage, best.Shortage)*cmp.Compare(row.Objective(), best.Objective()) >= 0
	})
	at, _ := slices.BinarySearchFunc(front, best, func(a, b model.Evaluation) int { return cmp.Compare(a.Shortage, b.Shortage) })
	return slices.Insert(front, at, best)
}

// check simulates the best policy, unless that is the one recommended.
func (r *optimizing) check(ctx context.Context) error {
	if r.Checked != nil || r.Best == nil || !r.Best.Feasible {
		return nil
	}
	if r.held.Best != nil && r.held.Best.Policy == r.Best.Policy {
		r.Checked = r.held.Confirmation
		return nil
	}
	checked, err := optimize.Check(ctx, r.problem, r.settings, r.Result)
	switch {
	case err == nil:
		r.Checked = &checked
	case ctx.Err() == nil:
		// The search's answer stands without the check.
		r.unchecked = []model.Caveat{{Kind: "not_simulated", Text: "the best policy could not be simulated: " + err.Error()}}
	}
	return nil
}

func (r *optimizing) foresee(ctx context.Context) (err error) {
	r.Outlook, err = r.study.foresee(ctx, r.search, r.answered().Recommended)
	return err
}

// answered gives each policy that is shown its caveats, and the whole its answer.
func (r *optimizing) answered() Optimum {
	o := r.Optimum
	o.Answer = evidence{found: r.contenders(), held: r.held, search: &r.search}.answer()
	o.Outlook = r.Outlook
	o.Strategies = slices.Clone(o.Strategies)
	for i := range o.Strategies {
		o.Strategies[i].Best = r.shown(o.Strategies[i].Best)
	}
	if o.Best = r.shown(o.Best); o.Best != nil {
		o.Best.Caveats = append(o.Best.Caveats, r.unchecked...)
		o.Warnings = textsOf(o.Best.Caveats)
	}
	return o
}
