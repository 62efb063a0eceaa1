package main

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// loadScenario is for a command that answers for one scenario, and so leaves out a [sweep] table.
func (a *app) loadScenario(nameOrPath string) (scenarios.Scenario, error) {
	scenario, err := a.loadWhole(nameOrPath)
	return a.withoutSweep(scenario), err
}

func (a *app) loadWhole(nameOrPath string) (scenarios.Scenario, error) {
	return a.loaded(scenarios.Load(nameOrPath, a.settings()...))
}

// settings are the common flags that change a scenario.
func (a *app) settings() []string {
	sets := slices.Clone(a.sets)
	if a.seed != nil {
		sets = append(sets, fmt.Sprintf("search.seed=%d", *a.seed))
	}
	return sets
}

func (a *app) loaded(scenario scenarios.Scenario, err error) (scenarios.Scenario, error) {
	a.warn(scenario.Warnings...)
	return scenario, err
}

// withoutSweep says which value stands for each axis, except for the keys that the caller varies itself.
func (a *app) withoutSweep(scenario scenarios.Scenario, varied ...string) scenarios.Scenario {
	var used []string
	for _, axis := range scenario.Sweep {
		if !slices.Contains(varied, axis.Key) {
			used = append(used, axis.Key+" = "+cmp.Or(scenario.Value(axis.Key), "none"))
		}
	}
	if len(used) > 0 {
		a.warn("only the sweep command follows the [sweep] table; this answer is for " + strings.Join(used, ", "))
	}
	scenario.Sweep = nil
	return scenario
}

func (a *app) loadWithPolicy(nameOrPath, policyText string) (scenarios.Scenario, model.Policy, error) {
	scenario, scenarioErr := a.loadScenario(nameOrPath)
	policy, policyErr := scenarios.ParsePolicy(policyText)
	if policyErr != nil && strings.EqualFold(filepath.Ext(policyText), ".csv") {
		policyErr = badInput("--policy", fmt.Sprintf("%q is a file, and not a policy", policyText), "give it to --policies")
	}
	if err := errors.Join(scenarioErr, policyErr); err != nil {
		return scenario, policy, err
	}
	return scenario, policy, locate("--policy", scenario.Model.ValidatePolicy(policy))
}
