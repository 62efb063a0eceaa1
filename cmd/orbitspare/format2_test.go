package main

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
)

// answersIn finds the answer of a study, or that of each of its points or scenarios.
func answersIn(t *testing.T, text string) []campaign.Answer {
	t.Helper()
	parts := decoded[struct{ Points, Scenarios []campaign.Answer }](t, text)
	if answers := slices.Concat(parts.Points, parts.Scenarios); len(answers) > 0 {
		return answers
	}
	return []campaign.Answer{decoded[campaign.Answer](t, text)}
}

// A later search may take another path, so a resumed run must be whole and as good, but need not be the same.
func TestFormat2StoppedFoldersResume(t *testing.T) {
	enterReleased(t, "release2")
	matching(t, "stopped/mission-*/work/journals/*", 2)
	for _, dir := range matching(t, "stopped/*", 5) {
		name := filepath.Base(dir)
		t.Run(name, func(t *testing.T) {
			status := mustRun(t, "status", dir)
			if !regexp.MustCompile(`State +stopped`).MatchString(status) || name == "mission-sweep" && !strings.Contains(status, "1 of 2 searched") {
				t.Errorf("status:\n%s", status)
			}
			if name != "mission-sweep" { // a shard leaves no result to draw
				mustRun(t, "report", dir)
			}
			noSearchRedone := watch(t, filepath.Join(dir, "work", "searches", "*"))
			printed, released := mustRun(t, "resume", dir, "--format", "json"), textOf(t, "finished", name, runfolder.ResultFile)
			noSearchRedone()
			if folder, err := runfolder.Open(dir); err != nil || folder.Manifest.Format != runfolder.Format {
				t.Errorf("the folder was not brought to format %d: %v", runfolder.Format, err)
			}
			was, is := answersIn(t, released), answersIn(t, printed)
			if len(is) != len(was) {
				t.Fatalf("%d answers, and the release gave %d", len(is), len(was))
			}
			const noise = 0.02
			for i, answer := range is {
				r := answer.Recommended
				if r == nil || !answer.RecommendedSimulated || r.Checked != nil && r.Verdict.Overall() != optimize.Holds {
					t.Fatalf("no recommendation that holds: %+v", answer)
				}
				if want := was[i].Recommended; math.Abs(r.Objective()/want.Objective()-1) > noise {
					t.Errorf("%v at %v, and the release found %v at %v", r.Policy, r.Objective(), want.Policy, want.Objective())
				}
			}
			for _, table := range matching(t, filepath.Join("finished", name, "*.csv"), 2) {
				keepsItsColumns(t, filepath.Base(table), textOf(t, table), textOf(t, dir, filepath.Base(table)))
			}
			drawsAReport(t, dir)
		})
	}
}

// Running each again shows that its command line and scenario still work, and what a new run writes.
func TestFormat2CommandsStillWriteTheirFieldsAndTables(t *testing.T) {
	enterReleased(t, "release2")
	for _, name := range []string{"compare", "simulate", "mission-optimize", "mission-compare", "mission-simulate"} {
		t.Run(name, func(t *testing.T) {
			released, again := filepath.Join("finished", name), filepath.Join("again", name)
			folder, err := runfolder.Open(released)
			if err != nil {
				t.Fatal(err)
			}
			mustRun(t, append([]string{folder.Manifest.Command, "--out", again}, folder.Manifest.Arguments...)...)
			keepsItsFields(t, textOf(t, released, runfolder.ResultFile), textOf(t, again, runfolder.ResultFile))
			for _, table := range matching(t, filepath.Join(released, "*.csv"), 2) {
				keepsItsColumns(t, filepath.Base(table), textOf(t, table), textOf(t, again, filepath.Base(table)))
			}
		})
	}
}

func TestFormat2SavedSearchesKeepTheirNames(t *testing.T) {
	enterReleased(t, "release2")
	for _, name := range []string{"sweep", "mission-sweep"} {
		dir := filepath.Join("finished", name)
		if err := os.Remove(filepath.Join(dir, runfolder.ResultFile)); err != nil {
			t.Fatal(err)
		}
		if status := mustRun(t, "status", dir); !regexp.MustCompile(`2 of 2 searched|3 of 3 searched`).MatchString(status) {
			t.Errorf("status:\n%s", status)
		}
	}
}
