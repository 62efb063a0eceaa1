package paper

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/chart"
)

const (
	// exampleDirectPoint is high enough for both channels to carry a good share.
	exampleDirectPoint = 38
	// visibleSwing is the least change in a probability that shows in a figure.
	visibleSwing = 0.01
)

// Example is one hybrid policy, standing in for the "representative case" that
// the paper draws but does not specify: its baseline policy, with the direct
// channel turned on.
type Example struct {
	Evaluation model.Evaluation `json:"evaluation"`
	Laws       model.Laws       `json:"laws"`
	// SimulatedDemand and PoissonDemand are the counterparts of Laws.Demand.
	SimulatedDemand []float64 `json:"simulated_demand"`
	PoissonDemand   []float64 `json:"poisson_demand"`
}

func (r *Reproduction) runExample(ctx context.Context, options Options) error {
	scenario, err := r.scenario("paper")
	if err != nil {
		return err
	}
	s, policy := scenario.Model, publishedIndirect.policy
	policy.Direct = model.Reorder{ReorderPoint: exampleDirectPoint, OrderSize: publishedDirect.policy.Direct.OrderSize}
	example, err := remember(options.Dir, "example", func() (Example, error) {
		e, err := model.Evaluate(ctx, solvedBy(s, model.Full, model.Paper), policy)
		if err != nil {
			return Example{}, err
		}
		simulated, err := r.simulate(ctx, s, policy, options)
		example := Example{Evaluation: e, Laws: *e.Laws, SimulatedDemand: means(simulated.Laws.Demand)}
		example.Evaluation.Laws = nil

		// Earlier work spreads all failures, in batches, evenly over the contacts.
		failuresPerDay := float64(s.Constellation.SatsPerPlane) * s.Satellite.FailureRatePerYear / model.DaysPerYear
		poisson := distuv.Poisson{Lambda: failuresPerDay * e.PlaneContactDays / float64(policy.Indirect.OrderSize)}
		for batches := range example.SimulatedDemand {
			example.PoissonDemand = append(example.PoissonDemand, poisson.Prob(float64(batches)))
		}
		return example, err
	})
	if err == nil {
		r.Example = &example
	}
	return err
}

func (e *Example) writeDemand(c *chapter) {
	modelOff, poissonOff := totalVariation(e.Laws.Demand, e.SimulatedDemand), totalVariation(e.PoissonDemand, e.SimulatedDemand)
	c.find("model's distance to simulation", "small", short(100*modelOff)+" points", "", agreesIf(modelOff < visibleSwing))
	c.find("Poisson's distance to simulation", "significant", short(100*poissonOff)+" points", "", agreesIf(poissonOff >= visibleSwing))
	c.say("The paper does not specify its example. Ours is its baseline policy with the direct channel on: %s, which sends %s of satellites direct. "+
		"A distance is the most that two laws differ on the chance of any set of demands.", e.Evaluation.Policy, percent(e.Evaluation.DirectShare))
	c.say("The Poisson law has the mean N lambda tau_c / q_i, a plane's failures between two contacts, in batches. " +
		"The paper's formula for it has tau_c where a mean per contact needs tau_p.")

	first, last := chart.Support(e.Laws.Demand, e.SimulatedDemand, e.PoissonDemand)
	bars := func(name string, color chart.Color, law []float64) chart.Series {
		return chart.Series{Name: name, Kind: chart.Bars, Color: color, Points: chart.LawPoints(law, first, last)}
	}
	c.section.Figures = []chart.Figure{{
		Name: "demand-law", Title: "What a plane asks of a parking orbit", Caption: "Earlier work assumes the Poisson law.",
		X: chart.Axis{Label: "Demand at a contact", Unit: "batches", Integer: true}, Y: chart.Axis{Label: "Probability", Zero: true},
		Series: []chart.Series{
			bars("model", chart.Indigo.Tint(0.3), e.Laws.Demand), bars("simulation", chart.Black, e.SimulatedDemand), bars("Poisson", chart.Amber, e.PoissonDemand),
		},
	}}
}

// swing is the range of a level's probability over the period.
func (e *Example) swing(level int) float64 {
	low, high := 1.0, 0.0
	for _, phase := range e.Laws.Period {
		low, high = min(low, chance(phase.Plane, level)), max(high, chance(phase.Plane, level))
	}
	return high - low
}

func (e *Example) writePeriod(c *chapter) {
	looks := []chart.Series{
		{Color: chart.Indigo}, {Color: chart.Amber, Dash: chart.Dashed}, {Color: chart.Purple, Dash: chart.DashDotted}, {Color: chart.Black, Dash: chart.Dotted},
	}
	levels := make([]int, len(e.Laws.Plane))
	for level := range levels {
		levels[level] = level
	}
	slices.SortStableFunc(levels, func(a, b int) int { return cmp.Compare(e.swing(b), e.swing(a)) })
	levels = levels[:min(len(levels), len(looks))]
	widest := e.swing(levels[0])
	c.find("widest swing in a level's chance", "not constant", short(100*widest)+" points", fmt.Sprintf("at level %d", levels[0]), agreesIf(widest >= visibleSwing))
	c.say("If a plane's wait for a parking orbit were uniform, as earlier work assumes, these chances would not depend on the time since a contact. "+
		"The policy is %s.", e.Evaluation.Policy)

	slices.Sort(levels)
	for i, level := range levels {
		looks[i].Name = strconv.Itoa(level)
		for _, phase := range e.Laws.Period {
			looks[i].Points = append(looks[i].Points, chart.Point{X: phase.DaysSinceContact, Y: chance(phase.Plane, level)})
		}
	}
	c.section.Figures = drawable(chart.Figure{
		Name: "contact-period", Title: "A plane's stock from one contact to the next", Caption: "The levels whose chances move most. The next contact resets them.",
		X: chart.Axis{Label: "Time since a contact", Unit: "days"}, Y: chart.Axis{Label: "Probability", Zero: true},
		Series: looks, SeriesAre: chart.Axis{Label: "Plane stock", Unit: "satellites"},
	})
}
