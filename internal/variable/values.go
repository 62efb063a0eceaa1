package variable

import (
	"reflect"
	"strings"
)

// Values has a value for each variable, in the unit that a user writes.
type Values [Count]float64

// Uses reports whether the variable is in force. A channel is off while all its
// variables are 0, and so is a variable that has no channel.
func (values *Values) Uses(v ID) bool {
	if channel := Rows[v].Channel; channel != "" && values[v] == 0 {
		for other := range Count {
			if values[other] != 0 && Rows[other].Channel == channel {
				return true
			}
		}
	}
	return values[v] != 0
}

// Layout knows where a policy, of type P, keeps each variable.
type Layout[P any] [Count][]int

// LayoutOf panics if a row names a field that P lacks, so call it as a package starts.
func LayoutOf[P any]() *Layout[P] {
	var layout Layout[P]
	for v, row := range Rows {
		within := reflect.TypeFor[P]()
		for name := range strings.SplitSeq(row.field, ".") {
			field, found := within.FieldByName(name)
			if !found {
				panic("the policy has no field " + row.field + " for " + row.Symbol)
			}
			layout[v], within = append(layout[v], field.Index...), field.Type
		}
	}
	return &layout
}

// Values lists a policy's variables.
func (l *Layout[P]) Values(policy P) (values Values) {
	fields := reflect.ValueOf(&policy).Elem()
	for v := range Count {
		values[v] = get(l.field(fields, v))
	}
	return values
}

// Policy is the inverse of [Layout.Values].
func (l *Layout[P]) Policy(values Values) (policy P) {
	fields := reflect.ValueOf(&policy).Elem()
	for v := range Count {
		if values[v] != 0 {
			set(l.field(fields, v), values[v])
		}
	}
	return policy
}

// field is FieldByIndex, which would move the policy to the heap.
func (l *Layout[P]) field(within reflect.Value, v ID) reflect.Value {
	for _, i := range l[v] {
		within = within.Field(i)
	}
	return within
}

func get(field reflect.Value) float64 {
	switch {
	case field.CanInt():
		return float64(field.Int())
	case field.CanFloat():
		return field.Float()
	case field.Bool():
		return 1
	}
	return 0
}

func set(field reflect.Value, value float64) {
	switch {
	case field.CanInt():
		field.SetInt(int64(value))
	case field.CanFloat():
		field.SetFloat(value)
	default:
		field.SetBool(value != 0)
	}
}

// Box is a range for each variable, with both ends included.
type Box struct{ Low, High Values }

// BoxOf reads an optimize.Bounds.
func BoxOf[B any](bounds B) (box Box) {
	fields := reflect.ValueOf(bounds)
	for v := range Count {
		ends := fields.FieldByName(Rows[v].bound)
		box.Low[v], box.High[v] = get(ends.Field(0)), get(ends.Field(1))
	}
	return box
}

// SetBound sets a variable's range in an optimize.Bounds.
func SetBound[B any](bounds *B, v ID, low, high float64) {
	ends := reflect.ValueOf(bounds).Elem().FieldByName(Rows[v].bound)
	set(ends.Field(0), low)
	set(ends.Field(1), high)
}

// Flags points at the fields of an optimize.AutoBounds.
func Flags[A any](auto *A) (flags [Count]*bool) {
	for v := range Count {
		flags[v] = reflect.ValueOf(auto).Elem().FieldByName(Rows[v].bound).Addr().Interface().(*bool)
	}
	return flags
}
