package main

import (
	"context"
	"io"
	"io/fs"
	"os"

	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imp"
	"github.com/imf-tev/imf-tev/internal/source"
)

// input opens a file, an object, a pipe or "-" until the command ends.
func (a *app) input(path string) (imf.Source, error) {
	at, err := a.locate(path)
	if err != nil {
		return imf.Source{}, err
	}
	var f *source.File
	switch {
	case path == "-":
		f, err = a.spool("stdin", func() (io.ReadCloser, error) { return io.NopCloser(a.stdin), nil })
	case isStream(path):
		f, err = a.spool(path, func() (io.ReadCloser, error) { return os.Open(path) })
	default:
		f, err = source.OpenInput(at.fsys, at.name, path)
	}
	if err != nil {
		return imf.Source{}, err
	}
	a.toClose = append(a.toClose, f)
	return f.Source, nil
}

// optionalInput is input for the value of a flag that need not be given.
func (a *app) optionalInput(path string) (imf.Source, error) {
	if path == "" {
		return imf.Source{}, nil
	}
	return a.input(path)
}

// inputWith is like input, and also tells opt where the files are that the input
// may name, such as images.
func (a *app) inputWith(path string, opt *format.Options) (imf.Source, error) {
	if err := a.setInputFolder(path, opt); err != nil {
		return imf.Source{}, err
	}
	return a.input(path)
}

// isStream reports whether an INPUT can be read only once.
func isStream(path string) bool {
	if path == "-" {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode()&fs.ModeNamedPipe != 0
}

// spool saves a stream so that it can be read twice. The stream is read in a
// goroutine, since a read may block and Ctrl-C must not wait for it.
func (a *app) spool(name string, open func() (io.ReadCloser, error)) (*source.File, error) {
	r, w := io.Pipe()
	go func() {
		stream, err := open()
		if err == nil {
			_, err = io.Copy(w, stream)
			stream.Close()
		}
		w.CloseWithError(err)
	}()
	stop := context.AfterFunc(a.ctx, func() { w.CloseWithError(a.ctx.Err()) })
	defer stop()
	defer r.Close()
	return source.Spool(name, func(w io.Writer) error {
		_, err := io.Copy(w, r)
		return err
	})
}

// isPackage tells a PACKAGE from an INPUT.
func (a *app) isPackage(path string) bool {
	if isStream(path) {
		return false
	}
	at, err := a.locate(path)
	if err != nil {
		return true // opening it will say what is wrong
	}
	if info, err := fs.Stat(at.fsys, at.name); err == nil && info.IsDir() {
		_, isInput := source.Bundled(at.fsys, at.name)
		return !isInput
	}
	f, err := source.OpenFS(at.fsys, at.name, path)
	if err != nil {
		return false
	}
	defer f.Close()
	_, ok := imp.Detect(f.Source)
	return ok
}
