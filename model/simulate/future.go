package simulate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
)

// future is the law of lives in one mission of a plan, and that mission's luck.
type future struct {
	ratePerDay, scaleDays, shape, retirementDays float64
	earlyLossChance, spareAgeing                 float64
	// root is nil if the shape is uncertain.
	root *power
	// yearHazards, with a yearly spread, is the random hazard up to the start of each year, and to the end.
	yearHazards []float64

	// drawn is the scenario with this mission's values, which unknowns point into.
	drawn    model.Scenario
	unknowns []unknown
	key      splitMix
	// deliveries counts those of each carrier to each store so far.
	deliveries [][carriers]int32
	// spent holds a stream for one draw, which would otherwise go to the heap.
	spent  splitMix
	source *streamOf
	random *rand.Rand
}

// unknown is a lognormal value.
type unknown struct {
	model.Unknown
	median, logDeviation float64
	// step moves its percentile from one mission to the next.
	step float64
}

// streamOf lets one rand.Rand read any stream.
type streamOf struct{ *splitMix }

func (f *future) init(sys *system) {
	const percentile95 = 1.6448536269514722 // of the standard normal law
	primes := [...]float64{5, 2, 3, 7, 11, 13, 17, 19, 23, 29}
	f.drawn, f.source = sys.scenario, new(streamOf)
	f.drawn.Uncertain = sys.uncertain
	f.random, f.deliveries = rand.New(f.source), make([][carriers]int32, max(sys.planes, sys.policy.Parking.Orbits))
	for _, u := range f.drawn.Unknowns() {
		if r := *u.Range; r != (model.Range{}) {
			f.unknowns = append(f.unknowns, unknown{u, r.Central(), math.Log(r.High/r.Low) / (2 * percentile95), math.Sqrt(primes[len(f.unknowns)%len(primes)])})
		}
	}
	if sys.ageing != nil && sys.uncertain.WeibullShape == (model.Range{}) {
		f.root = sys.ageing.root
	}
}

// draw starts a mission. The percentiles of the ranges follow a Kronecker sequence
// with a random shift: each mission's are independent and uniform, and those of
// any number of missions cover the futures more evenly than chance would.
func (f *future) draw(seed uint64, run int) {
	shifts := splitMix(^seed)
	for _, u := range f.unknowns {
		_, percentile := math.Modf(shifts.share() + float64(run)*u.step)
		value := u.median * math.Exp(u.logDeviation*mathext.NormalQuantile(max(percentile, 1e-12)))
		*u.Value = min(max(value, u.Valid.Low), u.Valid.High)
	}
	life := &f.drawn.Satellite
	f.ratePerDay, f.scaleDays, f.shape = life.FailureRatePerYear/model.DaysPerYear, life.WeibullScaleYears*model.DaysPerYear, life.WeibullShape
	f.earlyLossChance, f.spareAgeing, f.retirementDays = life.EarlyLossChance, life.SpareAgeing, daysOrNever(life.RetirementYears)

	f.key = keyOf(seed, run)
	clear(f.deliveries)
	const leastSpread = 1e-6
	if f.yearHazards = f.yearHazards[:0]; life.YearlySpread > leastSpread {
		luck, alpha := f.key, 1/(life.YearlySpread*life.YearlySpread)
		factor := distuv.Gamma{Alpha: alpha, Beta: alpha, Src: &luck}
		f.yearHazards = append(f.yearHazards, 0)
		for year := range f.drawn.Mission.Years {
			f.yearHazards = append(f.yearHazards, f.yearHazards[year]+life.FailureRatePerYear*factor.Rand())
		}
	}
}

func daysOrNever(years float64) float64 {
	if years == 0 {
		return math.Inf(1)
	}
	return years * model.DaysPerYear
}

// number counts a delivery. The k-th of a carrier to a store has the same luck
// under every policy: its lead time, its loss, and the lives of what it brings.
func (f *future) number(by carrier, target int) int32 {
	f.deliveries[target][by]++
	return f.deliveries[target][by]
}

func (f *future) luckOf(by carrier, target int, number int32) splitMix {
	hash := f.key + splitMix(uint64(by)<<56|uint64(target)<<32|uint64(uint32(number)))
	return splitMix(hash.Uint64())
}

func (f *future) exponential(luck *splitMix) float64 {
	f.source.splitMix = luck
	return f.random.ExpFloat64()
}

// wearHazardAt is cumulative. It is capped where a life surely ends at once.
func (f *future) wearHazardAt(ageDays float64) float64 {
	if f.shape == 0 || ageDays == 0 {
		return 0
	}
	const mostLogHazard = 30
	return math.Exp(min(mostLogHazard, f.shape*math.Log(ageDays/f.scaleDays)))
}

func (f *future) wearAgeAt(hazard float64) float64 {
	if f.root != nil {
		return f.scaleDays * f.root.of(hazard)
	}
	return f.scaleDays * math.Exp(math.Log(hazard)/f.shape)
}

// hazardBy is the random hazard of a satellite that works from day 0 to another day of the mission.
func (f *future) hazardBy(day float64) float64 {
	if len(f.yearHazards) == 0 {
		return f.ratePerDay * day
	}
	years := day / model.DaysPerYear
	year := min(int(years), len(f.yearHazards)-2)
	return f.yearHazards[year] + (years-float64(year))*(f.yearHazards[year+1]-f.yearHazards[year])
}

// dayOfHazard is when so much more random hazard has passed than by some day.
func (f *future) dayOfHazard(day, more float64) float64 {
	if len(f.yearHazards) == 0 {
		return day + more/f.ratePerDay
	}
	hazards, wanted := f.yearHazards, f.hazardBy(day)+more
	if wanted >= hazards[len(hazards)-1] {
		return math.Inf(1)
	}
	year := min(int(day/model.DaysPerYear), len(hazards)-2)
	for hazards[year+1] <= wanted {
		year++
	}
	return (float64(year) + (wanted-hazards[year])/(hazards[year+1]-hazards[year])) * model.DaysPerYear
}
