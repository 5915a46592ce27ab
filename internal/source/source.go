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
func Open(name string) (*File, error) {
	if err := regular(name)(os.Stat(name)); err != nil {
		return nil, err
	}
	f, err := os.Open(name)
	if err != nil {
		return nil, Explain(name, err)
	}
	return of(name, f)
}

// OpenFS is like [Open] within fsys; messages call the file label.
func OpenFS(fsys fs.FS, name, label string) (*File, error) {
	if err := regular(label)(fs.Stat(fsys, name)); err != nil {
		return nil, err
	}
	f, err := fsys.Open(name)
	if err != nil {
		return nil, Explain(label, err)
	}
	return of(label, f)
}

func regular(label string) func(fs.FileInfo, error) error {
	return func(info fs.FileInfo, err error) error {
		switch {
		case err != nil:
			return Explain(label, err)
		case info.IsDir():
			return imf.Place{File: label}.Failf("this is a folder").Advise("name a file")
		case !info.Mode().IsRegular():
			return imf.Place{File: label}.Failf("this is not a regular file").Advise("save its content to one")
		}
		return nil
	}
}

func of(label string, f fs.File) (*File, error) {
	data, ok := f.(io.ReaderAt)
	if !ok {
		defer f.Close()
		return Spool(label, func(w io.Writer) error {
			_, err := io.Copy(w, f)
			return err
		})
	}
	info, err := f.Stat()
	if err != nil {
		f.Close()
		return nil, Explain(label, err)
	}
	return &File{imf.Source{Name: label, Data: data, Size: info.Size()}, f}, nil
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
	src.Data = cancellable{ctx, src.Data}
	return src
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

// Watch is [WithContext] that also reports, as the progress of a task, how far
// into a large src each pass has read.
func Watch(ctx context.Context, src imf.Source, task string, env imf.Env) imf.Source {
	if env.OnProgress != nil && src.Size > watchAbove {
		src.Data = watched{src, task + " " + src.Name, env}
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
