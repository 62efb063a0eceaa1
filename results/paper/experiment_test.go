package paper

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

// 80 cases divide evenly among the 16, 10 and 20 values of the whole variables.
func TestHypercubeFillsThePapersBoundsEvenly(t *testing.T) {
	samples := sampleCases(load(t, "paper"), 80)
	for name, c := range map[string]struct {
		value     func(Case) float64
		low, high float64
		strata    int
	}{
		"failure rate":   {func(c Case) float64 { return c.FailureRatePerYear }, 0.001, 0.5, 80},
		"direct delay":   {func(c Case) float64 { return c.DirectFixedDelayDays }, 0, 60, 80},
		"indirect delay": {func(c Case) float64 { return c.IndirectFixedDelayDays }, 0, 60, 80},
		"direct wait":    {func(c Case) float64 { return c.DirectMeanWaitDays }, 5, 60, 80},
		"indirect wait":  {func(c Case) float64 { return c.IndirectMeanWaitDays }, 5, 60, 80},
		"h_p":            {func(c Case) float64 { return c.Policy.Parking.AltitudeKm }, 500, 1100, 80},
		"r_d":            {func(c Case) float64 { return float64(c.Policy.Direct.ReorderPoint) }, 29.5, 45.5, 16},
		"r_i":            {func(c Case) float64 { return float64(c.Policy.Indirect.ReorderPoint) }, 29.5, 45.5, 16},
		"q_d":            {func(c Case) float64 { return float64(c.Policy.Direct.OrderSize) }, 0.5, 10.5, 10},
		"q_i":            {func(c Case) float64 { return float64(c.Policy.Indirect.OrderSize) }, 0.5, 10.5, 10},
		"q_p":            {func(c Case) float64 { return float64(c.Policy.Parking.OrderSize) }, 0.5, 20.5, 20},
		"n_p":            {func(c Case) float64 { return float64(c.Policy.Parking.Orbits) }, 0.5, 10.5, 10},
	} {
		counts := make([]int, c.strata)
		for _, s := range samples {
			counts[int((c.value(s.Case)-c.low)/(c.high-c.low)*float64(c.strata))]++
		}
		if slices.Min(counts) != slices.Max(counts) {
			t.Errorf("%s: cases in each stratum: %v", name, counts)
		}
	}
}

func TestScreeningFollowsThePapersRules(t *testing.T) {
	for _, c := range []struct {
		directPoint int
		stockout    float64
		want        Status
	}{{44, 0.038, Kept}, {45, 0.038, RarelyIndirect}, {44, 1.0 / 26, Starved}, {45, 0.5, Starved}} {
		policy := publishedIndirect.Policy
		policy.Direct = model.Reorder{ReorderPoint: c.directPoint, OrderSize: 2}
		if got, reason := screen(model.Evaluation{Policy: policy, Stockout: c.stockout}); got != c.want || (reason == "") != (got == Kept) {
			t.Errorf("r_d %d, stock-out %g: %q because %q, want %q", c.directPoint, c.stockout, got, reason, c.want)
		}
	}
}

func TestErrorTableOfKnownErrors(t *testing.T) {
	// The model's shortage is 1 % to 20 % too high, and the noise has a deviation of 0.1 %.
	var records []*caseRecord
	for i := 1; i <= 20; i++ {
		c := Case{Status: Kept, Years: 1, Policy: publishedIndirect.Policy}
		c.Model.Shortage, c.Model.Stockout = 2*(1+float64(i)/100), 0.03
		c.Simulated.Shortage = simulate.Estimate{Mean: 2, Low: 2 - 0.002*1.959964, High: 2 + 0.002*1.959964}
		c.Simulated.Stockout = simulate.Estimate{Mean: 0.02, High: 0.04}
		records = append(records, &caseRecord{Case: c})
	}
	records[0].Status = RarelyIndirect
	v := summarize(append(records, &caseRecord{Case: Case{Status: Failed}}))

	want := ErrorRow{
		Figure: "shortage", Relative: true, Spread: Spread{Cases: 20, Mean: 0.105, P95: 0.19, Max: 0.2}, Outside: 20,
		Noise: &MeanAndP95{Mean: 0.001 * math.Sqrt(2/math.Pi), P95: 0.001959964}, Published: &MeanAndP95{0.00151, 0.00545},
	}
	if diff := cmp.Diff(want, rowOf(v.Errors, "shortage", false), cmpopts.EquateApprox(1e-6, 0)); diff != "" {
		t.Error(diff)
	}
	if got := rowOf(v.Errors, "stockout", false); got.Cases != 19 || math.Abs(got.Mean-0.01) > 1e-12 || got.Outside != 0 {
		t.Errorf("stock-out: %+v, want an absolute error of 0.01 on 19 cases", got)
	}
	if v.Screening != (Screening{Kept: 20, RarelyIndirect: 1, Failed: 1}) {
		t.Errorf("screening: %+v", v.Screening)
	}
}

func TestValidationOfOtherConstellations(t *testing.T) {
	for name, c := range map[string]struct {
		sets []string
		want model.Strategy
	}{
		"polar":        {[]string{"constellation.inclination_deg=90"}, model.Direct},
		"small planes": {[]string{"constellation.sats_per_plane=1", "constellation.planes=3"}, model.Hybrid},
	} {
		v, err := Validate(t.Context(), load(t, "baseline", c.sets...), Design{Cases: 3, Years: 200}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if v.Screening.Failed > 0 || v.Cases[0].Policy.Strategy() != c.want {
			t.Errorf("%s: %+v, first case %+v", name, v.Screening, v.Cases[0])
		}
	}
}

func TestParseParts(t *testing.T) {
	if got, err := ParseParts([]string{"8", " Baseline", "1"}); err != nil || !slices.Equal(got, []Part{BaselinePart, ParkingPart}) {
		t.Errorf("got %v, error %v", got, err)
	}
	for _, word := range []string{"", "0", "9", "table"} {
		if _, err := ParseParts([]string{word}); !errors.As(err, new(*model.InputError)) {
			t.Errorf("%q: %v", word, err)
		}
	}
}

func TestValidationBeyondThePapersModel(t *testing.T) {
	design := Design{Cases: 4, Years: 200}
	plain, err := Validate(t.Context(), load(t, "paper"), design, Options{})
	if err != nil || len(plain.Caveats) > 0 {
		t.Fatalf("error %v, caveats %v", err, plain.Caveats)
	}
	beyond, err := Validate(t.Context(), load(t, "baseline", "direct.loss_chance=0.1", "transfer.days=30"), design, Options{})
	if err != nil || len(beyond.Caveats) != 1 || !strings.Contains(beyond.Caveats[0].Text, "direct.loss_chance, transfer.days") {
		t.Fatalf("error %v, caveats %v", err, beyond.Caveats)
	}
	// One launch in ten is lost, which neither comparison may take for an error.
	if total := rowOf(beyond.Errors, "total", false); total.Cases == 0 || total.Max > 0.02 || rowOf(beyond.ApproxErrors, "total", false).Max > 0.005 {
		t.Errorf("against simulation %+v, approx against full %+v", total, beyond.ApproxErrors)
	}

	// One of these cases all but never uses its parking orbit, where drag would cost without end.
	dragged, err := Validate(t.Context(), load(t, "starter", "mission=none"), Design{Cases: 6, Years: 300}, Options{})
	if total := rowOf(dragged.Errors, "total", false); err != nil || dragged.Screening.RarelyIndirect == 0 || total.Max > 0.2 {
		t.Errorf("with drag: error %v, screening %+v, cost %+v", err, dragged.Screening, total)
	}

	_, err = Validate(t.Context(), load(t, "baseline", "mission.years=5", "mission.deployment_musd=1"), design, Options{})
	if !errors.As(err, new(*model.InputError)) {
		t.Errorf("a mission: %v", err)
	}
}
