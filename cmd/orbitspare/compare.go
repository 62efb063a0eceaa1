package main

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

// studyOptions are those of optimize, compare and sweep.
type studyOptions struct {
	Verified   bool `json:"verified,omitempty"`
	NoSimulate bool `json:"no_simulate,omitempty"`
}

var compareJob = job[studyOptions, campaign.Comparison]{
	name: "compare",
	compute: func(ctx context.Context, r *activeRun, o studyOptions) (campaign.Comparison, error) {
		options, bar := r.study(o)
		defer bar.close()
		return campaign.Compare(ctx, r.scenario, options)
	},
	tables: func(c campaign.Comparison) []table {
		return append([]table{
			csvOf("compare.csv", results.WriteComparison, c),
			tableOf("best.csv", results.WriteComparisonBest, c),
			tableOf("recommended.csv", results.WriteComparisonRecommended, c),
		}, yearsOf(c.Answer)...)
	},
	print:    results.WriteComparison,
	report:   results.CompareReport,
	warnings: results.ComparisonWarnings,
	outcome:  comparisonOutcome,
}

func comparisonOutcome(c campaign.Comparison) error {
	switch {
	case c.Failure != "":
		return errors.New(c.Reason)
	case c.Cheapest == "":
		return errInfeasible
	default:
		return nil
	}
}

// rankJob is compare with several scenarios.
var rankJob = job[studyOptions, campaign.Ranking]{
	name: compareJob.name,
	compute: func(ctx context.Context, r *activeRun, o studyOptions) (campaign.Ranking, error) {
		options, bar := r.study(o)
		defer bar.close()
		return campaign.Rank(ctx, r.folder.Scenarios, options)
	},
	tables:   func(r campaign.Ranking) []table { return tablesOf(results.RankingTables(r)) },
	print:    results.WriteRanking,
	report:   results.RankingReport,
	warnings: results.RankingWarnings,
	outcome:  rankingOutcome,
}

func rankingOutcome(r campaign.Ranking) error {
	outcome := fmt.Errorf("%w in any scenario", errInfeasible)
	for _, s := range r.Scenarios {
		if err := comparisonOutcome(s.Comparison); err == nil {
			outcome = nil
		} else if !errors.Is(err, errInfeasible) {
			return fmt.Errorf("%s: %w", s.Name, err)
		}
	}
	return outcome
}

func newCompareCommand(a *app) *cobra.Command {
	var options studyOptions
	cmd := &cobra.Command{
		Use:   "compare SCENARIO...",
		Short: "Set the strategies, or several scenarios, side by side",
		Long: `Find the best policy of each strategy, and recommend the cheapest that holds in
simulation. A strategy that has no feasible policy gets a row that says why. A
hybrid that all but leaves one channel unused is never the one recommended.

With several scenarios, rank them by the cost of their recommendations, and
show what differs between them. That is how to choose a launcher or a satellite
design. --set and --seed apply to each.`,
		Example: `  orbitspare compare baseline
  orbitspare compare baseline --set direct.discount=0.38
  orbitspare compare mine.toml --verified --format csv
  orbitspare compare small-launcher.toml rideshare.toml`,
		Args: func(cmd *cobra.Command, args []string) error {
			return oneArgument("SCENARIO")(cmd, args[:min(1, len(args))])
		},
		ValidArgsFunction: completeScenarios,
		RunE:              func(cmd *cobra.Command, args []string) error { return a.compare(cmd, args, options) },
	}
	cmd.Flags().BoolVar(&options.Verified, "verified", false, verifiedHelp)
	cmd.Flags().BoolVar(&options.NoSimulate, "no-simulate", false, "recommend the model's pick, without simulating it")
	return cmd
}

func (a *app) compare(cmd *cobra.Command, args []string, options studyOptions) error {
	all, problems := make([]scenarios.Scenario, len(args)), make([]error, len(args))
	for i, name := range args {
		all[i], problems[i] = a.loadScenario(name)
	}
	if err := errors.Join(append(problems, options.check(all...))...); err != nil {
		return err
	}
	if len(all) == 1 {
		return compareJob.start(cmd, a, options, all...)
	}
	nameByArguments(all, args)
	if err := campaign.Rankable(all); err != nil {
		return err
	}
	return rankJob.start(cmd, a, options, all...)
}

func (o studyOptions) check(all ...scenarios.Scenario) error {
	switch {
	case o.NoSimulate && o.Verified:
		return badInput("--no-simulate", "cannot go with --verified, which works by simulating", "leave one of them out")
	case o.NoSimulate && slices.ContainsFunc(all, func(s scenarios.Scenario) bool { return s.Model.HasMission() }):
		return badInput("--no-simulate", "cannot go with a mission, whose figures all come from the simulator", steadyStateCure(all...))
	default:
		return nil
	}
}

// steadyStateCure is for a flag that a mission refuses. A plan's keys have no steady state.
func steadyStateCure(all ...scenarios.Scenario) string {
	if slices.ContainsFunc(all, func(s scenarios.Scenario) bool { return s.Model.IsPlan() }) {
		return "leave the flag out"
	}
	return "leave the flag out, or add --set mission=none for the steady state"
}

// nameByArguments calls scenarios that share a name by what the user typed for them.
func nameByArguments(all []scenarios.Scenario, args []string) {
	uses := map[string]int{}
	for _, s := range all {
		uses[s.Name]++
	}
	for i, s := range all {
		if uses[s.Name] > 1 {
			all[i].Name = strings.ToValidUTF8(args[i], "\uFFFD")
		}
	}
}
