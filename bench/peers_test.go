package bench

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/c-bata/goptuna"
	"github.com/c-bata/goptuna/cmaes"
	"github.com/c-bata/goptuna/tpe"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/scenarios"
)

const (
	seeds = 20
	// onTarget is how far over the best known cost still counts as finding it.
	onTarget = 1.0001
	// budget is the evaluations that every searcher gets.
	budget = 2000
)

// race is one searcher's try at one problem. Like our search, a peer
// is not charged for a policy that it has asked about before.
type race struct {
	row   reference.Row
	genes []ga.Gene
	stop  context.CancelFunc

	mutex sync.Mutex
	seen  map[model.Policy]float64
	// reachedAt is the number of evaluations at which the target was met, or 0.
	reachedAt int
	// operationsLeft, if set, takes the place of the budget. Cheapest is then the least feasible cost met.
	operationsLeft, cheapest float64
}

// Load and Store make a race the cache of our own search, which counts its solves the same way.
func (r *race) Load(model.Policy) (model.Solution, bool) { return model.Solution{}, false }

func (r *race) Store(p model.Policy, solution model.Solution) {
	e := model.Price(r.row.Scenario, p, solution)
	score := math.Log(e.Cost.Total)
	for _, c := range e.Constraints {
		score += max(0, c.Value/c.Limit-1)
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.seen[p] = score
	if r.operationsLeft != 0 {
		if e.Feasible {
			r.cheapest = min(r.cheapest, e.Cost.Total)
		}
		if r.operationsLeft -= solution.Operations; r.operationsLeft <= 0 {
			r.stop()
		}
		return
	}
	if r.reachedAt == 0 && len(r.seen) <= budget && e.Feasible && e.Cost.Total <= onTarget*r.row.Cost.Total {
		r.reachedAt = len(r.seen)
	}
	if r.reachedAt > 0 || len(r.seen) >= budget {
		r.stop()
	}
}

// score is the penalized cost that our search minimizes.
func (r *race) score(g ga.Genome) float64 {
	p := model.Policy{
		Indirect: model.Reorder{ReorderPoint: int(g[0]), OrderSize: int(g[1])},
		Parking:  model.Parking{ReorderPoint: int(g[2]), OrderSize: int(g[3]), Orbits: int(g[4]), AltitudeKm: float64(g[5])},
	}
	if len(g) > 6 {
		p.Direct = model.Reorder{ReorderPoint: int(g[6]), OrderSize: int(g[7])}
	}
	if _, seen := r.seen[p]; !seen {
		solution, err := model.Solve(context.Background(), r.row.Scenario, p)
		if err != nil {
			return 1e6
		}
		r.Store(p, solution)
	}
	return r.seen[p]
}

type searcher func(ctx context.Context, r *race, seed int) error

func ourSearch(ctx context.Context, r *race, seed int) error {
	problem := optimize.Problem{Scenario: r.row.Scenario, Bounds: optimize.DefaultBounds(reference.Baseline()), Strategy: model.Indirect}
	_, err := optimize.Search(ctx, problem, optimize.Settings{Seed: uint64(seed), Workers: 1, NoPareto: true, Cache: r})
	return err
}

func plainEngine(ctx context.Context, r *race, seed int) error {
	_, err := ga.Minimize(ctx, ga.Problem{
		Genes:    r.genes,
		Evaluate: func(_ context.Context, g ga.Genome) (ga.Score, error) { return ga.Score{Cost: r.score(g)}, nil },
	}, ga.Settings{Seed: uint64(seed), Workers: 1, Population: 24, MutationRate: 0.2, Restarts: budget})
	return err
}

func randomSearch(ctx context.Context, r *race, seed int) error {
	random, g := rand.New(rand.NewPCG(uint64(seed), 0)), make(ga.Genome, len(r.genes))
	for ctx.Err() == nil {
		for i, gene := range r.genes {
			g[i] = gene.Min + random.Int64N(gene.Max-gene.Min+1)
		}
		r.score(g)
	}
	return nil
}

// studies runs goptuna afresh every so many trials. Its time for a trial grows
// with the trials so far, and once it has converged it only repeats itself.
func studies(trials int, sampler func(seed int64) goptuna.StudyOption) searcher {
	return func(ctx context.Context, r *race, seed int) error {
		for restart := int64(0); ctx.Err() == nil; restart++ {
			seed := 1000*int64(seed) + restart
			study, err := goptuna.CreateStudy("bench", goptuna.StudyOptionLogger(&goptuna.StdLogger{}),
				goptuna.StudyOptionSampler(goptuna.NewRandomSampler(goptuna.RandomSamplerOptionSeed(seed))), sampler(seed))
			if err != nil {
				return err
			}
			study.WithContext(ctx)
			err = study.Optimize(func(trial goptuna.Trial) (float64, error) {
				g := make(ga.Genome, len(r.genes))
				for i, gene := range r.genes {
					// CMA-ES starts with one step size for all, so every variable gets the same range.
					share, err := trial.SuggestFloat(fmt.Sprint(i), 0, 1)
					if err != nil {
						return 0, err
					}
					g[i] = min(gene.Max, gene.Min+int64(share*float64(gene.Max-gene.Min+1)))
				}
				return r.score(g), nil
			}, trials)
			if err != nil && ctx.Err() == nil {
				return err
			}
		}
		return nil
	}
}

var cmaES = studies(700, func(seed int64) goptuna.StudyOption {
	return goptuna.StudyOptionRelativeSampler(cmaes.NewSampler(cmaes.SamplerOptionSeed(seed)))
})

// BenchmarkPeers races the searchers to the best known indirect policy, with
// the seeds shared out over the reference's three failure rates. Evaluations to
// target are those of all runs, over the number of runs that reached it.
func BenchmarkPeers(b *testing.B) {
	searchers := []struct {
		name string
		run  searcher
	}{
		{"orbitspare", ourSearch},
		{"plain-engine", plainEngine},
		{"cma-es", cmaES},
		{"tpe", studies(300, func(seed int64) goptuna.StudyOption {
			return goptuna.StudyOptionSampler(tpe.NewSampler(tpe.SamplerOptionSeed(seed)))
		})},
		{"random", randomSearch},
	}
	optima := reference.Optima(b)
	rows := []reference.Row{optima[1], optima[7], optima[10]}
	genes := []ga.Gene{{Min: 30, Max: 45}, {Min: 1, Max: 10}, {Min: 0, Max: 10}, {Min: 1, Max: 40}, {Min: 1, Max: 10}, {Min: 500, Max: 1100}}
	for _, s := range searchers {
		b.Run(s.name, func(b *testing.B) {
			races, errs := make([]*race, seeds), make([]error, seeds)
			parallel.For(b.Context(), 0, seeds, func(seed int) {
				ctx, stop := context.WithCancel(b.Context())
				defer stop()
				races[seed] = &race{row: rows[seed%len(rows)], genes: genes, stop: stop, seen: map[model.Policy]float64{}}
				errs[seed] = s.run(ctx, races[seed], seed)
			})
			var reached, spent float64
			for seed, r := range races {
				must(b, errs[seed])
				if r.reachedAt > 0 {
					reached, spent = reached+1, spent+float64(r.reachedAt)
				} else {
					spent += budget
				}
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(reached, "of-20-on-target")
			b.ReportMetric(spent/reached, "evaluations-to-target")
		})
	}
}

// BenchmarkEqualWork is what each searcher's best costs over the best known, in percent, on every other held-out
// scenario of the pool. The peers search the hybrids, which hold the pure policies, for the whole search's operations.
func BenchmarkEqualWork(b *testing.B) {
	pool, excess := readKnown(b), map[string][]float64{}
	for number := 1; number <= 32; number += 2 {
		file := filepath.Join(poolDir, fmt.Sprintf("held-out-%02d.toml", number))
		scenario, err := scenarios.Load(file)
		must(b, err)
		note := func(name string, cost float64) { excess[name] = append(excess[name], 100*(cost/pool[file].overall-1)) }
		whole := search(b, scenario.Problem(), optimize.Settings{NoPareto: true})
		note("whole", feasibleCost(whole.Best))
		note("local-alone", feasibleCost(search(b, scenario.Problem(), optimize.Settings{NoPareto: true, Population: 1, Generations: 1, Stagnation: 1}).Best))

		var genes []ga.Gene
		box := whole.Bounds
		km := optimize.Range[int]{Min: int(box.ParkingAltitudeKm.Min), Max: int(box.ParkingAltitudeKm.Max)}
		for _, r := range []optimize.Range[int]{
			box.IndirectReorderPoint, box.IndirectOrderSize, box.ParkingReorderPoint, box.ParkingOrderSize, box.ParkingOrbits, km, box.DirectReorderPoint, box.DirectOrderSize,
		} {
			genes = append(genes, ga.Gene{Min: int64(r.Min), Max: int64(r.Max)})
		}
		for name, peer := range map[string]searcher{"genetic-alone": plainEngine, "cma-es": cmaES} {
			ctx, stop := context.WithCancel(b.Context())
			r := &race{
				row: reference.Row{Scenario: scenario.Model}, genes: genes, stop: stop, seen: map[model.Policy]float64{},
				operationsLeft: float64(whole.Operations), cheapest: math.Inf(1),
			}
			must(b, peer(ctx, r, number))
			note(name, r.cheapest)
		}
	}
	b.ReportMetric(0, "ns/op")
	for name, percents := range excess {
		b.ReportMetric(float64(len(percents))-countOver(slices.DeleteFunc(slices.Clone(percents), func(p float64) bool { return p < 0 }), 0.01), name+"-of-16-on-target")
		b.ReportMetric(median(percents), name+"-median-%")
		b.ReportMetric(slices.Max(percents), name+"-worst-%")
	}
}
