package campaign

import (
	"sync"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

// solveKey names a solve. Scenarios with equal dynamics share a family number.
type solveKey struct {
	family int
	policy model.Policy
}

// solves is the one cache of a whole study, so that its memory has one bound.
// When the recent half is full the older half is dropped; a hit keeps an entry recent.
type solves struct {
	mutex         sync.Mutex
	half          int
	recent, older map[solveKey]model.Solution
}

func newSolves() *solves {
	return &solves{half: limits.CachedSolves / 2, recent: map[solveKey]model.Solution{}}
}

func (s *solves) load(key solveKey) (model.Solution, bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	solution, ok := s.recent[key]
	if !ok {
		if solution, ok = s.older[key]; ok {
			s.insert(key, solution)
		}
	}
	return solution, ok
}

func (s *solves) store(key solveKey, solution model.Solution) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.insert(key, solution)
}

func (s *solves) insert(key solveKey, solution model.Solution) {
	if len(s.recent) >= s.half {
		s.recent, s.older = map[solveKey]model.Solution{}, s.recent
	}
	s.recent[key] = solution
}

// searchCache is one search's view of the study's solves, and its journal. It is an [optimize.SimulationCache].
type searchCache struct {
	solves  *solves
	family  int
	journal *journal
	// simulated is what earlier runs of the search saved. It is only read once the search has begun.
	simulated map[optimize.Simulation]simulate.Result
}

func (c searchCache) Load(p model.Policy) (model.Solution, bool) {
	return c.solves.load(solveKey{c.family, p})
}

func (c searchCache) Store(p model.Policy, solution model.Solution) {
	c.solves.store(solveKey{c.family, p}, solution)
	c.journal.add(entry{Simulation: optimize.Simulation{Policy: p}, Solution: solution})
}

func (c searchCache) LoadSimulation(name optimize.Simulation) (simulate.Result, bool) {
	result, known := c.simulated[name]
	return result, known
}

func (c searchCache) StoreSimulation(name optimize.Simulation, result simulate.Result) {
	c.journal.add(entry{Simulation: name, Result: &result})
}

func (c searchCache) restore(e entry) {
	if e.Result != nil {
		c.simulated[e.Simulation] = *e.Result
	} else {
		c.solves.store(solveKey{c.family, e.Policy}, e.Solution)
	}
}
