package scenarios

import (
	"fmt"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
)

// A key has one value or a range. The later of the two wins, and in one file the range does.

const uncertainTable = "uncertain"

func rangeKeyOf(name string) string { return uncertainTable + "." + name }

func uncertainKeys() (rows []key) {
	for i, u := range new(model.Scenario).Unknowns() {
		needs := missionPart
		if table := part(tableOf(u.Key)); table == directPart || table == indirectPart {
			needs = table
		}
		rows = append(rows, key{rangeKeyOf(u.Key), false, needs, func(s *Scenario) field { return seldom{percentiles(s.Model.Unknowns()[i])} }})
	}
	return rows
}

// percentiles is a key's range. The key itself then holds the central value.
type percentiles model.Unknown

func (f percentiles) kind() kind { return textKind }

func (f percentiles) toml() string {
	if *f.Range == (model.Range{}) {
		return quote(none)
	}
	return "[" + formatNumber(f.Range.Low) + ", " + formatNumber(f.Range.High) + "]"
}

func (f percentiles) set(v value) error {
	if *f.Range = (model.Range{}); v.is(none) {
		return nil
	}
	const cure = `give [LOW, HIGH], its 5th and 95th percentile, or "none"`
	ends, err := v.ends(cure)
	switch {
	case err != nil:
		return err
	case len(ends) != 2:
		return flaw("has one value", cure)
	case ends[0] == 0 && ends[1] == 0:
		return flaw("is [0, 0]", `give two numbers above 0, or "none"`)
	}
	// The model refuses a bad range, and must not blame the key as well.
	*f.Range = model.Range{Low: ends[0], High: ends[1]}
	if central := f.Range.Central(); central > 0 && central >= f.Valid.Low && central <= f.Valid.High {
		*f.Value = central
	}
	return nil
}

// dropRanges follows a change to a plain key, which may have switched off others with it.
func (s *Scenario) dropRanges(changed string) {
	if !s.Model.IsUncertain() || tableOf(changed) == uncertainTable {
		return
	}
	for _, u := range s.Model.Unknowns() {
		if *u.Range != (model.Range{}) && (u.Key == changed || *u.Value == 0) {
			s.Warnings = slices.Concat(s.Warnings, []string{fmt.Sprintf(
				"%s is no longer uncertain: the value given for %s replaces its range of %s; to keep one, set %s=LOW:HIGH",
				u.Key, changed, percentiles(u).toml(), rangeKeyOf(u.Key))})
			*u.Range = model.Range{}
		}
	}
}

// givesRange reports whether a range stands in for a key.
func (d *draft) givesRange(name string) bool {
	return d.gives(rangeKeyOf(name)) && !d.entries[rangeKeyOf(name)].value.is(none)
}

// checkRanges refuses a range on a launcher that is not there, and warns of a value that a range replaced.
func (d *draft) checkRanges(s *Scenario) {
	for _, u := range s.Model.Unknowns() {
		if *u.Range == (model.Range{}) {
			continue
		}
		k, _ := lookUpKey(rangeKeyOf(u.Key))
		plain := d.entries[u.Key]
		given, _ := parseNumber(strings.Join(plain.value.items, ""))
		switch {
		case k.part != missionPart && !d.has(k.part):
			d.report(d.entries[k.name].at, k.inapplicable())
			*u.Value, *u.Range = 0, model.Range{}
		case plain.at == setFlag || plain.layer >= d.ownLayer && (given < u.Range.Low || given > u.Range.High):
			d.warnings = append(d.warnings, fmt.Sprintf("%s: not used, since [%s] gives it the range %s", u.Key, uncertainTable, percentiles(u).toml()))
		}
	}
}

// notUncertain is the fault of a range on any other key.
func notUncertain(name string) error {
	var can []string
	for _, u := range new(model.Scenario).Unknowns() {
		can = append(can, u.Key)
	}
	cure := "a range can be given for " + strings.Join(can, ", ")
	if plain, found := lookUpKey(strings.TrimPrefix(canonical(name), uncertainTable+".")); found && plain.kind() != textKind {
		cure = "sweep it with --vary " + plain.name + "=LOW,HIGH; " + cure
	}
	return fault(shorten(name), "cannot be uncertain", cure)
}
