package campaign_test

import (
	"context"
	"fmt"
	"log"

	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/scenarios"
)

// At what discount on the small launcher does it match the heavy one? The
// bounds are narrow only to keep the example quick.
func ExampleSweep() {
	scenario, err := scenarios.Load("baseline",
		"bounds.r_d=39", "bounds.q_d=2", "bounds.r_i=40", "bounds.q_i=3", "bounds.r_p=3",
		"bounds.q_p=[28,29]", "bounds.n_p=1", "bounds.h_p_km=[690,695]")
	if err == nil {
		scenario, err = scenario.Varying("direct.discount=0.2,0.6,1")
	}
	if err != nil {
		log.Fatal(err)
	}

	// With Options.Dir set, a second call would go on where this one stopped.
	sweep, err := campaign.Sweep(context.Background(), scenario, campaign.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range sweep.Points {
		fmt.Printf("%s: %s, %.4f M$ a day\n", sweep.Where(point), point.Cheapest, point.Of(point.Cheapest).Cost.Total)
	}
	fmt.Printf("break-even at %.2f\n", sweep.BreakEven[0].Value)
	// Output:
	// direct.discount=0.2: direct, 0.2982 M$ a day
	// direct.discount=0.6: indirect, 0.4455 M$ a day
	// direct.discount=1: indirect, 0.4455 M$ a day
	// break-even at 0.38
}
