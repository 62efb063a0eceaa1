package optimize

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/driver"
)

// whyInfeasible says what keeps the nearest policy from its limits, and is empty for a feasible one.
func whyInfeasible(s model.Scenario, e model.Evaluation) string {
	var broken, cures []string
	for _, c := range e.Constraints {
		if c.Met {
			continue
		}
		if cause := plainCause(s, e, c); cause != "" {
			return cause
		}
		text := fmt.Sprintf("%s %.4g against a limit of %.4g", c.Name, c.Value, c.Limit)
		if c.Year > 0 {
			text += " in " + yearOf(s, c.Year)
			// The limits on service share their cure, but for the limit's name.
			if cure := cureFor(s, e.Strategy, c); len(cures) == 0 || c.Name == model.YearlySpendingLimit {
				cures = append(cures, cure)
			}
		}
		broken = append(broken, text)
	}
	if len(broken) == 0 {
		return ""
	}
	return strings.Join(slices.Insert(cures, 0, "no policy found within the bounds meets the limits; the nearest has "+strings.Join(broken, " and ")), "; ")
}

func yearOf(s model.Scenario, year int) string {
	return fmt.Sprintf("year %d%s", year, dateOf(s, "from ", float64(year-1)*model.DaysPerYear))
}

// dateOf is a day's date in brackets, and empty without mission.start.
func dateOf(s model.Scenario, prefix string, day float64) string {
	if s.Mission.Start.IsZero() {
		return ""
	}
	return " (" + prefix + s.Mission.Start.AddDate(0, 0, int(day)).Format(time.DateOnly) + ")"
}

// cureFor says what would help a year that is past its limit.
func cureFor(s model.Scenario, strategy model.Strategy, c model.Constraint) string {
	if c.Name == model.YearlySpendingLimit {
		return "a launch and its satellites are paid for in the year of their order, so raise limits.yearly_musd, or relax the limits on service"
	}
	// The quickest launcher's first launch, and 19 in 20 of them.
	table, quickest, firstDay, lateDay := "", model.Launcher{}, math.Inf(1), 0.0
	for i, l := range []model.Launcher{s.Central().Direct, s.Central().Indirect} {
		channel := model.Strategies()[i]
		mayUse := strategy == channel || strategy == model.Hybrid || strategy == model.Planned
		if mayUse && s.Offers(channel) && l.FixedDelayDays < firstDay {
			table, quickest, firstDay, lateDay = string(channel), l, l.FixedDelayDays, l.FixedDelayDays+3*l.MeanWaitDays
		}
	}
	queueDays := quickest.EveryDays * float64(s.Constellation.Planes-1)
	later := func(day float64) string {
		if year := max(c.Year+1, int(math.Ceil(day/model.DaysPerYear))+1); year <= s.Mission.Years {
			return fmt.Sprintf("let the fleet recover first, with limits.each_year_from = %d", year)
		}
		return "relax limits." + string(c.Name)
	}
	switch began := float64(c.Year-1) * model.DaysPerYear; {
	case table == "":
		return "this strategy launches nothing, so take another, or relax limits." + string(c.Name)
	case began < lateDay && firstDay > 0:
		return fmt.Sprintf("nothing that it orders can arrive before day %.0f%s, so %s, or shorten %s.fixed_delay_days",
			firstDay, dateOf(s, "", firstDay), later(lateDay+queueDays), table)
	case began < lateDay+queueDays && queueDays > 0:
		return fmt.Sprintf("at one launch in %g days the last plane waits until day %.0f%s, so %s, or shorten %s.every_days",
			quickest.EveryDays, firstDay+queueDays, dateOf(s, "", firstDay+queueDays), later(lateDay+queueDays), table)
	case quickest.EveryDays > 0:
		return fmt.Sprintf("shorten %s.every_days, or relax limits.%s", table, c.Name)
	case s.Limits.YearlyMUSD > 0:
		return fmt.Sprintf("raise limits.yearly_musd, or relax limits.%s", c.Name)
	default:
		return fmt.Sprintf("shorten the lead times, widen the bounds, or relax limits.%s", c.Name)
	}
}

// plainCause explains a broken limit that no search could have met, and is otherwise empty.
func plainCause(s model.Scenario, e model.Evaluation, c model.Constraint) string {
	tooHeavy := func(table string, l model.Launcher, toKm float64) string {
		if l.PayloadKg > 0 {
			return fmt.Sprintf("the smallest launch within the bounds weighs %.5g kg, and %s.payload_kg is %.5g", c.Value, table, c.Limit)
		}
		return fmt.Sprintf("the smallest launch within the bounds weighs %.5g kg, and %s.payload_by_altitude lifts %.5g kg to %.5g km",
			c.Value, table, c.Limit, toKm)
	}
	switch c.Name {
	case model.ShortageLimit:
		if c.Limit == 0 {
			return "limits.shortage is 0, which no policy meets, since failures can outrun any stock; give a small limit above 0"
		}
	case model.DirectPayloadLimit:
		return tooHeavy("direct", s.Direct, s.Constellation.AltitudeKm)
	case model.IndirectPayloadLimit:
		if e.DragDeltaVMPerS == 0 {
			return tooHeavy("indirect", s.Indirect, e.Policy.Parking.AltitudeKm)
		}
	case model.DirectSeatsLimit, model.IndirectSeatsLimit:
		return fmt.Sprintf("the smallest launch within the bounds has %g satellites, and %s.most_satellites is %g",
			c.Value, strings.TrimSuffix(string(c.Name), "_seats"), c.Limit)
	case model.ParkingAltitudeLimit:
		return fmt.Sprintf("no parking orbit under %g km lasts against drag; raise bounds.h_p_km", c.Limit)
	default:
	}
	return ""
}

// whyNotHeld says what the trial of the model's optimum showed, if no policy was confirmed.
func whyNotHeld(t *driver.Trial, tried int) string {
	if !t.Simulated.WarmedUp() {
		return fmt.Sprintf("the slowest cycle of %.3g years is too long to simulate within a search; "+
			"check the model's optimum with orbitspare simulate", t.Simulated.CycleYears)
	}
	worst := slices.MaxFunc(t.Readings, func(a, b quantity.Reading) int { return cmp.Compare(a.Load().High, b.Load().High) })
	if t.TooFine() {
		return fmt.Sprintf("the %s limit of %.6g allows so little that no simulation within a search can show it to hold; "+
			"relax it, or check the model's optimum with a long orbitspare simulate", worst.Limit.Label, worst.Constraint.Limit)
	}
	return fmt.Sprintf("the model's optimum has a simulated %s of %.4g to %.4g, against a limit of %.4g, and no other policy could be shown "+
		"to hold (%d simulated); widen the bounds or relax the limit", worst.Limit.Label, worst.Simulated.Low, worst.Simulated.High, worst.Constraint.Limit, tried)
}
