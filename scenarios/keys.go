package scenarios

import (
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

// key is one setting of a scenario. The table of keys is the only place that
// knows their names: files, --set, sweeps, hints and completion all go by it.
type key struct {
	name string
	// required keys have no default.
	required bool
	part     part
	field    func(*Scenario) field
}

// part is the optional table without which a key is not needed, and has no effect.
type part string

const (
	always       part = ""
	directPart   part = "direct"
	indirectPart part = "indirect"
	missionPart  part = "mission"
	// planPart is no table, but a mission that plans ahead.
	planPart part = "plan"
)

func (p part) isIn(s model.Scenario) bool {
	switch p {
	case always:
		return true
	case missionPart:
		return s.HasMission()
	case planPart:
		return s.PlansAhead()
	default:
		return s.Offers(model.Strategy(p))
	}
}

const (
	formatVersion   = 1
	formatKey       = "format"
	baseKey         = "base"
	nameKey         = "name"
	missionYearsKey = "mission.years"
	deploymentKey   = "mission.deployment_musd"
	sweepTable      = "sweep"
)

// keys is in the order that a file is written.
var keys = slices.Concat(worldKeys, limitKeys(), missionKeys, uncertainKeys(), solverKeys, boundKeys(), searchKeys)

var worldKeys = []key{
	{nameKey, false, always, func(s *Scenario) field { return text[string]{&s.Name} }},

	{"constellation.planes", true, always, func(s *Scenario) field { return count{&s.Model.Constellation.Planes} }},
	{"constellation.sats_per_plane", true, always, func(s *Scenario) field { return count{&s.Model.Constellation.SatsPerPlane} }},
	{"constellation.altitude_km", true, always, func(s *Scenario) field { return amount{&s.Model.Constellation.AltitudeKm} }},
	{"constellation.inclination_deg", true, always, func(s *Scenario) field { return amount{&s.Model.Constellation.InclinationDeg} }},
	{"constellation.node_spread_deg", false, always, func(s *Scenario) field { return spread{&s.Model.Constellation.NodeSpreadDeg} }},

	{"satellite.failure_rate_per_year", true, always, func(s *Scenario) field { return amount{&s.Model.Satellite.FailureRatePerYear} }},
	{"satellite.mass_kg", true, always, func(s *Scenario) field { return amount{&s.Model.Satellite.MassKg} }},
	{"satellite.build_cost_musd", true, always, func(s *Scenario) field { return amount{&s.Model.Satellite.BuildCostMUSD} }},
	{"satellite.drag_area_m2", false, always, func(s *Scenario) field { return optional{amount{&s.Model.Satellite.DragAreaM2}} }},
	{"satellite.weibull_scale_years", false, always, func(s *Scenario) field { return weibull(&s.Model.Satellite, &s.Model.Satellite.WeibullScaleYears) }},
	{"satellite.weibull_shape", false, always, func(s *Scenario) field { return weibull(&s.Model.Satellite, &s.Model.Satellite.WeibullShape) }},
	{"satellite.retirement_years", false, missionPart, func(s *Scenario) field { return optional{positive{amount{&s.Model.Satellite.RetirementYears}}} }},
	{"satellite.early_loss_chance", false, missionPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Satellite.EarlyLossChance}} }},
	{"satellite.spare_ageing", false, missionPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Satellite.SpareAgeing}} }},
	{"satellite.yearly_spread", false, missionPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Satellite.YearlySpread}} }},

	{"holding.plane_musd_per_year", true, always, func(s *Scenario) field { return amount{&s.Model.Holding.PlaneMUSDPerYear} }},
	{"holding.parking_musd_per_year", true, indirectPart, func(s *Scenario) field { return amount{&s.Model.Holding.ParkingMUSDPerYear} }},

	{"direct.launch_cost_musd", true, directPart, func(s *Scenario) field { return amount{&s.Model.Direct.LaunchCostMUSD} }},
	{"direct.discount", true, directPart, func(s *Scenario) field { return amount{&s.Model.DirectDiscount} }},
	{"direct.payload_kg", true, directPart, func(s *Scenario) field { return flatPayload{&s.Model.Direct} }},
	{"direct.payload_by_altitude", false, directPart, func(s *Scenario) field { return payloadTable{&s.Model.Direct} }},
	{"direct.fixed_delay_days", true, directPart, func(s *Scenario) field { return amount{&s.Model.Direct.FixedDelayDays} }},
	{"direct.mean_wait_days", true, directPart, func(s *Scenario) field { return amount{&s.Model.Direct.MeanWaitDays} }},
	{"direct.loss_chance", false, directPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Direct.LossChance}} }},
	{"direct.stand_down_days", false, directPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Direct.StandDownDays}} }},
	{"direct.price_musd_per_kg", false, directPart, func(s *Scenario) field { return optional{rate{amount{&s.Model.Direct.PriceMUSDPerKg}}} }},
	{"direct.least_price_musd", false, directPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Direct.LeastPriceMUSD}} }},
	{"direct.most_satellites", false, directPart, func(s *Scenario) field { return optional{positiveCount{count{&s.Model.Direct.MostSatellites}}} }},
	{"direct.every_days", false, directPart, func(s *Scenario) field { return timetable(&s.Model.Direct) }},

	{"indirect.launch_cost_musd", true, indirectPart, func(s *Scenario) field { return amount{&s.Model.Indirect.LaunchCostMUSD} }},
	{"indirect.payload_kg", true, indirectPart, func(s *Scenario) field { return flatPayload{&s.Model.Indirect} }},
	{"indirect.payload_by_altitude", false, indirectPart, func(s *Scenario) field { return payloadTable{&s.Model.Indirect} }},
	{"indirect.fixed_delay_days", true, indirectPart, func(s *Scenario) field { return amount{&s.Model.Indirect.FixedDelayDays} }},
	{"indirect.mean_wait_days", true, indirectPart, func(s *Scenario) field { return amount{&s.Model.Indirect.MeanWaitDays} }},
	{"indirect.loss_chance", false, indirectPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Indirect.LossChance}} }},
	{"indirect.stand_down_days", false, indirectPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Indirect.StandDownDays}} }},
	{"indirect.price_musd_per_kg", false, indirectPart, func(s *Scenario) field { return optional{rate{amount{&s.Model.Indirect.PriceMUSDPerKg}}} }},
	{"indirect.least_price_musd", false, indirectPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Indirect.LeastPriceMUSD}} }},
	{"indirect.most_satellites", false, indirectPart, func(s *Scenario) field { return optional{positiveCount{count{&s.Model.Indirect.MostSatellites}}} }},
	{"indirect.every_days", false, indirectPart, func(s *Scenario) field { return timetable(&s.Model.Indirect) }},

	{"transfer.bus_mass_kg", true, indirectPart, func(s *Scenario) field { return amount{&s.Model.Transfer.BusMassKg} }},
	{"transfer.exhaust_velocity_km_s", true, indirectPart, func(s *Scenario) field { return amount{&s.Model.Transfer.ExhaustVelocityKmPerS} }},
	{"transfer.fuel_cost_musd_per_kg", true, indirectPart, func(s *Scenario) field { return amount{&s.Model.Transfer.FuelCostMUSDPerKg} }},
	{"transfer.cost_musd", true, indirectPart, func(s *Scenario) field { return amount{&s.Model.Transfer.CostMUSD} }},
	{"transfer.days", false, indirectPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Transfer.Days}} }},

	{"limits.shortage", true, always, func(s *Scenario) field { return ceiling{amount{&s.Model.Limits.Shortage}} }},
	{"limits.stockout", false, always, func(s *Scenario) field { return amountOrAuto{&s.Model.Limits.Stockout} }},
	{"limits.may_lack", false, always, func(s *Scenario) field { return zeroable{count{&s.Model.Limits.MayLack}} }},
	{"limits.fleet_may_lack", false, missionPart, func(s *Scenario) field { return zeroable{count{&s.Model.Limits.FleetMayLack}} }},
	{"limits.each_year_from", false, missionPart, func(s *Scenario) field { return optional{positiveCount{count{&s.Model.Limits.EachYearFrom}}} }},
}

// limitKeys has a key for each limit that is one optional number.
func limitKeys() (rows []key) {
	for _, l := range quantity.Limits() {
		if l.Setting != nil {
			rows = append(rows, key{"limits." + string(l.Name), false, partOf(l.Scope, always), func(s *Scenario) field { return optional{amount{l.Setting(&s.Model.Limits)}} }})
		}
	}
	return rows
}

// partOf is the part that has the things of a scope, where steady is that in a steady state.
func partOf(scope variable.Scope, steady part) part {
	return [...]part{variable.Steady: steady, variable.Mission: missionPart, variable.Plan: planPart}[scope]
}

var missionKeys = []key{
	{missionYearsKey, true, missionPart, func(s *Scenario) field { return missionYears(&s.Model.Mission) }},
	{"mission.interest_rate", false, missionPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Mission.InterestRate}} }},
	{deploymentKey, true, missionPart, func(s *Scenario) field { return amount{&s.Model.Mission.DeploymentMUSD} }},
	{startKey, false, missionPart, func(s *Scenario) field { return seldom{date{&s.Model.Mission.Start}} }},
	{"mission.plan_ahead", false, missionPart, func(s *Scenario) field { return toggle{&s.Model.Mission.PlanAhead} }},

	{fleetFileKey, false, missionPart, func(s *Scenario) field { return seldom{fleetPath{s}} }},
	{"fleet.ground_spares", false, missionPart, func(s *Scenario) field { return zeroable{count{&s.Model.Fleet.GroundSpares}} }},
	{"fleet.slip_days", false, missionPart, func(s *Scenario) field { return zeroable{amount{&s.Model.Fleet.SlipDays}} }},
}

var solverKeys = []key{
	{"model.method", false, always, func(s *Scenario) field { return word[model.Method]{&s.Model.Solver.Method} }},
	{"model.timing", false, always, func(s *Scenario) field { return word[model.Timing]{&s.Model.Solver.Timing} }},
	{"model.step_days", false, always, func(s *Scenario) field { return amount{&s.Model.Solver.StepDays} }},
	{"model.sigmas", false, always, func(s *Scenario) field { return amount{&s.Model.Solver.Sigmas} }},
	{"model.stage_steps", false, always, func(s *Scenario) field { return positiveCount{count{&s.Model.Solver.StageSteps}} }},
}

// boundKeys has a key for each variable of a policy.
func boundKeys() (rows []key) {
	for v, row := range variable.Rows {
		needs := partOf(row.Scope, part(row.Channel))
		rows = append(rows, key{"bounds." + row.Symbol, false, needs, func(s *Scenario) field { return span{s, variable.ID(v)} }})
	}
	return rows
}

var searchKeys = []key{
	{"search.seed", false, always, func(s *Scenario) field { return seed{&s.Search.Seed} }},
	{"search.population", false, always, func(s *Scenario) field { return positiveCount{count{&s.Search.Population}} }},
	{"search.generations", false, always, func(s *Scenario) field { return positiveCount{count{&s.Search.Generations}} }},
	{"search.stagnation", false, always, func(s *Scenario) field { return positiveCount{count{&s.Search.Stagnation}} }},
	{"search.restarts", false, always, func(s *Scenario) field { return positiveCount{count{&s.Search.Restarts}} }},
	{"search.crossover_rate", false, always, func(s *Scenario) field { return rate{amount{&s.Search.CrossoverRate}} }},
	{"search.mutation_rate", false, always, func(s *Scenario) field { return rate{amount{&s.Search.MutationRate}} }},
	{"search.penalty_weight", false, always, func(s *Scenario) field { return rate{amount{&s.Search.PenaltyWeight}} }},
	{"search.altitude_step_km", false, always, func(s *Scenario) field { return positive{amount{&s.Search.AltitudeStepKm}} }},
	{"search.budget", false, always, func(s *Scenario) field { return positive{amount{&s.Search.Budget}} }},
	{"search.time_limit_seconds", false, always, func(s *Scenario) field { return timeLimit{&s.Search.TimeLimit} }},
}

// Keys lists the keys that a setting of the form KEY=VALUE can name.
func Keys() []string {
	names := make([]string, len(keys))
	for i, k := range keys {
		names[i] = k.name
	}
	return names
}

func (k key) table() string { return tableOf(k.name) }

func tableOf(name string) string {
	if table, _, found := strings.Cut(name, "."); found {
		return table
	}
	return ""
}

// leaf is the key as a file writes it under its table.
func (k key) leaf() string {
	if inner, found := strings.CutPrefix(k.name, uncertainTable+"."); found {
		return quote(inner)
	}
	return leafOf(k.name)
}

func leafOf(name string) string { return name[strings.LastIndex(name, ".")+1:] }

func (k key) appliesTo(s model.Scenario) bool { return k.part.isIn(s) }

// inapplicable is the fault of changing a key that the scenario does not have.
func (k key) inapplicable() error {
	if k.part == planPart {
		return fault(k.name, "the scenario does not plan ahead", "set mission.plan_ahead = true, or pick another key")
	}
	lacking := "such launcher"
	if k.part == missionPart {
		lacking = "mission"
	}
	return fault(k.name, "the scenario has no "+lacking, "add the ["+string(k.part)+"] table, or pick another key")
}

func (k key) kind() kind { return k.field(new(Scenario)).kind() }

func (k key) set(s *Scenario, v value) error {
	defer s.dropRanges(k.name)
	return named(k.name, k.field(s).set(v))
}

// canonical forgives letter case, hyphens and stray spaces in a key.
func canonical(name string) string {
	parts := strings.Split(strings.ToLower(narrow(name)), ".")
	for i, part := range parts {
		parts[i] = strings.NewReplacer("-", "_", " ", "_").Replace(trim(part))
	}
	return strings.Join(parts, ".")
}

func lookUpKey(name string) (key, bool) {
	wanted := canonical(name)
	for _, k := range keys {
		if k.name == wanted {
			return k, true
		}
	}
	return key{}, false
}

// findKey is lookUpKey for a name that should be a key: its error says what may have been meant.
func findKey(name string) (key, error) {
	if k, found := lookUpKey(name); found {
		return k, nil
	}
	wanted := canonical(name)
	if isTable(wanted) {
		return key{}, fault(name, "is a table, not a key", listKeys(wanted))
	}
	if tableOf(wanted) == uncertainTable {
		return key{}, notUncertain(name)
	}
	return key{}, fault(shorten(name), "is not a scenario key", keyHint(wanted))
}

func numericKey(name string) (key, error) {
	k, err := findKey(name)
	if err == nil && k.kind() == textKind {
		return key{}, fault(k.name, "is not a number, so it cannot be varied", "run once for each value, with --set")
	}
	return k, err
}

func tables() []string {
	names := []string{sweepTable}
	for _, k := range keys {
		if k.table() != "" {
			names = append(names, k.table())
		}
	}
	return slices.Compact(names)
}

func isTable(name string) bool { return slices.Contains(tables(), name) }
