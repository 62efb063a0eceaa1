package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// obstacles is all that has been drawn and that a label must not hide.
type obstacles struct{ boxes []vg.Rectangle }

func (o *obstacles) addBox(box vg.Rectangle) { o.boxes = append(o.boxes, box) }

// addLine covers a line with short boxes.
func (o *obstacles) addLine(points ...vg.Point) {
	const piece = 3
	for i := 1; i < len(points); i++ {
		from := points[i-1]
		count := max(1, int(distance(from, points[i])/piece))
		step := points[i].Sub(from).Scale(1 / vg.Length(count))
		for range count {
			o.addBox(grow(spanning(from, from.Add(step)), 1.2))
			from = from.Add(step)
		}
	}
}

func (o *obstacles) touch(box vg.Rectangle) bool {
	return slices.ContainsFunc(o.boxes, func(other vg.Rectangle) bool { return overlap(box, other) })
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// textBox is the room for one line of text on the given side of a point: each
// coordinate of side is -1, 0 (centred) or 1.
func textBox(text string, anchor, side vg.Point) vg.Rectangle {
	size := vg.Point{X: textWidth(text), Y: ascent + descent}
	corner := anchor.Add(vg.Point{X: size.X * (side.X - 1) / 2, Y: size.Y * (side.Y - 1) / 2})
	return vg.Rectangle{Min: corner, Max: corner.Add(size)}
}

func spanning(a, b vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: vg.Point{X: min(a.X, b.X), Y: min(a.Y, b.Y)}, Max: vg.Point{X: max(a.X, b.X), Y: max(a.Y, b.Y)}}
}

func around(centre vg.Point, reach vg.Length) vg.Rectangle {
	return grow(vg.Rectangle{Min: centre, Max: centre}, reach)
}

func grow(box vg.Rectangle, by vg.Length) vg.Rectangle {
	step := vg.Point{X: by, Y: by}
	return vg.Rectangle{Min: box.Min.Sub(step), Max: box.Max.Add(step)}
}

func middle(box vg.Rectangle) vg.Point { return box.Min.Add(box.Max).Scale(0.5) }

func distance(a, b vg.Point) vg.Length {
	return vg.Length(math.Hypot(float64(a.X-b.X), float64(a.Y-b.Y)))
}
