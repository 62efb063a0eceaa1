// Package report decides what the report of each kind of run says and shows.
// Packages page and chart decide how it looks.
package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/safe"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/chart"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
	"github.com/orbitspare/orbitspare/scenarios"
)

// blank stands in a table for what does not apply.
const blank = "–"

var (
	costAxis     = objectiveAxis(render.Steady)
	shortageAxis = chart.Axis{Label: "Mean shortage", Unit: "satellites per plane"}
	shareAxis    = chart.Axis{Label: "Share of satellites", Unit: "%", Zero: true}
)

func yearly(musdPerDay float64) float64 { return musdPerDay * model.DaysPerYear }

func figure(value float64) string { return render.Figure(value) }

// money keeps a sum and its unit on one line.
func money(musdPerDay float64) string { return figure(yearly(musdPerDay)) + "\u00a0M$ a year" }

// brief drops trailing zeros, as suits a value that the user gave.
func brief(value float64) string { return render.Significant(value, 4) }

func capital[T ~string](text T) string { return render.Capital(text) }

// percent writes a share with one decimal, or two if it is under 1 %.
func percent(share float64) string {
	decimals := 1
	switch size := math.Abs(share); {
	case size == 0 || size == 1:
		decimals = 0
	case size < 5e-5:
		return "<0.01\u00a0%"
	case size < 0.01:
		decimals = 2
	}
	return strconv.FormatFloat(100*share, 'f', decimals, 64) + "\u00a0%"
}

// change is percent with a sign, unless it rounds to zero.
func change(share float64) string {
	switch text := percent(math.Abs(share)); {
	case math.Abs(share) < 5e-5:
		return "0\u00a0%"
	case share < 0:
		return "−" + text
	default:
		return "+" + text
	}
}

func counted(count int, one, many string) string { return render.Counted(count, one, many) }

func list(items []string) string { return render.List(items) }

// sentence makes one of a clause. One that opens with a scenario key keeps its case.
func sentence(format string, values ...any) string {
	text := strings.TrimSuffix(fmt.Sprintf(format, values...), ".") + "."
	if first, _, _ := strings.Cut(text, " "); strings.ContainsAny(strings.TrimSuffix(first, "."), "._=") {
		return text
	}
	return capital(text)
}

// sentences leaves out empty clauses.
func sentences(clauses []string) []string {
	var all []string
	for _, clause := range clauses {
		if clause != "" {
			all = append(all, sentence("%s", clause))
		}
	}
	return all
}

// paragraph joins clauses as sentences.
func paragraph(clauses ...string) string { return strings.Join(sentences(clauses), " ") }

// heading is a figure's label and unit, at the start of a table's row.
func heading(f quantity.Figure) string {
	switch {
	case f.Group == quantity.TotalCost:
		return "Total cost (M$ a year)"
	case f.Group == quantity.CostTerm:
		return "  " + f.Label
	case f.Unit == "":
		return capital(f.Label)
	default:
		return capital(f.Label) + " (" + f.Unit + ")"
	}
}

func objectiveAxis(b *render.Basis) chart.Axis { return chart.Axis{Label: b.Label, Unit: b.Unit} }

// serviceAxis is for a constraint's value, which may be that of the worst year.
func serviceAxis(c model.Constraint) chart.Axis {
	if c.Name == model.ShortageLimit && c.FromYear == 0 {
		return shortageAxis
	}
	return chart.Axis{Label: capital(render.LimitedName(c)), Unit: quantity.LimitOf(c.Name).On.Unit}
}

func axisOf(f quantity.Figure) chart.Axis { return chart.Axis{Label: capital(f.Label), Unit: f.Unit} }

// symbols is a policy that can wrap.
func symbols(p model.Policy) string { return strings.ReplaceAll(p.String(), ",", ", ") }

func policyInWords(e model.Evaluation) string { return paragraph(render.PolicyWords(e)...) }

func meaning(strategy model.Strategy) string {
	switch strategy {
	case model.Direct:
		return "launches straight to the planes"
	case model.Indirect:
		return "heavy launches to parking orbits"
	case model.Spares:
		return "only the satellites that are there on day 0, or booked"
	case model.Planned:
		return "launches that are ordered ahead of need"
	default:
		return "both launches straight to the planes and parking orbits"
	}
}

// Run says where a report's results come from.
func Run(s scenarios.Scenario, command []string, version string) page.Run {
	return page.Run{
		ScenarioName: safe.Text(s.Name), ScenarioTOML: string(s.TOML()), Assumptions: assumptions(s),
		Command: command, Version: version, Seed: s.Search.Seed, Workers: s.Search.Workers,
	}
}
