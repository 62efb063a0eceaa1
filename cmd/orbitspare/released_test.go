package main

import (
	"archive/zip"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
)

// enterReleased unpacks what a release printed and saved, and works there.
// The record.sh beside the archive says what is in it.
func enterReleased(t *testing.T, release string) {
	t.Helper()
	archive, err := zip.OpenReader(filepath.Join("testdata", release, "runs.zip"))
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := errors.Join(os.CopyFS(dir, archive), archive.Close()); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

func inEachRelease(t *testing.T, test func(*testing.T)) {
	for _, release := range []string{"release1", "release2"} {
		t.Run(release, func(t *testing.T) {
			enterReleased(t, release)
			test(t)
		})
	}
}

func textOf(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func matching(t *testing.T, pattern string, least int) []string {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) < least {
		t.Fatalf("%s matches %d files, want %d or more", pattern, len(paths), least)
	}
	return paths
}

// fieldsOf adds the path and type of each value in a JSON document. The items of a list share a path.
func fieldsOf(fields map[string]bool, path string, node any) map[string]bool {
	switch node := node.(type) {
	case map[string]any:
		// Which variables a policy has depends on the winner, so all policies share a path.
		if strings.HasSuffix(path, ".policy") {
			fields[path], path = true, "a policy"
		}
		for name, value := range node {
			fieldsOf(fields, path+"."+name, value)
		}
	case []any:
		for _, item := range node {
			fieldsOf(fields, path+"[]", item)
		}
	case float64:
		fields[path+", a number"] = true
	case string:
		fields[path+", a text"] = true
	case bool:
		fields[path+", true or false"] = true
	}
	fields[path] = true
	return fields
}

func keepsItsFields(t *testing.T, released, now string) {
	t.Helper()
	fields := fieldsOf(map[string]bool{}, "", decoded[any](t, now))
	for field := range fieldsOf(map[string]bool{}, "", decoded[any](t, released)) {
		if !fields[field] {
			t.Errorf("the JSON has lost %s", field)
		}
	}
}

func rowsOf(t *testing.T, table string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(table)).ReadAll()
	if err != nil || len(rows) == 0 {
		t.Fatalf("not a table (%v):\n%s", err, table)
	}
	return rows
}

func keepsItsColumns(t *testing.T, name, released, now string) {
	t.Helper()
	if was, is := rowsOf(t, released)[0], rowsOf(t, now)[0]; !slices.Equal(was, is[:min(len(was), len(is))]) {
		t.Errorf("%s began with the columns\n%v\nand now has\n%v", name, was, is)
	}
}

func TestReleasedOutputKeepsItsFieldsAndColumns(t *testing.T) {
	inEachRelease(t, outputKeepsItsFieldsAndColumns)
}

func outputKeepsItsFieldsAndColumns(t *testing.T) {
	for _, path := range matching(t, "printed/*.args", 14) {
		name := strings.TrimSuffix(path, ".args")
		t.Run(filepath.Base(name), func(t *testing.T) {
			printed := func(format string) string {
				defer os.RemoveAll("scratch") //nolint:errcheck // the next run would say so
				return mustRun(t, append(strings.Fields(textOf(t, path)), "--format", format)...)
			}
			keepsItsFields(t, textOf(t, name+".json"), printed("json"))
			keepsItsColumns(t, "the table", textOf(t, name+".csv"), printed("csv"))
		})
	}
}

func TestReleasedFinishedFoldersOpenAsTheyWereWritten(t *testing.T) {
	inEachRelease(t, finishedFoldersOpen)
}

func finishedFoldersOpen(t *testing.T) {
	for _, dir := range matching(t, "finished/*", 10) {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			untouched, noSearchRedone := watch(t, filepath.Join(dir, "*.*")), watch(t, filepath.Join(dir, "work", "searches", "*"))
			defer noSearchRedone()
			defer untouched()
			if status := mustRun(t, "status", dir); !regexp.MustCompile(`State +finished`).MatchString(status) {
				t.Errorf("status:\n%s", status)
			}
			printed := mustRun(t, "resume", dir, "--format", "json")
			if filepath.Base(dir) == "evaluate" {
				return // it has neither a result.json nor a report
			}
			if paths := lost("", decoded[any](t, textOf(t, dir, runfolder.ResultFile)), decoded[any](t, printed)); len(paths) > 0 {
				t.Errorf("no longer read as they were written: %v", paths)
			}
			if !strings.Contains(textOf(t, dir, runfolder.ManifestFile), `"scenarios"`) { // of format 1
				hasNoFalseZero(t, printed)
			}
			drawsAReport(t, dir)
		})
	}
}

func TestReleasedStoppedFoldersResume(t *testing.T) {
	enterReleased(t, "release1")
	matching(t, "stopped/*/work/journals/*", 2)
	searched := map[string]string{"sweep": "3 of 3 searched", "shard": "1 of 2 searched"}
	for _, dir := range matching(t, "stopped/*", 8) {
		name := filepath.Base(dir)
		t.Run(name, func(t *testing.T) {
			if status := mustRun(t, "status", dir); !regexp.MustCompile(`State +stopped`).MatchString(status) || !strings.Contains(status, searched[name]) {
				t.Errorf("status:\n%s", status)
			}
			if name == "evaluate" {
				if code := run(t.Context(), []string{"resume", dir}, nil, io.Discard, io.Discard); code != exitBadInput {
					t.Errorf("resume: exit code %d, want %d as ever", code, exitBadInput)
				}
				return
			}
			if name != "shard" { // a shard leaves no result to draw
				mustRun(t, "report", dir)
			}
			noSearchRedone, noCaseRedone := watch(t, filepath.Join(dir, "work", "searches", "*")), watch(t, filepath.Join(dir, "work", "*.json"))
			printed := mustRun(t, "resume", dir, "--format", "json")
			keepsItsFields(t, textOf(t, "finished", name, runfolder.ResultFile), printed)
			hasNoFalseZero(t, printed)
			noSearchRedone()
			noCaseRedone()
			for _, table := range matching(t, filepath.Join("finished", name, "*.csv"), 1) {
				keepsItsColumns(t, filepath.Base(table), textOf(t, table), textOf(t, dir, filepath.Base(table)))
			}
			textOf(t, dir, reportFile)
		})
	}
}

func TestReleasedEvaluateFolderKeepsItsColumns(t *testing.T) {
	inEachRelease(t, func(t *testing.T) {
		mustRun(t, "evaluate", "finished/evaluate/scenario.toml", "--policies", "finished/evaluate/evaluations.csv", "--out", "again")
		keepsItsColumns(t, "evaluations.csv", textOf(t, "finished/evaluate/evaluations.csv"), textOf(t, "again/evaluations.csv"))
	})
}

func TestAShardJoinsAReleasedFolder(t *testing.T) {
	enterReleased(t, "release1")
	folder, err := runfolder.Open("stopped/shard")
	if err != nil {
		t.Fatal(err)
	}
	mustRun(t, slices.Concat([]string{"sweep"}, folder.Manifest.Arguments, []string{"--out", folder.Path, "--shard", "2/2"})...)
	if status := mustRun(t, "status", folder.Path); !strings.Contains(status, "2 of 2 searched") {
		t.Errorf("status:\n%s", status)
	}
}
