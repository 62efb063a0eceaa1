package simulate

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
)

const (
	defaultPrecision = 0.01
	defaultMaxEvents = 500_000_000
	// fewestRuns is what an interval needs.
	fewestRuns = 2
)

// Settings is how long to simulate. The zero value works: with neither Years
// nor Runs, runs are added until Precision or MaxEvents is reached.
type Settings struct {
	Seed uint64
	// Years is the time to measure, over all runs; warm-ups come on top. A
	// mission has its own length, and refuses it.
	Years float64
	// Runs is the number of independent runs. Without Years, each lasts a few
	// hundred of the system's slowest cycles. With a mission, each is one mission.
	Runs int
	// Precision is the margin wanted on the shortage, as a share of its mean.
	// Where only availability has a limit, it is that on the time unavailable. A
	// mission's present value must be five times as precise. Zero means 0.01.
	Precision float64
	// MaxEvents bounds the work spent on Precision. Unlike a time limit it
	// gives the same result on every machine. Zero means 500 million.
	MaxEvents int64
	// TimeLimit ends any simulation early; zero means none.
	TimeLimit time.Duration
	// MeansOnly leaves out a mission's laws, percentiles and years, which take
	// as long as a small mission does. It is for ranking many policies. Where
	// a limit binds by year, the years stay, with their means and intervals.
	MeansOnly bool

	// Workers is the number of runs at once; zero means one for each CPU.
	// It never changes the result.
	Workers int
	// Progress, if set, is called from one goroutine at a time.
	Progress func(Progress)
}

// Progress is the state of a running simulation.
type Progress struct {
	// Done is an estimate of the share of the work that is done.
	Done     float64
	Years    float64
	Shortage Estimate
}

// Validate returns every problem of the settings, each as a [model.InputError].
func (s Settings) Validate() error {
	var problems []error
	within := func(key string, value, lowest, highest float64) {
		if value != 0 && (math.IsNaN(value) || value < lowest || value > highest) {
			problems = append(problems, &model.InputError{
				Key: key, Problem: fmt.Sprintf("is %g", value),
				Cure: fmt.Sprintf("give a number from %g to the limit of %g", lowest, highest),
			})
		}
	}
	within("--years", s.Years, fewestRuns, limits.SimulatedYears)
	within("--runs", float64(s.Runs), fewestRuns, limits.SimulatedRuns)
	within("--precision", s.Precision, 1e-9, 1)
	within("--max-events", float64(s.MaxEvents), 1, limits.SimulatedEvents)
	within("--time-limit", s.TimeLimit.Seconds(), 0, math.MaxInt32)
	within("--workers", float64(s.Workers), 1, limits.Workers)
	if len(problems) == 0 && s.Years != 0 && s.Years < float64(s.Runs) {
		problems = append(problems, &model.InputError{
			Key: "--years", Problem: fmt.Sprintf("%g is the total over all %d runs, which leaves each less than a year", s.Years, s.Runs),
			Cure: fmt.Sprintf("for %g years in each run give %g", s.Years, s.Years*float64(s.Runs)),
		})
	}
	return errors.Join(problems...)
}

// adaptive reports whether the length is left to Precision and MaxEvents.
func (s Settings) adaptive() bool { return s.Years == 0 && s.Runs == 0 }
