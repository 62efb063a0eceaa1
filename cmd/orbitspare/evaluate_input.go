package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// mostRowsNamed keeps a million bad rows from scrolling the first away.
const mostRowsNamed = 20

// policiesFile is read twice: once to refuse bad rows before any work, and once to evaluate.
type policiesFile struct {
	name      string
	file      *os.File
	temporary bool
}

// withPolicies checks a scenario and each row of a file of policies, and only then uses them.
func (a *app) withPolicies(ctx context.Context, scenarioName, path string, use func(s scenarios.Scenario, input *policiesFile, count int) error) error {
	scenario, scenarioErr := a.loadWhole(scenarioName)
	input, err := a.openPolicies(ctx, path)
	if err != nil {
		return errors.Join(scenarioErr, err)
	}
	defer input.close()
	if scenarioErr != nil {
		_, _, err := input.check(ctx, nil)
		return errors.Join(scenarioErr, err)
	}
	header, err := input.rows()
	if err != nil {
		return err
	}
	// Before the rows are checked, since an ignored column may be why they are bad.
	a.warn(header.Warnings(scenario)...)
	scenario = a.withoutSweep(scenario, header.Keys()...)
	count, skipped, err := input.check(ctx, &scenario)
	if err != nil {
		return err
	}
	if skipped > 0 {
		a.warn(fmt.Sprintf("%s: rows with text but no policy were passed over: %d", input.name, skipped))
	}
	return use(scenario, input, count)
}

// loadWithPolicyFile takes the one policy of a file, under the keys that its row sets.
func (a *app) loadWithPolicyFile(ctx context.Context, scenarioName, path string) (scenario scenarios.Scenario, policy model.Policy, err error) {
	err = a.withPolicies(ctx, scenarioName, path, func(s scenarios.Scenario, input *policiesFile, count int) error {
		if count > 1 {
			return badInput(input.name, fmt.Sprintf("has %d policies, and simulate takes one", count), "keep the header and one row, or give the file to evaluate --policies")
		}
		rows, err := input.rows()
		if err == nil {
			policy, err = rows.Read()
		}
		if err == nil {
			scenario, err = rows.Apply(s)
		}
		return err
	})
	return scenario, policy, err
}

func (a *app) openPolicies(ctx context.Context, path string) (*policiesFile, error) {
	if path == "-" {
		return spool(ctx, "stdin", a.stdin)
	}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir() {
		return nil, badInput("--policies", fmt.Sprintf("there is no file %q", path), "give the path of a CSV file")
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if info != nil && info.Mode().IsRegular() {
		return &policiesFile{name: path, file: file}, nil
	}
	defer file.Close() //nolint:errcheck // it is only read
	return spool(ctx, path, file)
}

// spool copies a pipe, which can be read only once, to a temporary file.
func spool(ctx context.Context, name string, pipe io.Reader) (*policiesFile, error) {
	file, err := os.CreateTemp("", "orbitspare-policies-*")
	if err != nil {
		return nil, err
	}
	spooled := &policiesFile{name: name, file: file, temporary: true}
	// A read cannot be cancelled, and Ctrl-C must work while it waits for a terminal.
	copied := make(chan error, 1)
	go func() {
		_, err := io.Copy(file, pipe)
		copied <- err
	}()
	select {
	case err = <-copied:
	case <-ctx.Done():
		err = ctx.Err()
	}
	if err != nil {
		spooled.close()
		return nil, err
	}
	if os.Remove(file.Name()) == nil { // where an open file can be removed, even a kill leaves nothing
		spooled.temporary = false
	}
	return spooled, nil
}

func (p *policiesFile) close() {
	_ = p.file.Close()
	if p.temporary {
		_ = os.Remove(p.file.Name())
	}
}

func (p *policiesFile) rows() (*scenarios.PolicyReader, error) {
	if _, err := p.file.Seek(0, io.SeekStart); err != nil {
		return nil, err
	}
	return scenarios.NewPolicyReader(p.name, p.file)
}

func (p *policiesFile) place(line int) string { return fmt.Sprintf("%s, line %d", p.name, line) }

// check counts the rows, and names the bad ones. Without a scenario, it checks only their form.
func (p *policiesFile) check(ctx context.Context, scenario *scenarios.Scenario) (count, skipped int, err error) {
	rows, err := p.rows()
	if err != nil {
		return 0, 0, err
	}
	var bad rowErrors
	for ; ctx.Err() == nil; count++ {
		policy, err := rows.Read()
		switch {
		case errors.Is(err, io.EOF) && count == 0:
			return 0, 0, badInput(p.name, "has no policy under its header", "add a row for each policy")
		case errors.Is(err, io.EOF):
			return count, rows.Skipped(), bad.err()
		case err != nil && !isBadInput(err):
			return 0, 0, err
		case err != nil:
			bad.add(err)
		case scenario != nil:
			if own, err := rows.Apply(*scenario); err != nil {
				bad.add(err)
			} else if err := own.Model.ValidatePolicy(policy); err != nil {
				bad.add(locate(p.place(rows.Line()), err))
			}
		}
	}
	return 0, 0, ctx.Err()
}

// rowErrors keeps the first few errors and counts the rest.
type rowErrors struct {
	first []error
	more  int
}

func (r *rowErrors) add(err error) {
	if len(r.first) < mostRowsNamed {
		r.first = append(r.first, err)
	} else {
		r.more++
	}
}

func (r *rowErrors) err() error {
	if r.more > 0 {
		return errors.Join(append(r.first, fmt.Errorf("and %d more rows like these", r.more))...)
	}
	return errors.Join(r.first...)
}
