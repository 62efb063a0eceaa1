package scenarios

import "slices"

// Difference is a key on which scenarios disagree.
type Difference struct {
	Key string `json:"key"`
	// Values has each scenario's value as a file writes it, and "" where it has no use for the key.
	Values []string `json:"values"`
}

// Differences lists the keys, other than the name, that are not the same in all
// the scenarios. A bound that was not given counts as "auto", whatever its value.
func Differences(all ...Scenario) []Difference {
	var differences []Difference
	for _, k := range keys {
		values := make([]string, len(all))
		for i, s := range all {
			values[i] = s.written(k.name)
			if bound, isBound := k.field(&s).(span); isBound && !s.fixedBounds()[bound.of] {
				values[i] = quote(auto)
			}
		}
		if k.name != nameKey && slices.ContainsFunc(values, func(v string) bool { return v != values[0] }) {
			differences = append(differences, Difference{k.name, values})
		}
	}
	return differences
}
