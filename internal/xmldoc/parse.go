// Package xmldoc holds small XML documents whole, as etree elements: it parses
// and writes them, edits their text in place and checks their content models.
// It parses with package xmlscan, since etree's own parser accepts malformed
// text and gives no positions.
package xmldoc

import (
	"bytes"
	"io"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// maxNodes bounds the elements and attributes of a tree, each of which takes
// some hundred bytes however short it is. A CPL of 10,000 resources has 100,000.
const maxNodes = 2_000_000

// A Document is a parsed file.
type Document struct {
	// Root has the elements, their attributes (namespace declarations among
	// them) and their text. Comments and processing instructions are only in Text.
	Root     *etree.Element
	Text     []byte // UTF-8, without a byte order mark; line ends as in the file
	Encoding text.Encoding

	name  string
	spans map[*etree.Element]*span
}

// A span is where an element stands in [Document.Text]: the start tag runs from
// start to contentStart and the end tag from contentEnd to end. For an
// empty-element tag, the last three are equal.
type span struct {
	start, contentStart, contentEnd, end int
	line, column                         int // of start
}

// Parse reads a document. [text.Malformed] tells its errors about the text
// from those about reading it and about limits.
func Parse(src imf.Source, env imf.Env) (*Document, error) {
	data, enc, err := text.ReadAll(src, env)
	if err != nil {
		if src.Size <= source.MaxText {
			err = text.Decoding(err)
		}
		return nil, err
	}
	d := &Document{Text: data, Encoding: enc, name: src.Name, spans: map[*etree.Element]*span{}}
	s := xmlscan.New(src.Name, bytes.NewReader(data))
	var open *etree.Element
	for nodes := 0; nodes <= maxNodes; {
		switch kind, err := s.Next(); {
		case err == io.EOF:
			return d, nil
		case err != nil:
			return nil, err
		case kind == xmlscan.Start:
			open = d.add(open, s)
			nodes += 1 + len(open.Attr)
		case kind == xmlscan.Text:
			open.CreateText(string(s.Text()))
		default:
			o := d.spans[open]
			o.contentEnd, o.end = int(s.Span().Start), int(s.Span().End)
			open = open.Parent()
		}
	}
	return nil, s.Place().Failf("the XML is past the limit of %d elements and attributes", maxNodes).Advise("split it")
}

func (d *Document) add(parent *etree.Element, s *xmlscan.Scanner) *etree.Element {
	el := etree.NewElement(s.Name().Local)
	el.Space = s.Prefix()
	for _, a := range s.AllAttrs() {
		key := a.Name.Local
		if a.Prefix != "" {
			key = a.Prefix + ":" + key
		}
		el.CreateAttr(key, a.Value)
	}
	if parent == nil {
		d.Root = el
	} else {
		parent.AddChild(el)
	}
	at, tag := s.Place(), s.Span()
	d.spans[el] = &span{start: int(tag.Start), contentStart: int(tag.End), line: at.Line, column: at.Column}
	return el
}

// Place returns where an element begins, or just the file for one that was not
// parsed from it, such as nil.
func (d *Document) Place(el *etree.Element) imf.Place {
	if o := d.spans[el]; o != nil {
		return imf.Place{File: d.name, Line: o.line, Column: o.column}
	}
	return imf.Place{File: d.name}
}

// span returns the zero span for an element that was not parsed from the file.
func (d *Document) span(el *etree.Element) span {
	if o := d.spans[el]; o != nil {
		return *o
	}
	return span{}
}
