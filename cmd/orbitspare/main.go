// Orbitspare finds the cheapest way to keep a satellite constellation at
// strength. Run orbitspare --help for its commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/internal/safe"
	"github.com/orbitspare/orbitspare/model"
)

const (
	exitDone        = 0
	exitFailed      = 1
	exitBadInput    = 2
	exitInfeasible  = 3
	exitInterrupted = 130
)

var (
	errInfeasible  = errors.New("no feasible policy was found")
	errInterrupted = errors.New("interrupted")
)

func main() {
	// Windows delivers Ctrl-C as Interrupt, and closing the console as SIGTERM.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal saves the work, and a later one ends the process at once.
	// One right behind the first does not count: timeout(1) sends two.
	context.AfterFunc(ctx, func() { time.AfterFunc(2*time.Second, stop) })
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{args: args, stdin: stdin, stdout: stdout, stderr: stderr}
	err := newRootCommand(a).ExecuteContext(ctx)
	if errors.Is(err, context.Canceled) && !errors.Is(err, errInterrupted) {
		err = errInterrupted
	}
	if err != nil {
		a.printError(err)
	}
	return exitCode(err)
}

func exitCode(err error) int {
	switch {
	case err == nil:
		return exitDone
	case errors.Is(err, errInterrupted):
		return exitInterrupted
	case isBadInput(err):
		return exitBadInput
	case errors.Is(err, errInfeasible):
		return exitInfeasible
	default:
		return exitFailed
	}
}

func isBadInput(err error) bool {
	return errors.As(err, new(*model.InputError)) || errors.As(err, new(*runfolder.RefusedError))
}

func badInput(key, problem, cure string) error {
	return &model.InputError{Key: key, Problem: problem, Cure: cure}
}

func (a *app) printError(err error) {
	for problem := range strings.SplitSeq(err.Error(), "\n") {
		a.say("orbitspare: " + safe.Text(problem))
	}
}

// locate starts each of err's problems with the place that they come from.
func locate(place string, err error) error {
	joined, ok := err.(interface{ Unwrap() []error })
	if err == nil {
		return nil
	} else if !ok {
		return fmt.Errorf("%s: %w", place, err)
	}
	var problems []error
	for _, problem := range joined.Unwrap() {
		problems = append(problems, locate(place, problem))
	}
	return errors.Join(problems...)
}
