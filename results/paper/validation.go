// Package paper repeats the experiments of Han, Yoshikawa, Noro, Suda and Ho, and
// writes and draws each result beside the published one. [Validate] is their test
// of the model against simulation, and [Reproduce] is every table and figure.
package paper

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/scenarios"
)

// DefaultCases is the size of the paper's Latin hypercube.
const DefaultCases = 100

// Options are how an experiment is run. None of them changes its result.
type Options struct {
	// Dir is where progress is saved; running again with the same Dir resumes.
	// Empty means nowhere.
	Dir string
	// Workers is the number of goroutines that compute; zero means one for each CPU.
	Workers int
	// Progress, if set, is called from one goroutine at a time, with a few
	// words on what is being done and the share of the work that is done.
	Progress func(stage string, done float64)
}

func (o Options) report(stage string, done float64) {
	if o.Progress != nil {
		o.Progress(stage, done)
	}
}

// Design is the size of a validation. The zero value works.
type Design struct {
	// Cases is the size of the Latin hypercube; zero means [DefaultCases].
	Cases int `json:"cases"`
	// Years is the time simulated for each case. Zero means a fixed amount of
	// work, which is tens of thousands of years on the paper's constellation.
	Years float64 `json:"years,omitempty"`

	// modelOnly skips the simulations.
	modelOnly bool
}

// Validate returns every problem of the design, each as a [model.InputError].
func (d Design) Validate() error {
	problems := simulate.Settings{Years: d.Years}.Validate()
	if d.Cases < 0 || d.Cases > limits.ValidationCases {
		problems = errors.Join(problems, &model.InputError{
			Key: "--cases", Problem: fmt.Sprintf("is %d", d.Cases),
			Cure: fmt.Sprintf("give a number from 1 to the limit of %d", limits.ValidationCases),
		})
	}
	return problems
}

// Validation is the model against simulation, and against itself, on a Latin
// hypercube. It survives a round trip through JSON. All but Speed is the same
// for the same scenario, design and seed.
type Validation struct {
	Method model.Method `json:"method"`
	Timing model.Timing `json:"timing"`
	// Planned is the size of the hypercube. Cases has fewer if Interrupted.
	Planned     int       `json:"planned"`
	Interrupted bool      `json:"interrupted"`
	Screening   Screening `json:"screening"`

	// Errors is the paper's table: the model against simulation, on the cases
	// that pass its screening.
	Errors []ErrorRow `json:"errors"`
	// ContinuousErrors is the same under continuous timing, if Timing is another.
	ContinuousErrors []ErrorRow `json:"continuous_errors,omitempty"`
	// ScreenedErrors is the same on the cases that were screened out as starved.
	ScreenedErrors []ErrorRow `json:"screened_errors,omitempty"`
	// ApproxErrors is the method approx against full, on the cases that pass.
	ApproxErrors []ErrorRow `json:"approx_errors"`
	// ParkingChains is the distance between the laws of the event-based and
	// the stepped parking chain.
	ParkingChains Spread `json:"parking_chains"`
	// Worst is the case whose stock laws are farthest from the simulated ones.
	Worst *WorstCase `json:"worst,omitempty"`
	Cases []Case     `json:"cases"`

	Speed Speed `json:"speed"`
	// Caveats say how the scenario goes beyond the paper's model.
	Caveats []model.Caveat `json:"caveats,omitempty"`
}

// Screening counts the cases by what became of them.
type Screening struct {
	Kept int `json:"kept"`
	// RarelyIndirect is the part of Kept that is left out of the parking figures.
	RarelyIndirect int `json:"rarely_indirect"`
	Starved        int `json:"starved"`
	Failed         int `json:"failed"`
}

// Spread describes a set of errors. All are zero if there are no cases.
type Spread struct {
	Cases int     `json:"cases"`
	Mean  float64 `json:"mean"`
	P95   float64 `json:"p95"`
	Max   float64 `json:"max"`
}

// ErrorRow is the error in one figure, as a share: 0.01 is 1 % if Relative, and
// one point if not.
type ErrorRow struct {
	// Figure is the name that it has in an evaluation.
	Figure   string `json:"figure"`
	Relative bool   `json:"relative"`
	// Resolved restricts the row to the cases whose figure was simulated to within 1 %.
	Resolved bool `json:"resolved,omitempty"`
	Spread
	// Noise is the error that the simulation would show against an exact model.
	Noise *MeanAndP95 `json:"noise,omitempty"`
	// Outside counts the cases whose modelled figure is outside the simulation's
	// 95 % interval. An exact model has one in twenty.
	Outside   int         `json:"outside,omitempty"`
	Published *MeanAndP95 `json:"published,omitempty"`
}

// MarshalJSON writes Outside, even if it is 0, for each row that was simulated.
func (r ErrorRow) MarshalJSON() ([]byte, error) {
	type plain ErrorRow
	if r.Noise == nil {
		return json.Marshal(plain(r))
	}
	return json.Marshal(struct {
		plain
		Outside int `json:"outside"`
	}{plain(r), r.Outside})
}

// MeanAndP95 is the mean and the 95th percentile of a set of errors.
type MeanAndP95 struct {
	Mean float64 `json:"mean"`
	P95  float64 `json:"p95"`
}

// WorstCase holds the laws of one case, in the model and in simulation.
type WorstCase struct {
	Number    int           `json:"case"`
	Model     model.Laws    `json:"model"`
	Simulated simulate.Laws `json:"simulated"`
}

// Speed is the time that the methods took on the cases that pass the screening.
// It is measured, so it varies from run to run.
type Speed struct {
	Cases int `json:"cases"`
	// Each speed-up is the time of the method full over that of another.
	ApproxSpeedUp float64 `json:"approx_speed_up"`
	FastSpeedUp   float64 `json:"fast_speed_up"`
	// FullSeconds is the mean time of the method full.
	FullSeconds float64 `json:"full_seconds"`
}

// Validate runs the paper's validation on a scenario's constellation, with its
// method, timing and seed. A cancelled context gives the cases that were done,
// with Interrupted set, and a nil error.
func Validate(ctx context.Context, s scenarios.Scenario, design Design, options Options) (Validation, error) {
	if err := errors.Join(Validatable(s.Model), design.Validate()); err != nil {
		return Validation{}, err
	}
	samples := sampleCases(s, cmp.Or(design.Cases, DefaultCases))
	records := make([]*caseRecord, len(samples))

	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(cmp.Or(options.Workers, runtime.GOMAXPROCS(0)))
	var mutex sync.Mutex
	done := 0
	for i, sample := range samples {
		group.Go(func() error {
			record, err := remember(options.Dir, fmt.Sprintf("case-%d", sample.Number), func() (caseRecord, error) {
				return sample.run(groupCtx, design)
			})
			if err != nil {
				return err
			}
			mutex.Lock()
			defer mutex.Unlock()
			records[i], done = &record, done+1
			options.report(fmt.Sprintf("%d of %d cases", done, len(samples)), float64(done)/float64(len(samples)))
			return nil
		})
	}
	if err := group.Wait(); err != nil && !errors.Is(err, ctx.Err()) {
		return Validation{}, err
	}
	v := summarize(slices.DeleteFunc(records, func(r *caseRecord) bool { return r == nil }))
	v.Method, v.Timing, v.Caveats = s.Model.Solver.Method, s.Model.Solver.Timing, caveatsOf(s.Model)
	v.Planned, v.Interrupted = len(samples), done < len(samples)
	return v, nil
}
