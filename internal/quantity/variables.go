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
	if s.HasMission() {
		return variable.Mission
	}
	return variable.Steady
}

// Variable is a row of the table of variables, for output.
type Variable struct {
	variable.Row
	ID variable.ID
	// Mission is as in [Figure].
	Mission bool
}

// Of is the variable's value in a policy.
func (v Variable) Of(p model.Policy) float64 { return ValuesOf(p)[v.ID] }

// UsedBy is false where the variable's channel is off, or the variable is left out.
func (v Variable) UsedBy(p model.Policy) bool {
	values := ValuesOf(p)
	return values.Uses(v.ID) || v.Channel == "" && !v.Optional
}

// Variables lists a policy's variables, in the order of their columns.
func Variables(mission bool) (variables []Variable) {
	for _, v := range variable.Where(func(row variable.Row) bool { return mission || row.Scope == variable.Steady }) {
		variables = append(variables, Variable{variable.Rows[v], v, variable.Rows[v].Scope != variable.Steady})
	}
	return variables
}
