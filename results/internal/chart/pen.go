package chart

import (
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// pen is the state of a [vg.Canvas], shared by the SVG and the PDF canvas.
// gonum's own canvases fall short here: vgsvg has no place for a point's name,
// and vgpdf stamps the time, embeds 200 kB of font and garbles non-ASCII text.
type pen struct {
	penState
	saved  []penState
	height vg.Length
}

type penState struct {
	color     Color
	thickness vg.Length
	dashes    []vg.Length
	// radians is the rotation about the origin, which gonum uses for an axis's title.
	radians float64
}

func (p *pen) SetLineWidth(thickness vg.Length)            { p.thickness = thickness }
func (p *pen) SetLineDash(dashes []vg.Length, _ vg.Length) { p.dashes = dashes }
func (p *pen) SetColor(c color.Color)                      { p.color = colorOf(c) }
func (p *pen) Rotate(radians float64)                      { p.radians += radians }
func (p *pen) Push()                                       { p.saved = append(p.saved, p.penState) }

func (p *pen) Pop() {
	p.penState, p.saved = p.saved[len(p.saved)-1], p.saved[:len(p.saved)-1]
}

// No figure translates, scales or holds an image.
func (*pen) Translate(vg.Point)                  {}
func (*pen) Scale(_, _ float64)                  {}
func (*pen) DrawImage(vg.Rectangle, image.Image) {}

// fromTop gives a point's coordinates from the top left corner.
func (p *pen) fromTop(point vg.Point) (x, y float64) {
	sin, cos := math.Sincos(p.radians)
	x, y = float64(point.X), float64(point.Y)
	return x*cos - y*sin, float64(p.height) - (x*sin + y*cos)
}

func (p *pen) degrees() float64 { return p.radians * 180 / math.Pi }
