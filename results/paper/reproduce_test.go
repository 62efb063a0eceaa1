package paper

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
)

func verdicts(r Reproduction) map[string]Verdict {
	all := map[string]Verdict{}
	for _, f := range r.Findings {
		all[f.Result] = f.Verdict
	}
	return all
}

func checkReport(t *testing.T, r Reproduction, figures ...string) {
	t.Helper()
	files, err := ReproductionReport(t.Context(), results.Origin{Scenario: load(t, "paper")}, roundTrip(t, r))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range figures {
		if !slices.ContainsFunc(files, func(f results.File) bool { return f.Name == "figures/"+name+".svg" }) {
			t.Errorf("no figure %s", name)
		}
	}
	var text strings.Builder
	if err := WriteReproduction(&text, results.Table, r); err != nil {
		t.Fatal(err)
	}
	checkFiles(t, slices.Concat(files, ReproductionTables(r), []results.File{{Name: "text", Data: []byte(text.String())}}))
}

func TestPartsWithoutASearchAgreeAndResume(t *testing.T) {
	scope := Scope{Parts: []Part{DemandPart, PeriodPart, ParkingPart}, Quick: true, Seed: 1}
	options := Options{Dir: t.TempDir(), Workers: 1}
	ctx, cancel := context.WithCancel(t.Context())
	options.Progress = func(stage string, done float64) {
		if stage == "validation" && done > 0.2 {
			cancel()
		}
	}
	part, err := Reproduce(ctx, scope, options)
	if err != nil || !part.Interrupted || part.Example == nil || part.Validation != nil {
		t.Fatalf("interrupted: error %v, findings %v", err, part.Findings)
	}
	checkReport(t, part)
	checkReport(t, Reproduction{Interrupted: true})

	whole, err := Reproduce(t.Context(), scope, options)
	if err != nil || whole.Interrupted || len(whole.Findings) != 4 || countOf(whole.Findings, Agrees) != 4 {
		t.Fatalf("resumed: error %v, findings %v", err, whole.Findings)
	}
	if diff := cmp.Diff(part.Example, whole.Example); diff != "" {
		t.Errorf("the example changed on being read back: %s", diff)
	}
	// A plane loses 2 satellites a year, and is met every 416.756 days.
	if got := whole.Example.PoissonDemand[0]; math.Abs(got-math.Exp(-2*416.756/365/4)) > 1e-6 {
		t.Errorf("Poisson's chance of no demand is %g", got)
	}
	checkReport(t, whole, "demand-law", "contact-period", "parking-chains")
}

// standIn is a comparison of given policies, so that no search is needed.
func standIn(t *testing.T, s model.Scenario, indirect model.Policy, direct model.Reorder) campaign.Comparison {
	t.Helper()
	of := func(p model.Policy) *model.Evaluation {
		e, err := model.Evaluate(t.Context(), s, p)
		if err != nil {
			t.Fatal(err)
		}
		return &e
	}
	hybrid := indirect
	hybrid.Direct = direct
	return campaign.Comparison{Direct: of(publishedDirect.Policy), Indirect: of(indirect), Hybrid: of(hybrid), Cheapest: model.Indirect}
}

func TestBaselineTableAndSawtooth(t *testing.T) {
	s := load(t, "paper").Model
	dearer := publishedIndirect.Policy
	dearer.Parking.AltitudeKm = 700
	search := standIn(t, s, dearer, model.Reorder{ReorderPoint: 25, OrderSize: 2})
	b, err := baselineBeside(t.Context(), s, search, Scope{Quick: true}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	r := Reproduction{Baseline: &b}
	r.Findings = findingsOf(r)
	want := map[string]Verdict{
		"direct policy, M$/day": Agrees, "indirect policy, M$/day": Agrees, "hybrid policy, M$/day": Agrees,
		"direct search, M$/day": Agrees, "indirect search, M$/day": Differs, "hybrid search, M$/day": Differs,
	}
	if diff := cmp.Diff(want, verdicts(r)); diff != "" {
		t.Error(diff)
	}

	// The ratios of a separate implementation of the model.
	for km, ratio := range map[float64]float64{734: 0.983, 749: 1.021} {
		at := b.Sawtooth[int((km-sawtoothFromKm)/sawtoothStepKm)]
		if math.Abs(at.Paper.BuiltOverFailed-ratio) > 5e-4 || math.Abs(at.Continuous.BuiltOverFailed-1) > 2e-4 {
			t.Errorf("at %g km: %+v, want %g built for each failure under paper timing", km, at, ratio)
		}
	}
	checkReport(t, r, "sawtooth-cost", "sawtooth-flow")

	b.Recovered[0].Shortage += 1e-4
	if got := findingsOf(r)[0]; got.Verdict != Differs {
		t.Errorf("one digit off: %+v", got)
	}
	b.Rechecks = nil
	if _, err := ReproductionReport(t.Context(), results.Origin{}, r); err == nil {
		t.Error("a damaged reproduction was drawn")
	}
}

func TestSweepFindings(t *testing.T) {
	s := load(t, "baseline", "model.timing=paper").Model
	idle := model.Reorder{ReorderPoint: 25, OrderSize: 2}
	sweep := campaign.SweepResult{Keys: []string{"direct.discount"}, BreakEven: []campaign.BreakEven{{Value: 0.36}}}
	for _, s.DirectDiscount = range []float64{0, 1} {
		sweep.Points = append(sweep.Points, campaign.Point{
			Values: map[string]float64{"direct.discount": s.DirectDiscount}, Comparison: standIn(t, s, publishedIndirect.Policy, idle),
		})
	}
	s.DirectDiscount = publishedBreakEven
	theirs := standIn(t, s, publishedIndirect.Policy, idle)

	// The best known policies at the break-even cost 0.44593, 0.44553 and 0.43803.
	s.Solver.Timing = model.Continuous
	continuous := standIn(t, s, model.Policy{
		Indirect: model.Reorder{ReorderPoint: 40, OrderSize: 3}, Parking: model.Parking{Orbits: 1, AltitudeKm: 694, ReorderPoint: 3, OrderSize: 29},
	}, idle)
	continuous.Hybrid = standIn(t, s, model.Policy{
		Indirect: model.Reorder{ReorderPoint: 39, OrderSize: 4}, Parking: model.Parking{Orbits: 1, AltitudeKm: 500, ReorderPoint: 3, OrderSize: 22},
	}, model.Reorder{ReorderPoint: 36, OrderSize: 2}).Hybrid

	r := Reproduction{Discount: &sweep, Crossing: &Crossing{Direct: *theirs.Direct, Indirect: *theirs.Indirect, Continuous: continuous}}
	r.Findings = findingsOf(r)
	want := map[string]Verdict{
		"hybrid's direct share, beta 0": Differs, "hybrid's direct share, beta 1": Agrees,
		"break-even, the paper's policies": Agrees, "break-even, our search": Differs, "break-even, continuous timing": Agrees,
		"a mix saves, paper timing": Agrees, "a mix saves, continuous timing": Better,
	}
	if diff := cmp.Diff(want, verdicts(r)); diff != "" {
		t.Error(diff)
	}
	if got, published := measureDiscount(r).TheirBreakEven, (0.4479-0.1094-0.0246)/0.8207; math.Abs(got-published) > 2e-4 {
		t.Errorf("break-even %g, and %g from the published table", got, published)
	}
	if got := r.Findings[len(r.Findings)-1].Computed; got != "1.7 %" {
		t.Errorf("the mix saves %s", got)
	}
	checkReport(t, r, "discount-cost-curves", "discount-channel-shares", "discount-mix")

	// Read as a sweep of the failure rate, direct wins first and indirect last,
	// and the hybrid fails to follow the direct strategy.
	r = Reproduction{Failure: &sweep}
	r.Findings = findingsOf(r)
	want = map[string]Verdict{"cheaper channel at rate 0": Agrees, "cheaper channel at rate 1": Agrees, "hybrid over the cheaper, at most": Differs}
	if diff := cmp.Diff(want, verdicts(r)); diff != "" {
		t.Error(diff)
	}
	checkReport(t, r, "failure-relative-cost")
}
