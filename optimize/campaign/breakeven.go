package campaign

import (
	"cmp"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
)

const (
	// resolution ends the narrowing of a bracket, as a share of its values.
	resolution = 0.002
	// mostHalvings ends it near zero, where no relative width can be reached.
	mostHalvings = 10
	// fullSearchDepth is how many probes into a bracket get a full search. The
	// later ones lie so near to those that their winners only need adapting.
	fullSearchDepth = 1
	// sameCost is the relative difference under which two costs are equal.
	sameCost = 1e-9
	// mostProbes bounds the work on curves that cross without end.
	mostProbes = 200
	// probeWeight is the rough cost of a probe, in full searches.
	probeWeight = 0.5
)

// line is the usable samples of a one-key sweep, by rising value.
func (w *sweep) line() []*sample {
	if len(w.scenario.Sweep) != 1 || w.grid[0].tuning != "" {
		return nil
	}
	line := w.samples()
	slices.SortFunc(line, func(a, b *sample) int { return cmp.Compare(a.values[0], b.values[0]) })
	return line
}

// directPremium is what direct costs over indirect, if both are feasible.
func (s *sample) directPremium() (premium float64, bothFeasible bool) {
	direct, indirect := s.comparison.cost(model.Direct), s.comparison.cost(model.Indirect)
	if math.IsInf(direct+indirect, 1) {
		return 0, false
	}
	if math.Abs(direct-indirect) <= sameCost*direct {
		return 0, true
	}
	return direct - indirect, true
}

func (s *sample) mixWins() bool { return s.comparison.Cheapest == model.Hybrid }

// crossing is how far from a to b the straight cost curves of direct and
// indirect cross, if they do so strictly between the two.
func crossing(a, b *sample) (share float64, crosses bool) {
	atA, _ := a.directPremium()
	atB, _ := b.directPremium()
	if cmp.Compare(atA, 0)*cmp.Compare(atB, 0) >= 0 {
		return 0, false
	}
	return atA / (atA - atB), true
}

// nextProbes puts a sample in each bracket that is still too wide. A mix that
// wins only between two points is found too, as it lies around the break-even.
func (w *sweep) nextProbes() []*sample {
	line := w.line()
	var probes []*sample
	for i := 1; i < len(line) && len(w.probes)+len(probes) < mostProbes; i++ {
		a, b := line[i-1], line[i]
		share, crosses := crossing(a, b)
		if !crosses && a.mixWins() == b.mixWins() {
			continue
		}
		// Cost is linear in a price, so the crossing is exact unless a policy
		// changes on the way. Other curves have steps, and halving is surer.
		if !crosses || a.family != b.family || max(a.depth, b.depth) >= 2 {
			share = 0.5
		}
		if probe := w.probeBetween(a, b, share); probe != nil {
			probes = append(probes, probe)
		}
	}
	return probes
}

// probeBetween is nil if the bracket is narrow enough, or cannot be split.
func (w *sweep) probeBetween(a, b *sample, share float64) *sample {
	low, high, depth := a.values[0], b.values[0], max(a.depth, b.depth)
	value := low + share*(high-low)
	if w.scenario.Sweep[0].Whole() {
		value = math.Max(low+1, math.Min(math.Round(value), high-1))
	} else if high-low <= resolution*high || low == 0 && depth >= mostHalvings {
		return nil
	}
	failedBefore := slices.ContainsFunc(slices.Concat(w.grid, w.probes), func(s *sample) bool { return s.values[0] == value })
	if value <= low || value >= high || failedBefore {
		return nil
	}
	probe, err := w.sampleAt([]float64{value})
	if err != nil {
		return nil
	}
	probe.depth = depth + 1
	probe.problem.Starts = distinct(append(winners(a.comparison), winners(b.comparison)...))
	if probe.depth > fullSearchDepth {
		probe.settings.Generations = followUpGenerations
	}
	return probe
}

// breakEvens finds where the cheaper of direct and indirect changes. Samples at
// which they tie lie between the two that show the change.
func breakEvens(key string, line []*sample) []BreakEven {
	found := []BreakEven{}
	last := -1 // the last sample with a cheaper one, with nothing but ties since
	for i, s := range line {
		premium, bothFeasible := s.directPremium()
		if !bothFeasible {
			last = -1
		}
		if premium == 0 {
			continue
		}
		if last >= 0 {
			if _, crosses := crossing(line[last], s); crosses {
				found = append(found, breakEvenOf(key, line[last:i+1]))
			}
		}
		last = i
	}
	return found
}

// breakEvenOf takes two samples on opposite sides, and any ties between them.
func breakEvenOf(key string, bracket []*sample) BreakEven {
	a, b := bracket[0], bracket[len(bracket)-1]
	point := BreakEven{Key: key, Below: model.Direct, Above: model.Indirect}
	if premium, _ := a.directPremium(); premium > 0 {
		point.Below, point.Above = model.Indirect, model.Direct
	}
	share, _ := crossing(a, b)
	if ties := bracket[1 : len(bracket)-1]; len(ties) > 0 {
		a, b, share = ties[0], ties[len(ties)-1], 0.5
	}
	between := func(from, to float64) float64 { return from + share*(to-from) }
	point.Low, point.High = a.values[0], b.values[0]
	point.Value = between(point.Low, point.High)
	point.TotalMUSDPerDay = between(a.comparison.cost(model.Direct), b.comparison.cost(model.Direct))
	return point
}

func mixRanges(key string, line []*sample) []MixRange {
	ranges := []MixRange{}
	for i, s := range line {
		if !s.mixWins() {
			continue
		}
		value := s.values[0]
		if i == 0 || !line[i-1].mixWins() {
			ranges = append(ranges, MixRange{Key: key, From: value, At: value})
		}
		current := &ranges[len(ranges)-1]
		current.To = value
		if saving := s.comparison.Saving(); saving > current.Saving {
			current.Saving, current.At = saving, value
		}
	}
	return ranges
}
