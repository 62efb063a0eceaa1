package model

import "fmt"

// stepsPerLeadTime is the fewest steps in which the model still resolves a lead time or a period.
const stepsPerLeadTime = 10

// Warnings says, in plain words, where an evaluation strains the model's assumptions.
func Warnings(s Scenario, e Evaluation) []string {
	var warnings []string
	coarse := func(what string, days float64) {
		if days < stepsPerLeadTime*s.Solver.StepDays {
			warnings = append(warnings, fmt.Sprintf("the step of %g days is coarse for %s of %.3g days; lower model.step_days",
				s.Solver.StepDays, what, days))
		}
	}
	if e.Policy.UsesDirect() {
		coarse("the direct lead time", s.Direct.meanLeadDays())
	}
	if !e.Policy.UsesIndirect() {
		return warnings
	}
	coarse("a plane's contact period", e.PlaneContactDays)
	if s.Solver.Timing == Paper {
		coarse("the indirect lead time", s.Indirect.meanLeadDays())
		coarse("a parking orbit's contact period", e.ParkingContactDays)
	}
	if e.Stockout > 1/float64(e.Policy.Parking.topLevel()+1) {
		warnings = append(warnings, fmt.Sprintf("a parking orbit is starved (empty %.1f %% of the time), and the model "+
			"then understates shortage; check the policy with orbitspare simulate", 100*e.Stockout))
	}
	if e.BatchFuelKg > e.BatchDryKg {
		warnings = append(warnings, fmt.Sprintf("a transfer needs more fuel (%.4g kg) than its dry mass (%.4g kg); "+
			"check transfer.exhaust_velocity_km_s, or park higher", e.BatchFuelKg, e.BatchDryKg))
	}
	return warnings
}
