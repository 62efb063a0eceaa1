package paper

func (r Reproduction) writeValidation(c *chapter) {
	v := r.Validation
	c.section = v.simulationSection()
	all, resolved, continuous := rowOf(v.Errors, "shortage", false), rowOf(v.Errors, "shortage", true), rowOf(v.ContinuousErrors, "shortage", true)
	if resolved.Cases > 0 && continuous.Cases > 0 {
		c.say("The mean error in shortage is %s over all cases, which include shortages too rare to simulate well. "+
			"Over the %d that the simulation knows to 1 %% it is %s, and %s with the method fast under continuous timing, of which noise explains %s. "+
			"Our simulation runs in continuous time, so it counts the paper's rounding of periods as error.",
			percent(all.Mean), resolved.Cases, percent(resolved.Mean), percent(continuous.Mean), percent(continuous.Noise.Mean))
	}
}

func (r Reproduction) writeApprox(c *chapter) {
	c.section = r.Validation.approxSection()
	c.say("The approximation has the paper's settings: a floor 3 standard deviations down, and 3 steps of delay in a stage. " +
		"The paper chose them on its own cases, and these are others of the same design. " +
		"A stage makes a fixed delay a random one, and a small shortage is sensitive to that.")
}

func (r Reproduction) writeParking(c *chapter) {
	c.section = r.Validation.parkingSection()
}
