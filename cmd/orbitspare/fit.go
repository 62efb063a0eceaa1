package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/fit"
	"github.com/orbitspare/orbitspare/internal/shell"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

const (
	recordFile = "record.csv"
	fittedFile = "fitted.toml"
)

type fitOptions struct {
	Until time.Time `json:"until"`
	Seed  uint64    `json:"seed"`
}

var fitJob = job[fitOptions, fit.Result]{
	name:    "fit",
	compute: runFit,
	tables: func(r fit.Result) []table {
		fitted := func(w io.Writer) error {
			_, err := w.Write(r.TOML(runfolder.ScenarioFile))
			return err
		}
		return []table{
			{fittedFile, fitted}, csvOf("estimates.csv", results.WriteFit, r),
			tableOf("forecast.csv", results.WriteForecast, r), tableOf("backtest.csv", results.WriteBacktest, r),
		}
	},
	print:  results.WriteFit,
	report: results.FitReport,
	warnings: func(r fit.Result) (texts []string) {
		for _, caveat := range r.Caveats {
			texts = append(texts, caveat.Text)
		}
		return texts
	},
}

func runFit(ctx context.Context, r *activeRun, options fitOptions) (fit.Result, error) {
	data, err := r.folder.Input(recordFile)
	if err != nil {
		return fit.Result{}, err
	}
	record, err := scenarios.ReadFleet(r.folder.File(recordFile), bytes.NewReader(data))
	if err != nil {
		return fit.Result{}, err
	}
	var base *model.Scenario
	if len(r.folder.Scenarios) > 0 {
		base = &r.scenario.Model
		r.app.note("Next, plan with: %s", shell.Join("orbitspare", "optimize", r.folder.File(fittedFile)))
	}
	bar := r.app.newProgress("fit")
	defer bar.close()
	return fit.Run(ctx, record, fit.Options{
		Until: options.Until, Base: base, Seed: options.Seed, Workers: r.app.workers, Progress: func(done float64) { bar.update(done, "") },
	})
}

func newFitCommand(a *app) *cobra.Command {
	var until, baseName string
	cmd := &cobra.Command{
		Use:   "fit FLEET.csv",
		Short: "Fit failure rates to a fleet's record of launches and ends",
		Long: `Turn a fleet's record into scenario keys: early losses, a random failure rate
with good and bad years, wear-out if the record shows any, and a range for what
it leaves open. Forecast the ends to come, and try the same on each past year.

FLEET.csv has a row for each satellite, with the dates launched and ended. Write
"retired" in a column named cause where an end was chosen. Give - for stdin.

The run's folder gets fitted.toml. With --base it inherits from that scenario,
and optimize runs on it as it is.`,
		Example: `  orbitspare fit fleet.csv --until 2026-12-31
  orbitspare fit fleet.csv --base mission.toml --out fitted
  orbitspare optimize fitted/fitted.toml`,
		Args: oneArgument("FLEET.csv"),
		RunE: func(cmd *cobra.Command, args []string) error {
			var bases []scenarios.Scenario
			record, recordErr := a.keepRecord(args[0])
			var baseErr error
			options := fitOptions{Seed: optimize.DefaultSettings().Seed}
			switch {
			case cmd.Flags().Changed("base"):
				base, err := a.loadScenario(baseName)
				bases, baseErr, options = append(bases, base), err, fitOptions{base.Model.Mission.Start, base.Search.Seed}
			case len(a.sets) > 0:
				baseErr = badInput("--set", "changes a scenario, and fit has none", "give --base SCENARIO too")
			case a.seed != nil:
				options.Seed = *a.seed
			}
			if err := errors.Join(recordErr, baseErr, a.settleUntil(cmd, until, &options.Until)); err != nil {
				return err
			}
			if err := fit.Validate(record, options.Until); err != nil {
				return err
			}
			if len(bases) == 0 || !bytes.Equal(fleetOf(bases[0]), a.given.Inputs[recordFile]) {
				a.warn(record.Warnings...) // a base gives those of its own fleet
			}
			return fitJob.start(cmd, a, options, bases...)
		},
	}
	cmd.Flags().StringVar(&until, "until", "", "the `DATE` to which the record is complete (default: the base's mission.start, or today)")
	cmd.Flags().StringVar(&baseName, "base", "", "the `SCENARIO` that fitted.toml inherits from")
	_ = cmd.RegisterFlagCompletionFunc("until", cobra.NoFileCompletions)
	_ = cmd.RegisterFlagCompletionFunc("base", completeScenario)
	return cmd
}

func fleetOf(s scenarios.Scenario) []byte {
	_, fleet := s.Portable("")
	return fleet
}

// keepRecord reads a fleet's file, and gives the run a copy.
func (a *app) keepRecord(path string) (scenarios.FleetRecord, error) {
	in := a.stdin
	if path != "-" {
		file, err := os.Open(path)
		if info, statErr := os.Stat(path); statErr != nil || info.IsDir() {
			return scenarios.FleetRecord{}, badInput(path, "is not a file", "name a CSV file with the columns launched and ended")
		} else if err != nil {
			return scenarios.FleetRecord{}, err
		}
		defer func() { _ = file.Close() }()
		in = file
	}
	var copied bytes.Buffer
	record, err := scenarios.ReadFleet(path, io.TeeReader(in, &copied))
	a.given.Keep(recordFile, copied.Bytes())
	return record, err
}

// settleUntil takes the flag, or else the date that is there, or else today. The flag
// is then set to it, so that the command in the report gives the same on any day.
func (a *app) settleUntil(cmd *cobra.Command, flag string, until *time.Time) (err error) {
	now := time.Now()
	today := time.Date(now.Year(), now.Month(), now.Day(), 0, 0, 0, 0, time.UTC)
	if cmd.Flags().Changed("until") {
		if *until, err = scenarios.ParseDate(flag); err != nil {
			return locate("--until", err)
		}
	} else if until.IsZero() {
		*until = today
		a.note("The record is taken as complete up to today; if it is older, give --until")
	}
	if until.After(today) {
		a.note("%s is still to come, and satellites with no end count as working until then; --until gives another date", until.Format(time.DateOnly))
	}
	return cmd.Flags().Set("until", until.Format(time.DateOnly))
}
