package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/shell"
	"github.com/orbitspare/orbitspare/model"
)

var (
	maxArraySize  = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)
	maxArrayTasks = regexp.MustCompile(`(?mi)^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)`)
	// jobID is what sbatch --parsable prints: a number, and perhaps ";cluster".
	jobID = regexp.MustCompile(`(?m)^(\d+)(?:;(\S*))?\s*$`)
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

// Jobs are the numbers that Slurm gave. Cluster is empty unless it chose among several.
type Jobs struct{ Shards, Finish, Cluster string }

// Submit queues the array, and the finishing job to follow it however its tasks end.
func (s Scripts) Submit(ctx context.Context) (jobs Jobs, err error) {
	if jobs.Shards, jobs.Cluster, err = s.sbatch(ctx, arguments(s.shards, shardsScript)); err != nil {
		return jobs, fmt.Errorf("%w; nothing was submitted: correct the options in %s, then run %s", err, submitScript, shell.Join("sh", s.SubmitPath()))
	}
	after := []option{{"dependency", "afterany:" + jobs.Shards}}
	if jobs.Cluster != "" {
		// On another cluster the same number is another job.
		after = slices.Insert(after, 0, option{"clusters", jobs.Cluster})
	}
	if jobs.Finish, _, err = s.sbatch(ctx, arguments(slices.Concat(after, s.finish), finishScript)); err != nil {
		return jobs, fmt.Errorf("%w; array job %s is queued without a finishing job: run orbitspare resume when it ends", err, jobs.Shards)
	}
	return jobs, nil
}

func (s Scripts) sbatch(ctx context.Context, arguments []string) (job, cluster string, err error) {
	command := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable"}, arguments...)...)
	var complaint bytes.Buffer
	command.Dir, command.Stderr = s.dir, &complaint
	command.Env = slices.DeleteFunc(command.Environ(), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(unwantedVariables, name)
	})
	output, err := command.Output()
	if err != nil {
		return "", "", fmt.Errorf("sbatch failed (%w): %s", err, strings.TrimSpace(complaint.String()))
	}
	match := jobID.FindSubmatch(output)
	if match == nil {
		return "", "", fmt.Errorf("sbatch printed %q in place of a job number", output)
	}
	return string(match[1]), string(match[2]), nil
}
