package model

import (
	"fmt"
	"slices"
	"strings"
)

// Caveat is something to know before trusting a figure.
type Caveat struct {
	Kind CaveatKind `json:"kind"`
	// Text says it in plain words, with the cure.
	Text string `json:"text"`
}

// CaveatKind tells caveats apart for a program. Later releases may add kinds;
// docs/recommendation.md lists them.
type CaveatKind string

// Caveats says where an evaluation strains the model's assumptions, or leans on
// something that the scenario leaves out.
func Caveats(s Scenario, e Evaluation) []Caveat {
	var found caveats
	if !s.HasMission() {
		found.ofChain(s, e)
		found.ofSteadyState(e)
	}
	if e.Policy.UsesIndirect() {
		found.ofParkingOrbit(s, e)
	}
	if s.Satellite.Ages() || s.Satellite.RetirementYears > 0 {
		found.ofAgeing(s, e)
	}
	return slices.Clip(found)
}

// Warnings is the text of each of the [Caveats].
func Warnings(s Scenario, e Evaluation) []string {
	var warnings []string
	for _, caveat := range Caveats(s, e) {
		warnings = append(warnings, caveat.Text)
	}
	return warnings
}

type caveats []Caveat

func (c *caveats) add(kind CaveatKind, text string) { *c = append(*c, Caveat{kind, text}) }

// stepsPerLeadTime is the fewest steps in which the model still resolves a lead time or a period.
const stepsPerLeadTime = 10

func (c *caveats) ofChain(s Scenario, e Evaluation) {
	if keys := keysLeftOutOfChains(s, e.Policy); len(keys) > 0 {
		c.add("left_out_of_model", fmt.Sprintf("under paper timing the model's figures leave out %s, though a simulation follows them; "+
			`set model.timing = "continuous"`, strings.Join(keys, ", ")))
	}
	coarse := func(what string, days float64) {
		if days < stepsPerLeadTime*s.Solver.StepDays {
			c.add("coarse_step", fmt.Sprintf("the step of %g days is coarse for %s of %.3g days; lower model.step_days", s.Solver.StepDays, what, days))
		}
	}
	if e.Policy.UsesDirect() {
		coarse("the direct lead time", s.Direct.FixedDelayDays+s.Direct.MeanWaitDays)
	}
	if !e.Policy.UsesIndirect() {
		return
	}
	coarse("a plane's contact period", e.PlaneContactDays)
	if s.Solver.Timing == Paper {
		coarse("the indirect lead time", s.Indirect.FixedDelayDays+s.Indirect.MeanWaitDays)
		coarse("a parking orbit's contact period", e.ParkingContactDays)
	}
	if e.Stockout > autoStockoutLimit(e.Policy.Parking) {
		c.add("starved_parking", fmt.Sprintf("a parking orbit is starved (empty %.1f %% of the time), and the model "+
			"then understates shortage; check the policy with orbitspare simulate", 100*e.Stockout))
	}
}
