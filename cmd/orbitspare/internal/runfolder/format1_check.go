package runfolder

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"github.com/orbitspare/orbitspare/internal/migrate"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/results/paper"
	"github.com/orbitspare/orbitspare/scenarios"
)

// checkFormat1 looks for signs that scenario.toml was edited in a folder of
// format 1, which kept no record of it. Work that is missing or damaged is no sign.
func (f *Folder) checkFormat1(ctx context.Context) error {
	s := f.Scenarios[0]
	if s.Search.Seed != f.Manifest.Seed {
		return f.misfit(fmt.Sprintf("search.seed was %d and is now %d", f.Manifest.Seed, s.Search.Seed))
	}
	switch f.Manifest.Command {
	case "optimize":
		o := storedOrZero[campaign.Optimum](f)
		if o.Best != nil && !s.Bounds.Contains(o.Best.Policy) {
			return &migrate.MisfitError{Policy: o.Best.Policy, Problem: "lies outside the bounds"}
		}
		return f.upgrader.Upgrade(ctx, s.Model, &o.Best)
	case "compare":
		// A comparison is saved as a sweep's point is.
		onePoint, err := s.Varying(fmt.Sprint("constellation.planes=", s.Model.Constellation.Planes))
		if err != nil {
			return err
		}
		return cmp.Or(f.upgrader.Upgrade(ctx, s.Model, storedOrZero[campaign.Comparison](f)), f.checkSavedSearches(onePoint))
	case "sweep":
		return cmp.Or(f.checkPoints(ctx, *storedOrZero[campaign.SweepResult](f)), f.checkSavedSearches(s))
	case "simulate":
		return f.upgrader.Upgrade(ctx, s.Model, storedOrZero[results.Simulation](f))
	case "validate":
		return f.checkCases(ctx, storedOrZero[paper.Validation](f).Cases)
	case "reproduce":
		if published, err := scenarios.Load("paper"); err != nil || published.Model != s.Model {
			return errors.Join(err, f.misfit("it is not the paper's scenario"))
		}
	}
	return nil
}

func storedOrZero[Document any](f *Folder) *Document {
	if document := new(Document); f.LoadJSON(ResultFile, document) == nil {
		return document
	}
	return new(Document)
}

func (f *Folder) checkSavedSearches(s scenarios.Scenario) error {
	saved := os.DirFS(f.WorkDir())
	names, _ := fs.Glob(saved, "searches/*.json")
	if !slices.ContainsFunc(names, func(name string) bool {
		data, _ := fs.ReadFile(saved, name)
		return json.Valid(data)
	}) {
		return nil
	}
	var options struct{ Verified bool }
	if err := f.Options(&options); err != nil {
		return err
	}
	tally, err := campaign.SweepStatus(s, campaign.Options{Dir: f.WorkDir(), Verified: options.Verified})
	if err == nil && tally.Searched == 0 {
		return f.misfit("none of the saved searches is of this scenario")
	}
	return err
}

// checkPoints solves only the first and the last point again, so that status stays quick.
func (f *Folder) checkPoints(ctx context.Context, s campaign.SweepResult) error {
	if s.Keys == nil {
		return nil
	}
	sameKeys := slices.EqualFunc(s.Keys, f.Scenarios[0].Sweep, func(key string, axis scenarios.Axis) bool { return key == axis.Key })
	offGrid := slices.ContainsFunc(s.Points, func(p campaign.Point) bool {
		return slices.ContainsFunc(f.Scenarios[0].Sweep, func(axis scenarios.Axis) bool { return !slices.Contains(axis.Values, p.Values[axis.Key]) })
	})
	if !sameKeys || offGrid || s.Planned != f.Scenarios[0].Points() {
		return f.misfit("the stored points are not those of its [sweep] table")
	}
	if last := len(s.Points) - 1; last > 1 {
		s.Points = []campaign.Point{s.Points[0], s.Points[last]}
	}
	return f.upgradeSweep(ctx, f.Scenarios[0], &s)
}

// checkCases solves the first stored case of a validation again.
func (f *Folder) checkCases(ctx context.Context, cases []paper.Case) error {
	if len(cases) == 0 {
		names, _ := fs.Glob(os.DirFS(f.Path), "work/case-*.json")
		cases = make([]paper.Case, len(names))
		for i, name := range names {
			_ = f.LoadJSON(name, &cases[i]) // a damaged case has no total
		}
	}
	first := slices.IndexFunc(cases, func(c paper.Case) bool { return c.Model.Total > 0 })
	if first < 0 {
		return nil
	}
	c, s := cases[first], f.Scenarios[0].Model
	s.Satellite.FailureRatePerYear = c.FailureRatePerYear
	if c.Policy.UsesDirect() {
		s.Direct.FixedDelayDays, s.Direct.MeanWaitDays = c.DirectFixedDelayDays, c.DirectMeanWaitDays
	}
	if c.Policy.UsesIndirect() {
		s.Indirect.FixedDelayDays, s.Indirect.MeanWaitDays = c.IndirectFixedDelayDays, c.IndirectMeanWaitDays
	}
	e, err := f.upgrader.Evaluate(ctx, s, c.Policy)
	if err != nil {
		return err
	}
	return cmp.Or(migrate.Fits(c.Policy, "total", c.Model.Total, e.Cost.Total), migrate.Fits(c.Policy, "shortage", c.Model.Shortage, e.Shortage))
}
