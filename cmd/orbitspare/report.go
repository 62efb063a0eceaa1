package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/internal/safe"
	"github.com/orbitspare/orbitspare/internal/shell"
	"github.com/orbitspare/orbitspare/results"
)

const (
	reportFile = "report.html"
	figuresDir = "figures"
)

func newReportCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Draw a run's report and figures again",
		Long: `Report draws report.html and figures/ again from the results stored in a run's
folder, and prints the report's path. It never searches or simulates, and
changes nothing else in the folder.`,
		Example:           "  orbitspare report runs/my-study",
		Args:              oneArgument("DIR"),
		ValidArgsFunction: completeFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := a.openRun(cmd.Context(), args[0])
			if err := errors.Join(err, refuseFlags(cmd, "set", "seed", "out", "format")); err != nil {
				return err
			}
			if r.job() == nil {
				return badInput(r.folder.Path, fmt.Sprintf("is a run of %q, which has no report", r.folder.Manifest.Command),
					"give a folder made by fit, optimize, compare, sweep, simulate, validate or reproduce")
			}
			release, err := r.folder.Lock()
			if err != nil {
				return err
			}
			defer release()
			if err := r.job().drawReport(cmd.Context(), r); err != nil {
				return err
			}
			_, err = fmt.Fprintln(a.stdout, safe.Text(r.folder.File(reportFile)))
			return err
		},
	}
}

// drawReport reads its results from the folder, so a report drawn at the end of a
// run and one drawn later cannot differ.
func (j job[Options, Document]) drawReport(ctx context.Context, r *activeRun) error {
	var document Document
	folder, manifest := r.folder, r.folder.Manifest
	err := folder.LoadJSON(runfolder.ResultFile, &document)
	if errors.Is(err, fs.ErrNotExist) {
		return badInput(folder.Path, "has no "+runfolder.ResultFile+", so there is nothing to draw",
			"if the run was cut short, finish it with orbitspare resume "+shell.Quote(folder.Path))
	}
	if err := cmp.Or(err, folder.Upgrade(ctx, &document)); err != nil {
		return err
	}
	origin := results.Origin{Scenario: r.scenario, Command: append([]string{manifest.Command}, manifest.Arguments...), Version: manifest.Version}
	files, err := j.report(ctx, origin, document)
	if err == nil {
		err = removeStaleFigures(folder, files)
	}
	for i := 0; i < len(files) && err == nil; i++ {
		err = folder.Save(files[i].Name, files[i].Data)
	}
	return err
}

// removeStaleFigures deletes the figures that the last report had and the new
// one lacks, as when a run is resumed. Files of the user's own are left alone.
func removeStaleFigures(folder *runfolder.Folder, files []results.File) error {
	last, _ := os.ReadFile(folder.File(reportFile)) // without one, nothing is stale
	entries, _ := os.ReadDir(folder.File(figuresDir))
	for _, entry := range entries {
		name, extension := path.Join(figuresDir, entry.Name()), path.Ext(entry.Name())
		drawn := slices.Contains([]string{".svg", ".pdf", ".csv"}, extension) &&
			bytes.Contains(last, []byte(`<figure id="`+strings.TrimSuffix(entry.Name(), extension)+`"`))
		if drawn && !slices.ContainsFunc(files, func(f results.File) bool { return f.Name == name }) {
			if err := os.Remove(folder.File(name)); err != nil {
				return err
			}
		}
	}
	return nil
}
