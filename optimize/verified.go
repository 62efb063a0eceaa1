package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/driver"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/verify"
)

// Verified is the outcome of [Verify] or [Recommend]. It survives a round trip through JSON.
type Verified struct {
	// Best is the cheapest policy found whose limits hold in simulation, with
	// 95 % confidence. If it is nil, Reason says why.
	Best *model.Evaluation `json:"best"`
	// Confirmation is the simulation of Best, on random streams that played no
	// part in choosing it.
	Confirmation *Checked `json:"confirmation,omitempty"`
	// ModelOptimum is the cheapest policy by the model alone.
	ModelOptimum *model.Evaluation `json:"model_optimum"`
	// Premium is what Best costs over ModelOptimum, as a share of the latter.
	Premium float64 `json:"premium"`
	// Simulated counts the policies that were simulated.
	Simulated int    `json:"policies_simulated"`
	Reason    string `json:"reason,omitempty"`
	// Undecided, if not nil, is notably cheaper than Best, and could be shown
	// neither to hold nor to fail.
	Undecided *model.Evaluation `json:"undecided,omitempty"`
	// ModelOptimumFails means that the model's pick was shown to break a limit.
	ModelOptimumFails bool `json:"model_optimum_fails,omitempty"`
	// Tolerates is the factor on the failure hazard at which Best's mean first breaks a
	// limit, up to [MostTolerated]. In a mission only [Recommend] measures it.
	// It is 0 for satellites that never fail, and only retire.
	Tolerates float64 `json:"tolerates,omitempty"`
}

// Verify finds the cheapest policy whose service limits hold both in the model
// and in simulation, starting from what [Search] found: from the best of
// problem.Strategy if that is set. docs/recommendation.md gives the method.
//
// Finding none is no error. A cancelled context gives its error.
func Verify(ctx context.Context, problem Problem, settings Settings, found Result) (Verified, error) {
	if problem.Scenario.HasMission() {
		return heldInMission(problem, found), ctx.Err()
	}
	return hold(ctx, problem, settings, found, verify.Task{FeasibleOnly: true, Simplify: problem.Strategy == ""})
}

// Recommend is [Verify] for the policy to take. That may break a limit slightly
// in the model, if it holds in simulation. And it is in its simplest form: a
// hybrid whose idle channel saves nothing gives way to its other half.
func Recommend(ctx context.Context, problem Problem, settings Settings, found Result) (Verified, error) {
	if problem.Scenario.HasMission() {
		return heldInMission(problem, found).withTolerance(ctx, problem, settings)
	}
	return hold(ctx, problem, settings, found, verify.Task{Simplify: true})
}

func hold(ctx context.Context, problem Problem, settings Settings, found Result, task verify.Task) (Verified, error) {
	leaders, evaluations := leadersOf(found, problem.Strategy), found.Evaluations
	task.Scenario, task.Seed, task.Workers = problem.Scenario, settings.Seed, settings.Workers
	task.Search = func(ctx context.Context, start model.Policy, scales archive.Scales, scope verify.Scope) ([]model.Evaluation, error) {
		quiet := settings
		quiet.NoPareto, quiet.Progress = true, nil
		again, err := Search(ctx, problem.searched(found).from(start, scales, scope), quiet)
		evaluations += again.Evaluations
		return again.contenders, err
	}
	task.Progress = func(stage string, done float64) {
		if settings.Progress != nil {
			settings.Progress(Progress{Stage: stage, Done: done, Evaluations: evaluations, BestMUSDPerDay: leastCost(leaders)})
		}
	}
	race, err := verify.Cheapest(ctx, task, leaders)
	if err != nil {
		return Verified{}, err
	}
	v := Verified{Simulated: len(race.Tried), Reason: "no policy meets the limits in the model"}
	if feasible := slices.DeleteFunc(slices.Clone(race.Pool), func(e model.Evaluation) bool { return !e.Feasible }); len(feasible) > 0 {
		v.ModelOptimum = new(slices.MinFunc(feasible, func(a, b model.Evaluation) int { return cmp.Compare(a.Objective(), b.Objective()) }))
		if t := race.TrialOf(feasible[0].Policy); t != nil {
			v.ModelOptimumFails = t.Fails()
		}
		if i := slices.IndexFunc(race.Tried, func(t *driver.Trial) bool { return t.Feasible }); i >= 0 && race.Confirmed == nil {
			v.Reason = whyNotHeld(race.Tried[i], len(race.Tried))
		}
	} else if len(leaders) > 0 {
		v.ModelOptimum = &leaders[0]
	}
	if pick := race.Confirmed; pick != nil {
		v.Best, v.Undecided, v.Reason = &pick.Evaluation, race.Undecided(), ""
		v.Confirmation = &Checked{Simulated: pick.Simulated, Verdict: Judge(*v.Best, pick.Simulated)}
		if optimum := v.ModelOptimum.Cost.Total; optimum > 0 {
			v.Premium = v.Best.Cost.Total/optimum - 1
		}
	}
	return v.withTolerance(ctx, problem, settings)
}

func (v Verified) withTolerance(ctx context.Context, problem Problem, settings Settings) (_ Verified, err error) {
	if v.Best != nil {
		v.Tolerates, err = tolerance(ctx, problem.Scenario, settings, *v.Best, v.Confirmation.Simulated)
	}
	return v, cmp.Or(ctx.Err(), err)
}

// leadersOf is the best policy of each strategy, or of the one named, with the search's best first.
func leadersOf(found Result, only model.Strategy) []model.Evaluation {
	var leaders []model.Evaluation
	add := func(e *model.Evaluation) {
		if e != nil && (only == "" || e.Strategy == only) && !slices.ContainsFunc(leaders, func(l model.Evaluation) bool { return l.Strategy == e.Strategy }) {
			leaders = append(leaders, *e)
		}
	}
	add(found.Best)
	for _, strategy := range found.Strategies {
		add(strategy.Best)
	}
	return leaders
}

func leastCost(leaders []model.Evaluation) float64 {
	least := math.Inf(1)
	for _, e := range leaders {
		if e.Feasible {
			least = min(least, e.Cost.Total)
		}
	}
	return least
}

// from is the problem of searching again from a policy, under scaled limits.
func (p Problem) from(start model.Policy, scales archive.Scales, scope verify.Scope) Problem {
	p.Strategy, p.Starts, p.scales, p.fromStartsOnly = start.Strategy(), []model.Policy{start}, scales, scope != verify.Everywhere
	if scope == verify.AltitudeOnly {
		return p.fixedAt(start)
	}
	return p
}

// fixedAt leaves only a policy's altitude free.
func (p Problem) fixedAt(policy model.Policy) Problem {
	box, values := p.Bounds.box(), space.ValuesOf(policy)
	for _, v := range space.VariablesOf(p.Scenario, policy.Strategy()) {
		if v != space.Altitude {
			box.Low[v], box.High[v], *p.Auto.flags()[v] = values[v], values[v], false
		}
	}
	p.Bounds = boundsOf(box)
	return p
}
