package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

const defaultCertifyTime = 100 * time.Second

type optimizeOptions struct {
	Strategy model.Strategy `json:"strategy,omitempty"`
	NoPareto bool           `json:"no_pareto,omitempty"`
	studyOptions
	CertifySeconds float64 `json:"certify_seconds,omitempty"`
}

var optimizeJob = job[optimizeOptions, campaign.Optimum]{
	name: "optimize",
	compute: func(ctx context.Context, r *activeRun, o optimizeOptions) (campaign.Optimum, error) {
		options, bar := r.study(o.studyOptions)
		defer bar.close()
		return campaign.Optimize(ctx, r.scenario, campaign.Goal{
			Strategy: o.Strategy, NoPareto: o.NoPareto,
			CertifyFor: time.Duration(math.Ceil(o.CertifySeconds * float64(time.Second))),
		}, options)
	},
	tables: func(o campaign.Optimum) []table {
		return append([]table{
			tableOf("recommended.csv", results.WriteOptimumRecommended, o),
			tableOf("best.csv", results.WriteOptimumBest, o), tableOf("pareto.csv", results.WriteOptimumFront, o),
		}, yearsOf(o.Answer)...)
	},
	print:    results.WriteOptimum,
	report:   results.OptimizeReport,
	warnings: results.OptimumWarnings,
	outcome: func(o campaign.Optimum) error {
		if !o.Feasible() {
			return errInfeasible
		}
		return nil
	},
}

// yearsOf is years.csv and launches.csv for the recommendation of a mission, and otherwise nothing.
func yearsOf(answer campaign.Answer) []table {
	if r := answer.Recommended; r != nil && r.Checked != nil {
		return yearsTables(r.Simulated, answer.Outlook)
	}
	return nil
}

func newOptimizeCommand(a *app) *cobra.Command {
	var options optimizeOptions
	var strategy string
	var certify bool
	var certifyTime time.Duration
	cmd := &cobra.Command{
		Use:   "optimize SCENARIO",
		Short: "Find the cheapest policy that holds, and what a looser limit would save",
		Long: `Find the cheapest policy whose limits hold in simulation, and the Pareto front
of cost against shortage. The model's own optimum follows, since the model can
flatter a policy. With a [mission] table every figure is from the simulator, and
the cost is the mission's present value. The answer then says what to order now,
what to order later, and what happens if nothing is ordered.

The run's folder gets recommended.csv, best.csv (the model's optimum), pareto.csv
and report.html, and for a mission years.csv and launches.csv. Ctrl-C prints and
saves the best so far, and orbitspare resume goes on from there. If no policy is
feasible the nearest one is shown, and the exit code is 3.`,
		Example: `  orbitspare optimize baseline
  orbitspare optimize iridium
  orbitspare optimize ageing-fleet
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
			if err := errors.Join(err, options.checkFlags(cmd, certify), options.check()); err != nil {
				return err
			}
			if err := errors.Join(options.suit(scenario, args[0], certify), options.check(scenario)); err != nil {
				return err
			}
			return optimizeJob.start(cmd, a, options, scenario)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&strategy, "strategy", "", "search only `NAME`: direct, indirect, hybrid or, in a mission, spares or planned (default: all)")
	flags.BoolVar(&options.NoPareto, "no-pareto", false, "skip the Pareto front")
	flags.BoolVar(&options.NoSimulate, "no-simulate", false, "simulate nothing, and recommend the model's pick")
	flags.BoolVar(&options.Verified, "verified", false, verifiedHelp)
	flags.BoolVar(&certify, "certify", false, "prove how far from optimal the answer can be")
	flags.DurationVar(&certifyTime, certifyTimeFlag, defaultCertifyTime, "end the proof after `TIME`, with the gap so far")
	_ = cmd.RegisterFlagCompletionFunc("strategy", completeWords(strategyNames()...))
	return cmd
}

const verifiedHelp = "take only policies whose limits also hold in simulation"

// strategyNames lists the strategies of a mission, which has them all.
func strategyNames() []string {
	var names []string
	for _, strategy := range append(model.Strategies(), model.Spares, model.Planned) {
		names = append(names, string(strategy))
	}
	return names
}

// suit refuses the options that make no sense for the scenario.
func (o optimizeOptions) suit(scenario scenarios.Scenario, name string, certify bool) error {
	s := scenario.Model
	var problems []error
	switch {
	case o.Strategy == "" || s.Offers(o.Strategy):
	case o.Strategy == model.Spares:
		problems = append(problems, badInput("--strategy", "spares never launches again, so it needs a mission with an end, which "+name+" does not have",
			"add a [mission] table, or leave the flag out"))
	case o.Strategy == model.Planned && !s.HasMission():
		problems = append(problems, badInput("--strategy", "planned orders ahead of wear-out, so it needs a mission, which "+name+" does not have",
			"add a [mission] table with plan_ahead = true, or leave the flag out"))
	case o.Strategy == model.Planned && !s.PlansAhead():
		problems = append(problems, badInput("--strategy", "planned orders ahead, which "+name+" does not ask for", "add --set mission.plan_ahead=true"))
	default:
		problems = append(problems, badInput("--strategy", fmt.Sprintf("%s needs a launcher that %s does not have", o.Strategy, name),
			"add the missing [direct] or [indirect] table, or leave the flag out"))
	}
	if s.HasMission() && certify {
		problems = append(problems, badInput("--certify", "proves bounds on the steady-state model, and a mission's figures come from the simulator", steadyStateCure(scenario)))
	}
	return errors.Join(problems...)
}

func (o optimizeOptions) checkFlags(cmd *cobra.Command, certify bool) error {
	var problems []error
	if s := o.Strategy; cmd.Flags().Changed("strategy") && !slices.Contains(strategyNames(), string(s)) {
		problems = append(problems, badInput("--strategy", fmt.Sprintf("%q is not a strategy", s), "give direct, indirect or hybrid, or in a mission spares or planned"))
	}
	if certify && o.CertifySeconds <= 0 {
		problems = append(problems, badInput("--"+certifyTimeFlag, "is not above 0", "give a time such as 90s or 2h"))
	}
	if !certify {
		problems = append(problems, needsFlag(cmd, "certify", certifyTimeFlag))
	}
	return errors.Join(problems...)
}
