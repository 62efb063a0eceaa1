package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// Forecast is how many of the working satellites will have ended some years on.
type Forecast struct {
	Years int     `json:"years"`
	Mean  float64 `json:"mean"`
	P5    int     `json:"p5"`
	P50   int     `json:"p50"`
	P95   int     `json:"p95"`
}

// future draws each uncertain key as a mission does. Each has its own stream, so its first year is the same whatever the horizon.
func future(life model.Scenario, seed uint64, index int) (model.Satellite, *rand.Rand) {
	random, z95 := rand.New(rand.NewPCG(seed, uint64(index+1)*0x9E3779B97F4A7C15)), distuv.UnitNormal.Quantile(0.95)
	for _, u := range life.Unknowns() {
		if r := *u.Range; r != (model.Range{}) {
			*u.Value = min(max(r.Central()*math.Pow(r.High/r.Central(), random.NormFloat64()/z95), u.Valid.Low), u.Valid.High)
		}
	}
	return life.Satellite, random
}

func forecast(life model.Scenario, working []cohort, years int, seed uint64) []Forecast {
	ended, left := make([][]float64, years), make([]float64, len(working))
	for i := range futures {
		s, random := future(life, seed, i)
		worn, shape, total := wear{s.WeibullScaleYears, s.WeibullShape}, 1/(s.YearlySpread*s.YearlySpread), 0.0
		for c := range working {
			left[c] = float64(working[c].count)
		}
		for year := range years {
			rate := s.FailureRatePerYear * distuv.Gamma{Alpha: shape, Beta: shape, Src: random}.Rand()
			for c := range working {
				age, chance := working[c].ageYears+float64(year), 1.0
				if by := worn.by(age + 1); !math.IsInf(by, 1) && (s.RetirementYears == 0 || age+1 <= s.RetirementYears) {
					chance = -math.Expm1(worn.by(age) - by - rate)
				}
				ends := binomial(random, left[c], chance)
				left[c], total = left[c]-ends, total+ends
			}
			ended[year] = append(ended[year], total)
		}
	}
	forecasts := make([]Forecast, years)
	for year, counts := range ended {
		slices.Sort(counts)
		forecasts[year] = Forecast{year + 1, stat.Mean(counts, nil), int(quantile(0.05, counts)), int(quantile(0.5, counts)), int(quantile(0.95, counts))}
	}
	return forecasts
}

// Trial is the forecast that the record up to 1 January of a year would have given, beside what happened.
type Trial struct {
	Year int `json:"year"`
	// Working counts the satellites that the forecast is for. Those that were retired in the year are left out.
	Working int `json:"working"`
	Forecast
	Actual int `json:"actual"`
	// Inside means that the actual count is from P5 to P95.
	Inside bool `json:"inside"`
}

// plannedTrials has every whole year that starts with a working satellite, and with a record past early losses.
func plannedTrials(record scenarios.FleetRecord, until time.Time) []Trial {
	trials, first := []Trial{}, firstLaunch(record)
	for year := first.Year() + 1; yearsBetween(newYear(year), until) >= 1; year++ {
		trial := Trial{Year: year, Forecast: Forecast{Years: 1}}
		if trial.observe(record); trial.Working > 0 && yearsBetween(first, newYear(year)) >= earlyYears {
			trials = append(trials, trial)
		}
	}
	return trials
}

// observe counts what happened, and returns the satellites that the forecast is for.
func (t *Trial) observe(record scenarios.FleetRecord) (watched scenarios.FleetRecord) {
	start := newYear(t.Year)
	end := start.AddDate(0, 0, t.Years*model.DaysPerYear)
	t.Working, t.Actual = 0, 0
	for _, row := range record.Rows {
		if row.Launched.After(start) || row.EndedBy(start) || row.Retired && row.EndedBy(end) {
			continue
		}
		if watched.Rows, t.Working = append(watched.Rows, row), t.Working+row.Count; row.EndedBy(end) {
			t.Actual += row.Count
		}
	}
	return watched
}

func (t *Trial) run(record scenarios.FleetRecord, base model.Scenario, seed uint64) {
	// Retirements are chosen, and no test of a fit.
	base.Satellite.RetirementYears, base.Uncertain.RetirementYears = 0, model.Range{}
	f := fitLife(historyOf(record, newYear(t.Year)), base, seed)
	t.Forecast = forecast(f.life, historyOf(t.observe(record), newYear(t.Year)).working(), t.Years, seed)[t.Years-1]
	t.Inside = t.P5 <= t.Actual && t.Actual <= t.P95
}

func isPoor(trials []Trial) bool {
	inside := 0.0
	for _, t := range trials {
		if t.Inside {
			inside++
		}
	}
	return distuv.Binomial{N: float64(len(trials)), P: 0.9}.CDF(inside) < poorChance
}
