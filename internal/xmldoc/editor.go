package xmldoc

import (
	"bytes"
	"cmp"
	"errors"
	"slices"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// An Editor gathers changes to a document, which it leaves alone. It splices the
// text, so every byte outside a change stays, and lays new elements out like their
// neighbours. It remembers its first error. It may alter the new elements that it is given.
type Editor struct {
	doc     *Document
	splices []splice
	buf     bytes.Buffer // reused by appendElement
	err     error
}

// A splice puts text in place of the bytes from start to end.
type splice struct {
	start, end int32
	text       []byte
}

// NewEditor returns an Editor with no changes.
func NewEditor(doc *Document) *Editor { return &Editor{doc: doc} }

// Remove takes out el and, if it begins its line, the line end before it.
func (e *Editor) Remove(el *etree.Element) {
	span := e.doc.span(el)
	e.splice(span.start-int32(len(e.lead(el))), span.end, nil)
}

// Replace puts a new element in the place of old.
func (e *Editor) Replace(old, el *etree.Element) {
	span := e.doc.span(old)
	e.splice(span.start, span.end, e.appendElement(nil, el, e.layoutOf(old)))
}

// SetText makes text the whole content of el.
func (e *Editor) SetText(el *etree.Element, text string) {
	e.check(text)
	e.setContent(el, e.encodable(xmlscan.AppendText(nil, text)))
}

// InsertBefore puts a new element before sibling, so that [Editor.Remove] would
// give the old text back.
func (e *Editor) InsertBefore(sibling, el *etree.Element) {
	lead := e.lead(sibling)
	at := e.doc.span(sibling).start - int32(len(lead))
	e.splice(at, at, e.appendElement([]byte(lead), el, e.layoutOf(sibling)))
}

// InsertAfter puts new elements after sibling, and after any comment that ends
// its line.
func (e *Editor) InsertAfter(sibling *etree.Element, els ...*etree.Element) {
	at, _ := e.lineEnd(e.doc.span(sibling).end)
	e.splice(at, at, e.renderAll(els, e.layoutOf(sibling)))
}

// Append adds new elements to a list whose order does not matter. They go after the
// last child that ends a line, so that no line is split, or else after the last child.
// Call it once at most for a parent that has no children.
func (e *Editor) Append(parent *etree.Element, els ...*etree.Element) {
	if len(els) == 0 {
		return
	}
	if children := parent.ChildElements(); len(children) > 0 {
		after := children[len(children)-1]
		for _, child := range children {
			if _, ends := e.lineEnd(e.doc.span(child).end); ends {
				after = child
			}
		}
		e.InsertAfter(after, els...)
		return
	}
	outer := e.layoutOf(parent)
	span := e.doc.span(parent)
	kept := bytes.TrimRight(e.doc.Text[span.contentStart:span.contentEnd], xmlscan.Space)
	e.setContent(parent, slices.Concat(kept, e.renderAll(els, outer.inner()), []byte(outer.lead())))
}

func (e *Editor) setContent(el *etree.Element, content []byte) {
	span := e.doc.span(el)
	if span.contentEnd != span.end {
		e.splice(span.contentStart, span.contentEnd, content)
		return
	}
	// An empty-element tag becomes a start tag and an end tag.
	rest := slices.Concat([]byte(">"), content, []byte("</"+el.FullTag()+">"))
	e.splice(span.end-int32(len("/>")), span.end, rest)
}

func (e *Editor) splice(start, end int32, text []byte) {
	e.splices = append(e.splices, splice{start, end, text})
}

func (e *Editor) check(value string) {
	if e.err == nil {
		e.err = xmlscan.CheckText(value)
	}
}

// Text returns the changed file as UTF-8 that the document's encoding can hold.
func (e *Editor) Text() ([]byte, error) {
	pieces, err := e.Pieces()
	return slices.Concat(pieces...), err
}

// Pieces is like [Editor.Text], but copies nothing: the pieces that are unchanged
// share the document's memory.
func (e *Editor) Pieces() ([][]byte, error) {
	if e.err != nil {
		return nil, e.err
	}
	slices.SortStableFunc(e.splices, func(a, b splice) int {
		return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end))
	})
	pieces := make([][]byte, 0, 2*len(e.splices)+1)
	var done int32
	for _, s := range e.splices {
		if s.start < done {
			return nil, errors.New("two changes to the XML overlap")
		}
		pieces = append(pieces, e.doc.Text[done:s.start], s.text)
		done = s.end
	}
	return append(pieces, e.doc.Text[done:]), nil
}
