package scenarios

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var (
	// threeDecimals is 1,100 or 1.100, which some locales read as 1100.
	threeDecimals = regexp.MustCompile(`^([1-9]\d{0,2})([.,])(\d{3})$`)
	// grouped is 1 100, 1,100.5 or 1.100,5. No count or altitude has two groups.
	grouped = regexp.MustCompile(`^([1-9]\d{0,2})([,.'’\p{Zs}])(\d{3})(?:([.,])(\d+))?$`)
)

// cleanCell removes what spreadsheets put around a value, and gives "" for
// their ways to write that there is none.
func cleanCell(cell string) string {
	cell = narrow(fromCodePage(cell))
	if strings.HasPrefix(cell, `="`) {
		cell = cell[1:]
	}
	cell = strings.TrimPrefix(unquote(cell), "'")
	switch strings.ToLower(cell) {
	case "-", "–", "—", "na", "nan", "n/a", "null", "none":
		return ""
	}
	return cell
}

// parseCell reads a number in a spreadsheet's format, where that has one meaning.
func parseCell(cell string, separator rune, isAltitude bool) (float64, error) {
	if n, err := strconv.Atoi(cell); err == nil {
		return float64(n), nil
	}
	if isAltitude {
		cell = trim(strings.TrimSuffix(cell, "km"))
	}
	// Spreadsheets separate by semicolons where the comma is the decimal mark.
	decimalMark := "."
	if separator == ';' {
		decimalMark = ","
	}
	if match := threeDecimals.FindStringSubmatch(cell); match != nil {
		front, mark, back := match[1], match[2], match[3]
		switch {
		// An altitude has three to five digits, which leaves it one reading.
		case mark == decimalMark, isAltitude && len(front) == 3:
			return parseNumber(front + "." + back)
		case isAltitude:
			return parseNumber(front + back)
		}
		return 0, flaw(fmt.Sprintf("%s could be %s%s or %s.%s", cell, front, back, front, back), "write it with no separator and no decimals")
	}
	if oneComma.MatchString(cell) {
		return parseNumber(strings.Replace(cell, ",", ".", 1))
	}
	if match := grouped.FindStringSubmatch(cell); match != nil && match[2] != match[4] {
		return parseNumber(match[1] + match[3] + "." + match[5])
	}
	return parseNumber(cell)
}
