package scenarios

import (
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/internal/spelling"
)

// mostHints is how many equally near names are still a hint rather than a list.
const mostHints = 3

// hint offers the near names, or the other cure if there are none.
func hint(near []string, otherwise string) string {
	if len(near) == 0 || len(near) > mostHints {
		return otherwise
	}
	return "did you mean " + strings.Join(near, " or ") + "?"
}

func keyHint(name string) string {
	if table := tableOf(name); isTable(table) {
		return hint(nearestKeys(name), listKeys(table))
	}
	return hint(nearestKeys(name), "write TABLE.KEY, where "+listTables())
}

func tableHint(name string) string {
	near := spelling.Nearest(name, tables())
	for i, table := range near {
		near[i] = "[" + table + "]"
	}
	return hint(near, listTables())
}

func listTables() string { return "the tables are " + strings.Join(tables(), ", ") }

func listKeys(table string) string {
	if table == sweepTable {
		return "name the key to vary, as in sweep.direct.discount"
	}
	var leaves []string
	for _, k := range keys {
		if k.table() == table {
			leaves = append(leaves, k.leaf())
		}
	}
	return "the keys of [" + table + "] are " + strings.Join(leaves, ", ")
}

// nearestKeys returns the keys that a canonical name is nearest to, and none if all are far.
func nearestKeys(name string) []string {
	var nearest []string
	least := 0
	for _, candidate := range append(Keys(), formatKey, baseKey) {
		switch distance, near := keyDistance(shorten(name), candidate); {
		case !near || tableOf(candidate) == uncertainTable:
		case nearest == nil || distance < least:
			nearest, least = []string{candidate}, distance
		case distance == least:
			nearest = append(nearest, candidate)
		}
	}
	return nearest
}

// keyDistance allows for a slip, for words or a unit left off, and for a key in the wrong table or none.
func keyDistance(name, candidate string) (distance int, near bool) {
	const endLeftOff, slip, wordsLeftOff, wrongTable = 1, 2, 3, 4
	if rest, found := strings.CutPrefix(name, tableOf(candidate)+"_"); found && tableOf(name) == "" {
		name = tableOf(candidate) + "." + rest
	}
	switch {
	case tableOf(name) == tableOf(candidate):
	case spelling.Near(tableOf(name), tableOf(candidate)):
		distance = slip
	default:
		distance = wrongTable
	}
	switch leaf, wanted := leafOf(name), leafOf(candidate); {
	case leaf == wanted:
		return distance, true
	case len(leaf) > 1 && strings.HasPrefix(wanted, leaf+"_"):
		return distance + endLeftOff, true
	case spelling.Near(leaf, wanted):
		return distance + slip, true
	default:
		return distance + wordsLeftOff, distance < wrongTable && hasWords(wanted, leaf)
	}
}

func hasWords(whole, part string) bool {
	words := strings.Split(whole, "_")
	return !slices.ContainsFunc(strings.Split(part, "_"), func(word string) bool { return !slices.Contains(words, word) })
}
