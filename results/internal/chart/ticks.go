package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// ticks labels round values, as many as fit along an axis of about the given
// length. gonum's own tickers do not know the length, and pick steps such as 0.3.
func (a Axis) ticks(low, high float64, length vg.Length, vertical bool) []plot.Tick {
	if len(a.Categories) > 0 {
		return categoryTicks(a.Categories, length, vertical)
	}
	lengthPerUnit := length / vg.Length(a.linear(high)-a.linear(low))
	var ticks []plot.Tick
	for _, value := range a.Ticks {
		ticks = append(ticks, plot.Tick{Value: value, Label: trueMinus(significant(value, 3))})
	}
	if len(ticks) > 0 && a.labelsFit(ticks, lengthPerUnit, vertical) {
		return ticks
	}
	for most := 8; most >= 2; most-- {
		if a.Log && high/low >= 8 {
			ticks = logTicks(low, high, most)
		} else {
			ticks = linearTicks(low, high, most, a.Integer)
		}
		if a.labelsFit(ticks, lengthPerUnit, vertical) {
			break
		}
	}
	return ticks
}

func (a Axis) labelsFit(ticks []plot.Tick, lengthPerUnit vg.Length, vertical bool) bool {
	end, last := vg.Length(math.Inf(-1)), ""
	for _, tick := range ticks {
		if tick.IsMinor() {
			continue
		}
		middle, half := vg.Length(a.linear(tick.Value))*lengthPerUnit, textWidth(tick.Label)/2
		if vertical {
			half = textSize / 4
		}
		if middle-half < end+textSize || tick.Label == last {
			return false
		}
		end, last = middle+half, tick.Label
	}
	return true
}

func linearTicks(low, high float64, most int, integer bool) []plot.Tick {
	least := (high - low) / float64(most)
	if integer && math.Floor(high) >= math.Ceil(low) {
		least = max(least, 1)
	}
	exponent := int(math.Floor(math.Log10(least)))
	multiple := 1.0
	for _, multiple = range []float64{1, 2, 5, 10} {
		if multiple*math.Pow10(exponent) >= least*(1-1e-9) {
			break
		}
	}
	step := multiple * math.Pow10(exponent)
	if multiple == 10 {
		exponent++
	}
	size := math.Max(math.Abs(low), math.Abs(high))
	var ticks []plot.Tick
	for i := math.Ceil(low/step - 1e-9); i <= high/step+1e-9; i++ {
		value := min(max(i*step, low), high)
		label := strconv.FormatFloat(i*step, 'f', max(0, -exponent), 64)
		if i == 0 {
			label = "0"
		} else if size < 1e-4 || size >= 1e7 {
			label = power(i*step, 12)
		}
		ticks = append(ticks, plot.Tick{Value: value, Label: trueMinus(label)})
	}
	return ticks
}

// logTicks labels 1, 2 and 5 in each decade if there is room, else every decade or every few.
func logTicks(low, high float64, most int) []plot.Tick {
	decades := math.Log10(high) - math.Log10(low)
	every := int(math.Ceil(decades / float64(most)))
	plain := low >= 1e-4 && high < 1e7
	fine := plain && 3*decades <= float64(most+2) || decades < 2
	var ticks []plot.Tick
	for exponent := int(math.Floor(math.Log10(low))); float64(exponent) <= math.Log10(high); exponent++ {
		for digit := 1; digit <= 9 && (digit == 1 || decades <= 6); digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(exponent)}
			if tick.Value < low || tick.Value > high {
				continue
			}
			if digit == 1 && exponent%every == 0 || fine && (digit == 2 || digit == 5) {
				tick.Label = strconv.FormatFloat(tick.Value, 'f', max(0, -exponent), 64)
				if !plain {
					tick.Label = trueMinus(power(tick.Value, 1))
				}
			}
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// categoryTicks names every category or, where they are too many for a short name each, every few.
func categoryTicks(names []string, length vg.Length, vertical bool) (ticks []plot.Tick) {
	const leastRoom = 2.6 * textSize
	each := length / vg.Length(len(names))
	every := int(math.Ceil(float64(leastRoom / each)))
	room := each*vg.Length(every) - textSize/2
	if vertical {
		every, room = 1, width/3
	}
	for i := 0; i < len(names); i += every {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: wrap(names[i], room, textSize)})
	}
	return ticks
}

// significant rounds to so many digits, but keeps every digit of a whole part.
func significant(value float64, digits int) string {
	switch size := math.Abs(value); {
	case size >= 1e9 || size < 1e-4 && size > 0:
		return scientific(value, digits)
	case size >= math.Pow10(digits)-0.5:
		return strconv.FormatFloat(value, 'f', 0, 64)
	default:
		return strconv.FormatFloat(value, 'g', digits, 64)
	}
}

// scientific writes 2.5e-7, without the padding of 2.50e-07.
func scientific(value float64, digits int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(value, 'e', digits-1, 64), "e")
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimRight(strings.TrimRight(mantissa, "0"), ".")
	}
	tens, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(tens)
}

// power writes 2.5×10^-7, for tickText to set.
func power(value float64, digits int) string {
	return strings.TrimPrefix(strings.Replace(scientific(value, digits), "e", "×10^", 1), "1×")
}

func trueMinus(number string) string { return strings.ReplaceAll(number, "-", "−") }
