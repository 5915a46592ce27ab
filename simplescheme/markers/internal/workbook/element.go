package workbook

import (
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// An element is a start tag. Namespaces are passed over, as they differ between
// the strict and the usual form of the format.
type element struct {
	name  string
	attrs []xmlscan.Attr
	in    *partScanner
}

func (e element) attr(name string) string {
	for _, a := range e.attrs {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e element) isTrue(attr string) bool { return e.attr(attr) == "1" || e.attr(attr) == "true" }

type partScanner struct {
	*xmlscan.Scanner
	book *Book
	part string
}

// scan visits the elements of a part, less those inside one that visit reads itself.
func (b *Book) scan(part string, visit func(element) error) error {
	data, err := b.unpack(part)
	if err != nil {
		return err
	}
	s, _, err := xmlscan.Open(imf.NewSource(part, data), imf.Env{})
	if err != nil {
		return damaged("%.100q: %w", part, imf.Explain(err).Err)
	}
	in := &partScanner{s, b, part}
	for in.Depth() == 0 {
		if _, err := in.next(); err != nil {
			return err
		}
	}
	return element{in: in}.each(visit)
}

func (s *partScanner) next() (xmlscan.Kind, error) {
	kind, err := s.Next()
	if err != nil {
		return 0, damaged("%.100q: %w", s.part, imf.Explain(err).Err)
	}
	if kind == xmlscan.Start {
		s.book.elements++
	}
	if s.book.elements > maxElements {
		return 0, pastLimit(maxElements, "XML elements")
	}
	return kind, nil
}

// each reads to the end of e, and visits the elements in it at any depth.
func (e element) each(visit func(element) error) error {
	for depth := e.in.Depth(); e.in.Depth() >= depth; {
		kind, err := e.in.next()
		if err == nil && kind == xmlscan.Start {
			err = visit(element{e.in.Name().Local, e.in.Attrs(), e.in})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// text reads to the end of e, and returns the text in it.
func (e element) text() (string, error) {
	var text []byte
	for depth := e.in.Depth(); e.in.Depth() >= depth; {
		kind, err := e.in.next()
		if err != nil {
			return "", err
		}
		if kind == xmlscan.Text {
			text = append(text, e.in.Text()...)
		}
	}
	return string(text), nil
}
