package optimize

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/driver"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// Search finds the cheapest feasible policy and the Pareto front. In a mission
// it searches on the simulator, for the least present value, and confirms the
// best of each strategy.
//
// Finding nothing feasible is no error: Result.Best is then the nearest policy.
// Nor is a context that ends: the result is the best so far. The error is for
// bad input, and is made of [model.InputError] values.
func Search(ctx context.Context, problem Problem, settings Settings) (Result, error) {
	if problem.Scenario.HasMission() {
		return searchMission(ctx, problem, settings)
	}
	s, err := newSearch(problem, settings)
	if err != nil {
		return Result{}, err
	}
	var steps, fronts []driver.Step
	for _, a := range s.archives {
		weight := tuning.StepWeights[a.Strategy]
		steps = append(steps, driver.Step{Name: "searching " + string(a.Strategy), Strategy: a.Strategy, Weight: weight, Timing: driver.Shared, Run: s.minimize})
		if !s.settings.NoPareto && s.Wants(a.Strategy) {
			fronts = append(fronts, driver.Step{Name: "tracing the " + string(a.Strategy) + " front", Strategy: a.Strategy, Weight: weight, Run: s.traceFront})
		}
	}
	if err := s.Run(ctx, s, append(steps, fronts...)); err != nil {
		return Result{}, err
	}
	return s.result(), nil
}

// minimize searches one strategy.
func (s *search) minimize(running *driver.Stage) (ga.Stop, error) {
	st := s.stageOf(running)
	searcher := st.searcher(s.goal)
	stop, err := st.breed(searcher)
	st.solveFinalists(searcher)
	box := st.archive.Within(s.box)
	s.exhausted[st.Strategy] = stop == ga.Exhausted && box.Low == st.archive.Low && box.High == st.archive.High
	return stop, err
}

// explored is the archive in which a strategy is searched: its estimates, if it has them.
func (s *search) explored(a *archive.Archive) *archive.Archive {
	return cmp.Or(s.estimates[a.Strategy], a)
}

func (s *search) archiveOf(strategy model.Strategy) *archive.Archive {
	if i := slices.IndexFunc(s.archives, func(a *archive.Archive) bool { return a.Strategy == strategy }); i >= 0 {
		return s.archives[i]
	}
	return nil
}

// search is the exact explorer: one call of Search or Certify on a steady state.
type search struct {
	*run
	goal archive.Goal
	// archives hold what is reported: trials at the scenario's own step.
	archives []*archive.Archive
	// estimates stand in for the archives whose solves are slow.
	estimates map[model.Strategy]*archive.Archive
	// exhausted marks the strategies that have no policy left to try.
	exhausted map[model.Strategy]bool
}

func newSearch(problem Problem, settings Settings) (*search, error) {
	problem, err := problem.validated(settings)
	if err != nil {
		return nil, err
	}
	settings.NoPareto = settings.NoPareto || problem.fromStartsOnly
	s := &search{
		run: newRun(problem, settings), goal: archive.Goal{ShortageLimit: problem.Scenario.Limits.Shortage * problem.scales.Of(model.ShortageLimit)},
		estimates: map[model.Strategy]*archive.Archive{}, exhausted: map[model.Strategy]bool{},
	}
	for _, sp := range s.spaces {
		a := archive.New(sp, settings.Cache, problem.scales)
		s.archives, s.estimates[a.Strategy] = append(s.archives, a), a.Estimates()
	}
	return s, nil
}

// Policies counts those that were priced.
func (s *search) Policies() (count int) {
	for _, a := range s.archives {
		count += s.explored(a).Tried()
	}
	return count
}

// Operations is the work of all solves.
func (s *search) Operations() (sum int64) {
	for _, a := range s.archives {
		sum += s.explored(a).Spent()
	}
	return sum
}

// validated has the bounds filled in, which takes a valid scenario.
func (p Problem) validated(settings Settings) (Problem, error) {
	if err := errors.Join(p.Scenario.Validate(), settings.Validate()); err != nil {
		return p, err
	}
	p = p.withBounds()
	return p, errors.Join(p.Bounds.Validate(), p.validateStrategy())
}

func (p Problem) validateStrategy() error {
	switch {
	case p.Strategy == "" || p.Scenario.Offers(p.Strategy):
		return nil
	case p.Strategy == model.Spares:
		return &model.InputError{
			Key: "--strategy", Problem: "spares never launches again, so it has no steady state", Cure: "add a [mission] table, or choose another strategy",
		}
	case p.Strategy == model.Planned && !p.Scenario.PlansAhead():
		cure := "set mission.plan_ahead = true, or choose another strategy"
		if !p.Scenario.HasMission() {
			cure = "add a [mission] table with plan_ahead = true, or choose another strategy"
		}
		return &model.InputError{Key: "--strategy", Problem: "planned orders ahead, which this scenario does not", Cure: cure}
	case slices.Contains(p.Scenario.Strategies(), p.Strategy):
		return &model.InputError{
			Key: "--strategy", Problem: fmt.Sprintf("the scenario lacks a launcher that the %s strategy needs", p.Strategy),
			Cure: "add the [direct] or [indirect] table, or choose the other strategy",
		}
	default:
		return &model.InputError{Key: "--strategy", Problem: fmt.Sprintf("%q is not a strategy", p.Strategy), Cure: "give direct, indirect or hybrid, or in a mission spares or planned"}
	}
}

func (s Settings) withDefaults() Settings {
	d := DefaultSettings()
	s.Population, s.Generations = cmp.Or(s.Population, d.Population), cmp.Or(s.Generations, d.Generations)
	s.Stagnation, s.Restarts = cmp.Or(s.Stagnation, d.Stagnation), cmp.Or(s.Restarts, d.Restarts)
	s.CrossoverRate, s.MutationRate = cmp.Or(s.CrossoverRate, d.CrossoverRate), cmp.Or(s.MutationRate, d.MutationRate)
	s.PenaltyWeight, s.AltitudeStepKm = cmp.Or(s.PenaltyWeight, d.PenaltyWeight), cmp.Or(s.AltitudeStepKm, d.AltitudeStepKm)
	s.Budget = cmp.Or(s.Budget, d.Budget)
	return s
}

func firstLine(err error) string {
	line, _, _ := strings.Cut(err.Error(), "\n")
	return line
}
