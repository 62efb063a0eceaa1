package model

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/variable"
)

// Policy says when to order and how much. A channel whose fields are all zero
// is off. Policies are comparable, so they can key a map.
type Policy struct {
	Direct   Reorder // r_d, q_d
	Indirect Reorder // r_i, q_i
	Parking  Parking
	// InitialSpares is s_0, the spares that each plane has on a mission's first day.
	InitialSpares int

	// Only a mission follows the rest.

	Planned PlannedOrder // r_a, q_a, heavy_a
	// DueYears, unless zero, is the age at which a satellite's replacement is ordered.
	DueYears float64
	// StopYears is the last stretch of the mission, in which no launch is asked for.
	StopYears float64
}

// Reorder is a plane's rule for one channel.
type Reorder struct {
	ReorderPoint int // order at this many satellites or fewer
	OrderSize    int // satellites in one launch (direct) or one batch (indirect)
}

// Parking is the parking orbits' part of a policy.
type Parking struct {
	Orbits       int     // n_p
	AltitudeKm   float64 // h_p
	ReorderPoint int     // r_p, in batches
	OrderSize    int     // q_p, in batches
}

// UsesDirect reports whether the direct channel is on.
func (p Policy) UsesDirect() bool { return p.Direct != Reorder{} }

// UsesIndirect reports whether the indirect channel is on.
func (p Policy) UsesIndirect() bool { return p.Indirect != Reorder{} || p.Parking != Parking{} }

// UsesPlanned reports whether the planned channel is on.
func (p Policy) UsesPlanned() bool { return p.Planned != PlannedOrder{} }

// PlansAhead reports whether the policy has the planned channel, an age at which satellites are due, or a stop.
func (p Policy) PlansAhead() bool { return p.UsesPlanned() || p.DueYears != 0 || p.StopYears != 0 }

// Strategy is the strategy that the policy belongs to.
func (p Policy) Strategy() Strategy {
	switch {
	case p.UsesPlanned():
		return Planned
	case !p.UsesIndirect() && !p.UsesDirect():
		return Spares
	case !p.UsesIndirect():
		return Direct
	case !p.UsesDirect():
		return Indirect
	default:
		return Hybrid
	}
}

var layout = variable.LayoutOf[Policy]()

// written lists the variables that are in force, each as its symbol and value in
// the given format. A policy of no launches is written by its spares, even with none.
func (p Policy) written(format string) (parts []string) {
	values := layout.Values(p)
	for v := range variable.Count {
		if v == variable.PlannedHeavy && p.Planned.AnyLauncher {
			continue
		}
		if values.Uses(v) || v == variable.InitialSpares && p.Strategy() == Spares {
			parts = append(parts, fmt.Sprintf(format, v.Key(), strconv.FormatFloat(values[v], 'f', -1, 64)))
		}
	}
	return parts
}

// String is the form that the --policy flag takes. The spares of day 0 come first.
func (p Policy) String() string {
	parts := p.written("%s=%s")
	if i := slices.IndexFunc(parts, func(part string) bool { return strings.HasPrefix(part, "s_0=") }); i > 0 {
		parts = slices.Concat(parts[i:i+1], parts[:i], parts[i+1:])
	}
	return strings.Join(parts, ",")
}

// MarshalJSON writes the variables of the channels that are on, by symbol.
func (p Policy) MarshalJSON() ([]byte, error) {
	return []byte("{" + strings.Join(p.written("%q:%s"), ",") + "}"), nil
}

// UnmarshalJSON reads what MarshalJSON writes, and passes over other fields.
func (p *Policy) UnmarshalJSON(data []byte) error {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(data, &fields); err != nil {
		return err
	}
	var values variable.Values
	for v, row := range variable.Rows {
		for name, number := range fields {
			if strings.EqualFold(name, row.Symbol) && json.Unmarshal(number, &values[v]) != nil {
				return fmt.Errorf("%s: %.40s is not a number", row.Symbol, number)
			}
		}
	}
	if *p = layout.Policy(values); layout.Values(*p) != values {
		return fmt.Errorf("the policy %.200s has a count that is not a whole number", data)
	}
	_, chosen := fields[variable.PlannedHeavy.Key()]
	p.Planned.AnyLauncher = p.UsesPlanned() && !p.Planned.Heavy && !chosen
	return nil
}
