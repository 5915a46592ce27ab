package xmldoc

import (
	"strings"

	"github.com/beevik/etree"
)

// Namespace returns what a prefix stands for at el. The empty prefix gives the
// default namespace.
func Namespace(el *etree.Element, prefix string) string {
	for ; el != nil; el = el.Parent() {
		for _, a := range el.Attr {
			if declares(a, prefix) {
				return a.Value
			}
		}
	}
	return ""
}

// declares reports whether an attribute binds a prefix, or for "" the default namespace.
func declares(a etree.Attr, prefix string) bool {
	if prefix == "" {
		return a.Space == "" && a.Key == "xmlns"
	}
	return a.Space == "xmlns" && a.Key == prefix
}

// Declare binds a prefix on el, unless it is already so bound at the parent that
// el is meant for.
func Declare(el, parent *etree.Element, prefix, namespace string) {
	switch {
	case Namespace(parent, prefix) == namespace:
	case prefix == "":
		el.CreateAttr("xmlns", namespace)
	default:
		el.CreateAttr("xmlns:"+prefix, namespace)
	}
}

// Import returns a copy of an element of another tree that means the same under
// parent as it did there.
func Import(el, parent *etree.Element) *etree.Element {
	imported := el.Copy()
	done := map[string]bool{}
	carry := func(prefix string) {
		if done[prefix] {
			return
		}
		done[prefix] = true
		if namespace := Namespace(el, prefix); namespace != "" || prefix == "" {
			Declare(imported, parent, prefix, namespace)
		}
	}
	// A value may be a prefixed name, as that of xsi:type is.
	carryValue := func(value string) {
		if prefix, _, ok := strings.Cut(strings.TrimSpace(value), ":"); ok && prefix != "" {
			carry(prefix)
		}
	}
	var walk func(*etree.Element)
	walk = func(at *etree.Element) {
		carry(at.Space)
		carryValue(at.Text())
		for _, a := range at.Attr {
			if a.Space != "" {
				carry(a.Space)
			}
			carryValue(a.Value)
		}
		for child := range at.ChildElementsSeq() {
			walk(child)
		}
	}
	walk(el)
	return imported
}
