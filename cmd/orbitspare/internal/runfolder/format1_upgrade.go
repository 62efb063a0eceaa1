package runfolder

import (
	"context"
	"errors"

	"github.com/orbitspare/orbitspare/internal/migrate"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/results/paper"
	"github.com/orbitspare/orbitspare/scenarios"
)

// Upgrade gives a document what the first release did not store. It goes by
// what the document lacks, since a resumed run may hold old parts and new.
func (f *Folder) Upgrade(ctx context.Context, document any) (err error) {
	switch d := document.(type) {
	case *campaign.Optimum:
		err = f.upgrader.Upgrade(ctx, f.Scenarios[0].Model, d)
		*d = d.Answered()
	case *campaign.Comparison:
		err = f.upgradeComparison(ctx, f.Scenarios[0].Model, d)
	case *campaign.SweepResult:
		err = f.upgradeSweep(ctx, f.Scenarios[0], d)
	case *results.Simulation:
		err = f.upgrader.Upgrade(ctx, f.Scenarios[0].Model, d)
	case *paper.Reproduction:
		err = f.upgradeReproduction(ctx, d)
	}
	return f.explain(err)
}

// explain takes a stored figure that the scenario does not give as the sign of an edit.
func (f *Folder) explain(err error) error {
	if misfit, ok := errors.AsType[*migrate.MisfitError](err); ok {
		return f.misfit(misfit.Error())
	}
	return err
}

func (f *Folder) upgradeComparison(ctx context.Context, s model.Scenario, c *campaign.Comparison) error {
	err := f.upgrader.Upgrade(ctx, s, c)
	*c = c.Answered()
	return err
}

func (f *Folder) upgradeSweep(ctx context.Context, s scenarios.Scenario, sweep *campaign.SweepResult) error {
	s.Sweep = nil
	for _, key := range sweep.Keys {
		s.Sweep = append(s.Sweep, scenarios.Axis{Key: key})
	}
	for i, point := range sweep.Points {
		values := make([]float64, len(sweep.Keys))
		for k, key := range sweep.Keys {
			values[k] = point.Values[key]
		}
		there, err := s.At(values)
		if err != nil {
			return err
		}
		if err := f.upgradeComparison(ctx, there.Model, &sweep.Points[i].Comparison); err != nil {
			return err
		}
	}
	return nil
}

// upgradeReproduction names the scenario that the first release used for each part.
func (f *Folder) upgradeReproduction(ctx context.Context, d *paper.Reproduction) error {
	var problems []error
	under := func(name string, sets ...string) scenarios.Scenario {
		s, err := scenarios.Load(name, append([]string{"model.timing=paper"}, sets...)...)
		problems = append(problems, err)
		return s
	}
	add := func(err ...error) { problems = append(problems, err...) }
	exact := under("paper", "model.method=full").Model
	if b := d.Baseline; b != nil {
		add(f.upgradeComparison(ctx, under("paper").Model, &b.Search), f.upgrader.Upgrade(ctx, exact, b))
	}
	add(f.upgrader.Upgrade(ctx, exact, d.Example))
	if c := d.Crossing; c != nil {
		const breakEven = "direct.discount=0.38"
		add(f.upgradeComparison(ctx, under("baseline", breakEven, "model.timing=continuous").Model, &c.Continuous),
			f.upgrader.Upgrade(ctx, under("baseline", breakEven).Model, c))
	}
	if d.Discount != nil {
		add(f.upgradeSweep(ctx, under("discount-sweep"), d.Discount))
	}
	if d.Failure != nil {
		add(f.upgradeSweep(ctx, under("failure-sweep"), d.Failure))
	}
	return errors.Join(problems...)
}
