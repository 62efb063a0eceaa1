package chart

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// svgCanvas writes the elements of an SVG. They have no ids and no style
// sheet, so that any number of figures can stand in one page.
type svgCanvas struct {
	pen
	body bytes.Buffer
}

func newSVGCanvas(height vg.Length) *svgCanvas { return &svgCanvas{pen: pen{height: height}} }

func short[T ~float64](value T) string {
	return strconv.FormatFloat(math.Round(float64(value)*100)/100+0, 'f', -1, 64)
}

func (c *svgCanvas) Stroke(path vg.Path) {
	paint := fmt.Sprintf(`fill="none" stroke="#%06x" stroke-width="%s"`, uint32(c.color), short(c.thickness))
	if len(c.dashes) > 0 {
		lengths := make([]string, len(c.dashes))
		for i, length := range c.dashes {
			lengths[i] = short(length)
		}
		paint += ` stroke-dasharray="` + strings.Join(lengths, " ") + `"`
	}
	c.shape(path, paint)
}

func (c *svgCanvas) Fill(path vg.Path) { c.shape(path, fmt.Sprintf(`fill="#%06x"`, uint32(c.color))) }

func (c *svgCanvas) shape(path vg.Path, paint string) {
	var outline strings.Builder
	for _, part := range path {
		x, y := c.fromTop(part.Pos)
		switch part.Type {
		case vg.ArcComp:
			fmt.Fprintf(&c.body, `<circle cx="%s" cy="%s" r="%s" %s/>`+"\n", short(x), short(y), short(part.Radius), paint)
			return
		case vg.MoveComp:
			outline.WriteString("M" + short(x) + " " + short(y))
		case vg.CloseComp:
			outline.WriteString("Z")
		default:
			outline.WriteString("L" + short(x) + " " + short(y))
		}
	}
	fmt.Fprintf(&c.body, `<path d="%s" %s/>`+"\n", outline.String(), paint)
}

func (c *svgCanvas) FillString(face font.Face, start vg.Point, text string) {
	x, y := c.fromTop(start)
	turn := ""
	if c.radians != 0 {
		turn = fmt.Sprintf(` transform="rotate(%s %s %s)"`, short(-c.degrees()), short(x), short(y))
	}
	fmt.Fprintf(&c.body, `<text x="%s" y="%s" font-size="%s" fill="#%06x"%s>%s</text>`+"\n",
		short(x), short(y), short(face.Font.Size), uint32(c.color), turn, html.EscapeString(text))
}

// document wraps what was drawn, and lays over it an invisible, titled shape for each spot.
func (c *svgCanvas) document(title string, spots []spot) []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %s %s" role="group" aria-label="%s"`+
		` font-family="'Liberation Sans', Arial, Helvetica, sans-serif" stroke-linejoin="round">`+"\n",
		short(1.5*width), short(1.5*c.height), short(width), short(c.height), escape(title))
	out.Write(c.body.Bytes())
	out.WriteString(`<g class="points" fill="none" pointer-events="all">` + "\n")
	for _, s := range spots {
		x, y := c.fromTop(vg.Point{X: s.box.Min.X, Y: s.box.Max.Y})
		if size := s.box.Size(); size.X < 1 || size.Y < 1 {
			x, y = c.fromTop(middle(s.box))
			fmt.Fprintf(&out, `<circle cx="%s" cy="%s" r="5"><title>%s</title></circle>`+"\n", short(x), short(y), escape(s.tip))
		} else {
			fmt.Fprintf(&out, `<rect x="%s" y="%s" width="%s" height="%s"><title>%s</title></rect>`+"\n",
				short(x), short(y), short(size.X), short(size.Y), escape(s.tip))
		}
	}
	out.WriteString("</g>\n</svg>\n")
	return out.Bytes()
}

func escape(text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = html.EscapeString(oneLine(line))
	}
	return strings.Join(lines, "\n")
}
