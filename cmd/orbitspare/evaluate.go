package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results"
)

func newEvaluateCommand(a *app) *cobra.Command {
	var policy string
	cmd := &cobra.Command{
		Use:               "evaluate SCENARIO",
		Args:              oneArgument("SCENARIO"),
		ValidArgsFunction: completeScenario,
		RunE: func(cmd *cobra.Command, args []string) error {
			return a.evaluateOne(cmd.Context(), args[0], policy)
		},
	}
	cmd.Flags().StringVar(&policy, "policy", "", "")
	return cmd
}

func (a *app) evaluateOne(ctx context.Context, scenarioName, policyText string) error {
	scenario, policy, err := a.loadWithPolicy(scenarioName, policyText)
	if err != nil {
		return err
	}
	evaluation, err := model.Evaluate(ctx, scenario.Model, policy)
	if err != nil {
		return err
	}
	a.warn(model.Warnings(scenario.Model, evaluation)...)
	return results.WriteEvaluation(a.stdout, a.format, evaluation)
}
