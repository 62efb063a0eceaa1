package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results"
)

func newEvaluateCommand(a *app) *cobra.Command {
	var policies []string
	var policiesPath string
	cmd := &cobra.Command{
		Use:   "evaluate SCENARIO (--policy POLICY | --policies FILE)",
		Short: "Price a policy: its costs, its service and the limits that it meets",
		Long: `Price one policy, or each row of a CSV file. The variables given decide the
strategy: the first two are direct, the last six indirect, all eight hybrid.

  r_d     a plane orders a direct launch at this many satellites or fewer
  q_d     satellites in a direct launch
  r_i     a plane asks a parking orbit for batches at this many or fewer
  q_i     satellites in a batch
  r_p     a parking orbit orders a heavy launch at this many batches or fewer
  q_p     batches in a heavy launch
  n_p     parking orbits
  h_p_km  their altitude (or h_p)

A policy that breaks a limit is reported as infeasible, and the exit code is
still 0. Nothing is saved unless you give --out.`,
		Example: `  orbitspare evaluate baseline --policy r_d=39,q_d=2
  orbitspare evaluate baseline --policy r_i=40,q_i=3,r_p=3,q_p=29,n_p=1,h_p_km=694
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
	evaluation, err := solveAndPrice(cmd.Context(), scenario.Model, policy)
	if err != nil {
		return err
	}
	saved, err := a.newEvaluationFolder(cmd, scenario)
	if err != nil {
		return err
	}
	a.warn(model.Warnings(scenario.Model, evaluation)...)
	return errors.Join(results.WriteEvaluation(a.stdout, a.format, evaluation), saved.close(saved.write(evaluation)))
}

// solveAndPrice is model.Evaluate without the laws, which no output shows.
func solveAndPrice(ctx context.Context, scenario model.Scenario, policy model.Policy) (model.Evaluation, error) {
	solution, err := model.Solve(ctx, scenario, policy)
	if err != nil {
		return model.Evaluation{}, err
	}
	return model.Price(scenario, policy, solution), nil
}
