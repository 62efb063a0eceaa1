package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/internal/atomicfile"
	"github.com/orbitspare/orbitspare/internal/safe"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

func newInitCommand(a *app) *cobra.Command {
	var list bool
	cmd := &cobra.Command{
		Use:   "init [NAME]",
		Short: "Print a built-in scenario, commented, to start from",
		Long: `Print a built-in scenario (baseline unless you name another) to save and edit.
The one to begin with is starter, which explains every key.
With --set, print every key as it then stands, without the comments.

--out FILE.toml saves it, and beside it FILE.csv if it has a fleet file. --out DIR
saves them in that folder. No file is overwritten.`,
		Example: `  orbitspare init starter > mine.toml
  orbitspare init --list
  orbitspare init ageing-fleet --out ours.toml
  orbitspare init starlink --set constellation.planes=36 > half.toml`,
		ValidArgsFunction: completeBuiltin,
		Args:              func(cmd *cobra.Command, args []string) error { return noArguments(cmd, args[min(1, len(args)):]) },
		RunE: func(cmd *cobra.Command, args []string) error {
			if list {
				if err := errors.Join(noArguments(cmd, args), refuseFlags(cmd, "set", "seed", "out")); err != nil {
					return err
				}
				return results.WriteBuiltins(a.stdout, a.format, scenarios.Builtins())
			}
			if err := refuseFlags(cmd, "format"); err != nil {
				return err
			}
			return a.initBuiltin(append(args, "baseline")[0], cmd.Flags().Changed("out"))
		},
	}
	cmd.Flags().BoolVar(&list, "list", false, "name the built-in scenarios")
	return cmd
}

func (a *app) initBuiltin(name string, save bool) error {
	builtin, err := scenarios.FindBuiltin(name)
	if err != nil {
		return err
	}
	text, portable := builtin.TOML, builtin.Portable
	if len(a.sets) > 0 || a.seed != nil {
		scenario, err := a.loadWhole(name)
		if err != nil {
			return err
		}
		text, portable = string(scenario.TOML()), scenario.Portable
	}
	if save {
		return a.saveScenario(builtin.Name, portable)
	}
	if _, fleet := portable(""); fleet != nil {
		a.note("This scenario has a fleet file too. To save both: orbitspare init %s --out mine.toml", builtin.Name)
	}
	_, err = io.WriteString(a.stdout, text)
	return err
}

// saveScenario writes a scenario and its fleet file to --out, and prints their paths.
func (a *app) saveScenario(name string, portable func(fleetName string) (toml, fleet []byte)) error {
	path := a.out
	if path == "" {
		return badInput("--out", "is empty", "name a file such as mine.toml, or leave the flag out")
	} else if !strings.EqualFold(filepath.Ext(path), ".toml") {
		path = filepath.Join(path, name+".toml")
	}
	fleetPath := strings.TrimSuffix(path, filepath.Ext(path)) + ".csv"
	toml, fleet := portable(filepath.Base(fleetPath))
	files := []results.File{{Name: path, Data: toml}}
	if fleet != nil {
		files = append(files, results.File{Name: fleetPath, Data: fleet})
	}
	for _, file := range files {
		if _, err := os.Lstat(file.Name); err == nil {
			return badInput("--out", file.Name+" is there already", "give another name, or delete that file")
		}
	}
	for _, file := range files {
		if err := atomicfile.Create(file.Name, file.Data); err != nil {
			return err
		}
		if _, err := fmt.Fprintln(a.stdout, safe.Text(file.Name)); err != nil {
			return err
		}
	}
	return nil
}
