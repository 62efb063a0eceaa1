package campaign

import (
	"context"
	"encoding/json"
	"hash/crc32"
	"os"
	"path/filepath"

	"github.com/orbitspare/orbitspare/internal/atomicfile"
	"github.com/orbitspare/orbitspare/internal/migrate"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

const (
	searchesDir = "searches"
	journalsDir = "journals"
	proofsDir   = "proofs"
)

// record is a finished search on disk.
type record struct {
	CRC32      uint32          `json:"crc32"`
	Comparison json.RawMessage `json:"comparison"`
}

func (st *study) recordPath(s search) string {
	return filepath.Join(st.Dir, searchesDir, st.name(s)+".json")
}

// load takes a record that is torn or damaged as missing.
func (st *study) load(s search) (c Comparison, found bool) {
	if st.Dir == "" {
		return Comparison{}, false
	}
	var saved record
	data, err := os.ReadFile(st.recordPath(s))
	if err != nil || json.Unmarshal(data, &saved) != nil ||
		crc32.ChecksumIEEE(saved.Comparison) != saved.CRC32 || json.Unmarshal(saved.Comparison, &c) != nil {
		return Comparison{}, false
	}
	return c, true
}

// restore is load for a search whose figures are wanted: it adds those that
// format 1 did not store. A search that cannot be completed so is done again.
func (st *study) restore(ctx context.Context, s search) (Comparison, bool) {
	c, found := st.load(s)
	if !found || new(migrate.Upgrader).Upgrade(ctx, s.problem.Scenario, &c) != nil {
		return Comparison{}, false
	}
	return c.Answered(), true
}

func (st *study) save(s search, c Comparison) error {
	if st.Dir == "" {
		return nil
	}
	comparison, err := json.Marshal(c)
	if err != nil {
		return err
	}
	data, err := json.Marshal(record{crc32.ChecksumIEEE(comparison), comparison})
	if err != nil {
		return err
	}
	return atomicfile.Write(st.recordPath(s), append(data, '\n'))
}

// checkpointed gives the search a cache that holds what earlier runs of it
// solved or simulated, and that saves what this run does.
func (st *study) checkpointed(s *search) *journal {
	cache := searchCache{solves: st.solves, family: s.family, simulated: map[optimize.Simulation]simulate.Result{}}
	if st.Dir != "" {
		cache.journal = openJournal(filepath.Join(st.Dir, journalsDir), st.name(*s), cache.restore)
		cache.journal.warn = st.Warn
	}
	s.settings.Cache = cache
	return cache.journal
}
