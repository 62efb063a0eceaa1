package simulate

import (
	"context"
	"math"

	"github.com/orbitspare/orbitspare/model"
)

// tally is what one run has measured since its warm-up ended.
type tally struct {
	// The days spent at each level, summed over planes or parking orbits.
	planeDays, parkingDays []float64
	// missingDays is the days spent at each total shortage.
	missingDays []float64
	// demands counts contacts by the number of batches asked for.
	demands []float64
	// year is the usage of the year under way, and used that of those before.
	year, used usage
	spending   roundedLaw
	// fleetDays is the days that all planes were available, and that some were not.
	fleetDays [2]float64
	// spells counts the times that a plane ceased to be available.
	spells int

	events, pollAtEvents int64
}

func newTally(sys *system) tally {
	t := tally{
		planeDays:   make([]float64, sys.planeTop()+1),
		missingDays: make([]float64, shortageBin(sys.planes*sys.size)+1),
		spending:    roundedLaw{keptBits: spendingBits},
	}
	if p := sys.policy; p.UsesIndirect() {
		t.parkingDays = make([]float64, p.Parking.ReorderPoint+p.Parking.OrderSize+1)
		t.demands = make([]float64, p.Indirect.ReorderPoint/p.Indirect.OrderSize+2)
	}
	return t
}

// restartTally keeps what is only ever summed over runs.
func (t *tally) restartTally() {
	clear(t.planeDays)
	clear(t.parkingDays)
	clear(t.demands)
	t.year, t.used, t.fleetDays, t.spells = usage{}, usage{}, [2]float64{}, 0
}

// measure warms the world up, and then tallies it year by year.
func (w *world) measure(ctx context.Context, meanWarmUpDays, runDays float64) error {
	// A cycle that runs like clockwork never forgets its start, so each run
	// begins to measure at a random moment.
	warmUpDays := meanWarmUpDays * (1 + w.failures.Float64() + w.failures.Float64()) / 2
	if err := w.runUntil(ctx, warmUpDays); err != nil {
		return err
	}
	w.bookLevels()
	w.restartTally()
	clear(w.missingDays)

	wholeYears := math.Floor(runDays/model.DaysPerYear + 1e-9)
	for done := 0.0; done < wholeYears; {
		// Years in which nothing happens all cost the same, and are booked at once.
		quietYears := math.Floor((min(w.failureDay, w.nextScheduledDay()) - w.day) / model.DaysPerYear)
		years := min(max(1, quietYears), wholeYears-done)
		done += years
		if err := w.runUntil(ctx, warmUpDays+done*model.DaysPerYear); err != nil {
			return err
		}
		w.spending.add(w.bill(&w.year).total()/years, years)
		w.closeYear()
	}
	if err := w.runUntil(ctx, max(w.day, warmUpDays+runDays)); err != nil {
		return err
	}
	w.closeYear()
	w.bookLevels()
	w.countIdleContacts(warmUpDays)
	return nil
}

// runMission runs a mission that has been started. If years is not empty, it gets the tally of each.
func (w *world) runMission(ctx context.Context, years []yearTally) error {
	for i := range years {
		if err := w.runUntil(ctx, float64(i+1)*model.DaysPerYear); err != nil {
			return err
		}
		planeDays := w.planeDaysPerYear()
		years[i] = yearTally{w.year, [yearFigures]float64{
			yearSpending: w.bill(&w.year).total(), yearShortage: w.yearMissingDays / planeDays, yearUnavailability: w.yearUnavailableDays / planeDays,
			yearFleetUnavailability: w.yearFleetDownDays / model.DaysPerYear, yearWorking: float64(w.planes*w.size - w.missing),
		}}
		w.yearMissingDays, w.yearUnavailableDays, w.yearFleetDownDays = 0, 0, 0
		w.closeYear()
	}
	if err := w.runUntil(ctx, w.mission.days); err != nil {
		return err
	}
	w.closeYear()
	w.bookLevels()
	w.countIdleContacts(0)
	return nil
}

func (w *world) closeYear() {
	w.used.add(&w.year)
	w.year = usage{}
}

// bookLevels brings the laws up to date with stocks that have not moved.
func (w *world) bookLevels() {
	for i := range w.inPlane {
		w.movePlane(&w.inPlane[i], 0)
	}
	for i := range w.parking {
		w.moveParking(&w.parking[i], 0)
	}
}

// countIdleContacts adds the contacts at which nothing was asked for, since
// most of those were passed over.
func (w *world) countIdleContacts(sinceDay float64) {
	if len(w.demands) == 0 {
		return
	}
	idle := float64(w.ticksBefore(w.day)-w.ticksBefore(sinceDay)) * float64(w.contacts.together)
	for _, count := range w.demands[1:] {
		idle -= count
	}
	w.demands[0] = max(0, idle)
}
