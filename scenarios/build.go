package scenarios

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

func defaults(file source) Scenario {
	return Scenario{
		Name:   strings.TrimSuffix(filepath.Base(file.path), filepath.Ext(file.path)),
		folder: filepath.Dir(file.path),
		Model:  model.Scenario{Solver: model.Solver{Method: model.Fast, Timing: model.Continuous, StepDays: 0.5, Sigmas: 3, StageSteps: 3}},
		Search: optimize.DefaultSettings(),
	}
}

func (d *draft) build(file source) Scenario {
	s := defaults(file)
	d.anchorFleet(s.folder)
	reported := d.fill(&s)
	// A fleet that flies is not deployed.
	reported[deploymentKey] = reported[deploymentKey] || d.gives(fleetFileKey) && !d.entries[fleetFileKey].value.is(none) && !d.gives(deploymentKey)
	d.checkPayloads(reported)
	d.checkRanges(&s)
	d.checkRequired(&s, file, reported)
	s.Name = strings.ToValidUTF8(s.Name, "\uFFFD")
	for _, problem := range flatten(s.settle()) {
		name := keyOf(problem)
		// Launchers that are there but unreadable are not "no launcher".
		if reported[name] || name == string(model.Direct) && (d.tables[name] || d.tables[string(model.Indirect)]) {
			continue
		}
		at := place{file: file.path}
		if e, found := d.entries[name]; found {
			at = e.at
		}
		d.report(at, problem)
	}
	d.addAxes(&s, file)
	s.Warnings, s.settings = slices.Concat(d.warnings, s.Warnings, s.fleetWarnings(), d.unitSlips(s), d.idleKeys(s)), d.settings()
	return s
}

// fill sets every key that was given, and returns those that it found fault with.
func (d *draft) fill(s *Scenario) map[string]bool {
	reported := map[string]bool{}
	for _, k := range d.givenInOrder() {
		if e := d.entries[k.name]; e.broken {
			reported[k.name] = true
		} else if err := k.set(s, e.value); err != nil {
			d.report(e.at, err)
			reported[k.name] = true
		}
	}
	if !d.has(missionPart) {
		s.Model.Mission = model.Mission{}
	}
	return reported
}

// givenInOrder is layer by layer, since some keys undo others. Within a layer
// "none" goes first, so that it undoes only what was inherited.
func (d *draft) givenInOrder() []key {
	given := slices.DeleteFunc(slices.Clone(keys), func(k key) bool { return !d.gives(k.name) })
	turn := func(k key) int {
		e := d.entries[k.name]
		if e.value.is(none) {
			return 2 * e.layer
		}
		return 2*e.layer + 1
	}
	slices.SortStableFunc(given, func(a, b key) int { return cmp.Compare(turn(a), turn(b)) })
	return given
}

func (d *draft) gives(name string) bool {
	_, given := d.entries[name]
	return given
}

func (d *draft) has(p part) bool {
	if p == missionPart && d.entries[missionYearsKey].value.is(none) {
		return false
	}
	return p == always || d.tables[string(p)]
}

func (d *draft) checkRequired(s *Scenario, file source, reported map[string]bool) {
	for _, k := range keys {
		if !k.required || !d.has(k.part) || d.gives(k.name) || d.givesRange(k.name) || reported[k.name] || isReplaced(k.field(s)) {
			continue
		}
		cure := fmt.Sprintf("add %s under [%s]", k.leaf(), k.table())
		if k.part == missionPart {
			cure += fmt.Sprintf(", or --set %s=VALUE", k.name)
		} else {
			cure += `, or inherit it with base = "baseline"`
		}
		d.report(place{file: file.path}, fault(k.name, "is missing", cure))
		reported[k.name] = true
	}
}

func (d *draft) addAxes(s *Scenario, file source) {
	sound := len(d.problems) == 0
	for _, e := range d.sweep {
		if e.broken {
			continue
		}
		axis, err := newAxis(e.key, e.value)
		if err == nil && sound {
			err = s.checkAxis(axis)
		}
		d.report(e.at, err)
		if err == nil {
			s.Sweep = append(s.Sweep, axis)
		}
	}
	at := place{file: file.path}
	if len(d.vary) > 0 {
		at = varyFlag
	}
	d.report(at, checkGrid(s.Sweep))
}
