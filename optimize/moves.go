package optimize

import (
	"math"

	"github.com/orbitspare/orbitspare/model"
)

// family is the choices that set a plane's rhythm. Good policies of different
// families lie far apart, since every other variable must follow them.
type family struct{ reorderPoint, batchSize, orbits int64 }

func familyOf(p point) family { return family{p[indirectPoint], p[batchSize], p[orbitCount]} }

// move changes a point by some amount, up or down.
type move func(p point, by int64) point

func shift(variable int) move {
	return func(p point, by int64) point { return p.with(variable, p[variable]+by) }
}

// rebatch changes q_i and keeps the satellites in a launch and in the parking reserve.
func (sp *space) rebatch(p point, by int64) point {
	next := sp.clamp(p.with(batchSize, p[batchSize]+by))
	ratio := float64(p[batchSize]) / float64(next[batchSize])
	next[parkingSize] = int64(math.Round(float64(p[parkingSize]) * ratio))
	if sp.isFull(p) {
		next = sp.fillLauncher(next, 0)
	}
	next[parkingPoint] = int64(math.Round(float64(p[parkingPoint]) * ratio))
	return next
}

// spreadOrbits changes n_p and keeps the contact period and the whole parking reserve.
func (sp *space) spreadOrbits(p point, by int64) point {
	next := sp.clamp(p.with(orbitCount, p[orbitCount]+by))
	if next[orbitCount] == p[orbitCount] {
		return p
	}
	next[altitude] = sp.altitudeFor(next, sp.contactDays(sp.clamp(p)))
	ratio := float64(p[orbitCount]) / float64(next[orbitCount])
	next[parkingPoint] = int64(math.Round(float64(p[parkingPoint]) * ratio))
	if !sp.isFull(p) {
		// An economic order goes with the square root of the demand that it serves.
		next[parkingSize] = int64(math.Round(float64(p[parkingSize]) * math.Sqrt(ratio)))
	}
	return next
}

// fillLauncher asks for as many batches as the bounds allow; fit then trims them to the payload.
func (sp *space) fillLauncher(p point, _ int64) point {
	return p.with(parkingSize, sp.high[parkingSize])
}

func (sp *space) isFull(p point) bool { return sp.fit(sp.fillLauncher(p, 0)) == sp.fit(p) }

func (sp *space) fillSmallLauncher(p point, _ int64) point {
	return p.with(directSize, sp.high[directSize])
}

// randomMoves are the genetic algorithm's own mutations for this problem.
func (sp *space) randomMoves() []move {
	var moves []move
	if sp.hasDirect() {
		moves = append(moves, sp.fillSmallLauncher)
	}
	if sp.hasIndirect() {
		moves = append(moves, sp.fillLauncher, sp.fillLauncher, sp.rebatch, sp.spreadOrbits)
	}
	if sp.strategy == model.Hybrid {
		moves = append(moves, func(p point, by int64) point { return sp.backUpAt(p, 2+by) })
	}
	return moves
}

// nearMoves lead to a point's neighbours within its family, altitude aside.
func (sp *space) nearMoves() []move {
	both := func(first, second int, sign int64) move {
		return func(p point, by int64) point { return shift(second)(shift(first)(p, by), sign*by) }
	}
	var moves []move
	if sp.hasDirect() {
		moves = append(moves, shift(directPoint), shift(directSize), both(directPoint, directSize, -1), sp.fillSmallLauncher)
	}
	if sp.hasIndirect() {
		moves = append(moves, shift(parkingPoint), sp.resizeLaunch, both(parkingPoint, parkingSize, -1))
	}
	if sp.strategy == model.Hybrid {
		moves = append(moves, both(directPoint, parkingPoint, -1))
	}
	return moves
}

// resizeLaunch changes q_p, and climbs as far as the launcher needs to carry it.
func (sp *space) resizeLaunch(p point, by int64) point {
	next := sp.clamp(p.with(parkingSize, p[parkingSize]+by))
	if !sp.indirectFits(next) {
		next[altitude] = 1 + sp.largest(next, altitude, func(p point) bool { return !sp.indirectFits(p) })
	}
	return next
}

// hasTeeth reports whether cost is a sawtooth in altitude, as the rounding of paper timing makes it.
func (sp *space) hasTeeth() bool { return sp.hasIndirect() && sp.scenario.Solver.Timing == model.Paper }

// tooth moves to the cheap end of a tooth: the lowest altitude at which a
// parking orbit's contact period rounds to the same steps as now, plus by.
func (sp *space) tooth(p point, by int64) point {
	steps := func(p point) float64 {
		return math.Round(sp.scenario.Geometry(sp.policy(p)).ParkingContactDays / sp.scenario.Solver.StepDays)
	}
	wanted := steps(p) + float64(by)
	below := p.with(altitude, sp.largest(p, altitude, func(p point) bool { return steps(p) < wanted }))
	if steps(below) < wanted {
		below[altitude]++
	}
	return below
}

// relatives are first guesses at the best policy of each family next to p's.
// The close ones differ in q_i or in n_p, by one; the others in both, or by more.
func (sp *space) relatives(p point, closeOnly bool) []point {
	if !sp.hasIndirect() {
		return nil
	}
	type change struct{ batch, orbits int64 }
	changes := []change{{0, 0}, {-1, 0}, {1, 0}, {0, -1}, {0, 1}}
	if far := max(2, p[batchSize]/4); !closeOnly {
		changes = append(changes, change{-far, 0}, change{far, 0}, change{-1, -1}, change{-1, 1}, change{1, -1}, change{1, 1})
	}
	var guesses []point
	seen := map[family]bool{familyOf(p): true}
	for _, c := range changes {
		moved := sp.clamp(sp.spreadOrbits(sp.rebatch(p, c.batch), c.orbits))
		// A plane holds half a batch above its reorder point, on average.
		level := p[indirectPoint] - (moved[batchSize]-p[batchSize])/2
		for _, by := range []int64{0, -1, 1} {
			guess := sp.clamp(moved.with(indirectPoint, level+by))
			if closeOnly && by*c.batch > 0 || seen[familyOf(guess)] {
				continue
			}
			guesses, seen[familyOf(guess)] = append(guesses, guess), true
		}
	}
	return guesses
}
