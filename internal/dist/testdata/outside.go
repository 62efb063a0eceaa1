// This program stands for a user's own: the install test builds it in a module
// of its own, against the library.
package main

import (
	"context"
	"log"
	"os"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/scenarios"
)

func main() {
	scenario, err := scenarios.Load("baseline")
	if err != nil {
		log.Fatal(err)
	}
	problem := scenario.Problem()
	problem.Strategy = model.Direct
	found, err := optimize.Search(context.Background(), problem, scenario.Search)
	if err != nil {
		log.Fatal(err)
	}
	if err := results.WriteEvaluation(os.Stdout, results.Table, *found.Best); err != nil {
		log.Fatal(err)
	}
}
