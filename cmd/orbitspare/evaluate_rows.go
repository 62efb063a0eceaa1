package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

// largestBatch is enough rows to hide the cost of handing them to a worker.
const largestBatch = 64

type policyRow struct {
	line   int
	policy model.Policy
	// scenario and seed are the row's own, and values are those of the columns that name keys.
	scenario model.Scenario
	seed     uint64
	values   []string

	evaluated optimize.Recommendation
	err       error
}

func (a *app) evaluateFile(cmd *cobra.Command, scenarioName, path string) error {
	return a.withPolicies(cmd.Context(), scenarioName, path, func(scenario scenarios.Scenario, input *policiesFile, count int) error {
		return a.evaluateRows(cmd, scenario, input, count)
	})
}

func (a *app) evaluateRows(cmd *cobra.Command, scenario scenarios.Scenario, input *policiesFile, count int) error {
	rows, err := input.rows()
	if err != nil {
		return err
	}
	saved, err := a.newEvaluationFolder(cmd, scenario, rows.Keys())
	if err != nil {
		return err
	}
	out := a.newRowPrinter(results.NewEvaluationList(a.stdout, a.format, scenario.Model.HasMission(), rows.Keys()), input, saved, count)
	batchSize := max(1, min(largestBatch, count/a.workerCount()/largestBatch))
	if scenario.Model.HasMission() {
		batchSize = 1 // a simulation is long enough by itself
	}
	next := func() ([]policyRow, error) { return readBatch(rows, scenario, batchSize) }
	return out.close(evaluateInOrder(cmd.Context(), next, a.workerCount(), max(1, a.workerCount()/count), out.print))
}

// evaluateInOrder solves batches of rows in parallel, and emits the rows in
// the file's order. Only a few batches for each worker exist at a time.
func evaluateInOrder(ctx context.Context, nextBatch func() ([]policyRow, error), workers, workersPerRow int, emit func(policyRow) error) error {
	group, ctx := errgroup.WithContext(ctx)
	queue := make(chan chan []policyRow, 4*workers)
	group.Go(func() error {
		defer close(queue)
		var solvers errgroup.Group
		solvers.SetLimit(workers)
		defer solvers.Wait() //nolint:errcheck // a row carries its own error
		for {
			batch, err := nextBatch()
			if len(batch) == 0 || err != nil {
				return err
			}
			solved := make(chan []policyRow, 1)
			select {
			case queue <- solved:
			case <-ctx.Done():
				return ctx.Err()
			}
			solvers.Go(func() error {
				for i, row := range batch {
					batch[i].evaluated, batch[i].err = evaluatePolicy(ctx, row.scenario, row.policy, simulate.Settings{Seed: row.seed, Workers: workersPerRow})
				}
				solved <- batch
				return nil
			})
		}
	})
	group.Go(func() error {
		for solved := range queue {
			for _, row := range <-solved {
				if err := ctx.Err(); err != nil {
					return err
				}
				if err := emit(row); err != nil {
					return err
				}
			}
		}
		return nil
	})
	return group.Wait()
}

func readBatch(rows *scenarios.PolicyReader, scenario scenarios.Scenario, size int) ([]policyRow, error) {
	batch := make([]policyRow, 0, size)
	for range size {
		policy, err := rows.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		own, err := rows.Apply(scenario)
		if err != nil {
			return nil, err
		}
		row := policyRow{line: rows.Line(), policy: policy, scenario: own.Model, seed: own.Search.Seed}
		for _, key := range rows.Keys() {
			row.values = append(row.values, own.Value(key))
		}
		batch = append(batch, row)
	}
	return batch, nil
}

// rowPrinter sends each row to stdout and the folder, and its troubles to stderr.
type rowPrinter struct {
	app    *app
	input  *policiesFile
	stdout *results.EvaluationWriter
	saved  *evaluationFolder
	bar    *progress
	// barFrom spares a short file a bar.
	barFrom time.Time

	count, done, warned int
	failed              rowErrors
}

func (a *app) newRowPrinter(stdout *results.EvaluationWriter, input *policiesFile, saved *evaluationFolder, count int) *rowPrinter {
	p := &rowPrinter{
		app: a, input: input, saved: saved, count: count,
		stdout: stdout, bar: a.newProgress("evaluating"), barFrom: time.Now().Add(time.Second),
	}
	if _, onTerminal := terminalWidth(a.stdout); onTerminal {
		p.bar.close() // the rows show the progress, and a bar would cut into them
	}
	return p
}

func (p *rowPrinter) print(row policyRow) error {
	p.done++
	if time.Now().After(p.barFrom) {
		p.bar.update(float64(p.done)/float64(p.count), fmt.Sprintf("%d of %d policies", p.done, p.count))
	}
	if row.err != nil {
		p.failed.add(locate(p.input.place(row.line), row.err))
		return nil //nolint:nilerr // the other rows go on, and close reports this one
	}
	if caveats := row.evaluated.Caveats; len(caveats) > 0 {
		if p.warned++; p.warned <= mostRowsNamed {
			for _, caveat := range caveats {
				p.app.warn(p.input.place(row.line) + ": " + caveat.Text)
			}
		}
	}
	return errors.Join(p.stdout.WriteRow(row.evaluated, row.values), p.saved.write(row.evaluated, row.values))
}

func (p *rowPrinter) close(cutShort error) error {
	p.bar.close()
	if p.warned > mostRowsNamed {
		p.app.warn(fmt.Sprintf("and warnings on %d more rows; --format csv has them all, under caveats", p.warned-mostRowsNamed))
	}
	if err := p.stdout.Close(); cutShort == nil {
		cutShort = err
	}
	return errors.Join(p.failed.err(), p.saved.close(cutShort))
}
