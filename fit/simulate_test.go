package fit

import (
	"fmt"
	"math"
	"os"
	"testing"
	"time"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/scenarios"
)

func TestAMissionWithNoOrdersFollowsTheForecast(t *testing.T) {
	const satellites = 200
	t.Chdir(t.TempDir())
	for name, c := range map[string]struct {
		untilYears float64
		life       string
		want       WearOut
	}{
		"fitted wear-out":   {6, "satellite.retirement_years = 8", Shown},
		"the base's ranges": {2, "[uncertain]\n'satellite.retirement_years' = [4, 7]\n'satellite.weibull_scale_years' = [4, 9]\n'satellite.weibull_shape' = [4, 8]", NotShown},
	} {
		record, until := madeUp(wearing, satellites, 2, 4), after(c.untilYears)
		fleet := "launched,ended\n"
		for _, row := range record.Rows {
			fleet += row.Launched.Format(time.DateOnly) + "," + row.Ended.Format(time.DateOnly) + "\n"
		}
		base := fmt.Sprintf("base = 'baseline'\nconstellation = {planes = 1, sats_per_plane = %d}\nmission = {years = 5, start = %s}\nfleet.file = 'fleet.csv'\n%s",
			satellites, until.Format(time.DateOnly), c.life)
		for file, text := range map[string]string{"fleet.csv": fleet, "base.toml": base} {
			if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		s, err := scenarios.Load("base.toml")
		if err != nil {
			t.Fatal(err)
		}
		r := described(record, c.untilYears, &s.Model)
		if s, err = scenarios.Parse("fitted.toml", r.TOML("base.toml")); err != nil || r.WearOut != c.want {
			t.Fatal(err, r.WearOut)
		}
		simulated, err := simulate.Run(t.Context(), s.Model, model.Policy{}, simulate.Settings{Runs: 4000, Seed: 9})
		if err != nil {
			t.Fatal(err)
		}
		for i, f := range r.Forecast {
			left, working := simulated.ByYear[i].Working, float64(r.Satellites-r.Ended)
			// Between two samples of 4,000, a mean differs by about 0.7 % of the band, and a tail's percentile by 1.5 % and a whole count.
			band := float64(f.P95 - f.P5)
			if math.Abs(working-left.Mean-f.Mean) > 0.03*band+0.05 || max(math.Abs(working-left.P95-float64(f.P5)), math.Abs(working-left.P5-float64(f.P95))) > 0.06*band+1 {
				t.Errorf("%s: forecast %+v, but of %g the simulator leaves %+v", name, f, working, left)
			}
		}
	}
}
