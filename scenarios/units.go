package scenarios

import (
	"fmt"
	"strconv"
	"strings"
)

// slip is a kind of valid value that was more likely meant in another unit.
type slip struct {
	// suffix ends the names of the keys that it can befall.
	suffix string
	// above is well past every real value, and meant is what to divide by.
	above, meant   float64
	means, ifMeant string
}

var slips = []slip{
	{"direct.discount", 2, 100, "times the list price", "per cent of the list price"},
	{"satellite.failure_rate_per_year", 1.5, 100, "failures of each satellite in a year", "per cent"},
	{"satellite.retirement_years", 100, 365, "years", "days"},
	{"mission.interest_rate", 0.99, 100, "times the sum in a year", "per cent"},
	{"_musd_per_kg", 1, 1e6, "million dollars a kg", "dollars"},
	{"_musd_per_year", 1000, 1e6, "million dollars a year", "dollars"},
	{"limits.yearly_musd", 1e5, 1e6, "million dollars", "dollars"},
	{"_musd", 5000, 1e6, "million dollars", "dollars"},
}

// unitSlips warns of values that seem to be in the wrong unit. A sweep is meant to reach far.
func (d *draft) unitSlips(s Scenario) (warnings []string) {
	for _, k := range keys {
		if !d.gives(k.name) || d.givesRange(k.name) || s.sweeps(k.name) && (d.swept || d.entries[k.name].at != setFlag) {
			continue
		}
		number, err := strconv.ParseFloat(s.written(k.name), 64)
		if err == nil && number == 0 && k.name == "direct.discount" {
			warnings = append(warnings, k.name+": 0 makes small launches free, as it multiplies their price; for no discount, write 1")
		}
		for _, slip := range slips {
			if !strings.HasSuffix(k.name, slip.suffix) {
				continue
			}
			if number > slip.above {
				warnings = append(warnings, fmt.Sprintf("%s: is read as %s %s; if you meant %s, write %.6g", k.name, formatNumber(number), slip.means, slip.ifMeant, number/slip.meant))
			}
			break
		}
	}
	return warnings
}
