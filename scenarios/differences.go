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
		if k.name == fleetFileKey {
			values = byContent(values, all)
		}
		if k.name != nameKey && differ(values) {
			differences = append(differences, Difference{k.name, values})
		}
	}
	return differences
}

func differ(values []string) bool {
	return slices.ContainsFunc(values, func(v string) bool { return v != values[0] })
}

// byContent makes fleets differ by what their files hold, and not by where those are.
func byContent(paths []string, all []Scenario) []string {
	digests := make([]string, len(all))
	for i, s := range all {
		digests[i] = s.fleet.digest()
	}
	switch {
	case !differ(digests):
		return nil
	case !differ(paths):
		for i := range paths {
			paths[i] = quote(all[i].fleet.path + " with SHA-256 " + digests[i])
		}
	}
	return paths
}
