// Package limits states every size limit of the program. Each is far above
// real use and exists so that a typing slip is refused, not run for a week.
package limits

const (
	// FileBytes is the size of a scenario file, and of one row of a policies file.
	FileBytes = 1 << 20
	// FileKeys is the number of keys and tables in a scenario file.
	FileKeys = 400
	// FileNesting is the depth of keys, tables and lists in a scenario file.
	FileNesting = 16
	// BaseDepth is the length of a chain of scenario files that inherit by base.
	BaseDepth = 100
	// Planes is the number of planes, and of parking orbits.
	Planes = 10_000
	// SatsPerPlane is a plane's nominal size.
	SatsPerPlane = 5_000
	// PlaneLevels is the most satellites that a policy may let a plane hold.
	PlaneLevels = 10_000
	// ParkingLevels is the most batches that a policy may let a parking orbit hold.
	ParkingLevels = 2_000
	// StepsPerPeriod is the number of model steps between two contacts of a
	// plane, and within one lead time.
	StepsPerPeriod = 200_000
	// ChainStates is the size of a chain that is solved by iteration.
	ChainStates = 200_000
	// DenseStates is the size of a chain that is solved by elimination.
	DenseStates = 2_000
	// StoredFloats is the size of the matrices that one solve keeps.
	StoredFloats = 20_000_000
	// SolveOperations is the number of multiplications in one solve.
	SolveOperations = 5e10
	// SweepPoints is the number of points in one sweep.
	SweepPoints = 100_000
	// CachedSolves is the number of solves that a study keeps for reuse, at
	// about 200 bytes each. Past it the oldest are forgotten.
	CachedSolves = 400_000
	// Population is the genetic algorithm's population.
	Population = 100_000
	// SimulatedYears is the length of one simulation, over all its runs.
	SimulatedYears = 1e9
	// SimulatedRuns is the number of runs in one simulation.
	SimulatedRuns = 10_000_000
	// SimulatedEvents is the number of failures, contacts and arrivals in one simulation.
	SimulatedEvents = 1e12
	// ValidationCases is the number of cases in one validation.
	ValidationCases = 10_000
	// Workers is the number of goroutines that compute at once.
	Workers = 4_096
	// Magnitude is the largest price, mass, rate or duration. It keeps every
	// product of them finite.
	Magnitude = 1e12
)
