package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"
)

const (
	ringRadius vg.Length = 6
	ruleColor  Color     = 0x555555
	bandTint             = 0.86
)

func (p *painter) drawBands() {
	for _, band := range p.Bands {
		left, _ := p.across(Rule{Vertical: true, Value: band.From})
		_, right := p.across(Rule{Vertical: true, Value: band.To})
		right.X = max(right.X, left.X+1)
		p.fill(spanning(left, right), band.Color.Tint(bandTint))
	}
}

func (p *painter) across(rule Rule) (from, to vg.Point) {
	place := p.at(rule.Value, rule.Value)
	if rule.Vertical {
		return vg.Point{X: place.X, Y: p.area.Min.Y}, vg.Point{X: place.X, Y: p.area.Max.Y}
	}
	return vg.Point{X: p.area.Min.X, Y: place.Y}, vg.Point{X: p.area.Max.X, Y: place.Y}
}

func (f Figure) showsRule(rule Rule) bool {
	return rule.Vertical && f.X.shows(rule.Value) || !rule.Vertical && f.Y.shows(rule.Value)
}

func (p *painter) drawRule(rule Rule) {
	if p.showsRule(rule) {
		from, to := p.across(rule)
		p.stroke(ruleColor, 0.9, Dashed, from, to)
		p.taken.addLine(from, to)
	}
}

// labelRules sets each label beside its rule, as near to the top or the right as there is room.
func (p *painter) labelRules() {
	const steps = 24
	for _, rule := range p.Rules {
		if !p.showsRule(rule) || !p.wantsPlace(rule.Label) {
			continue
		}
		from, to := p.across(rule)
		sides := []vg.Point{{X: -1, Y: 1}, {X: -1, Y: -1}}
		if rule.Vertical {
			sides = []vg.Point{{X: 1, Y: -1}, {X: -1, Y: -1}}
		}
		if rule.Before {
			sides = sides[1:]
		}
		var places []vg.Rectangle
		for step := range steps {
			anchor := to.Add(from.Sub(to).Scale(vg.Length(step) / steps))
			for _, side := range sides {
				places = append(places, textBox(oneLine(rule.Label), anchor.Add(side.Scale(3.5)), side))
			}
		}
		if !p.place(rule.Label, places) {
			p.unplaced = append(p.unplaced, rule.Label)
		}
	}
}

func (p *painter) drawMarks() {
	marks := slices.DeleteFunc(slices.Clone(p.Marks), func(m Mark) bool { return !p.shows(Point{X: m.X, Y: m.Y}) })
	for _, mark := range marks {
		centre := p.at(mark.X, mark.Y)
		p.drawRing(centre, ringRadius, Black)
		p.taken.addBox(around(centre, ringRadius))
		tip := p.tip(&Series{Name: mark.Label}, Point{X: mark.X, Y: mark.Y, Tip: mark.Tip})
		p.spots = append(p.spots, spot{box: around(centre, 0), tip: tip})
	}
	for _, mark := range marks {
		if p.wantsPlace(mark.Label) && !p.labelMark(mark) {
			p.unplaced = append(p.unplaced, mark.Label)
		}
	}
}

// labelMark tries ever wider circles. Beyond the first, a thin line leads to the label.
func (p *painter) labelMark(mark Mark) bool {
	centre := p.at(mark.X, mark.Y)
	sides := []vg.Point{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}, {Y: 1}, {Y: -1}, {X: 1}, {X: -1}}
	for reach := ringRadius + 5; reach < 60; reach += 9 {
		for _, side := range sides {
			direction := side.Scale(1 / distance(side, vg.Point{}))
			anchor := centre.Add(direction.Scale(reach))
			var leader obstacles
			if reach > 2*ringRadius {
				leader.addLine(centre.Add(direction.Scale(2*ringRadius)), anchor)
			}
			if slices.ContainsFunc(leader.boxes, p.taken.touch) || !p.place(mark.Label, []vg.Rectangle{textBox(oneLine(mark.Label), anchor, side)}) {
				continue
			}
			if reach > 2*ringRadius {
				p.stroke(ink, 0.6, Solid, centre.Add(direction.Scale(ringRadius)), anchor)
				p.taken.addLine(centre, anchor)
			}
			return true
		}
	}
	return false
}

// labelBars prints each label beyond its bar's end, or a little further if a
// rule is in the way. One without room is left to the hover tip.
func (p *painter) labelBars(bars []tile) {
	for _, bar := range bars {
		if bar.point.Label == "" {
			continue
		}
		end, side := middle(p.box(bar)), vg.Point{Y: 1}
		if p.horizontal() {
			end.X, side = p.at(bar.x[1], 0).X, vg.Point{X: 1}
		} else {
			end.Y = p.at(0, bar.y[1]).Y
		}
		if bar.x[1] < bar.x[0] || bar.y[1] < bar.y[0] {
			side = side.Scale(-1)
		}
		var places []vg.Rectangle
		for gap := vg.Length(3); gap < 45; gap += 2 {
			places = append(places, textBox(oneLine(bar.point.Label), end.Add(side.Scale(gap)), side))
		}
		p.place(bar.point.Label, places)
	}
}

func (p *painter) wantsPlace(label string) bool {
	return label != "" && !slices.Contains(p.crowded, label)
}

// place writes a label in the first of the boxes that is inside the plot and free.
func (p *painter) place(label string, boxes []vg.Rectangle) bool {
	for _, box := range boxes {
		if p.area.Contains(box.Min) && p.area.Contains(box.Max) && !p.taken.touch(box) {
			p.write(oneLine(label), box, ink)
			p.taken.addBox(box)
			return true
		}
	}
	return false
}
