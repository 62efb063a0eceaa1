package render

import (
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/model"
)

var (
	policyColumns   = []string{"r_d", "q_d", "r_i", "q_i", "r_p", "q_p", "n_p", "h_p_km"}
	constraintNames = []model.ConstraintName{model.ShortageLimit, model.StockoutLimit, model.DirectPayloadLimit, model.IndirectPayloadLimit}
)

type numberColumn struct {
	name  string
	value float64
}

func figures(e *model.Evaluation) []numberColumn {
	return []numberColumn{
		{"total", e.Cost.Total}, {"build", e.Cost.Build}, {"hold", e.Cost.Hold}, {"launch", e.Cost.Launch}, {"transfer", e.Cost.Transfer},
		{"shortage", e.Shortage}, {"stockout", e.Stockout}, {"plane_mean", e.PlaneMean}, {"parking_mean", e.ParkingMean},
		{"direct_share", e.DirectShare},
		{"direct_launches_per_year", e.DirectLaunchesPerYear}, {"indirect_launches_per_year", e.IndirectLaunchesPerYear},
		{"plane_contact_days", e.PlaneContactDays}, {"parking_contact_days", e.ParkingContactDays},
		{"batch_dry_kg", e.BatchDryKg}, {"batch_fuel_kg", e.BatchFuelKg},
		{"direct_launch_mass_kg", e.DirectLaunchMassKg}, {"indirect_launch_mass_kg", e.IndirectLaunchMassKg},
	}
}

// PolicyColumns names the cells of [PolicyCells].
func PolicyColumns() []string { return slices.Clone(policyColumns) }

// EvaluationColumns are the leaf names of an evaluation's JSON. A constraint's
// value is among them already, so it adds only NAME_limit and NAME_met.
func EvaluationColumns() []string {
	columns := append([]string{"strategy"}, policyColumns...)
	for _, figure := range figures(new(model.Evaluation)) {
		columns = append(columns, figure.name)
	}
	columns = append(columns, "feasible")
	for _, name := range constraintNames {
		columns = append(columns, string(name)+"_limit", string(name)+"_met")
	}
	return columns
}

// EvaluationCells is a row under [EvaluationColumns], and all blank for nil.
func EvaluationCells(e *model.Evaluation) []string {
	if e == nil {
		return make([]string, len(EvaluationColumns()))
	}
	cells := append([]string{string(e.Strategy)}, PolicyCells(e.Policy)...)
	for _, figure := range figures(e) {
		cells = append(cells, Number(figure.value))
	}
	cells = append(cells, strconv.FormatBool(e.Feasible))
	for _, name := range constraintNames {
		limit, met := "", ""
		for _, c := range e.Constraints {
			if c.Name == name {
				limit, met = Number(c.Limit), strconv.FormatBool(c.Met)
			}
		}
		cells = append(cells, limit, met)
	}
	return cells
}

// PolicyCells are r_d to h_p_km, blank for a channel that is off.
func PolicyCells(p model.Policy) []string {
	cells := make([]string, len(policyColumns))
	if p.UsesDirect() {
		cells[0], cells[1] = strconv.Itoa(p.Direct.ReorderPoint), strconv.Itoa(p.Direct.OrderSize)
	}
	if p.UsesIndirect() {
		cells[2], cells[3] = strconv.Itoa(p.Indirect.ReorderPoint), strconv.Itoa(p.Indirect.OrderSize)
		cells[4], cells[5] = strconv.Itoa(p.Parking.ReorderPoint), strconv.Itoa(p.Parking.OrderSize)
		cells[6], cells[7] = strconv.Itoa(p.Parking.Orbits), Number(p.Parking.AltitudeKm)
	}
	return cells
}
