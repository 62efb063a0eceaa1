package paper

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/model"
)

// Part is one of the paper's results.
type Part string

// The parts, in the order in which they are numbered from 1.
const (
	BaselinePart   Part = "baseline"   // the baseline table
	DiscountPart   Part = "discount"   // cost and channel use against beta
	FailurePart    Part = "failure"    // relative cost against the failure rate
	ValidationPart Part = "validation" // the error table and the worst case
	ApproxPart     Part = "approx"     // approx against full
	DemandPart     Part = "demand"     // the demand law against Poisson's
	PeriodPart     Part = "period"     // state probabilities through a contact period
	ParkingPart    Part = "parking"    // event-based against stepped parking
)

// Parts lists every part in order.
func Parts() []Part {
	return []Part{BaselinePart, DiscountPart, FailurePart, ValidationPart, ApproxPart, DemandPart, PeriodPart, ParkingPart}
}

// partNumber counts the parts from 1, and is 0 for what is not one.
func partNumber(p Part) int { return slices.Index(Parts(), p) + 1 }

// ParseParts reads names or numbers of parts, and gives each once, in order.
// What is neither gives a [model.InputError].
func ParseParts(words []string) ([]Part, error) {
	var parts []Part
	var problems []error
	for _, word := range words {
		name := strings.ToLower(strings.TrimSpace(word))
		if i := slices.IndexFunc(Parts(), func(p Part) bool { return name == string(p) || name == strconv.Itoa(partNumber(p)) }); i >= 0 {
			parts = append(parts, Parts()[i])
		} else {
			problems = append(problems, unknownPart(word))
		}
	}
	return slices.DeleteFunc(Parts(), func(p Part) bool { return !slices.Contains(parts, p) }), errors.Join(problems...)
}

func unknownPart(word string) error {
	var names []string
	for _, part := range Parts() {
		names = append(names, string(part))
	}
	return &model.InputError{
		Key: "--only", Problem: fmt.Sprintf("%q is not a part of the paper", word),
		Cure: fmt.Sprintf("give numbers from 1 to %d, or any of %s", len(names), strings.Join(names, ", ")),
	}
}
