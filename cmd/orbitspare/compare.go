package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
)

// studyOptions are those of compare and sweep.
type studyOptions struct {
	Verified bool `json:"verified,omitempty"`
}

var compareJob = job[studyOptions, campaign.Comparison]{
	name: "compare",
	compute: func(ctx context.Context, r *activeRun, o studyOptions) (campaign.Comparison, error) {
		options, bar := r.study(o.Verified)
		defer bar.close()
		return campaign.Compare(ctx, r.scenario, options)
	},
	tables: func(c campaign.Comparison) []table {
		return []table{
			{"compare.csv", func(w io.Writer) error { return results.WriteComparison(w, results.CSV, c) }},
			tableOf("best.csv", results.WriteComparisonBest, c),
		}
	},
	print:    results.WriteComparison,
	warnings: results.ComparisonWarnings,
	outcome: func(c campaign.Comparison) error {
		switch {
		case c.Failure != "":
			return errors.New("the search failed: " + c.Failure)
		case c.Cheapest == "":
			return errInfeasible
		default:
			return nil
		}
	},
}

func newCompareCommand(a *app) *cobra.Command {
	var options studyOptions
	cmd := &cobra.Command{
		Use:   "compare SCENARIO",
		Short: "Set the best direct, indirect and hybrid policy side by side",
		Long: `Find the best policy of each strategy, and say which to take. A strategy that
has no feasible policy gets a row that says why. A hybrid that all but leaves
one channel unused is never the one recommended.`,
		Example: `  orbitspare compare baseline
  orbitspare compare baseline --set direct.discount=0.38
  orbitspare compare mine.toml --verified --format csv`,
		Args:              oneArgument("SCENARIO"),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			scenario, err := a.loadScenario(args[0])
			if err != nil {
				return err
			}
			return compareJob.start(cmd, a, &scenario, options)
		},
	}
	cmd.Flags().BoolVar(&options.Verified, "verified", false, verifiedHelp)
	return cmd
}
