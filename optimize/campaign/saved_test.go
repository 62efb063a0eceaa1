package campaign

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
)

func numbered(i int) entry {
	return entry{
		Simulation: optimize.Simulation{Policy: model.Policy{Direct: model.Reorder{ReorderPoint: i, OrderSize: 2}}},
		Solution:   model.Solution{Shortage: float64(i+1) / 7, Unavailability: 1e-300},
	}
}

func restored(dir, search string) map[model.Policy]model.Solution {
	solves := map[model.Policy]model.Solution{}
	openJournal(dir, search, func(e entry) { solves[e.Policy] = e.Solution })
	return solves
}

func TestJournalKeepsEveryWholeEntry(t *testing.T) {
	const entries = 3
	dir := t.TempDir()
	j := openJournal(dir, "a", nil)
	for i := range entries {
		j.add(numbered(i))
	}
	if err := j.keep(); err != nil {
		t.Fatal(err)
	}
	path := j.files()[0]
	whole, _ := os.ReadFile(path)
	check := func(what string, data []byte, want int) {
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		solves, right := restored(dir, "a"), 0
		for i := range entries {
			if solves[numbered(i).Policy] == numbered(i).Solution {
				right++
			}
		}
		if right != want || len(solves) != want {
			t.Fatalf("%s: %d entries, %d of them right; want %d", what, len(solves), right, want)
		}
	}
	for at := 0; at < len(whole); at += 5 {
		check("torn", whole[:at], bytes.Count(whole[:at], []byte("}\n")))
		if whole[at] == '\n' {
			continue // its loss would join two entries
		}
		whole[at] ^= 4
		check("one bit flipped", whole, entries-1)
		whole[at] ^= 4
	}
	check("zeros after a crash", append(whole, make([]byte, 500)...), entries)
	if other := restored(dir, "b"); len(other) > 0 {
		t.Errorf("another search was given %d solves", len(other))
	}
}

func TestJournalReachesTheDiskWhileTheSearchRuns(t *testing.T) {
	dir := t.TempDir()
	j := openJournal(dir, "a", nil)
	defer j.discard()
	j.add(numbered(0))
	j.flushed = time.Now().Add(-journalInterval)
	j.add(numbered(1))
	if got := len(restored(dir, "a")); got != 2 {
		t.Errorf("a kill now would leave %d solves, want 2", got)
	}
}

func TestEverySettingThatMattersNamesASearch(t *testing.T) {
	st := &study{}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[optimize.Settings]()) {
		if slices.Contains([]string{"Workers", "NoPareto", "Cache", "Progress"}, field.Name) {
			continue
		}
		var changed search
		reflect.ValueOf(&changed.settings).Elem().FieldByIndex(field.Index).Set(reflect.ValueOf(1).Convert(field.Type))
		if st.name(changed) == st.name(search{}) {
			t.Errorf("a saved search would be reused under another %s", field.Name)
		}
	}
}

func TestCacheIsBoundedAndKeepsWhatIsUsed(t *testing.T) {
	cache := newSolves()
	cache.half = 10
	used := solveKey{family: -1}
	cache.store(used, model.Solution{Shortage: 1})
	for i := range 1000 {
		cache.store(solveKey{family: i}, model.Solution{})
		if solution, _ := cache.load(used); solution.Shortage != 1 {
			t.Fatalf("an entry in use was lost after %d others", i)
		}
		if size := len(cache.recent) + len(cache.older); size > 2*cache.half {
			t.Fatalf("%d entries", size)
		}
	}
}

// Format 1 named its files by the search alone, and its solves have no availability.
func TestAJournalOfAnotherLayoutIsNotRead(t *testing.T) {
	dir := t.TempDir()
	data := jsonOf(t, numbered(0))
	whole := []byte(checksumOf([]byte(data)) + " " + data + "\n")
	for _, name := range []string{"a.CIQT2TOFOTOV3JDH5CEVAVUQY7", "a.simulations1.X"} {
		if err := os.WriteFile(filepath.Join(dir, name), whole, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if solves := restored(dir, "a"); len(solves) > 0 {
		t.Errorf("%d solves were taken", len(solves))
	}
	openJournal(dir, "a", nil).discard()
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("a finished search left %v", left)
	}
}

func TestEveryWorkerJoinsATeam(t *testing.T) {
	for workers := 1; workers <= 40; workers++ {
		teams := teamsOf(workers, min(workers, mostSearchesAtOnce))
		var sizes []int
		total := 0
		for range len(teams) {
			sizes = append(sizes, <-teams)
			total += sizes[len(sizes)-1]
		}
		if total != workers || slices.Min(sizes) < 1 || slices.Max(sizes)-slices.Min(sizes) > 1 {
			t.Errorf("%d workers are dealt as %v", workers, sizes)
		}
	}
}

// A file where the journals' folder belongs fails each write, as a full disk does.
func TestAJournalThatCannotBeWrittenWarnsOnceAndCatchesUp(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "journals")
	if err := os.WriteFile(dir, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	j, warnings := openJournal(dir, "a", nil), 0
	j.warn = func(error) { warnings++ }
	for i := range 3 {
		j.flushed = time.Time{}
		if j.add(numbered(i)); warnings != 1 {
			t.Fatalf("%d warnings after %d failed writes", warnings, i+1)
		}
	}
	if err := errors.Join(os.Remove(dir), j.keep()); err != nil || len(restored(dir, "a")) != 3 {
		t.Errorf("with room again, %d of 3 solves were saved: %v", len(restored(dir, "a")), err)
	}
}

func TestAComparisonThatCannotBeSavedIsStillGiven(t *testing.T) {
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, searchesDir), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	var warning error
	c, err := Compare(t.Context(), smallMission(t), Options{Dir: dir, Warn: func(err error) { warning = err }})
	if err != nil || c.Recommended == nil || warning == nil {
		t.Errorf("error %v, warning %v, recommended %v", err, warning, c.Recommended)
	}
}
