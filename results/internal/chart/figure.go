// Package chart draws a declared [Figure] with gonum/plot, as SVG and as PDF,
// and writes its data as CSV. The same figure always gives the same bytes.
package chart

// Figure is one plot. It is drawn at the width of a journal's column, which
// also suits a phone. Title and Caption go beside the drawing, not in it.
type Figure struct {
	// Name is the stem of the figure's files: lower-case letters, digits and hyphens.
	Name    string
	Title   string
	Caption string
	X, Y    Axis
	// Series are drawn in order. Those with a name are in the legend, above the plot.
	Series []Series
	// SeriesAre, if set, opens the legend: what the series' names are values of.
	SeriesAre Axis
	Rules     []Rule
	Marks     []Mark
	Bands     []Band
}

// Axis is titled "Label (Unit)". Its range follows what is drawn.
type Axis struct {
	Label, Unit string
	// Log leaves out of the drawing, but not of the CSV, what is not positive.
	Log bool
	// Zero stretches a linear axis to zero. Bars always show their base.
	Zero bool
	// Reach, unless zero, is a value that the axis shows whatever is drawn.
	Reach float64
	// Integer keeps ticks on whole numbers.
	Integer bool
	// Ticks, in rising order, replace the round values if their labels fit.
	Ticks []float64
	// Categories name the coordinates 0, 1, 2... On Y they run from the top
	// down and make bars horizontal, with X as the value. Label then heads the
	// CSV's column, and is not drawn.
	Categories []string
}

// Kind is a way to draw a series.
type Kind int

// The kinds of series.
const (
	Line     Kind = iota
	Dots          // markers, with error bars where a point has an interval
	LineDots      // a line, with markers unless they would crowd it
	Steps         // LineDots in which each value holds until the next point
	Bars          // side by side with the other Bars series; horizontal and with a Base, a tornado
	Stack         // on top of the earlier Stack series
	Cells         // tiles of a map: one series for each class
	Ribbon        // a pale band from each point's Low to its High, behind all else, with a line through Y
	Spans         // markers on a line from each point's Low to its High, which are here an interval of X
)

// Series is a set of points with one look.
type Series struct {
	Name   string
	Kind   Kind
	Color  Color
	Dash   Dash
	Marker Marker
	// Broad draws a wide, pale line behind the other series, so that it shows
	// where it runs along one of them.
	Broad bool
	// Base is the value that Bars start from.
	Base float64
	// Until is the X up to which the last of Steps holds.
	Until  float64
	Points []Point
}

// Point is one datum. A NaN or infinite coordinate is a gap in a line.
type Point struct {
	X, Y float64
	// Low and High, unless equal, are an interval of Y.
	Low, High float64
	// Label is a few characters printed at the end of a bar, or in a cell. A
	// cell's may have several lines; with little room it loses its first word, or else all but that.
	Label string
	// Tint pales a cell, as [Color.Tint] does.
	Tint float64
	// Tip names the point on hover or focus, above its coordinates.
	Tip string
}

// Rule is a dashed line across the plot, such as a limit.
type Rule struct {
	// Vertical puts the line at X = Value, not at Y = Value.
	Vertical bool
	Value    float64
	Label    string
	// Before keeps the label to the left of a vertical line, as it names that side.
	Before bool
}

// Mark rings one point, and labels it where the label hides nothing.
type Mark struct {
	X, Y  float64
	Label string
	Tip   string
}

// Band shades a range of X, and is named in the legend.
type Band struct {
	From, To float64
	Name     string
	Color    Color
}

// Dash is a pattern of line, which tells series apart where colour cannot.
type Dash int

// The patterns.
const (
	Solid Dash = iota
	Dashed
	Dotted
	DashDotted
)

// Marker is a shape of point.
type Marker int

// The shapes.
const (
	Circle Marker = iota
	Square
	Triangle
	Diamond
	Ring
)

// fullName is a series's name where there is no legend beside it.
func (f Figure) fullName(s *Series) string {
	if f.SeriesAre.Label == "" {
		return s.Name
	}
	return f.SeriesAre.title() + ": " + s.Name
}

func (a Axis) title() string {
	if a.Unit == "" {
		return a.Label
	}
	return a.Label + " (" + a.Unit + ")"
}
