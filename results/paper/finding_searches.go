package paper

import (
	"fmt"
	"math"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
)

func (l *ledger) baseline(r Reproduction) {
	for i, row := range publishedBaseline() {
		l.row(row, r.Baseline.Recovered[i])
	}
	for _, row := range publishedBaseline() {
		l.search(row, *r.Baseline.Search.Of(row.Policy.Strategy()))
	}
}

func (l *ledger) row(row publishedRow, recovered model.Evaluation) {
	unequal, published := 0, row.printed()
	for i, cell := range rowFor(recovered).printed() {
		if cell != published[i] {
			unequal++
		}
	}
	difference := "none in the row"
	if unequal > 0 {
		difference = fmt.Sprintf("%d of %d figures", unequal, len(published))
	}
	l.find(fmt.Sprintf("%s policy, M$/day", recovered.Strategy), published[0], fourDecimals(recovered.Cost.Total), difference, agreesIf(unequal == 0))
}

func (l *ledger) search(row publishedRow, found model.Evaluation) {
	excess := found.Cost.Total/row.Cost.Total - 1
	verdict := agreesIf(excess <= sameCost)
	if excess < -sameCost {
		verdict = Better
	}
	l.find(fmt.Sprintf("%s search, M$/day", found.Strategy), fourDecimals(row.Cost.Total), fourDecimals(found.Cost.Total),
		moreOrLess(excess), verdict)
}

func (l *ledger) discount(r Reproduction) {
	sweep, m := r.Discount, measureDiscount(r)
	free, listed := sweep.Points[0].Hybrid.DirectShare, sweep.Points[len(sweep.Points)-1].Hybrid.DirectShare
	l.find("hybrid's direct share, beta 0", "100 %", fmt.Sprintf("%.1f %%", 100*free), "", agreesIf(free >= mainChannelShare))
	l.find("hybrid's direct share, beta 1", "negligible", fmt.Sprintf("%.1f %%", 100*listed), "", agreesIf(listed <= 1-mainChannelShare))

	l.breakEven("the paper's policies", m.TheirBreakEven)
	for _, even := range sweep.BreakEven {
		l.breakEven("our search", even.Value)
	}
	l.breakEven("continuous timing", m.ContinuousBreakEven)

	best := bestMix(*sweep)
	l.mix(model.Paper, best.Saving, best.At)
	l.mix(model.Continuous, m.ContinuousMixSaving, publishedBreakEven)
}

func (l *ledger) breakEven(whose string, beta float64) {
	l.find("break-even, "+whose, fmt.Sprint(publishedBreakEven), fourDecimals(beta), fmt.Sprintf("%+.4f", beta-publishedBreakEven),
		agreesIf(math.Abs(beta-publishedBreakEven) <= breakEvenTolerance))
}

func (l *ledger) mix(timing model.Timing, saving, beta float64) {
	result := fmt.Sprintf("a mix saves, %s timing", timing)
	if saving <= sameCost {
		l.find(result, "nothing", "none found", "", Agrees)
		return
	}
	l.find(result, "nothing", percent(saving), fmt.Sprintf("at beta %.3g", beta), Better)
}

func (l *ledger) failure(r Reproduction) {
	sweep, m := r.Failure, measureFailure(*r.Failure)
	for _, end := range []struct {
		campaign.Point
		published model.Strategy
	}{{sweep.Points[0], model.Direct}, {sweep.Points[len(sweep.Points)-1], model.Indirect}} {
		winner := cheaperPure(end.Comparison)
		lead := 1 - winner.Cost.Total/max(end.Direct.Cost.Total, end.Indirect.Cost.Total)
		l.find(fmt.Sprintf("cheaper channel at rate %g", end.Values[sweep.Keys[0]]), string(end.published), string(winner.Strategy),
			"wins by "+percent(lead), agreesIf(winner.Strategy == end.published))
	}
	l.find("hybrid over the cheaper, at most", "no more", moreOrLess(m.HybridExcess), fmt.Sprintf("at rate %.3g", m.AtRate),
		agreesIf(m.HybridExcess <= sameCost))
}
