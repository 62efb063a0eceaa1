package report

import (
	"strings"

	"github.com/orbitspare/orbitspare/results/internal/chart"
)

// keyAxes gives words and units to the scenario keys that describe the system.
var keyAxes = map[string]chart.Axis{
	"constellation.planes":            {Label: "Number of planes", Integer: true},
	"constellation.sats_per_plane":    {Label: "Plane size", Unit: "satellites", Integer: true},
	"constellation.altitude_km":       {Label: "Altitude", Unit: "km"},
	"constellation.inclination_deg":   {Label: "Inclination", Unit: "degrees"},
	"satellite.failure_rate_per_year": {Label: "Failure rate", Unit: "per satellite and year"},
	"satellite.mass_kg":               {Label: "Satellite mass", Unit: "kg"},
	"satellite.build_cost_musd":       {Label: "Satellite price", Unit: "M$"},
	"holding.plane_musd_per_year":     {Label: "Holding cost in a plane", Unit: "M$ a year"},
	"holding.parking_musd_per_year":   {Label: "Holding cost in parking", Unit: "M$ a year"},
	"direct.launch_cost_musd":         {Label: "Direct launch price", Unit: "M$"},
	"direct.discount":                 {Label: "Direct discount β", Unit: "share of list price"},
	"direct.payload_kg":               {Label: "Direct payload", Unit: "kg"},
	"direct.fixed_delay_days":         {Label: "Direct fixed delay", Unit: "days"},
	"direct.mean_wait_days":           {Label: "Direct mean wait", Unit: "days"},
	"indirect.launch_cost_musd":       {Label: "Indirect launch price", Unit: "M$"},
	"indirect.payload_kg":             {Label: "Indirect payload", Unit: "kg"},
	"indirect.fixed_delay_days":       {Label: "Indirect fixed delay", Unit: "days"},
	"indirect.mean_wait_days":         {Label: "Indirect mean wait", Unit: "days"},
	"transfer.bus_mass_kg":            {Label: "Transfer bus mass", Unit: "kg"},
	"transfer.exhaust_velocity_km_s":  {Label: "Exhaust velocity", Unit: "km/s"},
	"transfer.fuel_cost_musd_per_kg":  {Label: "Fuel price", Unit: "M$ per kg"},
	"transfer.cost_musd":              {Label: "Transfer price", Unit: "M$ per batch"},
	"limits.shortage":                 {Label: "Shortage limit", Unit: "satellites per plane"},
	"limits.stockout":                 {Label: "Stock-out limit", Unit: "share of time"},
	"model.step_days":                 {Label: "Model step", Unit: "days"},
}

// keyWords names a key within a sentence.
func keyWords(key string) string {
	if axis, known := keyAxes[key]; known {
		return "the " + strings.ToLower(axis.Label[:1]) + axis.Label[1:]
	}
	return key
}

// KeyAxis is the axis for a scenario key. It falls back on the key itself, whose name ends in its unit if it has one.
func KeyAxis(key string) chart.Axis {
	if axis, known := keyAxes[key]; known {
		return axis
	}
	return chart.Axis{Label: key}
}
