package xmldoc

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/beevik/etree"
)

// maxIndent is the longest indent that is copied to every new line.
const maxIndent = 200

// A layout is how the elements at one place of a file are set out. The zero
// layout runs them together on one line.
type layout struct {
	eol    string
	indent string
	step   string // what each level adds to indent
}

func (l layout) lead() string { return l.eol + l.indent }

func (l layout) inner() layout { return layout{l.eol, l.indent + l.step, l.step} }

// lead returns the line end and indent before el, or "" if el does not begin its
// line.
func (e *Editor) lead(el *etree.Element) string {
	before := e.doc.Text[:e.doc.span(el).start]
	line := bytes.TrimRight(before, " \t")
	for _, eol := range []string{"\r\n", "\n", "\r"} {
		if bytes.HasSuffix(line, []byte(eol)) {
			return string(before[len(line)-len(eol):])
		}
	}
	return ""
}

func (e *Editor) layoutOf(el *etree.Element) layout {
	lead := e.lead(el)
	if lead == "" {
		return layout{}
	}
	indent := strings.TrimLeft(lead, "\r\n")
	l := layout{eol: strings.TrimSuffix(lead, indent)}
	if len(indent) > maxIndent {
		return l
	}
	l.indent = indent
	// The nearest level that is deeper than its parent shows the step.
	for child := el; child.Parent() != nil && l.step == ""; child = child.Parent() {
		outer := strings.TrimLeft(e.lead(child.Parent()), "\r\n")
		if step, ok := strings.CutPrefix(indent, outer); ok && len(step) <= maxIndent {
			l.step = step
		}
		indent = outer
	}
	return l
}

// lineEnd returns the end of the line if only blanks and comments lie between it
// and an offset, and otherwise that offset.
func (e *Editor) lineEnd(offset int32) (end int32, found bool) {
	rest := e.doc.Text[offset:]
	for {
		rest = bytes.TrimLeft(rest, " \t")
		if len(rest) > 0 && (rest[0] == '\r' || rest[0] == '\n') {
			return int32(len(e.doc.Text) - len(rest)), true
		}
		comment, ok := bytes.CutPrefix(rest, []byte("<!--"))
		if !ok {
			return offset, false
		}
		_, rest, _ = bytes.Cut(comment, []byte("-->"))
	}
}

func (e *Editor) renderAll(els []*etree.Element, l layout) []byte {
	var out []byte
	for _, el := range els {
		out = append(out, l.lead()...)
		out = append(out, e.render(el, l)...)
	}
	return out
}

func (e *Editor) render(el *etree.Element, l layout) []byte {
	e.indent(el, l)
	var buf bytes.Buffer
	// Without these settings etree writes line ends in values as they are, and
	// they would not read back.
	el.WriteTo(&buf, &etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true})
	out := buf.Bytes()
	if l.eol != "" {
		out = bytes.ReplaceAll(out, []byte("\n"), []byte(l.eol))
	}
	return e.encodable(out)
}

// indent sets the white space between elements, wherever it is not part of text.
func (e *Editor) indent(el *etree.Element, l layout) {
	for _, a := range el.Attr {
		e.check(a.Value)
	}
	children := el.ChildElements()
	if len(children) == 0 || slices.ContainsFunc(el.Child, isText) {
		e.check(el.Text())
		return
	}
	el.Child = el.Child[:0]
	for _, child := range children {
		e.indent(child, l.inner())
		if l.eol != "" {
			el.Child = append(el.Child, etree.NewText("\n"+l.inner().indent))
		}
		el.Child = append(el.Child, child)
	}
	if l.eol != "" {
		el.Child = append(el.Child, etree.NewText("\n"+l.indent))
	}
}

// encodable writes all but ASCII as character references, unless the file both
// is Unicode and says so.
func (e *Editor) encodable(text []byte) []byte {
	enc := e.doc.Encoding
	isUnicode := strings.HasPrefix(enc.Name, "UTF")
	saysSo := enc.Declared == "" || strings.HasPrefix(strings.ToUpper(enc.Declared), "UTF")
	if isUnicode && saysSo {
		return text
	}
	var out []byte
	for _, r := range string(text) {
		if r < utf8.RuneSelf {
			out = append(out, byte(r))
		} else {
			out = fmt.Appendf(out, "&#x%X;", r)
		}
	}
	return out
}
