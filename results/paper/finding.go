package paper

import (
	"fmt"

	"github.com/orbitspare/orbitspare/results/internal/page"
)

// Verdict is how a computed result stands to the published one.
type Verdict string

// The verdicts. docs/reproduction.md gives the rule for each finding.
const (
	Agrees Verdict = "agrees"
	// Better is a cheaper policy or a smaller error than the paper's.
	Better  Verdict = "better"
	Differs Verdict = "differs"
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

// chapter is all that is said of one part.
type chapter struct {
	part     Part
	findings []Finding
	section  page.Section
}

func (c *chapter) find(result, published, computed, difference string, verdict Verdict) {
	c.findings = append(c.findings, Finding{c.part, result, published, computed, difference, verdict})
}

func (c *chapter) say(format string, values ...any) {
	c.section.Text = append(c.section.Text, fmt.Sprintf(format, values...))
}

// chapters has one for each part that was asked for and done.
func (r Reproduction) chapters() []chapter {
	var chapters []chapter
	add := func(part Part, title string, done bool, write func(*chapter)) {
		if done && r.has(part) {
			c := chapter{part: part}
			write(&c)
			c.section.Title = fmt.Sprintf("%d. %s", part.number(), title)
			chapters = append(chapters, c)
		}
	}
	add(BaselinePart, "The baseline table", r.Baseline != nil, r.Baseline.write)
	add(DiscountPart, "Cost and channel use against the discount", r.Discount != nil && r.Crossing != nil, r.writeDiscount)
	add(FailurePart, "Relative cost against the failure rate", r.Failure != nil, r.writeFailure)
	add(ValidationPart, "The model against simulation", r.Validation != nil, r.writeValidation)
	add(ApproxPart, "The approximation against the full model", r.Validation != nil, r.writeApprox)
	add(DemandPart, "The demand law against Poisson's", r.Example != nil, r.Example.writeDemand)
	add(PeriodPart, "A plane through one contact period", r.Example != nil, r.Example.writePeriod)
	add(ParkingPart, "Event-based against stepped parking", r.Validation != nil, r.writeParking)
	return chapters
}

func (r Reproduction) findings() []Finding {
	findings := []Finding{}
	for _, c := range r.chapters() {
		findings = append(findings, c.findings...)
	}
	return findings
}
