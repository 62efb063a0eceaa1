package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/results/paper"
)

var reproduceJob = job[paper.Scope, paper.Reproduction]{
	name: "reproduce",
	compute: func(ctx context.Context, r *activeRun, scope paper.Scope) (paper.Reproduction, error) {
		options, bar := r.experiment()
		defer bar.close()
		return paper.Reproduce(ctx, scope, options)
	},
	tables: func(r paper.Reproduction) []table { return tablesOf(paper.ReproductionTables(r)) },
	print:  paper.WriteReproduction,
	report: paper.ReproductionReport,
}

func newReproduceCommand(a *app) *cobra.Command {
	var scope paper.Scope
	var only []string
	cmd := &cobra.Command{
		Use:   "reproduce",
		Short: "Compute every result of the paper, beside the published one",
		Long: `Compute the paper's tables and figures under its own timing, and set each result
beside the published one, with the difference and a verdict. The parts are:

  1 baseline    the baseline table, from the paper's policies and from a search
  2 discount    cost and channel use against beta, and the break-even
  3 failure     relative cost against the failure rate
  4 validation  the model's errors against simulation, and the worst case
  5 approx      the approximation against the full model: error and speed-up
  6 demand      the demand law against Poisson's and against simulation
  7 period      state probabilities through one contact period
  8 parking     the event-based against the stepped parking chain

The exit code is 0 whatever the verdicts.`,
		Example: `  orbitspare reproduce --quick
  orbitspare reproduce --only baseline,demand
  orbitspare reproduce --out paper`,
		Args: noArguments,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if cmd.Flags().Changed("only") && len(only) == 0 {
				only = []string{""}
			}
			parts, err := paper.ParseParts(only)
			if err := errors.Join(err, refuseFlags(cmd, "set")); err != nil {
				return err
			}
			scenario, err := a.loadScenario("paper")
			if err != nil {
				return err
			}
			scope.Parts, scope.Seed = parts, scenario.Search.Seed
			return reproduceJob.start(cmd, a, scope, scenario)
		},
	}
	cmd.Flags().StringSliceVar(&only, "only", nil, "do only these `PARTS`, by name or number, with commas between")
	cmd.Flags().BoolVar(&scope.Quick, "quick", false, "use coarse grids and a small validation")
	var names []string
	for _, part := range paper.Parts() {
		names = append(names, string(part))
	}
	_ = cmd.RegisterFlagCompletionFunc("only", completeWords(names...))
	return cmd
}
