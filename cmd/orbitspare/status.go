package main

import (
	"github.com/spf13/cobra"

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
			r, err := a.openRun(args[0])
			if err != nil {
				return err
			}
			status, err := r.status()
			if err != nil {
				return err
			}
			return results.WriteStatus(a.stdout, a.format, status)
		},
	}
}

func (r *activeRun) status() (results.Status, error) {
	manifest := r.folder.Manifest
	status := results.Status{Folder: r.folder.Path, Command: manifest.Command, Arguments: manifest.Arguments, State: results.Stopped}
	switch {
	case manifest.Finished:
		status.State = results.Finished
	case r.folder.Busy():
		status.State = results.Running
	}
	if manifest.Command != sweepJob.name {
		return status, nil
	}
	options, err := optionsOf[studyOptions](r.folder)
	if err != nil {
		return status, err
	}
	tally, err := campaign.SweepStatus(r.scenario, campaign.Options{Dir: r.folder.WorkDir(), Verified: options.Verified})
	status.Tally = &tally
	return status, err
}
