package runfolder

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/scenarios"
)

func scenarioFile(index int) string { return numbered("scenario", index, ".toml") }

// numbered names the files of a run's scenarios: fleet.csv, fleet-2.csv and so on.
func numbered(stem string, index int, extension string) string {
	if index == 0 {
		return stem + extension
	}
	return fmt.Sprintf("%s-%d%s", stem, index+1, extension)
}

// recordsScenarios is false for a folder of format 1, where only the stored
// results can show that scenario.toml was edited. A run on input files alone has none.
func (f *Folder) recordsScenarios() bool {
	return len(f.Manifest.Scenarios) > 0 || len(f.Manifest.Inputs) > 0
}

func (f *Folder) scenarioTexts() ([]string, error) {
	if f.recordsScenarios() {
		return f.Manifest.Scenarios, nil
	}
	data, err := os.ReadFile(f.File(ScenarioFile))
	return []string{string(data)}, err
}

func (f *Folder) parseScenarios() error {
	texts, err := f.scenarioTexts()
	f.Scenarios = make([]scenarios.Scenario, len(texts))
	for i := 0; i < len(texts) && err == nil; i++ {
		f.Scenarios[i], err = scenarios.Parse(f.File(scenarioFile(i)), []byte(texts[i]))
	}
	return err
}

// CheckUnedited refuses each input or scenario file that no longer says what the run
// began with. Comments, spacing, line ends and the order of keys may change.
func (f *Folder) CheckUnedited(ctx context.Context) error {
	if !f.recordsScenarios() {
		return f.explain(f.checkFormat1(ctx))
	}
	problems := []error{f.checkInputs()}
	for i, began := range f.Manifest.Scenarios {
		path := f.File(scenarioFile(i))
		now, err := os.ReadFile(path)
		var changed []string
		if err == nil {
			changed, err = changes(path, []byte(began), now)
		}
		if err != nil {
			problems = append(problems, &RefusedError{path, "was edited or removed after the run began, and cannot be read",
				`restore it from "scenarios" in ` + ManifestFile})
		} else if len(changed) > 0 {
			problems = append(problems, f.edited(path, "was edited after the run began: "+strings.Join(changed, "; ")))
		}
	}
	return errors.Join(problems...)
}

// misfit refuses a folder of format 1 whose stored work is not that of its scenario.toml.
func (f *Folder) misfit(evidence string) error {
	return f.edited(f.File(ScenarioFile), "seems to have been edited after the run began: "+evidence)
}

func (f *Folder) edited(path, problem string) error {
	return &RefusedError{path, problem, "undo the edit, since old and new figures must not mix, or give the edited file to orbitspare " +
		f.Manifest.Command + " for a new run"}
}

// sameScenario compares by meaning, since a later release writes more keys.
func sameScenario(path string, a, b []byte) bool {
	changed, err := changes(path, a, b)
	return err == nil && len(changed) == 0
}

// changes names each key that differs between two texts of a scenario, with both values.
func changes(path string, before, after []byte) ([]string, error) {
	if bytes.Equal(before, after) {
		return nil, nil
	}
	was, wasErr := scenarios.Parse(path, before)
	is, isErr := scenarios.Parse(path, after)
	if err := errors.Join(wasErr, isErr); err != nil {
		return nil, err
	}
	var changed []string
	if was.Name != is.Name {
		changed = append(changed, fmt.Sprintf("name was %q and is now %q", was.Name, is.Name))
	}
	for _, d := range scenarios.Differences(was, is) {
		// No point of a sweep uses the value that a swept key has outside it.
		if !slices.ContainsFunc(was.Sweep, func(axis scenarios.Axis) bool { return axis.Key == d.Key }) {
			changed = append(changed, fmt.Sprintf("%s was %s and is now %s", d.Key, cmp.Or(d.Values[0], "absent"), cmp.Or(d.Values[1], "absent")))
		}
	}
	if !slices.EqualFunc(was.Sweep, is.Sweep, func(a, b scenarios.Axis) bool { return a.Key == b.Key && slices.Equal(a.Values, b.Values) }) {
		changed = append(changed, `its [sweep] table is not that of "scenarios" in `+ManifestFile)
	}
	return changed, nil
}
