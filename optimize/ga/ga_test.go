package ga_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/optimize/ga"
)

func problemOf(genes []ga.Gene, score func(ga.Genome) ga.Score) ga.Problem {
	return ga.Problem{Genes: genes, Evaluate: func(_ context.Context, g ga.Genome) (ga.Score, error) { return score(g), nil }}
}

func alike(count int, gene ga.Gene) []ga.Gene { return slices.Repeat([]ga.Gene{gene}, count) }

func minimize(t *testing.T, p ga.Problem, s ga.Settings) ga.Result {
	t.Helper()
	result, err := ga.Minimize(t.Context(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func front(t *testing.T, p ga.Problem, s ga.Settings) ga.Result {
	t.Helper()
	result, err := ga.Front(t.Context(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// rastrigin is in hundredths, with its least value 0 at the origin among many local ones.
func rastrigin() ga.Problem {
	return problemOf(alike(4, ga.Gene{Min: -512, Max: 512, Step: 2}), func(g ga.Genome) (s ga.Score) {
		for _, value := range g {
			x := float64(value) / 100
			s.Cost += 10 + x*x - 10*math.Cos(2*math.Pi*x)
		}
		return s
	})
}

func TestRastrigin(t *testing.T) {
	for seed := range uint64(5) {
		result := minimize(t, rastrigin(), ga.Settings{Seed: seed})
		if !slices.Equal(result.Best.Genome, ga.Genome{0, 0, 0, 0}) || result.Stopped != ga.Stagnated {
			t.Errorf("seed %d: %+v, stopped by %s", seed, result.Best, result.Stopped)
		}
	}
}

func TestKnapsackWhateverThePenaltyWeight(t *testing.T) {
	const capacity = 750
	weights := []int{70, 73, 77, 80, 82, 87, 90, 94, 98, 106, 110, 113, 115, 118, 120}
	values := []int{135, 139, 149, 150, 156, 163, 173, 184, 192, 201, 210, 214, 221, 229, 240}
	var most [capacity + 1]int // by dynamic programming
	for i, weight := range weights {
		for room := capacity; room >= weight; room-- {
			most[room] = max(most[room], most[room-weight]+values[i])
		}
	}
	knapsack := problemOf(alike(len(weights), ga.Gene{Max: 1}), func(g ga.Genome) (s ga.Score) {
		load := 0
		for i, taken := range g {
			load, s.Cost = load+int(taken)*weights[i], s.Cost-float64(int(taken)*values[i])
		}
		s.Violation = max(0, float64(load-capacity))
		return s
	})
	if best := minimize(t, knapsack, ga.Settings{PenaltyWeight: 3}).Best; best.Score != (ga.Score{Cost: -float64(most[capacity])}) {
		t.Errorf("got %+v, want a value of %d", best, most[capacity])
	}
	if best := minimize(t, knapsack, ga.Settings{PenaltyWeight: 1e-9}).Best; best.Score.Violation > 0 {
		t.Errorf("with next to no penalty, the infeasible %+v won", best)
	}
}

func TestWorkersChangeNothingAndNoGenomeIsEvaluatedTwice(t *testing.T) {
	var first ga.Result
	for _, workers := range []int{1, 2, 16} {
		var seen sync.Map
		p, plain := rastrigin(), rastrigin()
		p.Starts = []ga.Genome{{100, 100, 100, 100}, {100, 100, 100, 100}}
		p.Evaluate = func(ctx context.Context, g ga.Genome) (ga.Score, error) {
			if _, again := seen.LoadOrStore(fmt.Sprint(g), true); again {
				t.Errorf("%v was evaluated twice", g)
			}
			return plain.Evaluate(ctx, g)
		}
		result := minimize(t, p, ga.Settings{Seed: 3, Workers: workers, Generations: 60})
		if workers == 1 {
			first = result
		} else if diff := cmp.Diff(first, result); diff != "" {
			t.Errorf("%d workers: %s", workers, diff)
		}
	}
}

func distanceTo(target ...int64) func(ga.Genome) ga.Score {
	return func(g ga.Genome) (s ga.Score) {
		for i := range g {
			s.Cost += math.Abs(float64(g[i] - target[i]))
		}
		return s
	}
}

func TestOddSpacesAndPopulations(t *testing.T) {
	for name, c := range map[string]struct {
		genes []ga.Gene
		want  ga.Genome
	}{
		"one value":                   {[]ga.Gene{{Min: 7, Max: 7}}, ga.Genome{7}},
		"one value among others":      {[]ga.Gene{{Min: 7, Max: 7}, {Max: 100_000}}, ga.Genome{7, 4321}},
		"billions":                    {alike(2, ga.Gene{Min: -9e9, Max: 9e9}), ga.Genome{1234567891, -42}},
		"smaller than the population": {alike(2, ga.Gene{Min: 1, Max: 2}), ga.Genome{2, 1}},
		"a step that misses Max":      {[]ga.Gene{{Min: 3, Max: 99_999, Step: 10}}, ga.Genome{99_993}},
	} {
		for _, population := range []int{1, 2, 3, 25} {
			settings := ga.Settings{Population: population, Stagnation: 1000 / population, Restarts: 1, Generations: 1e5}
			if got := minimize(t, problemOf(c.genes, distanceTo(c.want...)), settings).Best.Genome; !slices.Equal(got, c.want) {
				t.Errorf("%s, population %d: got %v", name, population, got)
			}
		}
	}
}

func TestEveryGenomeTies(t *testing.T) {
	result := minimize(t, problemOf(alike(3, ga.Gene{Max: 1000}), func(ga.Genome) ga.Score { return ga.Score{Cost: 1} }), ga.Settings{})
	if result.Stopped != ga.Stagnated || result.Best.Score.Cost != 1 {
		t.Errorf("got %+v", result)
	}
}

func TestNothingFeasibleGivesTheNearest(t *testing.T) {
	p := problemOf(alike(2, ga.Gene{Max: 1000}), func(g ga.Genome) ga.Score {
		return ga.Score{Cost: 0.1 * float64(g[0]), Violation: 1 + distanceTo(600, 3)(g).Cost}
	})
	if best := minimize(t, p, ga.Settings{}).Best; !slices.Equal(best.Genome, ga.Genome{600, 3}) {
		t.Errorf("got %+v", best)
	}
}

func TestFailuresAreCountedAndNeverWin(t *testing.T) {
	errOdd := errors.New("odd")
	var failed atomic.Int64
	p := ga.Problem{Genes: []ga.Gene{{Max: 100_000}}, Evaluate: func(_ context.Context, g ga.Genome) (ga.Score, error) {
		switch {
		case g[0]%2 == 1:
			failed.Add(1)
			return ga.Score{Cost: -1}, errOdd
		case g[0] == 0:
			failed.Add(1)
			return ga.Score{Cost: math.NaN()}, nil
		}
		return ga.Score{Cost: float64(g[0])}, nil
	}}
	result := minimize(t, p, ga.Settings{})
	if result.Best.Genome[0] != 2 || int64(len(result.Failures)) != failed.Load() || !errors.Is(errors.Join(result.Failures...), errOdd) {
		t.Errorf("got %+v with %d failures of %d", result.Best, len(result.Failures), failed.Load())
	}

	p.Evaluate = func(context.Context, ga.Genome) (ga.Score, error) { return ga.Score{}, errOdd }
	for _, result := range []ga.Result{minimize(t, p, ga.Settings{}), front(t, p, ga.Settings{})} {
		if result.Best.Genome != nil || len(result.Failures) != result.Evaluations {
			t.Errorf("all fail, but got %+v", result.Best)
		}
	}
}

func TestSaysWhyItStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	endless := ga.Settings{Generations: math.MaxInt, Stagnation: math.MaxInt}
	cancelled, timed := endless, endless
	cancelled.Progress, timed.TimeLimit = func(float64) { cancel() }, 20*time.Millisecond
	interrupted, err := ga.Minimize(ctx, rastrigin(), cancelled)
	if err != nil || interrupted.Best.Genome == nil {
		t.Errorf("no best so far: %v", err)
	}
	for want, result := range map[ga.Stop]ga.Result{
		ga.Interrupted: interrupted,
		ga.TimeLimit:   minimize(t, rastrigin(), timed),
		ga.Generations: minimize(t, rastrigin(), ga.Settings{Generations: 2}),
		ga.Exhausted:   minimize(t, problemOf(alike(2, ga.Gene{Max: 5}), distanceTo(1, 1)), ga.Settings{}),
	} {
		if result.Stopped != want {
			t.Errorf("stopped by %s, want %s", result.Stopped, want)
		}
	}
}

func TestBadInputIsAnError(t *testing.T) {
	good := rastrigin()
	for name, spoil := range map[string]func(*ga.Problem, *ga.Settings){
		"no genes":    func(p *ga.Problem, _ *ga.Settings) { p.Genes = nil },
		"reversed":    func(p *ga.Problem, _ *ga.Settings) { p.Genes = []ga.Gene{{Min: 2, Max: 1}} },
		"overflowing": func(p *ga.Problem, _ *ga.Settings) { p.Genes = []ga.Gene{{Min: math.MinInt64, Max: math.MaxInt64}} },
		"short start": func(p *ga.Problem, _ *ga.Settings) { p.Starts = []ga.Genome{{1}} },
		"short focus": func(p *ga.Problem, _ *ga.Settings) { p.Focus = p.Genes[:1] },
		"population":  func(_ *ga.Problem, s *ga.Settings) { s.Population = -1 },
		"rate":        func(_ *ga.Problem, s *ga.Settings) { s.MutationRate = math.NaN() },
		"penalty":     func(_ *ga.Problem, s *ga.Settings) { s.PenaltyWeight = -1 },
	} {
		p, s := good, ga.Settings{}
		spoil(&p, &s)
		if _, err := ga.Minimize(t.Context(), p, s); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}

// hypervolume is the area that a front, sorted by cost, dominates up to the corner (limit, limit).
func hypervolume(front []ga.Individual, limit float64) (area float64) {
	ceiling := limit
	for _, member := range front {
		area += (limit - member.Score.Cost) * (ceiling - member.Score.Second)
		ceiling = member.Score.Second
	}
	return area
}

func TestFrontOfThreePoints(t *testing.T) {
	scores := []ga.Score{{Cost: 2, Second: 1}, {Cost: 2, Second: 2}, {Cost: 1, Second: 2}, {Cost: 1, Second: 2}, {Violation: 1}}
	got := front(t, problemOf([]ga.Gene{{Max: 4}}, func(g ga.Genome) ga.Score { return scores[g[0]] }), ga.Settings{}).Front
	if len(got) != 2 || hypervolume(got, 3) != 3 {
		t.Errorf("got %+v", got)
	}
}

// ZDT1's true front, y = 1 - sqrt(x), dominates 120 + 2/3 up to (11, 11).
func TestFrontOfZDT1(t *testing.T) {
	zdt1 := problemOf(alike(30, ga.Gene{Max: 1000}), func(g ga.Genome) ga.Score {
		x, rest := float64(g[0])/1000, 1.0
		for _, value := range g[1:] {
			rest += 9 * float64(value) / 1000 / 29
		}
		return ga.Score{Cost: x, Second: rest * (1 - math.Sqrt(x/rest))}
	})
	result := front(t, zdt1, ga.Settings{Population: 100, Generations: 300})
	if area := hypervolume(result.Front, 11); area < 120.65 || area > 120+2.0/3 {
		t.Errorf("hypervolume %.4f, want nearly 120.6667", area)
	}
}

func TestFrontWithAConstantObjective(t *testing.T) {
	for _, population := range []int{1, 2, 3, 25} {
		p := problemOf([]ga.Gene{{Max: 50_000}}, func(g ga.Genome) ga.Score { return ga.Score{Cost: 5, Second: float64(g[0])} })
		got := front(t, p, ga.Settings{Population: population, Stagnation: 100}).Front
		if len(got) != 1 || got[0].Genome[0] != 0 {
			t.Errorf("population %d: got %+v", population, got)
		}
	}
}

func ExampleMinimize() {
	// The least tin, in mm^2, for a box of at least a litre whose sides are multiples of 5 mm.
	side := ga.Gene{Min: 5, Max: 1000, Step: 5}
	result, err := ga.Minimize(context.Background(), ga.Problem{
		Genes: []ga.Gene{side, side, side},
		Evaluate: func(_ context.Context, g ga.Genome) (ga.Score, error) {
			x, y, z := float64(g[0]), float64(g[1]), float64(g[2])
			return ga.Score{Cost: 2 * (x*y + y*z + z*x), Violation: max(0, 1e6-x*y*z)}, nil
		},
	}, ga.Settings{})
	fmt.Println(result.Best.Genome, result.Stopped, err)
	// Output: [100 100 100] stagnation <nil>
}
