// Package scenarios reads what users write (scenario files, --set, --vary,
// policies) and returns checked values. docs/scenarios.md lists the keys.
//
// Bad input gives one error that joins every problem found. Each wraps a
// [model.InputError] and starts with the file and line, where there is one.
package scenarios

import (
	"errors"
	"fmt"
	"slices"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

// Scenario is a checked scenario file.
type Scenario struct {
	Name  string
	Model model.Scenario
	// Bounds are those given, and [optimize.DefaultBounds] for the rest.
	Bounds optimize.Bounds
	// Search has every setting that a file can give, defaults included.
	Search optimize.Settings
	// Sweep has the axes of the [sweep] table, in the file's order.
	Sweep []Axis
	// Warnings are about how the file was found and read.
	Warnings []string

	// givenBounds marks the bounds that stay put when the model changes.
	givenBounds [variable.Count]bool
	// settings names the keys that were given as KEY=VALUE.
	settings []string
	// folder is that of the scenario's file.
	folder string
	fleet  fleetFile
}

// Load reads a built-in scenario or a TOML file, then applies the settings,
// each of the form KEY=VALUE.
func Load(nameOrPath string, sets ...string) (Scenario, error) {
	return new(draft).load(nameOrPath, sets)
}

func (d *draft) load(nameOrPath string, sets []string) (Scenario, error) {
	source, err := d.find(nameOrPath, nil)
	if err != nil {
		return Scenario{}, err
	}
	return d.resolve(source, sets)
}

// Parse is [Load] for a file's content. The file's path is used in messages
// and to find its base and its fleet.
func Parse(path string, data []byte, sets ...string) (Scenario, error) {
	var d draft
	return d.resolve(source{path: path, data: data}, sets)
}

// Problem is the search over every strategy that the scenario offers. It may
// widen the bounds that were not given.
func (s Scenario) Problem() optimize.Problem {
	problem, fixed := optimize.Problem{Scenario: s.Model, Bounds: s.Bounds}, s.fixedBounds()
	for v, isAuto := range variable.Flags(&problem.Auto) {
		*isAuto = !fixed[v]
	}
	return problem
}

// Pinned returns a copy whose bounds all stay put: no search widens them, and no
// later release's defaults move them. A sweep's bounds go on following its points.
func (s Scenario) Pinned() Scenario {
	for v := range s.givenBounds {
		s.givenBounds[v] = s.givenBounds[v] || len(s.Sweep) == 0
	}
	return s
}

// With returns a copy with one numeric key changed. Bounds that were not
// given follow the change.
func (s Scenario) With(key string, value float64) (Scenario, error) {
	return s.along([]Axis{{Key: key}}, []float64{value})
}

// At is [Scenario.With] for all the axes of the sweep at once.
func (s Scenario) At(values []float64) (Scenario, error) {
	if len(values) != len(s.Sweep) {
		return Scenario{}, fmt.Errorf("%d values for a sweep of %d keys", len(values), len(s.Sweep))
	}
	return s.along(s.Sweep, values)
}

func (s Scenario) along(axes []Axis, values []float64) (Scenario, error) {
	changes, problems := make([]change, len(axes)), make([]error, len(axes))
	for i, axis := range axes {
		changes[i].key, problems[i] = numericKey(axis.Key)
		changes[i].value = scalar(formatNumber(values[i]))
	}
	if err := errors.Join(problems...); err != nil {
		return Scenario{}, err
	}
	return s.changed(changes)
}

// change is a new value for a key of a checked scenario.
type change struct {
	key   key
	value value
}

func (s Scenario) changed(changes []change) (Scenario, error) {
	s.givenBounds = s.fixedBounds()
	var problems []error
	for _, c := range changes {
		if c.key.appliesTo(s.Model) {
			problems = append(problems, c.key.set(&s, c.value))
		} else {
			problems = append(problems, c.key.inapplicable())
		}
	}
	if err := errors.Join(problems...); err != nil {
		return Scenario{}, err
	}
	if err := s.settle(); err != nil {
		return Scenario{}, err
	}
	return s, nil
}

// settle fills in the bounds that were not given, and checks every value.
func (s *Scenario) settle() error {
	fleetErr := s.settleFleet()
	modelErr := errors.Join(fleetErr, s.Model.Validate())
	usual, guesses := variable.BoxOf(optimize.DefaultBounds(s.Model)), map[string]bool{}
	for v, k := range boundKeys() {
		if !s.givenBounds[v] || !k.appliesTo(s.Model) {
			variable.SetBound(&s.Bounds, variable.ID(v), usual.Low[v], usual.High[v])
			guesses[k.name] = true
		}
	}
	// The default bounds of an invalid model mean nothing.
	problems := slices.DeleteFunc(flatten(s.Bounds.Validate()), func(problem error) bool { return modelErr != nil && guesses[keyOf(problem)] })
	return errors.Join(modelErr, errors.Join(problems...), s.Search.Validate())
}

// fixedBounds marks the bounds that were given, or that a caller has changed since.
func (s Scenario) fixedBounds() [variable.Count]bool {
	fixed, box, usual := s.givenBounds, variable.BoxOf(s.Bounds), variable.BoxOf(optimize.DefaultBounds(s.Model))
	for v := range fixed {
		fixed[v] = fixed[v] || box.Low[v] != usual.Low[v] || box.High[v] != usual.High[v]
	}
	return fixed
}
