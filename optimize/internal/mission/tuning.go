package mission

import "github.com/orbitspare/orbitspare/model"

// This file has the numbers that tune a mission's explorer. BenchmarkMissionAgainstEnumeration
// and BenchmarkMissionFrontAgainstEnumeration in bench set them, unless a comment says otherwise.

// A level has levelGrowth times the runs of the one before, and so half its margins.
const (
	screenLevel = iota
	exploreLevel
	polishLevel
	frontLevel
	finalLevel

	levelGrowth = 4
)

// The size of level 0.
const (
	fewestRuns = 4
	// A run takes about setUpEvents, and eventsPerFailure for each failure.
	setUpEvents, eventsPerFailure = 30, 2.5
	// The runs are runsOfOneEvent over the root of a run's events, but take at most usualEvents.
	runsOfOneEvent, usualEvents = 700, 32_000
	// Under a tight limit they grow, up to mostEvents, until a policy at the limit meets spellsWanted shortages.
	spellsWanted, mostEvents = 10, 100_000
)

// What is safe, and what is better. A load is a figure as a multiple of its limit.
const (
	// guardMargins inside a limit, at the final level, pass a confirmation nine times in ten.
	guardMargins = 1.25
	// meritPenalty weighs the logarithm of a load over 1 against that of cost. It is light, as a few moves mend a limit.
	meritPenalty = 0.15
	// costPerLoad is about the share of cost that it takes to ease a service limit by all of itself.
	costPerLoad = 0.1
	// A step must save leastGain of the cost or, while none is safe, come leastApproach nearer.
	leastGain, leastApproach = 2e-4, 0.01
	// farOffLoad is past what more runs or a small change can mend.
	farOffLoad = 1.5
	// idleShare of the satellites is too few for a hybrid's direct channel to save anything.
	idleShare = 1e-3
)

// Exploration.
const (
	// A child gets more than a screening within worthExploring of the leader's cost, and a local search within worthDescending.
	worthExploring, worthDescending = 1.05, 1.15
	// worthAGeneration is a gain in the logarithm of cost. Local search makes smaller ones more cheaply.
	worthAGeneration = 0.01
	// With no safe policy, it ends once so many events and screenings have not come notableApproach nearer.
	patientEvents, patientScreenings, notableApproach = 10e6, 100, 0.1
)

// Local search.
const (
	mostDescentSteps = 30
	// For each ranking, a step screens pairsScreened pairs of moves, and simulates neighboursTried at its own level.
	pairsScreened, neighboursTried = 5, 4
	// neighboursSearched of those get a line search, of at most mostLineSteps that each may save leastLineGain.
	neighboursSearched, mostLineSteps, leastLineGain = 3, 8, 5e-4
	// A line search first changes the contact period by firstStretch at the final level, and by more on fewer runs.
	firstStretch, stretchGrowth = 0.03, 0.4
	// It aims at this share of the way to a limit, so as to land on the safe side.
	shortOfLimit = 0.9
	// The rate at which altitude trades load for cost is measured over probeStretch, and trusted to tradeReach.
	probeStretch, leastTradeRate, mostTradeRate, tradeReach = 1.3, 0.01, 0.5, 0.7
	// Under leastLoad a figure is mostly noise, and matters little.
	leastLoad = 0.1
)

// Successive halving.
const (
	// mostPromoted families reach the polishing level. Each later level takes a third.
	mostPromoted = 18
	// A strategy that costs outOfTheRunning times the best gets half as many, and one level less.
	outOfTheRunning = 1.05
	// mostMendable is the load that a lower parking orbit may bring within its limit.
	mostMendable = 1.3
	// leastHope is the saving that a policy is credited with while none is safe.
	leastHope = 0.002
)

// The driver's race.
const (
	// It takes mostCloseCalls policies that are cheaper than the leader, and after a failure one that is safe by fallbackMargins.
	mostCloseCalls, fallbackMargins = 3, 2
	// leastShownRuns is enough for Student's interval, and shownRuns for a year's percentiles.
	leastShownRuns, shownRuns = 32, 2_000
)

// operationsPerEvent puts a simulation on the scale of the budget: an event takes about as long as so many multiplications of a solve.
const operationsPerEvent = 200

// The rough work of the steps, in simulations at level 0, for the estimate of progress.
const confirmWork, frontWork = 2_000, 2_000

var stepWork = map[model.Strategy]float64{model.Spares: 130, model.Direct: 800, model.Indirect: 2_700, model.Hybrid: 2_700}

// The front.
const (
	// It runs from lowestShare of the pick's shortage to highestMultiple times the limit.
	lowestShare, highestMultiple = 0.01, 4
	// A row has at least frontSpacing times the shortage of the one before, and saves leastRowSaving.
	frontSpacing, leastRowSaving = 1.1, 0.005
	// Of policies whose shortages lie within bandWidth of each other, mostInABand are followed.
	bandWidth, mostInABand = 1.2, 3
	// Neighbours are followed for so many rounds, without parking orbits and with them.
	mostFrontRounds, mostFrontRoundsParked = 30, 4
)
