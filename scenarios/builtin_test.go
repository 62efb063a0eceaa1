package scenarios_test

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

func evaluate(t *testing.T, s scenarios.Scenario, policyText string) model.Evaluation {
	t.Helper()
	policy, err := scenarios.ParsePolicy(policyText)
	if err != nil {
		t.Fatal(err)
	}
	e, err := model.Evaluate(t.Context(), s.Model, policy)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

// The published figures are those of Jakob, Shimizu, Yoshikawa and Ho (2019), from a model of their own.
func TestJakobGivesThePublishedCosts(t *testing.T) {
	s := load(t, "jakob")
	for _, c := range []struct {
		policy          string
		published, ours float64
	}{{"r_d=44,q_d=20", 503.2, 503.23}, {"r_i=43,q_i=4,r_p=8,q_p=8,n_p=3,h_p_km=792.3", 319.1, 319.05}} {
		e := evaluate(t, s, c.policy)
		if got := e.Cost.Total * model.DaysPerYear; !e.Feasible || math.Abs(got/c.published-1) > 2e-4 || math.Abs(got-c.ours) > 0.005 {
			t.Errorf("%s: got %.4f M$ a year (feasible %v), want the published %v within 0.02 %%, and %v as the manual says", c.policy, got, e.Feasible, c.published, c.ours)
		}
	}
}

func builtinText(t *testing.T, name string) string {
	t.Helper()
	builtin, err := scenarios.FindBuiltin(name)
	if err != nil {
		t.Fatal(err)
	}
	return builtin.TOML
}

func TestPresetsSayWhereEachFigureIsFrom(t *testing.T) {
	marked := regexp.MustCompile(`#.*(reported|assumed|sources as above)`)
	figure := regexp.MustCompile(`^(\w+) = \d`)
	for _, name := range []string{"starlink", "kuiper", "telesat", "oneweb", "iridium", "rideshare"} {
		table := ""
		for line := range strings.Lines(builtinText(t, name)) {
			if strings.HasPrefix(line, "[") {
				table = line
			}
			isSetting := table == "" || strings.HasPrefix(table, "[model]") || strings.HasPrefix(table, "[search]") || strings.HasPrefix(line, "discount")
			if figure.MatchString(line) && !isSetting && !marked.MatchString(line) && !marked.MatchString(table) {
				t.Errorf("%s: neither reported nor assumed: %s", name, line)
			}
		}
	}
}

// A loss grounds the launcher for everyone, so the record of one that flies rarely can leave
// a busy one with no day to fly on. The paper's sweep goes up to ten times the usual failure rate.
func TestPresetsKeepUpWithTenTimesTheFailures(t *testing.T) {
	for name, policy := range map[string]string{"starlink": "r_d=27,q_d=1", "kuiper": "r_d=39,q_d=2", "telesat": "r_d=18,q_d=1", "oneweb": "r_d=57,q_d=2"} {
		if e := evaluate(t, load(t, name, "satellite.failure_rate_per_year=0.5"), policy); !e.Feasible {
			t.Errorf("%s: %s lacks %g satellites", name, policy, e.Shortage)
		}
	}
}

// isOfAPlan reports a key that a steady state refuses or lacks, and that the second release's missions lacked too.
func isOfAPlan(key string) bool {
	return regexp.MustCompile(`^(uncertain|fleet)\.|retirement|early_loss|spare_ageing|yearly_|every_days|\.fleet_|each_year|plan_ahead|\.start`).MatchString(key)
}

func TestStarterShowsEveryKeyOfTheSystem(t *testing.T) {
	uncommented := regexp.MustCompile(`(?m)^# (\w+ = |\[mission)`).ReplaceAllString(builtinText(t, "starter"), "$1")
	s, plain := parse(t, uncommented), load(t, "baseline")
	for _, key := range scenarios.Keys() {
		table, leaf, _ := strings.Cut(key, ".")
		if table == "name" || table == "model" || table == "bounds" || table == "search" || leaf == "payload_kg" || isOfAPlan(key) {
			continue
		}
		isOff := s.Value(key) == plain.Value(key) && (s.Value(key) == "0" || s.Value(key) == "none")
		if isOff || !strings.Contains(uncommented, "\n"+leaf+" = ") {
			t.Errorf("%s is not set", key)
		}
	}
}
