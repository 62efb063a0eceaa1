package optimize

import (
	"github.com/orbitspare/orbitspare/model"
)

// Verified is the outcome of [Verify]. It survives a round trip through JSON.
type Verified struct {
	// Best is the cheapest policy found whose limits hold both in the model
	// and, with 95 % confidence, in simulation. If it is nil, Reason says why.
	Best *model.Evaluation `json:"best"`
	// Confirmation is the simulation of Best, on random streams that played no
	// part in choosing it.
	Confirmation *Checked `json:"confirmation,omitempty"`
	// ModelOptimum is the cheapest policy by the model alone.
	ModelOptimum *model.Evaluation `json:"model_optimum"`
	// Premium is what Best costs over ModelOptimum, as a share of the latter.
	Premium float64 `json:"premium"`
	// Simulated counts the policies that were simulated.
	Simulated int    `json:"policies_simulated"`
	Reason    string `json:"reason,omitempty"`
}
