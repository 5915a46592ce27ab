package xmldoc

import (
	"maps"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// An Unfolder gives the elements that a [Pruning] folded their content, one at
// a time. It reads the text a second time, and only forwards. Nothing else may use
// the document meanwhile.
type Unfolder struct {
	doc     *Document
	builder *builder
}

// NewUnfolder returns an Unfolder that stands at the start of the text.
func NewUnfolder(doc *Document) *Unfolder {
	return &Unfolder{doc: doc, builder: doc.newBuilder(nil)}
}

// Unfold fills in a folded element that comes after the last one, with no white space
// between its elements. Call [Unfolder.Fold] or [Unfolder.Keep] before the next.
func (u *Unfolder) Unfold(el *etree.Element) error {
	s, start := u.builder.scanner, int64(u.doc.span(el).start)
	for {
		s.SkipSpace()
		kind, err := s.Next()
		if err != nil {
			return err
		}
		if kind == xmlscan.Start && s.Span().Start == start {
			break
		}
	}
	if u.doc.unfolded == nil {
		u.doc.unfolded = spans{}
	}
	u.builder.spans = u.doc.unfolded
	return u.builder.content(el, true)
}

// Fold empties the element that was last unfolded again.
func (u *Unfolder) Fold(el *etree.Element) {
	el.Child = nil
	u.forget()
}

// Keep leaves the element that was last unfolded its content for good.
func (u *Unfolder) Keep() {
	maps.Copy(u.doc.spans, u.doc.unfolded)
	u.forget()
}

// forget drops the spans of the unfolded content. It reuses a small map, but not a large
// one, which would be slow to clear for each later element.
func (u *Unfolder) forget() {
	const small = 1000
	if len(u.doc.unfolded) > small {
		u.doc.unfolded = nil
	}
	clear(u.doc.unfolded)
}
