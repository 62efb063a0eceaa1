package scenarios

import (
	"math"

	"github.com/orbitspare/orbitspare/model"
)

// The fields of this file take "none", so that a scenario can switch off what
// its base switched on. Off is the model's zero value wherever it can be.

type numeric interface {
	field
	isZero() bool
	clear()
}

// zeroable is a number that has no effect at 0.
type zeroable struct{ numeric }

func (f zeroable) set(v value) error {
	if v.is(none) {
		f.clear()
		return nil
	}
	return f.numeric.set(v)
}

// optional is a number that may be absent.
type optional struct{ numeric }

func (f optional) set(v value) error { return orWord(zeroable(f).set(v), none) }

func (f optional) toml() string {
	if f.isZero() {
		return quote(none)
	}
	return f.numeric.toml()
}

// seldom is a key that a written file lists only while it is on.
type seldom struct{ field }

func isUnlisted(f field) bool {
	_, isSeldom := f.(seldom)
	return isSeldom && f.toml() == quote(none)
}

func timetable(l *model.Launcher) field { return seldom{optional{positive{amount{&l.EveryDays}}}} }

// linked is a number that takes others with it when it is switched off.
type linked struct {
	numeric
	clearAll func()
}

func (f linked) clear() { f.clearAll() }

func weibull(s *model.Satellite, parameter *float64) field {
	return optional{linked{positive{amount{parameter}}, func() { s.WeibullScaleYears, s.WeibullShape = 0, 0 }}}
}

func missionYears(m *model.Mission) field {
	return optional{linked{positiveCount{count{&m.Years}}, func() { *m = model.Mission{} }}}
}

// ceiling is an upper limit that may be lifted.
type ceiling struct{ amount }

func (f ceiling) set(v value) error {
	if v.is(none) {
		*f.to = math.Inf(1)
		return nil
	}
	return f.amount.set(v)
}

func (f ceiling) toml() string {
	if math.IsInf(*f.to, 1) {
		return quote(none)
	}
	return f.amount.toml()
}

const fullCircleDeg = 360

// spread is an angle whose default, the full circle, is stored as 0.
type spread amount

func (f spread) kind() kind { return realKind }

func (f spread) set(v value) error {
	err := zeroable{positive{amount(f)}}.set(v)
	if *f.to == fullCircleDeg {
		*f.to = 0
	}
	return err
}

func (f spread) toml() string {
	if *f.to == 0 {
		return formatNumber(fullCircleDeg)
	}
	return amount(f).toml()
}
