package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

func ExampleEvaluate() {
	baseline, err := scenarios.Load("baseline")
	if err != nil {
		log.Fatal(err)
	}
	policy := model.Policy{Direct: model.Reorder{ReorderPoint: 39, OrderSize: 2}}
	e, err := model.Evaluate(context.Background(), baseline.Model, policy)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f M$ a day, shortage %.4f, feasible: %v\n", e.Cost.Total, e.Shortage, e.Feasible)
	fmt.Printf("a plane has one spare %.0f %% of the time\n", 100*e.Laws.Plane[41])
	// Output:
	// 0.9548 M$ a day, shortage 0.0584, feasible: true
	// a plane has one spare 45 % of the time
}

// One solve serves every price.
func ExamplePrice() {
	baseline, err := scenarios.Load("baseline")
	if err != nil {
		log.Fatal(err)
	}
	s, policy := baseline.Model, model.Policy{Direct: model.Reorder{ReorderPoint: 39, OrderSize: 2}}
	solution, err := model.Solve(context.Background(), s, policy)
	if err != nil {
		log.Fatal(err)
	}
	for _, s.DirectDiscount = range []float64{1, 0.38} {
		fmt.Printf("discount %.2f: %.4f M$ a day\n", s.DirectDiscount, model.Price(s, policy, solution).Cost.Total)
	}
	// Output:
	// discount 1.00: 0.9548 M$ a day
	// discount 0.38: 0.4459 M$ a day
}
