package campaign

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/model"
)

// twoPlanes is a short mission of eight satellites.
var twoPlanes = []string{
	"constellation.planes=2", "constellation.sats_per_plane=4", "satellite.failure_rate_per_year=0.2", "holding.plane_musd_per_year=0",
	"mission.years=3", "mission.deployment_musd=0", "bounds.s_0=[0,5]", "bounds.r_d=[2,4]", "bounds.q_d=2",
}

func TestAMissionsSweepIsTheSameFromShards(t *testing.T) {
	s := baseline(t, twoPlanes, "mission.deployment_musd=0,50")
	s.Model.Indirect = model.Launcher{}
	want := mustSweep(t, s, Options{Workers: 1})

	// Spares that fly for nothing beat any launch, and at 50 M$ each none is worth deploying.
	free, dear := want.Points[0], want.Points[1]
	if free.Cheapest != model.Spares || dear.Cheapest != model.Direct || dear.Direct.Policy.InitialSpares != 0 || !want.Simulated {
		t.Fatalf("take %v, then %v", free.Recommended, dear.Recommended)
	}
	if alone, err := Compare(t.Context(), s, Options{}); err != nil || free.RecommendedTolerates <= 1 || free.RecommendedTolerates != alone.RecommendedTolerates {
		t.Errorf("the point tolerates %v, and its scenario alone %v: %v", free.RecommendedTolerates, alone.RecommendedTolerates, err)
	}
	// Without interest or holding, they cost their build price and no more.
	if spares := free.Spares; spares.PresentMUSD != 2*0.5*float64(spares.Policy.InitialSpares) {
		t.Errorf("%v has a present value of %v", spares.Policy, spares.PresentMUSD)
	}
	if len(want.BreakEven) != 1 || want.BreakEven[0].Below != model.Spares || want.BreakEven[0].Above != model.Direct {
		t.Errorf("break-evens %+v", want.BreakEven)
	}

	dir := t.TempDir()
	if _, err := SweepShard(t.Context(), s, Options{Dir: dir}, 2, 2); err != nil {
		t.Fatal(err)
	}
	for _, run := range []string{"after a shard", "from its saved searches"} {
		if diff := cmp.Diff(jsonOf(t, want), jsonOf(t, mustSweep(t, s, Options{Dir: dir, Workers: 5}))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", run, diff)
		}
	}
}
