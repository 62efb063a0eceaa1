package report

import (
	"strings"

	"github.com/orbitspare/orbitspare/results/internal/chart"
)

// keyAxes gives words and units to the scenario keys that describe the system. Those of [direct] serve [indirect] too.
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
	"transfer.bus_mass_kg":            {Label: "Transfer bus mass", Unit: "kg"},
	"transfer.exhaust_velocity_km_s":  {Label: "Exhaust velocity", Unit: "km/s"},
	"transfer.fuel_cost_musd_per_kg":  {Label: "Fuel price", Unit: "M$ per kg"},
	"transfer.cost_musd":              {Label: "Transfer price", Unit: "M$ per batch"},
	"limits.shortage":                 {Label: "Shortage limit", Unit: "satellites per plane"},
	"limits.stockout":                 {Label: "Stockout limit", Unit: "share of time"},
	"constellation.node_spread_deg":   {Label: "Spread of the nodes", Unit: "degrees"},
	"satellite.drag_area_m2":          {Label: "Drag area", Unit: "m²"},
	"satellite.weibull_scale_years":   {Label: "Weibull scale", Unit: "years"},
	"satellite.weibull_shape":         {Label: "Weibull shape"},
	"direct.loss_chance":              {Label: "Direct loss chance", Unit: "share of launches"},
	"direct.stand_down_days":          {Label: "Direct stand-down", Unit: "days"},
	"direct.price_musd_per_kg":        {Label: "Direct price by mass", Unit: "M$ per kg"},
	"direct.least_price_musd":         {Label: "Direct least price", Unit: "M$"},
	"direct.payload_by_altitude":      {Label: "Direct payload by altitude", Unit: "kg"},
	"direct.most_satellites":          {Label: "Direct seats", Unit: "satellites", Integer: true},
	"transfer.days":                   {Label: "Transfer time", Unit: "days"},
	"limits.may_lack":                 {Label: "Shortfall allowed", Unit: "satellites", Integer: true},
	"limits.availability":             {Label: "Availability limit", Unit: "share of time"},
	"mission.years":                   {Label: "Mission length", Unit: "years", Integer: true},
	"mission.interest_rate":           {Label: "Interest rate", Unit: "share a year"},
	"mission.deployment_musd":         {Label: "Deployment price", Unit: "M$ per satellite"},
	"satellite.retirement_years":      {Label: "Age of retirement", Unit: "years"},
	"satellite.early_loss_chance":     {Label: "Early loss chance", Unit: "share of satellites"},
	"satellite.spare_ageing":          {Label: "Ageing of spares", Unit: "share of the working pace"},
	"satellite.yearly_spread":         {Label: "Yearly spread", Unit: "share of the failure rate"},
	"direct.every_days":               {Label: "Direct timetable", Unit: "days between orders"},
	"limits.fleet_may_lack":           {Label: "Fleet's shortfall allowed", Unit: "satellites", Integer: true},
	"limits.fleet_availability":       {Label: "Fleet availability limit", Unit: "share of time"},
	"limits.each_year_from":           {Label: "First year that limits bind", Integer: true},
	"limits.yearly_musd":              {Label: "Spending limit", Unit: "M$ a year"},
	"fleet.ground_spares":             {Label: "Number of ground spares", Integer: true},
	"fleet.slip_days":                 {Label: "Slip of booked launches", Unit: "days"},
	"model.step_days":                 {Label: "Model step", Unit: "days"},
}

// keyWords names a key within a sentence.
func keyWords(key string) string {
	label := KeyAxis(key).Label
	if label == key {
		return key
	}
	return "the " + strings.Replace(strings.ToLower(label[:1])+label[1:], "weibull", "Weibull", 1)
}

// KeyAxis is the axis for a scenario key. It falls back on the key itself, whose name ends in its unit if it has one.
func KeyAxis(key string) chart.Axis {
	if axis, known := keyAxes[strings.TrimPrefix(key, "in")]; known && strings.HasPrefix(key, "indirect.") {
		axis.Label = strings.Replace(axis.Label, "Direct", "Indirect", 1)
		return axis
	} else if known {
		return axis
	}
	return chart.Axis{Label: key}
}
