package campaign

import (
	"cmp"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

// Answered is the optimum with its Answer. One that the first release stored
// has none, and gets what its own figures support, with nothing computed again.
func (o Optimum) Answered() Optimum {
	if o.Caveats != nil {
		return o
	}
	e := evidence{found: o.Result, stored: storedCaveats(o.Warnings)}
	if o.Feasible() && (o.Verified != nil || modelPick(o.Result) == nil) {
		e.found.Strategies = []optimize.StrategyResult{{Strategy: o.Best.Strategy, Best: o.Best}}
	}
	switch pick := modelPick(e.found); {
	case o.Verified != nil && o.Verified.Reason != "":
		e.held = &optimize.Verified{Reason: o.Verified.Reason}
	case o.Checked == nil || pick == nil || pick.Policy != o.Best.Policy:
	case o.Verdict.Overall() == optimize.Holds:
		e.held = &optimize.Verified{Best: pick, Confirmation: o.Checked, Premium: cmp.Or(o.Verified, &Verification{}).Premium}
	default:
		e.held = &optimize.Verified{Reason: "the model's optimum was not shown to hold in simulation, and the release that made this run looked no further; run it again"}
		e.stored = append(e.stored, optimize.SimulationCaveats(*pick, o.Simulated)...)
	}
	o.Answer = e.answer()
	return o
}

// Answered is the comparison with its Answer; see [Optimum.Answered].
func (c Comparison) Answered() Comparison {
	if c.Caveats == nil {
		c.Answer = c.evidence(nil).answer()
	}
	return c
}

func storedCaveats(warnings []string) (caveats []model.Caveat) {
	for _, warning := range warnings {
		caveats = append(caveats, model.Caveat{Kind: "stored", Text: warning})
	}
	return caveats
}
