package bench

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/c-bata/goptuna"
	"github.com/c-bata/goptuna/cmaes"

	"github.com/orbitspare/orbitspare/internal/parallel"
	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/ga"
	"github.com/orbitspare/orbitspare/scenarios"
)

var (
	keepBest  = flag.Bool("keep-best", false, "write to "+bestPlansFile+" each policy that beats the best known")
	planFiles = flag.String("plans", "", "a pattern of scenario files for PlanTime and Seeds, in place of the built-in plans")
)

func otherPlans(b *testing.B) []string {
	b.Helper()
	files, err := filepath.Glob(*planFiles)
	if must(b, err); len(files) == 0 {
		return []string{"navigation", "generation", "ageing-fleet"}
	}
	return files
}

const (
	bestPlansFile = "testdata/plans/best.csv"
	// tunedPlans is the number of the pool's first plans, on which the search was tuned.
	tunedPlans = 16
	// judgeEvents is the size of the simulation that judges a policy, on streams that no search has met.
	judgeEvents, judgeSeed = 6_000_000, 0x6a75646765
	// The search counts eventOperations for an event, and planEventWeight times that in a plan.
	eventOperations, planEventWeight = 200, 2.5
)

// missionSearcher gives a policy, or none, for about so many simulated events, and the events that it took.
type missionSearcher func(ctx context.Context, s scenarios.Scenario, events int64) (*model.Policy, int64)

func wholeSearch(ctx context.Context, s scenarios.Scenario, _ int64) (*model.Policy, int64) {
	s.Search.Workers, s.Search.NoPareto = 1, true
	found, err := optimize.Search(ctx, s.Problem(), s.Search)
	if err != nil {
		return nil, 0
	}
	events := found.Operations / eventOperations
	if s.Model.IsPlan() {
		events = int64(float64(events) / planEventWeight)
	}
	if held, err := optimize.Recommend(ctx, s.Problem(), s.Search, found); err == nil && held.Best != nil {
		return &held.Best.Policy, events
	}
	return nil, events
}

func longSearch(ctx context.Context, s scenarios.Scenario, _ int64) (*model.Policy, int64) {
	s.Search.Seed, s.Search.Population, s.Search.Restarts = 101, 40, 6
	return wholeSearch(ctx, s, 0)
}

// localAlone repeats the search with a single generation, which leaves its first guesses, its local search and its race.
func localAlone(ctx context.Context, s scenarios.Scenario, events int64) (best *model.Policy, spent int64) {
	least := math.Inf(1)
	for s.Search.Generations = 1; spent < events; s.Search.Seed += 1000 {
		p, took := wholeSearch(ctx, s, 0)
		if spent += max(1, took); p != nil {
			if e, holds := judge(ctx, s.Model, *p, 1, 1_000_000); holds && e.PresentMUSD < least {
				best, least = p, e.PresentMUSD
			}
		}
	}
	return best, spent
}

// judge reports whether a policy's means keep its limits.
func judge(ctx context.Context, s model.Scenario, p model.Policy, seed uint64, events int64) (model.Evaluation, bool) {
	e, _, err := simulate.Evaluate(ctx, s, p, simulate.Settings{Seed: seed, Precision: 1e-9, MaxEvents: events, MeansOnly: true, Workers: 1})
	return e, err == nil && e.Feasible
}

// blackBox is a mission as a peer sees it: genes in the default bounds, a switch for each channel, and
// a penalized cost on common random numbers. The last fifth of the work picks among the best that it met.
type blackBox struct {
	scenario model.Scenario
	genes    []ga.Gene
	runs     int
	left     int64
	stop     context.CancelFunc
	scores   map[model.Policy]float64
}

var channels = []variable.Channel{variable.Direct, variable.Indirect, variable.Planned}

// perUnit is the steps of a gene in one unit of its variable.
func perUnit(row variable.Row) float64 {
	if row.Gridded && row.Optional {
		return 50
	}
	return 1
}

func peer(search func(ctx context.Context, b *blackBox, seed uint64)) missionSearcher {
	return func(ctx context.Context, s scenarios.Scenario, events int64) (*model.Policy, int64) {
		searching, stop := context.WithCancel(ctx)
		defer stop()
		b, box := &blackBox{scenario: s.Model, left: events * 4 / 5, stop: stop, scores: map[model.Policy]float64{}}, variable.BoxOf(s.Bounds)
		for v, row := range variable.Rows {
			b.genes = append(b.genes, ga.Gene{Min: int64(box.Low[v] * perUnit(row)), Max: int64(box.High[v] * perUnit(row))})
		}
		b.genes = append(b.genes, slices.Repeat([]ga.Gene{{Max: 1}}, len(channels))...)
		c := s.Model.Constellation
		b.runs = max(4, 30_000/(100+4*c.Planes*c.SatsPerPlane))
		search(searching, b, s.Search.Seed)

		var policies []model.Policy
		for p := range b.scores {
			policies = append(policies, p)
		}
		slices.SortFunc(policies, func(p, q model.Policy) int {
			return cmp.Or(cmp.Compare(b.scores[p], b.scores[q]), cmp.Compare(p.String(), q.String()))
		})
		// The best of thousands is the luckiest, so those that are tried again lie ever farther down the list.
		const finalists = 20
		var best *model.Policy
		least := math.Inf(1)
		for i, place := 0, 0; i < finalists && place < len(policies); i, place = i+1, place+1+place/2 {
			if e, holds := judge(ctx, s.Model, policies[place], 2, events/5/finalists); holds && e.PresentMUSD < least {
				best, least = &policies[place], e.PresentMUSD
			}
		}
		return best, events
	}
}

func (b *blackBox) policy(g ga.Genome) model.Policy {
	var values variable.Values
	for v, row := range variable.Rows {
		if c := slices.Index(channels, row.Channel); c < 0 || g[int(variable.Count)+c] == 1 && b.scenario.Offers(model.Strategy(row.Channel)) {
			values[v] = float64(g[v]) / perUnit(row)
		}
	}
	p := quantity.PolicyOf(values)
	p.Planned.Heavy = p.UsesPlanned() && b.scenario.Offers(model.Indirect) && (p.Planned.Heavy || !b.scenario.Offers(model.Direct))
	// Satellites that fall due at once would take all the work.
	if p.DueYears < 0.2/b.scenario.Satellite.EquivalentRatePerYear() {
		p.DueYears = 0
	}
	return p
}

func (b *blackBox) score(g ga.Genome) float64 {
	// Even a policy that is known or invalid takes a peer about as long as leastEvents.
	const invalid, leastEvents = 1e3, 2_000
	p := b.policy(g)
	b.left -= leastEvents
	if _, known := b.scores[p]; !known {
		e, r, err := simulate.Evaluate(context.Background(), b.scenario, p, simulate.Settings{Seed: 1, Runs: b.runs, MeansOnly: true, Workers: 1})
		b.scores[p], b.left = invalid, b.left-r.Events
		if err == nil {
			// The floor keeps a policy that orders nothing from winning.
			c := b.scenario.Constellation
			b.scores[p] = math.Log(e.PresentMUSD + 0.1*float64(c.Planes*c.SatsPerPlane)*b.scenario.Satellite.BuildCostMUSD)
			for _, c := range e.Constraints {
				b.scores[p] += math.Log(max(1, quantity.Use(c)))
			}
		}
	}
	if b.left < 0 {
		b.stop()
	}
	return b.scores[p]
}

func engineAlone(ctx context.Context, b *blackBox, seed uint64) {
	_, _ = ga.Minimize(ctx, ga.Problem{ // its input is valid
		Genes:    b.genes,
		Evaluate: func(_ context.Context, g ga.Genome) (ga.Score, error) { return ga.Score{Cost: b.score(g)}, nil },
	}, ga.Settings{Seed: seed, Workers: 1, Population: 48, MutationRate: 0.2, Stagnation: 10, Restarts: math.MaxInt32, Generations: math.MaxInt32})
}

func missionCMAES(ctx context.Context, b *blackBox, seed uint64) {
	const trials = 500 // its time for a trial grows with the trials so far
	for restart := int64(seed) * 1000; ctx.Err() == nil; restart++ {
		study, err := goptuna.CreateStudy("bench", goptuna.StudyOptionLogger(&goptuna.StdLogger{}),
			goptuna.StudyOptionSampler(goptuna.NewRandomSampler(goptuna.RandomSamplerOptionSeed(restart))),
			goptuna.StudyOptionRelativeSampler(cmaes.NewSampler(cmaes.SamplerOptionSeed(restart))))
		if err != nil {
			return
		}
		study.WithContext(ctx)
		_ = study.Optimize(func(trial goptuna.Trial) (float64, error) { // it ends on the context
			g := make(ga.Genome, len(b.genes))
			for i, gene := range b.genes {
				share, err := trial.SuggestFloat(fmt.Sprint(i), 0, 1)
				if err != nil {
					return 0, err
				}
				g[i] = min(gene.Max, gene.Min+int64(share*float64(gene.Max-gene.Min+1)))
			}
			return b.score(g), nil
		}, trials)
	}
}

// missionPool is some scenarios, each with the best policy known.
type missionPool struct {
	files  []string
	mutex  sync.Mutex
	best   map[string]string
	events map[string]int64
}

func openPool(b *testing.B, files []string) *missionPool {
	b.Helper()
	pool := &missionPool{files: files, best: map[string]string{}, events: map[string]int64{}}
	data, err := os.ReadFile(bestPlansFile)
	must(b, err)
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	must(b, err)
	for _, row := range rows[1:] {
		pool.best[row[0]] = row[1]
	}
	return pool
}

func (pool *missionPool) save(b *testing.B) {
	b.Helper()
	var rows []string
	for name, policy := range pool.best {
		rows = append(rows, fmt.Sprintf("%s,%q\n", name, policy))
	}
	slices.Sort(rows)
	must(b, os.WriteFile(bestPlansFile, []byte("scenario,policy\n"+strings.Join(rows, "")), 0o666))
}

// score runs a searcher on each scenario. One that is given work gets what the whole search took.
func (pool *missionPool) score(b *testing.B, search missionSearcher, isWhole bool) {
	b.Helper()
	ctx, excesses, lines := b.Context(), make([]float64, len(pool.files)), make([]string, len(pool.files))
	parallel.For(ctx, 0, len(pool.files), func(i int) {
		name := strings.TrimSuffix(filepath.Base(pool.files[i]), ".toml")
		s, err := scenarios.Load(pool.files[i])
		if excesses[i] = math.Inf(1); err != nil {
			b.Error(err)
			return
		}
		pool.mutex.Lock()
		events, known := cmp.Or(pool.events[name], 100_000_000), pool.best[name]
		pool.mutex.Unlock()
		p, spent := search(ctx, s, events)
		var got model.Evaluation
		if p != nil {
			var holds bool
			if got, holds = judge(ctx, s.Model, *p, judgeSeed, judgeEvents); holds {
				excesses[i] = math.Inf(-1)
			}
		}
		if best, err := scenarios.ParsePolicy(known); err == nil && math.IsInf(excesses[i], -1) {
			e, _ := judge(ctx, s.Model, best, judgeSeed, judgeEvents)
			excesses[i] = got.PresentMUSD/e.PresentMUSD - 1
		}
		lines[i] = fmt.Sprintf("%s: %+.2f %% at %.5g M$ for %d M events: %v", name, 100*excesses[i], got.Objective(), spent/1e6, p)
		pool.mutex.Lock()
		defer pool.mutex.Unlock()
		if isWhole {
			pool.events[name] = spent
		}
		if excesses[i] < 0 && *keepBest {
			pool.best[name] = p.String()
		}
	})
	fmt.Println(strings.Join(lines, "\n")) // a benchmark's log is cut at ten lines
	if *keepBest {
		pool.save(b)
	}
	slices.Sort(excesses)
	within := func(share float64) float64 {
		count, _ := slices.BinarySearch(excesses, share)
		return float64(count)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(within(0.003), "within-0.3%")
	b.ReportMetric(within(0.01), "within-1%")
	b.ReportMetric(within(math.MaxFloat64), "hold")
	b.ReportMetric(100*excesses[len(excesses)/2], "%-median")
}

func (pool *missionPool) compareSearchers(b *testing.B) {
	b.Helper()
	b.Run("whole", func(b *testing.B) { pool.score(b, wholeSearch, true) })
	b.Run("local-alone", func(b *testing.B) { pool.score(b, localAlone, false) })
	b.Run("engine-alone", func(b *testing.B) { pool.score(b, peer(engineAlone), false) })
	b.Run("cma-es", func(b *testing.B) { pool.score(b, peer(missionCMAES), false) })
	if *keepBest {
		b.Run("long", func(b *testing.B) { pool.score(b, longSearch, false) })
	}
}

// BenchmarkPlans scores the search and its peers, at equal simulated work, against the best known policies of made-up plans.
func BenchmarkPlans(b *testing.B) {
	files, err := filepath.Glob("testdata/plans/*.toml")
	must(b, err)
	b.Run("tuned", func(b *testing.B) { openPool(b, files[:tunedPlans]).compareSearchers(b) })
	b.Run("held-out", func(b *testing.B) { openPool(b, files[tunedPlans:]).compareSearchers(b) })
}

// BenchmarkMissionPeers does the same for missions that do not plan ahead.
func BenchmarkMissionPeers(b *testing.B) {
	files, err := filepath.Glob("testdata/missions/*.toml")
	must(b, err)
	openPool(b, append(files, "iridium", "rideshare")).compareSearchers(b)
}

// BenchmarkSeeds reports the dearest over the cheapest recommendation of five seeds, all judged on the same fresh streams.
func BenchmarkSeeds(b *testing.B) {
	missions, err := filepath.Glob("testdata/missions/*.toml")
	must(b, err)
	files := append(otherPlans(b), missions...)
	const seedCount = 5
	found := make([]model.Evaluation, seedCount*len(files))
	parallel.For(b.Context(), 0, len(found), func(i int) {
		s, err := scenarios.Load(files[i/seedCount], fmt.Sprint("search.seed=", 1+i%seedCount))
		if err != nil {
			b.Error(err)
		} else if p, _ := wholeSearch(b.Context(), s, 0); p == nil {
			b.Errorf("%s has no recommendation", s.Name)
		} else {
			found[i], _ = judge(b.Context(), s.Model, *p, judgeSeed, judgeEvents)
		}
	})
	b.ReportMetric(0, "ns/op")
	for i, file := range files {
		five := found[i*seedCount:][:seedCount]
		slices.SortFunc(five, func(p, q model.Evaluation) int { return cmp.Compare(p.Objective(), q.Objective()) })
		for _, e := range five {
			fmt.Printf("%s: %.6g M$, within its limits %t: %v\n", filepath.Base(file), e.Objective(), e.Feasible, e.Policy)
		}
		b.ReportMetric(100*(five[seedCount-1].Objective()/five[0].Objective()-1), "%-"+filepath.Base(file))
	}
}

// BenchmarkPlanScaling times a plan's search on two workers, and at ten times its size, against the plan as it is on one.
func BenchmarkPlanScaling(b *testing.B) {
	timed := func(workers int, sets ...string) float64 {
		s, err := scenarios.Load("generation", sets...)
		must(b, err)
		s.Search.Workers = workers
		began := time.Now()
		_, err = optimize.Search(b.Context(), s.Problem(), s.Search)
		must(b, err)
		return time.Since(began).Seconds()
	}
	one, two := timed(1), timed(2)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(one/two, "x-on-two-workers")
	b.ReportMetric(timed(2, "constellation.planes=80", "direct.every_days=6")/two, "x-for-planes")
	b.ReportMetric(timed(2, "mission.years=100")/two, "x-for-years")
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "MB")
}
