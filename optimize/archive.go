package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/orbitspare/orbitspare/model"
)

// trial is a policy that was evaluated, or that failed to be.
type trial struct {
	space *space
	point point
	once  sync.Once
	err   error

	solution       model.Solution
	cost, shortage float64
	// stockoutLoad is the stock-out as a multiple of its limit, and
	// otherViolation the scaled excess over every limit but shortage.
	stockoutLoad, otherViolation float64
	directShare                  float64
}

// idleShare is the share of satellites under which a hybrid's channel counts as unused.
const idleShare = 1e-3

func (t *trial) usesOneChannel() bool {
	return t.directShare < idleShare || t.directShare > 1-idleShare
}

func (t *trial) evaluation() model.Evaluation {
	return model.Price(t.space.scenario, t.space.policy(t.point), t.solution)
}

// failureOperations is what a failed solve is charged, since it does not say what it spent.
const failureOperations = 2e8

// tiny stands in for a limit or a cost of zero, which cannot scale anything.
const tiny = 1e-30

// excess is how far a value is over its limit, as a multiple of the limit.
func excess(value, limit float64) float64 {
	if limit == 0 {
		return value
	}
	return math.Max(0, value/limit-1)
}

// archive evaluates the policies of one strategy, each once. What it holds at
// the end of a parallel stretch does not depend on the order of the work.
type archive struct {
	*space
	cache         Cache
	stockoutScale float64

	mutex    sync.Mutex
	byPoint  map[point]*trial
	solved   []*trial
	failures []*trial
	// operations is a whole number, so that its sum does not depend on the order.
	operations int64
}

// try evaluates a point. It is safe for concurrent use.
func (a *archive) try(ctx context.Context, p point) *trial {
	a.mutex.Lock()
	t := a.byPoint[p]
	if t == nil {
		t = &trial{space: a.space, point: p}
		a.byPoint[p] = t
	}
	a.mutex.Unlock()

	t.once.Do(func() {
		a.evaluate(ctx, t, a.cache)
		a.mutex.Lock()
		defer a.mutex.Unlock()
		if t.err == nil {
			a.solved, a.operations = append(a.solved, t), a.operations+int64(t.solution.Operations)
		} else if ctx.Err() == nil {
			a.failures, a.operations = append(a.failures, t), a.operations+failureOperations
		}
	})
	return t
}

func (a *archive) evaluate(ctx context.Context, t *trial, cache Cache) {
	policy, cached := a.policy(t.point), false
	if cache != nil {
		t.solution, cached = cache.Load(policy)
	}
	if !cached {
		if t.solution, t.err = model.Solve(ctx, a.scenario, policy); t.err != nil {
			return
		}
		if cache != nil {
			cache.Store(policy, t.solution)
		}
	}
	e := t.evaluation()
	t.cost, t.shortage, t.directShare = e.Cost.Total, e.Shortage, e.DirectShare
	for _, c := range e.Constraints {
		switch {
		case c.Name == model.StockoutLimit:
			t.stockoutLoad = c.Value / math.Max(c.Limit*a.stockoutScale, tiny)
			t.otherViolation += excess(c.Value, c.Limit*a.stockoutScale)
		case c.Name != model.ShortageLimit && !c.Met:
			t.otherViolation += excess(c.Value, c.Limit)
		}
	}
}

// goal is a shortage limit to meet at least cost.
type goal struct{ shortageLimit float64 }

func (g goal) violation(t *trial) float64 {
	switch {
	case t.err != nil:
		return math.Inf(1)
	case g.shortageLimit == 0:
		return t.otherViolation + t.shortage + tiny // no policy meets a limit of 0
	default:
		return t.otherViolation + excess(t.shortage, g.shortageLimit)
	}
}

func (g goal) feasible(t *trial) bool { return t != nil && g.violation(t) == 0 }

// compare is the total order of what is reported: feasible, cheap, safe, simple.
func (g goal) compare(a, b *trial) int {
	if order := cmp.Or(cmp.Compare(g.violation(a), g.violation(b)), cmp.Compare(a.cost, b.cost), cmp.Compare(a.shortage, b.shortage),
		cmp.Compare(a.space.end-a.space.first, b.space.end-b.space.first)); order != 0 {
		return order
	}
	return slices.Compare(a.point[:], b.point[:])
}

// best is the first of the trials in that order. Nil ones are passed over.
func (g goal) best(trials ...*trial) (best *trial) {
	for _, t := range trials {
		if t != nil && (best == nil || g.compare(t, best) < 0) {
			best = t
		}
	}
	return best
}

// beats reports whether a is better than b by more than the solver's error.
func (g goal) beats(a, b *trial) bool {
	const solverError = 1e-8
	switch {
	case a == nil || a.err != nil:
		return false
	case b == nil:
		return true
	case g.feasible(a) && g.feasible(b):
		return a.cost < b.cost*(1-solverError)
	default:
		// Creeping towards a limit that cannot be met is not worth the solves.
		return g.violation(a) < g.violation(b)*0.99
	}
}
