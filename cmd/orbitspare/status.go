package main

import (
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/slurm"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
)

func newStatusCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "status DIR",
		Short: "Show how far a run has come",
		Long: `Show whether the run in DIR is running, stopped or finished, and how many of a
sweep's searches are done. It changes nothing, and is safe while the run is going.`,
		Example: `  orbitspare status runs/003-sweep
  orbitspare status runs/003-sweep --format json`,
		Args:              oneArgument("DIR"),
		ValidArgsFunction: completeFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := refuseFlags(cmd, "set", "seed", "out"); err != nil {
				return err
			}
			r, edit := a.openRun(cmd.Context(), args[0])
			if edit != nil && (r == nil || !isBadInput(edit)) {
				return edit
			} else if edit != nil {
				a.warn(strings.Split(edit.Error(), "\n")...)
			}
			status, err := r.status()
			if err != nil {
				return err
			}
			status.ScenarioEdited = edit != nil
			return results.WriteStatus(a.stdout, a.format, status)
		},
	}
}

func (r *activeRun) status() (status results.Status, err error) {
	manifest := r.folder.Manifest
	status = results.Status{
		Folder: r.folder.Path, Command: manifest.Command, Arguments: manifest.Arguments, State: results.Finished,
		Slurm: slurm.HasScripts(r.folder.Path),
	}
	if !manifest.Finished {
		status.State, status.LastSaved = results.Stopped, r.folder.LastSaved().Truncate(time.Second)
		status.CannotResume = r.job() == nil
		if r.folder.Busy() {
			status.State = results.Running
		}
	}
	if manifest.Command == sweepJob.name {
		status.Tally, err = r.tally()
	}
	return status, err
}

func (r *activeRun) tally() (*campaign.Tally, error) {
	// A finished run's saved progress may have been cleared away.
	if result, finished := sweepJob.stored(r); finished {
		return &campaign.Tally{Points: result.Planned, Searched: len(result.Points), Failed: len(failedPoints(result))}, nil
	}
	var options studyOptions
	if err := r.folder.Options(&options); err != nil {
		return nil, err
	}
	tally, err := campaign.SweepStatus(r.scenario, campaign.Options{Dir: r.folder.WorkDir(), Verified: options.Verified})
	return &tally, err
}
