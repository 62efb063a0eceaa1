package model

import (
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/internal/limits"
)

// Switch is a choice that may be left to the program.
type Switch int

// The positions of a switch.
const (
	Auto Switch = iota
	On
	Off
)

// setting is a key, and whether a scenario sets it.
type setting struct {
	key string
	set bool
}

func keysSet(keys []string, settings ...setting) []string {
	for _, s := range settings {
		if s.set {
			keys = append(keys, s.key)
		}
	}
	return keys
}

// planKeys names the keys that the scenario sets and that only a mission follows.
func (s *Scenario) planKeys() []string {
	return keysSet(s.Limits.planKeys(),
		setting{"satellite.retirement_years", s.Satellite.RetirementYears != 0},
		setting{"satellite.early_loss_chance", s.Satellite.EarlyLossChance != 0},
		setting{"satellite.spare_ageing", s.Satellite.SpareAgeing != 0},
		setting{"satellite.yearly_spread", s.Satellite.YearlySpread != 0},
		setting{"direct.every_days", s.Direct.EveryDays != 0},
		setting{"indirect.every_days", s.Indirect.EveryDays != 0},
		setting{"mission.start", !s.Mission.Start.IsZero()},
		setting{"fleet.file", s.Fleet.Census != nil},
		setting{"fleet.ground_spares", s.Fleet.GroundSpares != 0},
		setting{"fleet.slip_days", s.Fleet.SlipDays != 0},
		setting{"uncertain", s.Uncertain != Uncertain{}},
	)
}

// IsPlan reports whether the scenario is a mission that sets a key of docs/plans.md, or asks to plan ahead.
func (s Scenario) IsPlan() bool {
	return s.HasMission() && (s.Mission.PlanAhead == On || len(s.planKeys()) > 0)
}

// PlansAhead reports whether a search uses the planned channel, due_years and stop_years.
func (s Scenario) PlansAhead() bool { return s.Mission.PlanAhead != Off && s.IsPlan() }

func (c *checker) plan(s *Scenario) {
	keys := s.planKeys()
	if len(keys) == 0 {
		return
	}
	if !s.HasMission() {
		for _, key := range keys {
			cure := fmt.Sprintf(`add a [mission] table, or set %s to "none"`, key)
			c.add(key, "needs a mission, since the steady-state model does not know it", cure)
		}
		return
	}
	c.fleet(*s)
	c.uncertain(*s)
	c.yearlyLimits(*s)
}

// PlannedOrder is a plane's rule for the planned channel, which sends either
// launcher straight to it. Any number of its orders may be out.
type PlannedOrder struct {
	ReorderPoint int // r_a: order while this many or fewer are not due, counting those on their way
	OrderSize    int // q_a
	// Heavy, which is heavy_a, takes the launcher of the indirect channel, and not that of the direct one.
	Heavy bool
	// AnyLauncher says that heavy_a was left out; see [Scenario.Resolve].
	AnyLauncher bool
}

// Resolve chooses the planned launcher of a policy that leaves it open: the direct one, if the scenario has it.
func (s Scenario) Resolve(p Policy) Policy {
	if p.Planned.AnyLauncher {
		p.Planned.Heavy, p.Planned.AnyLauncher = !s.Offers(Direct), false
	}
	return p
}

// PlannedLauncher is the launcher of a policy's planned channel, on its way to the constellation.
func (s Scenario) PlannedLauncher(p Policy) Launcher {
	if s.Resolve(p).Planned.Heavy {
		return s.Indirect.To(s.Constellation.AltitudeKm)
	}
	return s.Direct.To(s.Constellation.AltitudeKm)
}

// PlanTotals is what an evaluation adds in a plan, or for a policy that plans ahead.
type PlanTotals struct {
	// FleetAvailability is the share of time that all planes together lack at most Limits.FleetMayLack satellites.
	FleetAvailability      float64 `json:"fleet_availability"`
	PlannedLaunchesPerYear float64 `json:"planned_launches_per_year"`
	PlannedLaunchMassKg    float64 `json:"planned_launch_mass_kg"`
}

func (c *checker) plannedPolicy(s Scenario, p Policy) {
	if len(c.problems) > 0 {
		return
	}
	if s.Fleet.Census != nil && p.InitialSpares > 0 {
		c.add("s_0", "deploys spares with a new fleet, but fleet.file gives the fleet of day 0", "drop s_0, and list the spares in the file")
	}
	if p.PlansAhead() && p.Strategy() == Spares {
		key := "stop_years"
		if p.DueYears > 0 {
			key = "due_years"
		}
		c.add(key, "has no effect on a policy that launches nothing", "add r_a and q_a, or another channel")
	}
	planes := float64(s.Constellation.Planes)
	if rule := s.Resolve(p).Planned; p.UsesPlanned() {
		switch out := planes * math.Ceil(float64(rule.ReorderPoint+1)/float64(rule.OrderSize)); {
		case !s.Offers(Direct) && !s.Offers(Indirect):
			c.add("q_a", "the scenario has no launcher", "add a [direct] or an [indirect] table")
		case rule.Heavy && !s.Offers(Indirect):
			c.add("heavy_a", "is 1, but the scenario has no indirect launcher", "add an [indirect] table, or give heavy_a=0")
		case !rule.Heavy && !s.Offers(Direct):
			c.add("heavy_a", "is 0, but the scenario has no direct launcher", "add a [direct] table, or give heavy_a=1")
		case out > limits.OrdersOut:
			c.add("r_a", fmt.Sprintf("lets %.0f orders be out at once, past the limit of %d", out, limits.OrdersOut), "lower r_a, or raise q_a")
		}
	}
	kept := max(p.Planned.ReorderPoint+p.Planned.OrderSize, p.Direct.ReorderPoint+p.Direct.OrderSize, p.Indirect.ReorderPoint+p.Indirect.OrderSize)
	if due := planes * float64(kept*s.Mission.Years) / p.DueYears; p.DueYears > 0 && due > limits.DueEvents {
		c.add("due_years", fmt.Sprintf("is %g, so up to %.2g satellites fall due in one mission, past the limit of %d", p.DueYears, due, limits.DueEvents),
			"give an age near the end of a satellite's life, in years")
	}
}
