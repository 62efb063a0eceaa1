// Package slurm spreads a sweep over a Slurm cluster: a job array with a task
// for each shard, and a job that finishes the sweep when they have all ended.
package slurm

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/orbitspare/orbitspare/internal/atomicfile"
	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/internal/shell"
	"github.com/orbitspare/orbitspare/model"
)

const (
	// DefaultMostTasks is the longest array under Slurm's default MaxArraySize of 1001.
	DefaultMostTasks = 1000
	// mostTasks is the longest array under the largest MaxArraySize that Slurm allows.
	mostTasks = 4_000_000

	scriptDir    = "slurm"
	shardsScript = "shards.sbatch"
	finishScript = "finish.sbatch"
	submitScript = "submit.sh"
)

// timeFormats are those of sbatch(1), from minutes to days-hours:minutes:seconds.
var timeFormats = regexp.MustCompile(`^((\d+-)?\d+(:\d+){0,2}|(?i:unlimited|infinite))$`)

// Request is what to ask of Slurm. A zero field leaves the cluster's default.
type Request struct {
	Tasks                    int
	Partition, Account, Time string
	CPUs                     int
}

// Validate returns every problem of the request, each as a [model.InputError].
func (r Request) Validate() error {
	var problems []error
	check := func(ok bool, flag, value, cure string) {
		if !ok {
			problems = append(problems, &model.InputError{Key: flag, Problem: "is " + value, Cure: cure})
		}
	}
	check(r.Tasks >= 1 && r.Tasks <= mostTasks, "--slurm", strconv.Itoa(r.Tasks),
		fmt.Sprintf("give a number of tasks from 1 to Slurm's limit of %d", mostTasks))
	check(r.CPUs >= 0 && r.CPUs <= limits.Workers, "--cpus", strconv.Itoa(r.CPUs),
		fmt.Sprintf("give a number from 1 to the limit of %d", limits.Workers))
	check(r.Time == "" || timeFormats.MatchString(r.Time), "--time", strconv.Quote(r.Time),
		"give minutes, hours:minutes:seconds or days-hours, such as 90, 1:30:00 or 2-0")
	check(oneLine(r.Partition), "--partition", strconv.Quote(r.Partition), "give a name without control characters")
	check(oneLine(r.Account), "--account", strconv.Quote(r.Account), "give a name without control characters")
	return errors.Join(problems...)
}

// oneLine reports whether text fits in a directive, which cannot quote a line break.
func oneLine(text string) bool { return !strings.ContainsFunc(text, unicode.IsControl) }

// CheckFolder refuses a run folder in which Slurm could not keep its logs: a
// backslash in a log's path turns off the %a that tells the tasks apart.
func CheckFolder(folder string) error {
	absolute, err := filepath.Abs(folder)
	if err == nil && (!oneLine(absolute) || strings.Contains(filepath.ToSlash(absolute), `\`)) {
		return &model.InputError{Key: "--out", Problem: fmt.Sprintf("Slurm cannot write its logs under %q", absolute),
			Cure: "give a path without a backslash or a control character"}
	}
	return err
}

// Scripts are the job scripts of one run folder.
type Scripts struct {
	dir string
	// The options of each job go to sbatch as arguments too: an SBATCH_* variable
	// overrides an #SBATCH line, and only an argument overrides the variable.
	shards, finish []option
}

// option is one of sbatch's long options; a switch has no value.
type option struct{ name, value string }

// unwantedVariables have no argument that undoes them. The first would make the
// finishing job an array, and the second hold up its submission.
var unwantedVariables = []string{"SBATCH_ARRAY_INX", "SBATCH_WAIT"}

// HasScripts reports whether a run folder was prepared for Slurm.
func HasScripts(folder string) bool {
	_, err := os.Stat(filepath.Join(folder, scriptDir, shardsScript))
	return err == nil
}

// SubmitPath is the shell script that submits the jobs as [Scripts.Submit] does.
func (s Scripts) SubmitPath() string { return filepath.Join(s.dir, submitScript) }

// Write puts the scripts for a valid request in a checked run folder. The nodes must
// see the folder and the program at the same paths as this machine does.
func Write(r Request, program, folder string) (Scripts, error) {
	absolute, err := filepath.Abs(folder)
	if err != nil {
		return Scripts{}, err
	}
	logs := strings.ReplaceAll(filepath.Join(absolute, scriptDir), "%", "%%") + "/" // Slurm expands a lone %
	scripts := Scripts{
		dir:    filepath.Join(folder, scriptDir),
		shards: append(r.options("orbitspare-shards", logs+"shard-%a.log"), option{"array", fmt.Sprintf("1-%d", r.Tasks)}),
		finish: r.options("orbitspare-finish", logs+"finish.log"),
	}
	// By exec the program takes the shell's place, and so gets Slurm's SIGTERM itself.
	resume := "exec " + shell.Join(program, "resume", absolute)
	shards := header(scripts.shards) +
		"# One share of the sweep, with a worker for each CPU that Slurm granted.\n" +
		"# A requeued task goes on from what it had saved.\n" +
		fmt.Sprintf("%s --shard \"${SLURM_ARRAY_TASK_ID}/%d\"\n", resume, r.Tasks)
	finish := header(scripts.finish) + "# Whatever the shards left undone, then the neighbour pass and the tables.\n" + resume + "\n"
	submit := fmt.Sprintf(submitTemplate, shell.Quote(filepath.Join(absolute, scriptDir)), strings.Join(unwantedVariables, " "),
		shell.Join(arguments(scripts.shards, shardsScript)...), shell.Join(arguments(scripts.finish, finishScript)...))

	return scripts, errors.Join(
		atomicfile.Write(filepath.Join(scripts.dir, shardsScript), []byte(shards)),
		atomicfile.Write(filepath.Join(scripts.dir, finishScript), []byte(finish)),
		atomicfile.Write(scripts.SubmitPath(), []byte(submit)))
}

// submitTemplate takes the folder, the variables to unset, and each job's arguments.
const submitTemplate = `#!/bin/sh
# The arguments below override SBATCH_* variables and the scripts' #SBATCH lines.
set -eu
cd %s
unset %s

shards=$(sbatch --parsable %s)
# A job's number means something only on its own cluster, which follows a semicolon.
case $shards in *\;*) cluster=${shards#*;} ;; *) cluster= ;; esac
finish=$(sbatch --parsable ${cluster:+"--clusters=$cluster"} --dependency="afterany:${shards%%%%;*}" %s)
echo "Submitted array job ${shards%%%%;*} and finishing job ${finish%%%%;*}${cluster:+ on cluster $cluster}."
`

func (r Request) options(jobName, log string) []option {
	options := []option{{"job-name", jobName}, {"partition", r.Partition}, {"account", r.Account}, {"time", r.Time}, {"ntasks", "1"}}
	options = slices.DeleteFunc(options, func(o option) bool { return o.value == "" })
	if r.CPUs > 0 {
		options = append(options, option{"cpus-per-task", strconv.Itoa(r.CPUs)})
	}
	return append(options, option{"output", log}, option{"error", log}, option{"open-mode", "append"}, option{name: "requeue"})
}

func (o option) written(value string) string {
	if o.value == "" {
		return "--" + o.name
	}
	return "--" + o.name + "=" + value
}

func arguments(options []option, script string) []string {
	var words []string
	for _, o := range options {
		words = append(words, o.written(o.value))
	}
	return append(words, script)
}

func header(options []option) string {
	var script strings.Builder
	script.WriteString("#!/bin/sh\n# " + submitScript + " repeats these options as arguments, which win: change one in both places.\n")
	for _, o := range options {
		script.WriteString("#SBATCH " + o.written(quoteDirective(o.value)) + "\n")
	}
	return script.String() + "\n"
}

// quoteDirective follows sbatch's own parser, which unlike a shell takes a
// backslash as an escape inside either kind of quotes.
func quoteDirective(value string) string {
	if shell.Quote(value) == value {
		return value
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(value) + `"`
}
