package paper

import (
	"fmt"
)

func errorVerdict(computed, published float64) Verdict {
	if computed < published/sampleFactor {
		return Better
	}
	return agreesIf(computed <= published*sampleFactor)
}

// speedVerdict stands apart from the findings, since a speed varies from run to run.
func speedVerdict(s Speed) Verdict { return errorVerdict(1/s.ApproxSpeedUp, 1.0/publishedSpeedUp) }

func (row ErrorRow) unit() string {
	if row.Relative {
		return " %"
	}
	return " points"
}

func (l *ledger) validation(r Reproduction) {
	for _, row := range r.Validation.Errors {
		if row.Published != nil {
			l.find("mean error in "+figureOf(row).Words, fmt.Sprintf("%.3f", 100*row.Published.Mean)+row.unit(), twoDigits(100*row.Mean)+row.unit(),
				"x "+twoDigits(row.Mean/row.Published.Mean), errorVerdict(row.Mean, row.Published.Mean))
		}
	}
}

func (l *ledger) approx(r Reproduction) {
	for _, row := range r.Validation.ApproxErrors {
		l.find("largest error in "+figureOf(row).Words, "< "+percent(publishedApproxError), twoDigits(100*row.Max)+row.unit(),
			"mean "+twoDigits(100*row.Mean), agreesIf(row.Max < publishedApproxError))
	}
}

func (l *ledger) demand(r Reproduction) {
	e := r.Example
	modelOff, poissonOff := totalVariation(e.Laws.Demand, e.SimulatedDemand), totalVariation(e.PoissonDemand, e.SimulatedDemand)
	l.find("model's distance to simulation", "small", twoDigits(100*modelOff)+" points", "", agreesIf(modelOff < visibleSwing))
	l.find("Poisson's distance to simulation", "significant", twoDigits(100*poissonOff)+" points", "", agreesIf(poissonOff >= visibleSwing))
}

func (l *ledger) period(r Reproduction) {
	level := levelsBySwing(*r.Example)[0]
	widest := r.Example.swing(level)
	l.find("widest swing in a level's chance", "not constant", twoDigits(100*widest)+" points", fmt.Sprintf("at level %d", level),
		agreesIf(widest >= visibleSwing))
}

func (l *ledger) parking(r Reproduction) {
	const orderOfMagnitude = 10
	if distance := r.Validation.ParkingChains; distance.Cases > 0 {
		l.find("largest distance between the laws", fmt.Sprintf("about %g", publishedParkingChains), twoDigits(distance.Max), "",
			agreesIf(distance.Max <= orderOfMagnitude*publishedParkingChains))
	}
}
