package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/slurm"
	"github.com/orbitspare/orbitspare/internal/shell"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

type clusterFlags struct {
	slurm.Request
	dryRun bool
}

func (c *clusterFlags) register(flags *pflag.FlagSet) {
	flags.IntVar(&c.Tasks, "slurm", 0, "submit to Slurm as an array of `N` tasks, and a finishing job")
	flags.BoolVar(&c.dryRun, "dry-run", false, "write the Slurm scripts, and submit nothing")
	flags.StringVar(&c.Partition, "partition", "", "the Slurm partition's `NAME`")
	flags.StringVar(&c.Account, "account", "", "the Slurm account's `NAME`")
	flags.StringVar(&c.Time, "time", "", "the time `LIMIT` of each Slurm job, such as 2:00:00")
	flags.IntVar(&c.CPUs, "cpus", 0, "ask Slurm for `N` CPUs for each job")
}

func (c clusterFlags) check(cmd *cobra.Command, folder string) error {
	if !cmd.Flags().Changed("slurm") {
		return needsFlag(cmd, "slurm", "dry-run", "partition", "account", "time", "cpus")
	}
	return errors.Join(c.Validate(), slurm.CheckFolder(folder),
		refuseGiven(cmd, "cannot go with --slurm, which makes the shards itself", "leave one of them out", "shard"),
		refuseGiven(cmd, "cannot go with --slurm, where workers follow the CPUs granted", "give --cpus instead", "workers"))
}

func (a *app) sweepOnCluster(cmd *cobra.Command, scenario scenarios.Scenario, f sweepFlags) error {
	request, points := f.cluster.Request, scenario.Points()
	request.Tasks = min(request.Tasks, points)
	a.note("Searches: %d, one for each point; array tasks: %d", points, request.Tasks)
	if !f.cluster.dryRun {
		if err := request.CheckCluster(cmd.Context()); err != nil {
			return err
		}
	} else if request.Tasks > slurm.DefaultMostTasks {
		a.warn(fmt.Sprintf("by default Slurm takes at most %d tasks in an array; check the cluster's MaxArraySize", slurm.DefaultMostTasks))
	}
	program, err := os.Executable()
	if err != nil {
		return err
	}
	r, err := a.newRun(cmd, runfolder.Create, f.studyOptions, scenario)
	if err != nil {
		return err
	}
	scripts, err := slurm.Write(request, program, r.folder.Path)
	if err != nil {
		return err
	}

	submission := results.Submission{Folder: r.folder.Path, Tasks: request.Tasks, Submit: shell.Join("sh", scripts.SubmitPath())}
	if !f.cluster.dryRun {
		jobs, err := scripts.Submit(cmd.Context())
		if err != nil {
			return err
		}
		submission.ArrayJob, submission.FinishJob, submission.Cluster = jobs.Shards, jobs.Finish, jobs.Cluster
	}
	return results.WriteSubmission(a.stdout, a.format, submission)
}
