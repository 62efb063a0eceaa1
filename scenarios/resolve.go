package scenarios

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
)

// entry is one key and its value, from a file or from --set.
type entry struct {
	key   string
	value value
	at    place
	// broken means that the value's syntax has been reported already.
	broken bool
	// layer counts up from the first base, through each file, to the last setting.
	layer int
}

var setFlag = place{file: "--set"}

// draft gathers a file, its bases and the settings, the later over the earlier.
type draft struct {
	entries map[string]entry
	sweep   []entry
	tables  map[string]bool
	// removed has the layer at which a launcher was switched off.
	removed map[part]int
	// layer is that of the entries being added, and ownLayer that of the file that was asked for.
	layer, ownLayer int
	problems        []error
	warnings        []string
	// incomplete means that a file could not be read, so keys only seem to be missing.
	incomplete bool
	// swept means that the scenario is read for a sweep: over vary, or else over its own table.
	swept bool
	vary  []Axis
}

func (d *draft) report(at place, err error) {
	d.problems = append(d.problems, flatten(at.blame(err))...)
}

func (d *draft) resolve(file source, sets []string) (Scenario, error) {
	d.entries, d.tables, d.removed = map[string]entry{}, map[string]bool{}, map[part]int{}
	d.addFile(file, nil)
	d.ownLayer = d.layer
	for _, set := range sets {
		d.layer++
		d.addSetting(set)
	}
	if d.swept {
		d.startSweep()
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
	d.layer++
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
	at := setFlag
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
	if canonical(e.key) == string(missionPart) && e.value.is(none) {
		e.key = missionYearsKey
	}
	if launcher := part(canonical(e.key)); (launcher == directPart || launcher == indirectPart) && e.value.is(none) {
		d.removeLauncher(launcher)
		return
	}
	if table := canonical(e.key); (table == uncertainTable || table == tableOf(fleetFileKey)) && e.value.is(none) {
		maps.DeleteFunc(d.entries, func(name string, _ entry) bool { return tableOf(name) == table })
		return
	}
	k, err := findKey(e.key)
	if err != nil {
		d.report(e.at, err)
		return
	}
	e.layer = d.layer
	d.entries[k.name] = e
	d.tables[k.table()] = true
}

// removeLauncher takes with it all that earlier layers gave for it.
func (d *draft) removeLauncher(launcher part) {
	for _, k := range keys {
		if k.part == launcher && d.entries[k.name].layer < d.layer {
			delete(d.entries, k.name)
		}
	}
	d.tables[string(launcher)], d.removed[launcher] = false, d.layer
}
