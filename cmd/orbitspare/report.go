package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/internal/safe"
	"github.com/orbitspare/orbitspare/internal/shell"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/results/paper"
	"github.com/orbitspare/orbitspare/scenarios"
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
			folder, err := runfolder.Open(args[0])
			if err := errors.Join(err, refuseFlags(cmd, "set", "seed", "out", "format")); err != nil {
				return err
			}
			release, err := folder.Lock()
			if err != nil {
				return err
			}
			defer release()
			if err := drawReport(cmd.Context(), folder); err != nil {
				return err
			}
			_, err = fmt.Fprintln(a.stdout, safe.Text(folder.File(reportFile)))
			return err
		},
	}
}

// drawReport reads nothing but the folder, so a report drawn at the end of a
// run and one drawn later cannot differ.
func drawReport(ctx context.Context, folder *runfolder.Folder) error {
	files, err := reportFiles(ctx, folder)
	if err != nil {
		return err
	}
	if err := removeStaleFigures(folder, files); err != nil {
		return err
	}
	for _, file := range files {
		if err := folder.Save(file.Name, file.Data); err != nil {
			return err
		}
	}
	return nil
}

func reportFiles(ctx context.Context, folder *runfolder.Folder) ([]results.File, error) {
	switch folder.Manifest.Command {
	case "optimize":
		return drawStored(ctx, folder, results.OptimizeReport)
	case "compare":
		return drawStored(ctx, folder, results.CompareReport)
	case "sweep":
		return drawStored(ctx, folder, results.SweepReport)
	case "simulate":
		return drawStored(ctx, folder, results.SimulationReport)
	case "validate":
		return drawStored(ctx, folder, paper.ValidationReport)
	case "reproduce":
		return drawStored(ctx, folder, paper.ReproductionReport)
	default:
		return nil, badInput(folder.Path, fmt.Sprintf("is a run of %q, which has no report", folder.Manifest.Command),
			"give a folder made by optimize, compare, sweep, simulate, validate or reproduce")
	}
}

func drawStored[Result any](
	ctx context.Context, folder *runfolder.Folder, draw func(context.Context, results.Origin, Result) ([]results.File, error),
) ([]results.File, error) {
	var result Result
	if err := folder.LoadJSON(runfolder.ResultFile, &result); errors.Is(err, fs.ErrNotExist) {
		return nil, badInput(folder.Path, "has no "+runfolder.ResultFile+", so there is nothing to draw",
			"if the run was cut short, finish it with orbitspare resume "+shell.Quote(folder.Path))
	} else if err != nil {
		return nil, err
	}
	scenario, err := scenarios.Load(folder.File(runfolder.ScenarioFile))
	if err != nil {
		return nil, err
	}
	manifest := folder.Manifest
	command := append([]string{manifest.Command}, manifest.Arguments...)
	return draw(ctx, results.Origin{Scenario: scenario, Command: command, Version: manifest.Version}, result)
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
