package results

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"time"

	"github.com/orbitspare/orbitspare/internal/shell"
	"github.com/orbitspare/orbitspare/optimize/campaign"
)

// Status is how far the run in a folder has come.
type Status struct {
	Folder    string   `json:"folder"`
	Command   string   `json:"command"`
	Arguments []string `json:"arguments"`
	State     RunState `json:"state"`
	// LastSaved is when an unfinished run last saved progress, if it has.
	LastSaved time.Time `json:"last_saved,omitzero"`
	// Slurm means that the run was prepared for a cluster, where its jobs may be waiting.
	Slurm bool `json:"slurm,omitempty"`
	// Tally is set for a sweep.
	*campaign.Tally
	// CannotResume means that the run is unfinished, and its command saves no progress.
	CannotResume bool `json:"cannot_resume,omitempty"`
	// ScenarioEdited means that a scenario file in the folder is not what the run began with.
	ScenarioEdited bool `json:"scenario_edited,omitempty"`
}

// RunState says whether anything is left to do, and whether it is being done.
type RunState string

// The states of a run.
const (
	Running  RunState = "running"
	Stopped  RunState = "stopped" // not finished, and no process is at work on it
	Finished RunState = "finished"
)

var tallyColumns = []string{"points", "searched", "failed"}

func tallyCells(t *campaign.Tally) []string {
	if t == nil {
		return make([]string, len(tallyColumns))
	}
	return []string{strconv.Itoa(t.Points), strconv.Itoa(t.Searched), strconv.Itoa(t.Failed)}
}

func tallyWords(t campaign.Tally) string {
	words := fmt.Sprintf("%d of %d searched", t.Searched, t.Points)
	if t.Failed > 0 {
		words += fmt.Sprintf(", of which %d failed", t.Failed)
	}
	return words
}

// WriteStatus writes a run's state, and for people what to do next.
func WriteStatus(w io.Writer, format Format, s Status) error {
	rows := [][]string{
		{"Run", shell.Join(append([]string{"orbitspare", s.Command}, s.Arguments...)...)},
		{"State", string(s.State)},
	}
	if s.Tally != nil {
		points := tallyWords(*s.Tally)
		if s.State != Finished && s.Searched == s.Points {
			points += "; the neighbour pass and the tables remain"
		}
		rows = append(rows, []string{"Points", points})
	}
	if !s.LastSaved.IsZero() {
		rows = append(rows, []string{"Last saved", "at " + s.LastSaved.Format(time.DateTime+" MST")})
	}
	if s.ScenarioEdited {
		rows = append(rows, []string{"Scenario", "edited after the run began"})
	}
	if s.State == Stopped {
		rows = append(rows, []string{"Next", s.nextStep()})
	}
	return writeSmall(w, format, s, [][]string{
		slices.Concat([]string{"folder", "command", "state"}, tallyColumns, []string{"cannot_resume", "scenario_edited"}),
		slices.Concat([]string{s.Folder, s.Command, string(s.State)}, tallyCells(s.Tally), []string{strconv.FormatBool(s.CannotResume), strconv.FormatBool(s.ScenarioEdited)}),
	}, rows)
}

func (s Status) nextStep() string {
	switch resume := shell.Join("orbitspare", "resume", s.Folder); {
	case s.CannotResume:
		return "run the command again, with a new --out; " + s.Command + " saves no progress"
	case s.ScenarioEdited:
		return "undo the edit, then " + resume
	case s.Slurm:
		return "see squeue; if no job of this run is left, " + resume
	default:
		return resume
	}
}

// WriteShard writes what one shard of a sweep has done.
func WriteShard(w io.Writer, format Format, t campaign.Tally) error {
	return writeSmall(w, format, t, [][]string{tallyColumns, tallyCells(&t)}, [][]string{{"This shard's points: " + tallyWords(t) + "."}})
}

// Submission is a sweep that was prepared for a Slurm cluster.
type Submission struct {
	Folder string `json:"folder"`
	Tasks  int    `json:"tasks"`
	// ArrayJob and FinishJob are Slurm's job numbers, and empty after a dry run.
	ArrayJob  string `json:"array_job"`
	FinishJob string `json:"finish_job"`
	// Submit is the shell command that submits the jobs.
	Submit string `json:"submit"`
	// Cluster is the one that Slurm chose for both jobs, if it had a choice.
	Cluster string `json:"cluster,omitempty"`
}

// WriteSubmission writes where a sweep's jobs are, and for people what to do next.
func WriteSubmission(w io.Writer, format Format, s Submission) error {
	tasks, rows := strconv.Itoa(s.Tasks), [][]string{{"Folder", s.Folder}}
	csv := [][]string{{"folder", "tasks", "array_job", "finish_job", "submit", "cluster"}, {s.Folder, tasks, s.ArrayJob, s.FinishJob, s.Submit, s.Cluster}}
	if s.ArrayJob == "" {
		return writeSmall(w, format, s, csv, append(rows, []string{"Scripts", "written, and not submitted"}, []string{"Submit with", s.Submit}))
	}
	if s.Cluster != "" {
		rows = append(rows, []string{"Cluster", s.Cluster})
	}
	return writeSmall(w, format, s, csv, append(rows,
		[]string{"Submitted", fmt.Sprintf("array job %s (tasks 1 to %s), then finishing job %s", s.ArrayJob, tasks, s.FinishJob)},
		[]string{"Follow with", shell.Join("orbitspare", "status", s.Folder)}))
}
