package optimize_test

import (
	"context"
	"fmt"
	"log"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/scenarios"
)

func ExampleSearch() {
	baseline, err := scenarios.Load("baseline")
	if err != nil {
		log.Fatal(err)
	}
	problem := optimize.Problem{Scenario: baseline.Model, Strategy: model.Indirect}
	result, err := optimize.Search(context.Background(), problem, optimize.Settings{NoPareto: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v costs %.6f M$ a day\n", result.Best.Policy, result.Best.Cost.Total)
	// Output: r_i=40,q_i=3,r_p=3,q_p=29,n_p=1,h_p_km=694 costs 0.445526 M$ a day
}

func ExampleCertify() {
	baseline, err := scenarios.Load("baseline")
	if err != nil {
		log.Fatal(err)
	}
	ctx, problem := context.Background(), optimize.Problem{Scenario: baseline.Model, Strategy: model.Direct}
	result, err := optimize.Search(ctx, problem, optimize.Settings{})
	if err == nil {
		result, err = optimize.Certify(ctx, problem, optimize.Settings{}, result, 0)
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Best.Policy, "has a gap of", result.Certificate.Gap)
	// Output: r_d=39,q_d=2 has a gap of 0
}
