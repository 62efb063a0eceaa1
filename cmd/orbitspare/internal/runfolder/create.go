package runfolder

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/atomicfile"
)

// defaultParent holds the folders that the user did not name.
const defaultParent = "runs"

const newFolderCure = "give --out a new or empty folder"

// Create begins a run in a folder that is new or empty. An empty path means a
// new one under runs/, such as runs/003-optimize.
func Create(path string, manifest Manifest, given Given) (*Folder, error) {
	if path == "" {
		var err error
		if path, err = reserveNumbered(defaultParent, manifest.Command); err != nil {
			return nil, err
		}
	}
	folder, err := claim(path, manifest, given)
	if errors.Is(err, fs.ErrExist) {
		return nil, &RefusedError{path, "already holds a run", newFolderCure + ", or go on with that run by orbitspare resume"}
	}
	return folder, err
}

// Join is Create for one of several processes that share a run: it opens the
// folder if the same run is already there.
func Join(path string, manifest Manifest, given Given) (*Folder, error) {
	folder, err := claim(path, manifest, given)
	if !errors.Is(err, fs.ErrExist) {
		return folder, err
	}
	if folder, err = Open(path); err != nil {
		return nil, err
	}
	began, err := folder.scenarioTexts()
	if err != nil {
		return nil, err
	}
	same := maps.Equal(folder.Manifest.Inputs, given.digests()) && slices.EqualFunc(began, given.Scenarios, func(theirs string, ours []byte) bool {
		return sameScenario(folder.File(ScenarioFile), []byte(theirs), ours)
	})
	theirs := folder.Manifest
	theirOptions, _ := encode(theirs.Options)
	ourOptions, _ := encode(manifest.Options)
	if !same || theirs.Command != manifest.Command || theirs.Seed != manifest.Seed || !bytes.Equal(theirOptions, ourOptions) {
		return nil, &RefusedError{path, "holds a different run", "give every shard the same scenario, files and flags, or " + newFolderCure}
	}
	return folder, nil
}

// claim returns an error that matches fs.ErrExist if a run is there already.
// The manifest is written last, so a folder that has one can always be resumed.
func claim(path string, manifest Manifest, given Given) (*Folder, error) {
	manifest.Format, manifest.Scenarios, manifest.Inputs = Format, nil, given.digests()
	for _, text := range given.Scenarios {
		manifest.Scenarios = append(manifest.Scenarios, string(text))
	}
	folder, files := &Folder{Path: path, Manifest: manifest}, given.files()
	names := slices.Sorted(maps.Keys(files))
	if err := folder.checkVacant(names); err != nil {
		return nil, err
	}
	for _, name := range names {
		if err := folder.claimFile(name, files[name]); err != nil {
			return nil, err
		}
	}
	data, err := encode(manifest)
	if err != nil {
		return nil, err
	}
	return folder, cmp.Or(folder.parseScenarios(), atomicfile.Create(folder.File(ManifestFile), data))
}

func (f *Folder) checkVacant(ownFiles []string) error {
	info, err := os.Stat(f.Path)
	if err != nil {
		return atomicfile.WriteError(f.Path, atomicfile.MakeDir(f.Path))
	}
	if !info.IsDir() {
		return &RefusedError{f.Path, "is a file", newFolderCure}
	}
	entries, err := os.ReadDir(f.Path)
	if err != nil {
		return err
	}
	// Looked for after the listing, as another shard may have just begun.
	if _, err := os.Stat(f.File(ManifestFile)); err == nil {
		return fs.ErrExist
	}
	for _, entry := range entries {
		if name := entry.Name(); !slices.Contains(ownFiles, name) && !strings.HasPrefix(name, ".") {
			return &RefusedError{f.Path, fmt.Sprintf("is not empty (it holds %q)", name), newFolderCure}
		}
	}
	return nil
}

// claimFile accepts an identical file: another shard's, or one left by a
// run that was killed before it wrote its manifest.
func (f *Folder) claimFile(name string, data []byte) error {
	path := f.File(name)
	if err := atomicfile.Create(path, data); !errors.Is(err, fs.ErrExist) {
		return err
	}
	held, err := os.ReadFile(path)
	if err == nil && !bytes.Equal(held, data) {
		return &RefusedError{f.Path, "already holds a different " + name, newFolderCure}
	}
	return err
}

// reserveNumbered makes a folder numbered after all the others in parent.
func reserveNumbered(parent, command string) (string, error) {
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return "", atomicfile.WriteError(parent, err)
	}
	entries, err := os.ReadDir(parent)
	if err != nil {
		return "", err
	}
	var last uint64
	for _, entry := range entries {
		digits, _, _ := strings.Cut(entry.Name(), "-")
		if number, err := strconv.ParseUint(digits, 10, 32); err == nil {
			last = max(last, number)
		}
	}
	for number := last + 1; ; number++ {
		path := filepath.Join(parent, fmt.Sprintf("%03d-%s", number, command))
		if err := os.Mkdir(path, 0o777); !errors.Is(err, fs.ErrExist) {
			return path, atomicfile.WriteError(path, err)
		}
	}
}
