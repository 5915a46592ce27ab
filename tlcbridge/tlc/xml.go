package tlc

import (
	"io"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// dmsNamespace is that of the examples in clause 8.
const dmsNamespace = "http://www.freemxf.org/mxfx/proto/040926"

// An xmlBuilder is a builder that takes its tokens from XML.
type xmlBuilder struct {
	builder
	scanner *xmlscan.Scanner
	own     string     // the root's namespace, which is read as that of clause 8
	blank   []byte     // the open element's text, while that is only white space
	recent  [32]string // see stringOf
}

func (r *reader) parseXML(src imf.Source) (*Property, error) {
	s, _, err := xmlscan.Open(src, r.env)
	if err != nil {
		return nil, err
	}
	b := xmlBuilder{builder: builder{reader: r, fileSize: src.Size}, scanner: s}
	for {
		kind, err := s.Next()
		if err == io.EOF {
			return &b.pending[0], nil
		}
		if err != nil {
			return nil, err
		}
		switch {
		case kind == xmlscan.Start:
			err = b.startElement()
		case kind == xmlscan.End:
			err = b.endElement()
		case len(b.open) > 0:
			err = b.text(s.Text())
		}
		if err != nil {
			return nil, err
		}
	}
}

func (b *xmlBuilder) startElement() error {
	s := b.scanner
	name := s.Name()
	if s.Depth() == 1 {
		b.own = name.Space
	}
	if name.Space == b.own {
		name.Space = ""
	}
	b.start(name.Space, name.Local, s.Place())
	b.attributes(s.Attrs())
	b.blank = b.blank[:0]
	text, isLeaf := s.Leaf()
	if !isLeaf {
		return nil
	}
	if err := b.text(text); err != nil {
		return err
	}
	return b.endElement()
}

func (b *xmlBuilder) endElement() error {
	if len(b.blank) > 0 && !b.hasMembers() {
		b.top().Value = string(b.blank)
	}
	if err := b.end(); err != nil {
		return err
	}
	b.joinRun(b.scanner.Span().End)
	b.scanner.SkipSpace() // among elements it means nothing
	return nil
}

// text gives the open element its value. White space counts only if the element has nothing else.
func (b *xmlBuilder) text(text []byte) error {
	if xmlscan.IsSpace(text) {
		b.blank = append(b.blank[:0], text...)
		return nil
	}
	p := b.top()
	if p.Value != "" {
		return p.place.Failf("%.60s has text in several places among its elements", p.Name).Advise("remove it")
	}
	p.Value = b.stringOf(text)
	return nil
}

// stringOf returns text as a string, usually without allocating. Segments are much
// alike, so the same element of the previous segment often had the same text.
func (b *xmlBuilder) stringOf(text []byte) string {
	elements := len(b.pending) + len(b.closed) // the same for the same element of each segment
	recent := &b.recent[elements%len(b.recent)]
	if *recent != string(text) {
		*recent = string(text)
	}
	return *recent
}

// attributes keeps the attributes of a foreign element, and ignores those of any other.
func (b *xmlBuilder) attributes(attrs []xmlscan.Attr) {
	if len(attrs) == 0 {
		return
	}
	if p := b.top(); p.Namespace == "" && isOwnName(p.Name) {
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
