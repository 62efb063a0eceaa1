// Package campaign runs studies that take many searches, or one long one, and
// saves their progress: comparisons of the strategies, sweeps over scenario
// keys, and break-even points. docs/campaigns.md explains how.
package campaign

import (
	"encoding/json"
	"math"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
)

// Comparison is the best policy of each strategy, and which to take. It
// survives a round trip through JSON.
type Comparison struct {
	Answer
	// Each is the strategy's cheapest feasible policy or, if it has none, the
	// nearest to feasible. It is nil if no policy could be evaluated, or verified.
	Direct   *model.Evaluation `json:"direct"`
	Indirect *model.Evaluation `json:"indirect"`
	Hybrid   *model.Evaluation `json:"hybrid"`
	// Spares is there only in a mission.
	Spares *model.Evaluation `json:"spares,omitempty"`
	// Planned is there only where PlansAhead.
	Planned *model.Evaluation `json:"planned,omitempty"`
	// Cheapest is the strategy to take by those figures, and empty if none is feasible. It is
	// never a hybrid with an unused channel.
	Cheapest model.Strategy `json:"cheapest"`
	// RunnerUp is the next best real choice, if there is one, and
	// SavingMUSDPerDay is what Cheapest saves over it.
	RunnerUp         model.Strategy `json:"runner_up,omitempty"`
	SavingMUSDPerDay float64        `json:"saving_musd_per_day"`
	// UnusedChannel names the channel that the hybrid all but leaves idle.
	UnusedChannel model.Strategy `json:"hybrid_unused_channel,omitempty"`
	// Reasons says why, for each strategy that has no feasible policy.
	Reasons map[model.Strategy]string `json:"reasons,omitempty"`
	// NotSearched lists the strategies that the search stopped short of.
	NotSearched []model.Strategy `json:"not_searched,omitempty"`
	// NotOffered lists the strategies for which the scenario lacks a launcher.
	NotOffered []model.Strategy `json:"not_offered,omitempty"`
	// Bounds are those that were searched.
	Bounds *optimize.SearchedBounds `json:"bounds,omitempty"`
	// Mission means that the figures are a mission's, from the simulator.
	Mission bool `json:"mission,omitempty"`
	// PlansAhead is [model.Scenario.PlansAhead].
	PlansAhead bool `json:"plans_ahead,omitempty"`

	// Verified means that only policies that held in simulation were taken,
	// as in a mission they always are, and Simulated has what their simulations measured.
	Verified  bool                       `json:"verified"`
	Simulated map[model.Strategy]Service `json:"simulated,omitempty"`
	// Failure is the reason why the search failed, if it did.
	Failure string `json:"failure,omitempty"`
	// Failed counts the candidates that could not be evaluated, and Failures
	// names the first few.
	Failed   int                `json:"failed"`
	Failures []optimize.Failure `json:"failures,omitempty"`
	// Stopped is why the search ended.
	Stopped optimize.Stop `json:"stopped,omitempty"`
	// Warnings are the caveats of the Cheapest strategy's policy, as text.
	Warnings []string `json:"warnings,omitempty"`
}

// Service is what a simulation measured of the figures that have limits.
type Service struct {
	Shortage     simulate.Estimate `json:"shortage"`
	Stockout     simulate.Estimate `json:"stockout"`
	Availability simulate.Estimate `json:"availability,omitzero"`
	// The rest is there only in a mission.
	MissionYears      int               `json:"mission_years,omitempty"`
	PresentMUSD       simulate.Estimate `json:"present_musd,omitzero"`
	FleetAvailability simulate.Estimate `json:"fleet_availability,omitzero"`
}

// MarshalJSON writes a mission's figures even if they are 0.
func (s Service) MarshalJSON() ([]byte, error) {
	type plain Service
	if s.MissionYears == 0 {
		return json.Marshal(plain(s))
	}
	return json.Marshal(struct {
		plain
		Availability      simulate.Estimate `json:"availability"`
		PresentMUSD       simulate.Estimate `json:"present_musd"`
		FleetAvailability simulate.Estimate `json:"fleet_availability"`
	}{plain(s), s.Availability, s.PresentMUSD, s.FleetAvailability})
}

func serviceOf(r simulate.Result) Service {
	return Service{
		Shortage: r.Shortage, Stockout: r.Stockout, Availability: r.Availability,
		MissionYears: r.MissionYears, PresentMUSD: r.PresentMUSD, FleetAvailability: r.FleetAvailability,
	}
}

// meets reports whether the intervals lie within the evaluation's limits.
func (s Service) meets(e model.Evaluation) bool {
	measured := simulate.Result{Shortage: s.Shortage, Stockout: s.Stockout, Availability: s.Availability}
	return optimize.Judge(e, measured).Overall() == optimize.Holds
}

// Strategies lists the strategies that were compared, in the order of every table.
func (c Comparison) Strategies() []model.Strategy {
	switch {
	case c.PlansAhead || c.Planned != nil:
		return append(model.Strategies(), model.Spares, model.Planned)
	case c.Mission || c.Spares != nil:
		return append(model.Strategies(), model.Spares)
	default:
		return model.Strategies()
	}
}

// Offered is false for a strategy whose launcher the scenario lacks.
func (c Comparison) Offered(strategy model.Strategy) bool {
	// An earlier release said so only in words.
	return !slices.Contains(c.NotOffered, strategy) && !strings.HasPrefix(c.Reasons[strategy], noLauncher)
}

// Searched is false for a strategy that the search stopped short of.
func (c Comparison) Searched(strategy model.Strategy) bool {
	return !slices.Contains(c.NotSearched, strategy)
}

// Of is the evaluation of one strategy, which may be nil or infeasible.
func (c Comparison) Of(strategy model.Strategy) *model.Evaluation { return *c.slot(strategy) }

func (c *Comparison) slot(strategy model.Strategy) **model.Evaluation {
	switch strategy {
	case model.Direct:
		return &c.Direct
	case model.Indirect:
		return &c.Indirect
	case model.Hybrid:
		return &c.Hybrid
	case model.Spares:
		return &c.Spares
	case model.Planned:
		return &c.Planned
	default:
		return new(*model.Evaluation)
	}
}

// Saving is what Cheapest saves, as a share of the runner-up's cost: in a
// mission, of its present value.
func (c Comparison) Saving() float64 {
	if c.RunnerUp == "" || c.cost(c.RunnerUp) == c.cost(c.Cheapest) {
		return 0
	}
	if c.Mission {
		return 1 - c.cost(c.Cheapest)/c.cost(c.RunnerUp)
	}
	return c.SavingMUSDPerDay / c.cost(c.RunnerUp)
}

// set replaces what is known of a strategy. The reason is empty for a feasible policy.
func (c *Comparison) set(strategy model.Strategy, best *model.Evaluation, reason string) {
	*c.slot(strategy) = best
	if best != nil {
		c.NotSearched = slices.DeleteFunc(slices.Clone(c.NotSearched), func(s model.Strategy) bool { return s == strategy })
	}
	delete(c.Reasons, strategy)
	if reason != "" {
		c.Reasons = with(c.Reasons, strategy, reason)
	}
}

func with[V any](byStrategy map[model.Strategy]V, strategy model.Strategy, value V) map[model.Strategy]V {
	if byStrategy == nil {
		byStrategy = map[model.Strategy]V{}
	}
	byStrategy[strategy] = value
	return byStrategy
}

// cost is the objective, and infinite for a strategy without a feasible policy.
func (c Comparison) cost(strategy model.Strategy) float64 {
	if best := c.Of(strategy); best != nil && best.Feasible {
		return best.Objective()
	}
	return math.Inf(1)
}

// decide sets the fields that follow from the evaluations.
func (c *Comparison) decide() {
	c.UnusedChannel = c.unusedChannel()
	c.Cheapest = c.cheapestBut("")
	c.RunnerUp, c.SavingMUSDPerDay = c.cheapestBut(c.Cheapest), 0
	if c.RunnerUp != "" {
		c.SavingMUSDPerDay = c.Of(c.RunnerUp).Cost.Total - c.Of(c.Cheapest).Cost.Total
	}
}

// feasible is a strategy's policy, labelled as such, and false if it has none that is feasible.
func (c Comparison) feasible(strategy model.Strategy) (model.Evaluation, bool) {
	if math.IsInf(c.cost(strategy), 1) {
		return model.Evaluation{}, false
	}
	e := *c.Of(strategy)
	e.Strategy = strategy
	return e, true
}

func (c Comparison) cheapestBut(excluded model.Strategy) model.Strategy {
	var cheapest model.Evaluation
	for _, strategy := range c.Strategies() {
		unused := strategy == model.Hybrid && c.UnusedChannel != ""
		if e, ok := c.feasible(strategy); ok && strategy != excluded && !unused && (cheapest.Strategy == "" || choice.Prefers(e, cheapest)) {
			cheapest = e
		}
	}
	return cheapest.Strategy
}

// unusedChannel is the hybrid's idle channel, unless it does better than without it.
func (c Comparison) unusedChannel() model.Strategy {
	hybrid, ok := c.feasible(model.Hybrid)
	idle, busy := hybrid.IdleChannel(), model.Indirect
	if idle == model.Indirect {
		busy = model.Direct
	}
	if pure, exists := c.feasible(busy); ok && exists && choice.Prefers(pure, hybrid) {
		return idle
	}
	return ""
}

// found is the comparison as a search's result.
func (c Comparison) found() optimize.Result {
	found := optimize.Result{Best: c.Of(c.Cheapest), Stopped: c.Stopped, Bounds: c.Bounds}
	if c.Failure == "" {
		found.Failed = c.Failed
	}
	for _, strategy := range c.Strategies() {
		found.Strategies = append(found.Strategies, optimize.StrategyResult{Strategy: strategy, Best: c.Of(strategy), NotSearched: !c.Searched(strategy)})
	}
	return found
}

func (c Comparison) evidence(s *search) evidence {
	return evidence{found: c.found(), verified: c.Verified, failure: c.Failure, search: s, stored: storedCaveats(c.Warnings)}
}

// settle sets all that follows from the evaluations, and answers by them alone.
func (c *Comparison) settle(s search) {
	scenario := s.problem.Scenario
	c.Mission, c.PlansAhead, c.NotOffered = scenario.HasMission(), scenario.PlansAhead(), nil
	for _, strategy := range c.Strategies() {
		c.set(strategy, s.shown(c.Of(strategy)), c.Reasons[strategy])
		if !scenario.Offers(strategy) {
			c.NotOffered = append(c.NotOffered, strategy)
		}
	}
	c.decide()
	if c.Warnings = nil; c.Cheapest != "" {
		c.Warnings = textsOf(c.Of(c.Cheapest).Caveats)
	}
	c.Answer = c.evidence(&s).answer()
}
