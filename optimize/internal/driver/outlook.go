package driver

import (
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// outlook is what a simulation of some size would show of a figure.
type outlook struct {
	// mean is known to within knownTo so far, and margin is what the simulation would have.
	mean, knownTo, margin float64
}

func (t *Trial) outlook(l quantity.Reading, size int64) outlook {
	const (
		unseenSpells = 3.689 // the simulator's margin on a count of 0
		// spellSpread is the margin on n spells of exponential length, over the root of n.
		spellSpread = 2.8
	)
	e, shrink := l.Burden(), float64(t.size)/float64(size)
	margin := e.High - e.Mean
	if e.Mean > margin {
		return outlook{e.Mean, margin, margin * math.Sqrt(shrink)}
	}
	// A spell or two say less than the explorer's figure does.
	oneSpell := margin / unseenSpells * shrink
	mean := min(l.Modelled(), e.High)
	return outlook{mean, 0, max(unseenSpells*oneSpell, spellSpread*math.Sqrt(mean*oneSpell))}
}

// depth is the size that a trial may grow to: what it is worth or, for rare
// shortages and slow cycles, what it takes to tell anything.
func (t *Trial) depth(size int64) int64 {
	blurred := func(l quantity.Reading) bool { return t.outlook(l, size).margin > tuning.WidestMargin*l.Most() }
	for size < t.longest && (!t.warmsUpIn(size) || slices.ContainsFunc(t.Readings, blurred)) {
		size *= tuning.Growth
	}
	return min(size, t.longest)
}

// warmsUpIn foresees the warm-up of a simulation, which grows with its size.
func (t *Trial) warmsUpIn(size int64) bool {
	larger := t.Simulated
	larger.WarmUpYears *= float64(size) / float64(t.size)
	return t.Simulated.WarmedUp() || larger.WarmedUp()
}

// mayPass reports whether a policy with these modelled figures, and as biased
// as this one, stands a fair chance in a simulation of that size.
func (t *Trial) mayPass(others []quantity.Reading, size int64) bool {
	if !t.Simulated.WarmedUp() {
		return t.warmsUpIn(size)
	}
	luck := 1.0
	if size <= tuning.UsualUnits*t.unit {
		luck = tuning.LuckOnSlightSaving
	}
	for _, own := range t.Readings {
		i := slices.IndexFunc(others, func(l quantity.Reading) bool { return l.Constraint.Name == own.Constraint.Name })
		o := t.outlook(own, size)
		if i >= 0 && carryBias(own.Modelled(), max(0, o.mean-luck*o.knownTo), others[i].Modelled())+tuning.PassMargins*o.margin > others[i].Most() {
			return false
		}
	}
	return true
}

// carryBias takes the bias of one modelled figure over to another: as a ratio or as a
// difference, whichever gives less. The ratio means nothing far inside a limit.
func carryBias(modelled, simulated, otherModelled float64) float64 {
	byDifference := otherModelled + simulated - modelled
	if modelled == 0 {
		return byDifference
	}
	return min(byDifference, otherModelled*simulated/modelled)
}

// LimitToPass is the least limit on a figure under which the policy would pass its usual trial.
func (t *Trial) LimitToPass(l quantity.Reading) float64 {
	o := t.outlook(l, max(t.size, t.depth(tuning.UsualUnits*t.unit)))
	return o.mean + tuning.PassMargins*o.margin
}

// TooFine reports whether even a policy that never falls short could not pass.
func (t *Trial) TooFine() bool {
	return !t.warmsUpIn(t.longest) || slices.ContainsFunc(t.Readings, func(l quantity.Reading) bool {
		e := l.Burden()
		return e.Mean <= e.High-e.Mean && tuning.PassMargins*(e.High-e.Mean)*float64(t.size)/float64(t.longest) > l.Most()
	})
}
