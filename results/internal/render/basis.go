package render

import (
	"fmt"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

// Basis is what the figures of an answer rest on, and the words that follow from it.
type Basis struct {
	// Scope is the widest whose variables, figures and limits the answer can have.
	Scope      variable.Scope
	Strategies []model.Strategy

	// Scale puts [model.Evaluation.Objective] in Unit. Label names it on an axis, Heading
	// over a column, and Noun in a sentence. Amount follows a sum of it, and Phrase holds one.
	Scale                                      float64
	Label, Unit, Heading, Noun, Amount, Phrase string
	// Sum writes an amount for a sentence.
	Sum func(float64) string

	// Modelled means that a chain gave the figures, and a simulation only checks them.
	Modelled bool
	// By ends a table's title, and Source, MeanNote and Margins are notes under one.
	By, Source, MeanNote, Margins string
	// Pick and Cheapest name the search's own pick.
	Pick, Cheapest string
	// Unchecked labels a policy that has no verdict, and Flattery says why that matters.
	Unchecked, Flattery string
	// MoreMargin is the way to ask for a policy that bears more failure.
	MoreMargin string
}

var (
	// Steady is the basis of a steady state.
	Steady = &Basis{
		Scope: variable.Steady, Strategies: model.Strategies(), Scale: model.DaysPerYear, Sum: Figure, Modelled: true,
		Label: "Total cost", Unit: "M$ a year", Heading: "M$/year", Noun: "cost", Amount: "M$ a year", Phrase: "%s M$ a year",
		By: ", by the model", Source: "These figures are the model's.", Margins: "± is the 95 % interval, and * marks a model figure outside it.",
		Pick: "the model's optimum", Cheapest: "The cheapest by the model alone",
		Unchecked: "not simulated", Flattery: "It was not simulated: it is the model's pick, and the model can flatter a policy.",
		MoreMargin: "For more margin, optimize with a higher satellite.failure_rate_per_year than you expect.",
	}
	mission = &Basis{
		Scope: variable.Plan, Strategies: append(model.Strategies(), model.Spares, model.Planned), Scale: 1, Sum: Money,
		Label: "Present value", Unit: "M$", Heading: "present M$", Noun: "present value", Amount: "M$ of present value", Phrase: "a present value of %s M$",
		Source: "These figures are means over simulated missions.", MeanNote: " These are means over the mission, without interest.",
		Margins: "± is the 95 % interval. Figures are means over the mission, all simulated.",
		Pick:    "the cheapest policy found", Cheapest: "The cheapest found",
		Unchecked: "not confirmed", Flattery: "It was not confirmed on fresh missions, and a search can flatter the policy that it picks.",
		MoreMargin: "For more margin, give the failure rate or the life a wide range under [uncertain].",
	}
)

// BasisFor is the basis of a study that has stored whether it is of missions.
func BasisFor(missions bool) *Basis {
	if missions {
		return mission
	}
	return Steady
}

// BasisOf is the basis of an evaluation, which may be nil.
func BasisOf(e *model.Evaluation) *Basis { return BasisFor(e != nil && e.MissionTotals != nil) }

// ObjectiveOf is what a policy is ranked by, in the Unit of its basis.
func ObjectiveOf(e *model.Evaluation) float64 { return e.Objective() * BasisOf(e).Scale }

// Objective is [ObjectiveOf] in a table.
func Objective(e model.Evaluation) string { return Figure(ObjectiveOf(&e)) }

// Cost is [Objective] within a sentence.
func Cost(e model.Evaluation) string { return BasisOf(&e).Say(ObjectiveOf(&e)) }

// Say is a value of the objective within a sentence.
func (b *Basis) Say(value float64) string { return fmt.Sprintf(b.Phrase, b.Sum(value)) }

// CostOverTime is [Cost] with the years that it covers, if it has an end.
func CostOverTime(e model.Evaluation) string {
	if e.MissionTotals == nil {
		return fmt.Sprintf("%s (%s a day)", Cost(e), Figure(e.Cost.Total))
	}
	return Cost(e) + " over " + Counted(e.MissionYears, "year", "years")
}
