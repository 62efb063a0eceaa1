package results

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

func (s Simulation) writeTable(w io.Writer) error {
	var text render.Text
	r := s.Simulated
	if r.Runs < 2 {
		text.Paragraph("The simulation stopped before it had measured anything.")
		return text.Write(w)
	}
	plan := render.PlanOf(&s.Model, &optimize.Checked{Simulated: r, Verdict: s.Verdict}, s.Outlook)
	text.Paragraph(slices.Concat([]string{render.SimulationInWords(s.Model, *plan.Checked)}, plan.CostInWords(), []string{render.LeftOut(s.LeftOut), caveatsPointer(s.Caveats)})...)
	text.Paragraph(plan.Sentences()...)
	text.Policy(s.Model)
	text.Plan(plan)
	text.Paragraph(s.extent())
	text.Table("", s.sideBySide())
	text.Footnote(s.basis().Margins)
	text.Table("", s.tailRows())
	text.Table("", s.outageRows())
	text.Table("", s.verdictRows())
	return text.Write(w)
}

func (s Simulation) extent() string {
	r := s.Simulated
	if r.MissionYears > 0 {
		return fmt.Sprintf("Simulated %s of %s, each from its first day.", render.Counted(r.Runs, "mission", "missions"), render.Counted(r.MissionYears, "year", "years"))
	}
	return fmt.Sprintf("Simulated %s years in %d runs, each after about %s years of warm-up.", render.Figure(r.Years), r.Runs, render.Figure(r.WarmUpYears))
}

func (s Simulation) sideBySide() [][]string {
	rows := [][]string{{"", "model", "simulated", "±", "model's error", ""}}
	for _, p := range analysis.Pairs(&s.Model, &s.Simulated) {
		f := p.Figure
		label, difference, outside := cmp.Or(f.Brief, f.Heading()), "-", ""
		switch f.Group {
		case quantity.TotalCost:
			label = "total cost, M$/year"
		case quantity.CostTerm:
			label = "  " + label
		}
		if share, known := p.ModelError(); known {
			difference = render.Change(share)
		}
		if !p.Agrees() {
			outside = "*"
		}
		format := toMargin(f, p.Simulated)
		rows = append(rows, []string{label, format(p.Modelled), format(p.Simulated.Mean), format(p.Simulated.Margin()), difference, outside})
	}
	if !s.basis().Modelled {
		for i, row := range rows {
			rows[i] = []string{row[0], row[2], row[3]}
		}
	}
	return rows
}

// toMargin writes numbers down to the second digit of an estimate's margin.
func toMargin(f quantity.Figure, e simulate.Estimate) func(float64) string {
	const mostDecimals = 8
	plainly := func(x float64) string { return render.Value(f, x) }
	decimals := 1 - math.Floor(math.Log10(e.Margin()))
	if decimals > mostDecimals || f.Style == quantity.Percent {
		return plainly
	}
	return func(x float64) string {
		if math.Abs(x) < math.Pow(10, -decimals) { // it would print as 0
			return plainly(x)
		}
		return strconv.FormatFloat(x, 'f', max(0, int(decimals)), 64)
	}
}

func (s Simulation) tailRows() [][]string {
	missing, spending := s.Simulated.ConstellationShortage, s.Simulated.YearlySpendingMUSD
	rows := [][]string{
		{"What the means hide", "mean", "95th percentile", "99th percentile"},
		{"  satellites missing, all planes", render.Figure(missing.Mean), render.Number(missing.P95), render.Number(missing.P99)},
	}
	if len(s.Simulated.ByYear) > 0 { // its years differ, and are shown one by one
		return rows
	}
	return append(rows, []string{"  a year's spending, M$", render.Figure(spending.Mean), render.Figure(spending.P95), render.Figure(spending.P99)})
}

// outageRows has the service that only a simulation gives.
func (s Simulation) outageRows() [][]string {
	rows := [][]string{{"Outages", "mean", "95 % interval"}}
	for _, f := range quantity.Figures(quantity.Service) {
		if f.Of == nil && f.MeasuredIn(&s.Simulated) {
			e := f.Simulated(&s.Simulated)
			rows = append(rows, []string{"  " + f.Heading(), render.Value(f, e.Mean), render.Between(f, e)})
		}
	}
	return rows
}

func (s Simulation) verdictRows() [][]string {
	rows := [][]string{{"Limits", "limit", "in the model", "in simulation"}}
	if !s.basis().Modelled {
		rows[0][2], rows[0][3] = "by its mean", "with 95 % confidence"
	}
	for _, c := range s.Model.Constraints {
		met, kind := "met", quantity.LimitOf(c.Name)
		if !c.Met {
			met = "BROKEN"
		}
		_, limit := render.Constraint(c)
		if c.Name == model.ShortageLimit && c.Limit >= 1e-6 {
			limit = render.Figure(c.Limit) // to the digits of the shortage above
		}
		if kind.IsService() || !c.Met {
			rows = append(rows, []string{"  " + render.LimitedName(c), limit, met, string(s.Verdict.Of(c.Name))})
		}
	}
	return rows
}
