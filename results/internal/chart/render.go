package chart

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/safe"
)

// Rendering is a figure in each of its forms.
type Rendering struct{ SVG, PDF, CSV []byte }

// Render draws the figure.
func (f Figure) Render() (Rendering, error) {
	drawn, svg := settle(f)
	canvas := newPDFCanvas(f.Title, drawn.height)
	drawn.paint(canvas)
	pdf, err := canvas.document()
	if err != nil {
		return Rendering{}, fmt.Errorf("figure %s: %w", f.Name, err)
	}
	data, err := f.data()
	return Rendering{SVG: svg.document(f.Title, drawn.spots), PDF: pdf, CSV: data}, err
}

// data is a tidy table at full precision: a row for each point, rule and mark, and for each end of a band.
func (f Figure) data() ([]byte, error) {
	rows := [][]string{{"series", textCell(f.X.column("x")), textCell(f.Y.column("y")), "low", "high", "note"}}
	intervals := false
	add := func(name string, p Point) {
		row := []string{textCell(name), f.X.cell(p.X), f.Y.cell(p.Y), "", "", textCell(p.Tip)}
		if p.Low != p.High {
			row[3], row[4], intervals = Axis{}.cell(p.Low), Axis{}.cell(p.High), true
		}
		rows = append(rows, row)
	}
	for _, series := range f.Series {
		for _, point := range series.Points {
			add(f.fullName(&series), point)
		}
	}
	for _, rule := range f.Rules {
		if rule.Vertical {
			add(rule.Label, Point{X: rule.Value, Y: math.NaN()})
		} else {
			add(rule.Label, Point{X: math.NaN(), Y: rule.Value})
		}
	}
	for _, mark := range f.Marks {
		add(mark.Label, Point{X: mark.X, Y: mark.Y, Tip: mark.Tip})
	}
	for _, band := range f.Bands {
		add(band.Name, Point{X: band.From, Y: math.NaN(), Tip: "from"})
		add(band.Name, Point{X: band.To, Y: math.NaN(), Tip: "to"})
	}
	for i := range rows {
		if !intervals {
			rows[i] = slices.Delete(rows[i], 3, 5)
		}
	}
	var out bytes.Buffer
	err := csv.NewWriter(&out).WriteAll(rows)
	return out.Bytes(), err
}

func (a Axis) column(fallback string) string {
	if a.Label == "" {
		return fallback
	}
	return a.title()
}

func (a Axis) cell(value float64) string {
	if name, ok := a.category(value); ok {
		return textCell(name)
	}
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return ""
	}
	return strconv.FormatFloat(value, 'g', -1, 64)
}

func textCell(cell string) string { return safe.Cell(strings.ReplaceAll(cell, "\n", "; ")) }
