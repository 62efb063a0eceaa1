package paper

import (
	"context"
	"math"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
)

// The altitudes at which the sawtooth is drawn: a few teeth on either side of the paper's policy.
const (
	sawtoothFromKm = 690
	sawtoothToKm   = 780
	sawtoothStepKm = 0.25
)

// Baseline is the paper's baseline table.
type Baseline struct {
	// Recovered are the direct, indirect and hybrid policies that match the
	// paper's rows, by the method full.
	Recovered []model.Evaluation `json:"recovered"`
	// Search is our own, on the approximate model as the paper's was.
	Search campaign.Comparison `json:"search"`
	// Rechecks are of the paper's indirect policy and then of the search's cheapest.
	Rechecks []Recheck `json:"rechecks"`
	// Sawtooth is the paper's indirect policy at other altitudes.
	Sawtooth []Altitude `json:"sawtooth"`
}

// Recheck is a policy away from the paper's timing.
type Recheck struct {
	Paper      Priced `json:"paper"`
	Continuous Priced `json:"continuous"`
	optimize.Checked
}

// Altitude is one policy under both timings.
type Altitude struct {
	Km         float64 `json:"h_p_km"`
	Paper      Priced  `json:"paper"`
	Continuous Priced  `json:"continuous"`
}

// Priced is the little that the sawtooth shows of an evaluation.
type Priced struct {
	TotalMUSDPerDay float64 `json:"total_musd_per_day"`
	Shortage        float64 `json:"shortage"`
	Stockout        float64 `json:"stockout"`
	// BuiltOverFailed is satellites built over satellites failed, which is 1 in the world.
	BuiltOverFailed float64 `json:"built_over_failed"`
}

func (r *Reproduction) runBaseline(ctx context.Context, options Options) error {
	scenario, err := r.scenario("paper")
	if err != nil {
		return err
	}
	b, err := remember(options.Dir, "baseline", func() (Baseline, error) {
		search, err := compare(ctx, scenario, options)
		if err != nil {
			return Baseline{}, err
		}
		return baselineBeside(ctx, scenario.Model, search, r.Scope, options)
	})
	if err == nil {
		r.Baseline = &b
	}
	return err
}

// baselineBeside sets the paper's policies beside those of a search.
func baselineBeside(ctx context.Context, s model.Scenario, search campaign.Comparison, scope Scope, options Options) (Baseline, error) {
	b := Baseline{Search: search}
	for _, row := range publishedBaseline() {
		e, err := evaluate(ctx, solvedBy(s, model.Full, model.Paper), row.Policy)
		if err != nil {
			return b, err
		}
		b.Recovered = append(b.Recovered, e)
	}
	for _, e := range []model.Evaluation{b.Recovered[1], *b.Search.Of(b.Search.Cheapest)} {
		timings, err := underBothTimings(ctx, s, e.Policy)
		if err != nil {
			return b, err
		}
		simulated, err := scope.simulate(ctx, s, e.Policy, options)
		if err != nil {
			return b, err
		}
		checked := optimize.Checked{Simulated: simulated, Verdict: optimize.Judge(e, simulated)}
		b.Rechecks = append(b.Rechecks, Recheck{timings.Paper, timings.Continuous, checked})
	}
	policy := publishedIndirect.Policy
	for policy.Parking.AltitudeKm = sawtoothFromKm; policy.Parking.AltitudeKm <= sawtoothToKm; policy.Parking.AltitudeKm += sawtoothStepKm {
		timings, err := underBothTimings(ctx, s, policy)
		if err != nil {
			return b, err
		}
		b.Sawtooth = append(b.Sawtooth, timings)
	}
	return b, nil
}

func underBothTimings(ctx context.Context, s model.Scenario, p model.Policy) (Altitude, error) {
	at := Altitude{Km: p.Parking.AltitudeKm}
	for timing, priced := range map[model.Timing]*Priced{model.Paper: &at.Paper, model.Continuous: &at.Continuous} {
		e, err := evaluate(ctx, solvedBy(s, model.Fast, timing), p)
		if err != nil {
			return at, err
		}
		working := float64(s.Constellation.Planes) * (float64(s.Constellation.SatsPerPlane) - e.Shortage)
		builtPerYear := e.Cost.Build / s.Satellite.BuildCostMUSD * model.DaysPerYear
		*priced = Priced{e.Cost.Total, e.Shortage, e.Stockout, builtPerYear / (working * s.Satellite.FailureRatePerYear)}
	}
	return at, nil
}

// baselineMeasures are what a [Baseline] comes to.
type baselineMeasures struct {
	// Each is what our cheapest policy costs over the paper's indirect one, as a share of that.
	UnderPaperTiming, UnderContinuousTiming, InSimulation float64
	// FewestBuilt and MostBuilt are the range of BuiltOverFailed along the sawtooth.
	FewestBuilt, MostBuilt float64
}

// measureBaseline takes a baseline that is checkWhole.
func measureBaseline(b Baseline) baselineMeasures {
	theirs, ours := b.Rechecks[0], b.Rechecks[1]
	m := baselineMeasures{
		UnderPaperTiming:      ours.Paper.TotalMUSDPerDay/theirs.Paper.TotalMUSDPerDay - 1,
		UnderContinuousTiming: ours.Continuous.TotalMUSDPerDay/theirs.Continuous.TotalMUSDPerDay - 1,
		InSimulation:          ours.Simulated.Total.Mean/theirs.Simulated.Total.Mean - 1,
		FewestBuilt:           math.Inf(1), MostBuilt: math.Inf(-1),
	}
	for _, at := range b.Sawtooth {
		m.FewestBuilt, m.MostBuilt = min(m.FewestBuilt, at.Paper.BuiltOverFailed), max(m.MostBuilt, at.Paper.BuiltOverFailed)
	}
	return m
}
