package runfolder

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"

	"github.com/orbitspare/orbitspare/scenarios"
)

// Given is all that a run starts from. Its folder keeps a copy, and so opens wherever it is moved.
type Given struct {
	// Scenarios are TOML texts. They name their other files as Inputs does.
	Scenarios [][]byte
	Inputs    map[string][]byte
}

// Add gives the run one more scenario, with its fleet file if it has one.
func (g *Given) Add(s scenarios.Scenario) {
	name := numbered("fleet", len(g.Scenarios), ".csv")
	text, fleet := s.Portable(name)
	if g.Scenarios = append(g.Scenarios, text); fleet != nil {
		g.Keep(name, fleet)
	}
}

// Keep gives the run a file under a name.
func (g *Given) Keep(name string, data []byte) {
	if g.Inputs == nil {
		g.Inputs = map[string][]byte{}
	}
	g.Inputs[name] = data
}

// files are the inputs and the scenarios, by name.
func (g Given) files() map[string][]byte {
	files := map[string][]byte{}
	maps.Copy(files, g.Inputs)
	for i, text := range g.Scenarios {
		files[scenarioFile(i)] = text
	}
	return files
}

func (g Given) digests() map[string]string {
	digests := map[string]string{}
	for name, data := range g.Inputs {
		digests[name] = digestOf(data)
	}
	return digests
}

// digestOf overlooks line ends, which version control and file transfer may change.
func digestOf(data []byte) string {
	return fmt.Sprintf("%x", sha256.Sum256(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))))
}

// Input is a file that the run was given. One that has been edited since is refused.
func (f *Folder) Input(name string) ([]byte, error) {
	const cure = "put back the file that the run began with, since old and new figures must not mix, or start a new run"
	data, err := os.ReadFile(f.File(name))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, &RefusedError{f.File(name), "was removed after the run began", cure}
	case err == nil && digestOf(data) != f.Manifest.Inputs[name]:
		return nil, &RefusedError{f.File(name), "was edited after the run began", cure}
	default:
		return data, err
	}
}

func (f *Folder) checkInputs() error {
	var problems []error
	for _, name := range slices.Sorted(maps.Keys(f.Manifest.Inputs)) {
		_, err := f.Input(name)
		problems = append(problems, err)
	}
	return errors.Join(problems...)
}
