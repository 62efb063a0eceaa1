package scenarios

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

// entry is one key and its value, from a file or from --set.
type entry struct {
	key   string
	value value
	at    place
	// broken means that the value's syntax has been reported already.
	broken bool
}

// draft gathers a file, its bases and the settings, the later over the earlier.
type draft struct {
	entries  map[string]entry
	sweep    []entry
	tables   map[string]bool
	problems []error
	warnings []string
	// incomplete means that a file could not be read, so keys only seem to be missing.
	incomplete bool
}

func (d *draft) report(at place, err error) {
	d.problems = append(d.problems, flatten(at.blame(err))...)
}

func (d *draft) resolve(file source, sets []string) (Scenario, error) {
	d.entries, d.tables = map[string]entry{}, map[string]bool{}
	d.addFile(file, nil)
	for _, set := range sets {
		d.addSetting(set)
	}
	var s Scenario
	if !d.incomplete {
		s = d.build(file)
	}
	if len(d.problems) > 0 {
		return Scenario{}, inReadingOrder(d.problems)
	}
	return s, nil
}

// addFile adds a file over its base. Heirs are the files that led to it.
func (d *draft) addFile(file source, heirs []source) {
	doc := parseDocument(file)
	if err := doc.checkFormat(); err != nil {
		// Another format's keys would only add noise.
		d.problems, d.incomplete = append(d.problems, err), true
		return
	}
	d.problems = append(d.problems, doc.problems...)
	d.incomplete = d.incomplete || doc.unreadable
	if base, found := doc.find(baseKey); found {
		d.addBase(base, append(heirs, file))
	}
	delete(d.entries, nameKey) // a name is not inherited
	if slices.Contains(doc.tables, sweepTable) {
		d.sweep = nil
	}
	for _, table := range doc.tables {
		d.tables[table] = true
	}
	for _, e := range doc.entries {
		if name := canonical(e.key); name != formatKey && name != baseKey {
			d.add(e)
		}
	}
	if len(heirs) == 0 {
		d.warnings = append(d.warnings, doc.warnings...)
	}
}

func (d *draft) addBase(base entry, heirs []source) {
	if base.broken {
		d.incomplete = true
		return
	}
	file, err := d.findBase(base.value, heirs)
	if err != nil {
		d.report(base.at, err)
		d.incomplete = true
		return
	}
	d.addFile(file, heirs)
}

func (d *draft) findBase(base value, heirs []source) (source, error) {
	name, err := base.single("a built-in scenario's name or a path, in quotes")
	if err != nil {
		return source{}, named(baseKey, err)
	}
	file, err := d.find(name, &heirs[len(heirs)-1])
	if problem, ok := errors.AsType[*model.InputError](err); ok {
		return source{}, fault(baseKey, problem.Key+" "+problem.Problem, problem.Cure)
	} else if err != nil {
		return source{}, err
	}
	if start := slices.IndexFunc(heirs, file.same); start >= 0 {
		var cycle []string
		for _, heir := range heirs[start:] {
			cycle = append(cycle, heir.path)
		}
		return source{}, fault(baseKey, "makes a cycle: "+strings.Join(append(cycle, file.path), " -> "), "remove one of these base keys")
	}
	if len(heirs) > limits.BaseDepth {
		return source{}, fault(baseKey, fmt.Sprintf("the chain of bases is past the limit of %d", limits.BaseDepth), "merge some of the files")
	}
	return file, nil
}

func (d *draft) addSetting(set string) {
	at := place{file: "--set"}
	name, written, found := strings.Cut(unquote(set), "=")
	switch name = trim(name); {
	case !found || name == "":
		d.report(at, fault(fmt.Sprintf("%q", shorten(set)), "is not of the form KEY=VALUE", "write, for example, direct.discount=0.38"))
	case canonical(name) == baseKey || canonical(name) == formatKey:
		d.report(at, fault(name, "belongs to a file", "write it in the scenario file"))
	default:
		d.add(entry{key: name, value: scalar(unquote(written)), at: at})
	}
}

func (d *draft) add(e entry) {
	if axis, found := strings.CutPrefix(canonical(e.key), sweepTable+"."); found {
		e.key = axis
		d.sweep = append(slices.DeleteFunc(d.sweep, func(old entry) bool { return old.key == axis }), e)
		return
	}
	k, err := findKey(e.key)
	if err != nil {
		d.report(e.at, err)
		return
	}
	d.entries[k.name] = e
	d.tables[k.table()] = true
}

func defaults(file source) Scenario {
	return Scenario{
		Name:        strings.TrimSuffix(filepath.Base(file.path), filepath.Ext(file.path)),
		Model:       model.Scenario{Solver: model.Solver{Method: model.Fast, Timing: model.Continuous, StepDays: 0.5, Sigmas: 3, StageSteps: 3}},
		Search:      optimize.DefaultSettings(),
		givenBounds: map[string]bool{},
	}
}

func (d *draft) build(file source) Scenario {
	s := defaults(file)
	s.Warnings = d.warnings
	reported := d.fill(&s, file)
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
	return s
}

// fill sets every key that was given, and returns those that it found fault with.
func (d *draft) fill(s *Scenario, file source) map[string]bool {
	reported := map[string]bool{}
	for _, k := range keys {
		e, given := d.entries[k.name]
		switch {
		case e.broken:
			reported[k.name] = true
		case given:
			if err := k.set(s, e.value); err != nil {
				d.report(e.at, err)
				reported[k.name] = true
			}
		case k.required && (k.channel == "" || d.tables[string(k.channel)]):
			cure := fmt.Sprintf(`add %s under [%s], or inherit it with base = "baseline"`, k.leaf(), k.table())
			d.report(place{file: file.path}, fault(k.name, "is missing", cure))
			reported[k.name] = true
		}
	}
	return reported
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
	d.report(place{file: file.path}, checkGrid(s.Sweep))
}
