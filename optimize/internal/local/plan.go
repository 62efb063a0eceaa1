package local

import (
	"cmp"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// plan is what the search knows of one delivery plan.
type plan struct {
	// best is the plan's trial of least merit.
	best  *archive.Trial
	merit float64
	// done is the last of the tunings that best has had.
	done  finish
	trend trend
	// guessedFrom is the merit of the best neighbour from which this plan was guessed.
	guessedFrom float64
	// gainedBy is the change that led here, if it gained.
	gainedBy *space.PlanChange
	// expandedAt is the plan's merit when the plans next to it were last guessed.
	expandedAt float64
	// repacked says that far plans have been guessed from this one.
	repacked bool
}

// finish is how far a plan has been tuned. Each stage takes more solves and gains less than the last.
type finish int

const (
	untuned finish = iota
	altitudeTuned
	reserveTuned
	fullyTuned
)

// mostGain is how much merit a plan may still gain after each tuning.
var mostGain = [...]float64{untuned: 0.02, altitudeTuned: 0.012, reserveTuned: 0.005, fullyTuned: 0}

// mayGain is how much merit a plan may still gain by tuning. A coarse parking
// reserve, of large batches in many orbits, leaves more to gain.
func (s *Searcher) mayGain(pl *plan) float64 {
	if pl.done >= reserveTuned {
		return mostGain[pl.done]
	}
	p := pl.best.Point
	oneBatchMore := float64(p[space.BatchSize]*p[space.Orbits]) * s.Scenario.Holding.ParkingMUSDPerYear / model.DaysPerYear
	return max(mostGain[pl.done], min(oneBatchMore/(pl.best.Cost+archive.Tiny), 3*mostGain[pl.done]))
}

// file puts a trial with its plan.
func (s *Searcher) file(t *archive.Trial) {
	key, merit := space.PlanOf(t.Point), s.merit(t)
	pl := s.plans[key]
	if pl == nil {
		pl = &plan{merit: math.Inf(1), trend: usualTrend, guessedFrom: math.Inf(1), expandedAt: math.Inf(1)}
		s.plans[key] = pl
	}
	if pl.best == nil || merit < pl.merit || merit == pl.merit && s.Compare(t, pl.best) < 0 {
		pl.best, pl.merit, pl.done = t, merit, untuned
		if !s.HasIndirect() {
			pl.done = fullyTuned
		}
	}
}

// trendNear is the trend last measured in a trial's plan.
func (s *Searcher) trendNear(t *archive.Trial) trend {
	return s.plans[space.PlanOf(t.Point)].trend.withError(tuning.ErrorOfSamePlan)
}

// mix is a class of policies by the share of satellites that go direct. The best
// of one class says little of where the best of another lies, so each is sought.
type mix int

const (
	pure mix = iota
	directUnused
	directAsBackup
	mostlyIndirect
	even
	mostlyDirect
	parkingUnused
	mixes
)

func mixOf(t *archive.Trial) mix {
	if t.Space.Strategy != model.Hybrid {
		return pure
	}
	sharesUnder := [...]float64{directUnused: 0.001, directAsBackup: 0.03, mostlyIndirect: 0.25, even: 0.7, mostlyDirect: 0.999}
	for m := directUnused; m < parkingUnused; m++ {
		if t.DirectShare < sharesUnder[m] {
			return m
		}
	}
	return parkingUnused
}

// changesFrom lists the changes worth making to a plan. An unused channel gives
// no hint of what it could do, so only the balance of the two is changed.
func (s *Searcher) changesFrom(pl *plan) []space.PlanChange {
	var changes []space.PlanChange
	fine := pl == s.plans[space.PlanOf(s.Leader.Point)]
	switch m := mixOf(pl.best); {
	case m == directUnused && pl.best.DirectShare < tuning.LeastBackupShare:
	case m == directUnused:
		changes = []space.PlanChange{space.DirectPointChange(-1), space.DirectPointChange(1)}
	case m == parkingUnused:
		changes = s.DirectChanges(pl.best.Point, fine)
	default:
		changes = s.PlanChanges(pl.best.Point, fine)
		if pl.gainedBy != nil {
			changes = append(changes, pl.gainedBy.Doubled())
		}
	}
	if pl.best.PlanesAreOverrun() {
		return slices.DeleteFunc(changes, space.PlanChange.ReordersEarlier)
	}
	return changes
}

// Promising lists the best policy of each plan within a margin of the best plan's merit, best first.
func (s *Searcher) Promising(margin float64, most int) (trials []*archive.Trial) {
	ranked := s.ranked(func(*plan) bool { return true })
	for _, pl := range ranked[:min(len(ranked), most)] {
		if pl.merit <= ranked[0].merit+margin {
			trials = append(trials, pl.best)
		}
	}
	return trials
}

// HasCloseMix reports whether a hybrid that leans on both channels is within a margin of the leader.
func (s *Searcher) HasCloseMix(margin float64) bool {
	bar := s.toBeat() + margin
	for _, pl := range s.plans {
		if m := mixOf(pl.best); m > directAsBackup && !pl.best.Idle && pl.merit < bar {
			return true
		}
	}
	return false
}

// ranked lists the plans that are wanted, best first.
func (s *Searcher) ranked(wanted func(*plan) bool) (plans []*plan) {
	for _, pl := range s.plans {
		if wanted(pl) {
			plans = append(plans, pl)
		}
	}
	slices.SortFunc(plans, func(a, b *plan) int {
		if a.merit != b.merit {
			return cmp.Compare(a.merit, b.merit)
		}
		return s.Compare(a.best, b.best)
	})
	return plans
}
