// Package fit turns a fleet's record into scenario keys: early losses, a random
// failure rate with good and bad years, wear-out if the record shows any, and a
// range for what it leaves open. docs/fleet.md gives the method.
package fit

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// Options says what to fit, and how.
type Options struct {
	// Until is the record's last day. Later launches and ends are left out.
	Until time.Time
	// Base, unless nil, is the scenario that the keys are for. Its retirement
	// is kept, and so is its wear-out where the record cannot tell.
	Base *model.Scenario
	Seed uint64
	// Workers is the number of CPUs to use, or 0 for all. It never changes the result.
	Workers int
	// Progress, if set, is told the share of the work that is done, by one goroutine at a time.
	Progress func(done float64)
}

func (o Options) base() model.Scenario {
	if o.Base == nil {
		return model.Scenario{}
	}
	return *o.Base
}

// Result is what a record shows.
type Result struct {
	Until string `json:"until"`
	Seed  uint64 `json:"seed"`
	// HasBase means that the keys were fitted for a scenario.
	HasBase bool `json:"has_base"`
	// Satellites were launched by then. Ended counts all that have stopped, and Retired those of them that were chosen to.
	Satellites     int     `json:"satellites"`
	Ended          int     `json:"ended"`
	Retired        int     `json:"retired"`
	SatelliteYears float64 `json:"satellite_years"`
	OldestYears    float64 `json:"oldest_years"`

	// Keys and Uncertain are what [Result.TOML] sets.
	Keys      Keys   `json:"keys"`
	Uncertain Ranges `json:"uncertain"`
	// Estimates has every fitted key, with a range even where the scenario gets one value.
	Estimates []Estimate `json:"estimates"`
	WearOut   WearOut    `json:"wear_out"`
	// SpreadShown means that the record has moved or narrowed the range of the yearly spread from what other fleets suggest.
	SpreadShown bool `json:"spread_shown"`
	// Kept lists the base's keys of life that stay as they are.
	Kept []string `json:"kept"`
	// Weibull is nil if the likelihood has no maximum.
	Weibull *Weibull `json:"weibull"`

	Forecast []Forecast `json:"forecast"`
	Backtest []Trial    `json:"backtest"`
	// PoorBacktest means that a band that is right 9 times in 10 would seldom have missed so often.
	PoorBacktest bool `json:"poor_backtest"`

	// Survival is the record's Kaplan-Meier curve, and FittedSurvival that of the fitted keys, with its 90 % band.
	Survival       []Survival     `json:"survival"`
	FittedSurvival []Survival     `json:"fitted_survival"`
	ByYear         []Year         `json:"by_year"`
	Caveats        []model.Caveat `json:"caveats"`
}

// Validate returns the reason, as a [model.InputError], why a record cannot be fitted up to a date.
func Validate(record scenarios.FleetRecord, until time.Time) error {
	if slices.ContainsFunc(record.Rows, func(r scenarios.FleetRow) bool { return r.Count < 1 || !r.Ended.IsZero() && r.Ended.Before(r.Launched) }) {
		return &model.InputError{Key: "record", Problem: "has a row with no satellite, or with an end before its launch", Cure: "read it with scenarios.ReadFleet"}
	}
	first, day := firstLaunch(record), until.Format(time.DateOnly)
	switch years := yearsBetween(first, until); {
	case len(record.Rows) == 0:
		return &model.InputError{Key: "record", Problem: "has no satellite", Cure: "give it a row for each"}
	case years <= 0:
		return &model.InputError{Key: "--until", Cure: "give a later date, or the record of an earlier fleet",
			Problem: fmt.Sprintf("nothing had flown by %s, as the first launch is on %s", day, first.Format(time.DateOnly))}
	case years > longestRecordYears:
		return &model.InputError{Key: "--until", Cure: "check both dates",
			Problem: fmt.Sprintf("%s is over %d years after the first launch, on %s", day, longestRecordYears, first.Format(time.DateOnly))}
	}
	return nil
}

// Run fits a record, forecasts from it, and does the same from each past year to see how that would have fared.
func Run(ctx context.Context, record scenarios.FleetRecord, options Options) (Result, error) {
	if err := Validate(record, options.Until); err != nil {
		return Result{}, err
	}
	var r Result
	trials := plannedTrials(record, options.Until)
	var progress sync.Mutex
	done := 0
	parallel.For(ctx, options.Workers, 1+len(trials), func(i int) {
		if i == 0 {
			r = describe(record, options)
		} else {
			trials[i-1].run(record, options.base(), options.Seed)
		}
		progress.Lock()
		defer progress.Unlock()
		if done++; options.Progress != nil {
			options.Progress(float64(done) / float64(1+len(trials)))
		}
	})
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	r.Backtest, r.PoorBacktest = trials, isPoor(trials)
	return r, nil
}

// describe is all of a result but its backtest.
func describe(record scenarios.FleetRecord, options Options) Result {
	h := historyOf(record, options.Until)
	f := fitLife(h, options.base(), options.Seed)
	r := Result{
		Until: options.Until.Format(time.DateOnly), Seed: options.Seed, HasBase: options.Base != nil,
		SpreadShown: movesPrior(f.life.Uncertain.YearlySpread), SatelliteYears: h.satelliteYears, OldestYears: h.oldestYears(),
		Estimates: f.estimates, WearOut: f.wearOut, Kept: f.kept(), Weibull: plainWeibull(h.lives),
		Forecast: forecast(f.life, h.working(), forecastYears, options.Seed),
		Survival: kaplanMeier(h.lives), FittedSurvival: fittedSurvival(f.life, h.oldestYears()+forecastYears, options.Seed),
		ByYear: byYear(record, options.Until),
	}
	for _, l := range h.lives {
		r.Satellites += l.count
	}
	for _, year := range r.ByYear {
		r.Ended, r.Retired = r.Ended+year.Failed+year.Retired, r.Retired+year.Retired
	}
	r.Keys, r.Uncertain = f.keys(options.Base != nil && !options.Base.HasMission())
	r.Caveats = caveats(h, f, options.Base)
	return r
}
