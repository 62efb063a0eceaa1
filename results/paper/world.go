package paper

import (
	"errors"
	"strings"

	"github.com/orbitspare/orbitspare/model"
)

// Validatable returns each reason why [Validate] would refuse a scenario, as a [model.InputError].
func Validatable(s model.Scenario) error {
	if !s.HasMission() {
		return s.Validate()
	}
	cure := "add --set mission=none to validate the steady state"
	if s.IsPlan() {
		cure = "the keys of a plan have no steady state either, so check a policy with orbitspare simulate"
	}
	return errors.Join(s.Validate(), &model.InputError{
		Key: "mission", Problem: "validate measures the chain against the simulator, and a mission's figures come from the simulator alone",
		Cure: cure,
	})
}

// paperChains is the scenario without the keys that change the paper's chains.
// The methods are compared on those, since one may leave out a key that another follows.
func paperChains(s model.Scenario) (plain model.Scenario, dropped []string) {
	for _, k := range []struct {
		name  string
		value *float64
		off   float64
	}{
		{"constellation.node_spread_deg", &s.Constellation.NodeSpreadDeg, 360},
		{"direct.loss_chance", &s.Direct.LossChance, 0}, {"direct.stand_down_days", &s.Direct.StandDownDays, 0},
		{"indirect.loss_chance", &s.Indirect.LossChance, 0}, {"indirect.stand_down_days", &s.Indirect.StandDownDays, 0},
		{"transfer.days", &s.Transfer.Days, 0},
	} {
		if *k.value != 0 && *k.value != k.off {
			dropped = append(dropped, k.name)
		}
		*k.value = 0
	}
	return s, dropped
}

// caveatsOf says how a validation goes beyond the paper's.
func caveatsOf(s model.Scenario) (caveats []model.Caveat) {
	add := func(text string) { caveats = append(caveats, model.Caveat{Kind: "beyond_the_paper", Text: text}) }
	if _, dropped := paperChains(s); len(dropped) > 0 {
		keys := strings.Join(dropped, ", ")
		add("the paper's model has no " + keys + ", so its published errors are not those to expect here; " +
			"the methods and the two parking chains are compared with each other without those keys")
		if s.Solver.Timing == model.Paper || s.Solver.Method == model.Approx {
			add("the simulator follows " + keys + ", but under paper timing or approx the chain may leave them out, " +
				"and the errors include that; set model.timing=continuous and model.method=fast")
		}
	}
	if s.Satellite.DragAreaM2 > 0 {
		add("a case whose batches would stay parked so long that they need more fuel than their dry mass is priced without drag")
	}
	if s.Satellite.Ages() {
		add("satellites age in the simulator, where the chain takes one over their mean life as a constant rate, and the errors " +
			"include that; each case's failure rate is on top of the ageing")
	}
	return caveats
}
