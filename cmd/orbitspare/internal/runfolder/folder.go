// Package runfolder keeps one run's inputs, saved progress and results in a
// folder. docs/campaigns.md describes the format.
package runfolder

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/orbitspare/orbitspare/internal/atomicfile"
	"github.com/orbitspare/orbitspare/internal/migrate"
	"github.com/orbitspare/orbitspare/scenarios"
)

// Format is the version of the folder's layout that this program writes, and
// the newest that it reads. Format 2 records its scenarios in the manifest, and may
// have several. Format 3 keeps input files, and may have no scenario. Each holds
// results that a reader of the one before would show in part.
const Format = 3

// The files that every run folder has.
const (
	ManifestFile = "run.json"
	ScenarioFile = "scenario.toml"
	ResultFile   = "result.json"
	workDir      = "work"
)

// Manifest is run.json: all that is needed to do the run again.
type Manifest struct {
	Format int `json:"format"`
	// Version is that of the program that began the run.
	Version string `json:"version"`
	Command string `json:"command"`
	// Arguments follow the command, less the flags that cannot change the result.
	Arguments []string `json:"arguments"`
	Seed      uint64   `json:"seed"`
	// Options are the command's own flags, in a shape that the command defines.
	Options  json.RawMessage `json:"options"`
	Finished bool            `json:"finished"`
	// Scenarios are the scenario files as the run began, so that an edit is noticed.
	Scenarios []string `json:"scenarios,omitempty"`
	// Inputs has the SHA-256 of each other file that the run was given, by its name in the folder.
	Inputs map[string]string `json:"inputs,omitempty"`
}

// Folder is an open run folder.
type Folder struct {
	Path     string
	Manifest Manifest
	// Scenarios are those that the run began with.
	Scenarios []scenarios.Scenario
	// Warn, if set, is told when a lock does not work.
	Warn func(...string)

	upgrader migrate.Upgrader
}

const damagedCure = "restore it, or start the run again in a new folder"

// RefusedError is a folder that cannot serve as asked: bad input, not a failure.
type RefusedError struct{ Path, Problem, Cure string }

func (e *RefusedError) Error() string { return e.Path + ": " + e.Problem + "; " + e.Cure }

// Open reads the manifest and the scenarios of an existing folder. It changes nothing.
func Open(path string) (*Folder, error) {
	folder, err := openManifest(path)
	if err != nil {
		return nil, err
	}
	if err := folder.parseScenarios(); err != nil {
		return nil, cmp.Or(folder.checkInputs(), err) // the edit is what to undo
	}
	return folder, nil
}

func openManifest(path string) (*Folder, error) {
	const cure = "give a folder that a command such as optimize or sweep made"
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, &RefusedError{path, "no such folder", cure}
	} else if err == nil && !info.IsDir() {
		return nil, &RefusedError{path, "is a file", cure}
	}
	manifestPath := filepath.Join(path, ManifestFile)
	data, err := os.ReadFile(manifestPath)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, &RefusedError{path, "is not a run folder, as it has no " + ManifestFile, cure}
	} else if err != nil {
		return nil, err
	}

	// A newer format may give the other fields new shapes, so it is read alone.
	var header struct {
		Format int `json:"format"`
	}
	if json.Unmarshal(data, &header) == nil && header.Format > Format {
		return nil, &RefusedError{manifestPath,
			fmt.Sprintf("has format %d, and this orbitspare reads up to format %d", header.Format, Format),
			"use a newer orbitspare"}
	}
	folder := &Folder{Path: path}
	if err := json.Unmarshal(data, &folder.Manifest); err != nil || header.Format < 1 || folder.Manifest.Command == "" {
		return nil, &RefusedError{manifestPath, "is damaged, or is not orbitspare's", damagedCure}
	}
	return folder, nil
}

// File is the path of a file in the folder; name uses forward slashes.
func (f *Folder) File(name string) string { return filepath.Join(f.Path, filepath.FromSlash(name)) }

// WorkDir is where saved progress belongs. It need not exist yet.
func (f *Folder) WorkDir() string { return f.File(workDir) }

// Save writes a file whole or not at all.
func (f *Folder) Save(name string, data []byte) error { return atomicfile.Write(f.File(name), data) }

// SaveJSON saves a document as indented JSON.
func (f *Folder) SaveJSON(name string, document any) error {
	data, err := encode(document)
	if err != nil {
		return fmt.Errorf("%s: %w", f.File(name), err)
	}
	return f.Save(name, data)
}

// LoadJSON reads what SaveJSON wrote. A missing file matches [fs.ErrNotExist].
func (f *Folder) LoadJSON(name string, document any) error {
	data, err := os.ReadFile(f.File(name))
	if err != nil {
		return err
	}
	if err := json.Unmarshal(data, document); err != nil {
		return fmt.Errorf("%s is damaged: %w", f.File(name), err)
	}
	return nil
}

// Options reads the command's own flags from the manifest.
func (f *Folder) Options(into any) error {
	if json.Unmarshal(f.Manifest.Options, into) != nil {
		return &RefusedError{f.File(ManifestFile), "its options are damaged", damagedCure}
	}
	return nil
}

// Finish records that every result is in place. It must come last.
func (f *Folder) Finish() error {
	f.Manifest.Finished = true
	if err := f.SaveJSON(ManifestFile, f.Manifest); err != nil {
		return err
	}
	_ = os.RemoveAll(filepath.Join(f.WorkDir(), "journals")) // they were kept until the results were safe
	return nil
}

// Reopen comes before any result is written. It withdraws Finish, and brings
// an older folder to this format. The caller holds Lock.
func (f *Folder) Reopen() (err error) {
	if !f.Manifest.Finished && f.Manifest.Format == Format {
		return nil
	}
	if f.Manifest.Scenarios, err = f.scenarioTexts(); err != nil {
		return err
	}
	f.Manifest.Finished, f.Manifest.Format = false, Format
	return f.SaveJSON(ManifestFile, f.Manifest)
}

func encode(document any) ([]byte, error) {
	data, err := json.MarshalIndent(document, "", "  ")
	return append(data, '\n'), err
}
