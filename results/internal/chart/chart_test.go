package chart

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/plot/vg"
	"pgregory.net/rapid"

	"github.com/orbitspare/orbitspare/internal/property"
	"github.com/orbitspare/orbitspare/model"
)

type svgText struct {
	X         float64 `xml:"x,attr"`
	Y         float64 `xml:"y,attr"`
	Size      float64 `xml:"font-size,attr"`
	Transform string  `xml:"transform,attr"`
	Text      string  `xml:",chardata"`
}

type svgSpot struct {
	X      float64 `xml:"cx,attr"`
	Y      float64 `xml:"cy,attr"`
	Left   float64 `xml:"x,attr"`
	Top    float64 `xml:"y,attr"`
	Width  float64 `xml:"width,attr"`
	Height float64 `xml:"height,attr"`
	Title  string  `xml:"title"`
}

type svgFile struct {
	Texts  []svgText `xml:"text"`
	Points []svgSpot `xml:"g>circle"`
	Tiles  []svgSpot `xml:"g>rect"`
}

type fataler interface{ Fatalf(string, ...any) }

func drawSVG(t fataler, f Figure) (svgFile, []byte) {
	drawn, canvas := settle(f)
	data := canvas.document(f.Title, drawn.spots)
	var file svgFile
	if err := xml.Unmarshal(data, &file); err != nil {
		t.Fatalf("the SVG is not XML: %v", err)
	}
	return file, data
}

func (s svgText) box() vg.Rectangle {
	corner := vg.Point{X: vg.Length(s.X), Y: vg.Length(s.Y - 0.72*s.Size)}
	return spanning(corner, corner.Add(vg.Point{X: widthAt(s.Text, vg.Length(s.Size)), Y: vg.Length(0.92 * s.Size)}))
}

func front() Figure {
	return Figure{
		Name: "front", Title: "Front", X: Axis{Label: "Shortage", Unit: "satellites", Log: true}, Y: Axis{Label: "Cost", Unit: "M$ a year"},
		Series: []Series{ForStrategy(model.Indirect, LineDots, []Point{{X: 0.01, Y: 30, Tip: "first"}, {X: 0.1, Y: 20}, {X: 1, Y: 1.0 / 3}})},
		Rules:  []Rule{{Vertical: true, Value: 0.25, Label: "limit"}},
		Marks:  []Mark{{X: 0.1, Y: 20, Label: "winner"}},
	}
}

func TestRenderingIsRepeatableAndSmall(t *testing.T) {
	first, err := front().Render()
	if err != nil {
		t.Fatal(err)
	}
	for range 3 {
		if again, _ := front().Render(); !cmp.Equal(first, again) {
			t.Fatal("the same figure gave other bytes")
		}
	}
	for _, want := range []string{"/CreationDate (D:19700101", "/ModDate (D:19700101", "/FontFile2"} {
		if !bytes.Contains(first.PDF, []byte(want)) {
			t.Errorf("the PDF lacks %q", want)
		}
	}
	if len(first.PDF) > 30_000 {
		t.Errorf("the PDF has %d bytes: is the whole font in it?", len(first.PDF))
	}
}

func TestDataKeepsFullPrecision(t *testing.T) {
	got, err := front().data()
	want := `series,Shortage (satellites),Cost (M$ a year),note
indirect,0.01,30,first
indirect,0.1,20,
indirect,1,0.3333333333333333,
limit,0.25,,
winner,0.1,20,
`
	if diff := cmp.Diff(want, string(got)); diff != "" || err != nil {
		t.Error(diff, err)
	}
}

func TestLogAxisSpacesDecadesEvenly(t *testing.T) {
	file, _ := drawSVG(t, front())
	p := file.Points
	if first, second := p[1].X-p[0].X, p[2].X-p[1].X; first < 100 || math.Abs(first-second) > 0.03 {
		t.Errorf("decades are %g and %g wide", first, second)
	}
	if p[0].Y >= p[1].Y || !strings.HasPrefix(p[0].Title, "first\n") {
		t.Errorf("the dearest point is %+v, and the next %+v", p[0], p[1])
	}
}

func TestBarsStackAndStandSideBySide(t *testing.T) {
	file, _ := drawSVG(t, Figure{X: Axis{Categories: []string{"one"}}, Series: []Series{
		{Kind: Stack, Points: []Point{{Y: 1}}}, {Kind: Stack, Points: []Point{{Y: 3}}}, {Kind: Bars, Points: []Point{{Y: 4}}},
	}})
	low, high, beside := file.Tiles[0], file.Tiles[1], file.Tiles[2]
	for what, difference := range map[string]float64{
		"heights are 1 to 3":               3*low.Height - high.Height,
		"the second stands on the first":   high.Top + high.Height - low.Top,
		"the stack is as high as its sum":  high.Top - beside.Top,
		"the other bar is beside the pile": low.Left + low.Width - beside.Left,
	} {
		if math.Abs(difference) > 0.03 {
			t.Errorf("%s: off by %g", what, difference)
		}
	}
}

func TestCrowdedLabelMovesToTheLegend(t *testing.T) {
	f := Figure{Y: Axis{Zero: true}, Rules: []Rule{{Value: 0.5, Label: "limit"}}, Series: []Series{{Kind: Bars}}}
	for x := range 20 {
		f.Series[0].Points = append(f.Series[0].Points, Point{X: float64(x), Y: 1})
	}
	file, _ := drawSVG(t, f)
	i := slices.IndexFunc(file.Texts, func(s svgText) bool { return s.Text == "limit" })
	if i < 0 || file.Texts[i].Y > file.Tiles[0].Top {
		t.Errorf("the label is missing, or lies on the bars: %+v", file.Texts)
	}
}

func TestTornadoKeepsItsLabelsNearZero(t *testing.T) {
	file, _ := drawSVG(t, Figure{Y: Axis{Categories: []string{"Failure rate"}}, Series: []Series{
		{Kind: Bars, Base: 0.25, Points: []Point{{X: 0.01, Label: "−96.0 %"}}}, {Kind: Bars, Base: 0.25, Points: []Point{{X: 1, Label: "+300.0 %"}}},
	}})
	var signed []string
	for _, text := range file.Texts {
		if strings.ContainsAny(text.Text, "−+") {
			signed = append(signed, text.Text)
		}
	}
	if diff := cmp.Diff([]string{"−96.0 %", "+300.0 %"}, signed); diff != "" {
		t.Error(diff)
	}
}

func TestTextStaysText(t *testing.T) {
	for _, name := range []string{`</script><b>x & "y"`, "=1+1", "@a\x00\x1b\xff\uFFFE ) \\ 衛星 🛰"} {
		f := Figure{
			Title: name, X: Axis{Label: name, Categories: []string{name}}, Y: Axis{Label: name},
			Series: []Series{{Name: name, Kind: Bars, Points: []Point{{Y: 1, Label: name, Tip: name}}}},
			Rules:  []Rule{{Value: 2, Label: name}}, Marks: []Mark{{Y: 3, Label: name}},
		}
		drawn, err := f.Render()
		if err != nil {
			t.Fatal(err)
		}
		file, _ := drawSVG(t, f)
		if !slices.ContainsFunc(file.Texts, func(s svgText) bool { return s.Text == oneLine(name) }) {
			t.Errorf("%q is not drawn", name)
		}
		for decoder := xml.NewDecoder(bytes.NewReader(drawn.SVG)); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatal(err)
			}
			if start, ok := token.(xml.StartElement); ok && start.Name.Local == "b" {
				t.Errorf("%q became markup", name)
			}
		}
		rows, err := csv.NewReader(bytes.NewReader(drawn.CSV)).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		for _, cell := range slices.Concat(rows...) {
			if strings.IndexAny(cell, "=+-@") == 0 {
				t.Errorf("cell %q is a formula", cell)
			}
		}
	}
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		axis      Axis
		low, high float64
		want      string
	}{
		{Axis{}, 0, 0.31, "0 0.05 0.10 0.15 0.20 0.25 0.30"},
		{Axis{}, -12, 12, "−10 −5 0 5 10"},
		{Axis{Integer: true}, -0.5, 2.5, "0 1 2"},
		{Axis{}, 0, 1.1e-15, "0 2×10^−16 4×10^−16 6×10^−16 8×10^−16 10^−15"},
		{Axis{Log: true}, 0.009, 0.6, "0.01 0.02 0.05 0.1 0.2 0.5"},
		{Axis{Log: true}, 1e-17, 2, "10^−15 10^−12 10^−9 10^−6 10^−3 10^0"},
	} {
		var labels []string
		for _, tick := range c.axis.ticks(c.low, c.high, width, true) {
			if !tick.IsMinor() {
				labels = append(labels, tick.Label)
			}
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("from %g to %g: got %s, want %s", c.low, c.high, got, c.want)
		}
	}
}

func anyFigure(t *rapid.T) Figure {
	value := func(name string) *rapid.Generator[float64] {
		size := math.Pow10(rapid.IntRange(-14, 12).Draw(t, name+" size"))
		spread := math.Pow10(rapid.IntRange(-17, 1).Draw(t, name+" spread"))
		return rapid.OneOf(
			rapid.Map(rapid.IntRange(-50, 50), func(i int) float64 { return size * (1 + spread*float64(i)) }),
			rapid.SampledFrom([]float64{size, size, size, 0, math.NaN(), math.Inf(1)}))
	}
	x, y := value("x"), value("y")
	f := Figure{
		X:     Axis{Label: "Across", Log: rapid.Bool().Draw(t, "log x"), Integer: rapid.Bool().Draw(t, "integer")},
		Y:     Axis{Label: "Up", Log: rapid.Bool().Draw(t, "log y"), Zero: rapid.Bool().Draw(t, "zero")},
		Rules: []Rule{{Value: y.Draw(t, "limit"), Label: "the limit"}, {Vertical: true, Value: x.Draw(t, "even"), Label: "break-even"}},
		Marks: []Mark{{X: x.Draw(t, "mark x"), Y: y.Draw(t, "mark y"), Label: "the winner"}},
	}
	for _, name := range []string{"first", "second"} {
		series := Series{Name: name, Kind: Kind(rapid.IntRange(0, int(Cells)).Draw(t, "kind"))}
		for range rapid.IntRange(0, 8).Draw(t, "points") {
			series.Points = append(series.Points, Point{X: x.Draw(t, "x"), Y: y.Draw(t, "y")})
		}
		f.Series = append(f.Series, series)
	}
	return f
}

func TestAnyDataGivesFiniteDrawingWithLabelsApart(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		file, data := drawSVG(t, anyFigure(t))
		if bytes.Contains(data, []byte("NaN")) || bytes.Contains(data, []byte("Inf")) {
			t.Fatalf("not finite:\n%s", data)
		}
		texts := slices.DeleteFunc(file.Texts, func(s svgText) bool { return s.Transform != "" })
		for i, text := range texts {
			if box := text.box(); box.Min.X < 0 || box.Max.X > width || box.Min.Y < 0 {
				t.Fatalf("%+v is cut off", text)
			}
			for _, other := range texts[:i] {
				if overlap(text.box(), other.box()) {
					t.Fatalf("%+v overlaps %+v", text, other)
				}
			}
		}
	})
}

func TestLawLeavesOutOnlyFaintTails(t *testing.T) {
	f := Law(Axis{}, []float64{1e-9, 0.5, 0, 0.5}, []float64{0, 0.4, 0.1, 0.4, 0.1, 1e-9}, Indigo)
	want := []Point{{X: 1, Y: 0.5}, {X: 2}, {X: 3, Y: 0.5}, {X: 4}}
	if diff := cmp.Diff(want, f.Series[0].Points); diff != "" {
		t.Error(diff)
	}
}
