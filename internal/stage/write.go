package stage

import (
	"cmp"
	"io"
	"os"
	"path/filepath"

	"golang.org/x/sync/errgroup"

	"github.com/imf-tev/imf-tev/internal/source"
)

// writebackSize is how much is written before the disk is set to work on it, so
// that the final sync has little left to wait for.
const writebackSize = 8 << 20

// syncFile waits until a file is on the disk. Tests replace it, as nothing short
// of a power cut shows whether it was called.
var syncFile = (*os.File).Sync

// create writes a new file at name; errors call it label.
func create(name, label string, sync bool, write func(io.Writer) error) error {
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return source.Explain(label, err)
	}
	defer f.Close()
	if err := write(&output{file: f, label: label}); err != nil {
		return err
	}
	if sync {
		err = syncFile(f)
	}
	if err == nil {
		err = f.Close()
	}
	if err != nil {
		return source.Explain(label, err)
	}
	return nil
}

// An output is a file being written. Its errors keep the temporary name out.
type output struct {
	file             *os.File
	label            string
	written, started int64
}

func (o *output) Write(p []byte) (int, error) {
	n, err := o.file.Write(p)
	if err != nil {
		return n, source.Explain(o.label, err)
	}
	o.written += int64(n)
	if whole := o.written / writebackSize * writebackSize; whole > o.started {
		startWriteback(o.file, o.started, whole-o.started)
		o.started = whole
	}
	return n, nil
}

// syncEach syncs files a few at a time, which lets the system batch them.
func syncEach(dir string, names []string) error {
	var g errgroup.Group
	g.SetLimit(16)
	for _, name := range names {
		g.Go(func() error {
			f, err := os.OpenFile(filepath.Join(dir, name), os.O_WRONLY, 0)
			if err != nil {
				return err
			}
			return cmp.Or(f.Sync(), f.Close())
		})
	}
	return g.Wait()
}

// syncFolder makes a rename durable where the system can; Windows cannot.
func syncFolder(dir string) {
	if f, err := os.Open(dir); err == nil {
		f.Sync()
		f.Close()
	}
}
