package optimize

// Certificate says how far from optimal a result can be.
type Certificate struct {
	// LowerBound is a cost, in M$ a day, that no feasible policy within the bounds is under.
	LowerBound float64 `json:"lower_bound"`
	// Gap is (cost - LowerBound) / cost for the best policy, and 1 if none is feasible.
	Gap float64 `json:"gap"`
	// Complete means that every policy was solved or ruled out.
	Complete bool `json:"complete"`
	// Assuming, if not empty, is what the bound takes for granted.
	Assuming string `json:"assuming,omitempty"`
	// Solves counts the policies that no bound could rule out.
	Solves int `json:"solves"`
}
