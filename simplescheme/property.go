package simplescheme

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// property checks and takes the text of a property that is not a list.
func (w *walker) property(e *entry, prop string, value []byte, at imf.Place) {
	switch {
	case w.err != nil:
	case prop == propStart:
		e.start = w.count(prop, value, at)
	case prop == propEnd:
		e.end = w.count(prop, value, at)
	case prop == propRate:
		w.rate(string(value), at)
	case e.level == documentLevel:
		w.documentID(string(value), at)
	default:
		w.entryID(e, value, at)
	}
}

func (w *walker) documentID(id string, at imf.Place) {
	if w.form == XML {
		id = strings.Trim(id, xmlscan.Space) // as XML Schema does for a URI
	}
	w.sum.ID = id
	if id != "" && !text.IsURI(id) {
		w.warn(rule.DocIDNotURI, at, "the document's id %.60q is not a URI", id)
	}
}

func (w *walker) entryID(e *entry, id []byte, at imf.Place) {
	if e.keep {
		e.id = string(id)
	}
	if bytes.IndexByte(id, ',') >= 0 {
		w.fail(rule.DocIDComma, at, "the %s id %.60q holds a comma", e.name, id)
	}
	ids := w.ids[e.level]
	switch {
	case ids == nil: // the document has been checked already
	case w.onFault == nil: // the quick pass
		ids.add(id)
	default:
		if line, ok := ids.repeats(id, int64(at.Line)); ok {
			w.fail(rule.DocIDDuplicate, at, "the %s id %.60q is already used on line %d", e.name, id, line)
		}
	}
}

func (w *walker) rate(s string, at imf.Place) {
	rate, err := imf.ParseRate(s)
	terms := strings.Fields(s)
	integers := len(terms) == 2 && isPositive(terms[0]) && isPositive(terms[1])
	w.sum.EditRate = rate
	switch {
	case err != nil && integers:
		w.stop(w.scanner.Place().Failf("the editRate %.60q: %w", s, imf.ErrOverflow).Advise("use smaller terms"))
	case err != nil:
		w.fail(rule.DocRateInvalid, at, "the editRate %.60q is not a rate", s)
	case !integers:
		w.mend(rule.DocRateSpelling, "changed to that", at, "the editRate %.60q should be %q", s, rate.Spaced())
	case s != rate.Spaced():
		w.mend(rule.DocNumberForm, "changed to that", at, "the editRate %.60q should be %q", s, rate.Spaced())
	}
}

func isDigits(s string) bool   { return s != "" && strings.Trim(s, "0123456789") == "" }
func isPositive(s string) bool { return isDigits(s) && strings.Trim(s, "0") != "" }

func (w *walker) count(prop string, value []byte, at imf.Place) Count {
	if n, ok := parsePlainCount(value); ok {
		return At(n)
	}
	s := strings.Trim(string(value), xmlscan.Space)
	c, err := ParseCount(s)
	switch {
	case err != nil && len(s) > maxCountDigits && isDigits(strings.TrimPrefix(s, "-")):
		w.stop(w.scanner.Place().Failf("%w", err).Advise("correct the %s", prop))
	case err != nil:
		w.fail(rule.DocCountInvalid, at, "the %s %.40q is not a whole number", prop, value)
	case c.String() != string(value):
		w.mend(rule.DocNumberForm, "changed to that", at, "the %s %.40q should be %.40q", prop, value, c)
	}
	return c
}

// parsePlainCount reads the usual count: strictly written, and too short to overflow.
func parsePlainCount(b []byte) (n int64, ok bool) {
	digits := bytes.TrimPrefix(b, []byte("-"))
	const maxSafeDigits = 18
	if len(digits) == 0 || len(digits) > maxSafeDigits {
		return 0, false
	}
	if digits[0] == '0' && len(b) > 1 { // a leading zero, or -0
		return 0, false
	}
	for _, c := range digits {
		if c < '0' || c > '9' {
			return 0, false
		}
		n = 10*n + int64(c-'0')
	}
	if len(digits) < len(b) {
		n = -n
	}
	return n, true
}

// checkEncoding checks how the text is stored against what its form allows.
func (w *walker) checkEncoding() {
	const how = "read as it really is"
	enc := w.enc
	at := imf.Place{File: w.src.Name, Line: 1, Column: 1}
	name := enc.Name
	if name == "UTF-16LE" || name == "UTF-16BE" {
		name += " without a byte order mark"
	}
	switch {
	case w.form == JSON && enc.Name != "UTF-8":
		w.mend(rule.DocJSONEncoding, how, at, "the JSON is %s, not UTF-8", enc.Name)
	case w.form == JSON && enc.BOM != nil:
		w.mend(rule.DocJSONEncoding, "left out", at, "the JSON begins with a byte order mark")
	case w.form == JSON:
	case enc.Declared == "" && enc.Name != "UTF-8" && enc.Name != "UTF-16":
		w.mend(rule.DocEncodingDeclaration, how, at, "the XML declares no encoding but is %s", name)
	case enc.Declared != "" && !w.declarationHolds():
		w.mend(rule.DocEncodingDeclaration, how, at,
			"the XML declares the encoding %.40q but is %s", enc.Declared, name)
	}
}

// declarationHolds reports whether the XML is in the encoding that it declares.
func (w *walker) declarationHolds() bool {
	declared := strings.ToUpper(w.enc.Declared)
	switch {
	case w.enc.Assumed:
		return false
	case !strings.HasPrefix(w.enc.Name, "UTF"): // it is read as it declares
		return true
	case declared == "US-ASCII" || declared == "ASCII":
		return w.enc.Name == "UTF-8" && w.isASCII()
	default:
		return declared == w.enc.Name
	}
}

func (w *walker) isASCII() bool {
	r := bufio.NewReaderSize(w.src.Reader(), 64<<10)
	for {
		if c, err := r.ReadByte(); err != nil || c >= utf8.RuneSelf {
			return err == io.EOF // a failed read fails the pass too
		}
	}
}
