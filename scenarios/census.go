package scenarios

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/orbitspare/orbitspare/model"
)

// census is the record as it stood on a mission's first day.
func (r FleetRecord) census(file place, start time.Time, planes int) (*model.Census, []string, error) {
	census, inPlane, everLabelled := new(model.Census), map[string]int{}, map[string]int{}
	var rows []FleetRow
	laterEnds := 0
	for _, row := range r.Rows {
		if everLabelled[row.Plane] += row.Count; row.EndedBy(start) {
			census.Ended += row.Count
			continue
		}
		if !row.Ended.IsZero() {
			laterEnds += row.Count
		}
		rows, inPlane[row.Plane] = append(rows, row), inPlane[row.Plane]+row.Count
	}
	// A plane whose satellites have all ended keeps its place, if there is room for it.
	if census.Labels = labelsOf(everLabelled); len(census.Labels) > planes {
		census.Labels = labelsOf(inPlane)
	}
	if len(census.Labels) > planes {
		return nil, nil, strayLabels(file, census.Labels, inPlane, planes)
	}
	var notes []string
	if twin := twins(census.Labels); len(twin) > 0 {
		label := slices.MinFunc(slices.Collect(maps.Keys(twin)), strings.Compare)
		notes = append(notes, fmt.Sprintf("%q and %q are taken as two planes, though they differ only in spaces, case or zeros", shorten(label), shorten(twin[label])))
	}
	if blank := inPlane[""]; blank > 0 && len(census.Labels) > 0 {
		notes = append(notes, fmt.Sprintf("satellites with no plane are dealt to the emptiest planes: %d", blank))
		for len(census.Labels) < planes {
			census.Labels = append(census.Labels, fmt.Sprintf("unnamed plane %d", len(census.Labels)+1))
		}
	}
	if laterEnds > 0 {
		notes = append(notes, fmt.Sprintf("ends after mission.start are ignored, since the mission draws its own: %d", laterEnds))
	}
	if len(rows) == 0 {
		notes = append(notes, "every satellite had ended by mission.start, so the planes start empty")
	}
	census.Groups = groupsOf(rows, census.Labels, inPlane, start)
	warnings := slices.Clone(r.Warnings)
	for _, note := range notes {
		warnings = append(warnings, file.String()+": "+note)
	}
	return census, warnings, nil
}

// groupsOf has one group for each plane and day, so that the order of rows does not matter.
func groupsOf(rows []FleetRow, labels []string, inPlane map[string]int, start time.Time) []model.Group {
	planeOf, held := map[string]int{}, make([]int, len(labels))
	for plane, label := range labels {
		planeOf[label], held[plane] = plane, inPlane[label]
	}
	slices.SortFunc(rows, func(a, b FleetRow) int { return a.Launched.Compare(b.Launched) })
	sizes, emptiest := map[model.Group]int{}, dealer(held)
	for _, row := range rows {
		group := model.Group{Plane: planeOf[row.Plane], LaunchDay: float64(daysBetween(start, row.Launched))}
		if row.Plane != "" || len(labels) == 0 {
			sizes[group] += row.Count
			continue
		}
		for range row.Count {
			group.Plane = emptiest()
			sizes[group]++
		}
	}
	var groups []model.Group
	for group, size := range sizes {
		group.Satellites = size
		groups = append(groups, group)
	}
	slices.SortFunc(groups, func(a, b model.Group) int { return cmp.Or(cmp.Compare(a.LaunchDay, b.LaunchDay), a.Plane-b.Plane) })
	return groups
}

// dealer returns a function that adds a satellite to the emptiest plane, and names that plane.
func dealer(held []int) func() int {
	order := make([]int, len(held))
	for plane := range order {
		order[plane] = plane
	}
	slices.SortStableFunc(order, func(a, b int) int { return held[a] - held[b] })
	next := 0
	return func() int {
		if next == len(order) || held[order[next]] >= held[order[0]] {
			next = 0
		}
		plane := order[next]
		held[plane]++
		next++
		return plane
	}
}

var digitsOrNot = regexp.MustCompile(`\d+|\D+`)

// labelsOf is in natural order, in which "P2" comes before "P10".
func labelsOf(counts map[string]int) []string {
	sortKeys := map[string]string{}
	for label := range counts {
		sortKeys[label] = digitsOrNot.ReplaceAllStringFunc(strings.ToLower(label), func(run string) string {
			if digits := strings.TrimLeft(run, "0"); run[0] >= '0' && run[0] <= '9' {
				return fmt.Sprintf("%07d%s", len(digits), digits)
			}
			return strings.Join(strings.Fields(run), "") + "\x00"
		})
	}
	delete(sortKeys, "")
	return slices.SortedFunc(maps.Keys(sortKeys), func(a, b string) int { return cmp.Or(strings.Compare(sortKeys[a], sortKeys[b]), strings.Compare(a, b)) })
}

var leadingZeros = regexp.MustCompile(`(^|\D)0+(\d)`)

// twins maps each label to an earlier one that differs only in spaces, case or leading zeros.
func twins(labels []string) map[string]string {
	first, twin := map[string]string{}, map[string]string{}
	for _, label := range labels {
		plain := strings.Join(strings.Fields(leadingZeros.ReplaceAllString(strings.ToLower(label), "$1$2")), "")
		if earlier, seen := first[plain]; seen {
			twin[label] = earlier
		} else {
			first[plain] = label
		}
	}
	return twin
}

// strayLabels takes the labels with the fewest satellites for the strays.
func strayLabels(file place, labels []string, inPlane map[string]int, planes int) error {
	const mostNamed = 8
	slices.SortStableFunc(labels, func(a, b string) int { return inPlane[b] - inPlane[a] })
	twin, strays := twins(labels), labels[planes:]
	var named []string
	for _, label := range strays[:min(len(strays), mostNamed)] {
		like := ""
		if twin[label] != "" {
			like = fmt.Sprintf(", nearly %q", shorten(twin[label]))
		}
		named = append(named, fmt.Sprintf("%q (%d%s)", shorten(label), inPlane[label], like))
	}
	if len(strays) > mostNamed {
		named = append(named, fmt.Sprintf("and %d more", len(strays)-mostNamed))
	}
	return fault(fleetFileKey, fmt.Sprintf("%s has %d labels for %d planes, and those with the fewest satellites are %s", file, len(labels), planes, strings.Join(named, ", ")),
		"correct those labels or leave them blank, or raise constellation.planes")
}
