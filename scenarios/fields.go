package scenarios

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

const (
	auto = "auto"
	none = "none"
)

// field is the place of one key in a Scenario, with the key's way to read and write it.
type field interface {
	set(value) error
	toml() string
	kind() kind
}

type kind int

const (
	textKind kind = iota
	wholeKind
	realKind
)

type text[T ~string] struct{ to *T }

func (f text[T]) kind() kind   { return textKind }
func (f text[T]) toml() string { return quote(string(*f.to)) }
func (f text[T]) set(v value) error {
	written, err := v.single("text in quotes")
	*f.to = T(written)
	return err
}

// word is text from a short list, which the model checks.
type word[T ~string] text[T]

func (f word[T]) kind() kind   { return textKind }
func (f word[T]) toml() string { return text[T](f).toml() }
func (f word[T]) set(v value) error {
	err := text[T](f).set(v)
	*f.to = T(strings.ToLower(narrow(string(*f.to))))
	return err
}

type count struct{ to *int }

func (f count) isZero() bool { return *f.to == 0 }
func (f count) clear()       { *f.to = 0 }
func (f count) kind() kind   { return wholeKind }
func (f count) toml() string { return strconv.Itoa(*f.to) }
func (f count) set(v value) error {
	number, err := v.number()
	if written := narrow(strings.Join(v.items, " ")); strings.HasSuffix(written, "%") || oneComma.MatchString(written) && !commaOrGroup.MatchString(written) {
		return flaw("is "+shorten(written), "give a whole number") // the fraction that any other key is advised would be refused
	}
	if err == nil {
		*f.to, err = whole(number)
	}
	return err
}

type amount struct{ to *float64 }

func (f amount) isZero() bool { return *f.to == 0 }
func (f amount) clear()       { *f.to = 0 }
func (f amount) kind() kind   { return realKind }
func (f amount) toml() string { return formatNumber(*f.to) }
func (f amount) set(v value) (err error) {
	*f.to, err = v.number()
	return err
}

// positiveCount and positive refuse 0 where the library would take it for
// "default" or "absent".
type (
	positiveCount struct{ count }
	positive      struct{ amount }
)

func (f positiveCount) set(v value) error {
	if err := f.count.set(v); err != nil || *f.to > 0 {
		return err
	}
	return flaw("is "+f.toml(), "give a whole number of 1 or more")
}

func (f positive) set(v value) error {
	if err := f.amount.set(v); err != nil || *f.to > 0 {
		return err
	}
	return flaw("is "+f.toml(), "give a number above 0")
}

// rate is a number for which 0 is a fair choice, where the library takes 0 for
// "default" or "absent". It is stored as the least number above 0, which acts as 0.
type rate struct{ amount }

func (f rate) toml() string {
	if *f.to == math.SmallestNonzeroFloat64 {
		return "0"
	}
	return f.amount.toml()
}

func (f rate) set(v value) error {
	err := f.amount.set(v)
	if *f.to == 0 {
		*f.to = math.SmallestNonzeroFloat64
	}
	return err
}

type amountOrAuto struct{ to **float64 }

func (f amountOrAuto) kind() kind { return realKind }

func (f amountOrAuto) toml() string {
	if *f.to == nil {
		return quote(auto)
	}
	return formatNumber(**f.to)
}

func (f amountOrAuto) set(v value) error {
	*f.to = nil
	if v.is(auto) {
		return nil
	}
	*f.to = new(float64)
	return orWord(amount{*f.to}.set(v), auto)
}

type timeLimit struct{ to *time.Duration }

func (f timeLimit) kind() kind { return realKind }

func (f timeLimit) toml() string {
	if *f.to == 0 {
		return quote(none)
	}
	return formatNumber(f.to.Seconds())
}

func (f timeLimit) set(v value) error {
	*f.to = 0
	if v.is(none) {
		return nil
	}
	seconds, err := v.number()
	if err == nil && (seconds < time.Millisecond.Seconds() || seconds > math.MaxInt32) {
		err = flaw("is "+formatNumber(seconds), fmt.Sprintf("give seconds from 0.001 to %d", math.MaxInt32))
	}
	if err == nil {
		*f.to = time.Duration(math.Round(seconds*1000)) * time.Millisecond
	}
	return orWord(err, none)
}

type seed struct{ to *uint64 }

func (f seed) kind() kind { return wholeKind }

func (f seed) toml() string {
	digits := strconv.FormatUint(*f.to, 10)
	if *f.to > math.MaxInt64 { // TOML's integers are signed
		return quote(digits)
	}
	return digits
}

func (f seed) set(v value) error {
	written, err := v.single("a whole number")
	if err != nil {
		return err
	}
	// A float64 would round a long seed.
	if *f.to, err = strconv.ParseUint(trim(written), 10, 64); err == nil {
		return nil
	}
	var small int
	if err := (count{&small}).set(v); err != nil || small < 0 {
		return flaw(fmt.Sprintf("is %q", shorten(written)), fmt.Sprintf("give a whole number from 0 to %d", uint64(math.MaxUint64)))
	}
	*f.to = uint64(small)
	return nil
}

// span is a variable's bound, which follows the model unless it is given.
type span struct {
	in *Scenario
	of variable.ID
}

func (f span) kind() kind {
	if variable.Rows[f.of].Gridded {
		return realKind
	}
	return wholeKind
}

func (f span) toml() string {
	box := variable.BoxOf(f.in.Bounds)
	return "[" + formatNumber(box.Low[f.of]) + ", " + formatNumber(box.High[f.of]) + "]"
}

func (f span) set(v value) error {
	if f.in.givenBounds[f.of] = !v.is(auto); v.is(auto) {
		return nil
	}
	ends, err := v.ends(`give [LOW, HIGH], one number to fix it, or "auto"`)
	for _, end := range ends {
		if err == nil && f.kind() == wholeKind {
			_, err = whole(end)
		}
	}
	if err == nil {
		variable.SetBound(&f.in.Bounds, f.of, ends[0], ends[len(ends)-1])
	}
	return err
}

// toggle is true, false or "auto".
type toggle struct{ to *model.Switch }

func (f toggle) kind() kind { return textKind }

func (f toggle) toml() string {
	return [...]string{model.Auto: quote(auto), model.On: "true", model.Off: "false"}[*f.to]
}

func (f toggle) set(v value) error {
	switch {
	case v.other == "true" || v.is("true"):
		*f.to = model.On
	case v.other == "false" || v.is("false"):
		*f.to = model.Off
	case v.is(auto):
		*f.to = model.Auto
	default:
		return flaw("is neither true nor false", `give true, false or "auto"`)
	}
	return nil
}
