package slurm

import (
	"os"
	"runtime"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/limits"
)

// GrantedCPUs is the number of CPUs that Slurm gave this process, and 0 outside
// a job. It is never more than GOMAXPROCS, which follows the affinity mask and,
// roughly, the cgroup's quota. The variables know nothing of those.
func GrantedCPUs() int { return min(grantIn(os.Getenv), runtime.GOMAXPROCS(0), limits.Workers) }

func grantIn(environment func(string) string) int {
	// This is set only if the job asked for a number.
	if cpus := count(environment("SLURM_CPUS_PER_TASK")); cpus > 0 {
		return cpus
	}
	// The tasks that srun starts on a node share its CPUs. Their counts read like "2(x3),1".
	sharers := 1
	for node := range strings.SplitSeq(environment("SLURM_STEP_TASKS_PER_NODE"), ",") {
		tasks, _, _ := strings.Cut(node, "(")
		sharers = max(sharers, count(tasks))
	}
	onNode := count(environment("SLURM_CPUS_ON_NODE"))
	return max(onNode/sharers, min(onNode, 1))
}

// count is 0 for anything but a whole number above 0.
func count(text string) int {
	number, err := strconv.Atoi(text)
	if err != nil {
		return 0
	}
	return max(0, number)
}
