package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
)

func newEvaluateCommand(a *app) *cobra.Command {
	var policies []string
	var policiesPath string
	cmd := &cobra.Command{
		Use:   "evaluate SCENARIO (--policy POLICY | --policies FILE)",
		Short: "Price a policy: its costs, its service and the limits that it meets",
		Long: `Price one policy, or each row of a CSV file. The variables given decide the
strategy: the first two are direct, the next six indirect, all eight hybrid.

  r_d     a plane orders a direct launch at this many satellites or fewer
  q_d     satellites in a direct launch
  r_i     a plane asks a parking orbit for batches at this many or fewer
  q_i     satellites in a batch
  r_p     a parking orbit orders a heavy launch at this many batches or fewer
  q_p     batches in a heavy launch
  n_p     parking orbits
  h_p_km  their altitude (or h_p)
  s_0     in a mission: each plane's spares on day 0; alone, the strategy spares

A mission can also order ahead. With r_a and q_a, the strategy is planned.

  r_a         order while a plane has this many or fewer not due, orders included
  q_a         satellites in such a launch, which goes straight to the plane
  heavy_a     0 for the direct launcher, 1 for the heavy one
  due_years   a satellite of this age is due: its replacement is ordered
  stop_years  nothing is ordered in this last stretch of the mission

A column that names a scenario key, as in a sweep's best.csv, sets that key for
its row. With a [mission] the figures come from the simulator, with intervals.

A policy that breaks a limit is reported as infeasible, and the exit code is
still 0. Nothing is saved unless you give --out.`,
		Example: `  orbitspare evaluate baseline --policy r_d=39,q_d=2
  orbitspare evaluate baseline --policy r_i=40,q_i=3,r_p=3,q_p=29,n_p=1,h_p_km=694
  orbitspare evaluate iridium --policy s_0=3
  orbitspare evaluate mine.toml --policies runs/001-optimize/pareto.csv --format csv`,
		Args:              oneArgument("SCENARIO"),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch many := cmd.Flags().Changed("policies"); {
			case many && len(policies) == 0:
				return a.evaluateFile(cmd, args[0], policiesPath)
			case !many && len(policies) == 1:
				return a.evaluateOne(cmd, args[0], policies[0])
			}
			return badInput("evaluate", "needs one --policy or one --policies", "give, for example, --policy r_d=39,q_d=2, or put several in a CSV file")
		},
	}
	cmd.Flags().StringArrayVar(&policies, "policy", nil, "the `POLICY`, such as r_d=39,q_d=2")
	cmd.Flags().StringVar(&policiesPath, "policies", "", "a CSV `FILE` with a policy in each row, or - for stdin")
	_ = cmd.RegisterFlagCompletionFunc("policy", cobra.NoFileCompletions)
	return cmd
}

func (a *app) evaluateOne(cmd *cobra.Command, scenarioName, policyText string) error {
	scenario, policy, err := a.loadWithPolicy(scenarioName, policyText)
	if err != nil {
		return err
	}
	bar := a.newProgress("evaluating")
	evaluated, err := evaluatePolicy(cmd.Context(), scenario.Model, policy, simulate.Settings{
		Seed: scenario.Search.Seed, Workers: a.workerCount(),
		Progress: func(p simulate.Progress) { bar.update(p.Done, "simulating the mission") },
	})
	var outlook *campaign.Outlook
	if err == nil { // without its simulation, which spares it the sensitivity
		outlook, err = campaign.Foresee(cmd.Context(), scenario.Model, optimize.Recommendation{Evaluation: evaluated.Evaluation},
			optimize.Settings{Seed: scenario.Search.Seed, Workers: a.workerCount()})
	}
	bar.close()
	if err != nil {
		return err
	}
	saved, err := a.newEvaluationFolder(cmd, scenario, nil)
	if err != nil {
		return err
	}
	for _, caveat := range evaluated.Caveats {
		a.warn(caveat.Text)
	}
	return errors.Join(results.WriteForeseenEvaluation(a.stdout, a.format, evaluated, outlook), saved.close(saved.write(evaluated, nil)))
}

// evaluatePolicy answers from the chains or, for a mission, from the simulator.
func evaluatePolicy(ctx context.Context, scenario model.Scenario, policy model.Policy, simulation simulate.Settings) (optimize.Recommendation, error) {
	if scenario.HasMission() {
		e, simulated, err := simulate.Evaluate(ctx, scenario, policy, simulation)
		if err != nil {
			return optimize.Recommendation{}, err
		}
		return optimize.Recommendation{Evaluation: e, Checked: &optimize.Checked{Simulated: simulated, Verdict: optimize.Judge(e, simulated)}}, nil
	}
	// Unlike model.Evaluate this leaves out the laws, which no output shows.
	solution, err := model.Solve(ctx, scenario, policy)
	if err != nil {
		return optimize.Recommendation{}, err
	}
	e := model.Price(scenario, policy, solution)
	e.Caveats = model.Caveats(scenario, e)
	return optimize.Recommendation{Evaluation: e}, nil
}
