package fit

import (
	"math"
	"math/rand/v2"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

var firstDay = newYear(2000)

func after(years float64) time.Time { return firstDay.AddDate(0, 0, int(years*model.DaysPerYear)) }

// madeUp draws a record by the rules of a mission: satellites go up ten at a time over some years.
// Its years start on firstDay. It shares no code with the fit.
func madeUp(truth model.Satellite, satellites int, launchYears float64, seed uint64) (record scenarios.FleetRecord) {
	const horizon = 60
	random := rand.New(rand.NewPCG(seed, 77))
	var rates [horizon]float64
	for year := range rates {
		if rates[year] = truth.FailureRatePerYear; truth.YearlySpread > 0 {
			shape := math.Pow(truth.YearlySpread, -2)
			rates[year] *= distuv.Gamma{Alpha: shape, Beta: shape, Src: random}.Rand()
		}
	}
	for i := range satellites {
		launch, end := launchYears*float64(i/10*10)/float64(satellites), float64(horizon)
		for now, left := launch, random.ExpFloat64(); now < horizon; now = math.Floor(now) + 1 {
			if end = now + left/rates[int(now)]; end < math.Floor(now)+1 {
				break
			}
			left, end = left-rates[int(now)]*(math.Floor(now)+1-now), horizon
		}
		if truth.Ages() {
			end = min(end, launch+truth.WeibullScaleYears*math.Pow(random.ExpFloat64(), 1/truth.WeibullShape))
		}
		if random.Float64() < truth.EarlyLossChance {
			end = min(end, launch+0.2*random.Float64())
		}
		record.Rows = append(record.Rows, scenarios.FleetRow{Launched: after(launch), Ended: after(end), Count: 1})
	}
	return record
}
