package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/internal/shell"
	"github.com/orbitspare/orbitspare/model"
)

var (
	maxArraySize  = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)
	maxArrayTasks = regexp.MustCompile(`(?mi)^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)`)
	// jobID is what sbatch --parsable prints: a number, and perhaps ";cluster".
	jobID = regexp.MustCompile(`(?m)^(\d+)(;.*)?$`)
)

// CheckCluster says, before anything is written, why the request could not be submitted.
func (r Request) CheckCluster(ctx context.Context) error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("--slurm needs sbatch, which is not on PATH; run this on the cluster's login node, or add --dry-run to only write the scripts")
	}
	// Some sites hide scontrol; sbatch then has the last word.
	config, _ := exec.CommandContext(ctx, "scontrol", "show", "config").Output()
	most := mostTasksOf(config)
	if r.Tasks <= most {
		return nil
	}
	cure := fmt.Sprintf("give --slurm %d or fewer; each task then takes more points", most)
	if most == 0 {
		cure = "submit a job of your own for each --shard I/N"
	}
	return &model.InputError{Key: "--slurm", Cure: cure,
		Problem: fmt.Sprintf("%d is past this cluster's limit of %d tasks in an array (MaxArraySize, max_array_tasks)", r.Tasks, most)}
}

// mostTasksOf reads scontrol's configuration. Tasks count from 1, and an index
// must be below MaxArraySize.
func mostTasksOf(config []byte) int {
	setting := func(pattern *regexp.Regexp, otherwise int) int {
		if match := pattern.FindSubmatch(config); match != nil {
			if value, err := strconv.Atoi(string(match[1])); err == nil {
				return value
			}
		}
		return otherwise
	}
	return max(0, min(setting(maxArraySize, mostTasks+1)-1, setting(maxArrayTasks, mostTasks)))
}

// Jobs are the numbers that Slurm gave.
type Jobs struct{ Shards, Finish string }

// Submit queues the array, and the finishing job to follow it however its tasks end.
func (s Scripts) Submit(ctx context.Context) (Jobs, error) {
	var jobs Jobs
	var err error
	if jobs.Shards, err = s.sbatch(ctx, shardsScript); err != nil {
		return jobs, fmt.Errorf("%w; nothing was submitted: correct the scripts in %s, then run %s", err, s.dir, shell.Join("sh", s.SubmitPath()))
	}
	if jobs.Finish, err = s.sbatch(ctx, "--dependency=afterany:"+jobs.Shards, finishScript); err != nil {
		return jobs, fmt.Errorf("%w; array job %s is queued without a finishing job: run orbitspare resume when it ends", err, jobs.Shards)
	}
	return jobs, nil
}

func (s Scripts) sbatch(ctx context.Context, arguments ...string) (string, error) {
	command := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable"}, arguments...)...)
	var complaint bytes.Buffer
	command.Dir, command.Stderr = s.dir, &complaint
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("sbatch failed (%w): %s", err, strings.TrimSpace(complaint.String()))
	}
	match := jobID.FindSubmatch(output)
	if match == nil {
		return "", fmt.Errorf("sbatch printed %q in place of a job number", output)
	}
	return string(match[1]), nil
}

// GrantedCPUs is the number of CPUs that Slurm gave this process, and 0 outside a job.
func GrantedCPUs() int {
	// The first is set only if the job asked for a number.
	for _, name := range []string{"SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"} {
		if cpus, err := strconv.Atoi(os.Getenv(name)); err == nil && cpus > 0 {
			return min(cpus, limits.Workers)
		}
	}
	return 0
}
