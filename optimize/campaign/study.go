package campaign

import (
	"cmp"
	"runtime"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/scenarios"
)

// Options is how to run a study. The zero value works.
type Options struct {
	// Dir is where progress is saved; empty means nowhere. A study that is run
	// again with the same Dir goes on where it was, to the same result. Any
	// number of processes may share one Dir.
	Dir string
	// Workers is the number of solves at once; zero means the scenario's
	// setting, or else one for each CPU. It never changes the result.
	Workers int
	// Verified takes only policies whose limits hold in simulation.
	Verified bool
	// NoSimulate makes [Compare] recommend the model's pick. A sweep that is not
	// Verified always does.
	NoSimulate bool
	// FixedBounds keeps each automatic bound where it starts, as if it had been given.
	FixedBounds bool
	// Progress, if set, is called from one goroutine at a time. Done is a share
	// of the work that was left when the call began.
	Progress func(optimize.Progress)
	// Warn, if set, is told at once when a search under way cannot save its progress, as on a
	// full disk. The search goes on, and [Compare] then gives its result in place of that error.
	// It may be called from any goroutine.
	Warn func(error)
}

// study is what the searches of one call share.
type study struct {
	Options
	scenario scenarios.Scenario
	solves   *solves
	families map[model.Dynamics]int
}

func newStudy(s scenarios.Scenario, options Options) *study {
	options.Workers = cmp.Or(options.Workers, s.Search.Workers, runtime.GOMAXPROCS(0))
	return &study{Options: options, scenario: s, solves: newSolves(), families: map[model.Dynamics]int{}}
}

// search is one call of the optimizer.
type search struct {
	problem  optimize.Problem
	settings optimize.Settings
	// family is shared by the searches that can use each other's solves.
	family int
}

func (st *study) searchOf(s scenarios.Scenario) search {
	dynamics := s.Model.Dynamics()
	family, known := st.families[dynamics]
	if !known {
		family = len(st.families)
		st.families[dynamics] = family
	}
	settings := s.Search
	settings.Workers = st.Workers
	problem := s.Problem()
	if st.FixedBounds {
		problem.Auto = optimize.AutoBounds{}
	}
	return search{problem, settings, family}
}

// stage passes on the progress of one part of a job, which takes the job's
// Done from one share to another.
func stage(report func(optimize.Progress), from, to float64) func(optimize.Progress) {
	if report == nil {
		return nil
	}
	return func(p optimize.Progress) {
		p.Done = from + (to-from)*p.Done
		report(p)
	}
}
