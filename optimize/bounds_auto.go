package optimize

import (
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// lowestUnpricedKm is as low as an automatic bound is widened while drag is not
// modelled. Under it, parking would look cheap only because its drag is free.
const lowestUnpricedKm = 500

func (a *AutoBounds) flags() [variable.Count]*bool { return variable.Flags(a) }

// withBounds gives a problem without bounds the default ones, all automatic.
func (p Problem) withBounds() Problem {
	if p.Bounds == (Bounds{}) {
		p.Bounds = DefaultBounds(p.Scenario)
		for _, auto := range p.Auto.flags() {
			*auto = true
		}
	}
	return p
}

// searched is the problem with the bounds that its search ended with.
func (p Problem) searched(found Result) Problem {
	p = p.withBounds()
	if found.Bounds != nil {
		box, wider := p.Bounds.box(), found.Bounds.box()
		for v, auto := range p.Auto.flags() {
			if *auto {
				box.Low[v], box.High[v] = min(box.Low[v], wider.Low[v]), max(box.High[v], wider.High[v])
			}
		}
		p.Bounds = boundsOf(box)
	}
	return p
}

// widest is the box that the problem's bounds may be widened to. What the model
// refuses and what no launcher carries is left for the space to cut off.
func (p Problem) widest() space.Box {
	p = p.withBounds()
	box := p.Bounds.box()
	for i, auto := range p.Auto.flags() {
		// The default ranges of due_years and stop_years have all that can matter.
		if row := variable.Rows[i]; !*auto || row.Gridded && row.Optional {
			continue
		}
		v := space.Variable(i)
		low, high := v.Least(), variable.Rows[v].Most
		if v == space.Altitude {
			low, high = lowestUnpricedKm, p.Scenario.Constellation.AltitudeKm
			if p.Scenario.Satellite.DragAreaM2 > 0 {
				low = space.LowestWithDragKm
			}
		}
		box.Low[v], box.High[v] = min(box.Low[v], low), max(box.High[v], high)
	}
	return box
}

// Admits reports whether a search may return the policy: it lies within every
// bound that was given, and within what the automatic ones may be widened to.
func (p Problem) Admits(policy model.Policy) bool {
	widest, values := p.widest(), space.ValuesOf(policy)
	return !slices.ContainsFunc(space.VariablesIn(p.Scenario, policy), func(v space.Variable) bool {
		return values[v] < widest.Low[v] || values[v] > widest.High[v]
	})
}

// widenToHold moves the bounds of box that a point lies outside of, and reports
// whether any moved. Each goes past the point by the given share of its range, if the space allows.
func widenToHold(box *space.Box, sp *space.Space, p space.Point, spare float64) (widened bool) {
	low, high := sp.Corners(*box)
	for _, v := range sp.Variables {
		beyond := int64(math.Ceil(spare * float64(high[v]-low[v]+1)))
		valueAt := func(value int64) float64 { return space.ValuesOf(sp.Policy(sp.Clamp(p.With(v, value))))[v] }
		switch {
		case p[v] < low[v]:
			box.Low[v], widened = valueAt(p[v]-beyond), true
		case p[v] > high[v]:
			box.High[v], widened = valueAt(p[v]+beyond), true
		}
	}
	return widened
}
