package local

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// trend is how the figures change with the logarithm of the contact period.
type trend struct {
	slopes figures
	// slopeError is how far off the slope of cost may be.
	slopeError float64
}

// usualTrend holds for most policies: higher parking means rarer contacts, so
// fewer spares and less fuel, but more shortage.
var usualTrend = trend{figures{logCost: -0.05, logShortage: 1.5, logStockout: 0.2, logUnavailability: 1.5}, tuning.ErrorOfUsualTrend}

func (t trend) withError(slopeError float64) trend {
	return trend{t.slopes, max(t.slopeError, slopeError)}
}

// probe is a trial on a line of policies that differ in altitude alone.
type probe struct {
	*archive.Trial
	logDays float64
	figures figures
}

func (p probe) altitude() int64 { return p.Point[space.Altitude] }

// slid is the outcome of a slide.
type slid struct {
	*archive.Trial // the best met, or nil
	trend          trend
	// wanted is the altitude that the slide was making for, had the launch fitted there.
	wanted int64
}

// slide seeks p's best altitude: usually the highest at which the service limits
// hold, but two limits may pull opposite ways, and cost may too. It gives up
// once a merit under bar looks out of reach.
func (s *Searcher) slide(ctx context.Context, p space.Point, guess trend, bar float64) slid {
	result := slid{trend: guess, wanted: p[space.Altitude]}
	if !s.HasIndirect() {
		result.Trial = s.Try(ctx, p)
		return result
	}
	var line []probe // by rising altitude
	for next := s.atCheapRounding(p, p[space.Altitude]); len(line) < tuning.MostProbes; {
		t := s.Try(ctx, p.With(space.Altitude, next))
		result.Trial = s.Best(result.Trial, t)
		if t.Err != nil || mixOf(t) == parkingUnused {
			break
		}
		line = append(line, probe{t, math.Log(s.ContactDays(t.Point)), s.figuresOf(t)})
		slices.SortFunc(line, func(a, b probe) int { return cmp.Compare(a.altitude(), b.altitude()) })
		best := slices.IndexFunc(line, func(p probe) bool { return p.Trial == result.Trial })
		if len(line) > 1 {
			result.trend = trendAt(line, best)
		}
		var worthTrying bool
		if next, result.wanted, worthTrying = s.nextProbe(line, best, result.trend, bar); !worthTrying {
			break
		}
	}
	// A cheap near miss leads on to more than a dear policy that holds.
	for _, p := range line {
		result = s.better(result, slid{p.Trial, result.trend, result.wanted})
	}
	return result
}

// trendAt is the secant from one probe to its nearest neighbour.
func trendAt(line []probe, i int) trend {
	from, to := line[i], line[max(i-1, 0)]
	if i == 0 || i+1 < len(line) && line[i+1].logDays-from.logDays < from.logDays-to.logDays {
		to = line[i+1]
	}
	measured := trend{slopeError: tuning.ErrorOfSameLine}
	for k := range measured.slopes {
		measured.slopes[k] = (to.figures[k] - from.figures[k]) / (to.logDays - from.logDays)
	}
	return measured
}

// aim is the change in the logarithm of the contact period that a trend calls
// for: to the cheaper end of the window in which every limit holds. onLowEdge
// says that this is the window's low end, so that the grid must round it up.
func aim(from figures, t trend) (change float64, onLowEdge bool) {
	const farthest = 3
	low, high := -float64(farthest), float64(farthest)
	for i := logShortage; i < len(from); i++ {
		if slope := t.slopes[i]; slope > 0 {
			high = max(min(high, -from[i]/slope), -farthest)
		} else if slope < 0 {
			low = min(max(low, -from[i]/slope), farthest)
		}
	}
	switch {
	case low > high:
		return (low + high) / 2, false
	case t.slopes[logCost] > 0:
		return low, true
	default:
		return high, false
	}
}

// nextProbe chooses the altitude to try after the best probe of a line.
func (s *Searcher) nextProbe(line []probe, best int, t trend, bar float64) (next, wanted int64, worthTrying bool) {
	from := line[best]
	altitudeAfter := func(change float64) int64 { return s.AltitudeFor(from.Point, math.Exp(from.logDays+change)) }
	change, onLowEdge := aim(from.figures, t)
	wanted = altitudeAfter(change)
	if onLowEdge && wanted > s.Low[space.Altitude] {
		wanted = min(wanted+1, s.High[space.Altitude])
	}

	// What is left to try.
	low, high := s.Low[space.Altitude], max(from.altitude(), s.MeetInTime(from.Point.With(space.Altitude, s.High[space.Altitude]))[space.Altitude])
	if best > 0 {
		low = line[best-1].altitude() + 1
	}
	if best+1 < len(line) {
		high = line[best+1].altitude() - 1
	}
	reachable := func(altitude int64) int64 {
		return s.atCheapRounding(from.Point, s.FitsUpTo(from.Point, min(max(altitude, low), high)))
	}
	target := reachable(wanted)
	if target == from.altitude() {
		if from.figures[logCost] > min(bar, s.toBeat()+tuning.CloseToLeader) || len(line) > 1 && s.Violation(from.Trial) > tuning.NearlyFeasible {
			return 0, wanted, false
		}
		next = reachable(s.stepFrom(from.Point, change >= 0))
		if next == from.altitude() && len(line) == 1 {
			next = reachable(s.stepFrom(from.Point, change < 0))
		}
		return next, wanted, next != from.altitude() && next >= low
	}
	next = target
	if change > tuning.LongestUp || change < tuning.LongestDown {
		next = reachable(altitudeAfter(min(max(change, tuning.LongestDown), tuning.LongestUp)))
	}
	if next == from.altitude() { // one step of a coarse grid is longer than that
		next = reachable(s.stepFrom(from.Point, change >= 0))
	}
	return next, wanted, next != from.altitude() && next >= low && s.promises(from, target, t, bar)
}

// promises reports whether an altitude may be enough better than a probe to be worth solving.
func (s *Searcher) promises(from probe, altitude int64, t trend, bar float64) bool {
	change := math.Log(s.ContactDays(from.Point.With(space.Altitude, altitude))) - from.logDays
	expected := from.figures
	for i, slope := range t.slopes {
		expected[i] += slope * change
	}
	hope := expected.merit() - math.Abs(change)*(t.slopeError+math.Abs(t.slopes[logCost])/4)
	// The further a policy is from leading, the less its last gains matter.
	behind := hope - s.toBeat()
	return hope < bar && (behind < 0 || from.figures.merit()-hope > behind/4)
}

// stepFrom is the next altitude worth trying above or below p's.
func (s *Searcher) stepFrom(p space.Point, up bool) int64 {
	if !up {
		return p[space.Altitude] - 1
	}
	if s.RoundsPeriods() {
		return max(p[space.Altitude]+1, s.RoundingEdge(p, 1)[space.Altitude])
	}
	return p[space.Altitude] + 1
}

// atCheapRounding lowers an altitude to where paper timing rounds most cheaply,
// or as far as p's launch fits. Along those altitudes cost is smooth.
func (s *Searcher) atCheapRounding(p space.Point, altitude int64) int64 {
	if !s.RoundsPeriods() {
		return altitude
	}
	p[space.Altitude] = altitude
	return s.FitsUpTo(p, s.RoundingEdge(p, 0)[space.Altitude])
}
