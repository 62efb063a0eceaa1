package campaign

import (
	"bufio"
	"crypto/rand"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/orbitspare/orbitspare/internal/atomicfile"
	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
)

// journalInterval is the most work that a killed search loses. A search that
// ends sooner never touches the disk.
const journalInterval = time.Second

// An entry is a policy and its solution as little-endian float64s, then their CRC-32.
const (
	entryNumbers = 16
	entryBytes   = 8*entryNumbers + crc32.Size
)

// journal is the checkpoint of one search: the solves that it has made. A
// search is deterministic, so running it again on them takes it back to where
// it was. Each process appends to a file of its own, as NFS cannot share one.
// A nil journal saves nothing.
type journal struct {
	dir, search string

	mutex   sync.Mutex
	file    *os.File
	pending []byte
	entries int
	flushed time.Time
	err     error
}

// openJournal passes what earlier runs of the search saved to restore.
func openJournal(dir, search string, restore func(model.Policy, model.Solution)) *journal {
	j := &journal{dir: dir, search: search, flushed: time.Now()}
	for _, path := range j.files() {
		j.entries += replay(path, restore)
	}
	return j
}

func (j *journal) files() []string {
	entries, _ := os.ReadDir(j.dir)
	var paths []string
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), j.search+".") {
			paths = append(paths, filepath.Join(j.dir, entry.Name()))
		}
	}
	return paths
}

// replay passes over whatever is torn or damaged: those solves are made again.
func replay(path string, restore func(model.Policy, model.Solution)) (entries int) {
	file, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer file.Close() //nolint:errcheck // only read
	reader := bufio.NewReader(file)
	var entry [entryBytes]byte
	for {
		if _, err := io.ReadFull(reader, entry[:]); err != nil {
			return entries
		}
		if p, solution, ok := decodeEntry(entry[:]); ok {
			restore(p, solution)
			entries++
		}
	}
}

func (j *journal) add(p model.Policy, solution model.Solution) {
	if j == nil {
		return
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	// A replay could not keep more than the cache does.
	if j.err == nil && j.entries < limits.CachedSolves {
		j.pending = appendEntry(j.pending, p, solution)
		j.entries++
	}
	if time.Since(j.flushed) >= journalInterval {
		j.flush()
	}
}

func (j *journal) flush() {
	j.flushed = time.Now()
	if j.err != nil || len(j.pending) == 0 {
		return
	}
	if j.file == nil {
		if j.err = os.MkdirAll(j.dir, 0o777); j.err != nil {
			return
		}
		if j.file, j.err = os.Create(filepath.Join(j.dir, j.search+"."+rand.Text())); j.err != nil {
			return
		}
	}
	_, j.err = j.file.Write(j.pending)
	j.pending = j.pending[:0]
}

// keep saves the rest, for a search that was stopped.
func (j *journal) keep() error {
	if j == nil {
		return nil
	}
	j.flush()
	if j.file != nil {
		if err := j.file.Close(); j.err == nil {
			j.err = err
		}
	}
	return atomicfile.WriteError(j.dir, j.err)
}

// discard removes the files of a search that is finished.
func (j *journal) discard() {
	if j == nil {
		return
	}
	if j.file != nil {
		_ = j.file.Close()
	}
	for _, path := range j.files() {
		_ = os.Remove(path)
	}
}

func appendEntry(data []byte, p model.Policy, s model.Solution) []byte {
	start := len(data)
	for _, number := range [entryNumbers]float64{
		float64(p.Direct.ReorderPoint), float64(p.Direct.OrderSize), float64(p.Indirect.ReorderPoint), float64(p.Indirect.OrderSize),
		float64(p.Parking.ReorderPoint), float64(p.Parking.OrderSize), float64(p.Parking.Orbits), p.Parking.AltitudeKm,
		s.Shortage, s.Spares, s.Stockout, s.ParkingMean, s.DirectLaunchesPerDay, s.IndirectLaunchesPerDay, s.TransfersPerDay, s.Operations,
	} {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(number))
	}
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data[start:]))
}

func decodeEntry(entry []byte) (model.Policy, model.Solution, bool) {
	var n [entryNumbers]float64
	for i := range n {
		n[i] = math.Float64frombits(binary.LittleEndian.Uint64(entry[8*i:]))
	}
	p := model.Policy{
		Direct:   model.Reorder{ReorderPoint: int(n[0]), OrderSize: int(n[1])},
		Indirect: model.Reorder{ReorderPoint: int(n[2]), OrderSize: int(n[3])},
		Parking:  model.Parking{ReorderPoint: int(n[4]), OrderSize: int(n[5]), Orbits: int(n[6]), AltitudeKm: n[7]},
	}
	solution := model.Solution{
		Shortage: n[8], Spares: n[9], Stockout: n[10], ParkingMean: n[11],
		DirectLaunchesPerDay: n[12], IndirectLaunchesPerDay: n[13], TransfersPerDay: n[14], Operations: n[15],
	}
	return p, solution, binary.LittleEndian.Uint32(entry[8*entryNumbers:]) == crc32.ChecksumIEEE(entry[:8*entryNumbers])
}
