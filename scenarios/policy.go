package scenarios

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/spelling"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

// symbolsIn names the variables of one kind of scenario.
func symbolsIn(scope variable.Scope) []string {
	return variable.Symbols(variable.Where(func(row variable.Row) bool { return row.Scope <= scope }))
}

var variableNames = symbolsIn(variable.Plan)

// noVariable is what findVariable gives for any other name.
const noVariable variable.ID = -1

// findVariable forgives case and punctuation: R_D, rd, policy.r_d, "h_p (km)" and h_p all count.
func findVariable(name string) variable.ID {
	wanted := strings.TrimPrefix(lettersOf(name), "policy")
	return variable.ID(slices.IndexFunc(variableNames, func(known string) bool { return wanted == lettersOf(known) || wanted+"km" == lettersOf(known) }))
}

func lettersOf(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// variables gathers one policy, from a flag or from a row.
type variables struct {
	numbers  variable.Values
	given    [variable.Count]bool
	problems []error
}

func (v *variables) set(id variable.ID, number float64, err error) {
	if err == nil && !variable.Rows[id].Gridded {
		_, err = whole(number)
	}
	if err == nil && variable.Rows[id].Most == 1 && number != 0 && number != 1 {
		err = flaw("is "+formatNumber(number), "give 0 or 1")
	}
	if err != nil {
		v.problems = append(v.problems, named(id.Key(), err))
	}
	v.numbers[id], v.given[id] = number, true
}

// missing lists what each channel that is partly there lacks.
func missing(given [variable.Count]bool) (problems []error) {
	var last variable.Channel
	for id, row := range variable.Rows {
		if !given[id] || row.Channel == "" || row.Channel == last {
			continue
		}
		last = row.Channel
		needed := variable.Where(func(other variable.Row) bool { return other.Channel == last && !other.Optional })
		if absent := slices.DeleteFunc(slices.Clone(needed), func(v variable.ID) bool { return given[v] }); len(absent) > 0 {
			problems = append(problems, fault(strings.Join(variable.Symbols(absent), ", "), "missing",
				fmt.Sprintf("the %s channel needs all of %s", last, strings.Join(variable.Symbols(needed), ", "))))
		}
	}
	return problems
}

func (v *variables) policy() (model.Policy, error) {
	if err := errors.Join(append(v.problems, missing(v.given)...)...); err != nil {
		return model.Policy{}, err
	}
	policy := quantity.PolicyOf(v.numbers)
	policy.Planned.AnyLauncher = v.given[variable.PlannedOrderSize] && !v.given[variable.PlannedHeavy]
	return policy, nil
}

// assignmentStart matches a variable's name and its equals sign. Splitting
// there, not at commas, keeps a decimal comma with its number.
var assignmentStart = regexp.MustCompile(`(?:^|[,;\s\p{Zs}])[\s\p{Zs}]*"?(\pL[\w.\-]*)"?[\s\p{Zs}]*[=:]`)

// ParsePolicy reads a policy such as "r_d=39,q_d=2". The variables given decide
// the strategy. [model.Scenario.ValidatePolicy] checks it against a scenario.
func ParsePolicy(text string) (model.Policy, error) {
	at := place{file: "--policy"}
	text = trim(strings.Trim(unquote(text), "{}"))
	starts := assignmentStart.FindAllStringSubmatchIndex(text, -1)
	if len(starts) == 0 || starts[0][0] != 0 {
		return model.Policy{}, at.blame(fault(fmt.Sprintf("%q", shorten(text)), "is not a policy",
			"write r_d=39,q_d=2 (direct), r_i=40,q_i=3,r_p=3,q_p=29,n_p=1,h_p_km=694 (indirect), or all eight; a mission also takes s_0, r_a, q_a, heavy_a, due_years and stop_years"))
	}
	var v variables
	for i, start := range starts {
		end := len(text)
		if i+1 < len(starts) {
			end = starts[i+1][0]
		}
		v.assign(text[start[2]:start[3]], unquote(strings.TrimRight(trim(text[start[1]:end]), ",;")))
	}
	policy, err := v.policy()
	return policy, at.blame(err)
}

func (v *variables) assign(name, written string) {
	switch index := findVariable(name); {
	case index == noVariable:
		cure := "the variables are " + strings.Join(variableNames, ", ")
		if near := spelling.Nearest(name, variableNames); len(near) == 1 {
			cure = "did you mean " + near[0] + "? They are " + strings.Join(variableNames, ", ")
		}
		v.problems = append(v.problems, fault(shorten(name), "is not a policy variable", cure))
	case v.given[index]:
		v.problems = append(v.problems, fault(variableNames[index], "is given twice", "keep one of them"))
	default:
		number, err := parseNumber(written)
		v.set(index, number, err)
	}
}
