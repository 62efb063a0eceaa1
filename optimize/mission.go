package optimize

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/driver"
	"github.com/orbitspare/orbitspare/optimize/internal/mission"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// Simulation names one simulation of a mission's search.
type Simulation struct {
	Policy    model.Policy `json:"policy"`
	Seed      uint64       `json:"seed"`
	Runs      int          `json:"runs"`
	MeansOnly bool         `json:"means_only"`
}

// SimulationCache is a [Cache] that also keeps the simulations of one mission
// scenario. It must be safe for concurrent use, and may forget.
type SimulationCache interface {
	Cache
	LoadSimulation(Simulation) (simulate.Result, bool)
	StoreSimulation(Simulation, simulate.Result)
}

func searchMission(ctx context.Context, problem Problem, settings Settings) (Result, error) {
	problem, err := problem.validated(settings)
	if err != nil {
		return Result{}, err
	}
	// What the simulator refuses of every policy is bad input, and no failure of a candidate.
	if err := simulate.Validate(problem.Scenario, model.Policy{}, simulate.Settings{}); err != nil {
		return Result{}, err
	}
	if err := fitsTheBudget(problem.Scenario, settings); err != nil {
		return Result{}, err
	}
	settings.Workers = cmp.Or(settings.Workers, runtime.GOMAXPROCS(0))
	r := newRun(problem, settings)
	var given [space.Count]bool
	for v, auto := range problem.Auto.flags() {
		given[v] = !*auto
	}
	explorer := mission.New(mission.Task{
		Scenario: problem.Scenario, Spaces: r.spaces, Wanted: problem.Strategy, Box: r.box, Given: given,
		Genetic: r.settings.genetic(), Simulate: r.simulate,
	})
	first := driver.Step{Name: "searching the steady state", Run: func(stage *driver.Stage) (ga.Stop, error) {
		stage.Sync()
		explorer.Starts = r.missionStarts(stage.Ctx)
		return "", nil
	}}
	if err := r.Run(ctx, explorer, append([]driver.Step{first}, explorer.Steps(!settings.NoPareto)...)); err != nil {
		return Result{}, err
	}
	return r.missionResult(explorer), nil
}

// fitsTheBudget refuses a mission so large that a step's first few policies would take many budgets,
// which is looked at only between batches. A budget under the usual one asks for a short search, not for this.
func fitsTheBudget(s model.Scenario, settings Settings) error {
	const leastRuns, operationsPerFailure = 32, 500
	failures := float64(s.Constellation.Planes) * float64(s.Constellation.SatsPerPlane) * float64(s.Mission.Years) * s.Central().Satellite.EquivalentRatePerYear()
	needed := math.Ceil(leastRuns * operationsPerFailure * failures / 1e9)
	if needed <= max(settings.Budget, DefaultSettings().Budget) {
		return nil
	}
	return &model.InputError{
		Key: "search.budget", Problem: fmt.Sprintf("is too small to simulate one policy, as each mission has about %.2g failures", failures),
		Cure: fmt.Sprintf("give %.0f or more and expect hours, or shorten mission.years, or search the steady state with --set mission=none", needed),
	}
}

// missionStarts are the problem's own, and the chain's best pure policies for a steady
// state in which satellites fail as often as they do in the mission.
func (r *run) missionStarts(ctx context.Context) []model.Policy {
	// They are only first guesses, so a short search on a coarse step will do.
	const budget, stepDays = 2, 2
	starts := slices.DeleteFunc(slices.Clone(r.problem.Starts), func(p model.Policy) bool { return !r.problem.Admits(p) })
	steady := Problem{Scenario: r.problem.Scenario.SteadyState(), Bounds: r.problem.Bounds, Auto: r.problem.Auto}
	satellite := &steady.Scenario.Satellite
	satellite.FailureRatePerYear, satellite.WeibullScaleYears, satellite.WeibullShape = mission.MeanFailureRatePerYear(r.problem.Scenario), 0, 0
	steady.Scenario.Solver = model.Solver{Method: model.Fast, Timing: model.Continuous, StepDays: stepDays}
	settings := Settings{
		Seed: r.settings.Seed, AltitudeStepKm: r.settings.AltitudeStepKm, Workers: r.settings.Workers, NoPareto: true,
		Restarts: 1, Budget: min(budget, r.settings.Budget), TimeLimit: r.settings.TimeLimit / 10,
	}
	for _, sp := range r.spaces {
		if steady.Strategy = sp.Strategy; sp.Strategy != model.Direct && sp.Strategy != model.Indirect {
			continue
		}
		// A steady state that the chain refuses only leaves the search without this start.
		if found, err := Search(ctx, steady, settings); err == nil && found.Best != nil {
			starts = append(starts, found.Best.Policy)
		}
	}
	return starts
}

func (r *run) simulate(ctx context.Context, p model.Policy, settings simulate.Settings) (simulate.Result, error) {
	if err := ctx.Err(); err != nil {
		return simulate.Result{}, err
	}
	name := Simulation{Policy: p, Seed: settings.Seed, Runs: settings.Runs, MeansOnly: settings.MeansOnly}
	cache, keeps := r.settings.Cache.(SimulationCache)
	if keeps {
		if simulated, known := cache.LoadSimulation(name); known {
			return simulated, nil
		}
	}
	simulated, err := simulate.Run(ctx, r.problem.Scenario, p, settings)
	if err == nil && simulated.Stopped == simulate.Interrupted {
		return simulate.Result{}, ctx.Err()
	}
	// A short simulation of many years is made again sooner than it is written and read.
	const leastEventsSavedAYear = 5_000
	if err == nil && keeps && simulated.Events >= leastEventsSavedAYear*int64(len(simulated.ByYear)) {
		cache.StoreSimulation(name, simulated)
	}
	return simulated, err
}
