package tuning

//revive:disable:exported Numbers that belong together share a line and a comment.

import "github.com/orbitspare/orbitspare/model"

// Correcting the model's bias. BenchmarkAccuracy measures the bias, and
// TestTheRecommendationIsTheCheapestThatHolds checks the outcome.
const (
	// UnitEvents is the size of a policy's first simulation, and MostEvents that of its last.
	UnitEvents, MostEvents = 1_000_000, 256_000_000
	// CorrectionUnits is the work of a strategy's trials after which it is corrected no more.
	CorrectionUnits = 800
	// MostCorrections is the searches of one strategy under corrected limits. Of them MostLoosenings may
	// follow a policy that passed. Each tries MostRetreats limits, until some policy meets one.
	MostCorrections, MostLoosenings, MostRetreats = 8, 2, 3
	// MostSlides is the times that the race may have one policy moved to another altitude.
	MostSlides = 3
	// A search after a failure scales a limit by LeastTightening or less, down to TightestScale.
	// One after a pass is made only if it scales a limit by WorthLoosening.
	LeastTightening, TightestScale, WorthLoosening = 0.995, 1e-3, 1.02
	// FarCorrection is the change in a limit from which the best policy may lie in another part of the bounds.
	FarCorrection = 0.1
	// FarthestLeader is the most that a strategy may cost over the race's leader, and still be searched.
	FarthestLeader = 0.3
	// The model may overstate a figure by these ratios: as a rule; where it is known
	// to be rough; on a simulation's evidence; and with ageing.
	UsualPessimism, RoughPessimism, MostPessimism, AgeingPessimism = 1.06, 1.35, 3, 100
	// SameFigure is the share of a limit under which an idle channel does nothing for it.
	SameFigure = 0.01
)

// Contenders is the number of a strategy's cheapest policies that a search hands to the race.
const Contenders = 200

// StepWeights is the rough time of a strategy's search, or of its front, for the estimate of progress.
var StepWeights = map[model.Strategy]float64{model.Direct: 0.1, model.Indirect: 1, model.Hybrid: 2}

// Effort says how far local search looks beyond plain improvement.
// Margins are in merit, so 0.01 is 1 % of cost.
type Effort struct {
	// Margin is how far behind the leader a plan may be and still have its neighbours tried.
	Margin float64
	// MixMargin is that for the best plan of each mix.
	MixMargin float64
	// Patience multiplies what a plan is thought to gain by tuning.
	Patience float64
	// Expansions is the most plans of each mix whose neighbours are tried.
	Expansions int
	// Repackings is the number of far plans that are guessed from the best plans.
	Repackings int
}

// The efforts. A hybrid has many more plans in any margin than a pure strategy
// has, so it gets the thorough one only where a mix may win.
var (
	Quick    = Effort{Margin: 0.002, MixMargin: 0.01, Patience: 1, Expansions: 5}
	Narrow   = Effort{Margin: 0.005, MixMargin: 0.04, Patience: 1, Expansions: 10, Repackings: 4}
	Broad    = Effort{Margin: 0.02, Patience: 1.5, Expansions: 40, Repackings: 20}
	Thorough = Effort{Margin: 0.008, MixMargin: 0.05, Patience: 1.5, Expansions: 20, Repackings: 16}
)

// The rest was set on the tuning half of BenchmarkPool, and TestEachHeuristicOfLocalSearchEarnsItsPlace guards it.
const (
	// A step of local search works on PlansAtOnce plans, within AlikePlans of the best in merit.
	PlansAtOnce, AlikePlans = 6, 0.005
	// TuningsPerExpansion caps the work where cost is flat, and any number of plans lie within a margin.
	TuningsPerExpansion = 20
	// MarkedlyBetter is the gain in merit that makes a plan's guesses at its neighbours worth making again.
	MarkedlyBetter = 0.002
	// A direct backup under LeastBackupShare of the satellites gains nothing. A busier one makes up for BackupLag.
	LeastBackupShare, BackupLag = 3e-5, 0.04
	// A guess tries the economic launch if its own is FarFromEconomic, and more reserve at a load of NotableStockout.
	FarFromEconomic, NotableStockout = 0.15, 0.3
	// It tries one batch more, on a contact period up to LongestClimb times as long, taking launches for LaunchShareOfCost.
	LongestClimb, LaunchShareOfCost = 1.4, 0.6
	// A slide along the altitude takes MostProbes, each within LongestUp and LongestDown in the logarithm of the contact period.
	MostProbes, LongestUp, LongestDown = 12, 0.5, -1.0
	// It checks the next step of the grid for a policy that is CloseToLeader in cost, and NearlyFeasible.
	CloseToLeader, NearlyFeasible = 5e-4, 0.05
	// How far off the slope of cost along the altitude may be, by where it was measured.
	ErrorOfUsualTrend, ErrorOfOtherPlan, ErrorOfSamePlan, ErrorOfSameLine = 0.2, 0.04, 0.015, 0.005
	// CloseMix is the lag within which a true mix has far neighbours that may win.
	CloseMix = 0.02
	// WorthAGeneration is the least gain of breeding. Local search, from PlansRefined of a population, makes smaller ones.
	WorthAGeneration, PlansRefined = 0.03, 4
	// BreedingShare of local search's work is what breeding gets by default, unless it gains. BenchmarkEqualWork set it.
	BreedingShare = 0.1
	// EstimateSlack multiplies the tolerances of an estimate, under a limit of 0.1 or more.
	EstimateSlack = 1e6
	// Widening is the share of its range by which an automatic bound goes past the leader.
	Widening = 0.5
	// An estimate on long steps may be off by CostError and LoadError. A leader that gains WorthASolve is solved exactly.
	CostError, LoadError, WorthASolve = 1e-3, 0.02, 0.002
	// So are the Finalists, and the RunnersUp within RunnerUpLag, which may win once a simulation has had its say.
	Finalists, RunnersUp, RunnerUpLag = 8, 12, 0.01
	// A front has so many anchors in a decade of shortage. Those under the limit are dealt to TightAnchorRows searches.
	AnchorsPerDecade, HybridAnchorsPerDecade, TightAnchorRows = 6.0, 2.5, 2
	// NSGA-II breeds FrontGenerations from FewestParents or more. Rows that are solved exactly differ by FrontSpacing in shortage.
	FrontGenerations, FewestParents, FrontSpacing = 8, 8, 1.02
)
