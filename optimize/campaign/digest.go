package campaign

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/orbitspare/orbitspare/model"
)

// name is a digest of all that decides a search's outcome, so that a saved
// search is never taken for another.
func (st *study) name(s search) string {
	digest := sha256.Sum256([]byte(st.describe(s)))
	return hex.EncodeToString(digest[:12])
}

// describe is the text that name digests. Its first two lines are those of
// format 1, and must never change: they name the searches in users' folders.
// A line follows for each field added since that is not at its zero value.
func (st *study) describe(s search) string {
	var text, added strings.Builder
	scenario := asFormat1[format1Scenario](&added, "Scenario", s.problem.Scenario)
	bounds := asFormat1[format1Bounds](&added, "Bounds", s.problem.Bounds)
	starts := make([]format1Policy, len(s.problem.Starts))
	for i, start := range s.problem.Starts {
		starts[i] = asFormat1[format1Policy](&added, fmt.Sprintf("Starts[%d]", i), start)
	}
	t := asFormat1[format1Settings](&added, "Settings", s.settings)

	_ = json.NewEncoder(&text).Encode(scenario) // it holds only finite numbers
	fmt.Fprintln(&text, bounds, s.problem.Strategy, starts, st.Verified, t.Seed, t.Population, t.Generations,
		t.Stagnation, t.Restarts, t.CrossoverRate, t.MutationRate, t.PenaltyWeight, t.AltitudeStepKm, t.Budget, t.TimeLimit)
	return text.String() + added.String()
}

// The format1 types are frozen copies of those that format 1 digested. Names,
// order and types all reach the text. Never add a field to them.
type (
	format1Scenario struct {
		Constellation struct {
			Planes, SatsPerPlane       int
			AltitudeKm, InclinationDeg float64
		}
		Satellite      struct{ FailureRatePerYear, MassKg, BuildCostMUSD float64 }
		Holding        struct{ PlaneMUSDPerYear, ParkingMUSDPerYear float64 }
		Direct         format1Launcher
		DirectDiscount float64
		Indirect       format1Launcher
		Transfer       struct{ BusMassKg, ExhaustVelocityKmPerS, FuelCostMUSDPerKg, CostMUSD float64 }
		Limits         struct {
			Shortage float64
			Stockout *float64
		}
		Solver struct {
			Method, Timing   string
			StepDays, Sigmas float64
			StageSteps       int
		}
	}

	format1Launcher struct{ LaunchCostMUSD, PayloadKg, FixedDelayDays, MeanWaitDays float64 }

	format1Bounds struct {
		DirectReorderPoint, DirectOrderSize                  struct{ Min, Max int }
		IndirectReorderPoint, IndirectOrderSize              struct{ Min, Max int }
		ParkingReorderPoint, ParkingOrderSize, ParkingOrbits struct{ Min, Max int }
		ParkingAltitudeKm                                    struct{ Min, Max float64 }
	}

	format1Policy struct {
		Direct, Indirect struct{ ReorderPoint, OrderSize int }
		Parking          struct {
			ReorderPoint, OrderSize, Orbits int
			AltitudeKm                      float64
		}
	}

	format1Settings struct {
		Seed                                                               uint64
		Population, Generations, Stagnation, Restarts                      int
		CrossoverRate, MutationRate, PenaltyWeight, AltitudeStepKm, Budget float64
		TimeLimit                                                          time.Duration
		// These change no saved search, and are listed to keep them out of the text.
		Workers  int
		NoPareto bool
	}
)

func (p format1Policy) String() string {
	var channels []string
	var off format1Policy
	if p.Direct != off.Direct {
		channels = append(channels, fmt.Sprintf("r_d=%d,q_d=%d", p.Direct.ReorderPoint, p.Direct.OrderSize))
	}
	if p.Indirect != off.Indirect || p.Parking != off.Parking {
		channels = append(channels, fmt.Sprintf("r_i=%d,q_i=%d,r_p=%d,q_p=%d,n_p=%d,h_p_km=%s",
			p.Indirect.ReorderPoint, p.Indirect.OrderSize, p.Parking.ReorderPoint, p.Parking.OrderSize,
			p.Parking.Orbits, strconv.FormatFloat(p.Parking.AltitudeKm, 'f', -1, 64)))
	}
	return strings.Join(channels, ",")
}

// asFormat1 gives the part of a value that its frozen copy can hold, and writes the rest to added.
func asFormat1[Frozen, Current any](added io.Writer, path string, value Current) (frozen Frozen) {
	freeze(added, path, reflect.ValueOf(&frozen).Elem(), reflect.ValueOf(value))
	return frozen
}

func freeze(added io.Writer, path string, frozen, value reflect.Value) {
	switch {
	case !frozen.IsValid(), !finite(value):
		writeNonZero(added, path, value)
	case frozen.Kind() == reflect.Struct:
		for _, name := range fieldNames(value) {
			freeze(added, path+"."+name, frozen.FieldByName(name), value.FieldByName(name))
		}
	default:
		frozen.Set(value.Convert(frozen.Type()))
	}
}

// finite is false for the numbers that JSON cannot hold, such as a limit of "none".
func finite(value reflect.Value) bool {
	value = reflect.Indirect(value)
	return !value.CanFloat() || !math.IsInf(value.Float(), 0) && !math.IsNaN(value.Float())
}

// writeNonZero writes a line for each number, word or flag in a value, private ones included.
func writeNonZero(w io.Writer, path string, value reflect.Value) {
	if value.IsZero() {
		return
	}
	if value.Type() == reflect.TypeFor[*model.Census]() { // a line for each group would be slow
		_, _ = fmt.Fprintf(w, "%s = ", path)
		_ = json.NewEncoder(w).Encode(value.Interface())
		return
	}
	switch value.Kind() {
	case reflect.Func, reflect.Interface: // a callback or a store decides no outcome
	case reflect.Struct:
		for _, name := range fieldNames(value) {
			writeNonZero(w, path+"."+name, value.FieldByName(name))
		}
	case reflect.Pointer:
		_, _ = fmt.Fprintf(w, "%s is set\n", path)
		writeNonZero(w, path, value.Elem())
	case reflect.Array, reflect.Slice:
		_, _ = fmt.Fprintf(w, "%s has %d\n", path, value.Len())
		for i := range value.Len() {
			writeNonZero(w, fmt.Sprintf("%s[%d]", path, i), value.Index(i))
		}
	default:
		_, _ = fmt.Fprintf(w, "%s = %#v\n", path, value)
	}
}

// fieldNames are sorted, so that moving a field within its struct moves no digest.
func fieldNames(value reflect.Value) []string {
	var names []string
	for field := range value.Type().Fields() {
		names = append(names, field.Name)
	}
	slices.Sort(names)
	return names
}
