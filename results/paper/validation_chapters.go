package paper

import "fmt"

// sampleFactor is how far two errors may lie apart and still agree, as the
// paper's cases are another random sample than ours.
const sampleFactor = 2

func errorVerdict(computed, published float64) Verdict {
	if computed < published/sampleFactor {
		return Better
	}
	return agreesIf(computed <= published*sampleFactor)
}

func (r Reproduction) writeValidation(c *chapter) {
	v := r.Validation
	c.section = v.simulationSection()
	for _, row := range v.Errors {
		if row.Published == nil {
			continue
		}
		unit := " %"
		if !row.Relative {
			unit = " points"
		}
		c.find("mean error in "+row.figure().words, fmt.Sprintf("%.3f", 100*row.Published.Mean)+unit, short(100*row.Mean)+unit,
			"x "+short(row.Mean/row.Published.Mean), errorVerdict(row.Mean, row.Published.Mean))
	}
	all, resolved, continuous := find(v.Errors, "shortage", false), find(v.Errors, "shortage", true), find(v.ContinuousErrors, "shortage", true)
	if resolved.Cases > 0 && continuous.Cases > 0 {
		c.say("The mean error in shortage is %s over all cases, which include shortages too rare to simulate well. "+
			"Over the %d that the simulation knows to 1 %% it is %s, and %s with the method fast under continuous timing, of which noise explains %s. "+
			"Our simulation runs in continuous time, so it counts the paper's rounding of periods as error.",
			percent(all.Mean), resolved.Cases, percent(resolved.Mean), percent(continuous.Mean), percent(continuous.Noise.Mean))
	}
}

func (r Reproduction) writeApprox(c *chapter) {
	v := r.Validation
	c.section = v.approxSection()
	for _, row := range v.ApproxErrors {
		unit := " %"
		if !row.Relative {
			unit = " points"
		}
		c.find("largest error in "+row.figure().words, "< "+percent(publishedApproxError), short(100*row.Max)+unit,
			"mean "+short(100*row.Mean), agreesIf(row.Max < publishedApproxError))
	}
	c.say("The approximation has the paper's settings: a floor 3 standard deviations down, and 3 steps of delay in a stage. " +
		"The paper chose them on its own cases, and these are others of the same design. " +
		"A stage makes a fixed delay a random one, and a small shortage is sensitive to that.")
}

func (r Reproduction) writeParking(c *chapter) {
	v := r.Validation
	c.section = v.parkingSection()
	const orderOfMagnitude = 10
	if v.ParkingChains.Cases > 0 {
		c.find("largest distance between the laws", fmt.Sprintf("about %g", publishedParkingChains), short(v.ParkingChains.Max), "",
			agreesIf(v.ParkingChains.Max <= orderOfMagnitude*publishedParkingChains))
	}
}
