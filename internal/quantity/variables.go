package quantity

import (
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

var layout = variable.LayoutOf[model.Policy]()

// ValuesOf lists a policy's variables.
func ValuesOf(p model.Policy) variable.Values { return layout.Values(p) }

// PolicyOf is the inverse of [ValuesOf].
func PolicyOf(values variable.Values) model.Policy { return layout.Policy(values) }

// ScopeOf is the kind of scenario that s is.
func ScopeOf(s model.Scenario) variable.Scope {
	if s.PlansAhead() {
		return variable.Plan
	}
	if s.HasMission() {
		return variable.Mission
	}
	return variable.Steady
}
