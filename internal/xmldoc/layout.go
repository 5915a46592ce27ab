package xmldoc

import (
	"bytes"
	"fmt"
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

// renderAll returns the text of new elements, each on a line of its own.
func (e *Editor) renderAll(els []*etree.Element, l layout) []byte {
	var out []byte
	for _, el := range els {
		out = append(out, l.lead()...)
		out = e.appendElement(out, el, l)
	}
	return out
}

// appendElement appends the text of a new element.
func (e *Editor) appendElement(out []byte, el *etree.Element, l layout) []byte {
	e.indent(el, l)
	e.buf.Reset()
	// Without these settings etree writes line ends in values as they are, and
	// they would not read back.
	el.WriteTo(&e.buf, &etree.WriteSettings{CanonicalText: true, CanonicalAttrVal: true})
	written := e.buf.Bytes()
	if l.eol != "" && l.eol != "\n" {
		written = bytes.ReplaceAll(written, []byte("\n"), []byte(l.eol))
	}
	return append(out, e.encodable(written)...)
}

// indent sets the white space between elements, wherever it is not part of text.
func (e *Editor) indent(el *etree.Element, l layout) {
	for _, a := range el.Attr {
		e.check(a.Value)
	}
	if !holdsOnlyElements(el) {
		e.check(el.Text())
		return
	}
	inner := l.inner()
	beforeChild := etree.NewText("\n" + inner.indent)
	content := make([]etree.Token, 0, 2*len(el.Child)+1)
	for child := range el.ChildElementsSeq() {
		e.indent(child, inner)
		if l.eol != "" {
			content = append(content, beforeChild)
		}
		content = append(content, child)
	}
	if l.eol != "" {
		content = append(content, etree.NewText("\n"+l.indent))
	}
	el.Child = content
}

// encodable writes characters beyond ASCII as references, unless the file is
// Unicode and declares no other encoding.
func (e *Editor) encodable(text []byte) []byte {
	enc := e.doc.Encoding
	isUnicode := strings.HasPrefix(enc.Name, "UTF")
	declaresUnicode := enc.Declared == "" || strings.HasPrefix(strings.ToUpper(enc.Declared), "UTF")
	if isUnicode && declaresUnicode {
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
