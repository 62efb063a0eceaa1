package results

import (
	"context"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
	"github.com/orbitspare/orbitspare/results/internal/report"
	"github.com/orbitspare/orbitspare/scenarios"
)

// File is one file of a run's folder: its Name, relative to the folder and with
// forward slashes, and its Data.
type File = page.File

// Origin is where a result comes from, as its report tells the reader.
type Origin struct {
	// Scenario.Search.Workers also bounds the figures that are drawn at once.
	Scenario scenarios.Scenario
	// Command repeats the run: the words after the program's name.
	Command []string
	// Version is that of the program that computed the result.
	Version string
}

func (o Origin) files(p page.Page) ([]File, error) {
	p.Run = report.Run(o.Scenario, o.Command, o.Version)
	return p.Files()
}

// study has what a report needs solved of the policy that it leads with.
func (o Origin) study(ctx context.Context, lead render.Lead) (analysis.Study, error) {
	switch {
	case lead.Policy == nil:
		return analysis.Study{}, ctx.Err()
	case lead.Usable():
		return analysis.Of(ctx, o.Scenario.Model, *lead.Policy)
	default:
		return analysis.Laws(ctx, o.Scenario.Model, lead.Policy.Policy)
	}
}

// OptimizeReport draws report.html and figures/ for a search. Like the other
// reports it never searches or simulates, and the same input gives the same
// bytes. It solves the policy shown a few dozen times, for its laws and sensitivity.
func OptimizeReport(ctx context.Context, origin Origin, found campaign.Optimum) ([]File, error) {
	found = found.Answered()
	study, err := origin.study(ctx, render.LeadOfOptimum(found))
	if err != nil {
		return nil, err
	}
	return origin.files(report.Optimize(origin.Scenario.Model, found, study))
}

// CompareReport draws report.html and figures/ for a comparison.
func CompareReport(ctx context.Context, origin Origin, comparison campaign.Comparison) ([]File, error) {
	comparison = comparison.Answered()
	study, err := origin.study(ctx, render.LeadOfComparison(comparison))
	if err != nil {
		return nil, err
	}
	return origin.files(report.Compare(origin.Scenario.Model, comparison, study))
}

// SweepReport draws report.html and figures/ for a sweep.
func SweepReport(_ context.Context, origin Origin, sweep campaign.SweepResult) ([]File, error) {
	return origin.files(report.Sweep(origin.Scenario.Sweep, sweep))
}

// SimulationReport draws report.html and figures/ for a simulation.
func SimulationReport(ctx context.Context, origin Origin, s Simulation) ([]File, error) {
	study, err := analysis.Laws(ctx, origin.Scenario.Model, s.Model.Policy)
	if err != nil {
		return nil, err
	}
	if s.Caveats == nil && s.Model.Caveats == nil { // as the first release stored it
		s.Model.Caveats = model.Caveats(origin.Scenario.Model, s.Model)
	}
	checked, said := optimize.Checked{Simulated: s.Simulated, Verdict: s.Verdict}, campaign.Answer{Caveats: s.caveats(), LeftOut: s.LeftOut, Outlook: s.Outlook}
	return origin.files(report.Simulation(origin.Scenario.Model, s.Model, checked, said, study))
}
