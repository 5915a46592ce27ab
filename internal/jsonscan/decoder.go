// Package jsonscan is jsontext with our text decoding and limits, and with
// errors that give a line and a column.
package jsonscan

import (
	"bytes"
	"errors"
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
)

// A Decoder reads a run of top-level JSON values. A name that an object repeats
// is an error. Its own methods return errors already explained; one from the
// embedded decoder needs [Decoder.Explain].
type Decoder struct {
	*jsontext.Decoder

	w        text.Window
	fed      int   // how much of the window jsontext has been given
	before   int64 // the end of what came before the latest token or value
	placed   int64 // the value of before for which place holds
	place    imf.Place
	whole    bool // an object or array is being read as one value
	unquoted []byte
}

const windowSize = 128 << 10

// Open returns a decoder of src, in whatever encoding that has.
func Open(src imf.Source, env imf.Env) (*Decoder, text.Encoding, error) {
	r, enc, err := text.OpenStrict(src, env)
	if err != nil {
		return nil, enc, err
	}
	return New(src.Name, r), enc, nil
}

// New returns a decoder of UTF-8 without a byte order mark. Messages call the
// input name.
func New(name string, r io.Reader) *Decoder {
	d := &Decoder{w: text.NewWindow(name, r, windowSize), placed: -1}
	d.Decoder = jsontext.NewDecoder((*feeder)(d))
	return d
}

// A feeder passes the text to jsontext, and keeps what Place may be asked about.
type feeder Decoder

func (f *feeder) Read(p []byte) (int, error) {
	d := (*Decoder)(f)
	done := d.index(d.InputOffset())
	most := source.MaxToken
	if d.whole {
		most = source.MaxText
	}
	if d.fed-done > most {
		return 0, d.w.Place(d.nextToken(done)).Failf("a JSON value is past the limit of %d MiB", most>>20).
			Advise("keep such data in a file of its own")
	}
	if d.fed == len(d.w.Buf) && !d.w.EOF {
		if d.before < d.InputOffset() {
			d.Place() // while the latest token is still in the window
		}
		d.fed -= done
		if err := d.w.Slide(done); err != nil {
			return 0, err
		}
		done = 0
	}
	n := copy(p, d.w.Buf[d.fed:min(len(d.w.Buf), done+most+1)])
	d.fed += n
	if n == 0 {
		return 0, io.EOF
	}
	return n, nil
}

// index returns where an offset of the stream is in the window.
func (d *Decoder) index(offset int64) int {
	return int(min(max(offset-d.w.Base, 0), int64(len(d.w.Buf))))
}

// nextToken passes over the space and punctuation at an index of the window.
func (d *Decoder) nextToken(i int) int {
	return len(d.w.Buf) - len(bytes.TrimLeft(d.w.Buf[i:], " \t\r\n,:"))
}

// Place returns where the token or value that was last read begins.
func (d *Decoder) Place() imf.Place {
	if d.placed != d.before {
		d.placed = d.before
		d.place = d.w.Place(d.nextToken(d.index(d.before)))
	}
	return d.place
}

// ReadToken reads the next token.
func (d *Decoder) ReadToken() (jsontext.Token, error) {
	d.before = d.InputOffset()
	t, err := d.Decoder.ReadToken()
	if err != nil {
		return t, d.Explain(err)
	}
	if d.StackDepth() > source.MaxDepth {
		return t, d.tooDeep()
	}
	return t, nil
}

// ReadValue reads the next value whole. It is valid until the next call.
func (d *Decoder) ReadValue() (jsontext.Value, error) {
	kind := d.PeekKind()
	d.before = d.InputOffset()
	d.whole = kind == '{' || kind == '['
	v, err := d.Decoder.ReadValue()
	if d.whole && err == nil && d.StackDepth()+depth(v) > source.MaxDepth {
		err = d.tooDeep()
	}
	d.whole = false
	return v, d.Explain(err)
}

// SkipValue passes over the next value, however large.
func (d *Decoder) SkipValue() error {
	if kind := d.PeekKind(); kind != '{' && kind != '[' {
		_, err := d.ReadValue()
		return err
	}
	outer := d.StackDepth()
	for {
		if _, err := d.ReadToken(); err != nil || d.StackDepth() == outer {
			return err
		}
	}
}

// Next is ReadToken without allocation. For a string it also gives the
// characters, and for a number the digits, both valid until the next call.
func (d *Decoder) Next() (jsontext.Kind, []byte, error) {
	kind := d.PeekKind()
	if kind != '"' && kind != '0' {
		_, err := d.ReadToken()
		return kind, nil, err
	}
	d.before = d.InputOffset()
	v, err := d.Decoder.ReadValue()
	switch {
	case err != nil:
		return 0, nil, d.Explain(err)
	case kind == '0':
		return kind, v, nil
	case bytes.IndexByte(v, '\\') < 0:
		return kind, v[1 : len(v)-1], nil
	}
	d.unquoted, err = jsontext.AppendUnquote(d.unquoted[:0], v)
	return kind, d.unquoted, d.Explain(err)
}

func (d *Decoder) tooDeep() error {
	return d.Place().Failf("JSON is nested past the limit of %d", source.MaxDepth).Advise("flatten it")
}

// depth returns how deeply a valid value nests.
func depth(v jsontext.Value) (deepest int) {
	now := 0
	quoted := false
	for i := 0; i < len(v); i++ {
		switch c := v[i]; {
		case c == '\\':
			i++
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == '{' || c == '[':
			now++
			deepest = max(deepest, now)
		case c == '}' || c == ']':
			now--
		}
	}
	return deepest
}

// Explain gives an error its place, and rewords an error of jsontext for users, as one
// that [text.Malformed] knows. It leaves nil, io.EOF and an error that has
// a place as they are.
func (d *Decoder) Explain(err error) error {
	if err == nil || err == io.EOF {
		return err
	}
	if e, ok := errors.AsType[*imf.Error](err); ok && e.Place != (imf.Place{}) {
		return e
	}
	e, ok := errors.AsType[*jsontext.SyntacticError](err)
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return text.Malformedf(d.w.Place(len(d.w.Buf)), "the JSON ends too early").
			Advise("the file is cut short or a quote or bracket is left open")
	case !ok:
		return d.Place().Failf("%w", err)
	}
	at := d.w.Place(d.index(e.ByteOffset))
	if errors.Is(err, jsontext.ErrDuplicateName) {
		return text.Malformedf(at, "the member %.60q is given twice", e.JSONPointer.LastToken()).Advise("remove one")
	}
	return text.Malformedf(at, "malformed JSON: %v", e.Err).
		Advise("correct it (JSON has no comments, single quotes or trailing commas)")
}
