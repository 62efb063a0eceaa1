package paper

import (
	"fmt"
	"slices"

	"github.com/orbitspare/orbitspare/results/internal/page"
)

// chapter is all that is said of one part.
type chapter struct{ section page.Section }

func (c *chapter) say(format string, values ...any) {
	c.section.Text = append(c.section.Text, fmt.Sprintf(format, values...))
}

var chapters = map[Part]struct {
	title string
	write func(Reproduction, *chapter)
}{
	BaselinePart:   {"The baseline table", func(r Reproduction, c *chapter) { r.Baseline.write(c) }},
	DiscountPart:   {"Cost and channel use against the discount", Reproduction.writeDiscount},
	FailurePart:    {"Relative cost against the failure rate", Reproduction.writeFailure},
	ValidationPart: {"The model against simulation", Reproduction.writeValidation},
	ApproxPart:     {"The approximation against the full model", Reproduction.writeApprox},
	DemandPart:     {"The demand law against Poisson's", Reproduction.writeDemand},
	PeriodPart:     {"A plane through one contact period", Reproduction.writePeriod},
	ParkingPart:    {"Event-based against stepped parking", Reproduction.writeParking},
}

// sections has one for each part that was asked for and done, and then the speed.
func (r Reproduction) sections() []page.Section {
	var sections []page.Section
	done := partsDone(r)
	for _, part := range done {
		var c chapter
		chapters[part].write(r, &c)
		c.section.Title = fmt.Sprintf("%d. %s", partNumber(part), chapters[part].title)
		sections = append(sections, c.section)
	}
	if slices.Contains(done, ApproxPart) {
		speed := speedSection(r.Validation.Speed)
		if r.Validation.Speed.ApproxSpeedUp > 0 {
			speed.Text[0] += fmt.Sprintf(" Verdict on the speed-up: %s.", speedVerdict(r.Validation.Speed))
		}
		sections = append(sections, speed)
	}
	return sections
}
