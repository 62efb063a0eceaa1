package fit

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// draw is one set of values that the record and the priors allow.
type draw struct {
	ratePerYear, spread, earlyLossChance float64
	wear                                 wear
}

// posterior has the draws in which wear-out is free, and those in which it is the one that was given.
// The two have even odds beforehand, so the ratio of their numbers is the Bayes factor.
type posterior struct{ free, given []draw }

func (p posterior) favoursFree(odds float64) bool {
	return float64(len(p.free)) > odds*float64(len(p.given))
}

// isCloseCall means that another seed could come to another finding, unless more is drawn.
func (p posterior) isCloseCall() bool {
	near := func(odds float64) bool { return p.favoursFree(odds/closeOdds) && !p.favoursFree(odds*closeOdds) }
	return near(suggestingOdds) || near(showingOdds)
}

// chain is a Gibbs sampler with Metropolis steps. Once each failure is put down
// to one cause, the years' rates and the early hazard have gamma laws.
type chain struct {
	*evidence
	random *rand.Rand
	given  wear

	rate, spread, earlyHazard float64
	// rates is the random rate in each year, and randomEnds the failures that are put down to it.
	rates, randomEnds []float64
	wear              *wearAt
	logLikely         float64

	proposed      *wearAt
	proposedRates []float64
}

// sample keeps wear-out at the given one, which may be none, unless it mayVary.
func sample(e *evidence, given wear, mayVary bool, seed uint64) (p posterior) {
	c := chain{
		evidence: e, random: rand.New(rand.NewPCG(seed, 0)), given: given, rate: 0.1, spread: usualSpread, earlyHazard: 0.1,
		rates: slices.Repeat([]float64{0.1}, len(e.years)), randomEnds: make([]float64, len(e.years)), wear: new(wearAt), proposed: new(wearAt),
	}
	e.place(c.wear, given)
	for sweep := 0; sweep < warmUpSweeps+keptSweeps || sweep < mostSweeps && p.isCloseCall(); sweep++ {
		if mayVary {
			c.logLikely = c.logLikelihood(c.rates, c.earlyHazard, c.wear)
			c.jump()
			c.stepWear(false)
			c.stepWear(true)
		}
		c.drawRates()
		d := draw{c.rate, c.spread, -math.Expm1(-c.earlyHazard * earlyYears), c.wear.wear}
		if sweep >= warmUpSweeps && d.wear == given {
			p.given = append(p.given, d)
		} else if sweep >= warmUpSweeps {
			p.free = append(p.free, d)
		}
	}
	return p
}

func (c *chain) accepts(logOdds float64) bool { return -c.random.ExpFloat64() < logOdds }

func (c *chain) logUniform(low, high float64) float64 {
	return low * math.Pow(high/low, c.random.Float64())
}

// stride is a step of any size from that of a large record's posterior to that of a small one's, so nothing need adapt.
func (c *chain) stride() float64 { return c.logUniform(0.02, 2) * c.random.NormFloat64() }

func (c *chain) gamma(shape, rate float64) float64 {
	// A small shape can give 0, whose logarithm is of no use.
	return max(1e-100, distuv.Gamma{Alpha: shape, Beta: rate, Src: c.random}.Rand())
}

func (c *chain) consider(rates []float64, logPriorOdds float64) {
	if logLikely := c.logLikelihood(rates, c.earlyHazard, c.proposed); c.accepts(logLikely - c.logLikely + logPriorOdds) {
		c.wear, c.proposed, c.logLikely = c.proposed, c.wear, logLikely
		copy(c.rates, rates)
	}
}

// jump proposes a wear-out from the prior, which is as often the given one as not.
func (c *chain) jump() {
	w := c.given
	if c.random.IntN(2) == 0 {
		w = wear{c.logUniform(leastScaleYears, mostScaleYears), c.logUniform(leastShape, mostShape)}
	}
	c.place(c.proposed, w)
	c.consider(c.rates, 0)
}

// stepWear walks in the shape and in the number of ends, which a record ties far less than shape and scale.
// With offset, each year's rate gives up what wear-out gains: in a fleet of one age, old age and bad years look alike.
func (c *chain) stepWear(offset bool) {
	was, next := c.wear, c.proposed
	if was.wear == c.given {
		return
	}
	c.place(next, wear{was.scaleYears, was.shape * math.Exp(c.stride()/2)})
	next.rescale(was.ends * math.Exp(c.stride()))
	if !(next.shape >= leastShape && next.shape <= mostShape && next.scaleYears >= leastScaleYears && next.scaleYears <= mostScaleYears) {
		return
	}
	logPriorOdds := math.Log(was.shape / next.shape) // the Jacobian of log scale by log ends
	c.proposedRates = append(c.proposedRates[:0], c.rates...)
	for year, y := range c.years {
		if !offset || y.satelliteYears == 0 {
			continue
		}
		rate := c.rates[year] + (was.shape*was.by(y.meanAgeYears)-next.shape*next.by(y.meanAgeYears))/y.meanAgeYears
		if rate <= 0 {
			return
		}
		shape := 1 / (c.spread * c.spread)
		logPriorOdds += (shape-1)*math.Log(rate/c.rates[year]) - shape*(rate-c.rates[year])/c.rate
		c.proposedRates[year] = rate
	}
	c.consider(c.proposedRates, logPriorOdds)
}

func (c *chain) drawRates() {
	clear(c.randomEnds)
	earlyEnds := 0.0
	for _, group := range c.ends {
		left, rate, worn := group.count, c.rates[group.year], c.wear.hazards[group.age]
		if group.early {
			early := binomial(c.random, left, c.earlyHazard/(c.earlyHazard+rate+worn))
			earlyEnds, left = earlyEnds+early, left-early
		}
		c.randomEnds[group.year] += binomial(c.random, left, rate/(rate+worn))
	}
	c.earlyHazard = c.gamma(priorEnds+earlyEnds, priorSatellites*earlyYears+c.earlyExposure)
	density := c.logDensity(c.rate, c.spread)
	for range 3 {
		rate, spread := c.rate*math.Exp(2*c.stride()), c.spread*math.Exp(c.stride())
		if next := c.logDensity(rate, spread); spread <= mostSpread && c.accepts(next-density) {
			c.rate, c.spread, density = rate, spread, next
		}
	}
	shape := 1 / (c.spread * c.spread)
	for year, y := range c.years {
		c.rates[year] = c.gamma(shape+c.randomEnds[year], shape/c.rate+y.satelliteYears)
	}
}

// logDensity is that of the logarithms of rate and spread. With the years' own
// rates integrated out, their counts of random ends are negative binomial.
func (c *chain) logDensity(rate, spread float64) float64 {
	deviations := math.Log(spread/usualSpread) / spreadLogDeviation
	sum, shape := priorEnds*math.Log(rate)-priorSatelliteYears*rate-deviations*deviations/2, 1/(spread*spread)
	logGammaShape, _ := math.Lgamma(shape)
	for year, y := range c.years {
		ends := c.randomEnds[year]
		if sum -= (shape + ends) * math.Log1p(rate*y.satelliteYears/shape); ends > 0 {
			logGamma, _ := math.Lgamma(shape + ends)
			sum += logGamma - logGammaShape + ends*math.Log(rate/shape)
		}
	}
	return sum
}

func binomial(random *rand.Rand, trials, chance float64) float64 {
	switch {
	case trials == 0 || chance <= 0:
		return 0
	case chance >= 1:
		return trials
	case trials <= fewEnds: // in a fraction of the library's time
		successes := 0.0
		for range int(trials) {
			if random.Float64() < chance {
				successes++
			}
		}
		return successes
	}
	return distuv.Binomial{N: trials, P: chance, Src: random}.Rand()
}
