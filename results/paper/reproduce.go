package paper

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/scenarios"
)

// The size of a quick reproduction.
const (
	quickCases     = 20
	quickCaseYears = 4_000
)

var (
	quickDiscounts = []string{"direct.discount=0,0.3,0.45,1"}
	// Only a sweep of one key is refined, which here would take most of the time.
	quickFailureRates = []string{"satellite.failure_rate_per_year=0.01:0.5:4log", fmt.Sprint("direct.discount=", publishedBreakEven)}
)

// Scope is what to reproduce. The zero value is all of the paper, in full.
type Scope struct {
	// Parts is empty for all of them.
	Parts []Part `json:"parts,omitempty"`
	// Quick uses coarse grids and a small validation.
	Quick bool   `json:"quick"`
	Seed  uint64 `json:"seed"`
}

func (s Scope) has(parts ...Part) bool {
	return len(s.Parts) == 0 || slices.ContainsFunc(parts, func(p Part) bool { return slices.Contains(s.Parts, p) })
}

// Reproduction is the paper, computed now. It survives a round trip through
// JSON. All but Validation.Speed is the same for the same scope.
type Reproduction struct {
	Scope
	// Interrupted means that parts are missing.
	Interrupted bool `json:"interrupted"`
	// Findings set each computed result beside the published one.
	Findings []Finding `json:"findings"`

	// Each of these is nil unless a part that needs it was done.
	Baseline   *Baseline             `json:"baseline,omitempty"`
	Discount   *campaign.SweepResult `json:"discount,omitempty"`
	Crossing   *Crossing             `json:"crossing,omitempty"`
	Failure    *campaign.SweepResult `json:"failure,omitempty"`
	Validation *Validation           `json:"validation,omitempty"`
	Example    *Example              `json:"example,omitempty"`
}

// Reproduce computes the paper's results under its own timing. A cancelled
// context gives the parts that were done, with Interrupted set, and a nil error.
func Reproduce(ctx context.Context, scope Scope, options Options) (Reproduction, error) {
	for _, part := range scope.Parts {
		if partNumber(part) == 0 {
			return Reproduction{}, unknownPart(string(part))
		}
	}
	r := Reproduction{Scope: scope}
	steps := slices.DeleteFunc(r.steps(), func(s step) bool { return !s.wanted })
	total, done := 0.0, 0.0
	for _, s := range steps {
		total += s.work
	}
	for _, s := range steps {
		own := Options{Workers: options.Workers, Progress: func(_ string, share float64) { options.report(s.name, (done+share*s.work)/total) }}
		if options.Dir != "" {
			own.Dir = filepath.Join(options.Dir, s.name)
		}
		own.report("", 0)
		if err := s.run(ctx, own); err != nil && errors.Is(err, ctx.Err()) {
			r.Interrupted = true
			break
		} else if err != nil {
			return Reproduction{}, fmt.Errorf("%s: %w", s.name, err)
		}
		own.report("", 1)
		done += s.work
	}
	r.Findings = findingsOf(r)
	return r, nil
}

// step fills in one field of a reproduction, wholly or not at all.
type step struct {
	// name is also that of the folder of its saved progress.
	name   string
	wanted bool
	// work is its rough share of the time, for the progress bar.
	work float64
	run  func(context.Context, Options) error
}

func (r *Reproduction) steps() []step {
	return []step{
		{"baseline", r.has(BaselinePart), 8, r.runBaseline},
		{"example", r.has(DemandPart, PeriodPart), 1, r.runExample},
		{"validation", r.has(ValidationPart, ApproxPart, ParkingPart), 30, r.runValidation},
		{"crossing", r.has(DiscountPart), 3, func(ctx context.Context, o Options) error {
			crossing, err := r.crossing(ctx, o)
			if err == nil {
				r.Crossing = &crossing
			}
			return err
		}},
		{"discount-sweep", r.has(DiscountPart), 15, func(ctx context.Context, o Options) (err error) {
			r.Discount, err = r.sweep(ctx, "discount-sweep", quickDiscounts, o)
			return err
		}},
		{"failure-sweep", r.has(FailurePart), 30, func(ctx context.Context, o Options) (err error) {
			r.Failure, err = r.sweep(ctx, "failure-sweep", quickFailureRates, o)
			return err
		}},
	}
}

// scenario loads a built-in one under the paper's timing.
func (s Scope) scenario(name string) (scenarios.Scenario, error) {
	return scenarios.Load(name, "model.timing="+string(model.Paper), fmt.Sprintf("search.seed=%d", s.Seed))
}

func (o Options) campaign() campaign.Options {
	return campaign.Options{
		Dir: o.Dir, Workers: o.Workers, Progress: func(p optimize.Progress) { o.report(p.Stage, p.Done) },
		NoSimulate: true, FixedBounds: true, // the paper takes the model's optimum within its bounds
	}
}

func (s Scope) sweep(ctx context.Context, name string, quickAxes []string, options Options) (*campaign.SweepResult, error) {
	scenario, err := s.scenario(name)
	if err == nil && s.Quick {
		scenario, err = scenario.Varying(quickAxes...)
	}
	if err != nil {
		return nil, err
	}
	result, err := campaign.Sweep(ctx, scenario, options.campaign())
	if err != nil {
		return nil, err
	}
	if result.Interrupted {
		return nil, ctx.Err()
	}
	for _, point := range result.Points {
		if err := complete(point.Comparison); err != nil {
			return nil, fmt.Errorf("at %v: %w", point.Values, err)
		}
	}
	return &result, nil
}

// compare never gives a result that was cut short.
func compare(ctx context.Context, s scenarios.Scenario, options Options) (campaign.Comparison, error) {
	c, err := campaign.Compare(ctx, s, options.campaign())
	return c, cmp.Or(err, ctx.Err(), complete(c))
}

// complete checks for what the paper's scenarios always give: a feasible policy of each strategy.
func complete(c campaign.Comparison) error {
	if c.Failure != "" {
		return errors.New(c.Failure)
	}
	for _, strategy := range model.Strategies() {
		if best := c.Of(strategy); best == nil || !best.Feasible {
			return fmt.Errorf("the search found no feasible %s policy", strategy)
		}
	}
	return nil
}

func (r *Reproduction) runValidation(ctx context.Context, options Options) error {
	scenario, err := r.scenario("paper")
	if err != nil {
		return err
	}
	design := Design{modelOnly: !r.has(ValidationPart)}
	if r.Quick {
		design.Cases, design.Years = quickCases, quickCaseYears
	}
	v, err := Validate(ctx, scenario, design, options)
	if err != nil {
		return err
	}
	if v.Interrupted {
		return ctx.Err()
	}
	r.Validation = &v
	return nil
}

// checkWhole refuses a stored reproduction that [Reproduce] cannot have made.
func checkWhole(r Reproduction) error {
	var comparisons []campaign.Comparison
	whole := r.Example == nil || len(r.Example.Laws.Plane) > 0 && len(r.Example.SimulatedDemand) > 0
	if b := r.Baseline; b != nil {
		whole = whole && len(b.Recovered) == len(model.Strategies()) && len(b.Rechecks) == 2
		comparisons = append(comparisons, b.Search)
	}
	if r.Crossing != nil {
		comparisons = append(comparisons, r.Crossing.Continuous)
	}
	for _, sweep := range []*campaign.SweepResult{r.Discount, r.Failure} {
		if sweep != nil {
			whole = whole && len(sweep.Keys) > 0 && len(sweep.Points) > 0
			for _, point := range sweep.Points {
				comparisons = append(comparisons, point.Comparison)
			}
		}
	}
	if !whole || slices.ContainsFunc(comparisons, func(c campaign.Comparison) bool { return complete(c) != nil }) {
		return &model.InputError{Key: "the reproduction", Problem: "lacks some of its results", Cure: "run reproduce again"}
	}
	return nil
}

// partsDone lists the parts that were asked for and have been computed.
func partsDone(r Reproduction) []Part {
	computed := map[Part]bool{
		BaselinePart: r.Baseline != nil, DiscountPart: r.Discount != nil && r.Crossing != nil, FailurePart: r.Failure != nil,
		ValidationPart: r.Validation != nil, ApproxPart: r.Validation != nil, ParkingPart: r.Validation != nil,
		DemandPart: r.Example != nil, PeriodPart: r.Example != nil,
	}
	return slices.DeleteFunc(Parts(), func(p Part) bool { return !computed[p] || !r.has(p) })
}
