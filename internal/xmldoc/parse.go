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
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// maxNodes bounds the elements and attributes of a tree, each of which takes
// hundreds of bytes however short it is. A CPL of 10,000 resources has 100,000.
const maxNodes = 2_000_000

// A Document is a parsed file.
type Document struct {
	// Root has the elements, their attributes (namespace declarations among
	// them) and their text. Comments and processing instructions are only in Text.
	Root     *etree.Element
	Data     []byte // the file as it is stored; if that is UTF-8, Text shares its bytes
	Text     []byte // UTF-8, without a byte order mark; line ends as in the file
	Encoding text.Encoding

	name     string
	spans    spans
	unfolded spans // of the content that an Unfolder has filled in and will fold again
}

type spans map[*etree.Element]span

// A span is where an element stands in [Document.Text]: the start tag runs from
// start to contentStart and the end tag from contentEnd to end. For an
// empty-element tag, the last three are equal. The limit on a file's size keeps
// them within 32 bits.
type span struct {
	start, contentStart, contentEnd, end int32
	line, column                         int32 // of start
}

// Parse reads a document. [text.Malformed] tells its errors about the text
// from those about reading it and about limits.
func Parse(src imf.Source, env imf.Env) (*Document, error) {
	return ParsePruned(src, Pruning{}, env)
}

// A Pruning keeps the tree of a large file small. Each function, which may be nil, is
// shown an element with its ancestors but with no content yet.
type Pruning struct {
	// Fold chooses elements whose content is left out. It is still checked, and an
	// [Unfolder] gives it a piece at a time.
	Fold func(*etree.Element) bool

	// Strip chooses elements in which, at any depth, white space between elements
	// is left out.
	Strip func(*etree.Element) bool
}

// ParsePruned is like [Parse], but leaves parts of the tree out.
func ParsePruned(src imf.Source, prune Pruning, env imf.Env) (*Document, error) {
	data, err := text.ReadBytes(src)
	if err != nil {
		return nil, err
	}
	return ParseBytes(src.Name, data, prune, env)
}

// ParseBytes is like [ParsePruned] for a file in memory. The document keeps data.
func ParseBytes(name string, data []byte, prune Pruning, env imf.Env) (_ *Document, err error) {
	if err := text.CheckSize(name, int64(len(data))); err != nil {
		return nil, err
	}
	d := &Document{Data: data, name: name, spans: spans{}}
	d.Text, d.Encoding, err = text.Decode(name, data, env)
	if err != nil {
		return nil, text.Decoding(err)
	}
	b := d.newBuilder(d.spans)
	b.Pruning = prune
	if _, err := b.scanner.Next(); err != nil {
		return nil, err
	}
	d.Root, err = b.element(nil, false)
	if err != nil {
		return nil, err
	}
	if _, err := b.scanner.Next(); err != io.EOF {
		return nil, err
	}
	return d, nil
}

// A builder makes elements of the tokens of a document.
type builder struct {
	Pruning
	scanner *xmlscan.Scanner
	spans   spans
	nodes   int         // counted against maxNodes
	recent  [256]string // see share
}

func (d *Document) newBuilder(into spans) *builder {
	return &builder{scanner: xmlscan.New(d.name, bytes.NewReader(d.Text)), spans: into}
}

// element reads the element whose Start is the latest token. If strip is set, white
// space between its elements is left out.
func (b *builder) element(parent *etree.Element, strip bool) (el *etree.Element, err error) {
	s := b.scanner
	el = &etree.Element{Space: s.Prefix(), Tag: s.Name().Local}
	for _, a := range s.AllAttrs() {
		key := a.Name.Local
		if a.Prefix != "" {
			key = a.Prefix + ":" + key
		}
		el.CreateAttr(key, b.share([]byte(a.Value)))
	}
	if parent != nil {
		parent.AddChild(el)
	}
	if err := b.countNodes(); err != nil {
		return nil, err
	}
	at := s.Place()
	startTag := s.Span()
	if b.Strip != nil && b.Strip(el) {
		strip = true
	}
	if b.Fold != nil && b.Fold(el) {
		err = b.skipContent()
	} else {
		err = b.content(el, strip)
	}
	endTag := s.Span()
	b.spans[el] = span{
		start: int32(startTag.Start), contentStart: int32(startTag.End),
		contentEnd: int32(endTag.Start), end: int32(endTag.End),
		line: int32(at.Line), column: int32(at.Column),
	}
	return el, err
}

// content gives the open element its text and children, and moves to its End.
func (b *builder) content(el *etree.Element, strip bool) error {
	if text, ok := b.scanner.Leaf(); ok {
		addText(el, b.share(text))
		return nil
	}
	var blank string // stripped, unless it turns out to be all that el holds
	for {
		kind, err := b.scanner.Next()
		switch {
		case err != nil:
			return err
		case kind == xmlscan.Start:
			if _, err := b.element(el, strip); err != nil {
				return err
			}
		case kind == xmlscan.Text && strip && xmlscan.IsSpace(b.scanner.Text()):
			blank = b.share(b.scanner.Text())
		case kind == xmlscan.Text:
			addText(el, b.share(b.scanner.Text()))
		default:
			if len(el.Child) == 0 {
				addText(el, blank)
			}
			return nil
		}
	}
}

func addText(el *etree.Element, text string) {
	if text != "" {
		el.CreateText(text)
	}
}

// share returns a recent string if that is equal to text, since indents and many
// values recur all through a file.
func (b *builder) share(text []byte) string {
	if len(text) == 0 {
		return ""
	}
	hash := byte(len(text))*7 + text[len(text)/2]*3 + text[len(text)-1]
	if b.recent[hash] != string(text) {
		b.recent[hash] = string(text)
	}
	return b.recent[hash]
}

// skipContent moves to the End of the open element, and counts what it passes.
func (b *builder) skipContent() error {
	s := b.scanner
	for depth := s.Depth(); s.Depth() >= depth; {
		if _, ok := s.Leaf(); ok {
			continue
		}
		s.SkipSpace()
		kind, err := s.Next()
		if err == nil && kind == xmlscan.Start {
			err = b.countNodes()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// countNodes counts the latest Start and its attributes.
func (b *builder) countNodes() error {
	b.nodes += 1 + b.scanner.CountAttrs()
	if b.nodes > maxNodes {
		return b.scanner.Place().Failf("the XML is past the limit of %d elements and attributes", maxNodes).
			Advise("split it")
	}
	return nil
}

// Place returns where an element begins, or just the file for one that was not
// parsed from it, such as nil.
func (d *Document) Place(el *etree.Element) imf.Place {
	s := d.span(el)
	return imf.Place{File: d.name, Line: int(s.line), Column: int(s.column)}
}

// Drop frees the memory of an element with no child elements, by taking it out of the
// tree. It stays in the text.
func (d *Document) Drop(el *etree.Element) {
	el.Parent().RemoveChild(el)
	delete(d.spans, el)
}

// span returns the zero span for an element that was not parsed from the file.
func (d *Document) span(el *etree.Element) span {
	if s, ok := d.unfolded[el]; ok {
		return s
	}
	return d.spans[el]
}
