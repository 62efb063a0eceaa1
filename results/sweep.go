package results

import (
	"io"
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// WriteSweep writes a sweep. Its CSV has a row for each point and strategy.
func WriteSweep(w io.Writer, format Format, s campaign.SweepResult) error {
	return write(w, format, s.Answered(), func(s campaign.SweepResult, w io.Writer) error { return writeSweepRows(w, s, false) }, writeSweepTables)
}

// WriteSweepBest writes best.csv: the policy to take at each point that has one.
func WriteSweepBest(w io.Writer, s campaign.SweepResult) error {
	return writeSweepRows(w, s.Answered(), true)
}

// SweepWarnings says each caveat of a sweep once, with the points at which it applies.
func SweepWarnings(s campaign.SweepResult) []string { return render.SweepCaveats(s.Answered()) }

func writeSweepRows(w io.Writer, s campaign.SweepResult, cheapestAlone bool) error {
	out := render.NewCSV(w, slices.Concat(s.Keys, strategyRow(campaign.Comparison{Mission: s.Mission}, "").Header()))
	for _, point := range s.Points {
		for _, row := range strategyRows(point.Comparison, keyCells(s.Keys, valueCells(s, point, render.Number), 0), cheapestAlone) {
			if err := out.Write(row.Cells()); err != nil {
				return err
			}
		}
	}
	return out.Flush()
}

func valueCells(s campaign.SweepResult, point campaign.Point, format func(float64) string) []string {
	return render.Each(s.Keys, func(key string) string { return format(point.Values[key]) })
}

// WriteSweepBreakEven writes break_even.csv: a row for each break-even, each
// range in which a mix wins, and each handover.
func WriteSweepBreakEven(w io.Writer, s campaign.SweepResult) error {
	s = s.Answered()
	var rows [][]string
	add := func(low, high float64, cells ...string) {
		rows = append(rows, append(cells, strconv.FormatBool(s.Simulated), render.Caveats(analysis.CaveatsBetween(s, low, high))))
	}
	full := render.Number
	for _, b := range s.BreakEven {
		add(b.Low, b.High, "break_even", b.Key, full(b.Value), full(b.Low), full(b.High), full(b.TotalMUSDPerDay), string(b.Below), string(b.Above), "",
			strconv.FormatBool(b.Step), number("", b.PresentMUSD, s.Mission).Text, "")
	}
	for _, m := range s.MixRanges {
		add(m.From, m.To, "mix_range", m.Key, full(m.At), full(m.From), full(m.To), "", "", "", full(m.Saving), "", "", strconv.Itoa(m.Tried))
	}
	for _, h := range s.Handovers {
		add(h.Low, h.High, "handover", h.Key, full(h.High), full(h.Low), full(h.High), "", string(h.Below), string(h.Above), "", "", "", "")
	}
	return render.CSV(w, []string{"kind", "key", "value", "low", "high", "total", "below", "above", "saving", "step", "present_musd", "tried", "simulated", "caveats"}, rows)
}
