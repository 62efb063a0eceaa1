// Package analysis works out what people are shown beyond a stored result: a
// policy's laws, what becomes of it when the inputs are off, and how one figure
// stands against another. It solves, and never searches or simulates.
package analysis

import (
	"context"

	"github.com/orbitspare/orbitspare/model"
)

// Study is what a report shows of the policy that it leads with.
type Study struct {
	Laws model.Laws
	// Sensitivity is nil for a policy that is not to be taken, and in a mission.
	Sensitivity *Sensitivity
}

// Sensitivity is what becomes of a policy that is kept when the scenario's
// uncertain inputs turn out otherwise. Where the model cannot follow them, the
// errors say why, and the rest stands.
type Sensitivity struct {
	Effects    []Effect
	EffectsErr error
	// Margin has no curve for a policy that the model finds over a limit already.
	Margin    Margin
	MarginErr error
}

// Laws solves a policy for its laws alone. A mission has none but the simulator's.
func Laws(ctx context.Context, s model.Scenario, p model.Policy) (Study, error) {
	if s.HasMission() {
		return Study{}, ctx.Err()
	}
	e, err := model.Evaluate(ctx, quick(s), p)
	if err != nil {
		return Study{}, err
	}
	return Study{Laws: *e.Laws}, nil
}

// Of studies a policy that is to be taken, in some forty solves.
func Of(ctx context.Context, s model.Scenario, e model.Evaluation) (Study, error) {
	study, err := Laws(ctx, s, e.Policy)
	if err != nil || s.HasMission() {
		return study, err
	}
	var moved Sensitivity
	if e.Feasible {
		moved.Margin, moved.MarginErr = FailureMargin(ctx, quick(s), e.Policy)
	}
	moved.Effects, moved.EffectsErr = Effects(ctx, quick(s), e.Policy)
	study.Sensitivity = &moved
	return study, ctx.Err()
}

// quick is the scenario with the fast method in place of the full one. They
// agree far beyond what a report shows.
func quick(s model.Scenario) model.Scenario {
	if s.Solver.Method == model.Full {
		s.Solver.Method = model.Fast
	}
	return s
}
