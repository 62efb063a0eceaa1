package fit

import (
	"flag"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

var (
	fleetsFolder = flag.String("fleets", "", "the folder of real records that BenchmarkRealFleets reads")
	fleetsSeed   = flag.Uint64("fleets-seed", 1, "the seed of its fits")
)

// BenchmarkRealFleets forecasts 41 windows of real records, each from the record before it. docs/accuracy.md describes them.
func BenchmarkRealFleets(b *testing.B) {
	if *fleetsFolder == "" {
		b.Skip("give the records' folder with -fleets")
	}
	for b.Loop() {
		var inside, windows [3]float64 // by horizon: the large fleets have one year, and the small ones two
		score := 0.0
		for _, fleet := range []struct {
			name               string
			first, last, years int
		}{
			{"iridium1", 2000, 2014, 2}, {"gps-2", 2002, 2016, 2}, {"glonass-m", 2013, 2023, 2}, {"globalstar1", 2006, 2012, 2},
			{"oneweb", 2023, 2024, 1}, {"starlink-v1.5", 2023, 2024, 1}, {"starlink-v1.0", 2021, 2024, 1}, {"planet-flock", 2018, 2024, 1},
		} {
			file, err := os.Open(filepath.Join(*fleetsFolder, fleet.name+".csv"))
			if err != nil {
				b.Fatal(err)
			}
			record, err := scenarios.ReadFleet(file.Name(), file)
			if _ = file.Close(); err != nil {
				b.Fatal(err)
			}
			for year := fleet.first; year <= fleet.last; year += fleet.years {
				t := Trial{Year: year, Forecast: Forecast{Years: fleet.years}}
				t.run(record, model.Scenario{}, *fleetsSeed)
				low, high, actual := math.Log1p(float64(t.P5)), math.Log1p(float64(t.P95)), math.Log1p(float64(t.Actual))
				score += high - low + 20*max(0, low-actual, actual-high)
				if windows[fleet.years]++; t.Inside {
					inside[fleet.years]++
				} else {
					b.Logf("%s %d: %d of %d ended, outside %d to %d", fleet.name, year, t.Actual, t.Working, t.P5, t.P95)
				}
			}
		}
		score /= windows[1] + windows[2]
		b.ReportMetric(inside[2], "small-inside")
		b.ReportMetric(inside[1], "large-inside")
		b.ReportMetric(score, "score")
		if inside[1]+inside[2] < 33 || score > 3.5 || windows[1]+windows[2] != 41 {
			b.Errorf("%g and %g of %v windows are inside, with a score of %.2f; want 33 of 41, and 3.5 or less", inside[2], inside[1], windows[1:], score)
		}
	}
}
