package optimize

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/space"
)

func (b Bounds) box() variable.Box { return variable.BoxOf(b) }

func boundsOf(box variable.Box) (b Bounds) {
	for v := range variable.Count {
		variable.SetBound(&b, v, box.Low[v], box.High[v])
	}
	return b
}

// Contains reports whether the policy's channels that are on lie in the box.
func (b Bounds) Contains(p model.Policy) bool {
	box, values := b.box(), space.ValuesOf(p)
	for v := range variable.Count {
		if values.Uses(v) && (values[v] < box.Low[v] || values[v] > box.High[v]) {
			return false
		}
	}
	return true
}

// Validate returns every problem of the bounds, each as a [model.InputError].
func (b Bounds) Validate() error {
	var problems []error
	box := b.box()
	for v, row := range variable.Rows {
		low, high := box.Low[v], box.High[v]
		var reversed, cure string
		switch {
		case math.IsNaN(low+high) || high > limits.Magnitude:
			cure = fmt.Sprintf("give finite numbers up to the limit of %g", limits.Magnitude)
		case low > high:
			reversed, cure = ", which is reversed", fmt.Sprintf("write [%.15g, %.15g]", high, low)
		case row.Most == 1 && high > 1:
			cure = "give 0, 1 or [0, 1]"
		case low < row.Least && (row.Scope != variable.Plan || low != 0 || high != 0):
			cure = fmt.Sprintf("start at %v or more", row.Least)
		default:
			continue
		}
		problems = append(problems, &model.InputError{Key: "bounds." + row.Symbol, Problem: fmt.Sprintf("is [%.15g, %.15g]%s", low, high, reversed), Cure: cure})
	}
	return errors.Join(problems...)
}

// SearchedBounds is the box that a search ended with. In JSON each range is
// [LOW, HIGH] under its key of a scenario's [bounds], such as "r_p".
type SearchedBounds struct{ Bounds }

// MarshalJSON leaves out a mission's variable that is held at 0, as s_0 is in a steady state.
func (b SearchedBounds) MarshalJSON() ([]byte, error) {
	var fields []string
	box := b.box()
	for v, row := range variable.Rows {
		if row.Scope == variable.Steady || box.High[v] != 0 {
			fields = append(fields, fmt.Sprintf("%q:[%s,%s]", row.Symbol, strconv.FormatFloat(box.Low[v], 'f', -1, 64), strconv.FormatFloat(box.High[v], 'f', -1, 64)))
		}
	}
	return []byte("{" + strings.Join(fields, ",") + "}"), nil
}

// UnmarshalJSON reads what MarshalJSON writes.
func (b *SearchedBounds) UnmarshalJSON(data []byte) error {
	var byKey map[string][2]float64
	err := json.Unmarshal(data, &byKey)
	for v := range variable.Count {
		variable.SetBound(&b.Bounds, v, byKey[v.Key()][0], byKey[v.Key()][1])
	}
	return err
}

// Holding is the box, widened if need be to hold a policy of a scenario.
func (b SearchedBounds) Holding(s model.Scenario, p model.Policy) SearchedBounds {
	box, values := b.box(), space.ValuesOf(p)
	for _, v := range space.VariablesIn(s, p) {
		box.Low[v], box.High[v] = min(box.Low[v], values[v]), max(box.High[v], values[v])
	}
	return SearchedBounds{boundsOf(box)}
}
