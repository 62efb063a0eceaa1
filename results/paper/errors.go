package paper

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
)

const (
	// resolvedMargin is the relative margin within which a simulated figure counts as known.
	resolvedMargin = 0.01
	// smallestSolved is the least figure whose relative error means anything:
	// the chains are solved to about 1e-10.
	smallestSolved = 1e-6
)

// comparedFigure is one of [Figures].
type comparedFigure struct {
	// Name is the one that it has in an evaluation, and Words is for people.
	Name, Words string
	// absolute is for a share, whose error is given in points.
	absolute bool
	parking  bool
}

// comparedFigures lists the figures.
var comparedFigures = []comparedFigure{
	{Name: "plane_mean", Words: "plane mean"},
	{Name: "parking_mean", Words: "parking mean", parking: true},
	{Name: "shortage", Words: "shortage"},
	{Name: "stockout", Words: "stock-out", parking: true, absolute: true},
	{Name: "total", Words: "total cost"},
}

// figureOf gives the figure that a row is about.
func figureOf(row ErrorRow) comparedFigure {
	if i := slices.IndexFunc(comparedFigures, func(f comparedFigure) bool { return f.Name == row.Figure }); i >= 0 {
		return comparedFigures[i]
	}
	return comparedFigure{Name: row.Figure, Words: row.Figure}
}

// rowOf gives the row of a figure, which has no cases if there is none.
func rowOf(rows []ErrorRow, name string, resolved bool) ErrorRow {
	for _, row := range rows {
		if row.Figure == name && row.Resolved == resolved {
			return row
		}
	}
	return ErrorRow{Figure: name}
}

func (f comparedFigure) scale(truth float64) float64 {
	if f.absolute {
		return 1
	}
	return truth
}

func (f comparedFigure) appliesTo(c Case) bool {
	return !f.parking || c.Policy.UsesIndirect() && c.Status != RarelyIndirect
}

func summarize(records []*caseRecord) Validation {
	v := Validation{Cases: []Case{}, Worst: worstCase(records), Speed: speedOf(records)}
	var passed, starved []Case
	var distances []float64
	for _, record := range records {
		v.Cases = append(v.Cases, record.Case)
		switch {
		case record.passes():
			passed = append(passed, record.Case)
		case record.Status == Starved:
			starved = append(starved, record.Case)
		default:
			v.Screening.Failed++
		}
		if record.Status == RarelyIndirect {
			v.Screening.RarelyIndirect++
		}
		if record.ParkingChains != nil {
			distances = append(distances, *record.ParkingChains)
		}
	}
	v.Screening.Kept, v.Screening.Starved = len(passed), len(starved)
	v.ParkingChains = spreadOf(distances)

	v.Errors = simulationErrors(passed, func(c Case) *Figures[float64] { return &c.Model })
	for i, row := range v.Errors {
		if published, ok := publishedErrors[row.Figure]; ok && !row.Resolved {
			v.Errors[i].Published = &published
		}
	}
	v.ContinuousErrors = simulationErrors(passed, func(c Case) *Figures[float64] { return c.Continuous })
	v.ScreenedErrors = simulationErrors(starved, func(c Case) *Figures[float64] { return &c.Model })
	v.ApproxErrors = approxErrors(passed)
	return v
}

// simulationErrors leaves out a row that has no case.
func simulationErrors(cases []Case, modelled func(Case) *Figures[float64]) []ErrorRow {
	var rows []ErrorRow
	for i, f := range comparedFigures {
		row := ErrorRow{Figure: f.Name, Relative: !f.absolute}
		rows = append(rows, errorRow(row, i, cases, modelled))
		// Shortages span many orders of magnitude, and the noise on the smallest swamps the rest.
		if row.Resolved = true; f.Name == "shortage" {
			rows = append(rows, errorRow(row, i, cases, modelled))
		}
	}
	return slices.DeleteFunc(rows, func(row ErrorRow) bool { return row.Cases == 0 })
}

func errorRow(row ErrorRow, index int, cases []Case, modelled func(Case) *Figures[float64]) ErrorRow {
	f := comparedFigures[index]
	var errs, deviations []float64
	for _, c := range cases {
		simulated := listed(c.Simulated)[index]
		scale := f.scale(simulated.Mean)
		if c.Years == 0 || modelled(c) == nil || !f.appliesTo(c) || scale == 0 || row.Resolved && simulated.Margin() > resolvedMargin*scale {
			continue
		}
		value := listed(*modelled(c))[index]
		errs = append(errs, math.Abs(value-simulated.Mean)/scale)
		deviations = append(deviations, simulated.Margin()/distuv.UnitNormal.Quantile(0.975)/scale)
		if !simulated.Contains(value) {
			row.Outside++
		}
	}
	if row.Spread = spreadOf(errs); row.Cases > 0 {
		row.Noise = noiseOf(deviations)
	}
	return row
}

// noiseOf gives the errors that normal noise alone would cause, over cases with
// these standard deviations.
func noiseOf(deviations []float64) *MeanAndP95 {
	const steps = 1 << 30
	widest := 2 * slices.Max(deviations)
	step := sort.Search(steps, func(step int) bool {
		within := 0.0
		for _, deviation := range deviations {
			within += math.Erf(widest * float64(step+1) / steps / max(deviation, math.SmallestNonzeroFloat64) / math.Sqrt2)
		}
		return within >= 0.95*float64(len(deviations))
	})
	return &MeanAndP95{Mean: stat.Mean(deviations, nil) * math.Sqrt(2/math.Pi), P95: widest * float64(step) / steps}
}

// approxErrors is the method approx against full, on the cases that have both.
func approxErrors(cases []Case) []ErrorRow {
	var rows []ErrorRow
	for i, f := range comparedFigures {
		var errs []float64
		for _, c := range cases {
			if c.Full == nil || !f.appliesTo(c) {
				continue
			}
			if full := listed(*c.Full)[i]; f.scale(full) >= smallestSolved {
				errs = append(errs, math.Abs(listed(*c.Approx)[i]-full)/f.scale(full))
			}
		}
		if len(errs) > 0 {
			rows = append(rows, ErrorRow{Figure: f.Name, Relative: !f.absolute, Spread: spreadOf(errs)})
		}
	}
	return rows
}

func spreadOf(errs []float64) Spread {
	if len(errs) == 0 {
		return Spread{}
	}
	slices.Sort(errs)
	return Spread{Cases: len(errs), Mean: stat.Mean(errs, nil), P95: stat.Quantile(0.95, stat.Empirical, errs, nil), Max: errs[len(errs)-1]}
}

// worstCase is among those whose every figure is compared. It counts only what
// lies well outside the intervals, or it would be the case with the most noise.
func worstCase(records []*caseRecord) *WorstCase {
	beyondNoise := func(modelled []float64, simulated []simulate.Estimate) (sum float64) {
		for level, e := range simulated {
			sum += max(0, math.Abs(chanceOf(modelled, level)-e.Mean)-2*e.Margin())
		}
		return sum
	}
	var worst *WorstCase
	farthest := -1.0
	for _, record := range records {
		laws := &record.Laws
		distance := beyondNoise(laws.Model.Plane, laws.Simulated.Plane) + beyondNoise(laws.Model.Parking, laws.Simulated.Parking)
		if record.Status == Kept && record.Years > 0 && distance > farthest {
			worst, farthest = laws, distance
		}
	}
	return worst
}

func speedOf(records []*caseRecord) Speed {
	var speed Speed
	total := map[model.Method]float64{}
	for _, record := range records {
		if record.Seconds != nil {
			speed.Cases++
		}
		for method, seconds := range record.Seconds {
			total[method] += seconds
		}
	}
	// A coarse clock may see no time pass at all.
	if total[model.Approx] > 0 && total[model.Fast] > 0 {
		speed.ApproxSpeedUp, speed.FastSpeedUp = total[model.Full]/total[model.Approx], total[model.Full]/total[model.Fast]
		speed.FullSeconds = total[model.Full] / float64(speed.Cases)
	}
	return speed
}

// medianYears is the time simulated of the median case that passes the screening.
func medianYears(v Validation) float64 {
	var years []float64
	for _, c := range v.Cases {
		if c.passes() {
			years = append(years, c.Years)
		}
	}
	if len(years) == 0 {
		return 0
	}
	slices.Sort(years)
	return years[len(years)/2]
}
