package results

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// Simulation is one policy in the model and in simulation, side by side.
type Simulation struct {
	Model     model.Evaluation  `json:"model"`
	Simulated simulate.Result   `json:"simulated"`
	Verdict   optimize.Verdicts `json:"verdict"`
}

// WriteSimulation writes a simulation beside the model. Its CSV has a row for each figure.
func WriteSimulation(w io.Writer, format Format, s Simulation) error {
	switch format {
	case JSON:
		return render.JSON(w, s)
	case CSV:
		return s.writeCSV(w)
	default:
		return s.writeTable(w)
	}
}

// pairing is a figure that both the model and the simulation give.
type pairing struct {
	name, label string
	modelled    float64
	simulated   simulate.Estimate
	// applies is false for a figure of a channel that is off.
	applies bool
}

func (s Simulation) pairings() []pairing {
	m, r := s.Model, s.Simulated
	direct, indirect := m.Policy.UsesDirect(), m.Policy.UsesIndirect()
	return []pairing{
		{"total", "total cost, M$/day", m.Cost.Total, r.Total, true},
		{"build", "  build", m.Cost.Build, r.Build, true},
		{"hold", "  hold", m.Cost.Hold, r.Hold, true},
		{"launch", "  launch", m.Cost.Launch, r.Launch, true},
		{"transfer", "  transfer", m.Cost.Transfer, r.Transfer, indirect},
		{"shortage", "shortage per plane", m.Shortage, r.Shortage, true},
		{"stockout", "stockout, share of time", m.Stockout, r.Stockout, indirect},
		{"plane_mean", "satellites in a plane", m.PlaneMean, r.PlaneMean, true},
		{"parking_mean", "batches in a parking orbit", m.ParkingMean, r.ParkingMean, indirect},
		{"direct_share", "share sent direct", m.DirectShare, r.DirectShare, direct && indirect},
		{"direct_launches_per_year", "direct launches per year", m.DirectLaunchesPerYear, r.DirectLaunchesPerYear, direct},
		{"indirect_launches_per_year", "heavy launches per year", m.IndirectLaunchesPerYear, r.IndirectLaunchesPerYear, indirect},
	}
}

// limitOn gives the limit on the named figure and its verdict, if it has one.
func (s Simulation) limitOn(name string) (limit string, verdict optimize.Verdict) {
	verdicts := map[model.ConstraintName]optimize.Verdict{model.ShortageLimit: s.Verdict.Shortage, model.StockoutLimit: s.Verdict.Stockout}
	for _, c := range s.Model.Constraints {
		if string(c.Name) == name {
			return render.Number(c.Limit), verdicts[c.Name]
		}
	}
	return "", ""
}

func (s Simulation) writeCSV(w io.Writer) error {
	var rows [][]string
	add := func(name, modelled string, e simulate.Estimate) {
		limit, verdict := s.limitOn(name)
		rows = append(rows, []string{name, modelled, render.Number(e.Mean), render.Number(e.Low), render.Number(e.High), limit, string(verdict)})
	}
	addAlone := func(name string, value float64) {
		rows = append(rows, []string{name, "", render.Number(value), "", "", "", ""})
	}
	for _, p := range s.pairings() {
		add(p.name, render.Number(p.modelled), p.simulated)
	}
	r := s.Simulated
	add("time_short", "", r.TimeShort)
	addAlone("constellation_shortage_mean", r.ConstellationShortage.Mean)
	addAlone("constellation_shortage_p95", r.ConstellationShortage.P95)
	addAlone("constellation_shortage_p99", r.ConstellationShortage.P99)
	addAlone("yearly_spending_musd_mean", r.YearlySpendingMUSD.Mean)
	addAlone("yearly_spending_musd_p95", r.YearlySpendingMUSD.P95)
	addAlone("yearly_spending_musd_p99", r.YearlySpendingMUSD.P99)
	addAlone("years", r.Years)
	addAlone("runs", float64(r.Runs))
	return render.CSV(w, []string{"figure", "model", "mean", "low", "high", "limit", "verdict"}, rows)
}

func (s Simulation) writeTable(w io.Writer) error {
	var out strings.Builder
	r := s.Simulated
	fmt.Fprintf(&out, "Policy (%s): %s\n", s.Model.Strategy, s.Model.Policy)
	fmt.Fprintf(&out, "Simulated %s years in %d runs, each after about %s years of warm-up.\n%s\n",
		render.Figure(r.Years), r.Runs, render.Figure(r.WarmUpYears), simulationStops[r.Stopped])

	// A Builder cannot fail.
	_ = render.Table(&out, s.sideBySide())
	out.WriteString("± is the 95 % interval, and * marks a model figure outside it.\n\n")
	_ = render.Table(&out, [][]string{
		{"What the means hide", "mean", "95th percentile", "99th percentile"},
		{"  satellites missing, all planes", render.Figure(r.ConstellationShortage.Mean),
			render.Number(r.ConstellationShortage.P95), render.Number(r.ConstellationShortage.P99)},
		{"  a year's spending, M$", render.Figure(r.YearlySpendingMUSD.Mean),
			render.Figure(r.YearlySpendingMUSD.P95), render.Figure(r.YearlySpendingMUSD.P99)},
		{"  time that a plane is short", render.Figure(100*r.TimeShort.Mean) + " %"},
	})
	out.WriteByte('\n')
	_ = render.Table(&out, s.verdictRows())
	_, err := io.WriteString(w, out.String())
	return err
}

// simulationStops has words for the endings that the user did not ask for.
var simulationStops = map[simulate.Stop]string{
	simulate.EventLimit:  "It reached its limit of events, or of years, before the precision wanted.\n",
	simulate.TimeLimit:   "The time limit cut it short, so another machine may give other figures.\n",
	simulate.Interrupted: "It was interrupted; these are the runs that were done.\n",
}

func (s Simulation) sideBySide() [][]string {
	rows := [][]string{{"", "model", "simulated", "±", "model's error"}}
	for _, p := range s.pairings() {
		if !p.applies {
			continue
		}
		difference, outside := "-", ""
		if p.simulated.Mean != 0 {
			difference = fmt.Sprintf("%+.2f %%", 100*(p.modelled/p.simulated.Mean-1))
		}
		// Rounding alone sets the model apart from a figure that never varies.
		const rounding = 1e-9
		if math.Abs(p.modelled-p.simulated.Mean) > p.simulated.Margin()+rounding*max(1, p.modelled) {
			outside = "*"
		}
		format := toMargin(p.simulated)
		rows = append(rows, []string{p.label, format(p.modelled), format(p.simulated.Mean), format(p.simulated.Margin()), difference, outside})
	}
	return rows
}

// toMargin writes numbers down to the second digit of an estimate's margin.
func toMargin(e simulate.Estimate) func(float64) string {
	const mostDecimals = 8
	decimals := 1 - math.Floor(math.Log10(e.Margin()))
	if decimals > mostDecimals {
		return render.Figure
	}
	return func(x float64) string {
		if math.Abs(x) < math.Pow(10, -decimals) { // it would print as 0
			return render.Figure(x)
		}
		return strconv.FormatFloat(x, 'f', max(0, int(decimals)), 64)
	}
}

func (s Simulation) verdictRows() [][]string {
	rows := [][]string{{"Limits", "limit", "in the model", "in simulation"}}
	for _, c := range s.Model.Constraints {
		met := "met"
		if !c.Met {
			met = "BROKEN"
		}
		if _, verdict := s.limitOn(string(c.Name)); verdict != "" || !c.Met {
			rows = append(rows, []string{"  " + strings.ReplaceAll(string(c.Name), "_", " "), render.Figure(c.Limit), met, string(verdict)})
		}
	}
	return rows
}

// WriteSimulatedLaws writes the stock and demand laws as CSV, with a row for each
// count. It needs the evaluation's Laws, which JSON does not keep.
func WriteSimulatedLaws(w io.Writer, s Simulation) error {
	modelled, simulated := s.Model.Laws, s.Simulated.Laws
	if modelled == nil {
		return errors.New("the evaluation has no laws; make it with model.Evaluate")
	}
	var rows [][]string
	add := func(name string, modelled []float64, simulated []simulate.Estimate) {
		for count := range max(len(modelled), len(simulated)) {
			var chance float64
			var e simulate.Estimate
			if count < len(modelled) {
				chance = modelled[count]
			}
			if count < len(simulated) {
				e = simulated[count]
			}
			rows = append(rows, []string{name, strconv.Itoa(count), render.Number(chance), render.Number(e.Mean), render.Number(e.Low), render.Number(e.High)})
		}
	}
	add("plane", modelled.Plane, simulated.Plane)
	add("parking", modelled.Parking, simulated.Parking)
	add("demand", modelled.Demand, simulated.Demand)
	return render.CSV(w, []string{"law", "count", "model", "mean", "low", "high"}, rows)
}
