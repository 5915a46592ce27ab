package text

import (
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"github.com/imf-tev/imf-tev/imf"
)

type malformed struct{ error }

// Malformedf returns an error about text that breaks its grammar.
func Malformedf(at imf.Place, format string, args ...any) *imf.Error {
	e := at.Failf(format, args...)
	e.Err = malformed{e.Err}
	return e
}

// Malformed reports whether err is about text that breaks its grammar or its
// encoding, which a check makes a finding of, and if so gives the place and the
// cause without the remedy. A failed read or a limit is not such an error.
func Malformed(err error) (at imf.Place, cause string, ok bool) {
	for {
		e, ok := errors.AsType[*imf.Error](err)
		if !ok {
			return imf.Place{}, "", false
		}
		if m, ok := e.Err.(malformed); ok {
			return e.Place, m.Error(), true
		}
		err = e.Err
	}
}

// Decoding marks an error of package text as [Malformed] if it is about the
// bytes of the file, which is when it wraps no error from reading them.
func Decoding(err error) error {
	if e, ok := errors.AsType[*imf.Error](err); ok && errors.Unwrap(e.Err) == nil {
		return Malformedf(e.Place, "%w", e.Err).Advise("%s", e.Advice)
	}
	return err
}

// OpenStrict is [Open] with its errors passed through [Decoding].
func OpenStrict(src imf.Source, env imf.Env) (io.Reader, Encoding, error) {
	r, enc, err := Open(src, env)
	return r, enc, Decoding(err)
}

// A Window is the part of a stream of UTF-8 that a scanner is working on. It
// counts lines and columns only when asked, or when bytes leave it.
type Window struct {
	Buf  []byte
	Base int64 // the offset of Buf[0] in the stream
	EOF  bool  // Buf reaches the end of the stream

	file         string
	r            io.Reader
	size         int
	counted      int // line and column are those of Buf[counted], from 0
	line, column int
	afterCR      bool
	hasCR        bool // anywhere in Buf; most files have none, which saves searching for them
}

// NewWindow returns an empty window that first reads size bytes at a time.
func NewWindow(file string, r io.Reader, size int) Window {
	if s, ok := r.(interface{ Size() int64 }); ok {
		size = int(min(int64(size), s.Size()+1))
	}
	return Window{file: file, r: r, size: size}
}

// Slide drops the first n bytes and reads more. The window doubles when what is
// kept fills half of it, so scanning a long token again and again stays linear.
func (w *Window) Slide(n int) error {
	w.count(n)
	kept := w.Buf[n:]
	buf := w.Buf[:cap(w.Buf)]
	if 2*len(kept) >= len(buf) {
		buf = make([]byte, max(w.size, 2*len(kept)))
	}
	end := copy(buf, kept)
	w.Base += int64(n)
	w.counted -= n
	var err error
	for end < len(buf) && err == nil {
		var got int
		got, err = w.r.Read(buf[end:])
		end += got
	}
	w.Buf = buf[:end]
	w.hasCR = bytes.IndexByte(w.Buf, '\r') >= 0
	w.EOF = err == io.EOF
	if err != nil && !w.EOF {
		return imf.Place{File: w.file}.Failf("%w", err)
	}
	return nil
}

// Place returns the place of Buf[i]. It never goes back: for an earlier byte
// than it was last asked about, it gives the same answer again.
func (w *Window) Place(i int) imf.Place {
	w.count(i)
	return imf.Place{File: w.file, Line: w.line + 1, Column: w.column + 1}
}

// count moves the line and column on to Buf[to]. A line ends in LF, CR or both.
func (w *Window) count(to int) {
	if to <= w.counted {
		return
	}
	b := w.Buf[w.counted:to]
	w.counted = to
	lines := bytes.Count(b, []byte{'\n'})
	last := -1 // the last line end in b
	if lines > 0 {
		last = bytes.LastIndexByte(b, '\n')
	}
	if w.afterCR && b[0] == '\n' {
		lines--
	}
	if w.hasCR {
		lines += bytes.Count(b, []byte{'\r'}) - bytes.Count(b, []byte("\r\n"))
		last = max(last, bytes.LastIndexByte(b, '\r'))
	}
	if last >= 0 {
		w.column = 0
	}
	w.line += lines
	w.afterCR = b[len(b)-1] == '\r'
	for _, c := range b[last+1:] {
		if utf8.RuneStart(c) {
			w.column++
		}
	}
}
