package results

import (
	"errors"
	"io"
	"strconv"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// Simulation is one policy in the model and in simulation, side by side. A
// mission has no chain, so there Model holds the simulator's means.
type Simulation struct {
	Model     model.Evaluation  `json:"model"`
	Simulated simulate.Result   `json:"simulated"`
	Verdict   optimize.Verdicts `json:"verdict"`
	// Caveats, LeftOut and Outlook are as in [campaign.Answer].
	Caveats []model.Caveat `json:"caveats"`
	LeftOut []string       `json:"left_out,omitempty"`
	*campaign.Outlook
}

// WriteSimulation writes a simulation beside the model. Its CSV has a row for each figure.
func WriteSimulation(w io.Writer, format Format, s Simulation) error {
	s.Caveats = s.caveats()
	return write(w, format, s, Simulation.writeCSV, Simulation.writeTable)
}

// SimulationWarnings is the text of each of a simulation's caveats.
func SimulationWarnings(s Simulation) []string { return render.CaveatTexts(s.caveats()) }

// caveats makes up for a simulation that the first release stored without them.
func (s Simulation) caveats() []model.Caveat {
	if s.Caveats != nil {
		return s.Caveats
	}
	return append(append([]model.Caveat{}, s.Model.Caveats...), optimize.SimulationCaveats(s.Model, s.Simulated)...)
}

func (s Simulation) basis() *render.Basis { return render.BasisOf(&s.Model) }

func (s Simulation) writeCSV(w io.Writer) error {
	var rows [][]string
	addFigures := func(released bool) {
		for _, f := range quantity.Figures() {
			if released != (f.Release == 1) || !f.MeasuredIn(&s.Simulated) {
				continue
			}
			e := f.Simulated(&s.Simulated)
			row := []string{f.Name, "", render.Number(e.Mean), render.Number(e.Low), render.Number(e.High), "", "", ""}
			if f.In(&s.Model) && s.basis().Modelled {
				row[1] = render.Number(f.Of(&s.Model))
			}
			if c, limited := quantity.LimitOn(f, &s.Model); limited {
				row[5], row[6] = render.Number(c.Limit), string(s.Verdict.Of(c.Name))
			}
			rows = append(rows, row)
		}
	}
	addAlone := func(name string, value float64) {
		rows = append(rows, []string{name, "", render.Number(value), "", "", "", "", ""})
	}
	addTail := func(name string, tail simulate.Tail) {
		addAlone(name+"_mean", tail.Mean)
		addAlone(name+"_p95", tail.P95)
		addAlone(name+"_p99", tail.P99)
	}
	addFigures(true)
	addTail("constellation_shortage", s.Simulated.ConstellationShortage)
	addTail("yearly_spending_musd", s.Simulated.YearlySpendingMUSD)
	addAlone("years", s.Simulated.Years)
	addAlone("runs", float64(s.Simulated.Runs))
	addFigures(false)
	rows[0][7] = render.Caveats(s.Caveats)
	return render.CSV(w, []string{"figure", "model", "mean", "low", "high", "limit", "verdict", "caveats"}, rows)
}

// WriteSimulatedLaws writes the stock and demand laws as CSV, with a row for each
// count. It needs the evaluation's Laws, which JSON does not keep, except in a mission.
func WriteSimulatedLaws(w io.Writer, s Simulation) error {
	modelled, simulated := s.Model.Laws, s.Simulated.Laws
	if !s.basis().Modelled {
		modelled = &model.Laws{}
	} else if modelled == nil {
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
			rows = append(rows, []string{name, strconv.Itoa(count), number("model", chance, s.basis().Modelled).Text, render.Number(e.Mean), render.Number(e.Low), render.Number(e.High)})
		}
	}
	add("plane", modelled.Plane, simulated.Plane)
	add("parking", modelled.Parking, simulated.Parking)
	add("demand", modelled.Demand, simulated.Demand)
	return render.CSV(w, []string{"law", "count", "model", "mean", "low", "high"}, rows)
}
