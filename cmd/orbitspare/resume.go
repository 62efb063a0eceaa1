package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"
)

// anyJob is a job of any kind.
type anyJob interface {
	command() string
	resume(context.Context, *activeRun) error
	drawReport(context.Context, *activeRun) error
}

// job is nil for a run that cannot be resumed.
func (r *activeRun) job() anyJob {
	if len(r.folder.Scenarios) > 1 {
		return rankJob
	}
	for _, job := range []anyJob{optimizeJob, compareJob, sweepJob, simulateJob, validateJob, reproduceJob, fitJob} {
		if job.command() == r.folder.Manifest.Command {
			return job
		}
	}
	return nil
}

func newResumeCommand(a *app) *cobra.Command {
	var shardText string
	var certifyTime time.Duration
	cmd := &cobra.Command{
		Use:   "resume DIR",
		Short: "Go on with a run that was stopped, or finish one that shards began",
		Long: `Go on with the run in DIR, whatever stopped it. Only the work that was in flight
is done again, and the tables are those of a run that was never stopped.

Resuming a finished run prints its result and changes nothing, unless
--certify-time gives its proof more time.`,
		Example: `  orbitspare resume runs/003-sweep
  orbitspare resume runs/003-sweep --format csv
  orbitspare resume study --shard 2/4
  orbitspare resume runs/004-optimize --certify-time 2h`,
		Args:              oneArgument("DIR"),
		ValidArgsFunction: completeFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			share, err := parseShard(cmd, shardText)
			if err := errors.Join(err, refuseFlags(cmd, "set", "seed", "out")); err != nil {
				return err
			}
			r, err := a.openRun(cmd.Context(), args[0])
			if err != nil {
				return err
			}
			if cmd.Flags().Changed(certifyTimeFlag) && share != nil {
				return badInput("--shard", "cannot go with --"+certifyTimeFlag+", since a proof has no shards", "leave it out")
			} else if cmd.Flags().Changed(certifyTimeFlag) {
				if err := r.lengthenProof(certifyTime); err != nil {
					return err
				}
			}
			return r.goOn(cmd.Context(), share)
		},
	}
	cmd.Flags().StringVar(&shardText, "shard", "", shardHelp)
	cmd.Flags().DurationVar(&certifyTime, certifyTimeFlag, 0, "give the proof of an optimize --certify run `TIME` more")
	return cmd
}

func (r *activeRun) goOn(ctx context.Context, share *shard) error {
	manifest := r.folder.Manifest
	if !manifest.Finished && manifest.Version != programVersion() {
		r.app.warn(fmt.Sprintf("orbitspare %s began this run and this is %s, so the result may differ from that of either alone",
			manifest.Version, programVersion()))
	}
	if share != nil && manifest.Command != sweepJob.name {
		return badInput("--shard", "only a sweep has shards, and this is a run of "+manifest.Command, "leave it out")
	} else if share != nil {
		return r.searchShard(ctx, *share)
	}
	if job := r.job(); job != nil {
		return job.resume(ctx, r)
	}
	if manifest.Finished {
		r.app.note("%s is finished already", r.folder.Path)
		return nil
	}
	return badInput(r.folder.Path, fmt.Sprintf("a run of %q cannot be resumed", manifest.Command), "run the command again, with a new --out")
}
