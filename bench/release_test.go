package bench

import (
	"bytes"
	"encoding/json"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

const lastRelease = "5162958"

// program is a build of the command.
type program string

func mustRun(b *testing.B, dir, name string, args ...string) {
	b.Helper()
	command := exec.CommandContext(b.Context(), name, args...)
	command.Dir = dir
	if output, err := command.CombinedOutput(); err != nil {
		b.Fatalf("%s %q: %v\n%s", name, args, err, output)
	}
}

func build(b *testing.B, sourceDir string) program {
	b.Helper()
	path := filepath.Join(b.TempDir(), "orbitspare")
	mustRun(b, sourceDir, "go", "build", "-buildvcs=false", "-o", path, "./cmd/orbitspare")
	return program(path)
}

// buildRelease skips the benchmark where the history is missing, as in a shallow clone.
func buildRelease(b *testing.B) program {
	b.Helper()
	if err := exec.CommandContext(b.Context(), "git", "cat-file", "-e", lastRelease+"^{commit}").Run(); err != nil {
		b.Skipf("git does not have the last release's commit, %s: %v", lastRelease, err)
	}
	dir := b.TempDir()
	mustRun(b, "..", "git", "archive", "--output", filepath.Join(dir, "source.tar"), lastRelease)
	mustRun(b, dir, "tar", "-xf", "source.tar")
	return build(b, dir)
}

type timing struct{ wall, cpu time.Duration }

// run decodes what a command prints as JSON into result.
func (p program) run(b *testing.B, result any, args ...string) timing {
	b.Helper()
	args = slices.Concat(args, []string{"--quiet", "--format", "json", "--out", filepath.Join(b.TempDir(), "run")})
	command := exec.CommandContext(b.Context(), string(p), args...)
	var warnings bytes.Buffer
	command.Stderr = &warnings
	began := time.Now()
	output, err := command.Output()
	if err != nil {
		b.Fatalf("%q: %v\n%s", args, err, &warnings)
	}
	took := timing{time.Since(began), command.ProcessState.UserTime() + command.ProcessState.SystemTime()}
	if err := json.Unmarshal(output, result); err != nil {
		b.Fatal(err)
	}
	return took
}

// BenchmarkRelease runs whole commands with the last release and with this tree, one after the other.
func BenchmarkRelease(b *testing.B) {
	release, current := buildRelease(b), build(b, "..")
	for _, c := range []struct {
		name string
		args []string
	}{
		{"baseline", []string{"optimize", "baseline"}},
		{"oneweb", []string{"optimize", "oneweb"}},
		{"paper", []string{"optimize", "paper"}},
		{"galileo", []string{"optimize", "testdata/small/galileo.toml"}},
		{"iridium-steady", []string{"optimize", "testdata/small/iridium.toml"}},
		{"sso", []string{"optimize", "testdata/small/sso.toml"}},
		{"failure-sweep", []string{"sweep", "failure-sweep"}},
		{"iridium", []string{"optimize", "iridium"}},
		{"34x34", []string{"optimize", "testdata/missions/34x34.toml", "--no-pareto"}},
		{"6x100", []string{"optimize", "testdata/missions/6x100.toml", "--no-pareto"}},
		{"72x22", []string{"optimize", "testdata/missions/72x22.toml", "--no-pareto"}},
		{"idle-hybrid", []string{"optimize", "testdata/missions/idle-hybrid.toml"}},
	} {
		b.Run(c.name, func(b *testing.B) {
			var printed json.RawMessage
			before, now := release.run(b, &printed, c.args...), current.run(b, &printed, c.args...)
			if bytes.Contains(bytes.ReplaceAll(printed, []byte(" "), nil), []byte(`"stopped":"budget"`)) {
				b.Error("a search ended on its budget")
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(before.wall.Seconds(), "s-release")
			b.ReportMetric(now.wall.Seconds(), "s-now")
			b.ReportMetric(before.wall.Seconds()/now.wall.Seconds(), "times-as-fast")
			b.ReportMetric(before.cpu.Seconds()/now.cpu.Seconds(), "times-less-CPU")
		})
	}
}

// BenchmarkPlanTime reports what optimize takes on each plan of -plans, with its front and report, as a multiple of the last release's optimize baseline.
func BenchmarkPlanTime(b *testing.B) {
	release, current := buildRelease(b), build(b, "..")
	for _, file := range otherPlans(b) {
		b.Run(filepath.Base(file), func(b *testing.B) {
			var printed json.RawMessage
			before, now := release.run(b, &printed, "optimize", "baseline"), current.run(b, &printed, "optimize", file)
			after := release.run(b, &printed, "optimize", "baseline")
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(now.cpu.Seconds(), "CPU-s")
			b.ReportMetric(2*now.wall.Seconds()/(before.wall+after.wall).Seconds(), "baselines")
			b.ReportMetric(2*now.cpu.Seconds()/(before.cpu+after.cpu).Seconds(), "baselines-of-CPU")
		})
	}
}
