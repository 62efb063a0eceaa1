package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
)

// margin is the share of an axis left empty at each end.
const margin = 0.05

// extent gathers the values that an axis must show, after taking logarithms on a log axis.
type extent struct {
	axis      Axis
	low, high float64
	// flush is set by tiles, which fill the plot to its edges.
	flush bool
	// grounded is set by bars, which stand on the axis. A curve at zero keeps clear of it.
	grounded bool
	// labelRoom is a further margin, for bars with text beyond their ends.
	labelRoom float64
}

func newExtent(axis Axis) *extent {
	return &extent{axis: axis, low: math.Inf(1), high: math.Inf(-1)}
}

func (a Axis) shows(value float64) bool {
	return !math.IsNaN(value) && !math.IsInf(value, 0) && (!a.Log || value > 0)
}

func (a Axis) linear(value float64) float64 {
	if a.Log {
		return math.Log10(value)
	}
	return value
}

func (a Axis) fromLinear(value float64) float64 {
	if a.Log {
		return math.Pow(10, value)
	}
	return value
}

func (e *extent) add(values ...float64) {
	for _, value := range values {
		if e.axis.shows(value) {
			e.low, e.high = min(e.low, e.axis.linear(value)), max(e.high, e.axis.linear(value))
		}
	}
}

// span is the range of the axis. It is never empty.
func (e *extent) span() (low, high float64) {
	if count := len(e.axis.Categories); count > 0 {
		return -0.5, float64(count) - 0.5
	}
	if e.axis.Zero || e.low > e.high {
		e.add(0)
	}
	if e.axis.Reach != 0 {
		e.add(e.axis.Reach)
	}
	low, high = e.low, e.high
	switch size := math.Max(math.Abs(low), math.Abs(high)); {
	case low > high || size < 1e-300 && !e.axis.Log:
		low, high = 0, 1
	case e.axis.Log && high-low < 1e-7:
		low, high = low-0.5, high+0.5
	case high-low < 1e-7*size:
		low, high = low-size/10, high+size/10
	case !e.flush:
		low, high = e.padded()
	}
	return e.axis.fromLinear(low), e.axis.fromLinear(high)
}

// padded leaves room at both ends.
func (e *extent) padded() (low, high float64) {
	room := (e.high - e.low) * (margin + e.labelRoom)
	low, high = e.low-room, e.high+room
	if !e.axis.Log && (e.low == 0 && e.grounded || e.low > 0 && !e.grounded) {
		low = max(low, 0)
	}
	return low, high
}

// extents finds what the figure needs of each axis.
func (f Figure) extents() (x, y *extent) {
	x, y = newExtent(f.X), newExtent(f.Y)
	value, labelRoom := y, 0.06
	if f.horizontal() {
		value, labelRoom = x, 0.32
	}
	for _, tile := range slices.Concat(f.bars(), f.cells()) {
		x.add(tile.x[:]...)
		y.add(tile.y[:]...)
		if tile.series.Kind == Cells {
			x.flush, y.flush = true, true
			continue
		}
		value.grounded = true
		if tile.point.Label != "" {
			value.labelRoom = labelRoom
		}
	}
	for _, series := range f.Series {
		if series.Until != 0 {
			x.add(series.Until)
		}
		for _, point := range series.Points {
			if series.Kind == Stack || !f.shows(point) {
				continue
			}
			x.add(point.X)
			y.add(point.Y)
			if point.Low != point.High && series.Kind == Spans {
				x.add(point.Low, point.High)
			} else if point.Low != point.High {
				y.add(point.Low, point.High)
			}
		}
	}
	for _, rule := range f.Rules {
		if rule.Vertical {
			x.add(rule.Value)
		} else {
			y.add(rule.Value)
		}
	}
	for _, mark := range f.Marks {
		x.add(mark.X)
		y.add(mark.Y)
	}
	for _, band := range f.Bands {
		x.add(band.From, band.To)
	}
	return x, y
}

func (f Figure) shows(p Point) bool { return f.X.shows(p.X) && f.Y.shows(p.Y) }

func (f Figure) horizontal() bool { return len(f.Y.Categories) > 0 }

func (a Axis) scale(vertical bool) plot.Normalizer {
	switch {
	case vertical && len(a.Categories) > 0:
		return plot.InvertedScale{Normalizer: plot.LinearScale{}}
	case a.Log:
		return plot.LogScale{}
	default:
		return plot.LinearScale{}
	}
}
