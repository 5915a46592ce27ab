package stage

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"golang.org/x/sync/errgroup"

	"github.com/imf-tev/imf-tev/internal/source"
)

const (
	// writebackSize is how much is written before the system is asked to start saving
	// it, so that the final sync has little left to wait for.
	writebackSize = 8 << 20

	syncsAtATime = 16
)

// syncFile waits until a file is on the disk. Tests replace it, as nothing short
// of a power cut shows whether it was called.
var syncFile = Syncer.Sync

// A Syncer is an open file.
type Syncer interface{ Sync() error }

// Sync waits until a file is on the disk. A file system that has no such call,
// as some shares do not, is left to write the file when it is closed.
func Sync(f Syncer) error {
	err := syncFile(f)
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// create writes a new file at name, with the owner and permissions of like unless
// that is nil. Errors call it label.
func create(name, label string, like fs.FileInfo, sync bool, write func(io.Writer) error) error {
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return source.Explain(label, err)
	}
	defer f.Close()
	CopyAccess(f, like)
	explain := func(err error) error { return source.Explain(label, err) }
	if err := write(Writer(f, explain)); err != nil {
		return err
	}
	if sync {
		err = Sync(f)
	}
	if err == nil {
		err = f.Close()
	}
	if err != nil {
		return source.Explain(label, err)
	}
	return nil
}

// Writer returns a writer of a staged file. Its errors go through explain, which
// keeps the temporary name out.
func Writer(file io.Writer, explain func(error) error) io.Writer {
	return &stagedWriter{file: file, explain: explain}
}

type stagedWriter struct {
	file    io.Writer
	explain func(error) error
	written int64
	started int64 // how much of that the system has been asked to save
}

func (w *stagedWriter) Write(p []byte) (int, error) {
	n, err := w.file.Write(p)
	if err != nil {
		return n, w.explain(err)
	}
	w.written += int64(n)
	whole := w.written / writebackSize * writebackSize
	if file, ok := w.file.(*os.File); ok && whole > w.started {
		startWriteback(file, w.started, whole-w.started)
		w.started = whole
	}
	return n, nil
}

// syncEach syncs files a few at a time, which lets the system batch them.
func syncEach(dir string, names []string) error {
	var g errgroup.Group
	g.SetLimit(syncsAtATime)
	for _, name := range names {
		g.Go(func() error {
			f, err := os.OpenFile(filepath.Join(dir, name), os.O_WRONLY, 0)
			if err != nil {
				return err
			}
			return cmp.Or(Sync(f), f.Close())
		})
	}
	return g.Wait()
}

// SyncFolder makes a rename durable where the system can; Windows cannot.
func SyncFolder(open func(string) (*os.File, error), dir string) {
	if f, err := open(dir); err == nil {
		f.Sync()
		f.Close()
	}
}
