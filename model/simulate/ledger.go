package simulate

import (
	"math"

	"github.com/orbitspare/orbitspare/model"
)

// ledger is what only a mission keeps.
type ledger struct {
	accountedDay float64
	// discounted is the usage so far, each part discounted to day 0.
	discounted usage
	// discount is the worth of a payment now, and annuityDays its integral since day 0.
	discount, annuityDays float64
	// The year's satellite-days missing, plane-days unavailable, and days that the fleet was not available.
	yearMissingDays, yearUnavailableDays, yearFleetDownDays float64
	fleetDownDays                                           float64
}

// updateLedger brings a mission's ledger up to now. It comes before any change to the totals, and any payment.
func (w *world) updateLedger() {
	if w.mission != nil {
		w.keepLedger()
	}
}

func (w *world) keepLedger() {
	days := w.day - w.accountedDay
	w.accountedDay = w.day
	w.yearMissingDays += days * float64(w.missing)
	w.yearUnavailableDays += days * float64(w.unavailable)
	down := days * float64(oneIf(w.missing > w.scenario.Limits.FleetMayLack))
	w.yearFleetDownDays += down
	w.fleetDownDays += down

	discount, annuityDays := w.mission.interest.at(w.day)
	worthDays := annuityDays - w.annuityDays
	w.discount, w.annuityDays = discount, annuityDays
	w.discounted.spareDays += worthDays * float64(w.spares)
	w.discounted.parkedDays += worthDays * float64(w.parked)
}

// interestStepDays keeps the series in [interest.at] right to 1e-9 at a rate of 100 %.
const interestStepDays = 8

// interest discounts by table and series, since an exponential would take
// longer than the event that needs it.
type interest struct {
	perDay float64
	steps  []struct{ discount, annuityDays float64 }
}

func newInterest(ratePerYear, days float64) interest {
	in := interest{perDay: math.Log1p(ratePerYear) / model.DaysPerYear}
	in.steps = make([]struct{ discount, annuityDays float64 }, int(days/interestStepDays)+1)
	for i := range in.steps {
		step, day := &in.steps[i], float64(i*interestStepDays)
		step.discount, step.annuityDays = math.Exp(-in.perDay*day), day
		if in.perDay*day != 0 {
			step.annuityDays = -math.Expm1(-in.perDay*day) / in.perDay
		}
	}
	return in
}

// at gives the worth on day 0 of a payment on a later day, and of one a day until then.
func (in *interest) at(day float64) (discount, annuityDays float64) {
	i := int(day / interestStepDays)
	step, days := in.steps[i], day-float64(i*interestStepDays)
	x := in.perDay * days
	worthDays := step.discount * days * (1 - x*(1.0/2-x*(1.0/6-x*(1.0/24))))
	return step.discount - in.perDay*worthDays, step.annuityDays + worthDays
}
