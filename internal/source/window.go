package source

import (
	"errors"
	"io"

	"github.com/imf-tev/imf-tev/imf"
)

// A Window holds the part of a source that was read last.
type Window struct {
	src   imf.Source
	ahead int64
	start int64
	buf   []byte
}

// NewWindow returns a Window that reads up to ahead bytes at a time. It starts with
// fewer, since most callers read only a little.
func NewWindow(src imf.Source, ahead int64) *Window { return &Window{src: src, ahead: ahead} }

// At returns n bytes at an offset, or fewer where the source ends. They are
// good until the next call. The caller bounds n.
func (w *Window) At(offset, n int64) ([]byte, error) {
	if offset < 0 || offset >= w.src.Size {
		return nil, nil
	}
	left := w.src.Size - offset
	n = min(n, left)
	isHeld := offset >= w.start && offset+n <= w.start+int64(len(w.buf))
	if !isHeld {
		ahead := min(4*int64(cap(w.buf)), w.ahead)
		if err := w.load(offset, min(max(n, ahead), left)); err != nil {
			return nil, err
		}
	}
	return w.buf[offset-w.start:][:n], nil
}

// load makes the window hold size bytes from an offset.
func (w *Window) load(offset, size int64) error {
	if int64(cap(w.buf)) < size {
		w.buf = make([]byte, size)
	}
	w.start = offset
	w.buf = w.buf[:size]
	got, err := w.src.Data.ReadAt(w.buf, offset)
	if got == len(w.buf) {
		return nil
	}
	w.buf = w.buf[:0]
	if err == nil || errors.Is(err, io.EOF) {
		err = imf.Failf("the file became shorter while it was read").Advise("try again when it is complete")
	}
	return imf.Place{File: w.src.Name, Offset: offset}.Failf("%w", err)
}
