package chart

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func setAxis(axis *plot.Axis, e *extent, length vg.Length, vertical bool) {
	axis.Min, axis.Max = e.span()
	axis.Scale, axis.Padding = e.axis.scale(vertical), 0
	axis.Tick.Label.Font, axis.Tick.Label.Color = sans(textSize), ink
	handler := tickText{Handler: axis.Tick.Label.Handler, numbers: len(e.axis.Categories) == 0}
	if !vertical {
		handler.drop = 2.5
	}
	axis.Tick.Label.Handler = handler
	axis.LineStyle = draw.LineStyle{Color: ink, Width: 0.8}
	axis.Tick.LineStyle, axis.Tick.Length = axis.LineStyle, 4
	ticks := e.axis.ticks(axis.Min, axis.Max, length, vertical)
	// The margin may reach below zero where no value can.
	ticks = slices.DeleteFunc(ticks, func(tick plot.Tick) bool { return tick.Value < 0 && e.low >= 0 })
	axis.Tick.Marker = plot.ConstantTicks(ticks)
}

// tickText raises what follows a ^ in a number, and drops labels clear of their
// ticks. gonum has a setting for neither.
type tickText struct {
	text.Handler
	numbers bool
	drop    vg.Length
}

func (h tickText) Draw(c vg.Canvas, label string, style text.Style, at vg.Point) {
	at.Y -= h.drop
	base, exponent, isPower := strings.Cut(label, "^")
	if !isPower || !h.numbers {
		h.Handler.Draw(c, label, style, at)
		return
	}
	at.X += vg.Length(style.XAlign) * (textWidth(base) + widthAt(exponent, exponentSize))
	style.XAlign = text.XLeft
	h.Handler.Draw(c, base, style, at)
	baseline := at.Y + vg.Length(style.YAlign)*style.Height(base) + textSize - style.FontExtents().Ascent
	c.FillString(face(exponentSize), vg.Point{X: at.X + textWidth(base) + 0.3, Y: baseline + 0.35*textSize}, exponent)
}

// titleLines is an axis's title in one line or two. It is drawn here, as gonum
// makes room for a title as if a log axis were linear, and squeezes the plot.
func (a Axis) titleLines(room vg.Length) []string {
	if a.Label == "" || len(a.Categories) > 0 {
		return nil
	}
	if a.Unit != "" && widthAt(oneLine(a.title()), titleSize) > room {
		return []string{shorten(a.Label, room, titleSize), shorten("("+a.Unit+")", room, titleSize)}
	}
	return strings.Split(wrap(a.title(), room, titleSize), "\n")
}

func titleHeight(lines []string) vg.Length {
	if len(lines) == 0 {
		return 0
	}
	return titleLineHeight*vg.Length(len(lines)) + 6
}

func (p *painter) drawTitles() {
	centre := middle(p.area.Rectangle)
	p.area.SetColor(ink)
	for i, line := range p.xTitle {
		half, row := widthAt(line, titleSize)/2, vg.Length(len(p.xTitle)-1-i)
		p.area.FillString(face(titleSize), vg.Point{X: min(centre.X, width-edge-half) - half, Y: edge + descent + row*titleLineHeight}, line)
	}
	p.area.Push()
	defer p.area.Pop()
	p.area.Rotate(math.Pi / 2)
	for i, line := range p.yTitle {
		p.area.FillString(face(titleSize), vg.Point{X: centre.Y - widthAt(line, titleSize)/2, Y: -vg.Length(i+1) * titleLineHeight}, line)
	}
}
