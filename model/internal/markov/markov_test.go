package markov

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

func stationaryOf(rows ...[]float64) []float64 {
	d := NewDense(new(Arena), len(rows))
	for i, row := range rows {
		copy(d.Row(i), row)
	}
	law := make([]float64, len(rows))
	d.Stationary(law)
	return law
}

// The first two cases are from QuantEcon's tests of the same algorithm.
func TestStationary(t *testing.T) {
	for _, c := range []struct{ got, want []float64 }{
		{stationaryOf([]float64{0.4, 0.6}, []float64{0.2, 0.8}), []float64{0.25, 0.75}},
		{stationaryOf([]float64{0.5, 0.5}, []float64{0, 1}), []float64{0, 1}},
		{stationaryOf([]float64{1, 0}, []float64{0.5, 0.5}), []float64{1, 0}},
		{stationaryOf([]float64{1, 3e-40}, []float64{1e-40, 1}), []float64{0.25, 0.75}},
		{stationaryOf([]float64{1}), []float64{1}},
	} {
		if !floats.EqualApprox(c.got, c.want, 1e-15) {
			t.Errorf("got %v, want %v", c.got, c.want)
		}
	}
}

func TestStationaryOverHundredsOfOrdersOfMagnitude(t *testing.T) {
	const states, up, down = 60, 1e-12, 0.5
	rows := make([][]float64, states)
	for i := range rows {
		rows[i] = make([]float64, states)
		rows[i][min(i+1, states-1)] += up
		rows[i][max(i-1, 0)] += down
		rows[i][i] += 1 - up - down
	}
	law := stationaryOf(rows...)
	if want := math.Pow(up/down, 10); math.Abs(law[10]/want-1) > 1e-9 {
		t.Errorf("state 10 has %g, want %g", law[10], want)
	}
}

func denseFall(states int, mean func(int) float64) *mat.Dense {
	m := mat.NewDense(states, states, nil)
	m.Set(0, 0, 1)
	for from := 1; from < states; from++ {
		poisson := distuv.Poisson{Lambda: mean(from)}
		for drop := range from {
			m.Set(from, from-drop, poisson.Prob(float64(drop)))
		}
		m.Set(from, 0, poisson.Survival(float64(from-1)))
	}
	return m
}

func TestBandAgainstDenseMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		states, steps, rate := 2+random.IntN(50), random.IntN(300), math.Pow(10, -5+5*random.Float64())
		mean := func(state int) float64 { return rate * float64(min(state, 30)) }
		arena := new(Arena)
		band, dense := NewPoissonFall(arena, states, mean), denseFall(states, mean)
		start := arena.Vector(states)
		for i := range states {
			start[i] = random.Float64()
		}

		want, occupancy := mat.NewVecDense(states, append([]float64(nil), start[:states]...)), make([]float64, states)
		for range steps {
			floats.Add(occupancy, want.RawVector().Data)
			want.MulVec(dense.T(), mat.VecDenseCopyOf(want))
		}
		power, got, flow := band.Power(arena, steps), arena.Vector(states), arena.Vector(states)
		power.Apply(got, start)
		if !floats.EqualApprox(got[:states], want.RawVector().Data, 1e-11) || Sum(got[states:]) != 0 {
			t.Fatalf("%d states, %d steps at %g: got %v, want %v", states, steps, rate, got, want.RawVector().Data)
		}
		power.Crossings(flow, start)
		band.Occupancy(got, flow)
		if !floats.EqualApprox(got[1:states], occupancy[1:], 1e-9) {
			t.Fatalf("occupancy: got %v, want %v", got[1:states], occupancy[1:])
		}
	}
}

func TestPoissonFallWithAHugeMean(t *testing.T) {
	const mean = 900 // exp(-mean) is 0 in floating point
	band := NewPoissonFall(new(Arena), 1500, func(int) float64 { return mean })
	if got, want := band.At(1499, 1499-mean), (distuv.Poisson{Lambda: mean}).Prob(mean); math.Abs(got/want-1) > 1e-9 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestJumps(t *testing.T) {
	arena := new(Arena)
	jumps, law := NewJumps(arena, 7, 3, 2), arena.Vector(7)
	jumps.Set(0, 2, 0.25)
	jumps.Set(0, 1, 0.75)
	jumps.Set(4, 0, 1)
	law[0], law[4] = 0.5, 0.5
	jumps.Apply(law, law)
	if want := []float64{0, 0, 0, 0.375, 0.5, 0, 0.125}; !floats.Equal(law[:7], want) {
		t.Errorf("got %v, want %v", law[:7], want)
	}
}

func TestIterationSolvesWhatPlainStepsCannot(t *testing.T) {
	for name, c := range map[string]struct {
		step func([]float64)
		want float64
	}{
		"slow":      {func(x []float64) { x[0] = 0.9999*x[0] + 0.0003 }, 3},
		"swinging":  {func(x []float64) { x[0] = 5 - 1.5*x[0] }, 2},
		"nonlinear": {func(x []float64) { x[0] = math.Cos(x[0]) }, 0.7390851332151607},
	} {
		x := make([]float64, lanes)
		err := Iteration{Map: c.step, Tolerance: 1e-13, Memory: 4, MaxCalls: 30}.Run(t.Context(), new(Arena), x)
		if err != nil || math.Abs(x[0]-c.want) > 1e-8 {
			t.Errorf("%s: got %v, %v; want %v", name, x[0], err, c.want)
		}
	}
}

func TestIterationSaysWhenItFails(t *testing.T) {
	for _, step := range []func([]float64){func(x []float64) { x[0]++ }, func(x []float64) { x[0] = math.NaN() }} {
		iteration := Iteration{Map: step, Tolerance: 1e-9, Memory: 3, MaxCalls: 100}
		if err := iteration.Run(t.Context(), new(Arena), make([]float64, lanes)); !errors.Is(err, ErrUnsettled) {
			t.Errorf("got %v", err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if err := iteration.Run(ctx, new(Arena), make([]float64, lanes)); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled: got %v", err)
		}
	}
}
