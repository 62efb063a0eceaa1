// Package local improves policies by small moves. It slides the altitude to a
// service limit, tunes the parking stock of a delivery plan, and steps from plan
// to plan, always working on the most promising plan that it knows.
package local

import (
	"math"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// Searcher is the local search of one strategy for one goal.
type Searcher struct {
	*archive.Archive
	archive.Goal
	// Leader is the archive's best trial as of the last Sync, or nil.
	Leader *archive.Trial
	// Rival, if set, is a feasible policy of another strategy. What is far dearer is not worth a search.
	Rival *archive.Trial
	// Perform, if set, runs its batches; see [Together].
	Perform Perform

	workers int
	// limited is the scenario with the limits that are sought, for cost floors.
	limited model.Scenario
	onSync  func(*Searcher)
	synced  int // the number of the archive's trials that have been taken in
	plans   map[space.DeliveryPlan]*plan
	// finished is the last leader that had its finishing touches, under that effort.
	finished *archive.Trial
	effort   tuning.Effort
}

// New starts from what the archive holds. onSync is called between parallel stretches.
func New(a *archive.Archive, g archive.Goal, workers int, onSync func(*Searcher)) *Searcher {
	s := &Searcher{Archive: a, Goal: g, workers: workers, limited: a.Scenario, onSync: onSync, plans: map[space.DeliveryPlan]*plan{}}
	s.limited.Limits.Shortage = g.ShortageLimit
	if least := &s.limited.Limits.Availability; *least > 0 {
		*least = max(archive.Tiny, 1-(1-*least)*a.Scales.Of(model.AvailabilityLimit))
	}
	s.catchUp()
	return s
}

// catchUp takes in new trials. Their order, which is the workers', does not matter.
func (s *Searcher) catchUp() {
	for _, t := range s.Solved[s.synced:] {
		s.Leader = s.Best(s.Leader, t)
		s.file(t)
	}
	s.synced = len(s.Solved)
}

// Sync brings Leader up to date. Doing so only between parallel stretches
// keeps each worker's choices independent of the others' speed.
func (s *Searcher) Sync() {
	s.catchUp()
	s.onSync(s)
}

// toBeat is the merit of the cheapest feasible policy known, or +Inf.
func (s *Searcher) toBeat() float64 {
	if best := s.Best(s.Leader, s.Rival); s.Feasible(best) {
		return math.Log(best.Cost + archive.Tiny)
	}
	return math.Inf(1)
}

// CouldLead is false if closed forms show that a point cannot beat the leader.
func (s *Searcher) CouldLead(p space.Point) bool {
	policy := s.Policy(p)
	return !s.Feasible(s.Leader) || model.CostFloor(s.limited, policy, policy) <= s.Leader.Cost
}

// IsHopeless reports whether closed forms already show that no policy is feasible.
func (s *Searcher) IsHopeless() bool {
	// Demand can outrun any parking stock, as failures can any plane's.
	if limit := s.Scenario.Limits.Stockout; limit != nil && *limit < archive.Tiny && s.Policy(s.Low).UsesIndirect() {
		return true
	}
	return s.ShortageLimit == 0 || math.IsInf(model.CostFloor(s.limited, s.Policy(s.Low), s.Policy(s.High)), 1)
}
