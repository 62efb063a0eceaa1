package runfolder

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

var (
	manifest = Manifest{Command: "sweep", Options: []byte(`{"verified":true}`)}
	scenario = []byte(`base = "baseline"`)
	given    = Given{Scenarios: [][]byte{scenario}}
)

// race makes a folder from many goroutines at once, and gives the paths of those that succeeded.
func race(t *testing.T, path string, makeFolder func(string, Manifest, Given) (*Folder, error)) []string {
	t.Helper()
	paths := make([]string, 8)
	var racers sync.WaitGroup
	for i := range paths {
		racers.Go(func() {
			if folder, err := makeFolder(path, manifest, given); err == nil {
				paths[i] = folder.Path
			} else if !errors.As(err, new(*RefusedError)) {
				t.Error(err)
			}
		})
	}
	racers.Wait()
	slices.Sort(paths)
	return slices.DeleteFunc(paths, func(path string) bool { return path == "" })
}

func TestRunsThatStartAtOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	if made := race(t, "one", Create); len(made) != 1 {
		t.Errorf("%d runs took the same folder", len(made))
	}
	if joined := race(t, "shared", Join); len(joined) != 8 {
		t.Errorf("%d of 8 shards joined", len(joined))
	}
	if own := slices.Compact(race(t, "", Create)); len(own) != 8 || own[7] != filepath.Join("runs", "008-sweep") {
		t.Errorf("default folders: %v", own)
	}
}

func TestARunKilledBeforeItsManifestCanStartAgain(t *testing.T) {
	dir := t.TempDir()
	leftover := filepath.Join(dir, ".partial-X")
	if err := errors.Join(os.WriteFile(filepath.Join(dir, ScenarioFile), scenario, 0o666), os.WriteFile(leftover, nil, 0o666)); err != nil {
		t.Fatal(err)
	}
	folder, err := Create(dir, manifest, given)
	if err != nil {
		t.Fatal(err)
	}
	folder.Tidy()
	if _, err := os.Stat(leftover); err == nil {
		t.Error("the unfinished write is still there")
	}
}

func TestLockSeesWhatTheLastHolderDid(t *testing.T) {
	first, err := Create(t.TempDir(), manifest, given)
	if err != nil {
		t.Fatal(err)
	}
	second, err := Open(first.Path)
	if err := errors.Join(err, first.Finish()); err != nil {
		t.Fatal(err)
	}
	release, err := second.Lock()
	if err != nil {
		t.Fatal(err)
	}
	if !second.Manifest.Finished || !first.Busy() {
		t.Errorf("finished %v, busy %v", second.Manifest.Finished, first.Busy())
	}
	if release(); first.Busy() {
		t.Error("busy after the release")
	}
}

func TestARunOfSeveralScenarios(t *testing.T) {
	folder, err := Create(t.TempDir(), manifest, Given{Scenarios: [][]byte{scenario, []byte(`base = "paper"`)}})
	if err != nil {
		t.Fatal(err)
	}
	if err := folder.CheckUnedited(t.Context()); err != nil {
		t.Error(err)
	}
	if err := folder.Save("scenario-2.toml", []byte(`base = "baseline"`)); err != nil {
		t.Fatal(err)
	}
	if err := folder.CheckUnedited(t.Context()); err == nil || !strings.Contains(err.Error(), `scenario-2.toml: was edited`) || !strings.Contains(err.Error(), `model.timing was "paper"`) {
		t.Errorf("after an edit to the second: %v", err)
	}
	if began := folder.Scenarios; len(began) != 2 || began[1].Model.Solver.Timing != "paper" {
		t.Errorf("%d scenarios", len(began))
	}
}

func TestAnInputMovesWithItsFolderAndMayNotBeEdited(t *testing.T) {
	t.Chdir(t.TempDir())
	var given Given
	given.Keep("record.csv", []byte("launched\n2020-01-01\n"))
	if _, err := Create("here", manifest, given); errors.Join(err, os.Rename("here", "there")) != nil {
		t.Fatal(err)
	}
	folder, err := Open("there")
	if err != nil || len(folder.Scenarios) > 0 {
		t.Fatal(err)
	}
	for text, edited := range map[string]bool{"launched\r\n2020-01-01\r\n": false, "launched\n2021-01-01\n": true} {
		if err := folder.Save("record.csv", []byte(text)); err != nil {
			t.Fatal(err)
		}
		if err := folder.CheckUnedited(t.Context()); errors.As(err, new(*RefusedError)) != edited {
			t.Errorf("%q: %v", text, err)
		}
	}
	given.Keep("record.csv", []byte("launched\n2021-01-01\n"))
	if _, err := Join("there", manifest, given); err == nil {
		t.Error("a shard with another file joined")
	}
}
