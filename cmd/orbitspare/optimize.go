package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
)

const defaultCertifyTime = 100 * time.Second

type optimizeOptions struct {
	Strategy       model.Strategy `json:"strategy,omitempty"`
	NoPareto       bool           `json:"no_pareto,omitempty"`
	NoSimulate     bool           `json:"no_simulate,omitempty"`
	Verified       bool           `json:"verified,omitempty"`
	CertifySeconds float64        `json:"certify_seconds,omitempty"`
}

var optimizeJob = job[optimizeOptions, campaign.Optimum]{
	name: "optimize",
	compute: func(ctx context.Context, r *activeRun, o optimizeOptions) (campaign.Optimum, error) {
		options, bar := r.study(o.Verified)
		defer bar.close()
		return campaign.Optimize(ctx, r.scenario, campaign.Goal{
			Strategy: o.Strategy, NoPareto: o.NoPareto, NoSimulate: o.NoSimulate,
			CertifyFor: time.Duration(math.Ceil(o.CertifySeconds * float64(time.Second))),
		}, options)
	},
	tables: func(o campaign.Optimum) []table {
		return []table{tableOf("best.csv", results.WriteOptimumBest, o), tableOf("pareto.csv", results.WriteOptimumFront, o)}
	},
	print:    results.WriteOptimum,
	warnings: results.OptimumWarnings,
	outcome: func(o campaign.Optimum) error {
		if !o.Feasible() {
			return errInfeasible
		}
		return nil
	},
}

func newOptimizeCommand(a *app) *cobra.Command {
	var options optimizeOptions
	var strategy string
	var certify bool
	var certifyTime time.Duration
	cmd := &cobra.Command{
		Use:   "optimize SCENARIO",
		Short: "Find the cheapest feasible policy, and what a looser limit would save",
		Long: `Find the cheapest policy that meets every limit, and the Pareto front of cost
against shortage. The winner is then simulated, since the model can flatter it.

The run's folder gets best.csv, pareto.csv and report.html. Ctrl-C prints and
saves the best so far, and orbitspare resume goes on from there. If no policy is
feasible the nearest one is shown, and the exit code is 3.`,
		Example: `  orbitspare optimize baseline
  orbitspare optimize baseline --verified
  orbitspare optimize mine.toml --strategy indirect --certify
  orbitspare optimize mine.toml --set limits.shortage=0.1 --format json`,
		Args:              oneArgument("SCENARIO"),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			scenario, err := a.loadScenario(args[0])
			options.Strategy = model.Strategy(strings.ToLower(strategy))
			if certify {
				options.CertifySeconds = certifyTime.Seconds()
			}
			if err := errors.Join(err, options.check(cmd, certify)); err != nil {
				return err
			}
			if options.Strategy != "" && !scenario.Model.Offers(options.Strategy) {
				return badInput("--strategy", fmt.Sprintf("%s needs a launcher that %s does not have", options.Strategy, args[0]),
					"add the missing [direct] or [indirect] table, or leave the flag out")
			}
			return optimizeJob.start(cmd, a, &scenario, options)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&strategy, "strategy", "", "search only `NAME`: direct, indirect or hybrid (default: all)")
	flags.BoolVar(&options.NoPareto, "no-pareto", false, "skip the Pareto front")
	flags.BoolVar(&options.NoSimulate, "no-simulate", false, "skip the simulation of the winner")
	flags.BoolVar(&options.Verified, "verified", false, verifiedHelp)
	flags.BoolVar(&certify, "certify", false, "prove how far from optimal the winner can be")
	flags.DurationVar(&certifyTime, "certify-time", defaultCertifyTime, "end the proof after `TIME`, with the gap so far")
	_ = cmd.RegisterFlagCompletionFunc("strategy", completeWords(string(model.Direct), string(model.Indirect), string(model.Hybrid)))
	return cmd
}

const verifiedHelp = "take only policies whose limits also hold in simulation"

func (o optimizeOptions) check(cmd *cobra.Command, certify bool) error {
	var problems []error
	if s := o.Strategy; cmd.Flags().Changed("strategy") && s != model.Direct && s != model.Indirect && s != model.Hybrid {
		problems = append(problems, badInput("--strategy", fmt.Sprintf("%q is not a strategy", s), "give direct, indirect or hybrid"))
	}
	if o.Verified && o.NoSimulate {
		problems = append(problems, badInput("--no-simulate", "cannot go with --verified, which works by simulating", "leave one of them out"))
	}
	if certify && o.CertifySeconds <= 0 {
		problems = append(problems, badInput("--certify-time", "is not above 0", "give a time such as 90s or 2h"))
	}
	if !certify {
		problems = append(problems, needsFlag(cmd, "certify", "certify-time"))
	}
	return errors.Join(problems...)
}

// needsFlag refuses those of the dependent flags that were given without the one they serve.
func needsFlag(cmd *cobra.Command, needed string, dependents ...string) error {
	var problems []error
	for _, name := range dependents {
		if cmd.Flags().Changed(name) {
			problems = append(problems, badInput("--"+name, "has no effect without --"+needed, "add that, or leave this out"))
		}
	}
	return errors.Join(problems...)
}
