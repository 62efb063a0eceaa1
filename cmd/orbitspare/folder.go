package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/internal/atomicfile"
	"github.com/orbitspare/orbitspare/internal/shell"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/scenarios"
)

// incidentalFlags cannot change a result, so run.json leaves them out.
var incidentalFlags = []string{"out", "format", "workers", "quiet", "shard", "slurm", "dry-run", "partition", "account", "time", "cpus"}

// activeRun is a run folder that this process is working in.
type activeRun struct {
	app    *app
	folder *runfolder.Folder
	// scenario is the folder's first, if it has any.
	scenario scenarios.Scenario
}

// folderMaker is runfolder.Create or runfolder.Join.
type folderMaker func(path string, manifest runfolder.Manifest, given runfolder.Given) (*runfolder.Folder, error)

func (a *app) newRun(cmd *cobra.Command, makeFolder folderMaker, options any, all ...scenarios.Scenario) (*activeRun, error) {
	if cmd.Flags().Changed("out") && a.out == "" {
		return nil, badInput("--out", "is empty", "name a folder, or leave the flag out")
	}
	encoded, err := json.Marshal(options)
	if err != nil {
		return nil, err
	}
	manifest := runfolder.Manifest{Version: programVersion(), Command: cmd.Name(), Arguments: lastingArguments(cmd), Options: encoded}
	for _, s := range all {
		a.given.Add(s)
		manifest.Seed = all[0].Search.Seed
	}
	folder, err := makeFolder(a.out, manifest, a.given)
	if err != nil {
		return nil, err
	}
	return a.enter(cmd.Context(), folder) // a shard may have joined an older folder
}

func (a *app) openRun(ctx context.Context, path string) (*activeRun, error) {
	folder, err := runfolder.Open(path)
	if err != nil {
		return nil, err
	}
	return a.enter(ctx, folder)
}

// enter refuses a folder whose scenario was edited, but gives its run all the same.
func (a *app) enter(ctx context.Context, folder *runfolder.Folder) (*activeRun, error) {
	a.workers, folder.Warn = a.workerCount(), a.warn
	r := &activeRun{app: a, folder: folder}
	if len(folder.Scenarios) > 0 {
		r.scenario = folder.Scenarios[0]
	}
	r.scenario.Search.Workers = a.workers
	return r, folder.CheckUnedited(ctx)
}

// lastingArguments are the same however and wherever a run is computed.
func lastingArguments(cmd *cobra.Command) []string {
	arguments := append([]string{}, cmd.Flags().Args()...)
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		list, isList := flag.Value.(pflag.SliceValue)
		switch name, value := "--"+flag.Name, flag.Value.String(); {
		case slices.Contains(incidentalFlags, flag.Name):
		case isList:
			for _, item := range list.GetSlice() {
				arguments = append(arguments, name, item)
			}
		case flag.NoOptDefVal == "":
			arguments = append(arguments, name, value)
		case value == flag.NoOptDefVal:
			arguments = append(arguments, name)
		default:
			arguments = append(arguments, name+"="+value)
		}
	})
	return arguments
}

// study sets a campaign to work in the folder, under a progress bar that the caller closes.
func (r *activeRun) study(o studyOptions) (campaign.Options, *progress) {
	bar := r.app.newProgress(r.folder.Manifest.Command)
	report := func(p optimize.Progress) {
		detail := p.Stage
		switch {
		case math.IsInf(p.BestMUSDPerDay, 0):
		case p.BestPresentMUSD != 0:
			detail = fmt.Sprintf("best %.5g M$ present value, %s", p.BestPresentMUSD, p.Stage)
		default:
			detail = fmt.Sprintf("best %.5g M$/year, %s", p.BestMUSDPerDay*model.DaysPerYear, p.Stage)
		}
		bar.update(p.Done, detail)
	}
	var once sync.Once // a sweep has many searches
	warn := func(err error) {
		once.Do(func() {
			r.app.warn(err.Error() + "; the search goes on, but until this is mended its progress is not saved")
		})
	}
	return campaign.Options{Dir: r.folder.WorkDir(), Workers: r.app.workers, Verified: o.Verified, NoSimulate: o.NoSimulate, Progress: report, Warn: warn}, bar
}

// resumable adds the way on to an error that a second try could get past.
func (r *activeRun) resumable(err error) error {
	switch command := shell.Join("orbitspare", "resume", r.folder.Path); {
	case errors.Is(err, errInterrupted), errors.Is(err, context.Canceled):
		return fmt.Errorf("%w, with the work saved; go on with: %s", errInterrupted, command)
	case errors.As(err, new(*atomicfile.Error)):
		return fmt.Errorf("%w\nwhat was saved before is safe; go on with: %s", err, command)
	default:
		return err
	}
}
