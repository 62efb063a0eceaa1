package main

import (
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/internal/atomicfile"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

const evaluationsFile = "evaluations.csv"

// evaluationFolder is evaluate's --out. The table may be too long for memory,
// so it grows under a hidden name until it is whole. Nil saves nothing.
type evaluationFolder struct {
	folder  *runfolder.Folder
	release func()
	partial *os.File
	rows    *results.EvaluationWriter
}

func (a *app) newEvaluationFolder(cmd *cobra.Command, scenario scenarios.Scenario, keys []string) (*evaluationFolder, error) {
	if !cmd.Flags().Changed("out") {
		return nil, nil
	}
	r, err := a.newRun(cmd, runfolder.Create, struct{}{}, scenario)
	if err != nil {
		return nil, err
	}
	release, err := r.folder.Lock()
	if err != nil {
		return nil, err
	}
	partial, err := os.Create(r.folder.File("." + evaluationsFile))
	if err != nil {
		release()
		return nil, atomicfile.WriteError(r.folder.File(evaluationsFile), err)
	}
	return &evaluationFolder{r.folder, release, partial, results.NewEvaluationList(partial, results.CSV, scenario.Model.HasMission(), keys)}, nil
}

func (f *evaluationFolder) write(evaluated optimize.Recommendation, values []string) error {
	if f == nil {
		return nil
	}
	return atomicfile.WriteError(f.folder.File(evaluationsFile), f.rows.WriteRow(evaluated, values))
}

// close publishes the table unless the run was cut short by the given error, which it returns.
func (f *evaluationFolder) close(cutShort error) error {
	if f == nil {
		return cutShort
	}
	defer f.release()
	defer os.Remove(f.partial.Name()) //nolint:errcheck // already gone after the rename
	path := f.folder.File(evaluationsFile)
	err := errors.Join(f.rows.Close(), f.partial.Sync(), f.partial.Close())
	if cutShort != nil {
		return cutShort
	}
	if err == nil {
		err = atomicfile.Rename(f.partial.Name(), path)
	}
	if err != nil {
		return atomicfile.WriteError(path, err)
	}
	return f.folder.Finish()
}
