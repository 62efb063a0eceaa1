package chart

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
)

const (
	lineWidth    vg.Length = 1.7
	markerRadius vg.Length = 2.8
	// crowdedMarkers is the most markers that a line carries.
	crowdedMarkers = 30
	// mostCellTips keeps the page of a huge map light; its CSV has every cell.
	mostCellTips = 2500
	ribbonTint   = 0.8
)

func (s *Series) hasLine() bool {
	return s.Kind == Line || s.Kind == LineDots || s.Kind == Steps || s.Kind == Ribbon
}

func (s *Series) hasMarkers() bool {
	return s.Kind == Dots || s.Kind == Spans || (s.Kind == LineDots || s.Kind == Steps) && len(s.Points) <= crowdedMarkers
}

func (p *painter) drawCurve(series *Series) {
	if !series.hasLine() && !series.hasMarkers() {
		return
	}
	var run []vg.Point
	var lastSpot vg.Point
	for _, point := range series.Points {
		if !p.shows(point) {
			p.drawRun(series, run)
			run = nil
			continue
		}
		place := p.at(point.X, point.Y)
		if point.Low != point.High && series.Kind == Spans {
			from, to := p.at(point.Low, point.Y), p.at(point.High, point.Y)
			p.stroke(series.Color.Tint(0.55), markerRadius, Solid, from, to)
			p.taken.addLine(from, to)
		} else if point.Low != point.High && series.Kind != Ribbon {
			p.drawInterval(point, series.Color)
		}
		run = append(run, place)
		// Points that a policy is named for are all kept; the rest are thinned to what a pointer can tell apart.
		if gap := distance(place, lastSpot); gap > 2 || point.Tip != "" && len(series.Points) <= mostCellTips {
			p.spots, lastSpot = append(p.spots, spot{box: vg.Rectangle{Min: place, Max: place}, tip: p.tip(series, point)}), place
		}
	}
	if last := len(run) - 1; series.Kind == Steps && last >= 0 && series.Until != 0 && p.at(series.Until, 0).X > run[last].X {
		end := vg.Point{X: p.at(series.Until, 0).X, Y: run[last].Y}
		p.drawLine(series, run[last], end)
		p.taken.addLine(run[last], end)
	}
	p.drawRun(series, run)
}

// drawRun draws the points between two gaps.
func (p *painter) drawRun(series *Series, run []vg.Point) {
	if series.hasLine() && len(run) > 1 {
		line := run[:1:1]
		for i, place := range run[1:] {
			last := line[len(line)-1]
			if distance(place, last) < 0.2 && i < len(run)-2 {
				continue
			}
			if series.Kind == Steps {
				line = append(line, vg.Point{X: place.X, Y: last.Y})
			}
			line = append(line, place)
		}
		p.drawLine(series, line...)
		p.taken.addLine(line...)
	}
	if series.hasMarkers() || len(run) == 1 {
		radius := markerRadius
		if len(series.Points) > 2*crowdedMarkers {
			radius *= 0.75
		}
		for _, place := range run {
			p.drawMarker(series, place, radius)
			p.taken.addBox(around(place, radius))
		}
	}
}

func (p *painter) drawLine(series *Series, points ...vg.Point) {
	if series.Broad {
		p.stroke(series.Color.Tint(0.45), 3*lineWidth, series.Dash, points...)
	} else {
		p.stroke(series.Color, lineWidth, series.Dash, points...)
	}
}

// drawRibbons shades each ribbon. One of a single point is as wide as a marker.
func (p *painter) drawRibbons() {
	for _, series := range p.Series {
		if series.Kind != Ribbon {
			continue
		}
		var outline []vg.Point
		for _, point := range series.Points {
			low, high := point.Low, point.High
			if low == high {
				low, high = point.Y, point.Y
			}
			outline = append(slices.Insert(outline, 0, p.at(point.X, low)), p.at(point.X, high))
		}
		if len(series.Points) == 1 {
			p.fill(grow(spanning(outline[0], outline[1]), markerRadius), series.Color.Tint(ribbonTint))
		} else if len(outline) > 0 {
			p.area.FillPolygon(series.Color.Tint(ribbonTint), outline)
		}
	}
}

func (p *painter) drawInterval(point Point, color Color) {
	low, high := p.at(point.X, point.Low), p.at(point.X, point.High)
	if distance(low, high) < 2*markerRadius {
		return // it would only blunt its marker
	}
	p.stroke(color, 0.9, Solid, low, high)
	for _, end := range []vg.Point{low, high} {
		p.stroke(color, 0.9, Solid, end.Add(vg.Point{X: -2.5}), end.Add(vg.Point{X: 2.5}))
	}
	p.taken.addLine(low, high)
}

func (p *painter) drawMarker(series *Series, place vg.Point, radius vg.Length) {
	polygon := func(corners int, reach vg.Length, turn float64) {
		points := make([]vg.Point, corners)
		for i := range points {
			sin, cos := math.Sincos(turn + 2*math.Pi*float64(i)/float64(corners))
			points[i] = place.Add(vg.Point{X: vg.Length(sin), Y: vg.Length(cos)}.Scale(reach * radius))
		}
		p.area.FillPolygon(series.Color, points)
	}
	switch series.Marker {
	case Square:
		polygon(4, 1.25, math.Pi/4)
	case Triangle:
		polygon(3, 1.3, 0)
	case Diamond:
		polygon(4, 1.3, 0)
	case Ring:
		p.drawRing(place, 1.15*radius, series.Color)
	default:
		p.area.SetColor(series.Color)
		p.area.Fill(circle(place, radius))
	}
}

func (p *painter) drawRing(place vg.Point, radius vg.Length, color Color) {
	p.area.SetColor(color)
	p.area.SetLineWidth(1.2)
	p.area.SetLineDash(nil, 0)
	p.area.Stroke(circle(place, radius))
}

// circle is the only path with an arc, and the canvases rely on that.
func circle(centre vg.Point, radius vg.Length) vg.Path {
	var path vg.Path
	path.Arc(centre, radius, 0, 2*math.Pi)
	return path
}

func (p *painter) box(t tile) vg.Rectangle {
	return spanning(p.at(t.x[0], t.y[0]), p.at(t.x[1], t.y[1]))
}

func (p *painter) drawBars(bars []tile) {
	for _, bar := range bars {
		box := p.box(bar)
		p.fill(box, bar.series.Color)
		p.taken.addBox(box)
		p.spots = append(p.spots, spot{box: box, tip: p.tip(bar.series, bar.point)})
	}
	if i := slices.IndexFunc(bars, func(t tile) bool { return t.series.Kind == Bars }); i >= 0 && p.horizontal() {
		from, to := p.across(Rule{Vertical: true, Value: bars[i].series.Base})
		p.stroke(ink, 0.8, Solid, from, to)
		p.taken.addLine(from, to)
	}
}

func (p *painter) drawCells() {
	cells := p.cells()
	slices.SortStableFunc(cells, func(a, b tile) int {
		return cmp.Or(cmp.Compare(a.point.Y, b.point.Y), cmp.Compare(a.point.X, b.point.X))
	})
	tipEvery := len(cells)/(mostCellTips+1) + 1
	var row vg.Rectangle // small neighbours of one class, drawn as one
	for i, cell := range cells {
		box := p.box(cell)
		if i%tipEvery == 0 {
			p.spots = append(p.spots, spot{box: box, tip: p.tip(cell.series, cell.point)})
		}
		if row.Size().X == 0 {
			row = box
		}
		row.Max = box.Max
		if len(cells) <= mostCellTips {
			p.fill(box, cell.color())
			p.area.SetColor(white)
			p.area.SetLineWidth(0.6)
			p.area.Stroke(box.Path())
		} else if i+1 == len(cells) || cells[i+1].color() != cell.color() || cells[i+1].x[0] != cell.x[1] {
			p.fill(grow(row, 0.15), cell.color())
			row = vg.Rectangle{}
		}
		p.labelCell(cell, box)
	}
}

func (t tile) color() Color { return t.series.Color.Tint(t.point.Tint) }

func (p *painter) labelCell(cell tile, box vg.Rectangle) {
	// The slack is for a reader whose browser has only a wider font.
	const lineHeight, slack = textSize + 1, 1.15
	fits := func(lines []string) bool {
		return box.Size().Y >= lineHeight*vg.Length(len(lines)) &&
			!slices.ContainsFunc(lines, func(line string) bool { return box.Size().X < max(lineHeight, slack*textWidth(oneLine(line))+2) })
	}
	if cell.point.Label == "" || box.Size().Y < lineHeight {
		return
	}
	first, rest, _ := strings.Cut(strings.TrimSpace(cell.point.Label), " ")
	whole := strings.Split(strings.TrimSpace(cell.point.Label), "\n")
	color := white
	if cell.point.Tint > 0 {
		color = ink
	}
	figures := strings.Split(rest, "\n")
	for _, lines := range [][]string{whole, append([]string{first}, figures...), figures, {first}} {
		if lines[0] == "" || !fits(lines) {
			continue
		}
		for i, line := range lines {
			rise := lineHeight * vg.Length(len(lines)-1-2*i) / 2
			p.write(oneLine(line), textBox(oneLine(line), middle(box).Add(vg.Point{Y: rise}), vg.Point{}), color)
		}
		return
	}
}

func (p *painter) tip(series *Series, point Point) string {
	var lines []string
	if len(p.Series) > 1 && series.Name != "" {
		lines = append(lines, p.fullName(series))
	}
	if point.Tip != "" {
		lines = append(lines, point.Tip)
	}
	x, y := p.X.describe(point.X), p.Y.describe(point.Y)
	if interval := " (" + rounded(point.Low) + " to " + rounded(point.High) + ")"; point.Low != point.High && series.Kind == Spans {
		x += interval
	} else if point.Low != point.High {
		y += interval
	}
	return strings.Join(append(lines, x, y), "\n")
}

func (a Axis) describe(value float64) string {
	if name, ok := a.category(value); ok {
		return name
	}
	return a.title() + ": " + rounded(value)
}

func (a Axis) category(value float64) (string, bool) {
	if value = math.Round(value); value >= 0 && value < float64(len(a.Categories)) {
		return a.Categories[int(value)], true
	}
	return "", false
}

func rounded(value float64) string { return significant(value, 5) }
