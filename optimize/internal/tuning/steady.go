package tuning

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
	// to be rough; and on a simulation's evidence.
	UsualPessimism, RoughPessimism, MostPessimism = 1.06, 1.35, 3
	// SameFigure is the share of a limit under which an idle channel does nothing for it.
	SameFigure = 0.01
)

// Contenders is the number of a strategy's cheapest policies that a search hands to the race.
const Contenders = 200

// StepWeights is the rough time of a strategy's search, or of its front, for the estimate of progress.
var StepWeights = map[model.Strategy]float64{model.Direct: 0.1, model.Indirect: 1, model.Hybrid: 2}
