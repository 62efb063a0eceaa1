package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/results/paper"
)

var validateJob = job[paper.Design, paper.Validation]{
	name: "validate",
	compute: func(ctx context.Context, r *activeRun, design paper.Design) (paper.Validation, error) {
		options, bar := r.experiment()
		defer bar.close()
		return paper.Validate(ctx, r.scenario, design, options)
	},
	tables: func(v paper.Validation) []table { return tablesOf(paper.ValidationTables(v)) },
	print:  paper.WriteValidation,
	report: paper.ValidationReport,
	outcome: func(v paper.Validation) error {
		if v.Screening.Failed > 0 {
			return fmt.Errorf("%d of %d cases could not be computed; cases.csv gives the reasons", v.Screening.Failed, v.Planned)
		}
		return nil
	},
}

// experiment sets one of the paper's to work in the folder, under a progress bar that the caller closes.
func (r *activeRun) experiment() (paper.Options, *progress) {
	bar := r.app.newProgress(r.folder.Manifest.Command)
	report := func(stage string, done float64) { bar.update(done, stage) }
	return paper.Options{Dir: r.folder.WorkDir(), Workers: r.app.workers, Progress: report}, bar
}

func tablesOf(files []results.File) []table {
	var tables []table
	for _, file := range files {
		tables = append(tables, table{file.Name, func(w io.Writer) error {
			_, err := w.Write(file.Data)
			return err
		}})
	}
	return tables
}

func newValidateCommand(a *app) *cobra.Command {
	var design paper.Design
	cmd := &cobra.Command{
		Use:   "validate SCENARIO",
		Short: "Measure the model's errors against simulation, as the paper does",
		Long: `Draw failure rates, lead times and policies from a Latin hypercube over the
paper's bounds, and compare the model with simulation on each. The scenario
gives the rest: the constellation, the launchers, the method and the timing. A
mission is refused, since it has no chain to measure.

It also compares the method approx with full, and the event-based parking chain
with the stepped one. --format csv gives a row for each case.`,
		Example: `  orbitspare validate baseline
  orbitspare validate paper --cases 20 --years 2000`,
		Args:              oneArgument("SCENARIO"),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			scenario, err := a.loadScenario(args[0])
			if err == nil {
				err = paper.Validatable(scenario.Model)
			}
			if err := errors.Join(err, design.Validate(), refuseZero(cmd, "cases", "years")); err != nil {
				return err
			}
			return validateJob.start(cmd, a, design, scenario)
		},
	}
	cmd.Flags().IntVar(&design.Cases, "cases", paper.DefaultCases, "draw `N` cases")
	cmd.Flags().Float64Var(&design.Years, "years", 0, "simulate `N` years of each case (default: as many as 30 million events give)")
	return cmd
}
