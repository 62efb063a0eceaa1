package simulate

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat/distuv"
	"pgregory.net/rapid"

	"github.com/orbitspare/orbitspare/internal/property"
	"github.com/orbitspare/orbitspare/model"
)

func planned(point, size int, dueYears float64) model.Policy {
	return model.Policy{Planned: model.PlannedOrder{ReorderPoint: point, OrderSize: size}, DueYears: dueYears}
}

// clockwork has no chance in it: 3 planes of 4 retire at 5 years, and a launch takes 100 days.
func clockwork() model.Scenario {
	s := smallMission()
	s.Constellation.Planes, s.Constellation.SatsPerPlane, s.Holding = 3, 4, model.Holding{}
	s.Satellite.FailureRatePerYear, s.Satellite.RetirementYears, s.Satellite.SpareAgeing = 0, 5, 1
	s.Direct = model.Launcher{LaunchCostMUSD: 10, PayloadKg: 1e4, FixedDelayDays: 100}
	s.Mission.Years = 8
	return s
}

// Each case gives the share of slots that are filled at a time, with no orders.
func TestUnattendedFleetsFollowTheirClosedForms(t *testing.T) {
	const rate = 0.2
	weibull := func(years float64) float64 { return math.Exp(-math.Pow(years/7, 5)) }
	for name, c := range map[string]struct {
		spares int
		change func(*model.Scenario)
		filled func(years float64) float64
	}{
		"retirement": {0, func(s *model.Scenario) { s.Satellite.RetirementYears = 4 }, func(y float64) float64 { return math.Exp(-rate*y) * float64(oneIf(y < 4)) }},
		"a hot spare": {1, func(s *model.Scenario) {
			s.Satellite.SpareAgeing, s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = 1, 7, 5
		},
			func(y float64) float64 { return 1 - math.Pow(1-math.Exp(-rate*y)*weibull(y), 2) }},
		"a warm spare": {1, func(s *model.Scenario) { s.Satellite.SpareAgeing = 0.25 },
			func(y float64) float64 { return math.Exp(-rate*y) * (1 + (1-math.Exp(-0.25*rate*y))/0.25) }},
		"two cold spares": {2, func(s *model.Scenario) { s.Mission.PlanAhead = model.On },
			func(y float64) float64 { return distuv.Poisson{Lambda: rate * y}.CDF(2) }},
		"a warm spare that retires": {1, func(s *model.Scenario) {
			s.Satellite.FailureRatePerYear, s.Satellite.RetirementYears, s.Satellite.SpareAgeing = 0, 4, 0.5
		}, func(y float64) float64 { return float64(oneIf(y < 6)) }},
		"an old satellite": {0, func(s *model.Scenario) {
			s.Satellite.WeibullScaleYears, s.Satellite.WeibullShape = 7, 5
			s.Fleet.Census = &model.Census{Groups: []model.Group{{LaunchDay: -4 * 365, Satellites: 1}}}
		}, func(y float64) float64 { return math.Exp(-rate*y) * weibull(4+y) / weibull(4) }},
		"a booked satellite that slips": {0, func(s *model.Scenario) {
			s.Satellite.EarlyLossChance = 0.3
			s.Fleet = model.Fleet{SlipDays: 365, Census: &model.Census{Groups: []model.Group{{LaunchDay: 365, Satellites: 1}}}}
		}, func(y float64) float64 { return 0.7 * math.Exp(-rate*(y-2)) * float64(oneIf(y > 2)) }},
		// The Laplace transform of a gamma law, for each whole year and for the one begun.
		"good and bad years": {0, func(s *model.Scenario) { s.Satellite.YearlySpread = 2 }, func(y float64) float64 {
			whole, part := math.Modf(y)
			return math.Pow(1+4*rate, -whole/4) * math.Pow(1+4*rate*part, -0.25)
		}},
		"an uncertain rate": {0, func(s *model.Scenario) { s.Uncertain.FailureRatePerYear = model.Range{Low: 0.02, High: 0.5} }, func(y float64) float64 {
			law := distuv.LogNormal{Mu: math.Log(0.1), Sigma: math.Log(5) / distuv.UnitNormal.Quantile(0.95)}
			return integral(func(share float64) float64 { return math.Exp(-law.Quantile(share) * y) }, 0, 1)
		}},
	} {
		s := smallMission()
		s.Constellation.Planes, s.Constellation.SatsPerPlane, s.Satellite.FailureRatePerYear = 1, 1, rate
		c.change(&s)
		for i, year := range run(t, s, withSpares(c.spares, model.Policy{}), Settings{Runs: 20_000}).ByYear {
			near(t, name, year.Intervals.FleetAvailability, integral(c.filled, float64(i), float64(i+1)))
			if want := c.filled(float64(i+1) - 1e-9); math.Abs(year.Working.Mean-want) > 0.014 {
				t.Errorf("%s: %g work at the end of year %d, want %g", name, year.Working.Mean, year.Year, want)
			}
		}
	}
}

func orders(t *testing.T, s model.Scenario, p model.Policy) (model.Evaluation, Schedule) {
	t.Helper()
	e := Evaluation(s, p, run(t, s, p, Settings{Runs: 4}))
	schedule, err := Orders(t.Context(), s, e, Settings{Runs: 4})
	if err != nil {
		t.Fatal(err)
	}
	return e, schedule
}

func TestAGenerationIsOrderedAheadOnATimetable(t *testing.T) {
	s := clockwork()
	s.Direct.EveryDays, s.Fleet.GroundSpares, s.Limits.EachYearFrom, s.Limits.YearlyMUSD = 200, 5, 1, 60
	e, schedule := orders(t, s, planned(3, 4, 4))

	// All fall due on day 1460 and retire on day 1825. The last plane's launch arrives 275 days late.
	var want []Launch
	present := 0.0
	for i, musd := range []float64{10, 10 + 3*8, 10 + 4*8} {
		day := 1600 + 200*float64(i)
		want, present = append(want, Launch{i + 1, 1, day, day, day, 4, musd}), present+musd*math.Pow(1.08, -day/365)
	}
	if diff := cmp.Diff(Schedule{[]Order{}, want}, schedule); diff != "" {
		t.Error(diff)
	}
	constraint := func(name model.ConstraintName) model.Constraint {
		return e.Constraints[slices.IndexFunc(e.Constraints, func(c model.Constraint) bool { return c.Name == name })]
	}
	shortage, spending := constraint(model.ShortageLimit), constraint(model.YearlySpendingLimit)
	if math.Abs(e.PresentMUSD-present) > 1e-6 || math.Abs(shortage.Value-4.0*(75+275)/365/3) > 1e-9 || shortage.Year != 6 || shortage.Met ||
		spending.Value != 44 || spending.Year != 5 || !spending.Met || math.Abs(e.FleetAvailability-(1-275.0/8/365)) > 1e-9 {
		t.Errorf("present value %g, want %g; %+v; %+v; fleet availability %g", e.PresentMUSD, present, shortage, spending, e.FleetAvailability)
	}
}

func TestWhatIsOrderedAndWhen(t *testing.T) {
	old := func(s *model.Scenario) {
		s.Mission.Years, s.Direct.EveryDays = 2, 300
		s.Fleet.Census = &model.Census{Labels: []string{"A", "B"}, Groups: []model.Group{
			{Plane: 0, LaunchDay: -6 * 365, Satellites: 4}, {Plane: 1, LaunchDay: -365, Satellites: 2}, {Plane: 1, LaunchDay: 90, Satellites: 2},
		}}
	}
	stopped, reactive := planned(3, 4, 4), direct(3, 4)
	stopped.StopYears, reactive.DueYears = 4.01, 4.5
	onTheEdge := planned(3, 4, 4)
	onTheEdge.StopYears = 4
	beside := planned(0, 1, 4)
	beside.Direct = model.Reorder{ReorderPoint: 3, OrderSize: 4}
	for name, c := range map[string]struct {
		change func(*model.Scenario)
		policy model.Policy
		first  []string
		days   []float64
	}{
		"nothing is asked for in the last stretch":  {nil, stopped, nil, nil},
		"but on the day that it begins":             {nil, onTheEdge, nil, []float64{1460, 1460, 1460}},
		"a direct channel alone looks ahead":        {nil, reactive, nil, []float64{1642.5, 1642.5, 1642.5}},
		"beside a planned one it counts the living": {nil, beside, nil, []float64{1460, 1460, 1460, 1825, 1825, 1825}},
		// A's are past retirement, B's gap is booked, and the fourth place on the timetable is too late.
		"an old fleet": {old, planned(3, 2, 0), []string{"A", "A", "empty plane 1"}, []float64{0, 300, 600}},
	} {
		s := clockwork()
		if c.change != nil {
			c.change(&s)
		}
		_, schedule := orders(t, s, c.policy)
		var first []string
		var days []float64
		for _, order := range schedule.FirstOrders {
			first = append(first, order.Plane)
		}
		for _, launch := range schedule.LaunchPlan {
			days = append(days, launch.P50)
		}
		if !slices.Equal(first, c.first) || !slices.Equal(days, c.days) {
			t.Errorf("%s: orders now for %q, and on days %v; want %q and %v", name, first, days, c.first, c.days)
		}
	}
}

func smallPlan(t *rapid.T) (model.Scenario, model.Policy) {
	s, p := smallWorld(t)
	pick := func(name string, values ...float64) float64 { return rapid.SampledFrom(values).Draw(t, name) }
	size := s.Constellation.SatsPerPlane
	s.Mission = model.Mission{Years: 8, PlanAhead: model.On}
	s.Satellite.RetirementYears, s.Satellite.EarlyLossChance = pick("retirement", 0, 1.5), pick("early loss", 0, 0.2)
	s.Satellite.SpareAgeing, s.Satellite.YearlySpread = pick("spare ageing", 0, 0.4, 1), pick("spread", 0, 1)
	s.Direct.EveryDays, s.Indirect.EveryDays = pick("direct timetable", 0, 40), pick("heavy timetable", 0, 90)
	s.Fleet.GroundSpares, p.DueYears, p.StopYears = int(pick("ground spares", 0, 7)), pick("due", 0, 0.8), pick("stop", 0, 2)
	if rapid.Bool().Draw(t, "planned") {
		p.Planned = model.PlannedOrder{ReorderPoint: size, OrderSize: 3, Heavy: rapid.Bool().Draw(t, "heavy")}
	}
	if rapid.Bool().Draw(t, "fleet") {
		s.Fleet.Census = &model.Census{Groups: []model.Group{{LaunchDay: -700, Satellites: 9}, {LaunchDay: -30, Satellites: 20}, {LaunchDay: 400, Satellites: 5}}}
	} else {
		p.InitialSpares = rapid.IntRange(0, 4).Draw(t, "s_0")
	}
	return s, p
}

// After each event, all that was built or flew at the start works, waits, is on its way, was lost or is dead.
func TestEverySatelliteOfAPlanIsAccountedFor(t *testing.T) {
	property.Check(t, func(rt *rapid.T) {
		s, p := smallPlan(rt)
		w := newWorld(newSystem(s, p))
		r, atStart := w.roster, 0
		for _, g := range w.mission.opening.groups {
			atStart += g.Satellites
		}
		for event := range 300 {
			if event == 0 || w.day == w.mission.days {
				w.startMission(1, event)
			}
			if err := w.runUntil(t.Context(), min(min(w.failureDay, w.nextScheduledDay())+2*sameDay, w.mission.days)); err != nil {
				rt.Fatal(err)
			}
			found := r.dead + r.lost + w.parked*p.Indirect.OrderSize
			for _, d := range w.deliveries {
				if d.by < channels {
					found += w.channels[d.by].satellites
				} else if d.by == booking {
					found += int(d.load)
				}
			}
			recount := make([]struct{ level, due, working int }, w.planes)
			for _, c := range r.cohorts {
				plane := &recount[c.plane]
				found, plane.level, plane.working = found+c.count, plane.level+c.count, plane.working+c.count*oneIf(c.pace == 1)
				plane.due += c.count * oneIf(c.ageOn(w.day) >= w.dueDays)
			}
			if built := int(w.built(&w.year)+w.year.fromGround-w.year.initialSpares) + atStart; found != built {
				rt.Fatalf("on day %g, %d satellites are found of %d", w.day, found, built)
			}
			for i, want := range recount {
				if plane := w.inPlane[i]; plane.level != want.level || plane.due != want.due && w.day < w.mission.days ||
					r.spareAgeing < 1 && want.working != min(plane.level, w.size) || plane.onOrder < 0 || plane.inTransfer < 0 {
					rt.Fatalf("on day %g plane %d is %+v, and its cohorts hold %+v", w.day, i, plane, want)
				}
			}
		}
	})
}

func TestPlansDependOnTheSeedAndNotOnTheWorkers(t *testing.T) {
	s, p := rapid.Custom(func(t *rapid.T) model.Scenario { s, _ := smallPlan(t); return s }).Example(1), planned(8, 3, 0.8)
	s.Uncertain = model.Uncertain{FailureRatePerYear: model.Range{Low: 0.1, High: 1}, DirectFixedDelayDays: model.Range{Low: 10, High: 300}}
	one := run(t, s, p, Settings{Runs: 600, Workers: 1})
	if diff := cmp.Diff(one, run(t, s, p, Settings{Runs: 600, Workers: 5})); diff != "" {
		t.Error(diff)
	}
	if other := run(t, s, p, Settings{Runs: 600, Seed: 1}); other.PresentMUSD == one.PresentMUSD {
		t.Error("another seed gives the same present value")
	}
}

func TestCaveatsCatchWhatASearchExploits(t *testing.T) {
	for kind, c := range map[model.CaveatKind]struct {
		policy     model.Policy
		with, cure func(*model.Scenario)
		says       string
	}{
		"ends_worn_out": {planned(3, 4, 4.5), func(s *model.Scenario) { s.Mission.Years = 9 }, func(s *model.Scenario) { s.Mission.Years = 8 }, "mission.years"},
		"launch_rate":   {planned(3, 1, 4), func(*model.Scenario) {}, func(s *model.Scenario) { s.Direct.EveryDays = 10 }, "direct.every_days"},
		"wear_out":      {direct(3, 4), func(s *model.Scenario) { s.Mission.PlanAhead = model.Off }, func(s *model.Scenario) { s.Mission.PlanAhead = model.On }, "mission.plan_ahead"},
		"worst_year":    {direct(3, 4), func(*model.Scenario) {}, func(s *model.Scenario) { s.Limits.EachYearFrom = 1 }, "limits.each_year_from"},
		// A spare waits 5 years of a life of 5, and then only 2.
		"spares_do_not_age": {withSpares(2, model.Policy{}), func(s *model.Scenario) { s.Satellite.SpareAgeing = 0 }, func(s *model.Scenario) { s.Mission.Years = 2 }, "5.0 years"},
	} {
		s := clockwork()
		textOf := func() string {
			e, _ := orders(t, s, c.policy)
			if i := slices.IndexFunc(e.Caveats, func(c model.Caveat) bool { return c.Kind == kind }); i >= 0 {
				return e.Caveats[i].Text
			}
			return ""
		}
		if c.with(&s); !strings.Contains(textOf(), c.says) {
			t.Errorf("%s says %q, want %q in it", kind, textOf(), c.says)
		}
		if c.cure(&s); textOf() != "" {
			t.Errorf("%s is not cured: %s", kind, textOf())
		}
	}
}
