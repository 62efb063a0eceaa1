package simulate

import (
	"gonum.org/v1/gonum/floats"

	"github.com/orbitspare/orbitspare/model"
)

// The figures of which each run gives one value.
const (
	totalCost = iota
	presentValue
	shortage
	timeShort
	planeMean
	stockout
	parkingMean
	directLaunches
	indirectLaunches
	transfers
	// A ratio of two figures needs their sum too, which gives their covariance.
	directSats
	indirectSats
	bothSats
	unavailability
	spellRate
	unavailabilityAndSpells
	someUnavailable
	fleetUnavailability
	plannedLaunches
	lastingShare
	firstCostTerm
	figureCount = firstCostTerm + len(costTerms)
)

// summary gathers the runs. They are added in their own order, whichever ends
// first, so that rounding is the same for any number of workers.
type summary struct {
	*system
	runDays   float64
	meansOnly bool
	runs      int
	events    int64

	figures [figureCount]moments
	// used and discounted are sums over the runs, to be priced once the stay is known.
	used, discounted                usage
	planeLaw, parkingLaw, demandLaw []moments
	missingDays                     []float64
	spending                        roundedLaw
	// byYear is kept for a mission, unless only its means are wanted and no limit binds by year.
	byYear        []yearSums
	yearSpreads   []yearSpreads
	presentSpread spread
}

func newSummary(sys *system, runDays float64, meansOnly bool) *summary {
	s := &summary{system: sys, runDays: runDays, meansOnly: meansOnly, presentSpread: newSpread(spendingBits)}
	if sys.mission != nil && (!meansOnly || bindsByYear(sys.scenario.Limits)) {
		s.byYear = make([]yearSums, sys.mission.years)
	}
	if !meansOnly {
		shape := newTally(sys)
		s.missingDays, s.spending = shape.missingDays, shape.spending
		s.planeLaw = make([]moments, len(shape.planeDays))
		s.parkingLaw = make([]moments, len(shape.parkingDays))
		s.demandLaw = make([]moments, len(shape.demands))
	}
	return s
}

// addMission is add for a mission, and gives its present value.
func (s *summary) addMission(w *world, years []yearTally) (presentMUSD float64) {
	s.add(&w.tally)
	s.discounted.add(&w.discounted)
	presentMUSD = s.bill(&w.discounted).total()
	s.figures[presentValue].add(presentMUSD)
	s.figures[fleetUnavailability].add(w.fleetDownDays / s.runDays)
	for i := range years {
		s.byYear[i].add(&years[i])
	}
	return presentMUSD
}

// add takes in a run, but for the part of its tally that addPooled takes.
func (s *summary) add(t *tally) {
	s.runs++
	s.events += t.events
	s.addUsage(&t.used)

	if !s.meansOnly {
		s.widenPlaneLaw(len(t.planeDays), s.runs-1)
	}
	plane := addLaw(s.planeLaw, t.planeDays)
	var lacking, short, unavailable float64
	for level, share := range plane[:min(len(plane), s.size)] {
		lacking += share * float64(s.size-level)
		short += share
		if level < s.leastAvailable {
			unavailable += share
		}
	}
	s.figures[shortage].add(lacking)
	s.figures[timeShort].add(short)
	s.figures[planeMean].add(meanLevel(plane))
	s.addAvailability(t, unavailable)
	if s.policy.UsesIndirect() {
		parking := addLaw(s.parkingLaw, t.parkingDays)
		s.figures[stockout].add(parking[0])
		s.figures[parkingMean].add(meanLevel(parking))
		addLaw(s.demandLaw, t.demands)
	}
}

// widenPlaneLaw adds the levels that a plan's planes reached, and none of so many runs before.
func (s *summary) widenPlaneLaw(levels, runs int) {
	for len(s.planeLaw) < levels {
		s.planeLaw = append(s.planeLaw, moments{count: float64(runs)})
	}
}

// addPooled takes in the laws that are summed over runs, and have no intervals.
func (s *summary) addPooled(missingDays []float64, spending roundedLaw) {
	if !s.meansOnly {
		floats.Add(s.missingDays, missingDays)
		s.spending.merge(spending)
	}
}

func (s *summary) addUsage(u *usage) {
	s.used.add(u)
	cost := s.bill(u)
	s.figures[totalCost].add(cost.total() / s.runDays)
	for i, musd := range cost {
		s.figures[firstCostTerm+i].add(musd / s.runDays)
	}
	s.figures[directLaunches].add(u.launches[directLaunch] / s.runDays * model.DaysPerYear)
	s.figures[indirectLaunches].add(u.launches[heavyLaunch] / s.runDays * model.DaysPerYear)
	if s.isPlan {
		s.figures[plannedLaunches].add(u.launches[plannedLaunch] / s.runDays * model.DaysPerYear)
	}
	s.figures[transfers].add(u.transfers / s.runDays * model.DaysPerYear)
	direct, indirect := s.satellites(u)
	s.figures[directSats].add(direct)
	s.figures[indirectSats].add(indirect)
	s.figures[bothSats].add(direct + indirect)
}

// merge takes in a summary of the runs that follow.
func (s *summary) merge(next *summary) {
	s.widenPlaneLaw(len(next.planeLaw), s.runs)
	next.widenPlaneLaw(len(s.planeLaw), next.runs)
	for i := range next.byYear {
		s.byYear[i].merge(&next.byYear[i])
	}
	s.runs += next.runs
	s.events += next.events
	s.used.add(&next.used)
	s.discounted.add(&next.discounted)
	for _, pair := range [][2][]moments{
		{s.figures[:], next.figures[:]}, {s.planeLaw, next.planeLaw}, {s.parkingLaw, next.parkingLaw}, {s.demandLaw, next.demandLaw},
	} {
		for i, m := range pair[1] {
			pair[0][i].merge(m)
		}
	}
	s.addPooled(next.missingDays, next.spending)
}

// addLaw scales a run's weights, in place, to a law, and adds that if laws are
// kept. A run too short to hold a contact has no law of demand.
func addLaw(law []moments, weights []float64) []float64 {
	if sum := floats.Sum(weights); sum > 0 {
		for i := range weights {
			weights[i] /= sum
		}
		for i := range law {
			law[i].add(weights[i])
		}
	}
	return weights
}

func meanLevel(law []float64) float64 {
	mean := 0.0
	for level, share := range law {
		mean += float64(level) * share
	}
	return mean
}

func (s *summary) years() float64 { return float64(s.runs) * s.runDays / model.DaysPerYear }

// fuelForStay sets the masses, and so the prices, for the mean stay of the runs so far.
func (s *summary) fuelForStay() {
	s.setGeometry(s.scenario.GeometryWith(s.policy, s.figures[parkingMean].mean, s.figures[transfers].mean/model.DaysPerYear))
}

// costOf moves a cost's interval to the mean that the latest prices give. With
// drag each run was billed at the prices known when it began.
func (s *summary) costOf(e estimator, figure int, latest, lump float64) Estimate {
	m := s.figures[figure]
	if s.hasDrag() {
		m.mean = latest
	}
	return e.lumpy(m, lump)
}

func (s *summary) presentEstimate(e estimator) Estimate {
	runs := float64(s.runs)
	present := s.costOf(e, presentValue, s.bill(&s.discounted).total()/runs, s.lumps(s.runDays).total()/runs)
	present.Low = min(present.Mean, max(present.Low, s.initialSparesMUSD()))
	return present
}

func (sys *system) initialSparesMUSD() float64 {
	spares := sys.planes * sys.policy.InitialSpares
	return sys.bill(&usage{initialSpares: float64(spares), fromGround: float64(min(spares, sys.scenario.Fleet.GroundSpares))}).total()
}

// directShare is a ratio of means; its interval is by the delta method.
func (s *summary) directShare(e estimator) Estimate {
	direct, indirect, both := s.figures[directSats], s.figures[indirectSats], s.figures[bothSats]
	switch {
	case !s.policy.UsesDirect():
		return Estimate{}
	case !s.policy.UsesIndirect() && !s.policy.UsesPlanned():
		return Estimate{1, 1, 1}
	case both.mean == 0:
		return Estimate{High: 1}
	}
	share := direct.mean / both.mean
	twiceCross := both.squares - direct.squares - indirect.squares
	squares := (1-share)*(1-share)*direct.squares - share*(1-share)*twiceCross + share*share*indirect.squares
	ratio := moments{count: both.count, mean: share, squares: squares / (both.mean * both.mean)}
	oneLaunch := 1 / (both.mean * both.count)
	estimate := e.rare(ratio, oneLaunch*float64(s.policy.Direct.OrderSize))
	unseenIndirect := unseenEvents * oneLaunch * float64(max(s.channels[heavyLaunch].satellites, s.channels[plannedLaunch].satellites))
	estimate.Low = max(0, min(estimate.Low, share-share*unseenIndirect))
	return asShare(estimate)
}

func (s *summary) result() Result {
	e, days := newEstimator(float64(s.runs)), float64(s.runs)*s.runDays
	cost, lumps := s.bill(&s.used), s.lumps(s.runDays)
	r := Result{
		Total:     s.costOf(e, totalCost, cost.total()/days, lumps.total()/days),
		PlaneMean: e.lumpy(s.figures[planeMean], s.oneShortSpell()), DirectShare: s.directShare(e),
		Runs: s.runs, Years: s.years(), Events: s.events,
	}
	for i, term := range costTerms {
		*term.estimate(&r) = s.costOf(e, firstCostTerm+i, cost[i]/days, lumps[i]/days)
	}
	s.describeService(e, &r)
	if s.policy.UsesDirect() {
		r.DirectLaunchesPerYear = e.lumpy(s.figures[directLaunches], 1/r.Years)
	}
	if s.policy.UsesIndirect() {
		r.IndirectLaunchesPerYear = e.lumpy(s.figures[indirectLaunches], 1/r.Years)
		r.TransfersPerYear = e.lumpy(s.figures[transfers], 1/r.Years)
		r.ParkingMean = e.lumpy(s.figures[parkingMean], s.oneEmptySpell())
	}
	if s.mission != nil {
		r.MissionYears, r.PresentMUSD = s.mission.years, s.presentEstimate(e)
		r.SpentMUSD = Estimate{r.Total.Mean * s.runDays, r.Total.Low * s.runDays, r.Total.High * s.runDays}
		r.InitialSparesMUSD = s.initialSparesMUSD()
		r.FleetAvailability = complement(s.unavailableShare(e, s.figures[fleetUnavailability], s.planes))
	}
	if s.policy.UsesPlanned() {
		r.PlannedLaunchesPerYear = e.lumpy(s.figures[plannedLaunches], 1/r.Years)
	}
	if s.mission != nil && !s.meansOnly {
		r.PresentSpread = s.presentSpread.band(r.PresentMUSD.Mean)
	}
	if lasting := s.figures[lastingShare]; lasting.count > 0 {
		r.Afterwards = Afterwards{s.lastingDays() / model.DaysPerYear, lasting.mean}
	}
	if len(s.byYear) > 0 {
		s.describeYears(e, &r)
	}
	if !s.meansOnly {
		s.describeLaws(e, &r)
	}
	return r
}

func (s *summary) describeLaws(e estimator, r *Result) {
	missing := percentiles{weights: s.missingDays}
	for bin := range s.missingDays {
		missing.values = append(missing.values, leastShortageIn(bin))
	}
	r.ConstellationShortage = missing.tail(r.Shortage.Mean * float64(s.planes))
	r.YearlySpendingMUSD = s.spending.percentiles().tail(r.Total.Mean * model.DaysPerYear)
	r.Laws.Plane = e.law(s.planeLaw, s.oneShortSpell())
	if s.policy.UsesIndirect() {
		r.Laws.Parking = e.law(s.parkingLaw, s.oneEmptySpell())
		r.Laws.Demand = newEstimator(s.demandLaw[0].count).law(s.demandLaw, min(1, s.geometry.PlaneContactDays/(s.years()*model.DaysPerYear*float64(s.planes))))
	}
}
