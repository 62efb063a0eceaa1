package mission

import (
	"math"

	"github.com/orbitspare/orbitspare/model"
)

// This file has the numbers that tune a mission's explorer. BenchmarkPlans, on the first half of
// its pool, set them; BenchmarkMissionAgainstEnumeration and BenchmarkSlowMissions check them.
// A cost is a logarithm here, so 0.01 is 1 %. A load is a figure as a multiple of its limit.

// A level has levelGrowth times the runs of the one before, and so half its margins.
const (
	screenLevel = iota
	exploreLevel
	polishLevel
	frontLevel
	finalLevel

	levelGrowth = 4
)

// The size of level 0. Events are counted in those of a plain mission, of which one of a plan takes planEventWeight.
const (
	fewestRuns, planEventWeight = 3, 2.5
	// The events of a run are the median of so many guesses.
	sizingGuesses = 9
	// The runs are runsOfOneEvent over the root of a run's events, but take at most usualEvents.
	runsOfOneEvent, usualEvents = 700, 25_000
	// Under a tight limit they grow, up to mostEvents, until a policy at the limit meets spellsWanted shortages.
	spellsWanted, mostEvents = 6, 70_000
	// The final level is to know a load to finalMargin and the cost to finalCostMargin, on leastFinalEvents
	// to mostFinalEvents. Each level has at least leastGrowth times the runs of the one before.
	finalMargin, finalCostMargin, leastFinalEvents, mostFinalEvents, leastGrowth = 0.01, 0.002, 1_000_000, 6_000_000, 2
	// It has at most finalShare of the events that the exploration took, so a short search stays short.
	finalShare = 0.1
	// From sharedEvents on, one simulation is worth sharing among the workers.
	sharedEvents = 200_000
)

// What is safe, and what is better.
const (
	// guardMargins inside a limit, at the final level, pass a confirmation nine times in ten.
	guardMargins = 1.25
	// costPerLoad is about the cost of easing a service limit by all of itself, which gridded variables can do up to mendableLoad.
	costPerLoad, mendableLoad = 0.1, 0.3
	// steepPenalty on a load is more than it usually costs to mend, and wallPenalty more than it ever does.
	steepPenalty, wallPenalty = 1.0, 5
	// A step must save leastGain or, while none is safe, come leastApproach nearer.
	leastGain, leastApproach = 2e-4, 0.01
	// farOffLoad is past what more runs or a small change can mend.
	farOffLoad = 1.5
	// idleShare of the satellites, or idleLaunches in a mission, are too few for a channel to save anything.
	idleShare, idleLaunches = 1e-3, 0.01
	// A strategy within closeBehind of the best may be the best, and one past farBehind is not worth many runs.
	closeBehind, farBehind = 0.04, 0.25
)

// Breeding.
const (
	// A niche spans nicheWidth times as many launches, and has mostInANiche parents, and a family mostInAFamily.
	// Each mix of channels keeps leastInAMix.
	nicheWidth, mostInANiche, mostInAFamily, leastInAMix = 1.3, 8, 2, 2
	// The best of nichesExplored niches get more than a screening, and at the end of a round a local search.
	nichesExplored = 3
	// The penalty on a violation v is v (meritPenalty + meritPenaltyGrowth v), with loads taken at meritMargins:
	// the worst of many years looks worse on few runs than it is.
	meritPenalty, meritPenaltyGrowth, meritMargins = 0.15, 0.3, -0.2
	// Every other island takes strictPenalty times that, for where two limits leave little room between them.
	strictPenalty = 5
	// A mix that is none in truth is charged idlePenalty.
	idlePenalty = 0.04
	// unsafeMerit ranks those that break a limit after all others, while none is safe.
	unsafeMerit = 1e3
	// The chances that a child has a part drawn afresh, that it makes a move, and that a parent is another strategy's best.
	newPartRate, moveRate, lendingRate = 0.25, 0.5, 0.1
	// A generation is bred for each mix of channels, up to mostBroods.
	mostBroods = 2
	// breedingAttempts is how often a child is bred again to find one that is new.
	breedingAttempts = 5
	// A generation and a round must gain this much to count. Local search makes smaller gains more cheaply.
	worthAGeneration, worthARound = 0.01, 0.005
	// A round that ends ruggedGap from the best adds islands to the next, up to mostIslands.
	ruggedGap, mostIslands = 0.007, 5
	// Rounds without gain end early if they take more than this each.
	roundEvents, roundEventsInAPlan = 3_000_000, 20_000_000
	// leastDueLives is the shortest cycle of replacement that is tried, in mean lives.
	leastDueLives = 0.3
)

// restartsBehind is how far behind a strategy may be, and still start afresh after no, one, and more rounds without gain.
var restartsBehind = [...]float64{0.4, 0.1, closeBehind}

// Local search.
const (
	// It ends after mostSteps, or after patienceExploring without gain. A family is looked around again if it has gained worthAStep.
	mostSteps, patienceExploring, worthAStep = 30, 3, 0.002
	// tradesTried neighbours are simulated though they break a limit, or leave it slack.
	tradesTried = 2
	// A step screens pairsScreened pairs of moves. It simulates neighboursTried at its own level, and
	// then half as many with the model corrected, attemptsOnAModel times in all.
	pairsScreened, neighboursTried, attemptsOnAModel = 6, 3, 2
	// Slopes are measured over probeSteps of a grid of years, or probeStretch times the contact
	// period, and trusted for trustedProbes times as far. Each level takes radiusShrink of that.
	probeSteps, probeStretch, trustedProbes, radiusShrink = 8, 1.3, 2, 0.6
	// leapSteps is a move on a grid of years, to look past a cliff.
	leapSteps = 30
	// tradeSteps is a move on two such grids at once.
	tradeSteps = 4
	// A forecast aims landingRoom inside a limit, and is forgiven at most mostSlack past one.
	landingRoom, mostSlack = 0.01, 0.3
	// A policy whose loads all have wideSlack looks widerRadius times as far, for the next step of a staircase.
	wideSlack, widerRadius = 0.04, 2.5
	// Under leastLoad a figure is mostly noise, and matters little.
	leastLoad = 0.1
)

// halving gives, for each level, the strategies that reach it by how far they are
// behind, and the families of each by their number and the window on their cost.
// The local search then ends after so many steps without gain.
var halving = map[int]struct {
	behind, window     float64
	families, patience int
}{
	polishLevel: {math.Inf(1), 0.02, 16, 3},
	frontLevel:  {farBehind, 0.008, 6, 1},
	finalLevel:  {closeBehind / 3, 0.002, 3, 0},
}

const (
	// A strategy that is not close behind races one in laggardsOneIn of those families.
	laggardsOneIn = 6
	// luckMargins is where a load may turn out to lie on more runs.
	luckMargins = -0.7
)

// lucks are where the loads may lie on more runs, in margins. All policies share much of the luck, so each has its contenders.
var lucks = [...]float64{luckMargins, 0, 0.6, 1.3}

// The driver's race.
const (
	// It takes mostCloseCalls policies that are cheaper than the leader, and after a failure one that is safe by fallbackMargins more.
	mostCloseCalls, fallbackMargins = 3, 0.75
	// longestRace is its longest simulation, in those of the final level.
	longestRace = levelGrowth
	// leastShownRuns is enough for Student's interval, and shownRuns for a year's percentiles.
	leastShownRuns, shownRuns = 32, 2_000
)

// operationsPerEvent puts a simulation on the scale of the budget: an event takes about as long as so many multiplications of a solve.
const operationsPerEvent = 200

// The rough work of the steps, in simulations at level 0, for the estimate of progress.
const halvingWork, confirmWork, frontWork = 1_500, 1_500, 2_000

var roundWork = map[model.Strategy]float64{model.Spares: 50, model.Direct: 400, model.Indirect: 1_000, model.Hybrid: 1_000, model.Planned: 2_000}

// The front.
const (
	// It runs from lowestShare of the pick's load to highestLoad.
	lowestShare, highestLoad = 0.01, 4
	// A row has at least frontSpacing times the load of the one before, and saves leastRowSaving.
	frontSpacing, leastRowSaving = 1.1, 0.005
	// Of policies whose loads lie within bandWidth of each other, mostInABand are followed.
	bandWidth, mostInABand = 1.2, 3
	// Its ladder has at most mostRungs under the pick, rungRatio apart, and takes about ladderEvents. At each, the
	// strategies within climbersBehind of the best search on from their climbersKept best policies.
	mostRungs, rungRatio, ladderEvents, climbersBehind, climbersKept = 8, 1.8, 30_000_000, 0.1, 20
	// It is then spread for at most so many rounds, and so much work.
	mostFrontRounds, spreadEvents = 30, 50_000_000
)
