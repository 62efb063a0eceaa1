// Package variable is the table of a policy's variables. Parsing, JSON,
// validation, bounds, the searches and every output walk its rows.
// CONTRIBUTING.md gives the steps to add one.
package variable

import "github.com/orbitspare/orbitspare/internal/limits"

// ID is a variable's place in [Rows].
type ID int

// The variables, in the order of their genes and columns. A new one goes last.
const (
	DirectReorderPoint ID = iota
	DirectOrderSize
	IndirectReorderPoint
	BatchSize
	ParkingReorderPoint
	ParkingOrderSize
	Orbits
	Altitude
	InitialSpares
	PlannedReorderPoint
	PlannedOrderSize
	PlannedHeavy
	DueYears
	StopYears
	// Count is the number of variables.
	Count
)

// Row describes a variable.
type Row struct {
	// Symbol is its name in --policy, [bounds], JSON and CSV.
	Symbol, Meaning string
	// Channel is empty for a variable that belongs to none.
	Channel Channel
	// Least and Most are the values that mean anything, both included.
	Least, Most float64
	// Gridded is a real number, which a search tries on a grid. The others are whole.
	Gridded bool
	// Optional may be left out of a policy, and is then 0.
	Optional bool
	Scope    Scope
	// Release is the one that added it, counted from 1.
	Release int

	// field is its path in model.Policy, and bound its name in optimize.Bounds and
	// optimize.AutoBounds. They are names because both packages import this one.
	field, bound string
}

// Rows is the table. Nothing writes to it.
var Rows = [Count]Row{
	DirectReorderPoint: {Symbol: "r_d", Meaning: "plane's reorder point, direct", Channel: Direct,
		Most: limits.PlaneLevels, Release: 1, field: "Direct.ReorderPoint", bound: "DirectReorderPoint"},
	DirectOrderSize: {Symbol: "q_d", Meaning: "satellites in a direct launch", Channel: Direct,
		Least: 1, Most: limits.PlaneLevels, Release: 1, field: "Direct.OrderSize", bound: "DirectOrderSize"},
	IndirectReorderPoint: {Symbol: "r_i", Meaning: "plane's reorder point, indirect", Channel: Indirect,
		Most: limits.PlaneLevels, Release: 1, field: "Indirect.ReorderPoint", bound: "IndirectReorderPoint"},
	BatchSize: {Symbol: "q_i", Meaning: "satellites in a batch", Channel: Indirect,
		Least: 1, Most: limits.PlaneLevels, Release: 1, field: "Indirect.OrderSize", bound: "IndirectOrderSize"},
	ParkingReorderPoint: {Symbol: "r_p", Meaning: "parking orbit's reorder point", Channel: Indirect,
		Most: limits.ParkingLevels, Release: 1, field: "Parking.ReorderPoint", bound: "ParkingReorderPoint"},
	ParkingOrderSize: {Symbol: "q_p", Meaning: "batches in a heavy launch", Channel: Indirect,
		Least: 1, Most: limits.ParkingLevels, Release: 1, field: "Parking.OrderSize", bound: "ParkingOrderSize"},
	Orbits: {Symbol: "n_p", Meaning: "parking orbits", Channel: Indirect,
		Least: 1, Most: limits.Planes, Release: 1, field: "Parking.Orbits", bound: "ParkingOrbits"},
	Altitude: {Symbol: "h_p_km", Meaning: "their altitude", Channel: Indirect, Gridded: true,
		Least: 100, Most: 100_000, Release: 1, field: "Parking.AltitudeKm", bound: "ParkingAltitudeKm"},
	InitialSpares: {Symbol: "s_0", Meaning: "spares in a plane on day 0", Scope: Mission,
		Most: limits.PlaneLevels, Release: 2, field: "InitialSpares", bound: "InitialSpares"},
	PlannedReorderPoint: {Symbol: "r_a", Meaning: "plane's reorder point, planned", Channel: Planned, Scope: Plan,
		Most: limits.PlaneLevels, Release: 3, field: "Planned.ReorderPoint", bound: "PlannedReorderPoint"},
	PlannedOrderSize: {Symbol: "q_a", Meaning: "satellites in a planned launch", Channel: Planned, Scope: Plan,
		Least: 1, Most: limits.PlaneLevels, Release: 3, field: "Planned.OrderSize", bound: "PlannedOrderSize"},
	PlannedHeavy: {Symbol: "heavy_a", Meaning: "1 for the heavy launcher", Channel: Planned, Scope: Plan, Optional: true,
		Most: 1, Release: 3, field: "Planned.Heavy", bound: "PlannedHeavy"},
	DueYears: {Symbol: "due_years", Meaning: "age at which one is due", Scope: Plan, Gridded: true, Optional: true,
		Most: 1e9, Release: 3, field: "DueYears", bound: "DueYears"},
	StopYears: {Symbol: "stop_years", Meaning: "last years with no order", Scope: Plan, Gridded: true, Optional: true,
		Most: limits.MissionYears, Release: 3, field: "StopYears", bound: "StopYears"},
}

// Channel is a way to bring satellites to a plane. It is named as the strategy that uses it alone.
type Channel string

// The channels.
const (
	Direct   Channel = "direct"
	Indirect Channel = "indirect"
	Planned  Channel = "planned"
)

// Scope is the simplest kind of scenario that has a thing. Each kind has all that those before it have.
type Scope int

// The scopes.
const (
	Steady Scope = iota
	Mission
	// Plan is a mission that plans ahead.
	Plan
)

// Key is the variable's symbol.
func (v ID) Key() string { return Rows[v].Symbol }

// Least is the lowest value of the variable that means anything.
func (v ID) Least() float64 { return Rows[v].Least }

// Where lists the variables whose rows pass a test.
func Where(wanted func(Row) bool) (ids []ID) {
	for v := range Count {
		if wanted(Rows[v]) {
			ids = append(ids, v)
		}
	}
	return ids
}

// Symbols names some variables.
func Symbols(ids []ID) (symbols []string) {
	for _, v := range ids {
		symbols = append(symbols, v.Key())
	}
	return symbols
}
