package campaign

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// trialValues are tried on each key, and it takes those that it can. They cover
// chances, counts, masses, altitudes, words, ranges and tables.
var trialValues = []string{
	"0.25", "2", "7", "170", "900", "none", "full", "approx", "paper", "[1,3]", "[400,600]", "[[300,20000],[2000,200]]",
	"2027-01-01", "true", "[0.1,0.3]", "[0,0]", "testdata/fleet.csv",
}

// variants are up to two pairs of valid scenarios that differ in one key.
// A key that cannot stand alone, such as a Weibull shape, is given company.
func variants(t *testing.T, common []string, key string) (pairs [][2]scenarios.Scenario) {
	t.Helper()
	for _, company := range companiesOf(key) {
		var valid []scenarios.Scenario
		for _, sets := range slices.Concat([][]string{nil}, settingsOf(key)) {
			s, err := scenarios.Load("baseline", slices.Concat(common, company, sets)...)
			if err == nil && !slices.ContainsFunc(valid, func(other scenarios.Scenario) bool { return sameValues(s, other) }) {
				if valid = append(valid, s); len(valid) > 1 {
					pairs = append(pairs, [2]scenarios.Scenario{valid[0], s})
				}
			}
			if len(pairs) == 2 {
				break
			}
		}
		if len(pairs) > 0 {
			return pairs
		}
	}
	t.Fatalf("no trial value changes %s: add one that it takes to trialValues", key)
	return nil
}

func settingsOf(key string) (settings [][]string) {
	for _, value := range trialValues {
		settings = append(settings, []string{key + "=" + value})
	}
	return settings
}

// companiesOf gives no setting, then a plan, then each other key of the table.
func companiesOf(key string) [][]string {
	plan := []string{"mission.years=2", "mission.deployment_musd=2", "mission.start=2026-01-01"}
	table, _, _ := strings.Cut(key, ".")
	if table == "fleet" || table == "uncertain" {
		return [][]string{append(plan, "satellite.weibull_shape=2", "satellite.weibull_scale_years=9")}
	}
	companies := [][]string{nil, plan}
	for _, other := range scenarios.Keys() {
		if other != key && strings.HasPrefix(other, table+".") {
			companies = append(companies, []string{other + "=2"}, []string{other + "=0.25"})
		}
	}
	return companies
}

func sameValues(a, b scenarios.Scenario) bool {
	return a.Name == b.Name && reflect.DeepEqual(a.Model, b.Model) && a.Bounds == b.Bounds && reflect.DeepEqual(a.Search, b.Search)
}

// A key that the cache's key lacked would give one cost at every point of a
// sweep over it, and one that the digest lacked would give one search.
func TestEveryKeyReachesTheCacheKeyAndTheDigest(t *testing.T) {
	hybrid := model.Policy{
		Direct: model.Reorder{ReorderPoint: 5, OrderSize: 1}, Indirect: model.Reorder{ReorderPoint: 6, OrderSize: 2},
		Parking: model.Parking{ReorderPoint: 1, OrderSize: 3, Orbits: 2, AltitudeKm: 500},
	}
	small := []string{"constellation.planes=6", "constellation.sats_per_plane=6", "satellite.failure_rate_per_year=0.2", "model.step_days=5"}
	// Some keys act only under one method, or beside another key.
	contexts := [][]string{
		append(slices.Clone(small), "model.method=approx"),
		append(slices.Clone(small), "direct.loss_chance=0.1", "indirect.loss_chance=0.1"),
	}
	solved := map[model.Scenario]*model.Solution{}
	solve := func(s scenarios.Scenario) *model.Solution {
		if _, known := solved[s.Model]; !known {
			solved[s.Model] = nil // a scenario may refuse the policy
			if solution, err := model.Solve(t.Context(), s.Model, hybrid); err == nil {
				solved[s.Model] = &solution
			}
		}
		return solved[s.Model]
	}
	st := newStudy(baseline(t, nil), Options{})

	var entersTheChains []string
	for _, key := range slices.DeleteFunc(scenarios.Keys(), func(key string) bool { return key == "name" }) {
		for _, common := range contexts {
			for _, pair := range variants(t, common, key) {
				before, after := pair[0], pair[1]
				if st.name(st.searchOf(before)) == st.name(st.searchOf(after)) {
					t.Errorf("a saved search would be reused under another %s", key)
				}
				if was, now := solve(before), solve(after); was != nil && now != nil && *now != *was {
					entersTheChains = append(entersTheChains, key)
					if before.Model.Dynamics() == after.Model.Dynamics() {
						t.Errorf("%s changes a solution, but not Scenario.Dynamics", key)
					}
				}
			}
		}
	}
	for _, key := range []string{
		"constellation.planes", "direct.mean_wait_days", "indirect.fixed_delay_days", "model.sigmas",
		"constellation.node_spread_deg", "direct.stand_down_days", "indirect.loss_chance", "transfer.days", "limits.may_lack", "satellite.weibull_shape",
	} {
		if !slices.Contains(entersTheChains, key) {
			t.Errorf("the trials missed that %s enters the chains", key)
		}
	}
}

func TestAnEditedFleetNamesAnotherSearch(t *testing.T) {
	st, names := newStudy(baseline(t, nil), Options{}), map[string]bool{}
	path := filepath.Join(t.TempDir(), "fleet.csv")
	for _, rows := range []string{"A,2020-01-01", "A,2020-01-02", "B,2020-01-01", "A,2020-01-01\nA,2020-01-01", "A,2020-01-01"} {
		if err := os.WriteFile(path, []byte("plane,launched\n"+rows), 0o666); err != nil {
			t.Fatal(err)
		}
		names[st.name(st.searchOf(baseline(t, []string{"mission.years=2", "mission.start=2026-01-01", "fleet.file=" + path})))] = true
	}
	if len(names) != 4 {
		t.Errorf("%d names for four fleets, one of them read twice", len(names))
	}
}
