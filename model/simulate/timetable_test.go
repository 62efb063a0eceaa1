package simulate

import (
	"math"
	"slices"
	"testing"

	"github.com/orbitspare/orbitspare/model/internal/orbit"
)

func TestTimetableListsExactlyTheNodesThatLineUp(t *testing.T) {
	gain := (orbit.NodeDriftRadPerDay(700, 50) - orbit.NodeDriftRadPerDay(1200, 50)) / (2 * math.Pi)
	for planes := 1; planes <= 12; planes++ {
		for orbits := 1; orbits <= 12; orbits++ {
			table := newTimetable(planes, orbits, orbit.LapDays(700, 1200, 50))
			first, seen := table.at(0), 0
			for tick := range 2 * table.ticksPerLap {
				if first != table.at(tick) {
					t.Fatalf("%d x %d: stepping to tick %d gives %v, and jumping %v", planes, orbits, tick, first, table.at(tick))
				}
				var listed []pair
				for meeting := first; len(listed) < table.together; meeting = table.shift(meeting, table.sibling) {
					listed = append(listed, meeting)
				}
				turns := math.Abs(gain) * float64(tick) * table.tickDays
				for plane := range planes {
					for parking := range orbits {
						apart := math.Remainder(turns+float64(parking)/float64(orbits)-float64(plane)/float64(planes), 1)
						if linedUp := math.Abs(apart) < 1e-9; linedUp != slices.Contains(listed, pair{plane, parking}) {
							t.Fatalf("%d x %d, tick %d: plane %d and orbit %d are %g turns apart; listed %v", planes, orbits, tick, plane, parking, apart, listed)
						}
					}
				}
				first, seen = table.shift(first, table.perTick), seen+len(listed)
			}
			if seen != 2*planes*orbits {
				t.Errorf("%d x %d: %d contacts in two laps, want each pair twice", planes, orbits, seen)
			}
		}
	}
}
