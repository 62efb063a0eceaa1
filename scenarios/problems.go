package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/safe"
	"github.com/orbitspare/orbitspare/model"
)

func fault(key, problem, cure string) error {
	return &model.InputError{Key: safe.Text(key), Problem: safe.Text(problem), Cure: safe.Text(cure)}
}

// flaw is a fault whose key the caller adds, with named.
func flaw(problem, cure string) error { return fault("", problem, cure) }

func named(key string, err error) error {
	if problem, ok := errors.AsType[*model.InputError](err); ok {
		return fault(key, problem.Problem, problem.Cure)
	}
	return err
}

// orWord adds a word that the key takes besides numbers to a flaw's cure.
func orWord(err error, word string) error { return orElse(err, quote(word)) }

func orElse(err error, otherCure string) error {
	if problem, ok := errors.AsType[*model.InputError](err); ok {
		return flaw(problem.Problem, problem.Cure+", or "+otherCure)
	}
	return err
}

func keyOf(err error) string {
	if problem, ok := errors.AsType[*model.InputError](err); ok {
		return problem.Key
	}
	return ""
}

// flatten undoes errors.Join.
func flatten(err error) []error {
	if err == nil {
		return nil
	}
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return []error{err}
	}
	var leaves []error
	for _, inner := range joined.Unwrap() {
		leaves = append(leaves, flatten(inner)...)
	}
	return leaves
}

// place is where something was written: a file or a flag, and a line if known.
type place struct {
	file string
	line int
}

func (p place) String() string {
	if p.line == 0 {
		return safe.Text(p.file)
	}
	return fmt.Sprintf("%s, line %d", safe.Text(p.file), p.line)
}

// blame starts each of err's problems with the place.
func (p place) blame(err error) error {
	problems := flatten(err)
	for i, problem := range problems {
		problems[i] = placed{p, problem}
	}
	return errors.Join(problems...)
}

type placed struct {
	at  place
	err error
}

func (p placed) Error() string { return p.at.String() + ": " + p.err.Error() }
func (p placed) Unwrap() error { return p.err }

// inReadingOrder puts each file's problems together, by line, and those with no line last.
func inReadingOrder(problems []error) error {
	placeOf := func(err error) place {
		p, _ := errors.AsType[placed](err)
		return p.at
	}
	var files []string
	for _, problem := range problems {
		files = append(files, placeOf(problem).file)
	}
	slices.SortStableFunc(problems, func(a, b error) int {
		p, q := placeOf(a), placeOf(b)
		return cmp.Or(slices.Index(files, p.file)-slices.Index(files, q.file),
			cmp.Compare(cmp.Or(p.line, math.MaxInt), cmp.Or(q.line, math.MaxInt)))
	})
	return errors.Join(problems...)
}
