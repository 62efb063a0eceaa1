//go:build install && unix

package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

const (
	module      = "github.com/orbitspare/orbitspare"
	checkout    = "../.."
	testVersion = "v0.0.1"
)

func command(t *testing.T, dir, name string, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir, cmd.Stderr = dir, &stderr
	stdout, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %s: %v\n%s%s", name, strings.Join(args, " "), err, stdout, &stderr)
	}
	return strings.TrimSpace(string(stdout))
}

func read(t *testing.T, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func checkInstalled(t *testing.T, binary string) {
	t.Helper()
	empty := t.TempDir()
	if got := command(t, empty, binary, "--version"); got != program+" "+testVersion {
		t.Errorf("--version says %q", got)
	}
	var result struct {
		Best struct {
			Cost     struct{ Total float64 } `json:"cost_musd_per_day"`
			Feasible bool
		}
	}
	if err := json.Unmarshal([]byte(command(t, empty, binary, "optimize", "baseline", "--format", "json")), &result); err != nil {
		t.Fatal(err)
	}
	const papersBest = 0.4479
	if best := result.Best; !best.Feasible || best.Cost.Total > papersBest || best.Cost.Total < 0.9*papersBest {
		t.Errorf("the best policy is %+v", best)
	}
	for _, name := range []string{"scenario.toml", "run.json", "best.csv", "pareto.csv", "report.html"} {
		if found, _ := filepath.Glob(filepath.Join(empty, "runs", "*", name)); len(found) != 1 {
			t.Errorf("the run has no %s", name)
		}
	}
}

func TestInstallFromTheArchive(t *testing.T) {
	t.Chdir(checkout)
	out := t.TempDir()
	if err := release(testVersion, out, []string{runtime.GOOS + "/" + runtime.GOARCH}); err != nil {
		t.Fatal(err)
	}
	folder := fmt.Sprintf("%s_%s_%s_%s", program, testVersion, runtime.GOOS, runtime.GOARCH)
	archive := folder + ".tar.gz"
	if got, want := string(read(t, out, "SHA256SUMS")), fmt.Sprintf("%x  %s\n", sha256.Sum256(read(t, out, archive)), archive); got != want {
		t.Errorf("SHA256SUMS is %q, want %q", got, want)
	}
	command(t, out, "tar", "-xzf", archive)
	read(t, out, folder, "docs", "tutorial.md")
	checkInstalled(t, filepath.Join(out, folder, program))
}

// clone commits and tags the work tree in a repository of its own, and clones that by URL.
func clone(t *testing.T) string {
	t.Helper()
	repo, dir := t.TempDir(), t.TempDir()
	for name := range strings.SplitSeq(command(t, checkout, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"), "\x00") {
		if info, err := os.Stat(filepath.Join(checkout, name)); err == nil && info.Mode().IsRegular() {
			write(t, filepath.Join(repo, name), read(t, checkout, name))
		}
	}
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull) // no hooks or signing of the user's
	command(t, repo, "git", "init", "--quiet")
	command(t, repo, "git", "add", "--all")
	command(t, repo, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--quiet", "--message", "Release")
	command(t, repo, "git", "tag", testVersion)
	command(t, dir, "git", "clone", "--quiet", "file://"+repo, ".")
	return dir
}

func TestInstallFromGit(t *testing.T) {
	source := clone(t)
	t.Run("as a command", func(t *testing.T) {
		bin := t.TempDir()
		t.Setenv("GOBIN", bin)
		command(t, source, "go", "install", "-buildvcs=true", "./cmd/"+program)
		checkInstalled(t, filepath.Join(bin, program))
	})
	t.Run("as a library", func(t *testing.T) {
		dir := t.TempDir()
		write(t, filepath.Join(dir, "main.go"), read(t, "testdata", "outside.go"))
		write(t, filepath.Join(dir, "go.sum"), read(t, source, "go.sum"))
		command(t, dir, "go", "mod", "init", "outside")
		command(t, dir, "go", "mod", "edit", "-require", module+"@"+testVersion, "-replace", module+"="+source)
		if got := command(t, dir, "go", "run", "-mod=mod", "."); !strings.Contains(got, "r_d=39,q_d=2") || !strings.Contains(got, "0.9548") {
			t.Errorf("the best direct policy is r_d=39,q_d=2 at 0.9548, but the program says:\n%s", got)
		}
	})
}
