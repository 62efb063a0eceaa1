package model

import "errors"

// ErrNoConvergence is wrapped, with the policy, when the chains do not settle.
var ErrNoConvergence = errors.New("the model did not converge")

// InputError is a value that the model cannot work with. Several are joined
// with [errors.Join].
type InputError struct {
	// Key is the value's name in a scenario file ("satellite.mass_kg") or in a
	// policy ("q_d").
	Key     string
	Problem string
	Cure    string
}

func (e *InputError) Error() string { return e.Key + ": " + e.Problem + "; " + e.Cure }
