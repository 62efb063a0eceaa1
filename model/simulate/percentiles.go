package simulate

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// The bits of mantissa that a value keeps: spending is right to 0.025 %, and shortage to 0.4 %.
const (
	spendingBits = 11
	shortageBits = 7
	// countBits keeps whole numbers exact up to 65,536.
	countBits    = 15
	mantissaBits = 52
)

// roundedLaw counts values of 0 or more after rounding them, so that its size
// does not grow with the length of the simulation.
type roundedLaw struct {
	keptBits uint
	weights  map[uint64]float64
}

func (law *roundedLaw) add(value, weight float64) {
	if law.weights == nil {
		law.weights = map[uint64]float64{}
	}
	dropped := mantissaBits - law.keptBits
	law.weights[(math.Float64bits(value)+1<<(dropped-1))>>dropped<<dropped] += weight
}

func (law *roundedLaw) merge(other roundedLaw) {
	for value, weight := range other.weights {
		law.add(math.Float64frombits(value), weight)
	}
}

func (law roundedLaw) percentiles() percentiles {
	var p percentiles
	for _, value := range slices.Sorted(maps.Keys(law.weights)) {
		p.values, p.weights = append(p.values, math.Float64frombits(value)), append(p.weights, law.weights[value])
	}
	return p
}

// percentiles holds rising values and their weights.
type percentiles struct{ values, weights []float64 }

func (p percentiles) at(share float64) float64 {
	return stat.Quantile(share, stat.Empirical, p.values, p.weights)
}

func (p percentiles) tail(mean float64) Tail {
	return Tail{Mean: mean, P95: p.at(0.95), P99: p.at(0.99)}
}

// spread is a roundedLaw whose percentiles stay within the values met, so that
// one that never varies comes back as it was.
type spread struct {
	law roundedLaw
	// The least value is common, and is counted apart.
	least, timesLeast, most float64
}

func newSpread(keptBits uint) spread {
	return spread{law: roundedLaw{keptBits: keptBits}, least: math.Inf(1)}
}

func (s *spread) add(value float64) {
	switch {
	case value == s.least:
		s.timesLeast++
	case value < s.least:
		s.flush()
		s.least, s.timesLeast = value, 1
	default:
		s.law.add(value, 1)
	}
	if value > s.most {
		s.most = value
	}
}

func (s *spread) flush() {
	if s.timesLeast > 0 {
		s.law.add(s.least, s.timesLeast)
		s.timesLeast = 0
	}
}

func (s *spread) band(mean float64) Band {
	s.flush()
	p := s.law.percentiles()
	at := func(share float64) float64 { return min(max(p.at(share), s.least), s.most) }
	return Band{Mean: mean, P5: at(0.05), P50: at(0.5), P95: at(0.95)}
}

// exactShortages is the total shortage from which a bin holds several, to 0.1 %, so that memory stays small.
const exactShortages, shortageBinBits = 1 << 14, 13

func shortageBin(missing int) int {
	if missing < exactShortages {
		return missing
	}
	return exactShortages + int(math.Float32bits(float32(missing))-math.Float32bits(exactShortages))>>shortageBinBits
}

// leastShortageIn is the inverse of shortageBin.
func leastShortageIn(bin int) float64 {
	if bin < exactShortages {
		return float64(bin)
	}
	return float64(math.Float32frombits(math.Float32bits(exactShortages) + uint32(bin-exactShortages)<<shortageBinBits))
}
