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
// the same bytes by any process, so where locks fail, as on Lustre mounted
// without flock, the work goes on after a warning.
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
	} else if err != nil {
		f.cannotLock(err, "nothing stops a second orbitspare from doing the same work there; run one at a time")
	}
	if latest, err := openManifest(f.Path); err == nil {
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
	if _, err := lock.TryRLockContext(ctx, lockRetry); err != nil && !errors.Is(err, context.DeadlineExceeded) {
		f.cannotLock(err, "orbitspare status will not see that this shard is running")
	}
	return func() { _ = lock.Unlock() }, nil
}

// Busy reports whether a live process holds Lock or Share. It creates nothing.
func (f *Folder) Busy() bool {
	for _, name := range []string{runLock, shardLock} {
		lock := flock.New(filepath.Join(f.WorkDir(), name), flock.SetFlag(os.O_RDONLY))
		locked, err := lock.TryLock()
		_ = lock.Unlock()
		if err == nil && !locked {
			return true
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
			f.cannotLock(err, "a run that is going looks stopped; see when it last saved")
			return false
		}
	}
	return false
}

func (f *Folder) cannotLock(err error, consequence string) {
	if f.Warn != nil {
		f.Warn(fmt.Sprintf("%s cannot be locked (%v), so %s", f.Path, err, consequence))
	}
}

// newLock opens for writing, which an exclusive lock needs on NFS.
func (f *Folder) newLock(name string) (*flock.Flock, error) {
	if err := atomicfile.MakeDir(f.WorkDir()); err != nil {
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
