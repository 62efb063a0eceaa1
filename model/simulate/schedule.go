package simulate

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
)

// Schedule is when a mission's launches are ordered.
type Schedule struct {
	// FirstOrders is what the policy asks for on day 0, with uncertain values at their centre.
	FirstOrders []Order  `json:"first_orders"`
	LaunchPlan  []Launch `json:"launch_plan"`
}

// Order is one launch that is asked for.
type Order struct {
	Channel model.Strategy `json:"channel"`
	// Plane is its label, and empty for a parking orbit.
	Plane      string `json:"plane,omitempty"`
	Satellites int    `json:"satellites"`
	// MUSD is the price of the launch, and of its satellites other than ground spares.
	MUSD float64 `json:"musd"`
	// Day is when the launcher accepts it, which only a timetable puts off.
	Day float64 `json:"day"`
}

// Launch is the first, second, third... launch that a mission orders.
type Launch struct {
	Number int `json:"launch"`
	// Chance is the share of missions that need it. The other figures are of those missions.
	Chance float64 `json:"chance"`
	// These are percentiles of the day on which it is accepted and paid for.
	P5  float64 `json:"p5"`
	P50 float64 `json:"p50"`
	P95 float64 `json:"p95"`
	// These are means, since the launch may be of any channel.
	Satellites float64 `json:"satellites"`
	MUSD       float64 `json:"musd"`
}

// Orders follows the launches of an evaluated policy through settings.Runs missions:
// by default and at most 2,000, or fewer if they are large. The plan ends with the 1,000th launch.
func Orders(ctx context.Context, s model.Scenario, e model.Evaluation, settings Settings) (Schedule, error) {
	if !s.HasMission() {
		return Schedule{}, &model.InputError{Key: "mission", Problem: "a steady state has no first day", Cure: "add a [mission] table"}
	}
	var schedule Schedule
	wanted := cmp.Or(settings.Runs, firstMissions)
	settings.Years, settings.Runs, settings.MaxEvents = 0, 0, scheduleEvents
	experiment, err := newExperiment(s, e.Policy, settings)
	if err != nil {
		return schedule, err
	}
	sys, central := experiment.summary.system, newSystem(s.Central(), e.Policy)
	sys.setGeometry(e.Geometry)
	central.setGeometry(e.Geometry)

	book := newOrderBook(central)
	book.start(settings.Seed, 0)
	schedule.FirstOrders = book.priced(true)

	book = newOrderBook(sys)
	runs := min(wanted, experiment.design.firstBatch)
	var days [][]float64
	schedule.LaunchPlan = []Launch{}
	for run := range runs {
		if book.start(settings.Seed, run); book.runMission(ctx, nil) != nil {
			return Schedule{}, fmt.Errorf("following the orders of %v: %w", e.Policy, ctx.Err())
		}
		for i, order := range book.priced(false) {
			if i == limits.PlannedLaunches {
				break
			} else if i == len(days) {
				days, schedule.LaunchPlan = append(days, nil), append(schedule.LaunchPlan, Launch{Number: i + 1})
			}
			days[i] = append(days[i], order.Day)
			schedule.LaunchPlan[i].Satellites += float64(order.Satellites)
			schedule.LaunchPlan[i].MUSD += order.MUSD
		}
	}
	for i, sample := range days {
		slices.Sort(sample)
		l, count := &schedule.LaunchPlan[i], float64(len(sample))
		at := func(share float64) float64 { return stat.Quantile(share, stat.Empirical, sample, nil) }
		*l = Launch{l.Number, count / float64(runs), at(0.05), at(0.5), at(0.95), l.Satellites / count, l.MUSD / count}
	}
	return schedule, nil
}

// scheduleEvents takes about a twentieth of a second.
const scheduleEvents = 1_000_000

// orderBook is a world that notes its orders.
type orderBook struct {
	*world
	noted []notedOrder
}

type notedOrder struct {
	by     carrier
	target int
	day    float64
}

func newOrderBook(sys *system) *orderBook {
	book := &orderBook{world: newWorld(sys)}
	book.noteOrder = func(by carrier, target int, day float64) {
		if day < sys.mission.days-sameDay {
			book.noted = append(book.noted, notedOrder{by, target, day})
		}
	}
	return book
}

func (b *orderBook) start(seed uint64, run int) {
	b.noted = b.noted[:0]
	b.startMission(seed, run)
}

// priced lists the orders so far, as they are accepted.
func (b *orderBook) priced(labelled bool) []Order {
	slices.SortStableFunc(b.noted, func(x, y notedOrder) int { return cmp.Compare(x.day, y.day) })
	orders, onGround := make([]Order, len(b.noted)), max(0, b.scenario.Fleet.GroundSpares-b.planes*b.policy.InitialSpares)
	for i, noted := range b.noted {
		c := &b.channels[noted.by]
		taken := min(onGround, c.satellites)
		onGround -= taken
		orders[i] = Order{Channel: c.name, Satellites: c.satellites, Day: noted.day, MUSD: c.priceMUSD + float64(c.satellites-taken)*b.scenario.Satellite.BuildCostMUSD}
		if labelled && noted.by != heavyLaunch {
			orders[i].Plane = b.scenario.PlaneLabel(noted.target)
		}
	}
	return orders
}
