package imp

import (
	"errors"
	"io/fs"
	"os"
	"runtime"

	"github.com/gofrs/flock"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/stage"
)

// lockName is a file, not the folder itself, since Windows and NFS lock only
// what is open for writing. The system releases the lock of a killed process.
const lockName = workPrefix + "lock"

// tryLock is replaced by tests.
var tryLock = (*flock.Flock).TryLock

// lock keeps other in-place edits out of the folder, or fails at once.
func (f *folder) lock() (unlock func(), err error) {
	created, err := f.createLockFile()
	if err != nil {
		return nil, err
	}
	l, locked, err := f.lockAs(os.O_RDWR)
	if errors.Is(err, fs.ErrPermission) { // another user's file; a local disk locks it all the same
		l, locked, err = f.lockAs(os.O_RDONLY)
	}
	// A file that has vanished was removed by another edit, which is no failure of locks.
	failed := err != nil && !errors.Is(err, fs.ErrNotExist)
	switch {
	case failed && created: // the share has no locks, so having created the file is the lock
		return func() { f.root.Remove(lockName) }, nil
	case failed:
		const cause = "%w, or one was killed, and the lock cannot tell which (%v)"
		return nil, f.place(lockName).Failf(cause, ErrLocked, err).Advise("remove this file if none is running")
	case !locked || !f.isLockFile(l):
		l.Unlock()
		return nil, f.place(".").Failf("%w", ErrLocked).Advise("run the command again when it has finished")
	}
	return func() {
		if runtime.GOOS == "windows" { // it removes no file that anyone has open
			l.Unlock()
		}
		f.root.Remove(lockName)
		l.Unlock()
	}, nil
}

// createLockFile makes the file unless it is there. Whoever may write to the
// folder may write to it.
func (f *folder) createLockFile() (created bool, err error) {
	top, _ := f.root.Stat(".")
	file, err := stage.Root{Root: f.root}.CreateLike(lockName, top)
	if err == nil {
		file.Close()
		return true, nil
	}
	if !errors.Is(err, fs.ErrExist) {
		cause := source.Explain(lockName, err)
		return false, f.place(".").Failf("the package cannot be locked for editing (%w)", cause).
			Advise("write a new one with %s", imf.OptionDir)
	}
	if info, err := f.root.Lstat(lockName); err == nil && !info.Mode().IsRegular() {
		return false, f.place(lockName).Failf("this is in the way of the lock file").Advise("remove it")
	}
	return false, nil
}

func (f *folder) lockAs(flag int) (*flock.Flock, bool, error) {
	l := flock.New(f.root.Name()+string(os.PathSeparator)+lockName, flock.SetFlag(flag))
	locked, err := tryLock(l)
	return l, locked, err
}

// isLockFile reports whether what was locked still has the name: the last holder
// may have removed it between our opening and locking it. An open file keeps its
// inode number, even where a share makes those up.
func (f *folder) isLockFile(l *flock.Flock) bool {
	held, errHeld := l.Stat()
	named, errNamed := f.root.Lstat(lockName)
	return errHeld == nil && errNamed == nil && os.SameFile(held, named)
}
