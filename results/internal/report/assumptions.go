package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// assumptions says what a scenario's figures take for granted, and nothing that its keys
// have set otherwise, or of a channel that it lacks.
func assumptions(scenario scenarios.Scenario) []string {
	s := scenario.Model.Central()
	swept := func(key string) bool {
		return slices.ContainsFunc(scenario.Sweep, func(a scenarios.Axis) bool { return strings.HasSuffix(a.Key, key) })
	}
	// A key that a sweep varies is in play whatever the base's value.
	either := func(set bool, key, yes, no string) string {
		if set || swept(key) {
			return yes
		}
		return no
	}
	parked := func(clauses ...string) string {
		return either(s.Offers(model.Indirect), "indirect.launch_cost_musd", paragraph(clauses...), "")
	}
	direct, indirect, life := s.Direct, s.Indirect, s.Satellite
	spread := brief(cmp.Or(s.Constellation.NodeSpreadDeg, 360)) + " degrees of node"
	all := []string{
		paragraph(either(life.YearlySpread > 0, ".yearly_spread", "the whole fleet shares good and bad years; within one, satellites fail independently", "satellites fail independently"),
			either(life.Ages(), ".weibull_scale_years", "a life is the shorter of an exponential one and a Weibull one", "they fail at random, and do not wear out"),
			either(life.RetirementYears > 0, ".retirement_years", "none outlives its age of retirement", ""),
			either(life.SpareAgeing > 0, ".spare_ageing", "a spare ages from the day that its launch arrives", "spares neither fail nor age")),
		parked("the planes are spread evenly over "+either(false, ".node_spread_deg", "the span of nodes that is given", spread)+", and the parking orbits over 360 degrees",
			"orbits are circular and share one inclination",
			either(life.DragAreaM2 > 0, ".drag_area_m2",
				"a parked batch is fuelled against the drag of its mean stay, in an atmosphere without a solar cycle", "nothing feels drag")),
		paragraph("a launch arrives after a fixed delay and an exponential wait",
			either(direct.EveryDays+indirect.EveryDays > 0, ".every_days", "both begin when the timetable accepts the order", ""),
			either(direct.LossChance+indirect.LossChance > 0, ".loss_chance", "one that is lost has been paid for, satellites and all", "none is lost"),
			either(direct.LossChance*direct.StandDownDays+indirect.LossChance*indirect.StandDownDays > 0, ".stand_down_days",
				"a loss grounds that launcher for every order", ""),
			either(direct.PayloadByAltitude != model.PayloadTable{} || indirect.PayloadByAltitude != model.PayloadTable{}, ".payload_by_altitude",
				"a payload by altitude is linear between its rows", "its payload does not depend on the orbit"),
			either(direct.PriceMUSDPerKg+indirect.PriceMUSDPerKg > 0, ".price_musd_per_kg",
				"one priced by the kg costs no more than a whole launcher", "its price does not depend on its load")),
		parked(either(s.Transfer.Days > 0, "transfer.days", "a plane counts a batch on its way from a parking orbit when it decides to order",
			"a transfer from a parking orbit takes no time"), "what a plane asks for and does not get is not owed"),
	}
	const units = "a year is 365 days, and M$ is a million dollars"
	if s.HasMission() {
		return sentences(append(all,
			paragraph(either(s.Fleet.Census != nil, "fleet.file", "the mission starts with the fleet of the file, which is not charged. A booked launch is never lost",
				"the mission starts with new working satellites, which are not charged"), parked("parking orbits start empty"),
				"no launch is ordered once less than its mean lead time is left, and nothing has scrap value"),
			either(scenario.Model.IsUncertain(), "uncertain", "each mission draws its own value from each range, independently, and the policy does not learn which", ""),
			paragraph("every figure is from the simulator", either(s.Limits.EachYearFrom > 0, ".each_year_from", "limits apply to each year's mean", "limits on service apply to means over the mission"),
				"only the present value has interest", units)))
	}
	return sentences(append(all,
		paragraph("figures are long-run means in steady state, without deployment, the programme's end or interest", units),
		paragraph(parked("the model takes the demands at successive contacts as independent, which can flatter a policy that uses parking orbits"),
			either(life.Ages(), ".weibull_scale_years", "the model takes ageing as a constant rate, one over the mean life", ""),
			"the simulation follows the rules above exactly")))
}
