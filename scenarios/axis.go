package scenarios

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

const axisForms = "write FROM:TO:STEP, FROM:TO:COUNTlog or A,B,C"

var varyFlag = place{file: "--vary"}

// Axis is one key of a sweep.
type Axis struct {
	Key string `json:"key"`
	// Values are distinct, and in the order given.
	Values []float64 `json:"values"`
	// Log means that the values are evenly spaced in their logarithm.
	Log bool `json:"log,omitempty"`

	// written is the range that gave the values, which is shorter to store than they are.
	written string
}

// Whole reports whether the key takes only whole numbers.
func (a Axis) Whole() bool {
	k, err := findKey(a.Key)
	return err == nil && k.kind() == wholeKind
}

// ParseVary reads KEY=FROM:TO:STEP, KEY=FROM:TO:COUNTlog or KEY=A,B,C.
func ParseVary(text string) (Axis, error) {
	axis, err := parseVary(text)
	return axis, varyFlag.blame(err)
}

func parseVary(text string) (Axis, error) {
	name, written, found := strings.Cut(unquote(text), "=")
	if !found || trim(name) == "" {
		return Axis{}, fault(fmt.Sprintf("%q", shorten(text)), "is not of the form KEY=VALUES", "write, for example, direct.discount=0:1:0.1")
	}
	return newAxis(trim(name), scalar(unquote(written)))
}

func newAxis(name string, v value) (Axis, error) {
	k, err := numericKey(name)
	if err != nil {
		return Axis{}, err
	}
	axis := Axis{Key: k.name}
	switch {
	case v.other != "":
		err = flaw("is "+v.other, axisForms)
	case v.list:
		axis.Values, err = parseNumbers(v.items)
	case strings.Contains(v.items[0], ":"):
		err = axis.setRange(trim(v.items[0]))
	case strings.Contains(v.items[0], ";"):
		err = flaw("has semicolons", "put commas between the values, and a point before decimals")
	default:
		axis.Values, err = parseNumbers(splitList(v.items[0]))
	}
	if err == nil {
		err = axis.checkValues()
	}
	if err != nil {
		return Axis{}, named(k.name, err)
	}
	return axis, nil
}

func parseNumbers(items []string) ([]float64, error) {
	numbers := make([]float64, len(items))
	for i, item := range items {
		var err error
		if digits := trim(item); len(digits) > 1 && digits[0] == '0' && '0' <= digits[1] && digits[1] <= '9' {
			// 0,05 and 1,000 would otherwise pass for two values each.
			return nil, flaw(shorten(digits)+" looks like the end of a number with a comma in it", "write decimals with a point, and no thousands separator")
		}
		if numbers[i], err = parseNumber(item); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

func (a *Axis) setRange(written string) error {
	parts := strings.Split(strings.ToLower(written), ":")
	if len(parts) != 3 {
		return flaw(fmt.Sprintf("%q has %d parts", shorten(written), len(parts)), axisForms)
	}
	a.written = written
	parts[2], a.Log = strings.CutSuffix(parts[2], "log")
	numbers, err := parseNumbers(parts)
	switch {
	case err != nil:
	case a.Log:
		a.Values, err = logRange(numbers[0], numbers[1], numbers[2], a.Whole())
	default:
		a.Values, err = linearRange(numbers[0], numbers[1], numbers[2])
	}
	return err
}

// linearRange steps in exact decimals, so that 0:1:0.1 holds 0.3 and ends at 1.
func linearRange(from, to, step float64) ([]float64, error) {
	switch {
	case step == 0:
		return nil, flaw("has a step of 0", "give a step above 0")
	case from > to && step > 0:
		return nil, flaw("has a reversed range", fmt.Sprintf("write %s:%s:%s", formatNumber(to), formatNumber(from), formatNumber(step)))
	case from < to && step < 0:
		return nil, flaw("has a negative step in a rising range", "give a step above 0")
	case from != to && math.Abs(step) > math.Abs(to-from)*(1+1e-9):
		return nil, flaw(fmt.Sprintf("has a step of %s, which is longer than its range", formatNumber(step)), "the third number is the step, not a count")
	}
	next, stride := exactly(from), exactly(step)
	steps := exactly(to)
	steps.Quo(steps.Sub(steps, next), stride)
	count, _ := steps.Float64()
	if err := checkPoints(math.Floor(count) + 1); err != nil {
		return nil, err
	}
	values := make([]float64, new(big.Int).Quo(steps.Num(), steps.Denom()).Int64()+1)
	for i := range values {
		values[i], _ = next.Float64()
		next.Add(next, stride)
	}
	return values, nil
}

// exactly is the decimal that the user wrote, rather than its nearest float64.
func exactly(number float64) *big.Rat {
	rational, _ := new(big.Rat).SetString(formatNumber(number))
	return rational
}

func logRange(from, to, count float64, rounded bool) ([]float64, error) {
	if from <= 0 || to <= 0 {
		return nil, flaw("has a log range that reaches 0", "give ends above 0")
	}
	if count < 2 || count != math.Trunc(count) {
		return nil, flaw("has a log range of "+formatNumber(count)+" points", "give a whole count of 2 or more")
	}
	if err := checkPoints(count); err != nil {
		return nil, err
	}
	values := make([]float64, int(count))
	for i := range values {
		share := float64(i) / (count - 1)
		exact := math.Exp((1-share)*math.Log(from) + share*math.Log(to))
		// Twelve digits hide the last-bit error, which differs between machines.
		values[i], _ = strconv.ParseFloat(strconv.FormatFloat(exact, 'g', 12, 64), 64)
		if rounded {
			values[i] = math.Round(values[i])
		}
	}
	values[0], values[len(values)-1] = from, to
	return slices.Compact(values), nil
}

func (a Axis) checkValues() error {
	if len(a.Values) == 0 {
		return flaw("has no values", axisForms)
	}
	sorted, mustBeWhole := slices.Sorted(slices.Values(a.Values)), a.Whole()
	for i, number := range sorted {
		if math.IsInf(number, 0) {
			return flaw("has a value too large to be finite", "give smaller numbers")
		}
		if i > 0 && number == sorted[i-1] {
			return flaw("has the value "+formatNumber(number)+" twice", "give each value once, and decimals with a point")
		}
		if _, err := whole(number); err != nil && mustBeWhole {
			return err
		}
	}
	return checkPoints(float64(len(a.Values)))
}

func (a Axis) toml() string {
	if again, err := newAxis(a.Key, scalar(a.written)); err == nil && slices.Equal(again.Values, a.Values) {
		return quote(a.written)
	}
	items := make([]string, len(a.Values))
	for i, number := range a.Values {
		items[i] = formatNumber(number)
	}
	return "[" + strings.Join(items, ", ") + "]"
}
