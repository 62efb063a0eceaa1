package fit

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
)

const (
	rateKey       = "satellite.failure_rate_per_year"
	spreadKey     = "satellite.yearly_spread"
	earlyKey      = "satellite.early_loss_chance"
	scaleKey      = "satellite.weibull_scale_years"
	shapeKey      = "satellite.weibull_shape"
	retirementKey = "satellite.retirement_years"
)

// Keys has the values that a fit sets. Zero means that the key is not set.
type Keys struct {
	FailureRatePerYear float64 `json:"satellite.failure_rate_per_year"`
	YearlySpread       float64 `json:"satellite.yearly_spread,omitempty"`
	EarlyLossChance    float64 `json:"satellite.early_loss_chance,omitempty"`
	WeibullScaleYears  float64 `json:"satellite.weibull_scale_years,omitempty"`
	WeibullShape       float64 `json:"satellite.weibull_shape,omitempty"`
}

// Ranges has the 5th and 95th percentiles that a fit sets. The shape gets none:
// the record ties it to the scale, and independent ranges would count the same doubt twice.
type Ranges struct {
	FailureRatePerYear [2]float64 `json:"satellite.failure_rate_per_year,omitzero"`
	YearlySpread       [2]float64 `json:"satellite.yearly_spread,omitzero"`
	WeibullScaleYears  [2]float64 `json:"satellite.weibull_scale_years,omitzero"`
}

// Estimate is a key's fitted value, and a range that holds the truth 9 times in 10.
type Estimate struct {
	Key   string  `json:"key"`
	Value float64 `json:"value"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
}

// WearOut is what a record says of wear-out.
type WearOut string

// The findings.
const (
	NotShown  WearOut = "not_shown" // the base's wear-out, if it has any, is kept
	Suggested WearOut = "suggested" // fitted, though chance could explain it
	Shown     WearOut = "shown"
	Outlived  WearOut = "outlived" // the fleet has lasted longer than the base's wear-out allows
)

// fitted is a life as fitted.toml gives it over the base.
type fitted struct {
	// life has only its Satellite and Uncertain set.
	life      model.Scenario
	estimates []Estimate
	wearOut   WearOut
	// meanRatePerYear is for a steady state, which takes no range.
	meanRatePerYear float64
}

func fitLife(h history, base model.Scenario, seed uint64) fitted {
	life := base.Central().Satellite
	draws, wearOut := drawsFor(h, wear{life.WeibullScaleYears, life.WeibullShape}, seed)
	f := fitted{wearOut: wearOut, life: model.Scenario{Satellite: life, Uncertain: model.Uncertain{RetirementYears: base.Uncertain.RetirementYears}}}
	s, u := &f.life.Satellite, &f.life.Uncertain

	rates := column(draws, func(d draw) float64 { return d.ratePerYear })
	f.meanRatePerYear = rounded(stat.Mean(rates, nil))
	s.FailureRatePerYear, u.FailureRatePerYear = f.addRange(rateKey, middle(rates))
	s.YearlySpread, u.YearlySpread = f.addRange(spreadKey, middle(column(draws, func(d draw) float64 { return d.spread })))
	// A lognormal chance would reach 1 in some futures. Costs are near linear in it, so its mean serves.
	early := column(draws, func(d draw) float64 { return d.earlyLossChance })
	s.EarlyLossChance = f.add(earlyKey, min(stat.Mean(early, nil), 0.99), middle(early))
	if wearOut == NotShown {
		u.WeibullScaleYears, u.WeibullShape = base.Uncertain.WeibullScaleYears, base.Uncertain.WeibullShape
		return f
	}
	s.WeibullScaleYears, u.WeibullScaleYears = f.addRange(scaleKey, narrowest(column(draws, func(d draw) float64 { return d.wear.scaleYears })))
	shapes := column(draws, func(d draw) float64 { return d.wear.shape })
	s.WeibullShape = f.add(shapeKey, quantile(0.5, shapes), middle(shapes))
	return f
}

// drawsFor chooses between the wear-out that the record suggests and the base's, which may be none.
func drawsFor(h history, base wear, seed uint64) ([]draw, WearOut) {
	e := evidenceOf(h)
	p := sample(&e, wear{}, true, seed)
	isSooner := func() bool {
		return quantile(0.5, column(p.free, func(d draw) float64 { return d.wear.scaleYears })) < base.scaleYears
	}
	// A gentle rise in a young fleet must not put off a design life that it has yet to reach.
	tested := base.by(h.oldestYears()) >= testedHazard
	// A mere suggestion does not overrule a base.
	odds, againstBase := suggestingOdds, base != wear{} && (!p.favoursFree(showingOdds) || !tested && !isSooner())
	if againstBase {
		p, odds = sample(&e, base, tested, seed), showingOdds
	}
	switch {
	case !p.favoursFree(odds):
		return p.given, NotShown
	case againstBase && !isSooner():
		return p.free, Outlived
	case p.favoursFree(showingOdds):
		return p.free, Shown
	default:
		return p.free, Suggested
	}
}

// column is one value of every draw, in rising order.
func column(draws []draw, of func(draw) float64) []float64 {
	values := make([]float64, len(draws))
	for i, d := range draws {
		values[i] = of(d)
	}
	slices.Sort(values)
	return values
}

func quantile(share float64, sorted []float64) float64 {
	return stat.Quantile(share, stat.Empirical, sorted, nil)
}

// rounded is the value that fitted.toml writes, so that the forecast follows from that file.
func rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 4, 64), 64)
	return x
}

func middle(sorted []float64) model.Range {
	return model.Range{Low: quantile(0.05, sorted), High: quantile(0.95, sorted)}
}

// narrowest holds 9 draws in 10 within the least ratio. Until most of a fleet has worn out, the scale's
// posterior has a long upper tail, and a lognormal through its [middle] forecasts too few ends.
func narrowest(sorted []float64) model.Range {
	best, span := middle(sorted), len(sorted)*9/10
	for i, high := range sorted[span:] {
		if high/sorted[i] < best.High/best.Low {
			best = model.Range{Low: sorted[i], High: high}
		}
	}
	return best
}

func (f *fitted) add(key string, value float64, r model.Range) float64 {
	f.estimates = append(f.estimates, Estimate{key, rounded(value), rounded(r.Low), rounded(r.High)})
	return rounded(value)
}

func (f *fitted) addRange(key string, r model.Range) (float64, model.Range) {
	unknowns := f.life.Unknowns()
	valid := unknowns[slices.IndexFunc(unknowns, func(u model.Unknown) bool { return u.Key == key })].Valid
	high := min(max(r.High, valid.Low), valid.High)
	r = model.Range{Low: rounded(min(high, max(r.Low, high/widestRatio, valid.Low))), High: rounded(high)}
	return f.add(key, r.Central(), r), r
}

// movesPrior reports whether either end of the spread's range is far from where the prior has it.
func movesPrior(spread model.Range) bool {
	const far = 1.5
	reach := math.Exp(distuv.UnitNormal.Quantile(0.95) * spreadLogDeviation)
	return spread.Low > far*usualSpread/reach || spread.High < usualSpread*reach/far
}

func (f fitted) kept() []string {
	kept := []string{}
	if f.wearOut == NotShown && f.life.Satellite.Ages() {
		kept = append(kept, scaleKey, shapeKey)
	}
	if f.life.Satellite.RetirementYears > 0 {
		kept = append(kept, retirementKey)
	}
	return kept
}

func (f fitted) keys(isSteady bool) (Keys, Ranges) {
	s, u := f.life.Satellite, f.life.Uncertain
	ends := func(r model.Range) [2]float64 { return [2]float64{r.Low, r.High} }
	if f.wearOut == NotShown {
		s.WeibullScaleYears, s.WeibullShape, u.WeibullScaleYears = 0, 0, model.Range{}
	}
	if isSteady {
		s.FailureRatePerYear, s.YearlySpread, s.EarlyLossChance, u = f.meanRatePerYear, 0, 0, model.Uncertain{}
	}
	return Keys{s.FailureRatePerYear, s.YearlySpread, s.EarlyLossChance, s.WeibullScaleYears, s.WeibullShape},
		Ranges{ends(u.FailureRatePerYear), ends(u.YearlySpread), ends(u.WeibullScaleYears)}
}

// TOML is fitted.toml: a scenario that inherits from the base at that path. A fit with no base gives the keys alone.
func (r Result) TOML(basePath string) []byte {
	var values, ranges strings.Builder
	number := func(x float64) string {
		return strconv.FormatFloat(x, 'f', max(0, 3-int(math.Floor(math.Log10(x)))), 64)
	}
	k, u := r.Keys, r.Uncertain
	for _, row := range []struct {
		key   string
		value float64
		ends  [2]float64
	}{
		{rateKey, k.FailureRatePerYear, u.FailureRatePerYear}, {spreadKey, k.YearlySpread, u.YearlySpread}, {earlyKey, k.EarlyLossChance, [2]float64{}},
		{scaleKey, k.WeibullScaleYears, u.WeibullScaleYears}, {shapeKey, k.WeibullShape, [2]float64{}},
	} {
		if row.value == 0 {
			continue
		}
		fmt.Fprintf(&values, "%s = %s\n", strings.TrimPrefix(row.key, "satellite."), number(row.value))
		if row.ends[0] > 0 {
			fmt.Fprintf(&ranges, "%q = [%s, %s]\n", row.key, number(row.ends[0]), number(row.ends[1]))
		} else if r.HasBase && u != (Ranges{}) {
			fmt.Fprintf(&ranges, "%q = \"none\"  # one value, even if the base has a range\n", row.key)
		}
	}
	base := "# base = \"mission.toml\"  # name a scenario with a [mission] here, or copy these keys into it"
	if r.HasBase {
		base = "base = " + strconv.Quote(basePath)
	}
	text := fmt.Sprintf("# Fitted to a record up to %s. Satellites: %d, ended: %d, satellite-years: %.0f.\nformat = 1\n%s\n\n[satellite]\n%s",
		r.Until, r.Satellites, r.Ended, r.SatelliteYears, base, &values)
	if ranges.Len() > 0 {
		text += "\n# The 5th and 95th percentiles. A range takes the place of the value above.\n[uncertain]\n" + ranges.String()
	}
	return []byte(text)
}
