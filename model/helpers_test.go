package model_test

import (
	"context"

	"github.com/orbitspare/orbitspare/model"
)

func evaluate(t failer, s model.Scenario, method model.Method, p model.Policy) model.Evaluation {
	t.Helper()
	s.Solver.Method = method
	e, err := model.Evaluate(context.Background(), s, p)
	if err != nil {
		t.Fatalf("%s: %v", method, err)
	}
	return e
}

func directPolicy(reorderPoint, orderSize int) model.Policy {
	return model.Policy{Direct: model.Reorder{ReorderPoint: reorderPoint, OrderSize: orderSize}}
}

func indirectPolicy(reorderPoint, batchSize, parkingReorderPoint, parkingOrderSize, orbits int, altitudeKm float64) model.Policy {
	return model.Policy{
		Indirect: model.Reorder{ReorderPoint: reorderPoint, OrderSize: batchSize},
		Parking:  model.Parking{Orbits: orbits, AltitudeKm: altitudeKm, ReorderPoint: parkingReorderPoint, OrderSize: parkingOrderSize},
	}
}
