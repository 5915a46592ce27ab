package simplescheme

import (
	"fmt"
	"io"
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
	const short = "\n            "
	n := min(2*depth+1, len(short))
	for o.put(short[:n]); n <= 2*depth; n += 2 {
		o.put("  ")
	}
}

// spill writes out what has been collected, if that is at least n bytes.
func (o *output) spill(n int) {
	if len(o.buf) >= n && o.w != nil && o.err == nil {
		_, err := o.w.Write(o.buf)
		if o.buf = o.buf[:0]; err != nil {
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

// admit reports whether a field may be written at some depth.
func (o *output) admit(f *Field, depth int) bool {
	if o.spill(flushSize); depth >= source.MaxDepth {
		o.fail(imf.Failf("its fields are nested past the limit of %d", source.MaxDepth).Advise("flatten them"))
	} else if err := f.check(); err != nil {
		o.fail(fmt.Errorf("the field %.60q %w", f.Name, err))
	}
	return o.err == nil
}

// token refuses a string or text, written from some offset on, that is too long
// to be read back.
func (o *output) token(from int) {
	if len(o.buf)-from > source.MaxToken-flushSize {
		o.fail(imf.Failf("a value is past the limit of %d MiB", source.MaxToken>>20).Advise("make it an ancillary resource"))
	}
}

// admitTop checks the namespaces of top-level fields.
func (o *output) admitTop(fields Fields) {
	for i := range fields {
		if f := &fields[i]; (i == 0 || f.Namespace != fields[i-1].Namespace) && !canGather(f.Namespace) {
			o.fail(imf.Failf("the field %.60q cannot be in the namespace %.100q", f.Name, f.Namespace).Advise("use one of your own"))
		}
	}
}

// check returns what is wrong with a field, apart from its members.
func (f *Field) check() error {
	var fits bool
	switch f.Kind {
	case Group, List:
		fits = f.Value == ""
	case Text:
		fits = true
	case Number:
		v := jsontext.Value(f.Value)
		fits = v.Kind() == '0' && v.IsValid() && f.Value == strings.TrimSpace(f.Value)
	case Bool:
		fits = f.Value == "true" || f.Value == "false"
	case Null:
		fits = f.Value == ""
	}
	switch {
	case !fits || len(f.Fields) > 0 && f.Kind != Group && f.Kind != List:
		return imf.Failf("has content that does not fit its kind").Advise("correct one of them")
	case !utf8.ValidString(f.Name) || !utf8.ValidString(f.Value):
		return imf.Failf("is not UTF-8").Advise("decode its text first")
	}
	for i, a := range f.Attrs {
		fits = canBeAttr(a) && i < xmlscan.MaxAttrs
		for j := 0; fits && j < i; j++ {
			fits = f.Attrs[j].Name != a.Name || f.Attrs[j].Namespace != a.Namespace
		}
		if !fits {
			return imf.Failf("cannot have the attribute %.60q in XML", a.Name).Advise("make it a field")
		}
	}
	return nil
}
