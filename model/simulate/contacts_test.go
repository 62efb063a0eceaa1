package simulate

import (
	"math"
	"slices"
	"testing"

	"github.com/orbitspare/orbitspare/model/internal/orbit"
)

func TestUnevenScheduleListsEveryNodeThatLinesUpInOrder(t *testing.T) {
	const lapDays = 100
	for _, spreadTurns := range []float64{0.5, 0.13, 0.999} {
		for planes := 1; planes <= 8; planes++ {
			for orbits := 1; orbits <= 8; orbits++ {
				table, met := newUnevenSchedule(planes, orbits, lapDays, spreadTurns), map[pair]int{}
				for tick := range int64(2 * planes * orbits) {
					meeting, days := table.at(tick), table.daysTo(tick)
					met[meeting]++
					apart := math.Remainder(days/lapDays+float64(meeting.orbit)/float64(orbits)-spreadTurns*float64(meeting.plane)/float64(planes), 1)
					if math.Abs(apart) > 1e-9 || days > table.daysTo(tick+1) || table.ticksWithin(days+1e-6) <= tick || table.ticksWithin(max(0, days-1e-6)) > tick {
						t.Fatalf("%d x %d over %g turns, tick %d on day %g: %v is %g turns apart", planes, orbits, spreadTurns, tick, days, meeting, apart)
					}
				}
				if len(met) != planes*orbits {
					t.Errorf("%d x %d over %g turns: the contacts of two laps are %v", planes, orbits, spreadTurns, met)
				}
			}
		}
	}
}

func TestScheduleListsExactlyTheNodesThatLineUp(t *testing.T) {
	gain := (orbit.NodeDriftRadPerDay(700, 50) - orbit.NodeDriftRadPerDay(1200, 50)) / (2 * math.Pi)
	for planes := 1; planes <= 12; planes++ {
		for orbits := 1; orbits <= 12; orbits++ {
			table := newContactSchedule(planes, orbits, orbit.LapDays(700, 1200, 50))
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
