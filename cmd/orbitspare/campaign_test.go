package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
)

// smallSweep has every phase of a sweep: points, follow-ups and probes.
func smallSweep(more ...string) []string {
	arguments := []string{"sweep", "baseline", "--vary", "satellite.failure_rate_per_year=0.02:0.05:0.01", "--quiet"}
	for _, set := range []string{
		"direct.discount=0.42", "model.step_days=4", "search.altitude_step_km=200", "bounds.r_d=39", "bounds.q_d=2",
		"bounds.r_i=[39,40]", "bounds.q_i=4", "bounds.r_p=3", "bounds.q_p=22", "bounds.n_p=1", "bounds.h_p_km=[500,700]",
	} {
		arguments = append(arguments, "--set", set)
	}
	return append(arguments, more...)
}

// mustRun runs a command in this process, and gives its stdout.
func mustRun(t *testing.T, arguments ...string) string {
	t.Helper()
	var out, complaints bytes.Buffer
	if code := run(t.Context(), arguments, nil, &out, &complaints); code != exitDone {
		t.Fatalf("orbitspare %s: exit code %d\n%s", strings.Join(arguments, " "), code, &complaints)
	}
	return out.String()
}

// process is the program, running on its own.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
	ended          chan struct{}
}

func launch(t *testing.T, program string, arguments ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.Command(program, arguments...), ended: make(chan struct{})}
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = p.Wait()
		close(p.ended)
	}()
	t.Cleanup(func() { p.stop(os.Kill) })
	return p
}

// runUntil returns when the condition holds, or the process has ended.
func (p *process) runUntil(condition func() bool) {
	for !condition() {
		select {
		case <-p.ended:
			return
		case <-time.After(time.Millisecond):
		}
	}
}

func (p *process) stop(signal os.Signal) (exitCode int) {
	_ = p.Process.Signal(signal)
	return p.wait()
}

func (p *process) wait() (exitCode int) {
	<-p.ended
	return p.ProcessState.ExitCode()
}

func filesIn(dir string) []string {
	var names []string
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, name)
		}
		return nil
	})
	return names
}

// resultsIn gives a digest of each file that a user would open.
func resultsIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	digests := map[string]string{}
	for _, name := range filesIn(dir) {
		if strings.HasPrefix(name, "work/") || strings.HasPrefix(name, "slurm/") {
			continue
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			t.Fatal(err)
		}
		digests[name] = fmt.Sprintf("%x", sha256.Sum256(data))
	}
	return digests
}

func sameResults(t *testing.T, wantDir, gotDir string) {
	t.Helper()
	if diff := cmp.Diff(resultsIn(t, wantDir), resultsIn(t, gotDir)); diff != "" {
		t.Errorf("%s differs from the unbroken run (-want +got):\n%s", filepath.Base(gotDir), diff)
	}
}

// watch returns a check that none of the files now matching a pattern has been written again.
func watch(t *testing.T, pattern string) (check func()) {
	t.Helper()
	before := map[string]fs.FileInfo{}
	paths, _ := filepath.Glob(pattern)
	for _, path := range paths {
		before[path], _ = os.Stat(path)
	}
	return func() {
		t.Helper()
		for path, old := range before {
			if now, err := os.Stat(path); err != nil || !os.SameFile(old, now) || !now.ModTime().Equal(old.ModTime()) {
				t.Errorf("%s was written again", path)
			}
		}
	}
}

func unbrokenSweep(t *testing.T) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "unbroken")
	mustRun(t, smallSweep("--out", dir)...)
	return dir
}

func TestTwentyKillsLoseNothing(t *testing.T) {
	const kills = 20
	unbroken := unbrokenSweep(t)
	files, random, cutShort := len(filesIn(unbroken)), rand.New(rand.NewPCG(4, 20)), 0
	for i := range kills {
		// Counting files, not time, spreads the kills over every phase on any machine.
		dir, after := filepath.Join(t.TempDir(), fmt.Sprint("kill-", i)), 2+random.IntN(files-2)
		p := launch(t, "orbitspare", smallSweep("--out", dir)...)
		p.runUntil(func() bool {
			names := filesIn(dir)
			return len(names) >= after && slices.Contains(names, runfolder.ManifestFile)
		})
		time.Sleep(time.Duration(random.IntN(1000)) * time.Microsecond)
		p.stop(os.Kill)

		if status := mustRun(t, "status", dir); strings.Contains(status, "stopped") {
			cutShort++
		} else if !strings.Contains(status, "finished") {
			t.Errorf("after a kill:\n%s", status)
		}
		noSearchRedone := watch(t, filepath.Join(dir, "work", "searches", "*.json"))
		mustRun(t, "resume", dir)
		noSearchRedone()
		sameResults(t, unbroken, dir)
	}
	if cutShort < kills/2 {
		t.Errorf("only %d of %d kills came before the run's end", cutShort, kills)
	}
}

func TestResumingAFinishedRunChangesNothing(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	first := mustRun(t, smallSweep("--out", dir)...)
	untouched := watch(t, filepath.Join(dir, "*"))
	if again := mustRun(t, "resume", dir); again != first {
		t.Errorf("the run printed:\n%s\nand resume:\n%s", first, again)
	}
	mustRun(t, smallSweep("--out", dir, "--shard", "1/2")...)
	untouched()
}

func TestOnlyOneProcessResumesAtATime(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	mustRun(t, smallSweep("--out", dir, "--shard", "1/4")...)
	folder, err := runfolder.Open(dir)
	if err != nil {
		t.Fatal(err)
	}
	release, err := folder.Lock()
	if err != nil {
		t.Fatal(err)
	}
	defer release()
	if p := launch(t, "orbitspare", "resume", dir); p.wait() != exitFailed || !strings.Contains(p.stderr.String(), "another orbitspare process") {
		t.Errorf("exit code %d: %s", p.wait(), &p.stderr)
	}
	if status := mustRun(t, "status", dir); !strings.Contains(status, "running") || !strings.Contains(status, "1 of 4") {
		t.Errorf("status:\n%s", status)
	}
}

func TestProcessesThatOverlapCorruptNothing(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "run")
	var shards []*process
	for _, share := range []string{"1/2", "1/2", "2/2", "1/1"} {
		shards = append(shards, launch(t, "orbitspare", smallSweep("--out", dir, "--shard", share)...))
	}
	shards[0].runUntil(func() bool { return slices.Contains(filesIn(dir), runfolder.ManifestFile) })
	rival := launch(t, "orbitspare", "resume", dir)
	ours := launch(t, "orbitspare", "resume", dir)
	for _, p := range shards {
		if p.wait() != exitDone {
			t.Errorf("a shard failed: %s", &p.stderr)
		}
	}
	if min(rival.wait(), ours.wait()) != exitDone {
		t.Errorf("neither resume finished:\n%s%s", &rival.stderr, &ours.stderr)
	}
	sameResults(t, unbrokenSweep(t), dir)
}
