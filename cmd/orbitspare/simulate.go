package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

// openEndedTimeLimit bounds a simulation whose length the user left open.
const openEndedTimeLimit = time.Minute

type simulateOptions struct {
	Policy    model.Policy  `json:"policy"`
	Years     float64       `json:"years,omitempty"`
	Runs      int           `json:"runs,omitempty"`
	Precision float64       `json:"precision,omitempty"`
	MaxEvents int64         `json:"max_events,omitempty"`
	TimeLimit time.Duration `json:"time_limit_ns,omitempty"`
}

func (o simulateOptions) settings() simulate.Settings {
	return simulate.Settings{Years: o.Years, Runs: o.Runs, Precision: o.Precision, MaxEvents: o.MaxEvents, TimeLimit: o.TimeLimit}
}

var simulateJob = job[simulateOptions, results.Simulation]{
	name:    "simulate",
	compute: runSimulation,
	tables: func(s results.Simulation) []table {
		return append([]table{
			csvOf("simulation.csv", results.WriteSimulation, s),
			tableOf("laws.csv", results.WriteSimulatedLaws, s),
		}, yearsTables(s.Simulated, s.Outlook)...)
	},
	print:    results.WriteSimulation,
	report:   results.SimulationReport,
	warnings: results.SimulationWarnings,
}

// yearsTables is years.csv and launches.csv for a mission, and otherwise nothing.
func yearsTables(r simulate.Result, outlook *campaign.Outlook) (tables []table) {
	if len(r.ByYear) > 0 {
		tables = append(tables, tableOf("years.csv", results.WriteMissionYears, r))
	}
	if outlook != nil {
		tables = append(tables, tableOf("launches.csv", results.WriteLaunchPlan, *outlook))
	}
	return tables
}

func runSimulation(ctx context.Context, r *activeRun, options simulateOptions) (results.Simulation, error) {
	scenario := r.scenario.Model
	var e model.Evaluation
	var err error
	if !scenario.HasMission() {
		if e, err = model.Evaluate(ctx, scenario, options.Policy); err != nil {
			return results.Simulation{}, err
		}
	}
	bar := r.app.newProgress("simulate")
	defer bar.close()
	settings := options.settings()
	settings.Seed, settings.Workers = r.scenario.Search.Seed, r.app.workers
	settings.Progress = func(p simulate.Progress) {
		bar.update(p.Done, fmt.Sprintf("shortage %.4g ± %.2g after %.0f years", p.Shortage.Mean, p.Shortage.Margin(), p.Years))
	}
	simulated, err := simulate.Run(ctx, scenario, options.Policy, settings)
	if err != nil {
		return results.Simulation{}, err
	}
	if scenario.HasMission() {
		e = simulate.Evaluation(scenario, options.Policy, simulated)
	}
	// An empty list says that there are none.
	caveats := append([]model.Caveat{}, e.Caveats...)
	s := results.Simulation{
		Model: e, Simulated: simulated, Verdict: optimize.Judge(e, simulated),
		Caveats: append(caveats, optimize.SimulationCaveats(e, simulated)...), LeftOut: model.LeftOut(scenario, options.Policy),
	}
	checked := optimize.Recommendation{Evaluation: e, Checked: &optimize.Checked{Simulated: simulated, Verdict: s.Verdict}}
	if s.Outlook, err = campaign.Foresee(ctx, scenario, checked, r.scenario.Search); ctx.Err() != nil {
		return s, nil // an interrupted job gives what it has
	}
	return s, err
}

func newSimulateCommand(a *app) *cobra.Command {
	var options simulateOptions
	var policies []string
	var policiesPath string
	cmd := &cobra.Command{
		Use:   "simulate SCENARIO (--policy POLICY | --policies FILE)",
		Short: "Check a policy by Monte Carlo, beside the model",
		Long: `Simulate every plane and parking orbit under one policy, and set the result
beside the model's, with 95 % intervals and a verdict on each service limit.

With a [mission] table there is no model beside it: a run is one mission, --runs
is their number, and the folder gets years.csv and launches.csv.

It runs until the shortage is known to within 1 %, unless --years or --runs
fixes its length. The exit code is 0 whatever the verdict. See evaluate --help
for a policy's variables.`,
		Example: `  orbitspare simulate baseline --policy r_d=39,q_d=2
  orbitspare simulate baseline --policy r_i=40,q_i=3,r_p=3,q_p=29,n_p=1,h_p_km=694 --years 500000
  orbitspare simulate iridium --policy s_0=2 --runs 10000
  orbitspare simulate mine.toml --policies runs/001-optimize/recommended.csv`,
		Args:              oneArgument("SCENARIO"),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			var scenario scenarios.Scenario
			var policy model.Policy
			var err error
			switch inFile := cmd.Flags().Changed("policies"); {
			case inFile && len(policies) == 0:
				scenario, policy, err = a.loadWithPolicyFile(cmd.Context(), args[0], policiesPath)
			case !inFile && len(policies) == 1:
				scenario, policy, err = a.loadWithPolicy(args[0], policies[0])
			default:
				return badInput("simulate", "needs one --policy or one --policies", "give, for example, --policy r_d=39,q_d=2, or --policies and a run's recommended.csv")
			}
			if err := errors.Join(err, options.check(cmd)); err != nil {
				return err
			}
			if options.Years == 0 && options.Runs == 0 && !cmd.Flags().Changed("time-limit") {
				options.TimeLimit = openEndedTimeLimit
			}
			if err := simulate.Validate(scenario.Model, policy, options.settings()); err != nil {
				return err
			}
			options.Policy = scenario.Model.Resolve(policy)
			return simulateJob.start(cmd, a, options, scenario)
		},
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&policies, "policy", nil, "the `POLICY`, such as r_d=39,q_d=2")
	flags.StringVar(&policiesPath, "policies", "", "a CSV `FILE` with one policy, such as a run's recommended.csv, or - for stdin")
	flags.Float64Var(&options.Years, "years", 0, "measure `N` years in all, shared among the runs; not for a mission")
	flags.IntVar(&options.Runs, "runs", 0, "make `N` independent runs, or missions (default: 32 or more)")
	flags.Float64Var(&options.Precision, "precision", 0, "stop when the shortage is known to this `SHARE` of itself (default 0.01)")
	flags.Int64Var(&options.MaxEvents, "max-events", 0, "give up on --precision after `N` events (default 500000000)")
	flags.DurationVar(&options.TimeLimit, "time-limit", 0, "stop after this `TIME`; 0 for never (default 1m, or never with --years or --runs)")
	_ = cmd.RegisterFlagCompletionFunc("policy", cobra.NoFileCompletions)
	return cmd
}

func (o simulateOptions) check(cmd *cobra.Command) error {
	problems := []error{o.settings().Validate(), refuseZero(cmd, "years", "runs", "precision", "max-events")}
	if o.Years != 0 || o.Runs != 0 {
		problems = append(problems, refuseGiven(cmd, "has no effect once --years or --runs fixes the length", "give one or the other", "precision", "max-events"))
	}
	return errors.Join(problems...)
}
