package markers

import (
	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// This file finds things in XML by their local names, in any namespace.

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
