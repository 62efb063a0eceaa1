package scenarios

import (
	"fmt"
	"slices"
	"strings"
)

// dependence says that a key has no effect while another has certain values.
type dependence struct {
	key, on string
	// idleAt is those values, as a file writes them.
	idleAt []string
}

var dependences = []dependence{
	{"direct.stand_down_days", "direct.loss_chance", []string{"0"}},
	{"direct.least_price_musd", "direct.price_musd_per_kg", []string{quote(none)}},
	{"indirect.stand_down_days", "indirect.loss_chance", []string{"0"}},
	{"indirect.least_price_musd", "indirect.price_musd_per_kg", []string{quote(none)}},
	{"satellite.yearly_spread", "satellite.failure_rate_per_year", []string{"0"}},
	{"model.sigmas", "model.method", []string{`"fast"`, `"full"`}},
	{"model.stage_steps", "model.method", []string{`"fast"`, `"full"`}},
}

// forParking are the keys that only parking orbits feel, though every scenario has them.
var forParking = []string{"constellation.node_spread_deg", "satellite.drag_area_m2", "limits.stockout", "search.altitude_step_km"}

// idleKeys warns of what the user gave to no effect. What a base passes on is not the user's word.
func (d *draft) idleKeys(s Scenario) []string {
	var warnings []string
	for _, p := range []part{directPart, indirectPart, missionPart} {
		names := d.givenFor(p)
		for _, name := range forParking {
			if p == indirectPart && d.asksFor(name, s) && (s.sweeps(name) || d.entries[name].layer >= d.removed[p]) {
				names = append(names, name)
			}
		}
		if len(names) > 0 && !p.isIn(s.Model) {
			warnings = append(warnings, fmt.Sprintf("%s: not used, since the scenario has no [%s]", strings.Join(names, ", "), p))
		}
	}
	if names := d.givenFor(planPart); len(names) > 0 && !s.Model.PlansAhead() {
		warnings = append(warnings, strings.Join(names, ", ")+": not used, since the scenario does not plan ahead; set mission.plan_ahead = true")
	}
	if s.Model.Fleet.Census != nil && d.asksFor(deploymentKey, s) && (s.sweeps(deploymentKey) || d.entries[deploymentKey].layer >= d.entries[fleetFileKey].layer) {
		warnings = append(warnings, deploymentKey+": not used, since fleet.file gives the fleet of day 0")
	}
	if s.Model.Fleet.Census == nil && s.Model.HasMission() && d.asksFor("fleet.slip_days", s) {
		warnings = append(warnings, "fleet.slip_days: not used, since only a fleet.file has booked launches")
	}
	for _, k := range keys {
		if e := d.entries[k.name]; e.at == setFlag && !e.value.is(none) && k.appliesTo(s.Model) && isReplaced(k.field(&s)) {
			warnings = append(warnings, flagFor(k.name)+" has no effect, since the launcher's other payload key replaces it")
		}
	}
	for _, dep := range dependences {
		e, setting := d.entries[dep.on], s.written(dep.on)
		undone := e.layer > d.entries[dep.key].layer
		if d.asksFor(dep.key, s) && slices.Contains(dep.idleAt, setting) && !undone && !s.sweeps(dep.on) {
			warnings = append(warnings, fmt.Sprintf("%s: not used, since %s is %s", dep.key, dep.on, setting))
		}
	}
	return warnings
}

// givenFor names the user's own keys of a part, other than those that a later layer switched off with it.
func (d *draft) givenFor(p part) []string {
	from := d.ownLayer
	if p == missionPart {
		from = max(from, d.entries[missionYearsKey].layer)
	}
	var names []string
	for _, k := range keys {
		if e := d.entries[k.name]; k.part == p && e.layer >= from && !e.value.is(none) && !e.value.is(auto) {
			names = append(names, k.name)
		}
	}
	return names
}

// asksFor reports whether the user's own file or flags vary the key, or move it from its default.
func (d *draft) asksFor(name string, s Scenario) bool {
	k, _ := findKey(name)
	moved := k.field(&s).toml() != k.field(new(defaults(source{}))).toml()
	return s.sweeps(name) || moved && d.entries[name].layer >= d.ownLayer
}

func (d *draft) settings() []string {
	var names []string
	for _, k := range keys {
		if d.entries[k.name].at == setFlag {
			names = append(names, k.name)
		}
	}
	return names
}

// flagFor is how a key is set on the command line.
func flagFor(name string) string {
	if name == "search.seed" {
		return "--seed (or --set search.seed)"
	}
	return "--set " + name
}
