package model_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/internal/reference"
	"github.com/orbitspare/orbitspare/model"
)

// One satellite with no spare alternates between a life and a lead time.
func TestLoneSatelliteClosedForm(t *testing.T) {
	s := reference.Baseline()
	s.Constellation.SatsPerPlane, s.Satellite.FailureRatePerYear, s.Solver.StepDays = 1, 5, 0.01
	const lifeDays, leadDays = 365.0 / 5, 20
	e := evaluate(t, s, model.Fast, directPolicy(0, 1))
	if want := leadDays / (lifeDays + leadDays); math.Abs(e.Shortage/want-1) > 1e-4 {
		t.Errorf("shortage %g, want %g", e.Shortage, want)
	}
	if want := 40 * 365 / (lifeDays + leadDays); math.Abs(e.DirectLaunchesPerYear/want-1) > 1e-4 {
		t.Errorf("%g launches a year, want %g", e.DirectLaunchesPerYear, want)
	}
}

// When failures are very rare every order comes in time, and stocks are even over their cycles.
func TestRareFailuresClosedForm(t *testing.T) {
	s := reference.Baseline()
	s.Satellite.FailureRatePerYear = 1e-6
	hybrid := indirectPolicy(41, 4, 2, 9, 3, 700)
	hybrid.Direct = model.Reorder{ReorderPoint: 38, OrderSize: 2}
	for _, method := range []model.Method{model.Fast, model.Full, model.Approx} {
		if e := evaluate(t, s, method, hybrid); math.Abs(e.PlaneMean-43.5) > 1e-4 || math.Abs(e.ParkingMean-7) > 1e-3 {
			t.Errorf("%s: means %g and %g, want 43.5 and 7", method, e.PlaneMean, e.ParkingMean)
		}
	}
}

func TestUnusedParkingOrbitIsEvenlyStocked(t *testing.T) {
	p := indirectPolicy(5, 1, 2, 10, 1, 600)
	p.Direct = model.Reorder{ReorderPoint: 42, OrderSize: 2}
	for _, method := range []model.Method{model.Fast, model.Full} {
		if e := evaluate(t, reference.Baseline(), method, p); math.Abs(e.ParkingMean-7.5) > 1e-8 {
			t.Errorf("%s: parking mean %g, want 7.5", method, e.ParkingMean)
		}
	}
}

func TestBadInputNamesItsKey(t *testing.T) {
	indirect := indirectPolicy(40, 3, 3, 29, 1, 694)
	for key, spoil := range map[string]func(*model.Scenario, *model.Policy){
		"constellation.inclination_deg":   func(s *model.Scenario, _ *model.Policy) { s.Constellation.InclinationDeg = 90 },
		"constellation.planes":            func(s *model.Scenario, _ *model.Policy) { s.Constellation.Planes = 0 },
		"satellite.failure_rate_per_year": func(s *model.Scenario, _ *model.Policy) { s.Satellite.FailureRatePerYear = 0 },
		"satellite.mass_kg":               func(s *model.Scenario, _ *model.Policy) { s.Satellite.MassKg = math.NaN() },
		"indirect.launch_cost_musd":       func(s *model.Scenario, _ *model.Policy) { s.Indirect.LaunchCostMUSD = math.Inf(1) },
		"model.method":                    func(s *model.Scenario, _ *model.Policy) { s.Solver.Method = "" },
		"model.step_days":                 func(s *model.Scenario, _ *model.Policy) { s.Constellation.InclinationDeg = 89.9999 },
		"q_i":                             func(s *model.Scenario, _ *model.Policy) { s.Indirect = model.Launcher{} },
		"h_p_km":                          func(_ *model.Scenario, p *model.Policy) { p.Parking.AltitudeKm = 1200 },
		"q_p":                             func(_ *model.Scenario, p *model.Policy) { p.Parking.OrderSize = math.MaxInt },
		"q_d":                             func(_ *model.Scenario, p *model.Policy) { *p = model.Policy{} },
		"policy":                          func(_ *model.Scenario, p *model.Policy) { p.Indirect.OrderSize = 5000 },
	} {
		s, p := reference.Baseline(), indirect
		spoil(&s, &p)
		_, err := model.Evaluate(t.Context(), s, p)
		if input, ok := errors.AsType[*model.InputError](err); !ok || input.Key != key || input.Cure == "" {
			t.Errorf("%s: got %v", key, err)
		}
	}
}

// With no wait and an order always out, launches lock to a phase of the contact
// period, and the chain all but splits in two.
func TestNoConvergenceIsAnErrorThatNamesThePolicy(t *testing.T) {
	s := reference.Baseline()
	s.Constellation = model.Constellation{Planes: 1, SatsPerPlane: 45, AltitudeKm: 1200, InclinationDeg: 70}
	s.Satellite.FailureRatePerYear, s.Solver.Timing, s.Solver.StepDays = 5, model.Paper, 5
	s.Direct.FixedDelayDays, s.Direct.MeanWaitDays, s.Indirect.FixedDelayDays, s.Indirect.MeanWaitDays = 33, 0, 10, 0.7
	p := indirectPolicy(43, 1, 0, 22, 6, 499.2)
	p.Direct = model.Reorder{ReorderPoint: 44, OrderSize: 5}
	if _, err := model.Evaluate(t.Context(), s, p); !errors.Is(err, model.ErrNoConvergence) || !strings.Contains(err.Error(), p.String()) {
		t.Errorf("got %v", err)
	}
}

func TestEndedContextStopsASolve(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := model.Solve(ctx, reference.Baseline(), reference.Optima(t)[5].Policy); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestPricesDoNotEnterASolve(t *testing.T) {
	s, p := reference.Baseline(), reference.Optima(t)[5].Policy
	solution, err := model.Solve(t.Context(), s, p)
	if err != nil {
		t.Fatal(err)
	}
	repriced := s
	repriced.DirectDiscount, repriced.Satellite.MassKg, repriced.Limits.Shortage = 0, 90, 0.1
	want := evaluate(t, repriced, model.Fast, p)
	want.Laws = nil
	if diff := cmp.Diff(want, model.Price(repriced, p, solution)); diff != "" || repriced.Dynamics() != s.Dynamics() {
		t.Errorf("repricing differs from solving again: %s", diff)
	}
	repriced.Indirect.MeanWaitDays++
	if repriced.Dynamics() == s.Dynamics() {
		t.Error("a lead time is not part of the dynamics")
	}
}

func TestPolicyJSON(t *testing.T) {
	for want, p := range map[string]model.Policy{
		`{"r_d":0,"q_d":2}`: directPolicy(0, 2),
		`{"r_i":40,"q_i":4,"r_p":0,"q_p":23,"n_p":1,"h_p_km":737.5}`: indirectPolicy(40, 4, 0, 23, 1, 737.5),
	} {
		var back model.Policy
		got, err := json.Marshal(p)
		if err != nil || string(got) != want || json.Unmarshal(got, &back) != nil || back != p {
			t.Errorf("got %s (%v) and back %v, want %s", got, err, back, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	good := indirectPolicy(40, 3, 3, 29, 1, 694)
	for want, strain := range map[string]func(*model.Scenario){
		"":          func(*model.Scenario) {},
		"starved":   func(s *model.Scenario) { s.Satellite.FailureRatePerYear = 0.5 },
		"coarse":    func(s *model.Scenario) { s.Solver.StepDays = 60 },
		"more fuel": func(s *model.Scenario) { s.Transfer.ExhaustVelocityKmPerS = 0.2 },
	} {
		s := reference.Baseline()
		strain(&s)
		got := strings.Join(model.Warnings(s, evaluate(t, s, model.Fast, good)), "\n")
		if !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("want a warning with %q, got %q", want, got)
		}
	}
}

// The set-up of a solve allocates a few headers. Its loops must add none, however long they run.
func TestHotLoopsAllocateNothing(t *testing.T) {
	for _, row := range reference.Optima(t)[3:6] {
		row.Scenario.Solver.StepDays = 0.1
		if count := testing.AllocsPerRun(20, func() { _, _ = model.Solve(t.Context(), row.Scenario, row.Policy) }); count > 40 {
			t.Errorf("%v: %g allocations", row.Policy, count)
		}
	}
}
