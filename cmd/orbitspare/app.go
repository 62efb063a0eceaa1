package main

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"sync"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/slurm"
	"github.com/orbitspare/orbitspare/internal/safe"
	"github.com/orbitspare/orbitspare/results"
)

// app is what every command shares: the streams and the common flags.
type app struct {
	args   []string
	stdin  io.Reader
	stdout io.Writer
	stderr io.Writer

	sets    []string
	format  results.Format
	out     string
	seed    *uint64 // nil unless given
	workers int     // 0 means one for each CPU
	quiet   bool

	// given is what the folder of a new run will keep.
	given runfolder.Given

	// console guards stderr and the bar that is on it.
	console sync.Mutex
	bar     *progress
}

func (a *app) workerCount() int {
	return cmp.Or(a.workers, slurm.GrantedCPUs(), runtime.GOMAXPROCS(0))
}

// note tells the user what is going on, unless they asked for quiet.
func (a *app) note(format string, values ...any) {
	if !a.quiet {
		a.say(safe.Text(fmt.Sprintf(format, values...)))
	}
}

// warn is not silenced by --quiet: a warning bears on whether to trust the result.
func (a *app) warn(warnings ...string) {
	for _, warning := range warnings {
		a.say("warning: " + safe.Text(warning))
	}
}

func (a *app) say(line string) {
	a.console.Lock()
	defer a.console.Unlock()
	if a.bar != nil {
		a.bar.erase()
	}
	_, _ = fmt.Fprintln(a.stderr, line) // there is nowhere left to report a failure
}
