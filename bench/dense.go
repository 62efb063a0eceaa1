// Package bench measures orbitspare against its peers. It is a module of its
// own so that users do not download them. Run it with make bench.
package bench

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
)

// solveDense is the solver baseline: the paper's Algorithm 1 on its
// approximate model, with dense matrices, a direct linear solve and plain
// fixed-point iteration. What does not change between iterations is computed
// once. It returns the mean level of a plane and of a parking orbit.
func solveDense(s model.Scenario, p model.Policy) (planeMean, parkingMean float64, err error) {
	const tolerance, mostIterations = 1e-8, 200
	step, g := s.Solver.StepDays, s.Geometry(p)
	steps := func(days float64) int { return max(1, int(math.Round(days/step))) }
	floor := paperFloor(s, p, g)
	levels := max(p.Direct.ReorderPoint, p.Indirect.ReorderPoint+p.Indirect.OrderSize) + p.Direct.OrderSize - floor + 1
	failures := fall(levels, func(from, drop int) float64 {
		working := min(floor+from, s.Constellation.SatsPerPlane)
		return distuv.Poisson{Lambda: float64(working) * s.Satellite.FailureRatePerYear / model.DaysPerYear * step}.Prob(float64(drop))
	})
	plane := newChain(failures, s.Direct, step, p.Direct.ReorderPoint-floor, p.Direct.OrderSize, steps(g.PlaneContactDays), true)
	if !p.UsesIndirect() {
		_, err = plane.settle(identity(levels))
		return float64(floor) + plane.meanLevel(), 0, err
	}

	stock := make([]float64, p.Parking.ReorderPoint+p.Parking.OrderSize+1)
	stock[len(stock)-1] = 1
	parking := newChain(identity(len(stock)), s.Indirect, step, p.Parking.ReorderPoint, p.Parking.OrderSize, steps(g.ParkingContactDays), false)
	asked := func(state int) int {
		return max(0, (p.Indirect.ReorderPoint-floor-state+p.Indirect.OrderSize)/p.Indirect.OrderSize)
	}
	for range mostIterations {
		delivery := mat.NewDense(levels, levels, nil)
		for from := range levels {
			for batches, chance := range stock {
				to := from + min(batches, asked(from))*p.Indirect.OrderSize
				delivery.Set(to, from, delivery.At(to, from)+chance)
			}
		}
		before, err := plane.settle(delivery)
		if err != nil {
			return 0, 0, err
		}
		demand := make([]float64, max(len(stock), asked(0)+1))
		for state, mass := range before {
			demand[asked(state)] += mass
		}
		next, err := parking.settle(fall(len(stock), func(_, drop int) float64 { return demand[drop] }))
		if err != nil || floats.Distance(next, stock, 1) < tolerance {
			return float64(floor) + plane.meanLevel(), parking.meanLevel(), err
		}
		stock = next
	}
	return 0, 0, errors.New("the fixed point was not reached")
}

func paperFloor(s model.Scenario, p model.Policy, g model.Geometry) int {
	level, days := s.Constellation.SatsPerPlane, g.PlaneContactDays
	if p.UsesDirect() {
		level, days = min(level, p.Direct.ReorderPoint), max(days, s.Direct.FixedDelayDays+s.Direct.MeanWaitDays)
	}
	if p.UsesIndirect() {
		level = min(level, p.Indirect.ReorderPoint)
	}
	failures := float64(level) * s.Satellite.FailureRatePerYear / model.DaysPerYear * days
	return int(max(0, float64(level)-failures-3*math.Sqrt(failures)))
}

// fall is a matrix, with a column for each starting level, whose falls past level 0 land on it.
func fall(levels int, chance func(from, drop int) float64) *mat.Dense {
	m := mat.NewDense(levels, levels, nil)
	for from := range levels {
		rest := 1.0
		for drop := range from {
			m.Set(from-drop, from, chance(from, drop))
			rest -= m.At(from-drop, from)
		}
		m.Set(0, from, max(0, rest))
	}
	return m
}

func identity(levels int) *mat.Dense {
	m := mat.NewDense(levels, levels, nil)
	for level := range levels {
		m.Set(level, level, 1)
	}
	return m
}

// chain is a plane or a parking orbit. Its blocks are idle, the delay stages, and waiting.
type chain struct {
	levels, blocks, steps, reorderPoint int
	// regular is one step; toContact is a period up to just before its contact.
	regular, toContact *mat.Dense
	law                *mat.VecDense
}

func newChain(failures *mat.Dense, l model.Launcher, step float64, reorderPoint, orderSize, steps int, ordersEveryStep bool) *chain {
	levels, _ := failures.Dims()
	c := &chain{levels: levels, blocks: 1, steps: steps, reorderPoint: reorderPoint, regular: failures}
	if orderSize > 0 {
		delay := int(math.Round(l.FixedDelayDays / step))
		stages := min(delay, max(1, int(math.Round(float64(delay)/3))))
		c.blocks = stages + 2
		c.regular = mat.NewDense(c.blocks*levels, c.blocks*levels, nil)
		arrives, waiting := -math.Expm1(-step/l.MeanWaitDays), c.blocks-1
		c.block(c.regular, 0, 0).Copy(failures)
		c.block(c.regular, waiting, waiting).Scale(1-arrives, failures)
		for from := range levels {
			for to := range levels {
				c.regular.Set(to, waiting*levels+from, arrives*failures.At(to, min(from+orderSize, levels-1)))
			}
		}
		for stage := 1; stage <= stages; stage++ {
			length := (delay + stages - stage) / stages
			var moved mat.Dense
			moved.Pow(failures, length)
			c.block(c.regular, stage+1, stage).Scale(1/float64(length), &moved)
			c.block(c.regular, stage, stage).Scale(1-1/float64(length), identity(levels))
		}
	}
	last := mat.DenseCopyOf(c.regular)
	if ordersEveryStep {
		c.order(c.regular)
	}
	var between mat.Dense
	between.Pow(c.regular, steps-1)
	c.toContact = new(mat.Dense)
	c.toContact.Mul(last, &between)
	return c
}

func (c *chain) block(m *mat.Dense, to, from int) *mat.Dense {
	return m.Slice(to*c.levels, (to+1)*c.levels, from*c.levels, (from+1)*c.levels).(*mat.Dense)
}

// order follows a transition by the ordering rule.
func (c *chain) order(m *mat.Dense) {
	for level := 0; c.blocks > 1 && level <= c.reorderPoint; level++ {
		floats.Add(m.RawRowView(c.levels+level), m.RawRowView(level))
		clear(m.RawRowView(level))
	}
}

// settle solves the period that ends in this contact, and returns the law of the level just before it.
func (c *chain) settle(contact *mat.Dense) ([]float64, error) {
	size := c.blocks * c.levels
	period := mat.NewDense(size, size, nil)
	for b := range c.blocks {
		from, to := b*c.levels, (b+1)*c.levels
		period.Slice(from, to, 0, size).(*mat.Dense).Mul(contact, c.toContact.Slice(from, to, 0, size))
	}
	c.order(period)
	for i := range size {
		period.Set(i, i, period.At(i, i)-1)
		period.Set(size-1, i, 1)
	}
	period.Set(size-1, size-1, 1)
	ones := mat.NewVecDense(size, nil)
	ones.SetVec(size-1, 1)
	c.law = new(mat.VecDense)
	if err := c.law.SolveVec(period, ones); err != nil {
		return nil, err
	}
	var before mat.VecDense
	before.MulVec(c.toContact, c.law)
	law := make([]float64, c.levels)
	for i := range size {
		law[i%c.levels] += before.AtVec(i)
	}
	return law, nil
}

func (c *chain) meanLevel() (mean float64) {
	law, next := mat.VecDenseCopyOf(c.law), mat.VecDenseCopyOf(c.law)
	for range c.steps {
		for i, mass := range law.RawVector().Data {
			mean += float64(i%c.levels) * mass
		}
		next.MulVec(c.regular, law)
		law, next = next, law
	}
	return mean / float64(c.steps)
}
