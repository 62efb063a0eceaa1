package paper

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
)

// exampleDirectPoint is high enough for both channels to carry a good share.
const exampleDirectPoint = 38

// Example is one hybrid policy, standing in for the "representative case" that
// the paper draws but does not specify: its baseline policy, with the direct
// channel turned on.
type Example struct {
	Evaluation model.Evaluation `json:"evaluation"`
	Laws       model.Laws       `json:"laws"`
	// SimulatedDemand and PoissonDemand are the counterparts of Laws.Demand.
	SimulatedDemand []float64 `json:"simulated_demand"`
	PoissonDemand   []float64 `json:"poisson_demand"`
}

func (r *Reproduction) runExample(ctx context.Context, options Options) error {
	scenario, err := r.scenario("paper")
	if err != nil {
		return err
	}
	s, policy := scenario.Model, publishedIndirect.Policy
	policy.Direct = model.Reorder{ReorderPoint: exampleDirectPoint, OrderSize: publishedDirect.Policy.Direct.OrderSize}
	example, err := remember(options.Dir, "example", func() (Example, error) {
		e, err := model.Evaluate(ctx, solvedBy(s, model.Full, model.Paper), policy)
		if err != nil {
			return Example{}, err
		}
		simulated, err := r.simulate(ctx, s, policy, options)
		example := Example{Evaluation: e, Laws: *e.Laws, SimulatedDemand: meansOf(simulated.Laws.Demand)}
		example.Evaluation.Laws = nil

		// Earlier work spreads all failures, in batches, evenly over the contacts.
		failuresPerDay := float64(s.Constellation.SatsPerPlane) * s.Satellite.FailureRatePerYear / model.DaysPerYear
		poisson := distuv.Poisson{Lambda: failuresPerDay * e.PlaneContactDays / float64(policy.Indirect.OrderSize)}
		for batches := range example.SimulatedDemand {
			example.PoissonDemand = append(example.PoissonDemand, poisson.Prob(float64(batches)))
		}
		return example, err
	})
	if err == nil {
		r.Example = &example
	}
	return err
}

// swing is the range of a level's probability over the period.
func (e Example) swing(level int) float64 {
	low, high := 1.0, 0.0
	for _, phase := range e.Laws.Period {
		low, high = min(low, chanceOf(phase.Plane, level)), max(high, chanceOf(phase.Plane, level))
	}
	return high - low
}

// levelsBySwing lists a plane's levels, from that whose chance moves most over the period.
func levelsBySwing(e Example) []int {
	levels := make([]int, len(e.Laws.Plane))
	for level := range levels {
		levels[level] = level
	}
	slices.SortStableFunc(levels, func(a, b int) int { return cmp.Compare(e.swing(b), e.swing(a)) })
	return levels
}
