package optimize

import (
	"fmt"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

// boundCaveats names each bound that holds a policy and that the user could
// move. An automatic bound holds none, but for the lowest altitude without drag.
func boundCaveats(problem Problem, settings Settings, e model.Evaluation) (caveats []model.Caveat) {
	problem = problem.withBounds()
	widest := problem.widest()
	sp, err := space.New(problem.Scenario, e.Strategy, widest, problem.Bounds.ParkingAltitudeKm.Min, settings.withDefaults().AltitudeStepKm)
	if err != nil {
		return nil
	}
	sp = sp.For(e.Policy)
	p := sp.PointOf(e.Policy)
	low, high := sp.Corners(widest)
	for _, v := range sp.Variables {
		auto := *problem.Auto.flags()[v]
		side, beyond := "lower", p.Plus(v, -1)
		if p[v] == high[v] {
			side, beyond = "upper", p.Plus(v, 1)
		}
		switch {
		case p[v] != low[v] && p[v] != high[v], low[v] == high[v], isIdle(e, v), !isPossible(sp, beyond, v):
		case v == space.Altitude && side == "lower" && problem.Scenario.Satellite.DragAreaM2 == 0:
			caveats = append(caveats, model.Caveat{Kind: "on_lowest_altitude", Text: fmt.Sprintf(
				"h_p_km sits on its lower search bound of %g km, and a lower orbit cannot be priced without its drag; give satellite.drag_area_m2",
				e.Policy.Parking.AltitudeKm)})
		case !auto:
			caveats = append(caveats, model.Caveat{Kind: "on_bound", Text: fmt.Sprintf(
				"%s sits on its %s search bound, and a better policy may lie past it; widen bounds.%[1]s", v.Key(), side)})
		}
	}
	return caveats
}

// isIdle reports a variable of a hybrid's idle channel, whose value hardly matters.
func isIdle(e model.Evaluation, v space.Variable) bool {
	return e.IdleChannel() != "" && slices.Contains(space.VariablesOf(model.Scenario{}, e.IdleChannel()), v)
}

// isPossible is false for a step past a bound that physics forbids anyway.
func isPossible(sp *space.Space, beyond space.Point, moved space.Variable) bool {
	policy := sp.Policy(beyond)
	if sp.Scenario.ValidatePolicy(policy) != nil || policy.Strategy() != sp.Strategy {
		return false
	}
	if moved != space.Altitude {
		return sp.Fits(beyond)
	}
	km := policy.Parking.AltitudeKm
	return km >= lowestParkingKm(sp.Scenario) && sp.Scenario.Indirect.To(km).PayloadKg > 0
}
