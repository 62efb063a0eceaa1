package chart

import (
	"math"
	"slices"
)

// barShare is the share of the space between two positions that bars take.
const barShare = 0.76

// tile is a bar or a map's cell, in the axes' units.
type tile struct {
	series *Series
	point  Point
	// x and y run from a bar's base to its end.
	x, y [2]float64
}

// bars lays out the Bars series side by side, and the Stack series as one more bar.
func (f Figure) bars() []tile {
	positionAxis := f.X
	split := func(p Point) (position, value float64) { return p.X, p.Y }
	if f.horizontal() {
		positionAxis = f.Y
		split = func(p Point) (position, value float64) { return p.Y, p.X }
	}

	// A position's bars share its slot, so a series that is absent there leaves no hole.
	type bar struct {
		tile
		position  float64
		lane      int
		base, end float64
	}
	var bars []bar
	var positions []float64
	lanes, stackLane, stackTop := map[float64]int{}, map[float64]int{}, map[float64]float64{}
	for i := range f.Series {
		series := &f.Series[i]
		for _, point := range series.Points {
			if series.Kind != Bars && series.Kind != Stack || !f.shows(point) {
				continue
			}
			position, value := split(point)
			b := bar{tile: tile{series: series, point: point}, position: position, lane: lanes[position], base: series.Base, end: value}
			if series.Kind == Stack {
				if _, started := stackLane[position]; !started {
					stackLane[position] = b.lane
				}
				b.lane, b.base = stackLane[position], stackTop[position]
				b.end = b.base + value
				stackTop[position] = b.end
			}
			lanes[position] = max(lanes[position], b.lane+1)
			bars, positions = append(bars, b), append(positions, positionAxis.linear(position))
		}
	}

	slot := barShare * positionAxis.smallestGap(positions)
	tiles := make([]tile, len(bars))
	for i, b := range bars {
		thickness := slot / float64(lanes[b.position])
		start := positions[i] - slot/2 + thickness*float64(b.lane)
		b.x = [2]float64{positionAxis.fromLinear(start), positionAxis.fromLinear(start + thickness)}
		b.y = [2]float64{b.base, b.end}
		if f.horizontal() {
			b.x, b.y = b.y, b.x
		}
		tiles[i] = b.tile
	}
	return tiles
}

func (a Axis) smallestGap(positions []float64) float64 {
	distinct := slices.Compact(slices.Sorted(slices.Values(positions)))
	if len(distinct) < 2 || len(a.Categories) > 0 {
		return 1
	}
	gap := math.Inf(1)
	for i := 1; i < len(distinct); i++ {
		gap = min(gap, distinct[i]-distinct[i-1])
	}
	return gap
}

// cells gives each point of a map the area that is nearer to it than to its neighbours.
func (f Figure) cells() []tile {
	var tiles []tile
	var xs, ys []float64
	for i := range f.Series {
		series := &f.Series[i]
		for _, point := range series.Points {
			if series.Kind == Cells && f.shows(point) {
				tiles = append(tiles, tile{series: series, point: point})
				xs, ys = append(xs, point.X), append(ys, point.Y)
			}
		}
	}
	slices.Sort(xs)
	slices.Sort(ys)
	xs, ys = slices.Compact(xs), slices.Compact(ys)
	for i, t := range tiles {
		tiles[i].x, tiles[i].y = f.X.cellAround(t.point.X, xs), f.Y.cellAround(t.point.Y, ys)
	}
	return tiles
}

func (a Axis) cellAround(value float64, grid []float64) [2]float64 {
	i, _ := slices.BinarySearch(grid, value)
	middle := a.linear(value)
	below, above := middle-a.linear(grid[max(i-1, 0)]), a.linear(grid[min(i+1, len(grid)-1)])-middle
	if len(grid) == 1 {
		below = max(math.Abs(middle), 1e-6)
	}
	if below == 0 {
		below = above
	}
	if above == 0 {
		above = below
	}
	return [2]float64{a.fromLinear(middle - below/2), a.fromLinear(middle + above/2)}
}
