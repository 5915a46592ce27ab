// Package source opens inputs as [imf.Source] values, makes reading them
// cancellable, and states the limits that their readers share.
package source

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/imf-tev/imf-tev/imf"
)

// A File is a Source that must be closed.
type File struct {
	imf.Source
	io.Closer
}

// Open opens a regular file. Anything else might block or never end.
func Open(name string) (*File, error) { return OpenFS(Disk{}, name, name) }

// OpenFS is like [Open] within fsys; messages call the file label.
func OpenFS(fsys fs.FS, name, label string) (*File, error) {
	info, err := fs.Stat(fsys, name)
	switch {
	case err != nil:
		return nil, Explain(label, err)
	case info.IsDir():
		return nil, imf.Place{File: label}.Failf("this is a folder").Advise("name a file")
	case !info.Mode().IsRegular():
		return nil, imf.Place{File: label}.Failf("this is not a regular file").Advise("save its content to one")
	}
	f, err := fsys.Open(name)
	if err != nil {
		return nil, Explain(label, err)
	}
	info, err = f.Stat() // the name may be another file's by now
	if err == nil {
		err = probe(f)
	}
	if err != nil {
		f.Close()
		return nil, Explain(label, err)
	}
	if data, ok := f.(io.ReaderAt); ok {
		return &File{imf.Source{Name: label, Data: data, Size: info.Size()}, f}, nil
	}
	s := &stream{file: f, size: info.Size(), open: func() (fs.File, error) { return fsys.Open(name) }}
	return &File{imf.Source{Name: label, Data: s, Size: s.size}, s}, nil
}

// Explain restates an error of the file system as one about the file label,
// without the name of the system call.
func Explain(label string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return imf.Place{File: label}.Failf("%w", err)
}

// WithContext returns src with reads that fail once ctx is done.
func WithContext(ctx context.Context, src imf.Source) imf.Source {
	return Through(src, cancellable{ctx, src.Data})
}

type cancellable struct {
	ctx  context.Context
	data io.ReaderAt
}

func (c cancellable) ReadAt(p []byte, off int64) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.data.ReadAt(p, off)
}

// Writer returns w with writes that fail once ctx is done.
func Writer(ctx context.Context, w io.Writer) io.Writer { return cancellableWriter{ctx, w} }

type cancellableWriter struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellableWriter) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}

// Watch is [WithContext] that also reports, as the progress of a task, how far
// into a large src each pass has read.
func Watch(ctx context.Context, src imf.Source, task string, env imf.Env) imf.Source {
	if env.OnProgress != nil && src.Size > watchAbove {
		src = Through(src, watched{src, task + " " + src.Name, env})
	}
	return WithContext(ctx, src)
}

// watchAbove is the size below which reading is over before a bar could show.
const watchAbove = 4 << 20

type watched struct {
	src  imf.Source
	task string
	env  imf.Env
}

func (w watched) ReadAt(p []byte, off int64) (int, error) {
	n, err := w.src.Data.ReadAt(p, off)
	w.env.Progress(w.task, off+int64(n), w.src.Size)
	return n, err
}
