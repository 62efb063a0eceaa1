package simulate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/scenarios"
)

// A policy that passes in the model can fail in simulation.
func ExampleRun() {
	baseline, err := scenarios.Load("baseline")
	if err != nil {
		log.Fatal(err)
	}
	policy := model.Policy{
		Indirect: model.Reorder{ReorderPoint: 40, OrderSize: 4},
		Parking:  model.Parking{Orbits: 1, AltitudeKm: 745, ReorderPoint: 2, OrderSize: 23},
	}
	modelled, err := model.Evaluate(context.Background(), baseline.Model, policy)
	if err != nil {
		log.Fatal(err)
	}
	simulated, err := simulate.Run(context.Background(), baseline.Model, policy, simulate.Settings{Seed: 1, Years: 50_000})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("limit      %.3f\n", baseline.Model.Limits.Shortage)
	fmt.Printf("model      %.3f\n", modelled.Shortage)
	fmt.Printf("simulation %.3f to %.3f\n", simulated.Shortage.Low, simulated.Shortage.High)
	// Output:
	// limit      0.250
	// model      0.248
	// simulation 0.253 to 0.255
}
