package results

import (
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

// Simulation is one policy in the model and in simulation, side by side.
type Simulation struct {
	Model     model.Evaluation  `json:"model"`
	Simulated simulate.Result   `json:"simulated"`
	Verdict   optimize.Verdicts `json:"verdict"`
}
