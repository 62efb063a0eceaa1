package paper

import (
	"fmt"
	"math"
	"strconv"
)

// twoDigits has two significant digits, which is all that an error is known to.
func twoDigits(x float64) string {
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e6:
		return strconv.FormatFloat(x, 'e', 1, 64)
	default:
		return strconv.FormatFloat(x, 'f', max(0, 1-int(math.Floor(math.Log10(size)))), 64)
	}
}

// percent is a share with [twoDigits] digits.
func percent(share float64) string { return twoDigits(100*share) + " %" }

// moreOrLess has no sign, which would make a spreadsheet take the text for a formula.
func moreOrLess(share float64) string {
	if share < 0 {
		return fmt.Sprintf("%.2f %% less", -100*share)
	}
	return fmt.Sprintf("%.2f %% more", 100*share)
}

// fourDecimals is how the paper prints its costs.
func fourDecimals(x float64) string { return fmt.Sprintf("%.4f", x) }
