package fit

import (
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/model"
)

// Survival is the share of satellites that reach an age, unless they are retired.
type Survival struct {
	AgeYears float64 `json:"age_years"`
	Share    float64 `json:"share"`
	// Low and High are those of a fitted curve.
	Low  float64 `json:"low,omitempty"`
	High float64 `json:"high,omitempty"`
}

// kaplanMeier has a point for each step, and one at the oldest age. Steps too close to draw are merged.
func kaplanMeier(lives []life) []Survival {
	const mostSteps = 400
	atRisk, oldest := 0, lives[len(lives)-1].ageYears
	for _, l := range lives {
		atRisk += l.count
	}
	curve, share := []Survival{{Share: 1}}, 1.0
	for _, l := range lives {
		if l.failed {
			share *= 1 - float64(l.count)/float64(atRisk)
			if last := len(curve) - 1; last == 0 || l.ageYears-curve[last].AgeYears > oldest/mostSteps {
				curve = append(curve, Survival{AgeYears: l.ageYears})
			}
			curve[len(curve)-1].Share = share
		}
		atRisk -= l.count
	}
	return append(curve, Survival{AgeYears: oldest, Share: share})
}

// fittedSurvival is the mean over good and bad years, and spreads early losses over the time in which a record shows them.
func fittedSurvival(life model.Scenario, toYears float64, seed uint64) []Survival {
	const points, draws = 80, 1000
	shares := make([][]float64, points+1)
	for i := range draws {
		s, _ := future(life, seed, i)
		for point := range shares {
			age := toYears * float64(point) / points
			variance, inPart := s.YearlySpread*s.YearlySpread, age-math.Floor(age)
			hazard := (math.Floor(age)*math.Log1p(variance*s.FailureRatePerYear) + math.Log1p(variance*s.FailureRatePerYear*inPart)) / variance
			hazard += wear{s.WeibullScaleYears, s.WeibullShape}.by(age)
			shares[point] = append(shares[point], math.Pow(1-s.EarlyLossChance, min(1, age/earlyYears))*math.Exp(-hazard))
		}
	}
	curve := make([]Survival, len(shares))
	for point, drawn := range shares {
		slices.Sort(drawn)
		curve[point] = Survival{toYears * float64(point) / points, quantile(0.5, drawn), quantile(0.05, drawn), quantile(0.95, drawn)}
	}
	return curve
}

// Weibull is the plain maximum-likelihood fit of one Weibull life to all failures, with working and retired satellites censored.
type Weibull struct {
	ScaleYears    float64 `json:"scale_years"`
	Shape         float64 `json:"shape"`
	LogLikelihood float64 `json:"log_likelihood"`
}

// plainWeibull finds the shape at which the profile likelihood is flat. Its slope only falls, so bisection
// cannot miss. It stays above 0 if every failure is at the oldest age.
func plainWeibull(lives []life) *Weibull {
	oldest, failures, sumOfLogs := lives[len(lives)-1].ageYears, 0.0, 0.0
	for _, l := range lives {
		if l.failed {
			failures, sumOfLogs = failures+float64(l.count), sumOfLogs+float64(l.count)*math.Log(l.ageYears/oldest)
		}
	}
	if sumOfLogs == 0 {
		return nil
	}
	low, high := 1e-3, 1e12
	var shape, exposure float64
	for range 60 {
		shape, exposure = math.Sqrt(low*high), 0
		weightedLogs := 0.0
		for _, l := range lives {
			if l.ageYears > 0 {
				weight := float64(l.count) * math.Pow(l.ageYears/oldest, shape)
				exposure, weightedLogs = exposure+weight, weightedLogs+weight*math.Log(l.ageYears/oldest)
			}
		}
		if 1/shape+sumOfLogs/failures > weightedLogs/exposure {
			low = shape
		} else {
			high = shape
		}
	}
	return &Weibull{
		ScaleYears: oldest * math.Pow(exposure/failures, 1/shape), Shape: shape,
		LogLikelihood: failures*(math.Log(shape*failures/exposure/oldest)-1) + (shape-1)*sumOfLogs,
	}
}
