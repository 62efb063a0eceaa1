package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

var sweepJob = job[studyOptions, campaign.SweepResult]{
	name: "sweep",
	compute: func(ctx context.Context, r *activeRun, o studyOptions) (campaign.SweepResult, error) {
		options, bar := r.study(o)
		defer bar.close()
		tally, err := campaign.SweepStatus(r.scenario, options)
		if err != nil {
			return campaign.SweepResult{}, err
		}
		r.app.note("%s", sweepPlan(tally, r.scenario))
		return campaign.Sweep(ctx, r.scenario, options)
	},
	tables: func(s campaign.SweepResult) []table {
		return []table{
			csvOf("sweep.csv", results.WriteSweep, s),
			tableOf("best.csv", results.WriteSweepBest, s),
			tableOf("break_even.csv", results.WriteSweepBreakEven, s),
		}
	},
	print:    results.WriteSweep,
	report:   results.SweepReport,
	warnings: results.SweepWarnings,
	outcome:  sweepOutcome,
}

type sweepFlags struct {
	studyOptions
	vary    []string
	shard   string
	cluster clusterFlags
}

func newSweepCommand(a *app) *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep SCENARIO [--vary KEY=VALUES]...",
		Short: "Compare the strategies over a range of values, and find the break-even",
		Long: `Compare the strategies at each value of any numeric scenario key:

  --vary KEY=FROM:TO:STEP       even steps
  --vary KEY=FROM:TO:COUNTlog   COUNT values, evenly spaced on a log scale
  --vary KEY=A,B,C              a list

Several --vary make a grid; without any, the scenario's [sweep] table is used.
With one key, the break-even points are narrowed down by further searches.

Each search is saved as it ends: orbitspare status follows the run, and
orbitspare resume takes it up again after any kind of stop.`,
		Example: `  orbitspare sweep discount-sweep
  orbitspare sweep baseline --vary satellite.failure_rate_per_year=0.01:0.5:8log
  orbitspare sweep mine.toml --vary direct.discount=0:1:0.1 --vary limits.shortage=0.1,0.25
  orbitspare sweep ageing-fleet --vary fleet.slip_days=0:720:180
  orbitspare sweep study.toml --out study --shard 1/4
  orbitspare sweep study.toml --slurm 50 --partition short --time 2:00:00 --cpus 4`,
		Args:              oneArgument("SCENARIO"),
		ValidArgsFunction: completeScenario,
		RunE:              func(cmd *cobra.Command, args []string) error { return a.sweep(cmd, args[0], f) },
	}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.vary, "vary", nil, "a key and its values, as `KEY=VALUES`; repeatable")
	flags.BoolVar(&f.Verified, "verified", false, verifiedHelp)
	flags.StringVar(&f.shard, "shard", "", shardHelp)
	f.cluster.register(flags)
	_ = cmd.RegisterFlagCompletionFunc("vary", completeKeys)
	return cmd
}

func (a *app) sweep(cmd *cobra.Command, scenarioName string, f sweepFlags) error {
	scenario, scenarioErr := a.loadSweep(scenarioName, f.vary)
	share, shardErr := parseShard(cmd, f.shard)
	if share != nil && a.out == "" {
		shardErr = badInput("--shard", "needs the folder that the shards have in common", "give every shard the same --out DIR")
	}
	if err := errors.Join(scenarioErr, shardErr, f.cluster.check(cmd, a.out)); err != nil {
		return err
	}
	switch {
	case cmd.Flags().Changed("slurm"):
		return a.sweepOnCluster(cmd, scenario, f)
	case share != nil:
		r, err := a.newRun(cmd, runfolder.Join, f.studyOptions, scenario)
		if err != nil {
			return err
		}
		return r.searchShard(cmd.Context(), *share)
	default:
		return sweepJob.start(cmd, a, f.studyOptions, scenario)
	}
}

func (a *app) loadSweep(scenarioName string, vary []string) (scenarios.Scenario, error) {
	scenario, err := a.loaded(scenarios.LoadSweep(scenarioName, vary, a.settings()...))
	if err != nil {
		return scenario, err
	}
	_, err = campaign.SweepStatus(scenario, campaign.Options{})
	return scenario, err
}

func sweepPlan(tally campaign.Tally, s scenarios.Scenario) string {
	plan := fmt.Sprintf("Searches: %d, one for each point", tally.Points)
	if tally.Searched > 0 {
		plan += fmt.Sprintf(" (%d done already)", tally.Searched)
	}
	plan += "; then short ones from neighbours' winners"
	if len(s.Sweep) == 1 && (s.Model.Offers(model.Hybrid) || s.Model.HasMission()) {
		plan += ", and a few for each break-even"
	}
	return plan
}

func failedPoints(s campaign.SweepResult) []campaign.Point {
	return slices.DeleteFunc(slices.Clone(s.Points), func(p campaign.Point) bool { return p.Failure == "" })
}

func sweepOutcome(s campaign.SweepResult) error {
	switch failed := failedPoints(s); {
	case len(failed) > 0:
		return fmt.Errorf("%d of %d searches failed; the first, at %s: %s", len(failed), s.Planned, s.Where(failed[0]), failed[0].Failure)
	case !slices.ContainsFunc(s.Points, func(p campaign.Point) bool { return p.Cheapest != "" }):
		return fmt.Errorf("%w at any point", errInfeasible)
	default:
		return nil
	}
}
