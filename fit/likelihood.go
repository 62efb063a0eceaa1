package fit

import (
	"math"
)

// wear is a Weibull life. Its zero value is none.
type wear struct{ scaleYears, shape float64 }

// by is the cumulative hazard at an age.
func (w wear) by(ageYears float64) float64 {
	if w.shape == 0 {
		return 0
	}
	return math.Pow(ageYears/w.scaleYears, w.shape)
}

// evidence is all that the likelihood needs of a history, in bins, so that its work does not grow with the fleet.
type evidence struct {
	ages []ageBin
	// years run back from the record's last day, so that the next one is a whole new draw.
	years []yearOfRecord
	ends  []endGroup
	// earlyExposure is the satellite-years lived under earlyYears of age.
	earlyExposure float64
}

// ageBin is the lives that reached about one age.
type ageBin struct{ logAge, ageYears, count float64 }

type yearOfRecord struct{ satelliteYears, meanAgeYears float64 }

// endGroup is the failures of one year at about one age.
type endGroup struct {
	age, year int
	early     bool
	count     float64
}

func evidenceOf(h history) evidence {
	var e evidence
	groups, lastBin := map[endGroup]int{}, math.Inf(-1)
	for _, l := range h.lives {
		if l.ageYears == 0 {
			continue
		}
		count, logAge := float64(l.count), math.Log(l.ageYears)
		if bin := math.Floor(logAge / logAgeStep); bin > lastBin {
			e.ages, lastBin = append(e.ages, ageBin{}), bin
		}
		bin := &e.ages[len(e.ages)-1]
		bin.count += count
		bin.logAge += (logAge - bin.logAge) * count / bin.count
		bin.ageYears = math.Exp(bin.logAge)
		e.earlyExposure += count * min(l.ageYears, earlyYears)
		e.expose(l)
		if group := (endGroup{age: len(e.ages) - 1, year: int(l.yearsAgo), early: l.ageYears < earlyYears}); l.failed {
			if _, seen := groups[group]; !seen {
				groups[group], e.ends = len(e.ends), append(e.ends, group)
			}
			e.ends[groups[group]].count += count
		}
	}
	return e
}

// expose shares a life among the years that it spans.
func (e *evidence) expose(l life) {
	launchedAgo := l.yearsAgo + l.ageYears
	for year := int(l.yearsAgo); float64(year) < launchedAgo; year++ {
		for len(e.years) <= year {
			e.years = append(e.years, yearOfRecord{})
		}
		from, to := max(l.yearsAgo, float64(year)), min(launchedAgo, float64(year+1))
		y, lived := &e.years[year], (to-from)*float64(l.count)
		y.satelliteYears += lived
		y.meanAgeYears += (launchedAgo - (from+to)/2 - y.meanAgeYears) * lived / y.satelliteYears
	}
}

// wearAt is a wear-out's hazard in each bin of ages, and the ends that it would have caused in the whole record.
type wearAt struct {
	wear
	hazards []float64
	ends    float64
}

func (e *evidence) place(into *wearAt, w wear) {
	into.wear, into.hazards, into.ends = w, into.hazards[:0], 0
	logScale := math.Log(w.scaleYears)
	for _, bin := range e.ages {
		hazard := 0.0
		if w.shape > 0 {
			hazard = math.Exp((w.shape-1)*(bin.logAge-logScale)) / w.scaleYears
		}
		into.hazards, into.ends = append(into.hazards, w.shape*hazard), into.ends+bin.count*hazard*bin.ageYears
	}
}

// rescale changes the scale so that the wear-out would have caused that many ends.
func (w *wearAt) rescale(ends float64) {
	factor := ends / w.ends
	w.scaleYears, w.ends = w.scaleYears*math.Pow(factor, -1/w.shape), ends
	for i := range w.hazards {
		w.hazards[i] *= factor
	}
}

// logLikelihood is that of censored lives whose hazard is the sum of the year's
// rate, the early hazard and wear-out, less a term in the early hazard alone.
func (e *evidence) logLikelihood(rates []float64, earlyHazard float64, w *wearAt) float64 {
	sum, product := -w.ends, 1.0
	for year, y := range e.years {
		sum -= rates[year] * y.satelliteYears
	}
	for _, group := range e.ends {
		hazard := rates[group.year] + w.hazards[group.age]
		if group.early {
			hazard += earlyHazard
		}
		if group.count > fewEnds || hazard < 1e-20 || hazard > 1e20 {
			sum += group.count * math.Log(hazard)
			continue
		}
		// Logarithms would be most of a fit's time.
		for range int(group.count) {
			product *= hazard
		}
		if product < 1e-100 || product > 1e100 {
			sum, product = sum+math.Log(product), 1
		}
	}
	return sum + math.Log(product)
}
