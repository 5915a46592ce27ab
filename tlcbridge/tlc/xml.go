package tlc

import (
	"bufio"
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// dmsNamespace is that of the examples in clause 8.
const dmsNamespace = "http://www.freemxf.org/mxfx/proto/040926"

// A builder makes a tree from the tokens of a text form. It decodes each
// segment as soon as that ends, and uses its memory for the next.
type builder struct {
	*reader
	open    []openProperty
	pending []Property // the members of the open properties
	closed  []Property // the members of the closed ones
}

type openProperty struct {
	Property
	pending, closed int // their lengths when it was opened
}

func (b *builder) start(namespace, name string, at imf.Place) {
	if namespace == "" {
		name = clause8Name(name)
	}
	b.open = append(b.open, openProperty{Property{Namespace: namespace, Name: name, place: at}, len(b.pending), len(b.closed)})
}

func (b *builder) top() *Property { return &b.open[len(b.open)-1].Property }

func (b *builder) end() error {
	o := &b.open[len(b.open)-1]
	b.open = b.open[:len(b.open)-1]
	if n := len(b.closed); len(b.pending) > o.pending {
		b.closed = append(b.closed, b.pending[o.pending:]...)
		o.Members, o.Value = b.closed[n:len(b.closed):len(b.closed)], strings.TrimSpace(o.Value)
	}
	b.pending = append(b.pending[:o.pending], o.Property)
	if o.Name != "TLCSegment" || o.Namespace != "" {
		return nil
	}
	b.closed = b.closed[:o.closed]
	return b.collapse(&b.pending[o.pending])
}

func (r *reader) parseXML(src imf.Source) (*Property, error) {
	s, _, err := xmlscan.Open(src, r.env)
	if err != nil {
		return nil, err
	}
	b := builder{reader: r}
	var own string // the root's namespace, whatever that is
	for err == nil {
		var kind xmlscan.Kind
		switch kind, err = s.Next(); {
		case err == io.EOF:
			return &b.pending[0], nil
		case err != nil:
		case kind == xmlscan.Start:
			name := s.Name()
			if s.Depth() == 1 {
				own = name.Space
			}
			if name.Space == own {
				name.Space = ""
			}
			b.start(name.Space, name.Local, s.Place())
			b.attributes(s.Attrs())
		case kind == xmlscan.End:
			err = b.end()
		case len(b.open) == 0:
		case !xmlscan.IsSpace(s.Text()):
			err = b.text(s.Text())
		case len(b.pending) == b.open[len(b.open)-1].pending: // it may be all there is
			b.top().Value = b.intern(s.Text())
		}
	}
	return nil, err
}

// text gives the open element its value.
func (b *builder) text(text []byte) error {
	p := b.top()
	if strings.Trim(p.Value, xmlscan.Space) != "" {
		return p.place.Failf("%.60s has text in several places among its elements", p.Name).Advise("remove it")
	}
	p.Value = string(text)
	return nil
}

// attributes keeps those of foreign elements, and makes nothing of the rest.
func (b *builder) attributes(attrs []xmlscan.Attr) {
	if len(attrs) == 0 || b.top().Namespace == "" && isOwnName(b.top().Name) {
		return
	}
	for _, a := range attrs {
		b.pending = append(b.pending, Property{Namespace: a.Name.Space, Name: "@" + a.Name.Local, Value: a.Value})
	}
}

// isOwnName reports whether the DMS form has an element of this name.
func isOwnName(name string) bool {
	if name == "DMS" || name == "DMScheme" || mxf.LookupClass(name) != nil || classOf(name) != nil {
		return true
	}
	return ownProperties()[name] != nil
}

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
	b := append(w.AvailableBuffer(), '\n')
	for range depth {
		b = append(b, ' ')
	}
	w.Write(b)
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
	if p.shape == free || p.shape == set {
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
	if len(p.Members) == 0 || p.Members[len(p.Members)-1].shape != free {
		return p.Members, p.Value
	}
	text, seen := p.Value, map[[2]string]bool{{"", "xmlns"}: true}
	for i, m := range p.Members {
		name, ok := strings.CutPrefix(m.Name, "@")
		key := [2]string{m.Namespace, xmlName(name)}
		switch prefix := "a" + strconv.Itoa(i); {
		case m.Name == textMember && len(m.Members) == 0:
			text += m.Value
		case !ok || len(m.Members) > 0 || seen[key] || len(seen) > xmlscan.MaxAttrs/2-1 || m.Namespace == xmlscan.XMLNSNamespace:
			elements = append(elements, m)
			continue
		case m.Namespace == "":
			w.attribute(key[1], m.Value)
		case m.Namespace == xmlscan.XMLNamespace:
			w.attribute("xml:"+key[1], m.Value)
		default:
			w.attribute("xmlns:"+prefix, m.Namespace)
			w.attribute(prefix+":"+key[1], m.Value)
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
