package imp

import (
	"errors"
	"io/fs"
	"os"
	"runtime"

	"github.com/gofrs/flock"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
)

// lockName is a file, not the folder itself, since Windows and NFS lock only
// what is open for writing. The system releases the lock of a killed process.
const lockName = ".imf-tev-lock"

// lock keeps other in-place edits out of the folder, or fails at once.
func (f *folder) lock() (unlock func(), err error) {
	busy := f.place(".").Failf("%w", ErrLocked).Advise("run the command again when it has finished")
	file, err := f.root.OpenFile(lockName, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		file.Close()
	} else if !errors.Is(err, fs.ErrExist) {
		return nil, f.errNoLock(err)
	}
	if info, err := f.root.Lstat(lockName); err == nil && !info.Mode().IsRegular() {
		return nil, f.place(lockName).Failf("this is in the way of the lock file").Advise("remove it")
	}
	l := flock.New(f.root.Name()+string(os.PathSeparator)+lockName, flock.SetFlag(os.O_RDWR))
	locked, err := l.TryLock()
	switch {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		if file != nil {
			f.root.Remove(lockName)
		}
		return nil, f.errNoLock(err)
	case !locked:
		return nil, busy
	}

	// The last holder may have removed the file between our opening and locking it.
	held, errHeld := l.Stat()
	named, errNamed := f.root.Lstat(lockName)
	if errHeld != nil || errNamed != nil || !os.SameFile(held, named) {
		l.Unlock()
		return nil, busy
	}
	return func() {
		if runtime.GOOS == "windows" { // it removes no file that anyone has open
			l.Unlock()
		}
		f.root.Remove(lockName)
		l.Unlock()
	}, nil
}

func (f *folder) errNoLock(err error) error {
	return f.place(".").Failf("the package cannot be locked for editing (%w)", source.Explain(lockName, err)).Advise("write a new one with %s", imf.OptionDir)
}
