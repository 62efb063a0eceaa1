package fit

// The priors: what is believed before the record is read. Those of the spread
// and of wear-out are wide enough for any fleet that has flown.
const (
	// priorEnds is the shape of the gamma priors of both hazards. A half is Jeffreys's, which never gives a rate of 0.
	priorEnds = 0.5
	// priorSatelliteYears and priorSatellites are the exposure in which that half is seen. They only keep a tiny record's ranges finite.
	priorSatelliteYears, priorSatellites = 1, 5
	// earlyYears is the age under which ends beyond those of the random rate are early losses.
	earlyYears = 0.5
	// The yearly spread is lognormal. Past mostSpread, any rate would explain a few years without an end.
	usualSpread, spreadLogDeviation, mostSpread = 0.5, 0.7, 2
	// Wear-out's scale and shape are flat in the logarithm. Under leastShape it cannot be told from a constant rate.
	leastScaleYears, mostScaleYears = 0.5, 200
	leastShape, mostShape           = 1.5, 12
)

const (
	// A record suggests wear-out, or shows it, if it favours it by these odds. The first are
	// low because wear-out that is missed costs far more than wear-out that is not there.
	suggestingOdds, showingOdds = 1.5, 5
	// testedHazard is the cumulative hazard of a base's wear-out that the oldest satellite must reach for the record to overrule it.
	testedHazard = 0.1
	// widestRatio bounds a range's high end over its low. A wider lognormal has a far heavier tail than the posterior that it stands for.
	widestRatio = 100
	// erraticSpread is a yearly spread past which a quiet year is the likeliest kind, and a rare bad one sets the mean.
	erraticSpread = 1
	// shortRecord is how many times the prior's exposure a record needs to outweigh it.
	shortRecord = 10
	// poorChance is how seldom an honest band must miss so often for a backtest to be poor.
	poorChance = 0.099
)

// The sizes of the work.
const (
	warmUpSweeps, keptSweeps = 800, 4000
	// Odds within closeOdds of a threshold are sampled further, up to mostSweeps.
	closeOdds, mostSweeps = 1.4, 40_000
	futures               = 4000
	// logAgeStep is the width of a bin of ages, which at the steepest shape moves the scale by under 0.1 %.
	logAgeStep = 0.04
	// fewEnds is the count up to which satellites are quicker taken one by one.
	fewEnds = 8
	// mostCohorts is the number of ages that a forecast tells apart.
	mostCohorts        = 150
	forecastYears      = 5
	longestRecordYears = 200
)
