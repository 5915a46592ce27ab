package markers

import (
	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/internal/xmldoc"
	"github.com/imf-tev/imf-tev/internal/xmlscan"
)

// This file serves the readers of XML, which find things by their local names,
// in any namespace.

// hasRoot reports whether the start of a file is XML with a root of that name.
func hasRoot(head, name string) bool {
	root, ok := xmlscan.Root([]byte(head))
	return ok && root.Local == name
}

// childText returns the text at a path of tags below el, or "".
func childText(el *etree.Element, path ...string) string {
	for _, tag := range path {
		if el == nil {
			break
		}
		el = el.SelectElement(tag)
	}
	return xmldoc.Value(el)
}

// descendants returns the elements of a tag below el, in the order of the file.
func descendants(el *etree.Element, tag string) []*etree.Element {
	var found []*etree.Element
	var search func(*etree.Element)
	search = func(parent *etree.Element) {
		for child := range parent.ChildElementsSeq() {
			if child.Tag == tag {
				found = append(found, child)
			}
			search(child)
		}
	}
	search(el)
	return found
}

// maxRevisits bounds the elements that are walked beyond those of the file, as
// compound clips that use each other multiply. A feature cut from a multicam
// clip walks some tens of thousands.
const maxRevisits = 1 << 19

// An xmlWalk is the state of a walk through an editor's project. It keeps the
// first error.
type xmlWalk struct {
	*list
	doc    *xmldoc.Document
	budget int // the elements that may still be walked
	err    error
}

func newXMLWalk(l *list) (xmlWalk, error) {
	doc, err := xmldoc.Parse(l.src, l.env)
	if err != nil {
		return xmlWalk{}, err
	}
	const shortestElement = len("<a/>")
	return xmlWalk{list: l, doc: doc, budget: maxRevisits + len(doc.Text)/shortestElement}, nil
}

// fail keeps an error at el, unless there is one already. The args belong to the cause.
func (w *xmlWalk) fail(el *etree.Element, advice, cause string, args ...any) {
	if w.err == nil {
		w.err = w.doc.Place(el).Failf(cause, args...).Advise("%s", advice)
	}
}

// failWith is [xmlWalk.fail] for an error that has its own advice.
func (w *xmlWalk) failWith(el *etree.Element, err error) {
	if w.err == nil {
		w.err = w.doc.Place(el).Failf("%w", err)
	}
}
