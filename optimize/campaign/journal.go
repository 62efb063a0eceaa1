package campaign

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/orbitspare/orbitspare/internal/atomicfile"
	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/model/simulate"
	"github.com/orbitspare/orbitspare/optimize"
)

// journalInterval is the most work that a killed search loses. A search that
// ends sooner never touches the disk.
const journalInterval = time.Second

// entriesPerWrite bounds the work that a failing write wastes.
const entriesPerWrite = 100

// entry is one solve or, if it has a Result, one simulation. On disk it is a
// line: the CRC-32 of its JSON, a space, and the JSON.
type entry struct {
	optimize.Simulation
	Solution model.Solution   `json:"solution,omitzero"`
	Result   *simulate.Result `json:"result,omitempty"`
}

// entryLayout is in the name of a journal's files, and those of another are not
// read. It follows the fields of an entry by itself. Raise its number when the
// same solve or simulation would give other figures.
var entryLayout = "1-" + checksumOf(fmt.Appendf(nil, "%#v %#v %#v", model.Solution{}, simulate.Result{}, simulate.Year{}))

func checksumOf(data []byte) string { return fmt.Sprintf("%08x", crc32.ChecksumIEEE(data)) }

// journal is the checkpoint of one search: the solves or simulations that it has
// made. A search is deterministic, so running it again on them takes it back to
// where it was. Each process appends to a file of its own, as NFS cannot share one.
// A nil journal saves nothing.
type journal struct {
	dir, search string
	// warn, if set, is told when writing begins to fail.
	warn func(error)

	mutex   sync.Mutex
	file    *os.File
	pending []entry
	entries int
	flushed time.Time
	err     error
}

// openJournal passes what earlier runs of the search saved to restore.
func openJournal(dir, search string, restore func(entry)) *journal {
	j := &journal{dir: dir, search: search, flushed: time.Now()}
	for _, path := range j.files() {
		if strings.HasPrefix(filepath.Base(path), j.filePrefix()) {
			j.replay(path, restore)
		}
	}
	return j
}

func (j *journal) filePrefix() string { return j.search + "." + entryLayout + "." }

// files are the search's, of any layout.
func (j *journal) files() []string {
	files, _ := os.ReadDir(j.dir)
	var paths []string
	for _, file := range files {
		if strings.HasPrefix(file.Name(), j.search+".") {
			paths = append(paths, filepath.Join(j.dir, file.Name()))
		}
	}
	return paths
}

// replay passes over whatever is torn or damaged: that work is done again.
func (j *journal) replay(path string, restore func(entry)) {
	file, err := os.Open(path)
	if err != nil {
		return
	}
	defer file.Close() //nolint:errcheck // it is only read
	for reader := bufio.NewReader(file); ; {
		line, err := reader.ReadBytes('\n')
		if err != nil {
			return
		}
		var e entry
		checksum, data, _ := bytes.Cut(line[:len(line)-1], []byte(" "))
		if string(checksum) == checksumOf(data) && json.Unmarshal(data, &e) == nil {
			restore(e)
			j.entries++
		}
	}
}

func (j *journal) add(e entry) {
	if j == nil {
		return
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	// A replay could not keep more than the cache does.
	if j.entries < limits.CachedSolves {
		j.pending = append(j.pending, e)
		j.entries++
	}
	if time.Since(j.flushed) >= journalInterval {
		j.flush()
	}
}

// flush keeps what it cannot write for the next try, so that freeing some space loses nothing.
func (j *journal) flush() {
	if len(j.pending) == 0 {
		return
	}
	first := j.err == nil
	if j.err = atomicfile.WriteError(j.dir, j.write()); j.err != nil && first && j.warn != nil {
		j.warn(j.err)
	}
	j.flushed = time.Now()
}

func (j *journal) write() (err error) {
	if j.file == nil {
		if err := os.MkdirAll(j.dir, 0o777); err != nil {
			return err
		}
		if j.file, err = os.Create(filepath.Join(j.dir, j.filePrefix()+rand.Text())); err != nil {
			return err
		}
	}
	for len(j.pending) > 0 {
		batch := j.pending[:min(len(j.pending), entriesPerWrite)]
		lines := []byte("\n") // it ends a line that a failed write left torn
		for _, e := range batch {
			if data, err := json.Marshal(e); err == nil {
				lines = fmt.Appendf(lines, "%s %s\n", checksumOf(data), data)
			}
		}
		if _, err := j.file.Write(lines); err != nil {
			return err
		}
		j.pending = j.pending[len(batch):]
	}
	return nil
}

// keep saves the rest, for a search that was stopped.
func (j *journal) keep() error {
	if j == nil {
		return nil
	}
	if j.flush(); j.file != nil {
		j.err = cmp.Or(j.err, atomicfile.WriteError(j.dir, j.file.Close()))
	}
	return j.err
}

// finish is for a search that has ended, but whose result is not saved yet. A long one stays
// on disk, so that a failure from here on does not cost the search again.
func (j *journal) finish() {
	if j != nil && (j.file != nil || j.err != nil) {
		_ = j.keep() // warn has been told
	}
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
