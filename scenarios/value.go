package scenarios

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/width"
)

// value is what a user wrote for a key. It is kept as text, so that 40, 40.0,
// "40" and --set KEY=40 all take one path.
type value struct {
	items []string
	list  bool
	// other says what was written instead of text, numbers or a list of them.
	other string
	// rows is set, beside other, for a list of lists.
	rows [][]string
	// date is set, beside other, for a date in TOML's own form.
	date time.Time
}

func scalar(text string) value { return value{items: []string{text}} }

func (v value) is(word string) bool {
	return !v.list && len(v.items) == 1 && strings.EqualFold(narrow(v.items[0]), word)
}

func (v value) single(wanted string) (string, error) {
	switch {
	case v.other != "":
		return "", flaw("is "+v.other, "give "+wanted)
	case v.list:
		return "", flaw("is a list", "give "+wanted)
	}
	return v.items[0], nil
}

func (v value) number() (float64, error) {
	written, err := v.single("one number")
	if err != nil {
		return 0, err
	}
	return parseNumber(written)
}

// ends reads one number or two, as a list or as LOW:HIGH.
func (v value) ends(cure string) ([]float64, error) {
	items := v.items
	if len(items) == 1 && !v.list {
		items = splitList(strings.ReplaceAll(items[0], ":", ","))
	}
	if v.other != "" {
		return nil, flaw("is "+v.other, cure)
	}
	if len(items) < 1 || len(items) > 2 {
		return nil, flaw(fmt.Sprintf("has %d values", len(items)), cure)
	}
	return parseNumbers(items)
}

const decimalPattern = `[+-]?(?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`

var (
	decimal       = regexp.MustCompile(`^` + decimalPattern + `$`)
	withUnit      = regexp.MustCompile(`^(?:M?[$€£]\s*)?(` + decimalPattern + `)[\s\p{Zs}]*([\pL%°$€£/][^,]*)?$`)
	oneComma      = regexp.MustCompile(`^[+-]?\d*,\d+(?:[eE][+-]?\d+)?$`)
	commaOrGroup  = regexp.MustCompile(`^[+-]?[1-9]\d{0,2},\d{3}$`)
	groupedDigits = regexp.MustCompile(`^[+-]?\d{1,3}(?:[,.'’\p{Zs}]\d{3})+(?:[.,]\d+)?$`)
	nonFinite     = regexp.MustCompile(`(?i)^[+-]?(?:nan|inf|infinity)$`)
)

// parseNumber reads a finite number with a decimal point. Anything that could
// be read in two ways, or in another unit, is refused with the cure.
func parseNumber(written string) (float64, error) {
	written = narrow(written)
	if !decimal.MatchString(written) {
		return 0, whyNoNumber(shorten(written))
	}
	number, err := strconv.ParseFloat(strings.ReplaceAll(written, "_", ""), 64)
	if err != nil {
		return 0, flaw(shorten(written)+" is too large to be finite", "give a smaller number")
	}
	if number == 0 {
		return 0, nil // not -0
	}
	return number, nil
}

func whyNoNumber(written string) error {
	pointed := strings.Replace(written, ",", ".", 1)
	unit := withUnit.FindStringSubmatch(written)
	switch {
	case written == "":
		return flaw("has no value", "give a number")
	case nonFinite.MatchString(written):
		return flaw("is "+written, "give a finite number")
	case commaOrGroup.MatchString(written):
		return flaw(written+" has a thousands separator or a decimal comma",
			fmt.Sprintf("write %s or %s", strings.Replace(written, ",", "", 1), pointed))
	case oneComma.MatchString(written):
		return flaw(written+" has a decimal comma", "write "+pointed)
	case groupedDigits.MatchString(written):
		return flaw(written+" has a thousands separator", "write the digits alone, with a point before any decimals")
	case unit != nil && unit[2] == "%":
		percent, _ := strconv.ParseFloat(unit[1], 64)
		return flaw(written+" is a percentage", fmt.Sprintf("write it as a fraction, %.12g", percent/100))
	case unit != nil && !strings.HasPrefix(written, "0x"):
		return flaw(written+" has a unit", "write the number alone ("+unit[1]+"), in the unit that the key names")
	case pointed != written && withUnit.MatchString(pointed):
		return flaw(written+" has a comma and a unit", "write the number alone, with a decimal point and no thousands separator")
	}
	return flaw(fmt.Sprintf("%q is not a number", written), "give a number")
}

func whole(number float64) (int, error) {
	const largestExact = 1 << 53
	switch {
	case number != math.Trunc(number):
		return 0, flaw("is "+formatNumber(number), "give a whole number")
	case math.Abs(number) >= largestExact:
		return 0, flaw(formatNumber(number)+" is past the limit of any count", "give a smaller number")
	}
	return int(number), nil
}

// formatNumber is the shortest text that TOML and parseNumber read back exactly.
func formatNumber(number float64) string {
	if size := math.Abs(number); size != 0 && (size < 1e-6 || size >= 1e15) {
		return strconv.FormatFloat(number, 'e', -1, 64)
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}

// splitList splits "A, B" or "[A, B]".
func splitList(written string) []string {
	inner, _ := insideBrackets(written)
	return strings.Split(strings.TrimSuffix(inner, ","), ",")
}

// insideBrackets trims, and takes off a pair of square brackets if there is one.
func insideBrackets(written string) (inner string, found bool) {
	if written = trim(written); strings.HasPrefix(written, "[") && strings.HasSuffix(written, "]") {
		return trim(written[1 : len(written)-1]), true
	}
	return written, false
}

// trim also removes the invisible marks that come with pasted text.
func trim(s string) string {
	return strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// narrow trims, and turns full-width characters and the typeset minus into ASCII.
func narrow(s string) string { return strings.ReplaceAll(width.Fold.String(trim(s)), "−", "-") }

// unquote removes quotes that a shell left on, as cmd.exe does with single ones.
func unquote(s string) string {
	s = trim(s)
	for _, pair := range [][2]string{{`"`, `"`}, {"'", "'"}, {"“", "”"}, {"‘", "’"}} {
		inner, opened := strings.CutPrefix(s, pair[0])
		inner, closed := strings.CutSuffix(inner, pair[1])
		if opened && closed && !strings.Contains(inner, pair[1]) {
			return inner
		}
	}
	return s
}

// shorten keeps a message readable whatever was pasted into the input.
func shorten(s string) string {
	const longest = 60
	if runes := []rune(s); len(runes) > longest {
		return string(runes[:longest]) + "..."
	}
	return s
}
