package paper

import (
	"context"
	"fmt"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

const (
	// keptCaseEvents is the work spent on simulating a case. One that is
	// screened out is expected to be far off, which takes less to see.
	keptCaseEvents    = 30_000_000
	starvedCaseEvents = 3_000_000
	// casePrecision is out of reach, since the shortage is not the only figure that is compared.
	casePrecision = 1e-9
	// rarelyIndirectLead is the paper's rule: past it, r_d - r_i leaves the parking orbits all but idle.
	rarelyIndirectLead = 4
)

// Status is what became of a case.
type Status string

// The statuses.
const (
	Kept Status = "kept"
	// RarelyIndirect is kept, but not for the parking figures: r_d > r_i + 4.
	RarelyIndirect Status = "kept for the plane only"
	// Starved is screened out: the model's stock-out is 1 / (r_p + q_p + 1) or more.
	Starved Status = "screened out"
	Failed  Status = "failed"
)

// Case is one point of the hypercube.
type Case struct {
	// Number counts from 1.
	Number                 int          `json:"case"`
	FailureRatePerYear     float64      `json:"failure_rate_per_year"`
	DirectFixedDelayDays   float64      `json:"direct_fixed_delay_days"`
	DirectMeanWaitDays     float64      `json:"direct_mean_wait_days"`
	IndirectFixedDelayDays float64      `json:"indirect_fixed_delay_days"`
	IndirectMeanWaitDays   float64      `json:"indirect_mean_wait_days"`
	Policy                 model.Policy `json:"policy"`

	Status Status `json:"status"`
	// Reason says why the status is not [Kept].
	Reason string `json:"reason,omitempty"`

	// Model is by the scenario's method and timing.
	Model     Figures[float64]           `json:"model"`
	Simulated Figures[simulate.Estimate] `json:"simulated"`
	Years     float64                    `json:"years"`
	// Continuous is the model under continuous timing, if the scenario has another.
	Continuous *Figures[float64] `json:"continuous,omitempty"`
	// Full and Approx are set on the cases that pass the screening, unless
	// MethodFailure says why not.
	Full          *Figures[float64] `json:"full,omitempty"`
	Approx        *Figures[float64] `json:"approx,omitempty"`
	MethodFailure string            `json:"method_failure,omitempty"`
	// ParkingChains is the Euclidean distance between the laws of the
	// event-based and the stepped parking chain, under paper timing.
	ParkingChains *float64 `json:"parking_chains,omitempty"`
}

// Figures are the results that a validation compares.
type Figures[T any] struct {
	PlaneMean   T `json:"plane_mean"`
	ParkingMean T `json:"parking_mean"`
	Shortage    T `json:"shortage"`
	Stockout    T `json:"stockout"`
	Total       T `json:"total"`
}

// listed is in the order of comparedFigures.
func listed[T any](f Figures[T]) []T {
	return []T{f.PlaneMean, f.ParkingMean, f.Shortage, f.Stockout, f.Total}
}

// figuresOf picks them from an evaluation.
func figuresOf(e model.Evaluation) *Figures[float64] {
	return &Figures[float64]{e.PlaneMean, e.ParkingMean, e.Shortage, e.Stockout, e.Cost.Total}
}

func (c Case) passes() bool { return c.Status == Kept || c.Status == RarelyIndirect }

// caseRecord is a case with what only the summary needs.
type caseRecord struct {
	Case
	Laws    WorstCase                `json:"laws"`
	Seconds map[model.Method]float64 `json:"seconds"`
}

// run gives an error only if it was cancelled. Any other is the case's result.
func (s sample) run(ctx context.Context, design Design) (caseRecord, error) {
	record := caseRecord{Case: s.Case}
	if err := ctx.Err(); err != nil {
		return record, err
	}
	if err := s.compare(ctx, design, &record); err != nil {
		record = caseRecord{Case: s.Case}
		record.Status, record.Reason = Failed, err.Error()
	}
	return record, ctx.Err()
}

func (s sample) compare(ctx context.Context, design Design, record *caseRecord) error {
	modelled, err := model.Evaluate(ctx, s.scenario, s.Policy)
	if err == nil && s.scenario.Satellite.DragAreaM2 > 0 && modelled.BatchFuelKg > modelled.BatchDryKg {
		// Fuel grows exponentially with the stay, so here the cost would measure nothing else.
		s.scenario.Satellite.DragAreaM2 = 0
		modelled, err = model.Evaluate(ctx, s.scenario, s.Policy)
	}
	if err != nil {
		return err
	}
	record.Model = *figuresOf(modelled)
	record.Status, record.Reason = screen(modelled)

	if err := s.compareMethods(ctx, modelled, record); err != nil {
		record.MethodFailure = err.Error()
	}
	if design.modelOnly {
		return nil
	}

	settings := simulate.Settings{Seed: s.seed, Years: design.Years, Workers: 1, Precision: casePrecision, MaxEvents: starvedCaseEvents}
	if record.passes() {
		settings.MaxEvents = keptCaseEvents
	}
	simulated, err := simulate.Run(ctx, s.scenario, s.Policy, settings)
	if err != nil {
		return err
	}
	if !simulated.WarmedUp() {
		return fmt.Errorf("the slowest cycle of %.3g years is too long for a case's share of the work; give --years", simulated.CycleYears)
	}
	record.Years = simulated.Years
	record.Simulated = Figures[simulate.Estimate]{simulated.PlaneMean, simulated.ParkingMean, simulated.Shortage, simulated.Stockout, simulated.Total}
	record.Laws = WorstCase{Number: s.Number, Model: *modelled.Laws, Simulated: simulated.Laws}
	record.Laws.Model.Period = nil
	return nil
}

// screen applies the paper's two rules.
func screen(e model.Evaluation) (Status, string) {
	p := e.Policy
	if !p.UsesIndirect() {
		return Kept, ""
	}
	if threshold := 1 / float64(p.Parking.ReorderPoint+p.Parking.OrderSize+1); e.Stockout >= threshold {
		return Starved, fmt.Sprintf("stock-out %.3g is not under 1 / (r_p + q_p + 1) = %.3g", e.Stockout, threshold)
	}
	if p.UsesDirect() && p.Direct.ReorderPoint > p.Indirect.ReorderPoint+rarelyIndirectLead {
		return RarelyIndirect, fmt.Sprintf("r_d > r_i + %d, so the parking orbits are hardly used", rarelyIndirectLead)
	}
	return Kept, ""
}

// compareMethods holds the model against itself.
func (s sample) compareMethods(ctx context.Context, modelled model.Evaluation, record *caseRecord) error {
	timing := s.scenario.Solver.Timing
	plain, _ := paperChains(s.scenario)
	if record.passes() && timing != model.Continuous {
		continuous, err := evaluate(ctx, solvedBy(s.scenario, model.Fast, model.Continuous), s.Policy)
		if err != nil {
			return err
		}
		record.Continuous = figuresOf(continuous)
	}
	if s.Policy.UsesIndirect() {
		stepped, err := model.ParkingLaw(solvedBy(plain, model.Full, model.Paper), s.Policy, modelled.Laws.Demand)
		if err != nil {
			return err
		}
		eventBased, err := model.ParkingLaw(solvedBy(plain, model.Fast, model.Paper), s.Policy, modelled.Laws.Demand)
		if err != nil {
			return err
		}
		record.ParkingChains = new(floats.Distance(stepped, eventBased, 2))
	}
	if !record.passes() {
		return nil
	}

	solved, seconds := map[model.Method]*Figures[float64]{}, map[model.Method]float64{}
	for _, method := range []model.Method{model.Fast, model.Approx, model.Full} {
		start := time.Now()
		e, err := evaluate(ctx, solvedBy(plain, method, timing), s.Policy)
		if err != nil {
			return fmt.Errorf("method %s: %w", method, err)
		}
		seconds[method] = time.Since(start).Seconds()
		solved[method] = figuresOf(e)
	}
	record.Full, record.Approx, record.Seconds = solved[model.Full], solved[model.Approx], seconds
	return nil
}
