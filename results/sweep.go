package results

import (
	"io"
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// WriteSweep writes a sweep. Its CSV has a row for each point and strategy.
func WriteSweep(w io.Writer, format Format, s campaign.SweepResult) error {
	switch s = s.Answered(); format {
	case JSON:
		return render.JSON(w, s)
	case CSV:
		return writeSweepRows(w, s, func(campaign.Point, model.Strategy) bool { return true })
	default:
		return writeSweepTables(w, s)
	}
}

// WriteSweepBest writes best.csv: the policy to take at each point that has one.
func WriteSweepBest(w io.Writer, s campaign.SweepResult) error {
	return writeSweepRows(w, s.Answered(), func(p campaign.Point, strategy model.Strategy) bool { return strategy == p.Cheapest })
}

// SweepWarnings says each caveat of a sweep once, with the points at which it applies.
func SweepWarnings(s campaign.SweepResult) []string { return render.SweepCaveats(s.Answered()) }

func writeSweepRows(w io.Writer, s campaign.SweepResult, wanted func(campaign.Point, model.Strategy) bool) error {
	out := render.NewCSV(w, slices.Concat(s.Keys, comparisonColumns(campaign.Comparison{Mission: s.Mission})))
	for _, point := range s.Points {
		for _, strategy := range s.Strategies() {
			if !wanted(point, strategy) {
				continue
			}
			if err := out.Write(append(valueCells(s, point, render.Number), comparisonRow(point.Comparison, strategy)...)); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

func valueCells(s campaign.SweepResult, point campaign.Point, format func(float64) string) []string {
	var cells []string
	for _, key := range s.Keys {
		cells = append(cells, format(point.Values[key]))
	}
	return cells
}

// WriteSweepBreakEven writes break_even.csv: a row for each break-even, each
// range in which a mix wins, and each handover.
func WriteSweepBreakEven(w io.Writer, s campaign.SweepResult) error {
	s = s.Answered()
	var rows [][]string
	add := func(low, high float64, cells ...string) {
		rows = append(rows, append(cells, strconv.FormatBool(s.Simulated), render.Caveats(analysis.CaveatsBetween(s, low, high))))
	}
	number := render.Number
	for _, b := range s.BreakEven {
		present := ""
		if s.Mission {
			present = number(b.PresentMUSD)
		}
		add(b.Low, b.High, "break_even", b.Key, number(b.Value), number(b.Low), number(b.High), number(b.TotalMUSDPerDay), string(b.Below), string(b.Above), "",
			strconv.FormatBool(b.Step), present, "")
	}
	for _, m := range s.MixRanges {
		add(m.From, m.To, "mix_range", m.Key, number(m.At), number(m.From), number(m.To), "", "", "", number(m.Saving), "", "", strconv.Itoa(m.Tried))
	}
	for _, h := range s.Handovers {
		add(h.Low, h.High, "handover", h.Key, number(h.High), number(h.Low), number(h.High), "", string(h.Below), string(h.Above), "", "", "", "")
	}
	return render.CSV(w, []string{"kind", "key", "value", "low", "high", "total", "below", "above", "saving", "step", "present_musd", "tried", "simulated", "caveats"}, rows)
}
