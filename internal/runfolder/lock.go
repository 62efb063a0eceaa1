package runfolder

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"github.com/orbitspare/orbitspare/internal/atomicfile"
)

// The locks belong to the operating system, which drops them when their holder
// dies. They only save duplicate work: every file is written whole, and with
// the same bytes by any process, so a file system without locks does without.
const (
	runLock   = "run.lock"
	shardLock = "shards.lock"

	// lockPatience outlasts a killed holder's exit, and a glance by status.
	lockPatience = time.Second
	lockRetry    = 20 * time.Millisecond
)

// Lock takes the folder for this process, until release is called. It reads the
// manifest again, since the last holder may have finished the run.
func (f *Folder) Lock() (release func(), err error) {
	lock, err := f.newLock(runLock)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), lockPatience)
	defer cancel()
	if _, err := lock.TryLockContext(ctx, lockRetry); errors.Is(err, context.DeadlineExceeded) {
		return nil, fmt.Errorf("%s: another orbitspare process is working on it; follow that with orbitspare status, or stop it first", f.Path)
	}
	if latest, err := Open(f.Path); err == nil {
		f.Manifest = latest.Manifest
	}
	return func() { _ = lock.Unlock() }, nil
}

// Share lets Busy see a shard until release is called. It keeps nobody out, so
// that a lost node cannot hold up the task that replaces it.
func (f *Folder) Share() (release func(), err error) {
	lock, err := f.newLock(shardLock)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(context.Background(), lockPatience)
	defer cancel()
	_, _ = lock.TryRLockContext(ctx, lockRetry)
	return func() { _ = lock.Unlock() }, nil
}

// Busy reports whether a live process holds Lock or Share. It creates nothing.
func (f *Folder) Busy() bool { return f.held(runLock) || f.held(shardLock) }

func (f *Folder) held(name string) bool {
	lock := flock.New(filepath.Join(f.WorkDir(), name), flock.SetFlag(os.O_RDONLY))
	locked, err := lock.TryLock()
	_ = lock.Unlock()
	return err == nil && !locked
}

// newLock opens for writing, which an exclusive lock needs on NFS.
func (f *Folder) newLock(name string) (*flock.Flock, error) {
	if err := os.MkdirAll(f.WorkDir(), 0o777); err != nil {
		return nil, atomicfile.WriteError(f.WorkDir(), err)
	}
	return flock.New(filepath.Join(f.WorkDir(), name), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666)), nil
}

// Tidy removes the unfinished writes that killed processes left among the
// results. The caller holds Lock. Saved progress is left alone, as shards may
// be writing it.
func (f *Folder) Tidy() {
	_ = filepath.WalkDir(f.Path, func(path string, entry fs.DirEntry, err error) error {
		if path == f.WorkDir() {
			return fs.SkipDir
		}
		if err == nil && atomicfile.IsTemporary(entry.Name()) {
			_ = os.Remove(path)
		}
		return nil
	})
}

// LastSaved is when progress was last written, and zero if none has been.
func (f *Folder) LastSaved() time.Time {
	var last time.Time
	_ = filepath.WalkDir(f.WorkDir(), func(path string, _ fs.DirEntry, _ error) error {
		if info, err := os.Stat(path); err == nil && !info.IsDir() && info.Size() > 0 && info.ModTime().After(last) {
			last = info.ModTime()
		}
		return nil
	})
	return last
}
