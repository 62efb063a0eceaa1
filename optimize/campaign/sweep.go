package campaign

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/scenarios"
)

// Sweep compares the strategies at each point of the scenario's sweep, offers
// each point's winners to the others until nothing improves and, if one key
// varies, places the break-evens and mix ranges. Nothing is simulated unless the
// options say Verified, or the scenario is a mission. Cancelling ctx gives the points
// that are done, with Interrupted set. A search that fails is recorded in its
// point; an error means bad input, or that progress could not be saved.
func Sweep(ctx context.Context, s scenarios.Scenario, options Options) (SweepResult, error) {
	w, err := newSweep(s, options)
	if err != nil {
		return SweepResult{}, err
	}
	w.meter.reserve = w.laterWork()
	if err = w.searchPoints(ctx, w.grid, "searching points", 1); err == nil {
		err = w.refine(ctx)
	}
	result := w.result(err != nil)
	if err == nil {
		err = w.foreseePoints(ctx, result.Points)
	}
	if result.Interrupted = err != nil; err != nil && !errors.Is(err, ctx.Err()) {
		return SweepResult{}, err
	}
	return result, nil
}

// Tally counts the searches of a sweep's points.
type Tally struct {
	Points int `json:"points"`
	// Searched counts those that are finished and saved, Failed ones included.
	Searched int `json:"searched"`
	Failed   int `json:"failed"`
}

// SweepShard searches one of count shares of a sweep's points, numbered from 1,
// and saves them in options.Dir for a later [Sweep]. The tally is of that
// share, and falls short if ctx was cancelled.
func SweepShard(ctx context.Context, s scenarios.Scenario, options Options, number, count int) (Tally, error) {
	if number < 1 || number > count {
		return Tally{}, &model.InputError{Key: "shard", Problem: fmt.Sprintf("is %d of %d", number, count), Cure: "number the shards from 1 to their count"}
	}
	if options.Dir == "" {
		return Tally{}, &model.InputError{Key: "shard", Problem: "has nowhere to save its work", Cure: "set Options.Dir"}
	}
	w, err := newSweep(s, options)
	if err != nil {
		return Tally{}, err
	}
	// Dealt in turn, as the cost of a search changes smoothly along an axis.
	var share []*sample
	for i, point := range w.grid {
		if i%count == number-1 {
			share = append(share, point)
		}
	}
	if err = w.searchPoints(ctx, share, "searching points", 1); errors.Is(err, ctx.Err()) {
		err = nil
	}
	return tallyOf(share), err
}

// SweepStatus counts what options.Dir holds of a sweep, which may be running.
// It changes nothing, and refuses the same input as [Sweep].
func SweepStatus(s scenarios.Scenario, options Options) (Tally, error) {
	w, err := newSweep(s, options)
	if err != nil {
		return Tally{}, err
	}
	for _, point := range w.grid {
		point.comparison, point.searched = w.load(point.search)
	}
	return tallyOf(w.grid), nil
}

func tallyOf(samples []*sample) Tally {
	tally := Tally{Points: len(samples)}
	for _, s := range samples {
		if s.searched {
			tally.Searched++
		}
		if s.comparison.Failure != "" {
			tally.Failed++
		}
	}
	return tally
}

// sweep is a sweep in progress.
type sweep struct {
	*study
	grid []*sample
	// probes are the samples added between points, to place a break-even or try a mix.
	probes []*sample
	pools  map[poolKey]*pool
	meter  *meter
	// pastAutoBounds lets a sample take a winner from beyond its automatic bounds.
	pastAutoBounds bool
}

// sample is the comparison at one value of each key.
type sample struct {
	search
	values []float64
	// tuning is the values of the search.* keys that vary. Samples that differ
	// in it share nothing: such a sweep is there to show how searches differ.
	tuning     string
	searched   bool
	comparison Comparison
	// tried are the policies that a search here has started from, or found.
	tried map[model.Policy]bool
	// glances are the short simulations of policies offered in a mission.
	glances map[model.Policy]model.Evaluation
	// confirmed has what simulation showed of the policies that a search here has recommended.
	confirmed map[model.Policy]confirmation
	// priced is how much of its pool the sample has seen.
	priced int
	// depth is 0 for a point, and for a probe one more than its bracket's ends.
	depth int
}

type confirmation struct {
	caveats   []model.Caveat
	tolerates float64
}

func newSweep(s scenarios.Scenario, options Options) (*sweep, error) {
	if s.Points() == 0 {
		return nil, &model.InputError{Key: "--vary", Problem: "nothing varies",
			Cure: "give --vary KEY=FROM:TO:STEP, or a [sweep] table in the scenario"}
	}
	w := &sweep{study: newStudy(s, options), pools: map[poolKey]*pool{}, meter: &meter{report: options.Progress}}
	if err := (optimize.Settings{Workers: w.Workers}).Validate(); err != nil {
		return nil, err
	}
	for i := range s.Points() {
		point, err := w.sampleAt(s.Point(i))
		if err != nil {
			return nil, err
		}
		w.grid = append(w.grid, point)
	}
	return w, nil
}

func (w *sweep) sampleAt(values []float64) (*sample, error) {
	s, err := w.scenario.At(values)
	if err != nil {
		return nil, err
	}
	point := &sample{
		search: w.searchOf(s), values: values,
		tried: map[model.Policy]bool{}, glances: map[model.Policy]model.Evaluation{}, confirmed: map[model.Policy]confirmation{},
	}
	for i, axis := range w.scenario.Sweep {
		if strings.HasPrefix(axis.Key, "search.") {
			point.tuning += fmt.Sprintln(values[i])
		}
	}
	return point, nil
}

// usable reports whether the sample has a result that others can learn from.
func (s *sample) usable() bool { return s.searched && s.comparison.Failure == "" }

// refine alternates the neighbour pass with probes, since what a probe finds
// can move a break-even that was thought to be placed.
func (w *sweep) refine(ctx context.Context) error {
	for {
		if err := w.shareWinners(ctx); err != nil {
			return err
		}
		// Until here the searches are those of the first release, so its folders resume with all of theirs.
		if !w.pastAutoBounds && len(w.probesAt(w.changesSeen(w.line()))) == 0 {
			w.pastAutoBounds = true
			for _, s := range w.samples() {
				s.priced = 0
			}
			continue
		}
		probes := w.nextProbes()
		if len(probes) == 0 {
			return nil
		}
		w.probes = append(w.probes, probes...)
		if err := w.searchPoints(ctx, probes, "narrowing break-evens", probeWeight); err != nil {
			return err
		}
	}
}

// laterWork guesses what follows the grid's searches, in searches.
func (w *sweep) laterWork() float64 {
	const neighbourPassPerPoint, probesPerSweep = 0.3, 20
	work := neighbourPassPerPoint * float64(len(w.grid))
	if len(w.scenario.Sweep) == 1 {
		work += probesPerSweep * probeWeight
	}
	return work
}

func (w *sweep) result(interrupted bool) SweepResult {
	mission := w.scenario.Model.HasMission()
	result := SweepResult{
		Points: []Point{}, BreakEven: []BreakEven{}, MixRanges: []MixRange{}, Handovers: []Handover{}, Probes: []Point{},
		Planned: len(w.grid), Interrupted: interrupted, Simulated: w.Verified || mission, Mission: mission,
	}
	for _, axis := range w.scenario.Sweep {
		result.Keys = append(result.Keys, axis.Key)
	}
	for _, s := range w.grid {
		if s.searched {
			result.Points = append(result.Points, s.point(result.Keys))
		}
	}
	if interrupted {
		return result
	}
	key, line := result.Keys[0], w.line()
	result.BreakEven, result.Handovers, result.MixRanges = breakEvens(key, line), handovers(key, line), mixRanges(key, line)
	for _, s := range line {
		if s.depth > 0 {
			result.Probes = append(result.Probes, s.point(result.Keys))
		}
	}
	return result
}

// point answers by the policies that the sample has ended with.
func (s *sample) point(keys []string) Point {
	c := s.comparison
	if s.depth > fullSearchDepth && c.Stopped == optimize.Generations {
		c.Stopped = "" // that limit was the sweep's, and no setting would lift it
	}
	if c.settle(s.search); c.Recommended != nil {
		known := s.confirmed[c.Recommended.Policy]
		c.Caveats, c.RecommendedTolerates = allOf(c.Caveats, known.caveats), known.tolerates
	}
	point := Point{Values: map[string]float64{}, Comparison: c}
	for i, key := range keys {
		point.Values[key] = s.values[i]
	}
	return point
}
