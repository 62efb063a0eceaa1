package report

import (
	"fmt"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

const bandNote = "The band holds nine missions in ten."

// yearAxis has a mission's years by their number, or by the calendar year in which each begins.
func yearAxis(plan render.Plan) chart.Axis {
	if !plan.Dated() {
		return chart.Axis{Label: "Year of the mission", Integer: true}
	}
	return chart.Axis{Label: "Year from " + plan.Outlook.Start.Format("2 January"), Integer: true}
}

func yearAt(plan render.Plan, year int) float64 {
	if !plan.Dated() {
		return float64(year)
	}
	return float64(plan.Outlook.Start.Year() + year - 1)
}

// timeAxis is for [render.Calendar.At].
func timeAxis(plan render.Plan) chart.Axis {
	if !plan.Dated() {
		return chart.Axis{Label: "Time from day 0", Unit: "years", Integer: true}
	}
	return chart.Axis{Label: "Date", Integer: true}
}

func meanByYear(plan render.Plan, years []simulate.Year, of func(simulate.Year) float64) chart.Series {
	mean := chart.Series{Kind: chart.LineDots, Color: chart.StrategyColor(plan.Policy.Strategy)}
	for _, year := range years {
		mean.Points = append(mean.Points, chart.Point{X: yearAt(plan, year.Year), Y: of(year)})
	}
	return mean
}

func bandByYear(plan render.Plan, of func(simulate.Year) simulate.Band) chart.Figure {
	mean := meanByYear(plan, plan.ByYear(), func(y simulate.Year) float64 { return of(y).Mean })
	median := chart.Series{Name: "median and band", Kind: chart.Ribbon, Color: mean.Color, Dash: chart.Dotted}
	for _, year := range plan.ByYear() {
		band := of(year)
		median.Points = append(median.Points, chart.Point{X: yearAt(plan, year.Year), Y: band.P50, Low: band.P5, High: band.P95})
	}
	mean.Name = "mean"
	return chart.Figure{Caption: bandNote, X: yearAxis(plan), Series: []chart.Series{median, mean}}
}

// withLimit draws a limit across a figure of years, if the policy has it, and says which years it binds.
func withLimit(f chart.Figure, plan render.Plan, name model.ConstraintName) chart.Figure {
	c, found := quantity.LimitOf(name).In(plan.Policy)
	if !found {
		return f
	}
	if f.Rules = limitRules(*plan.Policy, name, false); f.Y.Unit == "%" {
		f.Rules[0].Value, f.Rules[0].Label = 100*c.Limit, "limit "+render.Significant(100*c.Limit, 10)+" %"
	}
	if c.FromYear == 0 {
		f.Rules[0].Label += ", on average"
		f.Caption += " The limit binds the mean over all years, so single years may pass it."
		return f
	}
	if f.Caption += " The limit binds each year's mean."; c.FromYear > 1 {
		f.Bands = []chart.Band{{From: yearAt(plan, 1) - 0.5, To: yearAt(plan, c.FromYear) - 0.5, Name: "before the limit binds", Color: chart.Grey}}
	}
	return f
}

func spendingByYear(plan render.Plan) chart.Figure {
	f := bandByYear(plan, func(y simulate.Year) simulate.Band { return y.SpendingMUSD })
	f.Name, f.Title, f.Y = "spending-by-year", "Spending by year", chart.Axis{Label: "Spending", Unit: "M$", Zero: true}
	f.Caption += " A launch and its satellites are paid for when the order is accepted. There is no interest."
	return withLimit(f, plan, model.YearlySpendingLimit)
}

func workingByDate(plan render.Plan) chart.Figure {
	slots := float64(plan.Outlook.Slots)
	today := chart.Point{X: plan.At(0), Y: slots, Tip: plan.Day(0)}
	if fleet := plan.Outlook.Fleet; fleet != nil {
		today.Y = float64(fleet.Working)
	}
	ribbon := func(name string, years []simulate.Year, color chart.Color, dash chart.Dash) chart.Series {
		series := chart.Series{Name: name, Kind: chart.Ribbon, Color: color, Dash: dash, Points: []chart.Point{today}}
		for _, year := range years {
			end := float64(year.Year) * model.DaysPerYear
			series.Points = append(series.Points, chart.Point{X: plan.At(end), Y: year.Working.P50, Low: year.Working.P5, High: year.Working.P95, Tip: plan.Day(end)})
		}
		return series
	}
	f := chart.Figure{
		Name: "working-by-date", Title: "Satellites at work", X: timeAxis(plan), Y: chart.Axis{Label: "Working satellites", Integer: true, Reach: 1.05 * slots},
		Caption: "The median at each year's end, without spares. A band holds nine missions in ten.",
		Series:  []chart.Series{ribbon("with no orders", plan.Outlook.WithoutOrders.ByYear, chart.Grey, chart.Dotted)},
		Rules:   []chart.Rule{{Value: slots, Label: "all " + render.Count(slots) + " slots"}},
	}
	if len(plan.ByYear()) > 0 {
		f.Series = append(f.Series, ribbon("under the plan", plan.ByYear(), chart.StrategyColor(plan.Policy.Strategy), chart.Solid))
	}
	return f
}

// fleetAvailability is left out where it has no limit and the fleet is hardly ever whole, as a large one is not.
func fleetAvailability(s model.Scenario, plan render.Plan) []chart.Figure {
	chance := func(y simulate.Year) float64 { return 100 * y.FleetAvailability }
	planned, idle := meanByYear(plan, plan.ByYear(), chance), meanByYear(plan, plan.Outlook.WithoutOrders.ByYear, chance)
	planned.Name, idle.Name, idle.Kind, idle.Color, idle.Dash = "under the plan", "with no orders", chart.Line, chart.Grey, chart.Dotted
	f := withLimit(chart.Figure{
		Name: "fleet-availability", Title: "The chance that the fleet is available", Caption: termOf(s, model.FleetAvailabilityLimit),
		X: yearAxis(plan), Y: chart.Axis{Label: "Chance on a day of the year", Unit: "%", Reach: 100}, Series: []chart.Series{idle, planned},
	}, plan, model.FleetAvailabilityLimit)
	if len(f.Rules) == 0 {
		if f.Caption += " The scenario sets no limit on it."; !slices.ContainsFunc(planned.Points, func(p chart.Point) bool { return p.Y >= 1 }) {
			return nil
		}
	}
	return []chart.Figure{f}
}

func launchTimeline(s model.Scenario, plan render.Plan) []chart.Figure {
	const mostDrawn = 40
	color := chart.StrategyColor(plan.Policy.Strategy)
	booked := chart.Series{Name: "booked to arrive", Kind: chart.Dots, Marker: chart.Triangle}
	now := chart.Series{Name: "order now", Kind: chart.Dots, Color: color, Marker: chart.Square}
	likely, possible := chart.Series{Name: "likely", Kind: chart.Spans, Color: color}, chart.Series{Name: "under even odds", Kind: chart.Spans, Color: chart.Grey, Marker: chart.Diamond}
	for _, g := range s.Groups() {
		if day := g.LaunchDay + s.Fleet.SlipDays; g.LaunchDay > 0 && day < float64(s.Mission.Years)*model.DaysPerYear {
			booked.Points = append(booked.Points, chart.Point{X: plan.At(day), Tip: plan.Day(day)})
		}
	}
	for i, order := range plan.Outlook.FirstOrders {
		now.Points = append(now.Points, chart.Point{X: plan.At(order.Day), Y: float64(i + 1), Tip: plan.Day(order.Day)})
	}
	later := plan.Later(render.PossibleChance)
	for _, l := range spread(later, mostDrawn) {
		series := &possible
		if l.Chance >= render.LikelyChance {
			series = &likely
		}
		series.Points = append(series.Points, chart.Point{
			X: plan.At(l.P50), Y: float64(l.Number), Low: plan.At(l.P5), High: plan.At(l.P95), Tip: "in " + plan.Month(l.P50) + ", chance " + render.Chance(l.Chance),
		})
	}
	if len(now.Points)+len(later) == 0 {
		return nil
	}
	booked.Points, now.Points = spread(slices.Compact(booked.Points), mostDrawn), spread(now.Points, mostDrawn)
	f := chart.Figure{
		Name: "launch-timeline", Title: "When each launch is ordered", X: timeAxis(plan), Y: chart.Axis{Label: "Launch, in order", Integer: true, Zero: true},
		Caption: "If a launch is needed, its order falls on its bar nine times in ten. It arrives a lead time later.",
		Series:  []chart.Series{booked, now, likely, possible},
		Rules:   []chart.Rule{{Vertical: true, Value: plan.At(0)}, {Vertical: true, Value: plan.At(float64(s.Mission.Years) * model.DaysPerYear), Label: "end", Before: true}},
	}
	if len(later) > mostDrawn {
		f.Caption += fmt.Sprintf(" Of the %d later launches, %d are drawn.", len(later), mostDrawn)
	}
	return []chart.Figure{f}
}

// agesByPlane has a dot for each satellite of a small fleet, and for each age in a plane of a large one.
func agesByPlane(s model.Scenario, p model.Policy) chart.Figure {
	const mostSideBySide, mostDots = 60, 2000
	planes, groups := s.Constellation.Planes, s.Groups()
	f := chart.Figure{
		Name: "ages-by-plane", Title: "The ages in each plane", X: chart.Axis{Label: "Plane"}, Y: chart.Axis{Label: "Age on day 0", Unit: "years", Zero: true},
		Caption: "Each column is a plane.",
		Series:  []chart.Series{{Name: "in orbit", Kind: chart.Dots, Color: chart.Indigo}, {Name: "booked", Kind: chart.Dots, Marker: chart.Triangle}},
	}
	for plane := range planes {
		f.X.Categories = append(f.X.Categories, s.PlaneLabel(plane))
	}
	for _, g := range spread(groups, mostDots) {
		series, day, dots := &f.Series[0], g.LaunchDay, 1
		if day > 0 {
			series, day = &f.Series[1], day+s.Fleet.SlipDays
		}
		if planes*g.Satellites <= mostSideBySide {
			dots = g.Satellites
		}
		step := min(float64(planes)/mostSideBySide*1.3, 0.9/float64(dots))
		for dot := range dots {
			series.Points = append(series.Points, chart.Point{
				X: float64(g.Plane) + step*(float64(dot)-float64(dots-1)/2), Y: -day / model.DaysPerYear, Tip: counted(g.Satellites, "satellite", "satellites") + " of this age",
			})
		}
	}
	if len(f.Series[1].Points) > 0 {
		f.Caption += " A booked satellite is below 0, by the time until it arrives."
	}
	if len(groups) > mostDots {
		f.Caption += fmt.Sprintf(" Of %s launches to a plane, %s are drawn.", render.Count(float64(len(groups))), render.Count(mostDots))
	}
	for _, rule := range []chart.Rule{{Value: p.DueYears, Label: "due at"}, {Value: s.Central().Satellite.RetirementYears, Label: "retires at"}} {
		// An age that no satellite reaches would flatten the rest.
		if rule.Value > 0 && rule.Value < float64(s.Mission.Years)-groups[0].LaunchDay/model.DaysPerYear {
			rule.Label += " " + brief(rule.Value)
			f.Rules = append(f.Rules, rule)
		}
	}
	return f
}
