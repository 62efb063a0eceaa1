package chart

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

const (
	// columnPoints is 90 mm, a journal's column, at which the smallest text is 7 points.
	columnPoints = 90 / 25.4 * 72
	pdfScale     = columnPoints / float64(width)
	pdfFont      = "LiberationSans"
)

// pdfCanvas draws on one page, and embeds only the glyphs that it uses.
type pdfCanvas struct {
	pen
	doc *fpdf.Fpdf
}

func newPDFCanvas(title string, height vg.Length) *pdfCanvas {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: columnPoints, Ht: float64(height) * pdfScale}})
	// fpdf always writes two dates; fixed ones keep the bytes repeatable.
	doc.SetCreationDate(time.Unix(0, 0).UTC())
	doc.SetModificationDate(time.Unix(0, 0).UTC())
	doc.SetCatalogSort(true)
	doc.SetTitle(drawable(title), true)
	// fpdf writes into the font's bytes as it cuts them down.
	doc.AddUTF8FontFromBytes(pdfFont, "", slices.Clone(liberationsansregular.TTF))
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	doc.SetLineCapStyle("butt")
	return &pdfCanvas{pen: pen{height: height}, doc: doc}
}

func (c *pdfCanvas) onPage(point vg.Point) (x, y float64) {
	x, y = c.fromTop(point)
	return x * pdfScale, y * pdfScale
}

func (c Color) channels() (r, g, b int) {
	return int(c >> 16 & 0xff), int(c >> 8 & 0xff), int(c & 0xff)
}

func (c *pdfCanvas) Stroke(path vg.Path) {
	dashes := make([]float64, len(c.dashes))
	for i, length := range c.dashes {
		dashes[i] = float64(length) * pdfScale
	}
	c.doc.SetDashPattern(dashes, 0)
	c.doc.SetLineWidth(math.Round(100*float64(c.thickness)*pdfScale) / 100)
	c.doc.SetDrawColor(c.color.channels())
	c.shape(path, "D")
}

func (c *pdfCanvas) Fill(path vg.Path) {
	c.doc.SetFillColor(c.color.channels())
	c.shape(path, "F")
}

func (c *pdfCanvas) shape(path vg.Path, style string) {
	for _, part := range path {
		x, y := c.onPage(part.Pos)
		switch part.Type {
		case vg.ArcComp:
			c.doc.Circle(x, y, float64(part.Radius)*pdfScale, style)
			return
		case vg.MoveComp:
			c.doc.MoveTo(x, y)
		case vg.CloseComp:
			c.doc.ClosePath()
		default:
			c.doc.LineTo(x, y)
		}
	}
	c.doc.DrawPath(style)
}

func (c *pdfCanvas) FillString(face font.Face, start vg.Point, text string) {
	x, y := c.onPage(start)
	c.doc.SetFont(pdfFont, "", float64(face.Font.Size)*pdfScale)
	c.doc.SetTextColor(c.color.channels())
	if c.radians != 0 {
		c.doc.TransformBegin()
		defer c.doc.TransformEnd()
		c.doc.TransformRotate(c.degrees(), x, y)
	}
	c.doc.Text(x, y, drawable(text))
}

// drawable replaces the characters that the font lacks.
func drawable(text string) string {
	glyphs := face(textSize).Face
	return strings.Map(func(r rune) rune {
		if index, err := glyphs.GlyphIndex(nil, r); err != nil || index == 0 || r > math.MaxUint16 {
			return '?'
		}
		return r
	}, oneLine(text))
}

func (c *pdfCanvas) document() ([]byte, error) {
	var out bytes.Buffer
	err := c.doc.Output(&out)
	return out.Bytes(), err
}
