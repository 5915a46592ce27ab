package simplescheme

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// flushSize is how much output is collected before it is written.
const flushSize = 64 << 10

// An output is text being built. It remembers its first error.
type output struct {
	w   io.Writer // if nil, everything stays in buf
	buf []byte
	err error
}

func (o *output) put(s string) { o.buf = append(o.buf, s...) }

func (o *output) fail(err error) {
	if o.err == nil {
		o.err = err
	}
}

// line starts a new line at some depth.
func (o *output) line(depth int) {
	const indented = "\n            " // enough for most lines
	const levels = len(indented) / 2
	o.put(indented[:1+2*min(depth, levels)])
	for range depth - levels {
		o.put("  ")
	}
}

// flush writes out what has been collected, if that is at least n bytes.
func (o *output) flush(n int) {
	if len(o.buf) >= n && o.w != nil && o.err == nil {
		_, err := o.w.Write(o.buf)
		o.buf = o.buf[:0]
		if err != nil {
			o.err = writeError{err}
		}
	}
}

// A writeError comes from the destination, and is no fault of the document.
type writeError struct{ error }

// failure returns the output's error, as one about a part of the document.
func (o *output) failure(part string) error {
	if e, ok := o.err.(writeError); ok {
		return e.error
	}
	return fmt.Errorf("%s: %w", part, o.err)
}

// mayWrite checks a field that is to be written at some depth, and reports whether
// to go on. It also flushes, so that one large event is not held whole.
func (o *output) mayWrite(f *Field, depth int) bool {
	o.flush(flushSize)
	if depth >= source.MaxDepth {
		o.fail(imf.Failf("its fields are nested past the limit of %d", source.MaxDepth).Advise("flatten them"))
	} else if err := f.check(); err != nil {
		o.fail(fmt.Errorf("the field %.60q %w", f.Name, err))
	}
	return o.err == nil
}

// checkToken refuses a string or text, written from some offset on, that is too long
// to be read back.
func (o *output) checkToken(from int) {
	if len(o.buf)-from > source.MaxToken-flushSize {
		o.fail(imf.Failf("a value is past the limit of %d MiB", source.MaxToken>>20).
			Advise("make it an ancillary resource"))
	}
}

// checkNamespaces checks the namespaces of top-level fields.
func (o *output) checkNamespaces(fields Fields) {
	for i := range fields {
		f := &fields[i]
		checked := i > 0 && f.Namespace == fields[i-1].Namespace
		if !checked && !canGather(f.Namespace) {
			o.fail(imf.Failf("the field %.60q cannot be in the namespace %.100q", f.Name, f.Namespace).
				Advise("use one of your own"))
		}
	}
}

// check returns what is wrong with a field, apart from its members.
func (f *Field) check() error {
	switch {
	case !f.fitsKind():
		return imf.Failf("has content that does not fit its kind").Advise("correct one of them")
	case !utf8.ValidString(f.Name) || !utf8.ValidString(f.Value):
		return imf.Failf("is not UTF-8").Advise("decode its text first")
	}
	for i, a := range f.Attrs {
		sameName := func(b Attr) bool { return b.Name == a.Name && b.Namespace == a.Namespace }
		if !canBeAttr(a) || i >= xmlscan.MaxAttrs || slices.ContainsFunc(f.Attrs[:i], sameName) {
			return imf.Failf("cannot have the attribute %.60q in XML", a.Name).Advise("make it a field")
		}
	}
	return nil
}

func (f *Field) fitsKind() bool {
	if f.Kind == Group || f.Kind == List {
		return f.Value == ""
	}
	if len(f.Fields) > 0 {
		return false
	}
	switch f.Kind {
	case Text:
		return true
	case Number:
		v := jsontext.Value(f.Value)
		return v.Kind() == '0' && v.IsValid() && f.Value == strings.TrimSpace(f.Value)
	case Bool:
		return f.Value == "true" || f.Value == "false"
	case Null:
		return f.Value == ""
	}
	return false
}
