package tlc

import (
	"bufio"
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// A textWriter writes a tree in one of the forms of clause 8.
type textWriter struct {
	*bufio.Writer
	err error
}

func newTextWriter(w io.Writer) *textWriter {
	return &textWriter{Writer: bufio.NewWriterSize(w, 64<<10)}
}

func (w *textWriter) finish() error {
	w.WriteByte('\n')
	if w.err != nil {
		return w.err
	}
	return w.Flush()
}

func (w *textWriter) newLine(depth int) {
	const indented = "\n                " // enough for most lines
	const levels = len(indented) - 1
	w.WriteString(indented[:1+min(depth, levels)])
	for range depth - levels {
		w.WriteByte(' ')
	}
}

func writeXML(out io.Writer, tracks []*Track) error {
	root := Property{Name: "DMS"}
	for _, scheme := range declaredSchemes(tracks) {
		root.Members = append(root.Members, Property{Name: "DMScheme", Value: scheme})
	}
	root.Members = append(root.Members, definitionsOf(tracks)...)
	for _, t := range tracks {
		root.Members = append(root.Members, t.tree())
	}
	w := newTextWriter(out)
	w.WriteString(`<?xml version="1.0" encoding="UTF-8"?>`)
	w.element(&root, "", 0)
	return w.finish()
}

// xmlName makes a name from JSON or from a file's definitions fit for XML.
func xmlName(name string) string {
	if xmlscan.IsName(name) {
		return name
	}
	return "_" + strings.Map(func(r rune) rune {
		if xmlscan.IsName("_" + string(r)) {
			return r
		}
		return '_'
	}, name)
}

func (w *textWriter) element(p *Property, parentNamespace string, depth int) {
	if p.segment != nil {
		p.expand(func(p *Property) { w.element(p, parentNamespace, depth) })
		return
	}
	name := p.Name
	if p.shape == unmodelled || p.shape == set {
		name = xmlName(name)
	}
	w.newLine(depth)
	w.WriteByte('<')
	w.WriteString(name)
	if p.Namespace != parentNamespace || depth == 0 {
		w.attribute("xmlns", cmp.Or(p.Namespace, dmsNamespace))
	}
	members, text := w.attributes(p)
	w.WriteByte('>')
	w.characters(p, text)
	for i := range members {
		w.element(&members[i], p.Namespace, depth+1)
	}
	if len(members) > 0 {
		w.newLine(depth)
	}
	w.WriteString("</")
	w.WriteString(name)
	w.WriteByte('>')
}

// attributes writes the members that are attributes, and returns those that
// are elements and p's text.
func (w *textWriter) attributes(p *Property) (elements []Property, text string) {
	if !p.hasExtra() {
		return p.Members, p.Value
	}
	text = p.Value
	seen := map[[2]string]bool{{"", "xmlns"}: true}
	for i, m := range p.Members {
		name, isAttribute := strings.CutPrefix(m.Name, "@")
		name = xmlName(name)
		key := [2]string{m.Namespace, name}
		isFull := len(seen) >= xmlscan.MaxAttrs/2 // each may need a namespace declaration too
		fitsInTag := len(m.Members) == 0 && !seen[key] && !isFull && m.Namespace != xmlscan.XMLNSNamespace
		switch {
		case m.Name == textMember && len(m.Members) == 0:
			text += m.Value
		case !isAttribute || !fitsInTag:
			elements = append(elements, m)
			continue
		case m.Namespace == "":
			w.attribute(name, m.Value)
		case m.Namespace == xmlscan.XMLNamespace:
			w.attribute("xml:"+name, m.Value)
		default:
			prefix := "a" + strconv.Itoa(i)
			w.attribute("xmlns:"+prefix, m.Namespace)
			w.attribute(prefix+":"+name, m.Value)
		}
		seen[key] = true
	}
	return elements, text
}

func (w *textWriter) attribute(name, value string) {
	w.WriteString(" " + name + `="`)
	w.Write(append(xmlscan.AppendAttr(w.AvailableBuffer(), value), '"'))
}

func (w *textWriter) characters(p *Property, value string) {
	switch {
	case p.shape == boolean && value == "true":
		value = "Yes"
	case p.shape == boolean:
		value = "No"
	}
	if err := xmlscan.CheckText(value); err != nil && w.err == nil {
		w.err = imf.Failf("%.60s is %.60q, and %w", p.Name, value, err).Advise("write JSON or MXF instead")
	}
	w.Write(xmlscan.AppendText(w.AvailableBuffer(), value))
}
