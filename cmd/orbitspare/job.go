package main

import (
	"bytes"
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/orbitspare/orbitspare/cmd/orbitspare/internal/runfolder"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

// job is the work of a command that keeps a run folder. Options is stored in
// run.json and Document in result.json, so their JSON is part of the format.
type job[Options, Document any] struct {
	name string
	// compute returns what it has so far, and no error, when ctx is cancelled.
	compute func(context.Context, *activeRun, Options) (Document, error)
	tables  func(Document) []table
	print   func(io.Writer, results.Format, Document) error
	report  func(context.Context, results.Origin, Document) ([]results.File, error)
	// warnings and outcome may be nil. The outcome sets a finished run's exit code.
	warnings func(Document) []string
	outcome  func(Document) error
}

// table is a file of a run folder.
type table struct {
	name  string
	write func(io.Writer) error
}

// tableOf names a way to write a document.
func tableOf[Document any](name string, write func(io.Writer, Document) error, document Document) table {
	return table{name, func(w io.Writer) error { return write(w, document) }}
}

// csvOf names the CSV form of what a command prints.
func csvOf[Document any](name string, write func(io.Writer, results.Format, Document) error, document Document) table {
	return table{name, func(w io.Writer) error { return write(w, results.CSV, document) }}
}

// start does the job in a new folder.
func (j job[Options, Document]) start(cmd *cobra.Command, a *app, options Options, all ...scenarios.Scenario) error {
	r, err := a.newRun(cmd, runfolder.Create, options, all...)
	if err != nil {
		return err
	}
	a.note("Working in %s", r.folder.Path)
	return j.resume(cmd.Context(), r)
}

func (j job[Options, Document]) command() string { return j.name }

// resume takes a folder to its end. A new run goes the same way, from the
// stored options, so that the two cannot differ.
func (j job[Options, Document]) resume(ctx context.Context, r *activeRun) error {
	document, finished := j.stored(r)
	if !finished {
		release, err := r.folder.Lock()
		if err != nil {
			return r.resumable(err)
		}
		defer release()
		if document, finished = j.stored(r); !finished {
			return j.work(ctx, r)
		}
	}
	if err := r.folder.Upgrade(ctx, &document); err != nil {
		return err
	}
	r.app.note("%s is finished already", r.folder.Path)
	return errors.Join(j.show(r.app, document), j.outcomeOf(document))
}

// stored takes a finished run whose result is damaged as not finished.
func (j job[Options, Document]) stored(r *activeRun) (document Document, finished bool) {
	finished = r.folder.Manifest.Finished && r.folder.LoadJSON(runfolder.ResultFile, &document) == nil
	return document, finished
}

func (j job[Options, Document]) work(ctx context.Context, r *activeRun) error {
	var options Options
	if err := r.folder.Options(&options); err != nil {
		return err
	}
	r.folder.Tidy()
	if err := r.folder.Reopen(); err != nil {
		return r.resumable(err)
	}
	document, err := j.compute(ctx, r, options)
	if err != nil {
		return r.resumable(err)
	}
	interrupted := ctx.Err() != nil
	if err := r.folder.Upgrade(context.WithoutCancel(ctx), &document); err != nil {
		return err
	}
	// Saved before it is printed, since a closed pipe ends the process; and
	// printed even if it cannot be saved.
	saveErr := j.save(context.WithoutCancel(ctx), r, document, !interrupted)
	if err := errors.Join(r.resumable(saveErr), j.show(r.app, document)); err != nil {
		return err
	}
	if interrupted {
		return r.resumable(errInterrupted)
	}
	r.app.note("Tables, figures and report.html are in %s", r.folder.Path)
	return j.outcomeOf(document)
}

func (j job[Options, Document]) save(ctx context.Context, r *activeRun, document Document, finished bool) error {
	if err := r.folder.SaveJSON(runfolder.ResultFile, document); err != nil {
		return err
	}
	for _, t := range j.tables(document) {
		var data bytes.Buffer
		if err := t.write(&data); err != nil {
			return err
		}
		if err := r.folder.Save(t.name, data.Bytes()); err != nil {
			return err
		}
	}
	if err := j.drawReport(ctx, r); err != nil || !finished {
		return err
	}
	return r.folder.Finish()
}

func (j job[Options, Document]) show(a *app, document Document) error {
	err := j.print(a.stdout, a.format, document)
	if j.warnings != nil {
		a.warn(j.warnings(document)...)
	}
	return err
}

func (j job[Options, Document]) outcomeOf(document Document) error {
	if j.outcome == nil {
		return nil
	}
	return j.outcome(document)
}
