package paper

import (
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/results/internal/chart"
)

func (r Reproduction) writeDemand(c *chapter) {
	e := r.Example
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

func (r Reproduction) writePeriod(c *chapter) {
	e := r.Example
	looks := []chart.Series{
		{Color: chart.Indigo}, {Color: chart.Amber, Dash: chart.Dashed}, {Color: chart.Purple, Dash: chart.DashDotted}, {Color: chart.Black, Dash: chart.Dotted},
	}
	levels := levelsBySwing(*e)
	levels = levels[:min(len(levels), len(looks))]
	c.say("If a plane's wait for a parking orbit were uniform, as earlier work assumes, these chances would not depend on the time since a contact. "+
		"The policy is %s.", e.Evaluation.Policy)

	slices.Sort(levels)
	for i, level := range levels {
		looks[i].Name = strconv.Itoa(level)
		for _, phase := range e.Laws.Period {
			looks[i].Points = append(looks[i].Points, chart.Point{X: phase.DaysSinceContact, Y: chanceOf(phase.Plane, level)})
		}
	}
	c.section.Figures = drawable(chart.Figure{
		Name: "contact-period", Title: "A plane's stock from one contact to the next", Caption: "The levels whose chances move most. The next contact resets them.",
		X: chart.Axis{Label: "Time since a contact", Unit: "days"}, Y: chart.Axis{Label: "Probability", Zero: true},
		Series: looks, SeriesAre: chart.Axis{Label: "Plane stock", Unit: "satellites"},
	})
}
