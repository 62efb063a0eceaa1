package paper

import "slices"

// Verdict is how a computed result stands to the published one.
type Verdict string

// The verdicts. docs/reproduction.md gives the rule for each finding.
const (
	Agrees Verdict = "agrees"
	// Better is a cheaper policy or a smaller error than the paper's.
	Better  Verdict = "better"
	Differs Verdict = "differs"
)

// The rules of the verdicts.
const (
	// sameCost is the share within which two searches' costs are called equal.
	sameCost = 0.001
	// breakEvenTolerance is half the last digit of the published break-even.
	breakEvenTolerance = 0.005
	// mainChannelShare is what "mainly uses" a channel is taken to mean.
	mainChannelShare = 0.95
	// visibleSwing is the least change in a probability that shows in a figure.
	visibleSwing = 0.01
	// sampleFactor is how far two errors may lie apart and still agree, as the
	// paper's cases are another random sample than ours.
	sampleFactor = 2
)

func agreesIf(condition bool) Verdict {
	if condition {
		return Agrees
	}
	return Differs
}

// Finding is one computed result beside the published one, both as they are
// shown to people. The numbers behind it are in the [Reproduction].
type Finding struct {
	Part       Part    `json:"part"`
	Result     string  `json:"result"`
	Published  string  `json:"published"`
	Computed   string  `json:"computed"`
	Difference string  `json:"difference"`
	Verdict    Verdict `json:"verdict"`
}

// findingsOf judges each part that is partsDone.
func findingsOf(r Reproduction) []Finding {
	judges := map[Part]func(*ledger, Reproduction){
		BaselinePart: (*ledger).baseline, DiscountPart: (*ledger).discount, FailurePart: (*ledger).failure,
		ValidationPart: (*ledger).validation, ApproxPart: (*ledger).approx, ParkingPart: (*ledger).parking,
		DemandPart: (*ledger).demand, PeriodPart: (*ledger).period,
	}
	l := ledger{findings: []Finding{}}
	for _, l.part = range partsDone(r) {
		judges[l.part](&l, r)
	}
	return l.findings
}

// countOf is the number of findings that have a verdict.
func countOf(findings []Finding, verdict Verdict) int {
	return len(slices.DeleteFunc(slices.Clone(findings), func(f Finding) bool { return f.Verdict != verdict }))
}

// ledger collects the findings, of one part after another.
type ledger struct {
	part     Part
	findings []Finding
}

func (l *ledger) find(result, published, computed, difference string, verdict Verdict) {
	l.findings = append(l.findings, Finding{l.part, result, published, computed, difference, verdict})
}
