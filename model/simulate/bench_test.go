package simulate

import "testing"

// BenchmarkBaseline reports the years that one core simulates in a second,
// warm-ups not counted.
func BenchmarkBaseline(b *testing.B) {
	for _, policy := range []namedPolicy{{"direct", direct(39, 2)}, {"indirect", indirect(40, 3, 3, 29, 1, 694)}} {
		b.Run(policy.name, func(b *testing.B) {
			const years = 100_000
			var events int64
			for b.Loop() {
				events += run(b, baseline(), policy.Policy, Settings{Years: years, Workers: 1}).Events
			}
			b.ReportMetric(years*float64(b.N)/b.Elapsed().Seconds(), "years/s")
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(events), "ns/event")
		})
	}
}
